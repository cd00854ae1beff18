#include <fmt/core.h>

#include <algorithm>

#include "pg/memory.h"
#include "pg/session.h"
#include "reasoner/validation/known_errors.h"
#include "reasoner/validation/validator.h"

namespace rqlstore::validation {
namespace {

constexpr int64_t kMostListed = 100;

void for_each_error(const store::Store& store, const std::function<void(const Validator&)>& visit) {
  const pg::FreshSnapshot snapshot;
  Validator validator(store, Validator::Finds::kErrors);
  for (pg::ScratchMemory scratch; validator.next(); scratch.reset()) visit(validator);
}

}  // namespace

KnownErrors::KnownErrors(const store::Store& store) : store_(store) {
  if (store.is_new()) return;
  for_each_error(store, [this](const Validator& error) { identities_.push_back(error.identity()); });
  std::sort(identities_.begin(), identities_.end());
}

void KnownErrors::refuse_new_ones() const {
  int64_t count = 0;
  std::string list;
  for_each_error(store_, [&](const Validator& error) {
    if (std::binary_search(identities_.begin(), identities_.end(), error.identity()) || ++count > kMostListed)
      return;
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
