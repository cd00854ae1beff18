#include "unions/merged_catalogue.h"

#include <algorithm>

#include <fmt/format.h>

#include "pg/guard.h"
#include "store/write/labels.h"
#include "unions/members.h"

namespace rqlstore::unions {

namespace {

using store::Sort;

static_assert(static_cast<int>(Sort::kClass) == static_cast<int>(planner::Hierarchy::kClass));

void require_one_schema(const std::vector<planner::Member>& members,
                        const std::vector<Description>& descriptions) {
  std::map<std::pair<size_t, std::string>, std::vector<size_t>> alike;
  for (size_t i = 0; i < members.size(); ++i)
    alike[{members[i].set, descriptions[i].schema_hash}].push_back(i);
  for (size_t i = 0; i < members.size(); ++i) {
    // The one to name is the one that differs from most.
    for (const auto& [key, others] : alike) {
      const std::vector<size_t>& own = alike.at({members[i].set, descriptions[i].schema_hash});
      if (key.first != members[i].set || std::pair(others.size(), own[0]) <= std::pair(own.size(), others[0]))
        continue;
      throw Error(sqlstate::kWrongState, fmt::format(R"(member "{}" has another schema than "{}")",
                                                     members[i].name, members[others[0]].name))
          .with_hint("Give every load and change to all the shards of a set.");
    }
  }
}

}  // namespace

MergedCatalogue::MergedCatalogue(std::string union_name, std::vector<planner::Member> members,
                                 bool has_inference)
    : union_name_(std::move(union_name)), members_(std::move(members)), has_inference_(has_inference) {
  std::vector<Description> descriptions;
  descriptions.reserve(members_.size());
  for (const planner::Member& member : members_) descriptions.push_back(Description::of(member));
  require_one_schema(members_, descriptions);
  for (size_t i = 0; i < members_.size(); ++i) merge(descriptions[i], members_[i].set);
  label();
  for (size_t i = 0; i < members_.size(); ++i) compare(descriptions[i], i);
  hash_of_declared_ = for_each_declared([this](const std::string& uri, int32_t declares) {
    if ((declares & store::kDeclaresClass) != 0)
      ensure(Sort::kClass, uri).literal_type |= (declares & store::kDeclaresDatatype) != 0;
    if ((declares & store::kDeclaresProperty) != 0) ensure(Sort::kProperty, uri).is_declared = true;
  });
}

uint64_t MergedCatalogue::for_each_declared(const OnDeclared& visit) const {
  uint64_t hash = 0;
  for (const auto& [member, metaclass] : unknown_metaclasses_) {
    RecordWriter inputs;
    inputs.add({std::nullopt, "1"});
    inputs.add({uri_of(metaclass)});
    const int32_t declares = entries(planner::Hierarchy::kClass).at(metaclass).declares;
    ask(members_[member], "(select ?x (where (instance direct ?x $1)))", inputs.take(),
        [&](const Record& record) {
          const std::string uri(record.at(0).value_or(""));
          hash += hash_term(TermView::resource(uri), declares);
          visit(uri, declares);
        });
  }
  return hash;
}

bool MergedCatalogue::has_current_declarations() const {
  return for_each_declared([](const std::string&, int32_t) {}) == hash_of_declared_;
}

MergedCatalogue::Entry& MergedCatalogue::ensure(Sort sort, const std::string& uri) {
  const auto [known, is_new_uri] = ids_.try_emplace(uri, uris_.size() + 1);
  if (is_new_uri) {
    check_stored_term(uri);
    uris_.push_back(uri);
  }
  const auto [entry, is_new] = entries_[static_cast<size_t>(sort)].try_emplace(known->second);
  if (is_new) static_cast<store::Entry&>(entry->second) = store::new_entry(sort, known->second, uri);
  return entry->second;
}

void MergedCatalogue::merge(const Description& description, size_t set) {
  for (const Description::Entry& told : description.entries) {
    pg::check_interrupts();
    Entry& entry = ensure(told.sort, told.uri);
    entry.literal_type |= told.literal_type;
    entry.is_declared |= told.is_declared;
    for (const std::string& parent : told.parents) store::insert(entry.parents, ensure(told.sort, parent).id);
    for (const store::End end : {store::kDomain, store::kRange}) {
      for (const std::string& cls : told.stated_ends[end])
        store::insert(entry.stated_ends[end], ensure(Sort::kClass, cls).id);
    }
    if (told.kinds == 0) continue;
    entry.kinds |= told.kinds;
    entry.has_word_index &= told.has_word_index;
    entry.rows += told.rows;
    entry.subjects += told.subjects;
    entry.objects = std::max(entry.objects, told.objects);
    entry.sets.insert(set);
  }
  namespaces_.insert(description.namespaces.begin(), description.namespaces.end());
  views_.insert(description.views.begin(), description.views.end());
  has_named_graphs_ |= description.has_named_graphs;
  has_union_default_graph_ &= description.has_union_default_graph;
}

void MergedCatalogue::label() {
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    Entries& entries = entries_[static_cast<size_t>(sort)];
    std::vector<store::Entry*> all;
    for (auto& [id, entry] : entries) all.push_back(&entry);
    store::compute_labels(sort, all, [&](Id id) -> const store::Entry& { return entries.at(id); });
    for (const auto& [id, entry] : entries) {
      if (entry.kinds == 0) continue;
      for (const Id ancestor : entry.ancestors) entries.at(ancestor).with_rows_below.push_back(id);
    }
  }
}

void MergedCatalogue::compare(const Description& description, size_t member) {
  size_t links = 0;
  for (const Description::Entry& told : description.entries) {
    links += told.parents.size();
    if (told.kinds == 0) continue;
    Entries& entries = entries_[static_cast<size_t>(told.sort)];
    if (entries.at(id_of(told.uri)).declares != told.declares)
      unknown_metaclasses_.emplace_back(member, id_of(told.uri));
    const std::set<std::string> known(told.ancestors.begin(), told.ancestors.end());
    for (const Id ancestor : entries.at(id_of(told.uri)).ancestors)
      entries.at(ancestor).is_agreed &= known.contains(uri_of(ancestor));
  }
  for (const Entries& entries : entries_) {
    for (const auto& [id, entry] : entries) links -= entry.parents.size();
  }
  agree_ &= links == 0;
}

const MergedCatalogue::Entry* MergedCatalogue::find(planner::Hierarchy hierarchy, Id id) const {
  const auto found = entries(hierarchy).find(id);
  return found == entries(hierarchy).end() ? nullptr : &found->second;
}

Id MergedCatalogue::id_of(std::string_view uri) const {
  const auto found = ids_.find(uri);
  return found == ids_.end() ? 0 : found->second;
}

std::vector<const MergedCatalogue::Entry*> MergedCatalogue::parts_of(const planner::Entry& entry,
                                                                     bool direct) const {
  std::vector<const Entry*> parts;
  const Entry* whole = find(entry.hierarchy, entry.id);
  if (whole == nullptr) return parts;
  for (const Id id : whole->with_rows_below) {
    if (!direct || id == entry.id) parts.push_back(find(entry.hierarchy, id));
  }
  return parts;
}

std::set<size_t> MergedCatalogue::sets_with(const planner::Entry& entry, bool direct) const {
  std::set<size_t> sets;
  for (const Entry* part : parts_of(entry, direct)) sets.insert(part->sets.begin(), part->sets.end());
  return sets;
}

bool MergedCatalogue::has_copies(const planner::Entry& entry, bool direct) const {
  const auto is_of_schema =
      entry.hierarchy == planner::Hierarchy::kClass ? is_schema_class : is_schema_property;
  return std::ranges::any_of(parts_of(entry, direct),
                             [&](const Entry* part) { return is_of_schema(uri_of(part->id)); });
}

bool MergedCatalogue::agree_on(const planner::Entry& entry) const {
  const Entry* found = find(entry.hierarchy, entry.id);
  return found == nullptr || found->is_agreed;
}

}  // namespace rqlstore::unions
