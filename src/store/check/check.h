#pragma once

#include <string>
#include <vector>

#include "store/catalogue/store.h"

// The integrity check. It compares catalogue, tables and dictionary in the running statement's snapshot.
namespace rqlstore::store::check {

struct Problem {
  std::string kind;
  std::string table;
  std::string message;
};

inline constexpr int kMostOfAKind = 100;

std::vector<Problem> run(const Store& store);

}  // namespace rqlstore::store::check
