#include "types/sparql/functions.h"

#include <algorithm>

#include "types/sparql/library.h"
#include "types/sparql/regex.h"

namespace rqlstore::sparql {

CallSite::CallSite(std::function<void()> check_interrupts) : check_interrupts_(std::move(check_interrupts)) {}
CallSite::~CallSite() = default;

Regex* CallSite::regex(std::string_view pattern, std::string_view flags) {
  if (pattern_ != pattern || flags_ != flags) {
    regex_ = Regex::compile(pattern, flags, check_interrupts_);
    pattern_ = pattern;
    flags_ = flags;
  }
  return regex_.get();
}

const Function* find_function(std::string_view name) {
  for (const Library library :
       {term_functions(), comparisons(), numeric_functions(), string_functions(), time_functions(),
        hash_functions(), casts(), time_arithmetic(), xpath_functions()}) {
    const auto found = std::find_if(library.begin(), library.end(),
                                    [name](const Function& function) { return function.name == name; });
    if (found != library.end()) return &*found;
  }
  return nullptr;
}

}  // namespace rqlstore::sparql
