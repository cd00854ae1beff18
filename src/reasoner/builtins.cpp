#include "reasoner/builtins.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <vector>

#include "types/error.h"
#include "types/iri.h"
#include "types/sparql/library.h"
#include "types/term_syntax.h"
#include "types/value.h"
#include "types/xsd_derivation.h"

namespace rqlstore::reasoner {
namespace {

using Role = Builtin::Role;
using sparql::Result;

constexpr size_t kLongestText = size_t{1} << 20;
constexpr uint8_t kAny = UINT8_MAX;

Result truth(bool holds) { return holds ? Result(sparql::simple_literal("true")) : std::nullopt; }

Result in_sparql(const sparql::Call& call, std::string_view name, const std::vector<TermView>& arguments) {
  const sparql::Function& function = *sparql::find_function(name);
  const sparql::Call inner{name, arguments, call.site};
  return function.value != nullptr ? function.value(inner) : truth(function.test(inner).value_or(false));
}

template <bool kLess, bool kEqual, bool kGreater>
Result ordered(const sparql::Call& call) {
  const auto order = call[0].is_literal() ? value::compare(call[0], call[1]) : std::nullopt;
  return truth(order && ((kLess && *order < 0) || (kEqual && *order == 0) || (kGreater && *order > 0)));
}

bool are_equal(const sparql::Call& call) {
  if (compare_terms(call[0], call[1]) == 0) return true;
  return call[0].language.empty() && call[1].language.empty() && value::compare(call[0], call[1]) == 0;
}

// A literal without a datatype counts as the number that it reads as.
Result calculate(const sparql::Call& call, std::string_view symbol, const TermView& right_term) {
  const Result left = in_sparql(call, "as-number", {call[0]});
  const Result right = in_sparql(call, "as-number", {right_term});
  return left && right ? in_sparql(call, symbol, {decode(*left), decode(*right)}) : std::nullopt;
}

template <char kSymbol>
Result arithmetic(const sparql::Call& call) {
  return calculate(call, std::string(1, kSymbol), call[1]);
}

template <bool kLeast>
Result extreme(const sparql::Call& call) {
  const Result first = in_sparql(call, "as-number", {call[0]});
  const auto order = first && call[0].is_literal() ? value::compare(decode(*first), call[1]) : std::nullopt;
  return order ? in_sparql(call, "as-number", {call[(*order <= 0) == kLeast ? 0 : 1]}) : std::nullopt;
}

std::string joined(const sparql::Call& call) {
  std::string text;
  for (const TermView& part : call.arguments) {
    text += part.text;
    if (text.size() <= kLongestText) continue;
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("a rule has built a text of more than {} bytes", kLongestText))
        .with_hint("A rule that extends its own results needs a condition that stops it.");
  }
  return text;
}

Result uri_concat(const sparql::Call& call) {
  std::string uri;
  iri::append_escaped(uri, joined(call));
  return has_scheme(uri) ? Result(uri) : std::nullopt;
}

Result make_skolem(const sparql::Call& call) {
  std::string key;
  for (const TermView& part : call.arguments)
    key += fmt::format("{:x} {:x} ", hash_term(part), hash_term(part, 1));
  const XXH128_hash_t hash = XXH3_128bits(key.data(), key.size());
  return fmt::format("_:s{:016x}{:016x}", hash.high64, hash.low64);
}

// As in Jena, the pattern has to match the whole text.
std::string whole(const TermView& pattern) { return fmt::format("^(?:{})$", pattern.text); }

Result regex(const sparql::Call& call) {
  return in_sparql(call, "regex", {TermView::literal(call[0].text), TermView::literal(whole(call[1]))});
}

// replace() refuses a pattern that matches the empty text, so both get a character in front.
Result regex_group(const sparql::Call& call) {
  const std::string text = fmt::format("x{}", call[0].text);
  const std::string pattern = fmt::format("^x(?:{})$", call[1].text);
  const std::string group = fmt::format("${}", call[2].text);
  if (!in_sparql(call, "regex", {TermView::literal(text), TermView::literal(pattern)})) return std::nullopt;
  return in_sparql(call, "replace",
                   {TermView::literal(text), TermView::literal(pattern), TermView::literal(group)});
}

bool has_datatype(const sparql::Call& call) {
  if (!call[0].is_literal()) return false;
  if (call[1].text == vocabulary::kLiteral || call[0].datatype == call[1].text)
    return xsd::is_well_typed(call[0]);
  const bool is_known = call[0].datatype.empty() || vocabulary::is_literal_type(call[0].datatype);
  return is_known && vocabulary::is_literal_type(call[1].text) && xsd::is_well_typed(call[0]) &&
         xsd::fits_datatype(call[0], call[1].text);
}

constexpr Builtin kBuiltins[] = {
    {"equal", Role::kTest, 2, 2, [](const sparql::Call& call) { return truth(are_equal(call)); }},
    {"notEqual", Role::kTest, 2, 2, [](const sparql::Call& call) { return truth(!are_equal(call)); }},
    {"lessThan", Role::kTest, 2, 2, ordered<true, false, false>},
    {"le", Role::kTest, 2, 2, ordered<true, true, false>},
    {"greaterThan", Role::kTest, 2, 2, ordered<false, false, true>},
    {"ge", Role::kTest, 2, 2, ordered<false, true, true>},
    {"isLiteral", Role::kTest, 1, 1, [](const sparql::Call& call) { return truth(call[0].is_literal()); }},
    {"notLiteral", Role::kTest, 1, 1, [](const sparql::Call& call) { return truth(!call[0].is_literal()); }},
    {"isBNode", Role::kTest, 1, 1,
     [](const sparql::Call& call) { return truth(call[0].kind == TermKind::kBlank); }},
    {"notBNode", Role::kTest, 1, 1,
     [](const sparql::Call& call) { return truth(call[0].kind != TermKind::kBlank); }},
    {"isDType", Role::kTest, 2, 2, [](const sparql::Call& call) { return truth(has_datatype(call)); }},
    {"notDType", Role::kTest, 2, 2, [](const sparql::Call& call) { return truth(!has_datatype(call)); }},
    {"isMembership", Role::kTest, 1, 1,
     [](const sparql::Call& call) {
       return truth(!call[0].is_literal() && value::member_number(call[0].text));
     }},
    {"regex", Role::kTest, 2, 11, regex},
    {"regexGroup", Role::kLiteral, 4, 4, regex_group},
    {"sum", Role::kNumber, 3, 3, arithmetic<'+'>},
    {"difference", Role::kNumber, 3, 3, arithmetic<'-'>},
    {"product", Role::kNumber, 3, 3, arithmetic<'*'>},
    {"quotient", Role::kNumber, 3, 3, arithmetic<'/'>},
    {"addOne", Role::kNumber, 2, 2,
     [](const sparql::Call& call) { return calculate(call, "+", TermView::literal("1")); }},
    {"min", Role::kLiteral, 3, 3, extreme<true>},
    {"max", Role::kLiteral, 3, 3, extreme<false>},
    {"strConcat", Role::kLiteral, 2, kAny,
     [](const sparql::Call& call) { return Result(sparql::simple_literal(joined(call))); }},
    {"uriConcat", Role::kResource, 2, kAny, uri_concat},
    {"makeSkolem", Role::kResource, 2, kAny, make_skolem},
    {"listContains", Role::kList, 2, 2, nullptr},
    {"listForAll", Role::kList, 3, 3, nullptr},
    {"listChain", Role::kList, 3, 3, nullptr},
    {"listAgrees", Role::kList, 3, 3, nullptr},
};

}  // namespace

const Builtin* find_builtin(std::string_view name) {
  const auto* found = std::ranges::find(kBuiltins, name, &Builtin::name);
  return found == std::end(kBuiltins) ? nullptr : found;
}

}  // namespace rqlstore::reasoner
