#include "shacl/enforcement.h"

#include <fmt/format.h>

#include "pg/ddl.h"
#include "pg/extension.h"
#include "pg/kept_snapshot.h"
#include "pg/locks.h"
#include "pg/memory.h"
#include "pg/session.h"
#include "shacl/stages.h"
#include "shacl/suspects.h"
#include "shacl/validation.h"
#include "store/catalogue/ownership.h"
#include "store/write/writer.h"
#include "types/utf8.h"

namespace rqlstore::shacl {

namespace {

constexpr size_t kMostListed = 10;
constexpr size_t kMostKept = 4;

// A change of the shapes, or of the links between classes, gives the catalogue a new version.
std::shared_ptr<Plan> plan_for(const store::Store& store, const GraphName& shapes) {
  static std::vector<std::pair<std::string, std::shared_ptr<Plan>>> recent;
  std::string key = fmt::format("{} {} {} {}", store.relid(store::Shape::kStore), store.version(),
                                store.quoted_schema(), pg::extension().quoted_schema);
  for (const auto& [known, plan] : recent) {
    if (known == key) return plan;
  }
  if (recent.size() == kMostKept) recent.erase(recent.begin());
  return recent.emplace_back(std::move(key), std::make_shared<Plan>(store, shapes, std::nullopt)).second;
}

void refuse_violations(const store::Store& store, Plan& plan, const store::Journal& journal) {
  size_t count = 0;
  std::string list;
  const auto note = [&](const Result& result) {
    const Shape& shape = result.check->shape();
    if (shape.severity == RQLSTORE_SH "Warning" || shape.severity == RQLSTORE_SH "Info" ||
        ++count > kMostListed)
      return;
    const std::optional<std::string> own = own_message(plan, result);
    list += fmt::format("{}{}{}", count == 1 ? "" : "\n", explanation(result, plan.namer()),
                        own ? fmt::format(" ({})", utf8::excerpt(*own, 1000)) : "");
  };
  // So it is after any change of the shapes.
  if (journal.is_incomplete) plan.warn_of_idle_shapes();
  Stages stages(store, plan);
  for (const auto& [shape, focus, nodes, constraints] : suspects_of(store, plan, journal)) {
    stages.prepare(*shape, focus, nodes);
    // One query tells whether there is anything to report. For all the targets, a query for each constraint
    // is faster.
    const bool is_of_all = focus == Focus::kTargets && constraints.size() == shape->constraints.size();
    const Nodes failing = is_of_all ? Nodes() : plan.failing(store, *shape, constraints, focus, nodes);
    report(store, plan, *shape, is_of_all ? focus : Focus::kListed, failing, note);
  }
  if (count == 0) return;
  if (count > kMostListed) list += fmt::format("\nand {} more", count - kMostListed);
  throw Error(sqlstate::kCheckViolation, fmt::format("store \"{}\" would have {} violation{} of its shapes",
                                                     store.name(), count, count == 1 ? "" : "s"))
      .with_detail(list)
      .with_hint("The transaction is rolled back. Before a commit, shacl_validate lists them all.");
}

}  // namespace

void enforce(const store::Store& store, const std::optional<GraphName>& shapes) {
  store::require_ownership(store);
  store::require_all_triples(store, "enforce shapes on", pg::kWrite);
  store::Writer writer(store);
  store::remove_value(store, store::Option::kShapes, std::nullopt);
  if (shapes) {
    const pg::FreshSnapshot snapshot;
    require_graph(store, *shapes);
    // An ill-formed shape is refused at once.
    const Plan plan(store, *shapes, std::nullopt);
    store::add_value(store, store::Option::kShapes, *shapes);
    store::journal_for_commit(store).give_up();
  }
  writer.note_catalogue_change();
  writer.finish();
}

// Writers who share the store check one after the other, each until its commit shows, and each sees all
// before it. So two cannot commit together what neither would alone.
void check_commit(Oid header_table, const store::Journal& journal) {
  if (!pg::has_locked_writers_out(header_table)) pg::queue_to_commit(header_table);
  const pg::ScratchMemory memory;
  const pg::AsOwner owner(header_table);
  pg::KeptSnapshot(pg::KeptSnapshot::Moment::kLatest).read_in([&] {
    const store::Store store = store::Store::open(pg::schema_name_of(header_table));
    const std::optional<GraphName> shapes = store::traits_of(store, pg::kRead).shapes_graph;
    if (shapes) refuse_violations(store, *plan_for(store, *shapes), journal);
  });
}

}  // namespace rqlstore::shacl
