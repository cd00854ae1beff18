#pragma once

#include <functional>
#include <vector>

#include "store/catalogue/entry.h"

namespace rqlstore::store {

inline constexpr size_t kMostAncestors = 10000;

// Recomputes all that entries inherit: ancestors, what they declare, domains and ranges. `affected` must hold
// everything below any of its members. `lookup` gives any entry, those in `affected` included.
void compute_labels(Sort sort, const std::vector<Entry*>& affected,
                    const std::function<const Entry&(Id)>& lookup);

}  // namespace rqlstore::store
