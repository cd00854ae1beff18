#include "planner/federation/request_text.h"

#include <cctype>
#include <charconv>

#include <fmt/format.h>

#include "types/error.h"
#include "types/records.h"
#include "types/term_syntax.h"

namespace rqlstore::planner::federation {

char RequestText::peek() {
  while (at_ < text_.size() && (text_[at_] == ' ' || text_[at_] == '\n')) ++at_;
  return at_ < text_.size() ? text_[at_] : '\0';
}

bool RequestText::take(char mark) {
  if (peek() != mark) return false;
  ++at_;
  return true;
}

bool RequestText::take_word(std::string_view wanted) {
  const size_t start = at_;
  if (word() == wanted) return true;
  at_ = start;
  return false;
}

bool RequestText::open(std::string_view wanted) {
  const size_t start = at_;
  if (take('(') && word() == wanted) return true;
  at_ = start;
  return false;
}

void RequestText::require(bool holds) const {
  if (holds) return;
  throw Error(sqlstate::kSyntaxError, fmt::format("the request of a union is malformed at byte {}", at_))
      .with_hint("A union and its members need the same version of rqlstore.");
}

std::string_view RequestText::word() {
  peek();
  const size_t start = at_;
  const auto is_of_word = [](unsigned char c) {
    return c < 0x80 && (std::isalnum(c) != 0 || c == '-' || c == '_');
  };
  while (at_ < text_.size() && is_of_word(text_[at_])) ++at_;
  return text_.substr(start, at_ - start);
}

size_t RequestText::number(int base) {
  const std::string_view digits = word();
  uint32_t value = 0;
  const auto [end, failure] = std::from_chars(digits.begin(), digits.end(), value, base);
  require(failure == std::errc() && end == digits.end());
  return value;
}

std::string RequestText::delimited(char close) {
  require(take(close == '>' ? '<' : close));
  std::string content;
  while (true) {
    require(at_ < text_.size());
    const char c = text_[at_++];
    if (c == close) return content;
    require(c != '\\' || at_ < text_.size());
    const char meant = c == '\\' ? text_[at_++] : c;
    content += c == '\\' && meant == '0' ? '\0' : meant;
  }
}

std::string RequestText::term() {
  if (peek() == '<') {
    std::string resource = delimited('>');
    check_stored_term(resource);
    require(!decode(resource).is_literal());
    return resource;
  }
  const std::string lexical = delimited('"');
  const std::string_view language = take('@') ? word() : "";
  const std::string datatype = take('^') ? delimited('>') : "";
  const TermView literal = TermView::literal(lexical, datatype, language);
  check_term(literal);
  return encode(literal);
}

uint32_t RequestText::kinds(uint32_t usual) { return take(':') ? static_cast<uint32_t>(number(16)) : usual; }

}  // namespace rqlstore::planner::federation
