#include "query/named/column_references.h"

#include <algorithm>

#include <fmt/format.h>

#include "pg/datum.h"
#include "pg/nodes.h"
#include "pg/session.h"
#include "pg/sql.h"
#include "query/named/exposure.h"
#include "query/translations.h"

extern "C" {
#include <catalog/pg_collation.h>
#include <catalog/pg_type.h>
#include <nodes/makefuncs.h>
#include <parser/parse_expr.h>
#include <parser/parse_relation.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::query {

namespace {

// Absent unless the text is a constant of our own type, which alone loads the library in time, and the store
// is a constant too.
std::optional<Call> constant_call(const Analysis& analysis, const CallSite& site) {
  const auto* text = static_cast<const Const*>(list_nth(site.arguments(), CallSite::kQuery));
  return IsA(text, Const) ? site.call(analysis.source, nullptr) : std::nullopt;
}

std::vector<planner::Column> columns_of(const Call& call) {
  const pg::FreshSnapshot snapshot;
  return translate(call, store::Store::open(call.store), {})->columns;
}

// A name of one or two parts, as a parser meets it.
class Reference {
 public:
  Reference(ParseState* parser, ColumnRef* reference)
      : parser_(parser), reference_(reference), analysis_(Analysis::of(parser)) {
    const int parts = list_length(reference->fields);
    if (parts > 2 || !IsA(llast(reference->fields), String)) return;
    name_ = strVal(llast(reference->fields));
    if (parts == 2) qualifier_ = strVal(linitial(reference->fields));
  }

  // PostgreSQL would take q.name or q.count for a cast or a call, so these cannot wait until it has failed.
  Node* before() {
    if (analysis_ == nullptr || name_ == nullptr) return nullptr;
    if (analysis_->is_second) return qualifier_ == nullptr ? row_as_json() : nullptr;
    int levels = 0;
    const ParseNamespaceItem* item = qualifier_ == nullptr ? nullptr : item_named(qualifier_, levels);
    if (item == nullptr) return qualifier_ == nullptr ? placeholder_if_named() : nullptr;
    for (auto* column : pg::items<Node>(item->p_names->colnames)) {
      if (strcmp(strVal(column), name_) == 0) return nullptr;
    }
    ParseState* owner = parser_;
    for (; levels > 0; --levels) owner = owner->parentParseState;
    return placeholder_among(exposed_by(*item, owner));
  }

  // `meaning` is what the name has been found to be, if anything.
  Node* after(const Node* meaning) {
    if (analysis_ == nullptr || name_ == nullptr || qualifier_ != nullptr || analysis_->is_second)
      return nullptr;
    Index level = 0;
    for (ParseState* owner = parser_; owner != nullptr; owner = owner->parentParseState, ++level) {
      const auto* column = reinterpret_cast<const Var*>(meaning);
      if (meaning != nullptr && (IsA(meaning, Var) ? column->varlevelsup <= level : !IsA(meaning, Param)))
        break;
      const std::vector<Exposed> exposed = in_sight_of(owner);
      if (meaning != nullptr) {
        note_if_hidden(exposed);
      } else if (Node* placeholder = placeholder_among(exposed)) {
        return placeholder;
      }
    }
    return nullptr;
  }

 private:
  const ParseNamespaceItem* item_named(const char* name, int& levels) const {
    return pg::call(
        [&] { return refnameNamespaceItem(parser_, nullptr, name, reference_->location, &levels); });
  }

  static std::vector<Exposed> in_sight_of(ParseState* owner) {
    std::vector<Exposed> exposed;
    for (const auto* item : pg::items<ParseNamespaceItem>(owner->p_namespace)) {
      if (!item->p_cols_visible || (item->p_lateral_only && !owner->p_lateral_active)) continue;
      for (const Exposed& each : exposed_by(*item, owner)) exposed.push_back(each);
    }
    return exposed;
  }

  // Once a call is to get columns, they hide what is outside.
  Node* placeholder_if_named() {
    if (analysis_->named.empty()) return nullptr;
    std::vector<Exposed> exposed = in_sight_of(parser_);
    std::erase_if(exposed, [this](const Exposed& each) {
      return !analysis_->named.contains(each.site.expression->location);
    });
    return placeholder_among(exposed);
  }

  const planner::Column* own_among(const std::vector<planner::Column>& columns) const {
    const auto found = std::ranges::find(columns, name_, &planner::Column::name);
    return found == columns.end() ? nullptr : &*found;
  }

  Node* placeholder_among(const std::vector<Exposed>& exposed) {
    Node* placeholder = nullptr;
    std::string in_sight;
    for (const Exposed& each : exposed) {
      const std::optional<Call> call = constant_call(*analysis_, each.site);
      if (!call || analysis_->tree() == nullptr) continue;
      const std::vector<planner::Column> columns = columns_of(*call);
      for (const planner::Column& column : columns)
        in_sight.append(in_sight.empty() ? "" : ", ").append(pg::quote_name(column.name));
      const planner::Column* column = own_among(columns);
      if (column == nullptr) continue;
      analysis_->named.emplace(each.site.expression->location, NamedCall{*call, columns});
      placeholder = sorts_distinct_star() ? as_column(*each.column) : placeholder_of(sql_type(column->type));
    }
    if (!exposed.empty()) analysis_->columns_in_sight = placeholder != nullptr ? "" : in_sight;
    return placeholder;
  }

  // Were it ever run, it would fail with its name.
  Node* placeholder_of(Oid type) const {
    const Datum name = pg::bytes_datum(fmt::format("column {} of an RDF query", name_));
    return pg::call([&] {
      Expr* value = &makeConst(TEXTOID, -1, DEFAULT_COLLATION_OID, -1, name, false, false)->xpr;
      for (const Oid next : {Oid{INT4OID}, type}) {
        auto* cast = makeNode(CoerceViaIO);
        cast->arg = std::exchange(value, &cast->xpr);
        cast->resulttype = next;
        cast->resultcollid = get_typcollation(next);
        cast->location = reference_->location;
      }
      return pg::as_node(value);
    });
  }

  // SELECT DISTINCT * can be sorted only by what the star has given.
  bool sorts_distinct_star() const {
    if (parser_->p_expr_kind != EXPR_KIND_ORDER_BY) return false;
    for (const auto* select : pg::items<SelectStmt>(nodes_in(analysis_->tree(), T_SelectStmt))) {
      if (select->distinctClause == NIL || linitial(select->distinctClause) != nullptr ||
          !has_bare_star(*select))
        continue;
      for (const auto* key : pg::items<SortBy>(select->sortClause)) {
        if (IsA(key->node, ColumnRef) && castNode(ColumnRef, key->node)->location == reference_->location)
          return true;
      }
    }
    return false;
  }

  static Node* as_column(const ParseNamespaceColumn& column) {
    return pg::call([&] {
      return pg::as_node(
          makeVar(static_cast<int>(column.p_varno), column.p_varattno, JSONBOID, -1, InvalidOid, 0));
    });
  }

  // A statement that works keeps its meaning, though a table's column would have come first.
  void note_if_hidden(const std::vector<Exposed>& exposed) const {
    for (const Exposed& each : exposed) {
      const std::optional<Call> call = constant_call(*analysis_, each.site);
      if (!call || strcasestr(call->text.c_str(), name_) == nullptr ||
          own_among(columns_if_valid(*call)) == nullptr)
        continue;
      analysis_->hidden.emplace(each.site.expression->location, name_);
    }
  }

  // The alias of a call goes on meaning its row as an object.
  Node* row_as_json() const {
    int levels = 0;
    const ParseNamespaceItem* item = item_named(name_, levels);
    const auto site = item != nullptr ? CallSite::at(item->p_rte) : std::nullopt;
    if (!site || !analysis_->named.contains(site->expression->location)) return nullptr;
    return pg::call([&]() -> Node* {
      if (colNameToVar(parser_, name_, false, reference_->location) != nullptr) return nullptr;
      auto* row = makeNode(ColumnRef);
      row->fields = lappend(lappend(NIL, makeString(pstrdup(name_))), makeNode(A_Star));
      row->location = reference_->location;
      return pg::as_node(makeFuncExpr(
          F_TO_JSONB, JSONBOID, lappend(NIL, transformExpr(parser_, pg::as_node(row), parser_->p_expr_kind)),
          InvalidOid, InvalidOid, COERCE_EXPLICIT_CALL));
    });
  }

  ParseState* parser_;
  ColumnRef* reference_;
  Analysis* analysis_;
  const char* name_ = nullptr;
  const char* qualifier_ = nullptr;
};

Node* before_column(ParseState* parser, ColumnRef* reference) {
  const Analysis* analysis = Analysis::of(parser);
  Node* given = analysis != nullptr && analysis->before_column != nullptr
                    ? analysis->before_column(parser, reference)
                    : nullptr;
  return given != nullptr ? given : pg::entry([=] { return Reference(parser, reference).before(); });
}

Node* after_column(ParseState* parser, ColumnRef* reference, Node* column) {
  const Analysis* analysis = Analysis::of(parser);
  Node* given = analysis != nullptr && analysis->after_column != nullptr
                    ? analysis->after_column(parser, reference, column)
                    : nullptr;
  Node* placeholder =
      pg::entry([=] { return Reference(parser, reference).after(column != nullptr ? column : given); });
  return given != nullptr ? given : placeholder;
}

}  // namespace

void hook_column_references(ParseState* parser) {
  for (; parser != nullptr; parser = parser->parentParseState) {
    parser->p_pre_columnref_hook = before_column;
    parser->p_post_columnref_hook = after_column;
  }
}

void name_columns(Analysis& analysis, const CallSite& site) {
  if (const std::optional<Call> call = constant_call(analysis, site))
    analysis.named.emplace(site.expression->location, NamedCall{*call, columns_of(*call)});
}

}  // namespace rqlstore::query
