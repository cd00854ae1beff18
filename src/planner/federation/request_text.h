#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace rqlstore::planner::federation {

// The tokens of a request. Anyone can write one, so nothing about it is taken for granted.
class RequestText {
 public:
  explicit RequestText(std::string_view text) : text_(text) {}

  // After white space. Zero at the end.
  char peek();
  // These return whether that comes next, and then pass it.
  bool take(char mark);
  bool take_word(std::string_view word);
  bool open(std::string_view word);

  void require(bool holds) const;
  std::string_view word();
  size_t number(int base = 10);
  // From the opening mark that comes next.
  std::string delimited(char close);
  // An IRI or a literal, in its stored form.
  std::string term();
  // What follows a colon, if one does.
  uint32_t kinds(uint32_t usual);

 private:
  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace rqlstore::planner::federation
