#pragma once

#include <map>
#include <optional>
#include <string>

#include "pg/datum.h"

namespace rqlstore::query {

// Encoded terms by name. A JSON null is absent, and matches nothing.
using Parameters = std::map<std::string, std::optional<std::string>>;

// Reads a `params` argument, which is jsonb.
Parameters parameters_from(NullableDatum params);

}  // namespace rqlstore::query
