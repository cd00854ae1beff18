#include "types/term_syntax.h"

#include <fmt/core.h>

#include <algorithm>

#include "types/error.h"
#include "types/escapes.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/utf8.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore {
namespace {

using name_characters::is_digit;
using name_characters::is_letter;

bool is_control(char c) { return static_cast<unsigned char>(c) < ' '; }

Error invalid(std::string_view what, std::string_view text, std::string cause) {
  return Error(sqlstate::kInvalidTextRepresentation,
               fmt::format("invalid {}: \"{}\"", what, utf8::excerpt(text)))
      .with_detail(std::move(cause));
}

template <typename IsSpecial, typename Escape>
void append_escaped(std::string& out, std::string_view text, IsSpecial is_special, Escape escape) {
  for (const char* at = text.begin(); at != text.end();) {
    const char* special = std::find_if(at, text.end(), is_special);
    out.append(at, special - at);
    at = special;
    if (at != text.end()) out += escape(*at++);
  }
}

std::string numeric_escape(char c) { return fmt::format("\\u{:04X}", static_cast<int>(c)); }

void append_iri(std::string& out, std::string_view text) {
  out += '<';
  append_escaped(
      out, text, [](char c) { return iri::is_forbidden(c); }, numeric_escape);
  out += '>';
}

void append_string(std::string& out, std::string_view text) {
  out += '"';
  append_escaped(
      out, text, [](char c) { return is_control(c) || c == '"' || c == '\\' || c == 0x7F; },
      [](char c) {
        const size_t at = escapes::kMeanings.find(c);
        return at == std::string_view::npos ? numeric_escape(c) : std::string{'\\', escapes::kLetters[at]};
      });
  out += '"';
}

// Takes the text up to `closer` off the front of `rest`, which starts with the opening character.
std::string take_delimited(std::string_view& rest, char closer, std::string_view whole) {
  std::string out;
  for (size_t at = 1; at < rest.size(); ++at) {
    if (rest[at] == closer) {
      rest.remove_prefix(at + 1);
      return out;
    }
    if (rest[at] != '\\') {
      out += rest[at];
      continue;
    }
    if (++at == rest.size()) break;
    if (const auto meaning = escapes::meaning_of(rest[at])) {
      out += *meaning;
      continue;
    }
    const auto escape = escapes::code_point_at(rest.substr(at - 1));
    if (!escape || !escapes::is_character(escape->code))
      throw invalid("RDF term", whole, "It has a bad escape sequence.");
    utf8::append(out, escape->code);
    at += escape->length - 2;
  }
  throw invalid("RDF term", whole, fmt::format("The closing {} is missing.", closer));
}

std::string checked(const TermView& term) {
  check_term(term);
  return encode(term);
}

std::string_view shorthand_datatype(std::string_view text) {
  if (text == "true" || text == "false") return RQLSTORE_XSD "boolean";
  const auto shape = xsd::number_shape(text);
  if (!shape || std::none_of(text.begin(), text.end(), is_digit)) return {};
  return xsd::datatype_of_shape(*shape);
}

void check_iri(std::string_view iri) {
  if (iri.empty()) throw invalid("URI", iri, "It is empty.");
  if (is_control(iri[0]) || iri.find('\0') != std::string_view::npos) {
    throw invalid("URI", iri, "It holds a control character.");
  }
  if (iri[0] == '<' || iri[0] == '"' || iri.starts_with("_:")) {
    throw invalid("URI", iri, "It starts like another kind of term.");
  }
}

void check_blank(std::string_view text) {
  const std::string_view label = text.substr(2);
  const auto is_label_character = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.' || (c & 0x80) != 0;
  };
  if (label.empty() || !std::all_of(label.begin(), label.end(), is_label_character) || label[0] == '-' ||
      label[0] == '.' || label.back() == '.') {
    throw invalid("blank node", text, R"(A label has letters, digits and "_", with "-" and "." inside.)");
  }
}

}  // namespace

void append_ntriples(std::string& out, const TermView& term) {
  if (term.kind == TermKind::kIri) return append_iri(out, term.text);
  if (term.kind == TermKind::kBlank) {
    out += term.text;
    return;
  }
  append_string(out, term.text);
  if (!term.language.empty()) {
    out.append(1, '@').append(term.language);
  } else if (!term.datatype.empty()) {
    append_iri(out.append("^^"), term.datatype);
  }
}

std::string to_ntriples(const TermView& term) {
  std::string out;
  append_ntriples(out, term);
  return out;
}

std::string excerpt(const TermView& term) { return utf8::excerpt(to_ntriples(term)); }

std::string parse_uri(std::string_view text) {
  if (!text.starts_with('<')) return checked(TermView::resource(text));
  std::string_view rest = text;
  std::string iri = take_delimited(rest, '>', text);
  if (!rest.empty()) throw invalid("URI", text, "Text follows the closing >.");
  check_iri(iri);
  return iri;
}

std::string parse_literal(std::string_view text) {
  std::string_view rest = xsd::trim(text);
  if (!rest.starts_with('"')) {
    const std::string_view datatype = shorthand_datatype(rest);
    if (!datatype.empty()) return checked(TermView::literal(rest, datatype));
    throw invalid("literal", text, "A literal is a number, true, false, or text in double quotes.")
        .with_hint("To make a literal of any text, use rdf_literal(text).");
  }
  const std::string lexical = take_delimited(rest, '"', text);
  if (rest.empty()) return checked(TermView::literal(lexical));
  if (rest.size() > 1 && rest[0] == '@') return checked(TermView::literal(lexical, {}, rest.substr(1)));
  if (rest.starts_with("^^<")) return checked(TermView::literal(lexical, parse_uri(rest.substr(2))));
  if (rest.starts_with("^^xsd:")) {
    return checked(TermView::literal(lexical, std::string(vocabulary::kXsd).append(rest.substr(6))));
  }
  throw invalid("literal", text, "Only @language or ^^<datatype> can follow the closing quote.");
}

std::string parse_term(std::string_view text) {
  const std::string_view trimmed = xsd::trim(text);
  const bool is_bare_uri = has_scheme(trimmed) && trimmed.find_first_of(" \t\r\n") == std::string_view::npos;
  if (is_bare_uri || trimmed.starts_with('<') || trimmed.starts_with("_:")) return parse_uri(trimmed);
  return parse_literal(text);
}

void check_term(const TermView& term) {
  if (!utf8::is_valid(term.text) || !utf8::is_valid(term.datatype)) {
    throw Error(sqlstate::kCharacterNotInRepertoire,
                fmt::format("RDF term is not valid UTF-8: \"{}\"", utf8::excerpt(term.text)));
  }
  if (term.kind == TermKind::kIri) return check_iri(term.text);
  if (term.kind == TermKind::kBlank) return check_blank(term.text);
  if (!term.datatype.empty()) check_iri(term.datatype);
  if (term.language.empty()) return;
  if (!is_language_tag(term.language)) {
    throw invalid("language tag", term.language,
                  R"(A tag is letters, then groups of letters or digits after "-".)");
  }
  if (!term.datatype.empty()) throw invalid("literal", term.text, "It has both a language and a datatype.");
}

bool has_scheme(std::string_view uri) {
  if (uri.empty() || !is_letter(uri[0])) return false;
  for (const char c : uri) {
    if (c == ':') return true;
    if (!is_letter(c) && !is_digit(c) && c != '+' && c != '-' && c != '.') return false;
  }
  return false;
}

bool is_language_tag(std::string_view tag) {
  bool in_first_group = true;
  char previous = '-';
  for (const char c : tag) {
    if (c == '-' ? previous == '-' : !is_letter(c) && (in_first_group || !is_digit(c))) return false;
    in_first_group = in_first_group && c != '-';
    previous = c;
  }
  return previous != '-';
}

}  // namespace rqlstore
