#include "query/named/exposure.h"

#include <span>
#include <utility>

#include "pg/nodes.h"
#include "query/star_rewrite.h"

extern "C" {
#include <catalog/pg_type.h>
#include <miscadmin.h>
}

namespace rqlstore::query {

namespace {

// Follows a column down through joins, subqueries and WITH.
class Tracer {
 public:
  explicit Tracer(ParseState* parser) : parser_(parser) {}

  // `around` are the finished queries that we are in, from the outside in.
  void trace(std::vector<const Query*> around, int entry_number, int column) {
    pg::call([] { check_stack_depth(); });
    pg::check_interrupts();
    const List* entries = around.empty() ? parser_->p_rtable : around.back()->rtable;
    if (column < 1 || entry_number < 1 || entry_number > list_length(entries)) return;
    auto* entry = list_nth_node(RangeTblEntry, entries, entry_number - 1);
    if (const auto site = CallSite::at(entry); site && site->function.form == QueryFunction::Form::kJson) {
      sites.push_back(*site);
    } else if (entry->rtekind == RTE_SUBQUERY) {
      trace_output(std::move(around), entry->subquery, column);
    } else if (entry->rtekind == RTE_CTE && !entry->self_reference) {
      trace_common_table(std::move(around), *entry, column);
    } else if (entry->rtekind == RTE_JOIN) {
      const auto* joined = static_cast<const Var*>(list_nth(entry->joinaliasvars, column - 1));
      if (joined != nullptr && IsA(joined, Var)) trace(std::move(around), joined->varno, joined->varattno);
    }
  }

  std::vector<CallSite> sites;

 private:
  void trace_output(std::vector<const Query*> around, const Query* query, int column) {
    around.push_back(query);
    for (int branch = 1; query->setOperations != nullptr && branch <= list_length(query->rtable); ++branch)
      trace(around, branch, column);
    if (query->setOperations != nullptr || query->commandType != CMD_SELECT ||
        column > list_length(query->targetList))
      return;
    const auto* output =
        reinterpret_cast<const Var*>(list_nth_node(TargetEntry, query->targetList, column - 1)->expr);
    if (IsA(output, Var) && output->varlevelsup == 0 && is_star(output, parser_->p_sourcetext))
      trace(std::move(around), output->varno, output->varattno);
  }

  void trace_common_table(std::vector<const Query*> around, const RangeTblEntry& entry, int column) {
    ParseState* parser = parser_;
    for (Index level = 0; level < entry.ctelevelsup && parser != nullptr; ++level)
      around.empty() ? void(parser = parser->parentParseState) : around.pop_back();
    if (parser == nullptr) return;
    ParseState* const inner = std::exchange(parser_, parser);
    for (const auto* table :
         pg::items<CommonTableExpr>(around.empty() ? parser->p_ctenamespace : around.back()->cteList)) {
      if (strcmp(table->ctename, entry.ctename) == 0 && IsA(table->ctequery, Query))
        trace_output(around, castNode(Query, table->ctequery), column);
    }
    parser_ = inner;
  }

  ParseState* parser_;
};

}  // namespace

std::vector<Exposed> exposed_by(const ParseNamespaceItem& item, ParseState* parser) {
  std::vector<Exposed> exposed;
  for (const ParseNamespaceColumn& column :
       std::span(item.p_nscolumns, list_length(item.p_names->colnames))) {
    if (column.p_vartype != JSONBOID) continue;
    Tracer tracer(parser);
    tracer.trace({}, static_cast<int>(column.p_varno), column.p_varattno);
    for (const CallSite& site : tracer.sites) exposed.push_back({site, &column});
  }
  return exposed;
}

}  // namespace rqlstore::query
