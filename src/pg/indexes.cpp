#include "pg/indexes.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/nodes.h"

extern "C" {
#include <access/genam.h>
#include <access/htup_details.h>
#include <access/relation.h>
#include <catalog/pg_am.h>
#include <catalog/pg_opfamily.h>
#include <commands/defrem.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/rel.h>
#include <utils/syscache.h>
}

namespace rqlstore::pg {
namespace {

// Zero unless the expression is a column.
AttrNumber column_in(const void* expression) {
  expression = without_relabeling(const_cast<void*>(expression));
  return IsA(expression, Var) ? static_cast<const Var*>(expression)->varattno : AttrNumber{0};
}

// Null unless the expression is a function of one column.
const FuncExpr* as_key_function(const void* expression) {
  const auto* function = static_cast<const FuncExpr*>(expression);
  const bool is_such = IsA(expression, FuncExpr) && list_length(function->args) == 1 &&
                       column_in(linitial(function->args)) > 0;
  return is_such ? function : nullptr;
}

// Reads only the catalog's row, since an index that is being rebuilt may be locked.
bool starts_with(Oid index, std::initializer_list<int> columns, bool may_be_partial) {
  HeapTuple row = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
  if (row == nullptr) return false;
  const auto* definition = reinterpret_cast<Form_pg_index>(GETSTRUCT(row));
  const int16* key = definition->indkey.values;
  bool matches = definition->indisvalid && static_cast<size_t>(definition->indnkeyatts) >= columns.size() &&
                 (may_be_partial || heap_attisnull(row, Anum_pg_index_indpred, nullptr)) &&
                 (columns.size() > 0 || *key == 0);
  for (const int column : columns) matches = matches && *key++ == column + 1;
  ReleaseSysCache(row);
  return matches;
}

template <typename Accepts>
Relation open_first(Relation table, std::initializer_list<int> columns, bool may_be_partial,
                    Accepts accepts) {
  List* candidates = RelationGetIndexList(table);
  Relation found = nullptr;
  for (int i = 0; i < list_length(candidates) && found == nullptr; ++i) {
    if (!starts_with(list_nth_oid(candidates, i), columns, may_be_partial)) continue;
    found = index_open(list_nth_oid(candidates, i), AccessShareLock);
    if (found->rd_rel->relam == BTREE_AM_OID && accepts(found)) break;
    index_close(found, AccessShareLock);
    found = nullptr;
  }
  list_free(candidates);
  return found;
}

bool orders_integers(Relation index, size_t columns) {
  for (size_t i = 0; i < columns; ++i) {
    if (index->rd_opfamily[i] != INTEGER_BTREE_FAM_OID) return false;
  }
  return true;
}

// The parts of an index, in the current memory context.
struct Parts {
  Oid method;
  List* columns;  // zero stands for the next of the expressions
  List* expressions;
  Node* predicate;
  bool is_usable;
};

Parts parts_of(Oid index) {
  Parts parts{};
  HeapTuple row = SearchSysCache1(INDEXRELID, ObjectIdGetDatum(index));
  if (row == nullptr) return parts;
  const auto* definition = reinterpret_cast<Form_pg_index>(GETSTRUCT(row));
  bool is_null = false;
  const auto tree_in = [&](AttrNumber column) {
    const Datum tree = SysCacheGetAttr(INDEXRELID, row, column, &is_null);
    return is_null ? nullptr : stringToNode(TextDatumGetCString(tree));
  };
  parts.expressions = static_cast<List*>(tree_in(Anum_pg_index_indexprs));
  parts.predicate = static_cast<Node*>(tree_in(Anum_pg_index_indpred));
  parts.is_usable = definition->indisvalid;
  const auto* classes = reinterpret_cast<oidvector*>(
      DatumGetPointer(SysCacheGetAttr(INDEXRELID, row, Anum_pg_index_indclass, &is_null)));
  for (int i = 0; i < definition->indnkeyatts; ++i) {
    parts.columns = lappend_int(parts.columns, definition->indkey.values[i]);
    parts.is_usable &=
        classes->values[i] < FirstNormalObjectId ||
        classes->values[i] == GetDefaultOpClass(entry([] { return extension().literal_type; }), GIN_AM_OID);
  }
  ReleaseSysCache(row);
  row = SearchSysCache1(RELOID, ObjectIdGetDatum(index));
  if (row == nullptr) return {};
  parts.method = reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->relam;
  ReleaseSysCache(row);
  return parts;
}

std::string column_name(Oid table, AttrNumber column) {
  return column <= 0 ? "?" : call([=] { return get_attname(table, column, false); });
}

std::string expression_text(Oid table, const void* expression) {
  const FuncExpr* function = as_key_function(expression);
  if (function == nullptr) return "?";
  return fmt::format("{}({})", name_of_our_function(function->funcid),
                     column_name(table, column_in(linitial(function->args))));
}

std::string predicate_text(Oid table, const Node* predicate) {
  if (predicate == nullptr) return "";
  const auto* test = reinterpret_cast<const NullTest*>(predicate);
  if (!IsA(predicate, NullTest) || test->nulltesttype != IS_NOT_NULL) return " WHERE ?";
  return fmt::format(" WHERE {} IS NOT NULL", column_name(table, column_in(test->arg)));
}

}  // namespace

bool is_on_uri_key(Relation index) {
  if (index->rd_rel->relam != BTREE_AM_OID || index->rd_index->indnatts != 1 ||
      index->rd_index->indkey.values[0] != 0 || !orders_integers(index, 1))
    return false;
  const List* expressions =
      index->rd_indexprs != NIL ? index->rd_indexprs : RelationGetIndexExpressions(index);
  const FuncExpr* function = as_key_function(linitial(expressions));
  return function != nullptr && function->funcid == entry([] { return extension().uri_key_function; });
}

Relation open_btree(Relation table, std::initializer_list<int> columns) {
  return open_first(table, columns, false, [&](Relation index) {
    return columns.size() == 0 ? is_on_uri_key(index) : orders_integers(index, columns.size());
  });
}

Relation open_btree_of_values(Relation table, int column) {
  return open_first(table, {column}, true, [&](Relation index) {
    const List* predicate = index->rd_indpred != NIL ? index->rd_indpred : RelationGetIndexPredicate(index);
    for (const auto* test : items<NullTest>(predicate)) {
      if (!IsA(test, NullTest) || test->nulltesttype != IS_NOT_NULL || column_in(test->arg) != column + 1)
        return false;
    }
    return orders_integers(index, 1);
  });
}

Relation open_btree_of_bytes(Relation table, Oid function, int column) {
  return open_first(table, {}, false, [&](Relation index) {
    const FuncExpr* key = as_key_function(
        linitial(index->rd_indexprs != NIL ? index->rd_indexprs : RelationGetIndexExpressions(index)));
    return key != nullptr && key->funcid == function && column_in(linitial(key->args)) == column + 1 &&
           index->rd_opfamily[0] == BYTEA_BTREE_FAM_OID;
  });
}

std::map<std::string, Oid> index_definitions(Oid table) {
  const List* indexes = call([table] {
    Relation relation = relation_open(table, AccessShareLock);
    List* list = RelationGetIndexList(relation);
    relation_close(relation, AccessShareLock);
    return list;
  });
  std::map<std::string, Oid> definitions;
  for (int i = 0; i < list_length(indexes); ++i) {
    const Parts parts = call([&] { return parts_of(list_nth_oid(indexes, i)); });
    if (!parts.is_usable) continue;
    std::string keys;
    for (int key = 0, expression = 0; key < list_length(parts.columns); ++key) {
      const auto column = static_cast<AttrNumber>(list_nth_int(parts.columns, key));
      keys.append(key == 0 ? "" : ", ")
          .append(column != 0 ? column_name(table, column)
                              : expression_text(table, list_nth(parts.expressions, expression++)));
    }
    definitions.emplace(fmt::format("{} ({}){}", call([&] { return get_am_name(parts.method); }), keys,
                                    predicate_text(table, parts.predicate)),
                        list_nth_oid(indexes, i));
  }
  return definitions;
}

}  // namespace rqlstore::pg
