#include "types/sparql/regex.h"

#include <fmt/core.h>
#include <re2/re2.h>
#include <unicode/uregex.h>
#include <unicode/utext.h>

#include <exception>
#include <utility>

#include "types/error.h"
#include "types/name_characters.h"
#include "types/sparql/library.h"
#include "types/utf8.h"

namespace rqlstore::sparql {
namespace {

// Compiling cannot be cancelled.
constexpr size_t kLongestPattern = 32 << 10;

class LinearRegex : public Regex {
 public:
  LinearRegex(const std::string& pattern, const std::function<void()>& check_interrupts)
      : regex_(pattern, RE2::Quiet), check_interrupts_(check_interrupts) {}

  bool is_valid() const { return regex_.ok(); }

 private:
  size_t group_count() const override { return regex_.NumberOfCapturingGroups(); }

  bool find(std::string_view text, size_t from, std::vector<std::string_view>& groups) override {
    check_interrupts_();
    pieces_.resize(groups.size());
    if (!regex_.Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, pieces_.data(),
                      static_cast<int>(pieces_.size()))) {
      return false;
    }
    for (size_t i = 0; i < groups.size(); ++i) groups[i] = {pieces_[i].data(), pieces_[i].size()};
    return true;
  }

  RE2 regex_;
  std::vector<re2::StringPiece> pieces_;
  const std::function<void()>& check_interrupts_;
};

class BacktrackingRegex : public Regex {
 public:
  BacktrackingRegex(const std::string& pattern, const std::function<void()>& check_interrupts)
      : check_interrupts_(check_interrupts) {
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUTextPointer text(open(pattern, status));
    regex_.adoptInstead(uregex_openUText(text.getAlias(), UREGEX_UNIX_LINES | UREGEX_ERROR_ON_UNKNOWN_ESCAPES,
                                         nullptr, &status));
    uregex_setMatchCallback(regex_.getAlias(), may_go_on, this, &status);
    is_valid_ = U_SUCCESS(status) != 0;
  }

  bool is_valid() const { return is_valid_; }

 private:
  static UText* open(std::string_view text, UErrorCode& status) {
    return utext_openUTF8(nullptr, text.data(), static_cast<int64_t>(text.size()), &status);
  }

  // No exception may pass through ICU.
  static UBool may_go_on(const void* context, int32_t /*steps*/) {
    const auto* self = static_cast<const BacktrackingRegex*>(context);
    try {
      self->check_interrupts_();
    } catch (...) {
      self->interruption_ = std::current_exception();
    }
    return static_cast<UBool>(!self->interruption_);
  }

  size_t group_count() const override {
    UErrorCode status = U_ZERO_ERROR;
    return uregex_groupCount(regex_.getAlias(), &status);
  }

  bool find(std::string_view text, size_t from, std::vector<std::string_view>& groups) override {
    check_interrupts_();
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUTextPointer input(open(text, status));
    uregex_setUText(regex_.getAlias(), input.getAlias(), &status);
    const bool found = uregex_find64(regex_.getAlias(), static_cast<int64_t>(from), &status) != 0;
    if (interruption_) std::rethrow_exception(std::exchange(interruption_, nullptr));
    if (U_FAILURE(status)) {
      throw Error(sqlstate::kProgramLimitExceeded,
                  fmt::format("regular expression is too complex for \"{}\"", utf8::excerpt(text, 60)));
    }
    for (size_t i = 0; found && i < groups.size(); ++i) {
      const int64_t start = uregex_start64(regex_.getAlias(), static_cast<int32_t>(i), &status);
      const int64_t end = uregex_end64(regex_.getAlias(), static_cast<int32_t>(i), &status);
      groups[i] = start < 0 ? std::string_view() : text.substr(start, end - start);
    }
    return found;
  }

  icu::LocalURegularExpressionPointer regex_;
  bool is_valid_ = false;
  const std::function<void()>& check_interrupts_;
  mutable std::exception_ptr interruption_;
};

using name_characters::is_digit;

// Appends the replacement with its $N filled in. False if it is invalid.
bool expand(std::string& out, std::string_view replacement, const std::vector<std::string_view>& groups) {
  for (size_t at = 0; at < replacement.size(); ++at) {
    const char next = at + 1 < replacement.size() ? replacement[at + 1] : '\0';
    if (replacement[at] == '\\') {
      if (next != '\\' && next != '$') return false;
      out += replacement[++at];
    } else if (replacement[at] == '$') {
      if (!is_digit(next)) return false;
      size_t group = replacement[++at] - '0';
      while (at + 1 < replacement.size() && is_digit(replacement[at + 1]) &&
             group * 10 + (replacement[at + 1] - '0') < groups.size()) {
        group = group * 10 + (replacement[++at] - '0');
      }
      if (group < groups.size()) out += groups[group];
      check_length(out.size());
    } else {
      out += replacement[at];
    }
  }
  return true;
}

}  // namespace

std::unique_ptr<Regex> Regex::compile(std::string_view pattern, std::string_view flags,
                                      const std::function<void()>& check_interrupts) {
  if (pattern.size() > kLongestPattern) {
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("regular expression of {} bytes is longer than the limit of {}", pattern.size(),
                            kLongestPattern));
  }
  const auto translated = translate_pattern(pattern, flags);
  if (!translated) return nullptr;
  std::unique_ptr<Regex> regex;
  if (auto linear = std::make_unique<LinearRegex>(*translated, check_interrupts); linear->is_valid()) {
    regex = std::move(linear);
  } else if (auto other = std::make_unique<BacktrackingRegex>(*translated, check_interrupts);
             other->is_valid()) {
    regex = std::move(other);
  }
  if (regex) regex->is_literal_ = flags.find('q') != std::string_view::npos;
  return regex;
}

bool Regex::occurs_in(std::string_view text) {
  std::vector<std::string_view> none;
  return find(text, 0, none);
}

std::optional<std::string> Regex::replace(std::string_view text, std::string_view replacement) {
  std::vector<std::string_view> groups(group_count() + 1);
  std::string out;
  if (occurs_in("") || (!is_literal_ && !expand(out, replacement, groups))) return std::nullopt;
  out.clear();
  size_t copied = 0;
  for (size_t from = 0; from <= text.size() && find(text, from, groups);) {
    const size_t start = groups[0].data() - text.data();
    out += text.substr(copied, start - copied);
    is_literal_ ? void(out += replacement) : void(expand(out, replacement, groups));
    check_length(out.size());
    from = copied = start + groups[0].size();
    // As with \b, which matches no empty text and yet takes none.
    if (groups[0].empty())
      from += from < text.size() ? name_characters::character_bytes(text.substr(from)) : 1;
  }
  return out.append(text.substr(copied));
}

}  // namespace rqlstore::sparql
