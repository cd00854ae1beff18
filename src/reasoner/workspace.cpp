#include "reasoner/workspace.h"

#include <fmt/core.h>

#include "pg/extension.h"
#include "pg/settings.h"
#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

constexpr size_t kFewSeeds = 1000;
// A rule that does not feed on its own results has usually finished by then, however large the change.
constexpr int kUncountedRounds = 3;

Key key_in(const pg::Row& row) { return {row.boolean(0) ? Sort::kClass : Sort::kProperty, row.bigint(1)}; }

}  // namespace

Workspace::Workspace(store::Writer& writer)
    : writer_(writer), view_(writer.store(), pg::kWrite, [this] {
        return !std::exchange(is_settled_, true) && writer_.settle();
      }) {}

View& Workspace::view() {
  view_.catch_up();
  return view_;
}

void Workspace::count_match(const Clause& clause) {
  Usage& usage = usage_[clause.rule];
  usage.rounds += std::exchange(usage.last_round, round_) == round_ ? 0 : 1;
  usage.matches += usage.rounds > kUncountedRounds ? 1 : 0;
  const bool has_many_rounds = usage.rounds > pg::settings::max_rule_rounds;
  if (!has_many_rounds && usage.matches <= pg::settings::max_rule_matches) return;
  const char* unit = has_many_rounds ? "rounds" : "matches";
  throw Error(
      sqlstate::kProgramLimitExceeded,
      fmt::format("rule \"{}\" is still computing new values after {} {}", clause.rule,
                  has_many_rounds ? pg::settings::max_rule_rounds : pg::settings::max_rule_matches, unit))
      .with_hint(fmt::format("Give it a condition that stops it, or raise rqlstore.max_rule_{}.", unit));
}

const std::string& Workspace::uri_of(Key key) {
  if (key != last_key_.first) last_key_ = {key, view_.uri_of(key.id)};
  return last_key_.second;
}

// These hold of everything, and storing them would only clutter answers.
bool Workspace::is_trivial(const Fact& fact) {
  const std::string& uri = uri_of(fact.key);
  if (fact.key.sort == Sort::kClass) return uri == vocabulary::kResource || uri == RQLSTORE_OWL "Thing";
  return fact.subject == fact.object &&
         (view_.linked_by(fact.key) || uri == RQLSTORE_OWL "sameAs" ||
          uri == RQLSTORE_OWL "equivalentClass" || uri == RQLSTORE_OWL "equivalentProperty");
}

void Workspace::conclude(const Search& search, const OnFact& on_fact) {
  const Clause& clause = search.clause;
  const bool computes = clause.computes();
  // One query filters many of the clauses that only state a fact.
  const bool is_deferred =
      search.filter != Filter::kAll && (computes || clause.body.empty() || !has_constant_key(clause.head));
  Search query = search;
  if (is_deferred) query.filter = Filter::kAll;
  for_each_match(view(), query, [&](const Bindings& bindings) {
    if (computes) count_match(clause);
    auto fact = instantiate(view_, clause.head, bindings,
                            search.filter == Filter::kUnasserted ? Unknown::kGiveUp : Unknown::kAdd);
    if (!fact || is_trivial(*fact)) return true;
    if (!is_deferred) {
      on_fact(std::move(*fact));
      return true;
    }
    if (candidates_.empty()) {
      candidates_filter_ = search.filter;
      candidates_target_ = on_fact;
    }
    // One fact may be as large as the budget. Reporting it unfiltered is wasteful, but not wrong.
    bytes_of(*fact) > fact_budget() / 4 ? on_fact(std::move(*fact)) : void(candidates_.add(std::move(*fact)));
    if (candidates_.is_half_full()) sift_candidates();
    return true;
  });
}

void Workspace::conclude_from(const DeltaIndex& changes, const Clause& clause, Filter filter,
                              const OnFact& on_fact) {
  std::vector<Seeds> seeds;
  for (const Atom& atom : clause.body) {
    const Seeds& found = seeds.emplace_back(changes.seeds(atom));
    // Where most of an extent is new, one query over all of it beats one for each atom. A removal has to be
    // exact.
    const bool is_most = filter == Filter::kNew && found.matches.size() > kFewSeeds &&
                         has_constant_key(atom) &&
                         static_cast<double>(found.matches.size()) > source_of(view(), clause, atom).rows / 2;
    if (found.is_whole || is_most) return conclude({clause, filter}, on_fact);
  }
  for (size_t i = 0; i < seeds.size(); ++i) {
    if (!seeds[i].empty()) conclude({clause, filter, &clause.body[i], &seeds[i]}, on_fact);
  }
}

void Workspace::sift(const DeltaIndex& changes, Key key, Filter filter, const OnFact& on_fact) {
  const Clause clause = Clause::copying(view().atom_of(key));
  const Seeds seeds = changes.seeds(clause.head);
  if (seeds.empty()) return;
  for_each_match(view(), {clause, filter, seeds.is_whole ? nullptr : clause.body.data(), &seeds},
                 [&](const Bindings& bindings) {
                   if (auto fact = instantiate(view_, clause.head, bindings, Unknown::kGiveUp))
                     on_fact(std::move(*fact));
                   return true;
                 });
}

void Workspace::sift_candidates() {
  const Delta candidates = std::exchange(candidates_, {});
  const DeltaIndex index(candidates, view(), DeltaIndex::Lifting::kOff);
  for (const Key key : index.keys()) sift(index, key, candidates_filter_, candidates_target_);
}

void Workspace::put(store::Batch& batch, const Fact& fact) {
  const std::string subject = view_.uri_of(fact.subject);
  if (fact.key.sort == Sort::kClass) {
    batch.add(subject, vocabulary::kType, TermView::resource(uri_of(fact.key)), {});
  } else {
    batch.add(subject, uri_of(fact.key), decode(fact.object == 0 ? fact.value : view_.uri_of(fact.object)),
              {});
  }
  if (batch.bytes() >= store::batch_bytes()) write();
}

void Workspace::insert(Fact fact) {
  if (fact.key.sort == Sort::kClass) fact.key.id = view_.best_name(fact.key.id);
  if (view_.linked_by(fact.key) == Sort::kClass && view_.best_name(fact.object) != fact.subject)
    fact.object = view_.best_name(fact.object);
  put(insertions_, fact);
}

void Workspace::erase(const Fact& fact) { put(erasures_, fact); }

void Workspace::write() {
  is_settled_ = is_settled_ && erasures_.empty() && insertions_.empty();
  erasures_.sort();
  writer_.remove(std::exchange(erasures_, {}), store::Origin::kInferred);
  insertions_.sort();
  writer_.add(std::exchange(insertions_, {}), store::Origin::kInferred);
}

void Workspace::flush() {
  sift_candidates();
  write();
}

// Empty if no table has had any. The columns are those of a Fact.
std::string Workspace::inferred_rows() {
  view();
  std::string sql;
  const std::string of_class =
      fmt::format("true, class, id, 0::bigint, NULL::{}.rdf_literal", pg::extension().quoted_schema);
  for (const auto& [number, table] : store::read_tables(writer_.store(), pg::kWrite)) {
    if ((table.features & store::kInferredRows) == 0) continue;
    sql += fmt::format(
        "{}SELECT {} FROM ONLY {} WHERE origin = 'i'", sql.empty() ? "" : " UNION ALL ",
        table.sort == Sort::kClass ? of_class : "false, property, subject, coalesce(object, 0), value",
        writer_.store().table(table.name));
  }
  return sql;
}

void Workspace::erase_all_inferred() {
  const std::string rows = inferred_rows();
  if (rows.empty()) return;
  view_.query(rows, {}, [this](const pg::Row& row) {
    erase({key_in(row), row.bigint(2), row.bigint(3), std::string(row.is_null(4) ? "" : row.text(4))});
    return true;
  });
  flush();
}

std::vector<Key> Workspace::inferred_keys() {
  std::vector<Key> keys;
  const std::string rows = inferred_rows();
  if (rows.empty()) return keys;
  view_.query(fmt::format("SELECT DISTINCT is_class, key FROM ({}) AS t (is_class, key)", rows), {},
              [&](const pg::Row& row) {
                keys.push_back(key_in(row));
                return true;
              });
  return keys;
}

}  // namespace rqlstore::reasoner
