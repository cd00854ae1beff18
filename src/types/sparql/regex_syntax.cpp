// Reads XPath's patterns.
#include <algorithm>

#include "types/name_characters.h"
#include "types/sparql/regex.h"

namespace rqlstore::sparql {
namespace {

#define NAME_START                                                                                     \
  R"(:A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D})" \
  R"(\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF})"

// The members of the classes that XPath defines otherwise than Perl. \w also takes "_", as users expect.
std::string_view members_of(char letter) {
  switch (letter | 0x20) {
    case 'd':
      return R"(\p{Nd})";
    case 's':
      return R"(\x20\t\n\r)";
    case 'w':
      return R"(\p{L}\p{M}\p{N}\p{S}_)";
    case 'i':
      return "\\" NAME_START;
    case 'c':
      return "\\" NAME_START R"(\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}\x{2040})";
    default:
      return {};
  }
}

bool is_punctuation(char c) {
  return c > ' ' && c <= '~' && c != '_' && !name_characters::is_letter(c) && !name_characters::is_digit(c);
}

class PatternReader {
 public:
  PatternReader(std::string_view pattern, std::string_view flags) : rest_(pattern), flags_(flags) {}

  std::string translate() {
    for (const char flag : {'i', 'm'}) {
      if (has(flag)) out_ += {'(', '?', flag, ')'};
    }
    while (!rest_.empty()) {
      const char c = take();
      if (has('q')) {
        append_literally(c);
      } else if (c == '\\' && !rest_.empty()) {
        escape(take());
      } else {
        depth_ > 0 ? within_class(c) : outside_class(c);
      }
    }
    return out_;
  }

 private:
  bool has(char flag) const { return flags_.find(flag) != std::string_view::npos; }

  char take() {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    return c;
  }

  void append_literally(char c) { out_.append(is_punctuation(c) ? "\\" : "") += c; }

  void outside_class(char c) {
    if (c == '[') return open_class();
    if (has('x') && (c == ' ' || c == '\t' || c == '\n' || c == '\r')) return;
    if (c == '.') {
      out_ += has('s') ? "(?s:.)" : R"([^\n\r])";
    } else if (c == '$' && !has('m')) {
      out_ += R"(\z)";
    } else {
      out_ += c;
    }
  }

  // A subtraction becomes a look-behind, which only ICU reads.
  void open_class() {
    if (depth_++ == 0) class_start_ = out_.size();
    out_ += '[';
    if (rest_.starts_with('^')) out_ += take();
  }

  void within_class(char c) {
    if (c == '-' && rest_.starts_with('[')) {
      out_.insert(class_start_, "(?:");
      out_ += "](?<!";
      class_start_ = out_.size();
      take();
      open_class();
    } else if (c == ']') {
      out_ += ']';
      for (; depth_ > 1 && rest_.starts_with(']'); --depth_, take()) out_ += "))";
      depth_ = 0;
    } else if (c == '-') {
      out_ += c;
    } else {
      append_literally(c);
    }
  }

  void escape(char c) {
    const std::string_view members = name_characters::is_letter(c) ? members_of(c) : "";
    const bool is_negated = c < 'a';
    if ((c == 'p' || c == 'P') && rest_.starts_with('{')) {
      const size_t length = std::min(rest_.find('}'), rest_.size() - 1) + 1;
      const bool is_block = rest_.starts_with("{Is");
      out_.append({'\\', c}).append(is_block ? "{Block=" : "{");
      out_ += rest_.substr(0, length).substr(is_block ? 3 : 1);
      rest_.remove_prefix(length);
    } else if (members.empty()) {
      out_ += {'\\', c};
    } else if (depth_ == 0) {
      out_.append(is_negated ? "[^" : "[").append(members) += ']';
    } else if (is_negated) {
      // RE2 would read this nested class as text, so an empty look-ahead leaves the pattern to ICU.
      out_.insert(0, "(?=)").append("[^").append(members) += ']';
      class_start_ += 4;
    } else {
      out_ += members;
    }
  }

  std::string_view rest_;
  std::string_view flags_;
  std::string out_;
  size_t depth_ = 0;
  size_t class_start_ = 0;
};

}  // namespace

std::optional<std::string> translate_pattern(std::string_view pattern, std::string_view flags) {
  if (flags.find_first_not_of("smixq") != std::string_view::npos) return std::nullopt;
  return PatternReader(pattern, flags).translate();
}

std::string anchored_prefix(std::string_view pattern) {
  if (!pattern.starts_with('^') || pattern.find('|') != std::string_view::npos) return {};
  std::string prefix;
  for (pattern.remove_prefix(1); !pattern.empty();) {
    const size_t bytes = name_characters::character_bytes(pattern);
    const bool is_optional = pattern.size() > bytes && std::string_view("?*{").find(pattern[bytes]) < 3;
    if (is_optional || std::string_view(".\\?*+{}()[]^$").find(pattern[0]) != std::string_view::npos) break;
    prefix += pattern.substr(0, bytes);
    pattern.remove_prefix(bytes);
  }
  return prefix;
}

}  // namespace rqlstore::sparql
