#pragma once

#include "shacl/plan.h"

namespace rqlstore::shacl {

using OnResult = std::function<void(const Result&)>;

// The results of one shape that has targets. The stages must have been prepared for it.
void report(const store::Store& store, Plan& plan, const Shape& shape, Focus focus, const Nodes& nodes,
            const OnResult& on_result);

void validate(const store::Store& store, Plan& plan, const OnResult& on_result);

// The shapes' own if they have one, in English or without a language if they have that.
std::optional<std::string> own_message(const Plan& plan, const Result& result);

}  // namespace rqlstore::shacl
