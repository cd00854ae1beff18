#pragma once

#include <string>
#include <string_view>

#include "loader/read/text_cursor.h"

namespace rqlstore::read {

enum class Token : uint8_t {
  kEnd,
  kBad,  // see fault()
  kIri,
  kPrefixedName,
  kBlankLabel,
  kString,       // in one pair of double quotes
  kOtherString,  // in the quotes that only Turtle has
  kAtWord,       // a language tag or a directive
  kWord,
  kInteger,
  kDecimal,
  kDouble,
  kCarets,
  kArrow,
  kPunctuation,
};

// The terminals of Turtle, TriG, N-Triples and N-Quads. A fault becomes a token, so that reading can go on.
class TurtleLexer {
 public:
  TurtleLexer(Stream& text, Document& document) : in_(text), document_(document) {}

  void advance();
  Token token() const { return token_; }
  bool is(char punctuation) const { return token_ == Token::kPunctuation && text_[0] == punctuation; }
  // Without delimiters and escapes. The parser may swap it away.
  std::string& text() { return text_; }
  // Of a prefixed name, whose text is the local part.
  const std::string& prefix() const { return prefix_; }
  const std::string& fault() const { return fault_; }
  bool starts_line() const { return starts_line_; }
  // How many tokens so far have started a line.
  uint64_t line_starts() const { return line_starts_; }
  // Whether an IRI may hold characters that IRIs must not, or a prefixed name has a "/" without its
  // backslash.
  bool is_doubtful() const { return is_doubtful_; }
  // Whether a bad token took the rest of its line, with a full stop at the end.
  bool hides_full_stop() const { return hides_full_stop_; }
  Position position() { return in_.marked_position(); }
  // The line on which the token before this one starts. Known only where it is needed: outside tolerant mode.
  uint64_t previous_line() const { return previous_line_; }
  // For messages.
  std::string describe() const;

 private:
  void skip_white_space();
  Token scan();
  Token iriref();
  Token string();
  Token long_string(char quote);
  Token number();
  Token at_word();
  Token blank_node_label();
  Token name();
  void name_characters(bool is_local);
  bool continues_name(size_t ahead, bool is_local);
  void escape(bool is_in_iri);
  bool uchar(char32_t& code);
  void digits();
  Token unclosed(std::string_view what);
  Token bad(std::string fault);
  template <typename Accept>
  void take_while(Accept accept);

  TextCursor in_;
  Document& document_;
  Token token_ = Token::kEnd;
  std::string text_;
  std::string prefix_;
  std::string fault_;
  uint64_t line_starts_ = 0;
  uint64_t previous_line_ = 1;
  bool starts_line_ = true;
  bool is_doubtful_ = false;
  bool hides_full_stop_ = false;
  bool has_noted_line_ends_ = false;
};

}  // namespace rqlstore::read
