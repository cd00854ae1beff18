#include <fmt/core.h>

#include "store/write/row_finder.h"
#include "store/write/schema.h"
#include "types/vocabulary.h"

namespace rqlstore::store {
namespace {

using Node = Hierarchy::Node;

// A predicate that shapes the catalogue. It says what its subject and object are, and which set of the
// subject's entry the object joins.
struct SchemaPredicate {
  std::string_view uri;
  Sort subject;
  Sort object;
  std::optional<End> end;

  IdSet& objects_of(Entry& entry) const { return end ? entry.stated_ends[*end] : entry.parents; }
};

constexpr std::array<SchemaPredicate, 4> kSchemaPredicates = {{
    {vocabulary::kSubClassOf, Sort::kClass, Sort::kClass, std::nullopt},
    {vocabulary::kSubPropertyOf, Sort::kProperty, Sort::kProperty, std::nullopt},
    {vocabulary::kDomain, Sort::kProperty, Sort::kClass, kDomain},
    {vocabulary::kRange, Sort::kProperty, Sort::kClass, kRange},
}};

const SchemaPredicate* schema_predicate(std::string_view uri) {
  for (const SchemaPredicate& predicate : kSchemaPredicates) {
    if (predicate.uri == uri) return &predicate;
  }
  return nullptr;
}

Sort sort_of(const Batch::Run& run) { return run.is_class ? Sort::kClass : Sort::kProperty; }
size_t index_of(Sort sort) { return static_cast<size_t>(sort); }

}  // namespace

Schema::Schema(const Store& store, Tables& tables)
    : store_(store),
      tables_(tables),
      dictionary_(store, pg::kWrite),
      classes_(store, Sort::kClass),
      properties_(store, Sort::kProperty),
      layout_(store, tables) {}

Node* Schema::entry_for(const Batch::Run& run, const BatchResources& resources) {
  return of(sort_of(run)).find(resources.id(run.key));
}

void Schema::prepare_for(const Batch& batch, const BatchResources& resources) {
  bool has_types = false;
  for (const Batch::Run& run : batch.runs()) {
    Node& node = of(sort_of(run)).ensure(resources.id(run.key), batch.resource(run.key));
    node.arriving_rows = static_cast<int64_t>(run.triples.size());
    for (const Batch::Triple& triple : run.triples) node.kinds |= run.is_class ? 1 : triple.kind;
    has_types = has_types || run.is_class;
    if (!run.is_class) enter_statement(batch, resources, run);
  }
  if (has_types) properties_.ensure(resources.id(batch.type_predicate()), vocabulary::kType);
  const bool classes_relabelled = classes_.relabel();
  const bool properties_relabelled = properties_.relabel();

  for (const Batch::Run& run : batch.runs()) {
    const int32_t declares = entry_for(run, resources)->declares;
    if (declares == 0) continue;
    for (const Batch::Triple& triple : run.triples) {
      declare(resources.id(triple.subject), batch.resource(triple.subject), declares);
    }
  }
  // A class that has become a metaclass declares the instances that it already had.
  for (const auto& [id, node] : classes_.nodes()) {
    if (!node.stored || node.stored->declares == node.declares) continue;
    for_each_instance(*node.stored, [this, declares = node.declares](Id member, std::string_view uri) {
      declare(member, uri, declares);
    });
  }

  give_out_tables();
  layout_.arrange(classes_, classes_relabelled);
  layout_.arrange(properties_, properties_relabelled);
}

void Schema::enter_statement(const Batch& batch, const BatchResources& resources, const Batch::Run& run) {
  const SchemaPredicate* predicate = schema_predicate(batch.resource(run.key));
  if (predicate == nullptr) return;
  for (const Batch::Triple& triple : run.triples) {
    pg::check_interrupts();
    Node& subject =
        of(predicate->subject).ensure(resources.id(triple.subject), batch.resource(triple.subject));
    if (triple.has_literal()) continue;
    const Id object =
        of(predicate->object).ensure(resources.id(triple.object), batch.resource(triple.object)).id;
    if (!predicate->end && object == subject.id) continue;
    if (insert(predicate->objects_of(subject), object)) of(predicate->subject).touch(subject);
  }
}

void Schema::declare(Id id, std::string_view uri, int32_t declares) {
  if ((declares & kDeclaresClass) != 0)
    classes_.ensure(id, uri).literal_type |= (declares & kDeclaresDatatype) != 0;
  if ((declares & kDeclaresProperty) != 0) properties_.ensure(id, uri);
}

void Schema::for_each_instance(const Entry& entry, const std::function<void(Id, std::string_view)>& visit) {
  if (entry.kinds == 0) return;
  store_.exclude_other_writers();
  pg::execute(
      fmt::format("SELECT id, uri FROM ONLY {} WHERE class = $1", tables_.sql_name(entry.placement.home)),
      {entry.id}, [&](const pg::Row& row) { visit(row.bigint(0), row.text(1)); });
}

void Schema::give_out_tables() {
  std::vector<Layout::Candidate> candidates;
  for (Hierarchy* hierarchy : {&classes_, &properties_}) {
    for (auto& [id, node] : hierarchy->nodes()) {
      if ((node.stored && node.arriving_rows == 0) || tables_.owned_by(hierarchy->sort(), id) != nullptr)
        continue;
      // Its rows would move, under the hands of other writers.
      if (node.stored && node.stored->kinds != 0 && store_.is_shared()) continue;
      candidates.push_back({hierarchy, &node, node.arriving_rows});
    }
  }
  const std::array<size_t, 2> taken = {tables_.owned_count(Sort::kClass),
                                       tables_.owned_count(Sort::kProperty)};
  for (const auto& candidate : layout_.choose(std::move(candidates), taken))
    layout_.give_table(candidate, dictionary_);
}

void Schema::retract(const Batch& batch, const BatchResources& resources, const Batch::Triple& triple) {
  const Id key = resources.id(triple.key);
  const Id subject = resources.id(triple.subject);
  if (triple.kind == 0) {
    doubted_[index_of(Sort::kClass)].insert(key);
    if (classes_.at(key).declares == 0) return;
    for (auto& doubted : doubted_) doubted.insert(subject);
    return;
  }
  doubted_[index_of(Sort::kProperty)].insert(key);
  const SchemaPredicate* predicate = schema_predicate(batch.resource(triple.key));
  if (predicate == nullptr) return;
  doubted_[index_of(predicate->subject)].insert(subject);
  if (triple.has_literal()) return;
  doubted_[index_of(predicate->object)].insert(resources.id(triple.object));
  Node& node = of(predicate->subject).at(subject);
  if (erase(predicate->objects_of(node), resources.id(triple.object))) of(predicate->subject).touch(node);
}

void Schema::doubt(Key key) {
  Node* node = of(key.sort).find(key.id);
  if (node == nullptr) return;
  if (node->kinds != 0 && !has_rows(tables_, node->placement.home, key.id)) node->kinds = 0;
  doubted_[index_of(key.sort)].insert(key.id);
}

void Schema::settle_retractions() {
  const std::array<bool, 2> relabelled = {classes_.relabel(), properties_.relabel()};
  for (const auto& [id, node] : classes_.nodes()) {
    if (!node.stored || node.stored->declares == node.declares) continue;
    for_each_instance(node, [this](Id member, std::string_view) {
      for (auto& doubted : doubted_) doubted.insert(member);
    });
  }
  for (const Sort sort : {Sort::kClass, Sort::kProperty}) {
    review(sort, {doubted_[index_of(sort)].begin(), doubted_[index_of(sort)].end()});
    layout_.arrange(of(sort), relabelled[index_of(sort)]);
  }
}

int32_t Schema::declarations_of(const std::vector<outline::Item>& outline) {
  int32_t declares = 0;
  for (const outline::Item item : outline) {
    if (outline::is_class(item)) declares |= classes_.at(outline::id_of(item)).declares;
  }
  return declares;
}

// Removes the entries that have no rows, are not declared, and stand in no schema statement.
void Schema::review(Sort sort, const std::vector<Id>& ids) {
  std::vector<outline::Item> as_subject;
  std::vector<const Node*> as_object;
  for (const SchemaPredicate& predicate : kSchemaPredicates) {
    const Node* node = properties_.find(dictionary_.id_of(predicate.uri));
    if (node == nullptr || node->kinds == 0) continue;
    if (predicate.subject == sort) as_subject.push_back(outline::item(false, node->id));
    if (predicate.object == sort) as_object.push_back(node);
  }

  std::vector<Id> unneeded;
  for (const Id id : ids) {
    Node* node = of(sort).find(id);
    if (node == nullptr) continue;
    const std::vector<outline::Item> outline = dictionary_.outline_of(id);
    const int32_t declared = declarations_of(outline);
    if (sort == Sort::kClass && !node->builtin) node->literal_type = (declared & kDeclaresDatatype) != 0;
    if (node->kinds != 0 || (declared & (sort == Sort::kClass ? kDeclaresClass : kDeclaresProperty)) != 0 ||
        std::find_first_of(outline.begin(), outline.end(), as_subject.begin(), as_subject.end()) !=
            outline.end()) {
      continue;
    }
    // rdf:type has its rows in the class tables.
    if (!node->builtin || sort == Sort::kClass || node->name != "type") unneeded.push_back(id);
  }
  for (const Node* predicate : as_object) {
    if (unneeded.empty()) break;
    const std::string sql = fmt::format(
        "SELECT id FROM unnest($1) AS id WHERE NOT EXISTS (SELECT FROM ONLY {} WHERE object = id AND "
        "property = $2)",
        tables_.sql_name(predicate->placement.home));
    pg::execute(sql, {std::exchange(unneeded, {}), predicate->id},
                [&](const pg::Row& row) { unneeded.push_back(row.bigint(0)); });
  }
  for (const Id id : unneeded) {
    of(sort).at(id).is_removed = true;
    layout_.take_table(of(sort), id);
  }
}

}  // namespace rqlstore::store
