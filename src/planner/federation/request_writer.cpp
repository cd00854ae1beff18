#include "planner/federation/request_writer.h"

#include <unordered_map>

#include <fmt/format.h>

#include "planner/federation/vocabulary.h"
#include "planner/sql/text.h"

namespace rqlstore::planner::federation {

namespace {

std::string delimited(char open, std::string_view text, char close) {
  std::string out(1, open);
  for (const char c : text) {
    if (c == close || c == '\\' || c == '\0') out += '\\';
    out += c == '\0' ? '0' : c;
  }
  out += close;
  return out;
}

std::string term_text(const TermView& term) {
  if (!term.is_literal()) return delimited('<', term.text, '>');
  std::string text = delimited('"', term.text, '"');
  if (!term.language.empty()) text.append("@").append(term.language);
  if (!term.datatype.empty()) text.append("^").append(delimited('<', term.datatype, '>'));
  return text;
}

std::string kinds_text(uint32_t kinds, uint32_t usual) {
  return kinds == usual ? "" : fmt::format(":{:x}", kinds);
}

class RequestWriter {
 public:
  explicit RequestWriter(const Fragment& fragment) : fragment_(fragment) {}

  MemberRequest write() {
    std::string text = query(*fragment_.query, true);
    return {std::move(text), std::move(arguments_)};
  }

 private:
  std::string query(const Query& whole, bool is_fragments) {
    if (const auto* group = std::get_if<Group>(&whole.what)) {
      std::string text = fmt::format("(group {} {}", group->keys, query(*group->input, is_fragments));
      for (const Aggregate& each : group->aggregates) {
        text += fmt::format(" ({}{}{})", kAggregateNames.at(static_cast<size_t>(each.function)),
                            each.column ? fmt::format(" {}", *each.column) : "",
                            each.separator ? fmt::format(" {}", expr(each.separator)) : "");
      }
      return text.append(")");
    }
    const auto& select = std::get<Select>(whole.what);
    std::string text = fmt::format("(select{}", exprs(select.outputs));
    text += fmt::format(" (where{})", steps(select.pattern));
    for (const SortKey& key : select.order)
      text += fmt::format(" (order{}{} {})", key.descending ? " descending" : "",
                          key.by_sparql ? " sparql" : "", expr(key.value));
    if (select.limit) text += fmt::format(" (limit {})", expr(select.limit));
    if (is_fragments) text += restrictions();
    return text.append(")");
  }

  std::string restrictions() {
    std::string text;
    if (fragment_.meets_copies) text += fmt::format(" (home {})", expr(fragment_.subject));
    size_t number = 0;
    for (const Fragment::Binding& binding : fragment_.bindings)
      text += fmt::format(" (among {} {})", expr(binding.variable), ++number);
    return text;
  }

  std::string steps(const Pattern& pattern) {
    std::string text;
    for (const Step& each : pattern) text += fmt::format(" ({})", step(each));
    return text;
  }

  std::string step(const Step& step) {
    if (const auto* filter = step.as<step::Filter>())
      return fmt::format("filter {}", expr(filter->condition));
    if (const auto* optional = step.as<step::Optional>())
      return fmt::format("optional{}", steps(optional->pattern));
    std::string text = step.as<step::Graph>() ? "graph" : "described";
    const auto flag = [&text](bool is_set, std::string_view word) { text.append(is_set ? word : ""); };
    if (const auto* instance = step.as<step::Instance>()) {
      text = "instance";
      flag(instance->direct, " direct");
      flag(instance->by_triple_scan, " by-scan");
    } else if (const auto* triple = step.as<step::Triple>()) {
      text = "triple";
      flag(triple->direct, " direct");
      flag(triple->data_only, " data-only");
      flag(triple->by_tables, " by-tables");
    } else if (const auto* statement = step.as<step::Statement>()) {
      text = "statement";
      flag(statement->direct, " direct");
    }
    if (const Graphs* graphs = step.graphs()) {
      flag(graphs->asserted_only, " asserted");
      flag(graphs->sort == Graphs::Sort::kUnnamed, " unnamed");
      if (graphs->sort >= Graphs::Sort::kSome)
        text += fmt::format(" ({}{})",
                            graphs->sort == Graphs::Sort::kOne    ? "in"
                            : graphs->sort == Graphs::Sort::kSome ? "in-some"
                                                                  : "in-others",
                            exprs(graphs->names));
    }
    return text.append(exprs(step.operands));
  }

  std::string exprs(const std::vector<ExprPtr>& all) {
    std::string text;
    for (const ExprPtr& each : all) text.append(" ").append(expr(each));
    return text;
  }

  std::string expr(const ExprPtr& expr) {
    const uint32_t kinds = expr->type.kinds;
    if (expr->op == Op::kVariable) {
      return fmt::format(
          "{}{}{}", expr->is_auxiliary ? '~' : '?',
          names_.try_emplace(expr->variable, sql::numbered_name(expr->text, names_.size() + 1)).first->second,
          kinds_text(kinds, xsd::kResource));
    }
    // Only the union can tell whether a constant needs its fallback.
    if (expr->op == Op::kParameter || !expr->fallback.empty()) {
      arguments_.push_back(expr);
      return fmt::format("${}{}", arguments_.size(), kinds_text(kinds, xsd::kResource));
    }
    if (expr->op == Op::kConstant)
      return term_text(decode(expr->text)) + kinds_text(kinds, xsd::kind_of(decode(expr->text)));
    const Operator& known = *find_operator(expr->op);
    std::string text = fmt::format("({}{}", known.name, kinds_text(kinds, xsd::kTypedBoolean));
    if (!known.texts.empty()) text.append(" ").append(delimited('"', expr->text, '"'));
    if (expr->query) text.append(" ").append(query(*expr->query, false));
    return text.append(exprs(expr->arguments)).append(")");
  }

  const Fragment& fragment_;
  std::unordered_map<Variable, std::string> names_;
  std::vector<ExprPtr> arguments_;
};

}  // namespace

MemberRequest request_for(const Fragment& fragment) { return RequestWriter(fragment).write(); }

}  // namespace rqlstore::planner::federation
