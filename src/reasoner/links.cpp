#include "reasoner/links.h"

#include <fmt/core.h>

#include "reasoner/search.h"

namespace rqlstore::reasoner {
namespace {

// Each takes a query, and with more it is faster to start from nothing.
constexpr size_t kMostLinks = 2000;

void add_pairs(View& view, Key key, Sort sort, const std::vector<Fact>& links, Delta& carried) {
  std::vector<Id> subjects;
  std::vector<Id> objects;
  for (const Fact& link : links) {
    subjects.push_back(link.subject);
    objects.push_back(link.object);
  }
  view.query(
      fmt::format(
          "SELECT DISTINCT below.id, top FROM unnest($1, $2) AS link (subject, object), "
          "LATERAL (SELECT id FROM {0} WHERE ancestors @> ARRAY[link.subject] OFFSET 0) AS below, "
          "{0} AS above, unnest(above.ancestors) AS top WHERE above.id = link.object AND below.id <> top",
          view.store().table(store::entries_shape(sort))),
      {subjects, objects}, [&](const pg::Row& row) {
        return carried.add({key, row.bigint(0), row.bigint(1), {}});
      });
}

void add_triples(View& view, Key below, Key above, Delta& carried) {
  if (view.extent(below).empty()) return;
  const Clause clause = Clause::copying(view.atom_of(below));
  if (!view.takes_subproperties(below)) return carried.add_everything();
  for_each_match(view, {clause}, [&](const Bindings& bindings) {
    Fact fact = instantiate(view, clause.head, bindings, Unknown::kGiveUp).value();
    fact.key = above;
    return carried.add(std::move(fact));
  });
}

// The key itself, unless it is rdf:type or a link: only a rule adds to those, so triples pass to what is
// above.
std::vector<Key> carriers(View& view, Key key) {
  if (view.takes_subproperties(key)) return {key};
  const std::vector<Key>& ancestors = view.ancestors(key);
  return {ancestors.begin() + 1, ancestors.end()};
}

}  // namespace

Delta carried_by_links(View& view, const Delta& delta) {
  Delta carried;
  for (const auto& [key, group] : delta.groups()) {
    const std::optional<Sort> sort = view.linked_by(key);
    if (!sort) continue;
    if (group.is_whole || group.facts.size() > kMostLinks) {
      carried.add_everything();
      break;
    }
    add_pairs(view, key, *sort, group.facts, carried);
    for (const Fact& link : group.facts) {
      if (link.object == 0) continue;
      for (const Key above : carriers(view, {*sort, link.object}))
        add_triples(view, {*sort, link.subject}, above, carried);
    }
  }
  return carried;
}

}  // namespace rqlstore::reasoner
