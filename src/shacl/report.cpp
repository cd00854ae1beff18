#include "shacl/report.h"

#include <fmt/format.h>

#include "pg/memory.h"
#include "pg/random.h"
#include "shacl/validation.h"
#include "store/read/export.h"
#include "types/vocabulary.h"

namespace rqlstore::shacl {

namespace {

using planner::shacl::Path;
using sparql::Kind;

class ReportWriter {
 public:
  ReportWriter(const Plan& plan, RdfFormat format)
      : plan_(plan), writer_(store::new_writer(format, plan.namespaces())) {}

  void add(const Result& result) {
    const Shape& shape = result.check->shape();
    const Constraint& constraint = *result.check->constraint;
    const std::string path =
        !result.predicate.empty() || shape.path == nullptr ? result.predicate : copy_of(*shape.path);
    const std::string node = results_.emplace_back(new_node());
    std::vector<std::string> messages = own_messages(result, plan_.namer());
    if (messages.empty()) messages.push_back(encode(TermView::literal(explanation(result, plan_.namer()))));
    // The writers keep a node's triples together if its properties come in order.
    put(node, vocabulary::kType, RQLSTORE_SH "ValidationResult");
    put(node, RQLSTORE_SH "focusNode", result.focus);
    for (const std::string& message : messages) put(node, RQLSTORE_SH "resultMessage", message);
    put(node, RQLSTORE_SH "resultPath", path);
    put(node, RQLSTORE_SH "resultSeverity", shape.severity);
    put(node, RQLSTORE_SH "sourceConstraint", constraint.query ? constraint.query->source : "");
    put(node, RQLSTORE_SH "sourceConstraintComponent", constraint.component_uri());
    put(node, RQLSTORE_SH "sourceShape", shape.node);
    put(node, RQLSTORE_SH "value", result.value);
  }

  std::string finish() {
    const std::string node = new_node();
    put(node, vocabulary::kType, RQLSTORE_SH "ValidationReport");
    put(node, RQLSTORE_SH "conforms", planner::make_boolean(results_.empty())->text);
    for (const std::string& result : results_) put(node, RQLSTORE_SH "result", result);
    while (writer_->finish(text_)) check_size();
    return std::move(text_);
  }

 private:
  std::string new_node() { return fmt::format("{}n{}", label_, ++nodes_); }

  void check_size() const {
    constexpr size_t kLongest = size_t{1000} << 20;
    if (text_.size() <= kLongest) return;
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("the report is longer than the limit of {} MB", kLongest >> 20))
        .with_hint("shacl_validate gives the results as rows.");
  }

  void put(const std::string& subject, std::string_view predicate, const std::string& object) {
    if (!object.empty()) writer_->triple(text_, subject, predicate, decode(object), "");
    check_size();
  }

  std::string copy_of(const Path& path) {
    if (path.kind == Kind::kIri) return path.text;
    if (path.kind == Kind::kSequence) return list_of(path.children);
    const bool is_choice = path.kind == Kind::kAlternative;
    const std::string inner = is_choice ? list_of(path.children) : copy_of(path[0]);
    const char* name = is_choice                     ? "alternative"
                       : path.kind == Kind::kInverse ? "inverse"
                       : path.text == "*"            ? "zeroOrMore"
                       : path.text == "+"            ? "oneOrMore"
                                                     : "zeroOrOne";
    std::string node = new_node();
    put(node, fmt::format(RQLSTORE_SH "{}Path", name), inner);
    return node;
  }

  std::string list_of(const std::vector<const Path*>& paths) {
    std::string rest = RQLSTORE_RDF "nil";
    for (auto path = paths.rbegin(); path != paths.rend(); ++path) {
      const std::string first = copy_of(**path);
      const std::string cell = new_node();
      put(cell, RQLSTORE_RDF "first", first);
      put(cell, RQLSTORE_RDF "rest", std::exchange(rest, cell));
    }
    return rest;
  }

  const Plan& plan_;
  std::unique_ptr<exporting::RdfWriter> writer_;
  // No node of the data may have it.
  std::string label_ = fmt::format("_:{}", pg::random_label());
  size_t nodes_ = 0;
  std::vector<std::string> results_;
  std::string text_;
};

}  // namespace

std::string report_document(const store::Store& store, Plan& plan, RdfFormat format) {
  MemoryContext lasting = CurrentMemoryContext;
  ReportWriter writer(plan, format);
  validate(store, plan, [&](const Result& result) {
    // The writer may open a temporary file.
    const pg::ContextSwitch to_lasting(lasting);
    writer.add(result);
  });
  return writer.finish();
}

}  // namespace rqlstore::shacl
