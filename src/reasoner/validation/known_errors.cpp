#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "pg/memory.h"
#include "pg/session.h"
#include "reasoner/validation/known_errors.h"
#include "reasoner/validation/validator.h"

namespace rqlstore::validation {
namespace {

constexpr int64_t kMostListed = 100;

void for_each_error(const store::Store& store, const Scope& scope,
                    const std::function<void(const Validator&)>& visit) {
  Validator validator(store, Validator::Finds::kErrors, &scope);
  for (pg::ScratchMemory scratch; validator.next(); scratch.reset()) visit(validator);
}

}  // namespace

KnownErrors::KnownErrors(store::Writer& writer)
    : store_(writer.store()), first_new_id_([this] {
        const pg::AsOwner owner(store_.relid(store::Shape::kStore));
        return store_.take_ids(1);
      }()) {
  writer.keep(journal_);
  if (store_.is_new()) journal_.give_up();
}

void KnownErrors::refuse_new_ones() const {
  const pg::FreshSnapshot snapshot;
  const store::Store store = store::Store::open(store_.name());
  const Scope scope(store, journal_, first_new_id_, store.version() != store_.version());
  // The store as it was is looked at only if there is an error now.
  std::optional<std::set<uint64_t>> identities;
  MemoryContext lasting = CurrentMemoryContext;
  const auto was_there = [&](uint64_t identity) {
    if (!identities) {
      const pg::ContextSwitch to_lasting(lasting);
      std::set<uint64_t>& old = identities.emplace();
      before_.read_in([&] {
        for_each_error(store::Store::open(store_.name()), scope,
                       [&](const Validator& error) { old.insert(error.identity()); });
      });
    }
    return identities->contains(identity);
  };
  int64_t count = 0;
  std::string list;
  for_each_error(store, scope, [&](const Validator& error) {
    if (was_there(error.identity()) || ++count > kMostListed) return;
    list += fmt::format("{}{}: {}", count == 1 ? "" : "\n", error.check().rule, error.message());
  });
  if (count == 0) return;
  if (count > kMostListed) list += fmt::format("\nand {} more", count - kMostListed);
  throw Error(sqlstate::kCheckViolation,
              fmt::format("the load would add {} validation error{}", count, count == 1 ? "" : "s"))
      .with_detail(list)
      .with_hint(
          "Nothing was loaded. To look into the errors, load without validate and call rdf_validate().");
}

}  // namespace rqlstore::validation
