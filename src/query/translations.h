#pragma once

#include <memory>

#include "query/call.h"
#include "store/read/store_catalog.h"

namespace rqlstore::query {

using Inheritance = store::StoreCatalog::Inheritance;
using TranslationPtr = std::shared_ptr<const planner::Translation>;

// What the caller asks of a translation, beyond the query itself.
struct Demands {
  std::vector<planner::ColumnType> wanted_types = {};
  std::vector<planner::OuterCondition> outer_conditions = {};
  Inheritance inheritance = Inheritance::kAllowed;
  uint32_t rewrites = planner::kAllRewrites;
};

planner::Request request_for(const Call& call);

// Translates in the running statement's snapshot, or recalls a translation for the same catalogue.
TranslationPtr translate(const Call& call, const store::Store& store, const Demands& demands);

// Empty if the call is at fault, or its store is missing.
std::vector<planner::Column> columns_if_valid(const Call& call);

}  // namespace rqlstore::query
