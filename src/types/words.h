#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The words of a literal, and what a search for some looks like. None of it depends on the locale.
namespace rqlstore::words {

// Calls `visit` with each run of letters and digits, normalized and with its case folded, until that returns
// false. In a script without spaces, each character is a word. A word is cut after 200 bytes.
void split(std::string_view text, const std::function<bool(std::string_view)>& visit);

// The start of a text, in a form that no change of case alters. The key of a prefix is a prefix of the key.
std::string caseless_key(std::string_view text);

struct Search {
  enum class Sort : uint8_t { kWord, kStart, kPhrase, kAll, kAny, kNot };
  Sort sort = Sort::kAll;
  std::string word = {};
  std::vector<Search> parts = {};
};

// Reads words, "phrases", start*, OR, AND, NOT or -, and parentheses, and never finds fault with their order.
// Absent if there is no word. Throws beyond 100 words or 32 levels.
std::optional<Search> read_search(std::string_view text);

}  // namespace rqlstore::words
