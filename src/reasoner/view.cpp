#include "reasoner/view.h"

#include <fmt/core.h>

#include <array>

#include "pg/memory.h"
#include "store/read/extent_sql.h"
#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

constexpr size_t kMostRemembered = 100'000;

planner::Hierarchy hierarchy_of(Sort sort) {
  return sort == Sort::kClass ? planner::Hierarchy::kClass : planner::Hierarchy::kProperty;
}

}  // namespace

View::View(const store::Store& store, pg::Access access, std::function<bool()> settle)
    : store_(store), access_(access), settle_(std::move(settle)), dictionary_(store, access) {
  forget_catalogue();
}

void View::catch_up() {
  if (settle_ && settle_()) forget_catalogue();
}

void View::forget_catalogue() {
  using Inheritance = store::StoreCatalog::Inheritance;
  known_.emplace(Known{});
  known_->catalog.emplace(store_, access_ == pg::kWrite ? Inheritance::kAllowed : Inheritance::kAvoided);
}

std::optional<pg::FreshSnapshot> View::snapshot() const {
  if (access_ == pg::kRead) return std::nullopt;
  return std::optional<pg::FreshSnapshot>(std::in_place);
}

Id View::id_of(std::string_view uri) {
  if (const auto known = ids_.find(uri); known != ids_.end()) return known->second;
  if (ids_.size() >= kMostRemembered) ids_.clear();
  const pg::ContextSwitch lasting(dictionary_memory_);
  const Id id = dictionary_.id_of(uri);
  if (id != 0) ids_.emplace(uri, id);
  return id;
}

Id View::ensure_id(std::string_view uri) {
  if (const Id id = id_of(uri); id != 0) return id;
  const Id id = store_.take_ids(1);
  dictionary_.add(id, uri);
  return id;
}

std::string View::uri_of(Id id) {
  const pg::ContextSwitch lasting(dictionary_memory_);
  if (auto uri = dictionary_.uri_of(id)) return std::move(*uri);
  throw Error(sqlstate::kDataCorrupted, fmt::format("the dictionary lacks id {}", id));
}

Atom View::atom_of(Key key) {
  const Term name = Term::constant(uri_of(key.id), key.id);
  if (key.sort == Sort::kClass) return {Term::of_variable(0), Term::constant(vocabulary::kType), name};
  return {Term::of_variable(0), name, Term::of_variable(1)};
}

std::optional<Sort> View::linked_by(Key key) {
  if (key.sort == Sort::kClass) return std::nullopt;
  if (key.id == id_of(vocabulary::kSubClassOf)) return Sort::kClass;
  return key.id == id_of(vocabulary::kSubPropertyOf) ? std::optional(Sort::kProperty) : std::nullopt;
}

bool View::takes_subproperties(Key key) {
  return key.sort == Sort::kClass || (!linked_by(key) && key.id != id_of(vocabulary::kType));
}

const std::vector<Key>& View::ancestors(Key key) {
  const auto [known, is_new] = known_->ancestors.try_emplace(key, std::vector{key});
  if (!is_new) return known->second;
  const auto current = snapshot();
  const auto entry = known_->catalog->entry(hierarchy_of(key.sort), key.id);
  for (const Id id : entry ? entry->ancestors : std::vector<Id>()) {
    if (id != key.id && takes_subproperties({key.sort, id})) known->second.push_back({key.sort, id});
  }
  return known->second;
}

Id View::best_name(Id class_id) {
  const auto [known, is_new] = known_->best_names.try_emplace(class_id, class_id);
  if (!is_new || !uri_of(class_id).starts_with("_:")) return known->second;
  const Key blank{Sort::kClass, class_id};
  for (const Key above : ancestors(blank)) {
    if (std::ranges::count(ancestors(above), blank) > 0 && !uri_of(above.id).starts_with("_:"))
      return known->second = above.id;
  }
  return class_id;
}

const Source& View::source(Key key, bool direct) {
  const auto [known, is_new] = known_->sources.try_emplace({key, direct});
  if (!is_new || key.id == 0) return known->second;
  const auto current = snapshot();
  const pg::ScratchMemory memory;
  const auto entry = known_->catalog->entry(hierarchy_of(key.sort), key.id);
  if (!entry) return known->second;
  const planner::Extent extent = known_->catalog->extent(*entry, direct);
  return known->second = {store::extent_sql(store_, key, extent), extent.kinds, extent.rows,
                          extent.may_repeat};
}

const Source& View::all_rows(Sort sort) {
  const auto [known, is_new] = known_->all_rows.try_emplace(sort);
  if (!is_new) return known->second;
  const auto current = snapshot();
  known->second.sql = store::Relations(store_).expand(sort == Sort::kClass ? "{instances}" : "{statements}");
  known->second.kinds = UINT32_MAX;
  return known->second;
}

const Source& View::membership_rows() {
  if (known_->membership_rows) return *known_->membership_rows;
  const std::string members =
      fmt::format("FROM {} WHERE name >= '_1' AND name < '_:' AND builtin AND kinds <> 0",
                  store_.table(store::Shape::kProperties));
  std::string homes;
  query(fmt::format("SELECT name FROM {} WHERE number IN (SELECT home {})",
                    store_.table(store::Shape::kTables), members),
        {}, [&](const pg::Row& row) {
          homes += fmt::format("{}SELECT * FROM ONLY {}", homes.empty() ? "" : " UNION ALL ",
                               store_.table(row.text(0)));
          return true;
        });
  Source& source = known_->membership_rows.emplace();
  source.kinds = UINT32_MAX;
  if (!homes.empty())
    source.sql = fmt::format("(SELECT * FROM ({}) AS t WHERE property IN (SELECT id {}))", homes, members);
  return source;
}

void View::query(const std::string& sql, const pg::Arguments& arguments,
                 const std::function<bool(const pg::Row&)>& on_row) {
  const pg::ScratchMemory memory;
  const pg::LocalSettings settings;
  settings.for_own_sql();
  settings.set("enable_seqscan", "on");
  settings.set("cursor_tuple_fraction", "1");
  if (maintenance_work_mem / 2 > work_mem)
    settings.set("work_mem", std::to_string(maintenance_work_mem / 2).c_str());
  pg::Cursor cursor(sql, arguments,
                    access_ == pg::kWrite ? pg::Sees::kLatestChanges : pg::Sees::kCallingStatement);
  pg::ScratchMemory row_memory;
  while (const pg::Row* row = cursor.next()) {
    if (!on_row(*row)) return cursor.close();
    row_memory.reset();
  }
}

}  // namespace rqlstore::reasoner
