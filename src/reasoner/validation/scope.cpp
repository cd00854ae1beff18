#include "reasoner/validation/scope.h"

#include <algorithm>

#include <fmt/format.h>

#include "pg/memory.h"
#include "pg/sql.h"
#include "store/catalogue/dictionary.h"
#include "store/read/describe.h"
#include "types/shard.h"
#include "types/standard_names.h"
#include "types/vocabulary.h"

namespace rqlstore::validation {

namespace {

bool is_of_lists(std::string_view name) {
  return name.ends_with("rdf:first}") || name.ends_with("rdf:rest}");
}

std::string relation_named(const store::Journal::Key& key) {
  const std::string_view prefix = vocabulary::prefix_of(key.uri);
  return fmt::format(
      "{{{} {}}}", key.is_class ? "instances" : "statements",
      prefix.empty() ? key.uri : fmt::format("{}:{}", prefix, vocabulary::local_name(key.uri)));
}

}  // namespace

Scope::Scope(const store::Store& store, const store::Journal& journal, Id first_new_id,
             bool has_new_catalogue)
    : is_everywhere_(journal.is_incomplete), has_new_catalogue_(has_new_catalogue) {
  for (const auto& [key, ends] : journal.changes) {
    changed_relations_.push_back(relation_named(key));
    has_new_links_ |= !key.is_class && is_schema_property(key.uri);
  }
  find_nearby(store, journal, first_new_id);
}

// An error is about a subject's statements, given its classes and those of their objects.
void Scope::find_nearby(const store::Store& store, const store::Journal& journal, Id first_new_id) {
  store::Dictionary dictionary(store, pg::kRead);
  // Only this check looks at what the object says in turn.
  const bool has_asymmetry = dictionary.id_of(RQLSTORE_OWL "AsymmetricProperty") != 0;
  store::IdSet classified;
  const auto note_class_of = [&](Id id) {
    if (id != 0 && id < first_new_id) store::insert(classified, id);
  };
  for (const auto& [key, ends] : journal.changes) {
    // To be in the catalogue counts as a class.
    if (has_new_catalogue_) subjects_.insert(dictionary.id_of(key.uri));
    if (has_new_catalogue_) note_class_of(dictionary.id_of(key.uri));
    for (const std::string& subject : ends.subjects) {
      const Id id = *subjects_.insert(dictionary.id_of(subject)).first;
      if (key.is_class) note_class_of(id);
      has_changed_old_list_ |= id < first_new_id && is_of_lists(relation_named(key));
    }
    for (const std::string& object :
         has_asymmetry && !key.is_class ? ends.objects : std::set<std::string>()) {
      if (!decode(object).is_literal()) subjects_.insert(dictionary.id_of(object));
    }
  }
  const store::Relations relations(store);
  if (!classified.empty()) {
    pg::query(relations.expand("SELECT subject FROM {statements} s WHERE object = ANY ($1)"), {classified},
              [&](const pg::Row& row) { subjects_.insert(row.bigint(0)); });
  }
  store::Describer describer(store.relid(store::Shape::kResources));
  for (const Id subject : subjects_) {
    const pg::ScratchMemory memory;
    describer.for_each_row(store::Sort::kProperty, subject, [&](const pg::Row& row) {
      if (!row.is_null(store::StatementColumn::kObject))
        objects_.insert(row.bigint(store::StatementColumn::kObject));
    });
  }
}

Scope::Reach Scope::reach_of(const Check& check) const {
  const auto names = [&](std::string_view relation) { return check.sql.find(relation) != std::string::npos; };
  const bool reads_catalogue = names("{classes}") || names("{properties}");
  const bool has_changed_relation = std::ranges::any_of(changed_relations_, [&](const std::string& relation) {
    return names(relation) && (!is_of_lists(relation) || check.rule == "list");
  });
  if (is_everywhere_ || has_changed_relation || (has_new_links_ && reads_catalogue) ||
      (has_changed_old_list_ && names("rdf:first}")))
    return Reach::kEverywhere;
  if (names("{statements}") || names("{instances}")) return Reach::kNearby;
  return has_new_catalogue_ && reads_catalogue ? Reach::kEverywhere : Reach::kNowhere;
}

void Scope::narrow(store::Relations& relations) const {
  store::IdSet all;
  std::ranges::set_union(subjects_, objects_, std::back_inserter(all));
  relations.narrow({subjects_.begin(), subjects_.end()}, std::move(all));
}

}  // namespace rqlstore::validation
