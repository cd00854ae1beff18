#include "reasoner/reasoner.h"

#include "pg/memory.h"
#include "reasoner/links.h"
#include "reasoner/removal.h"
#include "reasoner/rule_set.h"
#include "reasoner/workspace.h"
#include "types/vocabulary.h"

namespace rqlstore::reasoner {
namespace {

constexpr size_t kMostCachedClauses = 50'000;

// The program of the store that this connection wrote last. Whatever changes a program changes the version.
struct CachedProgram {
  Oid header_table = InvalidOid;
  int64_t version = 0;
  std::shared_ptr<const Program> program;
} cached;

bool concludes_schema(const Clause& clause) {
  const std::string& predicate = clause.head.predicate.text;
  return is_axiom(clause.head) || predicate == RQLSTORE_RDF "first" || predicate == RQLSTORE_RDF "rest";
}

// Deletes the inferred rows that the changed facts imply through the hierarchy.
void prune(Workspace& workspace, const Delta& delta, const DeltaIndex& changes) {
  for (const Key key : delta.is_everything() ? workspace.inferred_keys() : changes.keys()) {
    View& view = workspace.view();
    if (view.direct_extent(key).empty()) continue;
    if (!view.linked_by(key) && (!view.takes_subproperties(key) || !view.extent(key).may_repeat ||
                                 shapes_catalogue(view.atom_of(key))))
      continue;
    workspace.sift(changes, key, Filter::kRedundant, [&](const Fact& fact) { workspace.erase(fact); });
  }
  workspace.flush();
}

}  // namespace

std::unique_ptr<store::Consequences> Reasoner::make_if_needed(store::Writer& writer) {
  const Level level = level_named(writer.store().inference());
  if (level == Level::kNone || (level == Level::kHierarchy && !has_own_rules(writer.store()))) return nullptr;
  return std::make_unique<Reasoner>(writer);
}

Reasoner::Reasoner(store::Writer& writer) : writer_(writer), level_(level_named(writer.store().inference())) {
  // The writer's copy may date from before an earlier write of this statement.
  const store::Store store = store::Store::open_for_writing(writer.store().name());
  const Oid header_table = store.relid(store::Shape::kStore);
  if (cached.header_table == header_table && cached.version == store.version()) {
    program_ = cached.program;
    return;
  }
  const pg::AsOwner owner(header_table);
  const pg::ScratchMemory memory;
  View view(store, pg::kWrite);
  program_ = specialized(view);
  cached = program_->clauses.size() > kMostCachedClauses
               ? CachedProgram()
               : CachedProgram{header_table, store.version(), program_};
}

std::shared_ptr<const Program> Reasoner::specialized(View& view) {
  return std::make_shared<const Program>(
      specialize(view, rules_in_force(writer_.store(), level_, pg::kWrite)));
}

bool Reasoner::note_withdrawn(Fact fact) {
  if (must_start_over_) return false;
  withdrawn_.add(std::move(fact));
  must_start_over_ = !withdrawn_.is_exact();
  return !must_start_over_;
}

void Reasoner::note_new_rules(Level level) {
  must_start_over_ |= level < level_;
  level_ = level;
  has_new_rules_ = true;
}

// If a clause has gone whose conclusions were not doubted, nothing tells them from the others any more.
void Reasoner::adopt(std::shared_ptr<const Program> program,
                     const std::function<bool(const std::string&)>& may_go) {
  for (const auto& [identity, clause] : program_->clauses) {
    if (!program->clauses.contains(identity) && unrun_.erase(identity) == 0 && !may_go(identity))
      must_start_over_ = true;
  }
  for (const auto& [identity, clause] : program->clauses) {
    if (!program_->clauses.contains(identity)) unrun_.insert(identity);
  }
  program_ = std::move(program);
  writer_.note_catalogue_change();
}

void Reasoner::update() {
  if (added_.empty() && withdrawn_.empty() && !has_new_rules_) return;
  Workspace workspace(writer_);
  if (!must_start_over_ && (!withdrawn_.empty() || has_new_rules_)) retract(workspace);
  if (!must_start_over_) derive(workspace);
  if (must_start_over_) start_over(workspace);
  withdrawn_ = {};
  has_new_rules_ = must_start_over_ = false;
}

void Reasoner::retract(Workspace& workspace) {
  const std::shared_ptr<const Program> before = program_;
  Removal removal(workspace, *before);
  for (const auto& [key, group] : withdrawn_.groups()) {
    for (const Fact& fact : group.facts) removal.doubt(fact);
  }
  if (has_new_rules_) {
    const auto after = specialized(workspace.view());
    for (const auto& [identity, clause] : before->clauses) {
      if (!after->clauses.contains(identity)) removal.doubt_clause(identity);
    }
  }
  must_start_over_ = !removal.spread();
  if (must_start_over_) return;
  removal.erase_doubted();
  if (has_new_rules_ || removal.affects_program())
    adopt(specialized(workspace.view()),
          [&](const std::string& identity) { return removal.doubts_clause(identity); });
  if (!must_start_over_) removal.rederive(*program_);
}

// The schema is completed first, since each link that it gains saves storing triples.
void Reasoner::derive(Workspace& workspace) {
  const bool is_from_nothing = must_start_over_;
  workspace.reset_limits();
  Delta for_data;
  while ((!added_.empty() || !for_data.empty() || !unrun_.empty()) && must_start_over_ == is_from_nothing) {
    const pg::ScratchMemory memory;
    Delta delta = std::exchange(added_, {});
    delta.merge(carried_by_links(workspace.view(), delta));
    {
      const DeltaIndex changes(delta, workspace.view(), DeltaIndex::Lifting::kOn);
      if (program_->is_affected_by(changes))
        adopt(specialized(workspace.view()), [](const std::string&) { return false; });
      run_round(workspace, changes, true);
    }
    for_data.merge(std::move(delta));
    if (!added_.empty()) continue;

    delta = std::exchange(for_data, {});
    const DeltaIndex changes(delta, workspace.view(), DeltaIndex::Lifting::kOn);
    prune(workspace, delta, changes);
    run_round(workspace, changes, false);
  }
}

void Reasoner::run_round(Workspace& workspace, const DeltaIndex& changes, bool on_schema) {
  workspace.begin_round();
  const OnFact insert = [&workspace](Fact fact) { workspace.insert(std::move(fact)); };
  for (const auto& [identity, clause] : program_->clauses) {
    if (concludes_schema(clause) != on_schema) continue;
    unrun_.erase(identity) > 0 ? workspace.conclude({clause, Filter::kNew}, insert)
                               : workspace.conclude_from(changes, clause, Filter::kNew, insert);
  }
  workspace.flush();
}

void Reasoner::start_over(Workspace& workspace) {
  workspace.erase_all_inferred();
  program_ = std::make_shared<const Program>();
  unrun_.clear();
  added_ = {};
  adopt(specialized(workspace.view()), nullptr);
  derive(workspace);
}

}  // namespace rqlstore::reasoner
