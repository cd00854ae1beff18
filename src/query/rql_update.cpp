#include "query/rql_update.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "pg/memory.h"
#include "pg/session.h"
#include "planner/rql/update.h"
#include "query/error_position.h"
#include "query/statement.h"
#include "store/write/graph_finder.h"
#include "types/term_syntax.h"
#include "unions/union_catalog.h"

namespace rqlstore::query {
namespace {

using planner::RqlUpdate;
using Triple = store::Change::Triple;

std::string shown(std::string_view term) { return excerpt(decode(term)); }

void require_statement(const Triple& triple) {
  const bool has_subject = !decode(triple.subject).is_literal();
  if (has_subject && decode(triple.predicate).kind == TermKind::kIri) return;
  throw Error(sqlstate::kDataException,
              fmt::format("{} cannot be a {}", shown(has_subject ? triple.predicate : triple.subject),
                          has_subject ? "predicate" : "subject"))
      .with_detail(fmt::format("The statement would be {} {} {}.", shown(triple.subject),
                               shown(triple.predicate), shown(triple.object)));
}

std::optional<Triple> triple_at(const pg::Row& row, size_t first) {
  if (row.is_null(first) || row.is_null(first + 1) || row.is_null(first + 2)) return std::nullopt;
  return Triple{row.text(first), row.text(first + 1), row.text(first + 2)};
}

// Turns the rows of a change's query into statements to remove and to add.
class Effects {
 public:
  Effects(const store::Store& store, store::Change& change) : graphs_(store), change_(change) {}

  void take(const pg::Row& row) {
    const std::optional<Triple> old = triple_at(row, RqlUpdate::kOldSubject);
    const std::optional<Triple> added = triple_at(row, RqlUpdate::kNewSubject);
    const char effect = row.term(RqlUpdate::kEffect).text.at(0);
    if (effect == RqlUpdate::kInsert && added) {
      require_statement(*added);
      change_.add(*added, "");
    } else if (effect == RqlUpdate::kDelete && old) {
      replace(*old, std::nullopt);
    } else if (effect == RqlUpdate::kReplace && old && added) {
      replace(*old, added);
    } else if (effect == RqlUpdate::kReplaceText && old && added) {
      TermView object = decode(added->object);
      if (object.is_literal() && object.datatype.empty() && object.language.empty())
        object.language = decode(old->object).language;
      replace(*old, Triple{added->subject, added->predicate, encode(object)});
    } else if (effect == RqlUpdate::kRename && old && !row.is_null(RqlUpdate::kNewObject)) {
      note_new_name(row.text(RqlUpdate::kNewSubject), row.text(RqlUpdate::kNewObject));
      to_rename_.put({old->subject, old->predicate, old->object});
    }
  }

  // A triple can mention several resources that are renamed, so this waits until all are known.
  void rename(pg::ScratchMemory& row_memory) {
    for (auto row = to_rename_.next(); !row.empty(); row = to_rename_.next()) {
      replace({row[0], row[1], row[2]}, Triple{new_name(row[0]), new_name(row[1]), new_name(row[2])});
      row_memory.reset();
    }
  }

 private:
  // The new statement takes the old one's place in each of its graphs.
  void replace(const Triple& old, const std::optional<Triple>& added) {
    if (old == added) return;
    if (added) require_statement(*added);
    for (const std::string& graph : graphs_.graphs_of(old)) {
      change_.remove(old, graph);
      if (added) change_.add(*added, graph);
    }
  }

  void note_new_name(std::string_view old, std::string_view name) {
    if (decode(name).is_literal()) {
      throw Error(sqlstate::kDataException,
                  fmt::format("cannot rename {} to the literal {}", shown(old), shown(name)));
    }
    const std::string& first = new_names_.emplace(old, name).first->second;
    if (first == name) return;
    throw Error(sqlstate::kDataException,
                fmt::format("cannot rename {} to both {} and {}", shown(old), shown(first), shown(name)));
  }

  std::string_view new_name(std::string_view term) const {
    const auto renamed = new_names_.find(std::string(term));
    return renamed == new_names_.end() ? term : renamed->second;
  }

  store::GraphFinder graphs_;
  store::Change& change_;
  pg::Spool to_rename_{3};
  std::unordered_map<std::string, std::string> new_names_;
};

RqlUpdate translated(const Call& call, const store::Store& store, Inheritance inheritance) {
  const std::optional<unions::Union> whole = unions::find_union(store);
  const auto catalog = whole ? std::make_unique<unions::UnionCatalog>(store, *whole)
                             : std::make_unique<store::StoreCatalog>(store, inheritance);
  return with_error_position(call,
                             [&] { return planner::translate_rql_update(request_for(call), *catalog); });
}

// `rows` is absent where other writers may have changed the catalogue since.
void gather(const Call& call, const store::Store& store, const std::optional<planner::Translation>& rows,
            store::Change& change) {
  pg::Cursor cursor = open_cursor(store, [&](Inheritance inheritance) {
    return statement_of(call, std::make_shared<planner::Translation>(
                                  rows ? *rows : translated(call, store, inheritance).change.value()));
  });
  Effects effects(store, change);
  pg::ScratchMemory row_memory;
  while (const pg::Row* row = cursor.next()) {
    effects.take(*row);
    row_memory.reset();
  }
  effects.rename(row_memory);
}

// A view's calls run with the rights of whoever reads it.
void require_right_to_store_code(const store::Store& store, const RqlUpdate& update) {
  if (!update.sql_call_offset || pg::may_administer(store.relid(store::Shape::kStore))) return;
  throw Error(
      sqlstate::kInsufficientPrivilege,
      fmt::format("must be owner of store \"{}\" to create a view that calls an SQL function", store.name()))
      .with_detail("The function would run with the rights of each role that uses the view.")
      .at(*update.sql_call_offset);
}

void change_view(store::Writer& writer, const RqlUpdate& update) {
  const pg::AsOwner owner(writer.store().relid(store::Shape::kStore));
  const std::string views = writer.store().table("_views");
  if (update.view_query) {
    pg::execute(fmt::format("INSERT INTO {} VALUES ($1, $2)", views), {update.view, *update.view_query});
  } else {
    pg::execute(fmt::format("DELETE FROM {} WHERE name = $1", views), {update.view});
  }
  writer.note_catalogue_change();
}

}  // namespace

store::Change::Counts run_rql_update(const Call& call) {
  store::Writer writer(store::Store::open_or_create_to_change(call.store));
  const auto translate = [&] {
    // It must take in what the writers before us have committed.
    const pg::FreshSnapshot snapshot;
    return translated(call, writer.store(), Inheritance::kAllowed);
  };
  RqlUpdate update = translate();
  store::Change::Counts counts;
  if (update.change) {
    const bool is_shared = writer.store().is_shared();
    if (is_shared) update.change.reset();
    counts = store::Change::find_and_apply(writer, [&](store::Change& change) {
      gather(call, is_shared ? store::Store::open(call.store) : writer.store(), update.change, change);
    });
  } else {
    if (writer.store().is_shared()) {
      writer.exclude_other_writers();
      update = translate();
    }
    with_error_position(call, [&] { require_right_to_store_code(writer.store(), update); });
    change_view(writer, update);
  }
  writer.finish();
  return counts;
}

}  // namespace rqlstore::query
