#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rqlstore::sparql {

// A regular expression of XPath. RE2 matches it in linear time if it can; ICU takes the rest, such as
// back-references, and may take long.
class Regex {
 public:
  // Null if the pattern or the flags are invalid. `check_interrupts` must outlive the result.
  static std::unique_ptr<Regex> compile(std::string_view pattern, std::string_view flags,
                                        const std::function<void()>& check_interrupts);
  virtual ~Regex() = default;

  bool occurs_in(std::string_view text);
  // Absent if the replacement is invalid, or the pattern matches the empty string.
  std::optional<std::string> replace(std::string_view text, std::string_view replacement);

 protected:
  virtual size_t group_count() const = 0;
  // Finds the first match at or after a byte, and sets as many groups as there are elements.
  virtual bool find(std::string_view text, size_t from, std::vector<std::string_view>& groups) = 0;

 private:
  bool is_literal_ = false;
};

// The pattern in the syntax that RE2 and ICU share, but for what only ICU has. Absent if a flag is unknown.
std::optional<std::string> translate_pattern(std::string_view pattern, std::string_view flags);

// What every match starts with, if the pattern ties it to the start of the text.
std::string anchored_prefix(std::string_view pattern);

}  // namespace rqlstore::sparql
