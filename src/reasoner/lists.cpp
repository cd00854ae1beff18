#include "reasoner/lists.h"

#include <fmt/core.h>

#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

// Each member becomes a join.
constexpr size_t kMostJoinedMembers = 256;

// Reads the statements of one property about the cells. Where a cell has several, as owl:sameAs brings
// about, an asserted one counts before the others.
void read_statements(View& view, std::string_view property, const std::vector<Id>& cells,
                     std::map<Id, Fact>& found) {
  const Key key{Sort::kProperty, view.id_of(property)};
  if (view.extent(key).empty()) return;
  view.query(fmt::format("SELECT subject, object, value FROM {} AS t WHERE subject = ANY ($1) "
                         "ORDER BY origin NULLS FIRST, object, value",
                         view.extent(key).sql),
             {cells}, [&](const pg::Row& row) {
               const Id cell = row.bigint(0);
               found.emplace(cell, row.is_null(1) ? Fact{key, cell, 0, std::string(row.text(2))}
                                                  : Fact{key, cell, row.bigint(1), {}});
               return true;
             });
}

}  // namespace

std::map<Id, List> read_lists(View& view, const std::set<Id>& starts, std::set<Id>& cells) {
  std::map<Id, Fact> firsts;
  std::map<Id, Fact> rests;
  std::set<Id> seen = starts;
  for (std::vector<Id> level(starts.begin(), starts.end()); !level.empty();) {
    read_statements(view, RQLSTORE_RDF "rest", level, rests);
    for (const Id cell : std::exchange(level, {})) {
      const auto rest = rests.find(cell);
      if (rest != rests.end() && seen.insert(rest->second.object).second)
        level.push_back(rest->second.object);
    }
  }
  if (!seen.empty()) read_statements(view, RQLSTORE_RDF "first", {seen.begin(), seen.end()}, firsts);
  cells.insert(seen.begin(), seen.end());

  const Id nil = view.id_of(RQLSTORE_RDF "nil");
  std::map<Id, List> lists;
  for (const Id start : starts) {
    pg::check_interrupts();
    std::vector<Term> members;
    std::vector<Fact> premises;
    Id cell = start;
    for (; cell != nil && firsts.contains(cell) && rests.contains(cell) && members.size() <= rests.size();
         cell = rests[cell].object) {
      const Fact& first = firsts[cell];
      members.push_back(
          Term::constant(first.object == 0 ? first.value : view.uri_of(first.object), first.object));
      premises.insert(premises.end(), {first, rests[cell]});
    }
    if (cell == nil && nil != 0 && !members.empty())
      lists[start] = {std::move(members), std::make_shared<const std::vector<Fact>>(std::move(premises))};
  }
  return lists;
}

std::vector<Clause> expand_list_call(Clause clause, const Call& call, const List& list) {
  clause.premises.push_back(list.premises);
  const Term& first = call.arguments[1];
  if (call.name == "listContains") {
    std::vector<Clause> clauses;
    for (const Term& member : list.members) {
      if (first.is_variable()) clauses.emplace_back(clause).substitute(first.variable, member);
      if (!first.is_variable() && compare_terms(decode(first.text), decode(member.text)) == 0)
        return {clause};
    }
    return clauses;
  }
  if (list.members.size() > kMostJoinedMembers) {
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("rule \"{}\" cannot join the {} members of a list; the limit is {}", clause.rule,
                            list.members.size(), kMostJoinedMembers));
  }
  const Term& second = call.arguments[2];
  Term step = first;
  for (const Term& member : list.members) {
    if (call.name == "listForAll") {
      clause.body.push_back({first, second, member});
    } else if (call.name == "listChain") {
      const Term next = &member == &list.members.back() ? second : clause.new_variable();
      clause.body.push_back({std::exchange(step, next), member, next});
    } else {
      const Term value = clause.new_variable();
      clause.body.insert(clause.body.end(), {{first, member, value}, {second, member, value}});
    }
  }
  return {std::move(clause)};
}

}  // namespace rqlstore::reasoner
