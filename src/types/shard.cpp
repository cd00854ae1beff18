#include "types/shard.h"

#include <charconv>

#include <fmt/format.h>

#include "types/error.h"
#include "types/term.h"
#include "types/vocabulary.h"

namespace rqlstore {

Shard Shard::checked(int32_t number, int32_t count) {
  if (count < 1 || count > kMost)
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("shards must be between 1 and {}, not {}", kMost, count));
  if (number < 1 || number > count)
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("shard must be between 1 and {}, not {}", count, number));
  return {number, count};
}

Shard Shard::from_text(std::string_view text) {
  int32_t number = 0;
  int32_t count = 0;
  const char* slash = std::from_chars(text.begin(), text.end(), number).ptr;
  if (slash != text.end()) std::from_chars(slash + 1, text.end(), count);
  return checked(number, count);
}

std::string Shard::text() const { return fmt::format("{}/{}", number, count); }

int32_t Shard::of(std::string_view subject, int32_t count) {
  return static_cast<int32_t>((hash_term(TermView::resource(subject)) >> 16) % static_cast<uint64_t>(count)) +
         1;
}

bool is_schema_property(std::string_view uri) {
  return uri == vocabulary::kSubClassOf || uri == vocabulary::kSubPropertyOf || uri == vocabulary::kDomain ||
         uri == vocabulary::kRange;
}

bool is_schema_class(std::string_view uri) {
  return vocabulary::is_builtin(uri) && vocabulary::is_metaclass_name(vocabulary::local_name(uri));
}

bool is_schema_statement(std::string_view predicate, std::string_view object) {
  return predicate == vocabulary::kType ? is_schema_class(object) : is_schema_property(predicate);
}

}  // namespace rqlstore
