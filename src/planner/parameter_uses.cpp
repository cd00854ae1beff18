#include "planner/parameter_uses.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "planner/traversal.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::planner {
namespace {

using namespace xsd;

constexpr uint32_t kInstantKinds = kTypedDate | kTypedDateTime;

uint32_t kinds_that_text_suits(std::string_view text) {
  const uint32_t kind = kind_of(TermView::literal(text));
  if ((kind & kinds::kUntypedNumber) != 0) return kinds::kTypedNumber;
  if (kind == kUntypedDate || kind == kUntypedDateTime) return kInstantKinds;
  if (kind == kUntypedTime) return kTypedTime;
  if (kind == kUntypedBoolean) return kTypedBoolean;
  if (text.starts_with('<') && text.ends_with('>')) text = text.substr(1, text.size() - 2);
  const bool is_name =
      (has_scheme(text) || text.starts_with("_:")) && text.find(' ') == std::string_view::npos;
  return is_name ? uint32_t{kResource} : 0;
}

// The kinds that a string must have been meant as, if it is to match a value of this type. Zero if it may do.
uint32_t meant_kinds(const ParameterType& given, const Type& other) {
  if (!given.is_plain_string() || (other.kinds & kinds::kString) != 0) return 0;
  return other.is_resource() && other.is_certain ? uint32_t{kResource} : other.kinds & given.looks_like;
}

Error meant_otherwise(const std::string& name, uint32_t meant) {
  const std::string key = utf8::excerpt(name);
  const auto error = [&](const char* what, const std::string& json) {
    return Error(sqlstate::kDatatypeMismatch,
                 fmt::format(R"(parameter "{}" is a string, where the query needs {})", key, what))
        .with_hint(fmt::format(R"(Write {{"{}": {}}}.)", key, json));
  };
  const auto typed = [](const char* value, const char* datatype) {
    return fmt::format(R"({{"value": "{}", "datatype": "{}{}"}})", value, RQLSTORE_XSD, datatype);
  };
  if ((meant & kResource) != 0) return error("a resource", R"({"uri": "http://..."})");
  if ((meant & kTypedDate) != 0) return error("a date", typed("2000-01-31", "date"));
  if ((meant & kTypedDateTime) != 0)
    return error("a date and time", typed("2000-01-31T12:00:00Z", "dateTime"));
  if ((meant & kTypedTime) != 0) return error("a time", typed("12:00:00", "time"));
  return (meant & kTypedBoolean) != 0 ? error("a boolean", "true") : error("a number", "1937");
}

bool compares_terms(const Expr& expr) {
  return expr.op == Op::kSameTerm || expr.op == Op::kDifferentTerm ||
         (expr.op == Op::kBuiltinTest &&
          (expr.text == "sameterm" || expr.text.find_first_of("<=>") != std::string::npos));
}

// These say nothing of what their operand is meant to be.
bool is_indifferent(const Expr& expr) {
  return expr.op == Op::kIsNull || expr.op == Op::kKeyRange || expr.op == Op::kCaseless ||
         (expr.op == Op::kBuiltinTest && (expr.text == "isliteral" || expr.text == "isiri"));
}

class Uses {
 public:
  Uses(const Request& request, Schema& schema) : request_(request), schema_(schema) {}

  void check(const Query& query) {
    traverse(query, {.on_step = [this](const Step& step) {
               const auto* extend = step.as<step::Extend>();
               if (extend && extend->value->op == Op::kParameter && step.operands[0]->op == Op::kVariable)
                 aliases_.emplace(step.operands[0]->variable, extend->value->text);
             }});
    traverse(query, {[this](const Expr& expr) { visit(expr); }, [this](const Step& step) { visit(step); },
                     [this](const Query& inner) { visit(inner); }});
    for (const auto& [name, meant] : futile_) {
      if (!useful_.contains(name)) throw meant_otherwise(name, meant);
    }
  }

 private:
  void note(const Expr& operand, const Type& other) {
    const auto alias = operand.op == Op::kVariable ? aliases_.find(operand.variable) : aliases_.end();
    if (operand.op != Op::kParameter && alias == aliases_.end()) return;
    const auto given = request_.parameters.find(alias == aliases_.end() ? operand.text : alias->second);
    if (given == request_.parameters.end()) return;
    const uint32_t meant = meant_kinds(given->second, other);
    meant == 0 ? void(useful_.insert(given->first)) : void(futile_[given->first] |= meant);
  }

  void visit(const Expr& expr) {
    if (is_indifferent(expr)) return;
    for (size_t i = 0; i < expr.arguments.size(); ++i)
      note(*expr.arguments[i], compares_terms(expr) ? expr.arguments[1 - i]->type : Type());
  }

  void visit(const Query& query) {
    const auto visit_row = [&](const std::vector<ExprPtr>& row) {
      for (size_t i = 0; i < std::min(row.size(), query.fields.size()); ++i) {
        if (query.fields[i].type.is_resource()) note(*row[i], Type::resource());
      }
    };
    if (const auto* select = std::get_if<Select>(&query.what)) visit_row(select->outputs);
    if (const auto* values = std::get_if<Values>(&query.what))
      std::for_each(values->rows.begin(), values->rows.end(), visit_row);
  }

  void visit(const Step& step) {
    if (step.as<step::Either>() || step.as<step::Extend>()) return;
    for (size_t i = 0; i < step.operands.size(); ++i) note(*step.operands[i], type_at(step, i));
  }

  Type type_at(const Step& step, size_t position) {
    if (const auto* walk = step.as<step::Walk>())
      return {(position == 0 ? walk->from : walk->to)->type.kinds};
    if (const auto* subquery = step.as<step::Subquery>()) return subquery->query->fields[position].type;
    if (step.as<step::Member>() && position > 0) return {};
    if (position != 2) return Type::resource();
    const Entry* property = schema_.find(Hierarchy::kProperty, *step.operands[1]);
    return property && !step.as<step::Below>() ? schema_.object_type(*property, false) : Type();
  }

  const Request& request_;
  Schema& schema_;
  std::map<Variable, std::string> aliases_;
  std::map<std::string, uint32_t> futile_;
  std::set<std::string> useful_;
};

}  // namespace

ParameterType parameter_type(const TermView& value) {
  ParameterType type{!value.is_literal(), std::string(value.datatype), !value.language.empty()};
  if (!type.datatype.empty()) type.typed_kind = kind_of(value);
  if (type.is_plain_string()) type.looks_like = kinds_that_text_suits(value.text);
  return type;
}

ParameterType list_type(const std::vector<std::string>& members) {
  ParameterType list;
  list.is_resource = !members.empty();
  list.is_empty_list = members.empty();
  list.looks_like = ~0U;
  list.member_kinds = members.empty() ? kinds::kAny : 0;
  for (const std::string& member : members) {
    const ParameterType type = parameter_type(decode(member));
    list.is_resource &= type.is_resource;
    list.has_language |= type.has_language;
    list.looks_like &= type.looks_like;
    list.member_kinds |= kinds::of_parameter(type);
    if (list.datatype.empty()) list.datatype = type.datatype;
  }
  for (list.rough_length = 1; list.rough_length * 2 < members.size();) list.rough_length *= 4;
  return list;
}

void check_parameter_uses(const Query& query, const Request& request, Schema& schema) {
  const auto is_string = [](const auto& parameter) { return parameter.second.is_plain_string(); };
  if (std::any_of(request.parameters.begin(), request.parameters.end(), is_string))
    Uses(request, schema).check(query);
}

void check_parameter_use(const Expr& operand, const Type& other, const Request& request) {
  const auto given =
      operand.op == Op::kParameter ? request.parameters.find(operand.text) : request.parameters.end();
  if (given == request.parameters.end()) return;
  if (const uint32_t meant = meant_kinds(given->second, other)) throw meant_otherwise(given->first, meant);
}

}  // namespace rqlstore::planner
