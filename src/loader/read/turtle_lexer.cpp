#include "loader/read/turtle_lexer.h"

#include <fmt/core.h>

#include <array>

#include "types/escapes.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/utf8.h"
#include "types/xsd.h"

namespace rqlstore::read {
namespace {

using namespace name_characters;

constexpr int kEnd = TextCursor::kEnd;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kLocalEscapes = "_~.-!$&'()*+,;=/?#@%";
constexpr std::string_view kPunctuation = ".;,[](){}=";

template <typename Test>
constexpr std::array<bool, 256> table_of(Test test) {
  std::array<bool, 256> table{};
  for (size_t c = 0; c < table.size(); ++c) table[c] = test(c);
  return table;
}
constexpr auto kInIri = table_of([](size_t c) { return !iri::is_forbidden(c); });
constexpr auto kInName = table_of([](size_t c) { return c < 0x80 && is_pn_chars(c); });

bool is_line_end(int c) { return c == '\n' || c == '\r' || c == kEnd; }
bool is_in(std::string_view set, int c) { return set.find(static_cast<char>(c)) != std::string_view::npos; }

}  // namespace

template <typename Accept>
void TurtleLexer::take_while(Accept accept) {
  while (in_.peek() != kEnd) {
    const std::string_view text = in_.available();
    size_t size = 0;
    while (size < text.size() && accept(static_cast<unsigned char>(text[size]))) ++size;
    text_.append(text.data(), size);
    in_.skip(size);
    document_.check_length(text_.size());
    if (size < text.size()) return;
  }
}

void TurtleLexer::advance() {
  starts_line_ = token_ == Token::kEnd;
  if (document_.mode() != Mode::kTolerant) previous_line_ = position().line;
  skip_white_space();
  line_starts_ += starts_line_ ? 1 : 0;
  in_.mark();
  text_.clear();
  fault_.clear();
  hides_full_stop_ = false;
  token_ = scan();
  if (!fault_.empty()) token_ = Token::kBad;
}

void TurtleLexer::skip_white_space() {
  while (true) {
    const int c = in_.peek();
    if (c == ' ' || c == '\t') {
      in_.skip();
    } else if (c == '\n' || c == '\r') {
      starts_line_ = true;
      in_.skip();
    } else if (c == '#') {
      while (!is_line_end(in_.peek())) in_.skip();
    } else if (c == 0xEF && !document_.is_strict() && in_.available().starts_with(kByteOrderMark)) {
      in_.mark();
      document_.warn("a byte-order mark stands inside the document; it is ignored");
      in_.skip(kByteOrderMark.size());
    } else {
      return;
    }
  }
}

Token TurtleLexer::scan() {
  const int c = in_.peek();
  // Notation3's arrows. An IRI could start so too, but not with white space after.
  if ((c == '=' && in_.peek(1) == '>') ||
      (c == '<' && (in_.peek(1) == '=' || in_.peek(1) == '-') && in_.peek(2) <= ' ')) {
    text_ = {static_cast<char>(c), static_cast<char>(in_.peek(1))};
    in_.skip(2);
    return Token::kArrow;
  }
  if (c == '<') return iriref();
  if (c == kEnd) return Token::kEnd;
  if (c == '"' || c == '\'') return string();
  if (c == '@') return at_word();
  if (c == '_' && in_.peek(1) == ':') return blank_node_label();
  if (is_digit(c) || c == '+' || c == '-' || (c == '.' && is_digit(in_.peek(1)))) return number();
  if (c == '^' && in_.peek(1) == '^') {
    text_ = "^^";
    in_.skip(2);
    return Token::kCarets;
  }
  std::string_view rest = in_.available();
  const char32_t character = take_character(rest);
  if (c == ':' || is_pn_chars_base(character)) return name();
  utf8::append(text_, character);
  in_.skip(text_.size());
  if (is_in(kPunctuation, c) || c == '!' || c == '^' || c == '?') return Token::kPunctuation;
  return bad(
      fmt::format("unexpected character {} (U+{:04X})", in_quotes(text_), static_cast<uint32_t>(character)));
}

// The first fault of a token is the one to report.
Token TurtleLexer::bad(std::string fault) {
  if (fault_.empty()) fault_ = std::move(fault);
  return Token::kBad;
}

Token TurtleLexer::unclosed(std::string_view what) {
  hides_full_stop_ = xsd::trim(text_).ends_with('.');
  return bad(fmt::format("{} is not closed before the end of the {}", what,
                         in_.peek() == kEnd ? "document" : "line"));
}

Token TurtleLexer::iriref() {
  in_.skip();
  if (in_.peek() == '<') bad("unexpected \"<<\": the quoted triples of RDF 1.2 are not supported");
  for (is_doubtful_ = false;; is_doubtful_ = true) {
    take_while([](unsigned char c) { return kInIri[c]; });
    const int c = in_.peek();
    if (is_line_end(c)) return unclosed("an IRI");
    if (c == '\\') {
      escape(true);
      continue;
    }
    in_.skip();
    if (c == '>') return Token::kIri;
    // Another IRI begins, so what this one means is not plain.
    if (c == '<') bad("an IRI is not closed before the next \"<\"");
    text_ += static_cast<char>(c);
  }
}

Token TurtleLexer::string() {
  const char quote = static_cast<char>(in_.peek());
  if (in_.peek(1) == quote && in_.peek(2) == quote) return long_string(quote);
  in_.skip();
  while (true) {
    take_while([quote](char c) { return c != quote && c != '\\' && c != '\n' && c != '\r'; });
    if (is_line_end(in_.peek())) return unclosed("a string");
    if (in_.peek() == quote) break;
    escape(false);
  }
  in_.skip();
  return quote == '"' ? Token::kString : Token::kOtherString;
}

Token TurtleLexer::long_string(char quote) {
  in_.skip(3);
  while (true) {
    take_while([quote](char c) { return c != quote && c != '\\' && c != '\r'; });
    const int c = in_.peek();
    if (c == kEnd) return unclosed("a long string");
    if (c == '\\') {
      escape(false);
      continue;
    }
    if (c == quote && in_.peek(1) == quote && in_.peek(2) == quote) break;
    if (c == '\r' && !document_.is_strict() && !std::exchange(has_noted_line_ends_, true))
      document_.warn("a long string holds a carriage return, as Windows line ends do; all such are kept");
    text_ += static_cast<char>(c);
    in_.skip();
  }
  in_.skip(3);
  return Token::kOtherString;
}

// Takes a \u or \U escape, if one comes next.
bool TurtleLexer::uchar(char32_t& code) {
  const size_t width = in_.peek() != '\\' ? 0 : in_.peek(1) == 'u' ? 4 : in_.peek(1) == 'U' ? 8 : 0;
  if (width == 0 || in_.peek(width + 1) == kEnd) return false;
  const auto escape = escapes::code_point_at(in_.available());
  if (!escape) return false;
  in_.skip(escape->length);
  code = escape->code;
  return true;
}

void TurtleLexer::escape(bool is_in_iri) {
  if (char32_t code = 0; uchar(code)) {
    if (char32_t low = 0;
        code >= 0xD800 && code < 0xDC00 && uchar(low) && low >= 0xDC00 && escapes::is_surrogate(low)) {
      document_.tolerate("a character is escaped as a pair of surrogates", "they are joined");
      code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    if (escapes::is_character(code)) return utf8::append(text_, code);
    bad(fmt::format("the escape of U+{:04X} stands for no character", static_cast<uint32_t>(code)));
    return;
  }
  in_.skip();
  const int letter = in_.peek();
  const std::optional<char> meaning = escapes::meaning_of(static_cast<char>(letter));
  if (is_line_end(letter)) {
    bad("a line ends with a backslash");
  } else if (is_in_iri || !meaning) {
    std::string_view rest = in_.available();
    take_character(rest);
    bad(fmt::format("bad escape \\{} in {}",
                    utf8::excerpt(in_.available().substr(0, in_.available().size() - rest.size())),
                    is_in_iri ? "an IRI" : "a string"));
  } else {
    text_ += *meaning;
    in_.skip();
  }
}

// Takes one character and the digits after it.
void TurtleLexer::digits() {
  text_ += static_cast<char>(in_.peek());
  in_.skip();
  take_while(is_digit);
}

Token TurtleLexer::number() {
  const auto is_exponent = [this](size_t ahead) {
    if ((in_.peek(ahead) | 0x20) != 'e') return false;
    return is_digit(in_.peek(ahead + (is_in("+-", in_.peek(ahead + 1)) ? 2 : 1)));
  };
  Token token = Token::kInteger;
  if (in_.peek() != '.') digits();
  const bool has_whole_part = !text_.empty() && is_digit(text_.back());
  if (in_.peek() == '.' && (is_digit(in_.peek(1)) || (has_whole_part && is_exponent(1)))) {
    digits();
    token = Token::kDecimal;
  } else if (!has_whole_part) {
    return bad(fmt::format("{} is not followed by a digit", in_quotes(text_)));
  }
  if (!is_exponent(0)) return token;
  digits();
  if (!is_digit(text_.back())) digits();
  return Token::kDouble;
}

Token TurtleLexer::at_word() {
  in_.skip();
  take_while([](unsigned char c) { return kInName[c]; });
  return Token::kAtWord;
}

Token TurtleLexer::blank_node_label() {
  in_.skip(2);
  name_characters(false);
  return text_.empty() ? bad("a blank node has no label") : Token::kBlankLabel;
}

Token TurtleLexer::name() {
  name_characters(false);
  if (in_.peek() != ':') return Token::kWord;
  in_.skip();
  prefix_.swap(text_);
  text_.clear();
  is_doubtful_ = false;
  name_characters(true);
  return Token::kPrefixedName;
}

bool TurtleLexer::continues_name(size_t ahead, bool is_local) {
  const int c = in_.peek(ahead);
  if (c < 0x80)
    return c != kEnd && (kInName[c] || (is_local && (c == ':' || c == '%' || c == '\\' || c == '/')));
  std::string_view rest = in_.available().substr(ahead);
  return is_pn_chars(take_character(rest));
}

// What PN_PREFIX, PN_LOCAL and BLANK_NODE_LABEL share: they can hold dots, but not end with one.
void TurtleLexer::name_characters(bool is_local) {
  if (in_.peek() == kEnd) return;
  std::string_view start = in_.available();
  const char32_t first = take_character(start);
  if (first == '.' || (is_pn_chars(first) && !is_pn_chars_u(first) && !is_digit(first))) return;
  while (true) {
    take_while([](unsigned char c) { return kInName[c]; });
    size_t size = 0;
    while (in_.peek(size) == '.') document_.check_length(++size);
    if (!continues_name(size, is_local)) return;
    const int c = in_.peek();
    if (c == '\\') {
      in_.skip();
      size = 1;
      if (in_.peek() == kEnd || !is_in(kLocalEscapes, in_.peek())) {
        bad("bad escape in a prefixed name");
        return;
      }
    } else if (c != '.') {
      is_doubtful_ |= c == '/';
      if (c == '%' && !(is_hex(in_.peek(1)) && is_hex(in_.peek(2))))
        bad("\"%\" in a prefixed name is not followed by two hex digits");
      std::string_view rest = in_.available();
      take_character(rest);
      size = in_.available().size() - rest.size();
    }
    text_ += in_.available().substr(0, size);
    in_.skip(size);
  }
}

std::string TurtleLexer::describe() const {
  switch (token_) {
    case Token::kEnd:
      return "the end of the document";
    case Token::kIri:
      return fmt::format("<{}>", utf8::excerpt(text_));
    case Token::kPrefixedName:
      return in_quotes(prefix_ + ":" + text_);
    case Token::kBlankLabel:
      return in_quotes("_:" + text_);
    case Token::kAtWord:
      return in_quotes("@" + text_);
    case Token::kString:
    case Token::kOtherString:
      return "the string " + in_quotes(text_);
    default:
      return in_quotes(text_);
  }
}

}  // namespace rqlstore::read
