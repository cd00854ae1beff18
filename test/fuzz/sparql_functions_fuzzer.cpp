// The first line names a function, and each further line is an argument in N-Triples syntax.
#include <cstdlib>
#include <vector>

#include "types/error.h"
#include "types/sparql/functions.h"
#include "types/sparql/order.h"
#include "types/term_syntax.h"

using namespace rqlstore;

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  std::vector<std::string> lines(1);
  for (const char c : std::string_view(data, size))
    c == '\n' ? void(lines.emplace_back()) : void(lines.back() += c);
  const sparql::Function* function = sparql::find_function(lines[0]);
  if (!function || lines.size() <= function->least_arguments) return 0;
  lines.resize(std::min<size_t>(lines.size(), function->most_arguments + 1));
  // A match that backtracks is cancelled, as a user would cancel it.
  int checks = 0;
  sparql::CallSite site([&checks] {
    if (++checks > 300) throw Error(sqlstate::kProgramLimitExceeded, "cancelled");
  });
  sparql::Result result;
  try {
    std::vector<TermView> arguments;
    for (size_t i = 1; i < lines.size(); ++i) arguments.push_back(decode(lines[i] = parse_term(lines[i])));
    sparql::order_key(arguments[0]);
    const sparql::Call call{function->name, arguments, site};
    function->test ? void(function->test(call)) : void(result = function->value(call));
  } catch (const Error&) {
    return 0;
  }
  // Throws, and so fails, for a result that no store could hold.
  if (result) check_term(decode(*result));
  return 0;
}
