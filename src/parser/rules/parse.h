#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "parser/rules/rule.h"

namespace rqlstore::rules {

using Prefixes = std::map<std::string, std::string>;

inline constexpr size_t kMostTermsInRule = 64;  // triple patterns and calls

// A prefix comes from the text, else from `prefixes`, else is rdf, rdfs, owl or xsd. Throws Error.
std::vector<Rule> parse(std::string_view text, Prefixes prefixes = {});

}  // namespace rqlstore::rules
