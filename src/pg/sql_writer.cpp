#include "pg/sql_writer.h"

#include <fmt/core.h>

#include "pg/ddl.h"
#include "pg/sql.h"

extern "C" {
#include <catalog/pg_trigger.h>
#include <catalog/pg_type.h>
#include <commands/trigger.h>
#include <utils/rls.h>
}

namespace rqlstore::pg {
namespace {

Error unsupported(Relation table, const std::string& what) {
  return Error(sqlstate::kFeatureNotSupported, fmt::format(R"(cannot write to table "{}", because it has {})",
                                                           RelationGetRelationName(table), what))
      .with_hint(
          "A store's tables can have constraints and AFTER triggers, but nothing that may change or skip a "
          "row.");
}

Argument place_argument(const ItemPointerData& place) { return {TIDOID, field(PointerGetDatum(&place))}; }

}  // namespace

void require_faithful_writes(const Table& table) {
  Relation relation = table.relation();
  if (relation->rd_rules != nullptr) throw unsupported(relation, "a rule");
  if (relation->rd_rel->relrowsecurity &&
      call([&] { return check_enable_rls(RelationGetRelid(relation), InvalidOid, true); }) == RLS_ENABLED)
    throw unsupported(relation, "forced row-level security");
  if (relation->trigdesc == nullptr) return;
  for (const Trigger& trigger : std::span(relation->trigdesc->triggers, relation->trigdesc->numtriggers)) {
    const bool fires = trigger.tgenabled != TRIGGER_DISABLED && trigger.tgenabled != TRIGGER_FIRES_ON_REPLICA;
    if (fires && TRIGGER_FOR_ROW(trigger.tgtype) && TRIGGER_FOR_BEFORE(trigger.tgtype))
      throw unsupported(relation, fmt::format(R"(the BEFORE trigger "{}")", trigger.tgname));
  }
}

bool SqlWriter::is_needed(const Table& table) {
  const TupleConstr* constraints = RelationGetDescr(table.relation())->constr;
  return table.relation()->trigdesc != nullptr || (constraints != nullptr && constraints->num_check > 0);
}

SqlWriter::SqlWriter(const Table& table)
    : shape_(RelationGetDescr(table.relation())), name_(qualified_name(RelationGetRelid(table.relation()))) {}

std::string SqlWriter::bind(Fields row, Arguments& arguments) const {
  std::string list;
  for (int i = 0; i < shape_->natts; ++i) {
    arguments.emplace_back(TupleDescAttr(shape_, i)->atttypid, row[i]);
    list += fmt::format("{}${}", i == 0 ? "(" : ", ", arguments.size());
  }
  return list + ")";
}

void SqlWriter::insert(Fields fields) const {
  Arguments arguments;
  std::string rows;
  for (; !fields.empty(); fields = fields.subspan(shape_->natts)) {
    if (!rows.empty()) rows += ", ";
    rows += bind(fields, arguments);
  }
  execute(fmt::format("INSERT INTO {} VALUES {}", name_, rows), arguments);
}

void SqlWriter::update(ItemPointerData place, Fields fields) const {
  std::string columns;
  for (int i = 0; i < shape_->natts; ++i)
    columns += (i == 0 ? "" : ", ") + quote_name(NameStr(TupleDescAttr(shape_, i)->attname));
  Arguments arguments = {place_argument(place)};
  const std::string row = bind(fields, arguments);
  execute(fmt::format("UPDATE ONLY {} SET ({}) = ROW{} WHERE ctid = $1", name_, columns, row), arguments);
}

void SqlWriter::remove(ItemPointerData place) const {
  execute(fmt::format("DELETE FROM ONLY {} WHERE ctid = $1", name_), {place_argument(place)});
}

}  // namespace rqlstore::pg
