#pragma once

#include <cstdint>
#include <string_view>

#include "types/sparql/functions.h"

// The built-ins that rules can call.
namespace rqlstore::reasoner {

struct Builtin {
  enum class Role : uint8_t {
    kTest,
    kLiteral,   // computes its last argument
    kNumber,    // likewise
    kResource,  // likewise, but the first argument of makeSkolem
    kList,      // reads the list that is its first argument, when the rule is specialized
  };

  std::string_view name;
  Role role;
  // The result counts as an argument.
  uint8_t least_arguments;
  uint8_t most_arguments;
  // Takes the inputs alone. A test gives anything if it holds, and nothing otherwise.
  sparql::Result (*evaluate)(const sparql::Call&);

  bool computes() const { return role != Role::kTest && role != Role::kList; }
};

// Null if there is none.
const Builtin* find_builtin(std::string_view name);

}  // namespace rqlstore::reasoner
