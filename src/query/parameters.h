#pragma once

#include <map>
#include <string>
#include <vector>

#include "pg/datum.h"

namespace rqlstore::query {

struct Parameter {
  // Encoded. A JSON null has none, and matches nothing.
  std::vector<std::string> terms;
  bool is_list = false;
};
using Parameters = std::map<std::string, Parameter>;

// Reads a `params` argument, which is jsonb.
Parameters parameters_from(NullableDatum params);

}  // namespace rqlstore::query
