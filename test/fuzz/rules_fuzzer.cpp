// Rules either parse or raise an Error within the text, and the text kept for each means the same by itself.
#include <algorithm>
#include <cstdlib>

#include "parser/rules/parse.h"
#include "types/error.h"

using namespace rqlstore;

namespace {

bool are_same(const std::vector<rules::Atom>& left, const std::vector<rules::Atom>& right) {
  const auto same_term = [](const rules::Term* a, const rules::Term* b) {
    return a->variable == b->variable && a->text == b->text;
  };
  return std::ranges::equal(left, right, [&](const auto& a, const auto& b) {
    return std::ranges::equal(a.terms(), b.terms(), same_term);
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  std::vector<rules::Rule> parsed;
  try {
    parsed = rules::parse({data, size});
  } catch (const Error& error) {
    if (error.offset > static_cast<int>(size)) std::abort();
  }
  for (const rules::Rule& rule : parsed) {
    const std::vector<rules::Rule> again = rules::parse(rule.text);
    if (again.size() != 1 || again[0].name != rule.name || !are_same(again[0].body, rule.body) ||
        !are_same(again[0].head, rule.head))
      std::abort();
  }
  return 0;
}
