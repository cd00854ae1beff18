#pragma once

#include "planner/algebra.h"
#include "planner/schema.h"
#include "types/error.h"

// JSON has strings but no URIs or dates, so a parameter is easily given as a string where the query has no
// use for one. It would then match nothing, in silence.
namespace rqlstore::planner {

ParameterType parameter_type(const TermView& value);
// Of an array of encoded terms.
ParameterType list_type(const std::vector<std::string>& members);

// Throws if the query uses a plain string only where it can never match, and something else must be meant.
void check_parameter_uses(const Query& query, const Request& request, Schema& schema);
// The same for one use, which a front end is about to fold away: a comparison with a value of this type.
void check_parameter_use(const Expr& operand, const Type& other, const Request& request);

}  // namespace rqlstore::planner
