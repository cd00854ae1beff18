#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "store/catalogue/store.h"

namespace rqlstore::reasoner {

// A triple, and why it holds.
struct Step {
  int depth = 0;
  std::array<std::string, 3> triple;  // terms in their stored form
  std::string rule;
  std::vector<int32_t> premises;  // steps, counted from 1
};

// A short derivation from asserted triples, depth first and with each triple once. Empty if the triple does
// not hold.
std::vector<Step> explain(const store::Store& store, const std::array<std::string_view, 3>& triple);

}  // namespace rqlstore::reasoner
