// Functions on RDF terms.
#include "types/ascii.h"
#include "types/iri.h"
#include "types/sparql/library.h"
#include "types/term_syntax.h"

namespace rqlstore::sparql {
namespace {

constexpr uint32_t kAnyLiteral = xsd::kAnyKind & ~xsd::kResource;

Result str(const Call& call) {
  return call[0].kind == TermKind::kBlank ? Result() : simple_literal(call[0].text);
}

Result lang(const Call& call) { return call[0].is_literal() ? simple_literal(call[0].language) : Result(); }

Result datatype(const Call& call) {
  return call[0].is_literal() ? Result(call[0].effective_datatype()) : std::nullopt;
}

// The second argument, if there is one, is the base.
Result make_iri(const Call& call) {
  const std::string_view text = call[0].text;
  if (call[0].kind == TermKind::kIri) return std::string(text);
  if (!is_simple(call[0])) return std::nullopt;
  std::string resolved =
      call.size() > 1 && has_scheme(call[1].text) ? iri::resolve(text, call[1].text) : std::string(text);
  if (resolved.empty() || resolved.starts_with("_:") || iri::find_forbidden(resolved) != std::string::npos)
    return std::nullopt;
  return resolved;
}

Result strdt(const Call& call) {
  if (!is_simple(call[0]) || call[1].kind != TermKind::kIri || call[1].text == vocabulary::kLangString)
    return std::nullopt;
  return typed_literal(call[0].text, call[1].text);
}

Result strlang(const Call& call) {
  if (!is_simple(call[0]) || !is_simple(call[1]) || !is_language_tag(call[1].text)) return std::nullopt;
  return encode(TermView::literal(call[0].text, {}, call[1].text));
}

// Basic filtering, as in RFC 4647.
bool lies_in_range(std::string_view language, std::string_view range) {
  if (range == "*") return !language.empty();
  return (ascii::lower(language) + '-').starts_with(ascii::lower(range) + '-');
}

Truth langmatches(const Call& call) {
  if (!is_simple(call[0]) || !is_simple(call[1])) return std::nullopt;
  return lies_in_range(call[0].text, call[1].text);
}

// RDQL's langeq. The right side is a language range, or a literal that has the language.
Truth has_language(const Call& call) {
  if (!call[0].is_literal() || !call[1].is_literal()) return false;
  if (call[1].language.empty()) return lies_in_range(call[0].language, call[1].text);
  return ascii::lower(call[0].language) == ascii::lower(call[1].language);
}

// As STR, but a blank node has its label.
Result text_of(const Call& call) { return simple_literal(call[0].text); }

// As SHACL has it: the literal must also be a value of the datatype.
Truth has_datatype(const Call& call) {
  return call[0].is_literal() && call[0].effective_datatype() == call[1].text && xsd::is_well_typed(call[0]);
}

template <TermKind kKind>
Truth is_kind(const Call& call) {
  return call[0].kind == kKind;
}

constexpr Function kTermFunctions[] = {
    {"str", 1, 1, kAnyString, str},
    {"lang", 1, 1, kAnyString, lang},
    {"datatype", 1, 1, xsd::kResource, datatype},
    {"resolve-iri", 1, 2, xsd::kResource, make_iri},
    {"strdt", 2, 2, kAnyLiteral, strdt},
    {"strlang", 2, 2, kAnyString, strlang},
    {"langmatches", 2, 2, xsd::kTypedBoolean, nullptr, langmatches},
    {"has-language", 2, 2, xsd::kTypedBoolean, nullptr, has_language},
    {"has-datatype", 2, 2, xsd::kTypedBoolean, nullptr, has_datatype},
    {"text-of", 1, 1, kAnyString, text_of},
    {"isiri", 1, 1, xsd::kTypedBoolean, nullptr, is_kind<TermKind::kIri>},
    {"isuri", 1, 1, xsd::kTypedBoolean, nullptr, is_kind<TermKind::kIri>},
    {"isblank", 1, 1, xsd::kTypedBoolean, nullptr, is_kind<TermKind::kBlank>},
    {"isliteral", 1, 1, xsd::kTypedBoolean, nullptr, is_kind<TermKind::kLiteral>},
};

}  // namespace

Library term_functions() { return kTermFunctions; }

}  // namespace rqlstore::sparql
