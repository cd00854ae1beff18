#include "export/names.h"

#include <fmt/core.h>

#include <algorithm>

#include "types/ascii.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"
#include "types/xml_text.h"

namespace rqlstore::exporting {
namespace {

using namespace name_characters;

constexpr size_t npos = std::string_view::npos;
constexpr std::string_view kEncodedLabel = "x-";

// Where the name characters and dots start that the text ends with.
size_t tail_start(std::string_view text) {
  size_t start = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const char32_t c = take_character(rest);
    if (c != '.' && !is_pn_chars(c)) start = text.size() - rest.size();
  }
  return start;
}

bool starts_local_name(std::string_view text, Prefixes::Syntax syntax) {
  if (text.empty()) return syntax == Prefixes::Syntax::kTurtle;
  if ((text[0] & 0xC0) == 0x80) return false;
  const char32_t first = take_character(text);
  return is_pn_chars_u(first) || (syntax != Prefixes::Syntax::kXml && is_digit(first));
}

}  // namespace

bool can_be_bare(const TermView& literal) {
  if (literal.datatype == RQLSTORE_XSD "boolean") return literal.text == "true" || literal.text == "false";
  const std::string_view digits = literal.text.substr(literal.text.starts_with('-') ? 1 : 0);
  // Some parsers would drop a leading zero.
  return literal.datatype == RQLSTORE_XSD "integer" && !digits.empty() &&
         (digits[0] != '0' || literal.text == "0") && std::all_of(digits.begin(), digits.end(), is_digit);
}

std::string portable_label(std::string_view blank_node) {
  const std::string_view label = blank_node.substr(2);
  // Several parsers take only ASCII here.
  const bool is_ascii = std::none_of(label.begin(), label.end(), [](char c) { return (c & 0x80) != 0; });
  if (is_ascii && is_nc_name(label) && !label.starts_with(kEncodedLabel)) return std::string(label);
  std::string encoded(kEncodedLabel);
  for (const char c : label) encoded += fmt::format("{:02x}", static_cast<unsigned char>(c));
  return encoded;
}

void append_full_term(std::string& out, const TermView& term) {
  if (term.kind != TermKind::kBlank) return append_ntriples(out, term);
  out.append("_:").append(portable_label(term.text));
}

size_t xml_name_start(std::string_view iri) {
  for (size_t at = tail_start(iri); at < iri.size(); ++at) {
    if (starts_local_name(iri.substr(at), Prefixes::Syntax::kXml)) return at;
  }
  return npos;
}

Prefixes::Prefixes(const std::map<std::string, std::string>& namespaces, Syntax syntax,
                   std::set<std::string> taken)
    : syntax_(syntax), taken_(std::move(taken)) {
  add("rdf", vocabulary::kRdf);
  if (syntax == Syntax::kXml) used_.emplace("rdf", vocabulary::kRdf);
  // A name says more than the empty prefix does.
  for (const auto& [prefix, uri] : namespaces) {
    if (!prefix.empty()) add(prefix, uri);
  }
  if (syntax == Syntax::kTurtle && namespaces.contains("")) add("", namespaces.at(""));
  add("rdfs", vocabulary::kRdfs);
  add("owl", vocabulary::kOwl);
  add("xsd", vocabulary::kXsd);
}

void Prefixes::add(const std::string& prefix, std::string_view uri) {
  const bool is_name = prefix.empty() || (is_nc_name(prefix) && prefix[0] != '_' && prefix.back() != '.');
  if (!is_name || !has_scheme(uri) || iri::find_forbidden(uri) != npos) return;
  if (syntax_ == Syntax::kXml) {
    const bool extends_rdf = uri.starts_with(vocabulary::kRdf) && uri != vocabulary::kRdf;
    if (extends_rdf || ascii::lower(prefix).starts_with("xml") || xml::is_reserved_namespace(uri) ||
        !xml::can_hold(uri))
      return;
  }
  if (taken_.contains(prefix) || !by_uri_.emplace(uri, prefix).second) return;
  taken_.insert(prefix);
  longest_uri_ = std::max(longest_uri_, uri.size());
}

bool Prefixes::append_name(std::string& out, std::string_view iri) {
  if (syntax_ == Syntax::kTurtle && iri.ends_with('.')) return false;
  const size_t shortest = std::max<size_t>(tail_start(iri), 1);
  for (size_t size = std::min(iri.size(), longest_uri_); size >= shortest; --size) {
    const auto found = by_uri_.find(iri.substr(0, size));
    if (found == by_uri_.end() || !starts_local_name(iri.substr(size), syntax_)) continue;
    used_.try_emplace(found->second, found->first);
    out.append(found->second).append(":").append(iri.substr(size));
    return true;
  }
  return false;
}

void Prefixes::append_term(std::string& out, const TermView& term) {
  if (term.kind == TermKind::kIri && append_name(out, term.text)) return;
  if (term.datatype.empty()) return append_full_term(out, term);
  if (can_be_bare(term)) {
    out += term.text;
    return;
  }
  append_ntriples(out, TermView::literal(term.text));
  append_term(out.append("^^"), TermView::resource(term.datatype));
}

}  // namespace rqlstore::exporting
