#include "loader/read/turtle_terms.h"

#include <fmt/core.h>

#include "types/ascii.h"
#include "types/term_syntax.h"
#include "types/vocabulary.h"

namespace rqlstore::read {

bool TurtleTerms::accept(char punctuation) {
  if (!lexer_.is(punctuation)) return false;
  lexer_.advance();
  return true;
}

void TurtleTerms::expect(char punctuation, std::string_view wanted) {
  if (!accept(punctuation)) unexpected(wanted);
}

bool TurtleTerms::is_keyword(std::string_view lower_case) {
  return lexer_.token() == Token::kWord && ascii::lower(lexer_.text()) == lower_case;
}

void TurtleTerms::unexpected(std::string_view wanted) {
  if (lexer_.token() == Token::kBad) document_.fail(lexer_.fault());
  const bool is_logic =
      (lexer_.token() == Token::kArrow && lexer_.text() != "<-") || lexer_.is('?') ||
      (format_ == Format::kN3 && lexer_.is('{')) ||
      (lexer_.token() == Token::kAtWord && (lexer_.text() == "forAll" || lexer_.text() == "forSome"));
  if (is_logic && !is_line_format_) {
    throw Malformed(
        document_
            .error(
                format_ == Format::kN3 ? sqlstate::kFeatureNotSupported
                                       : sqlstate::kInvalidTextRepresentation,
                fmt::format("found {}, but the formulas, rules and variables of Notation3 cannot be loaded",
                            lexer_.describe()))
            .with_hint("mode => 'skip' loads the rest, and rdf_add_rules takes rules."));
  }
  document_.fail(fmt::format("expected {}, found {}", wanted, lexer_.describe()),
                 lexer_.token() == Token::kEnd ? "The document may have been cut short."
                 : is_line_format_             ? "If the document is Turtle, pass format => 'turtle'."
                                               : "");
}

bool TurtleTerms::directive() {
  const bool has_at = lexer_.token() == Token::kAtWord;
  if (!has_at && lexer_.token() != Token::kWord) return false;
  const std::string keyword = ascii::lower(lexer_.text());
  if (keyword != "prefix" && keyword != "base") return false;
  if (has_at && keyword != lexer_.text())
    document_.tolerate(fmt::format("@{} is not in lower case", lexer_.text()), "it is read as if it were");
  lexer_.advance();

  std::string prefix;
  if (keyword == "prefix") {
    if (lexer_.token() != Token::kPrefixedName || !lexer_.text().empty())
      unexpected("a prefix with its colon");
    prefix = lexer_.prefix();
    lexer_.advance();
  }
  if (lexer_.token() != Token::kIri) unexpected("an IRI in angle brackets");
  std::string iri;
  iriref(iri);
  if (keyword == "prefix") document_.sink().prefix(prefix, iri);
  (keyword == "prefix" ? namespaces_[prefix] : base_) = std::move(iri);

  if (has_at != lexer_.is('.')) {
    if (has_at && lexer_.token() == Token::kEnd) unexpected("\".\"");
    document_.tolerate(has_at ? fmt::format("@{} lacks its full stop", keyword)
                              : fmt::format("{} without \"@\" takes no full stop", keyword),
                       "the directive is followed");
  }
  accept('.');
  return true;
}

void TurtleTerms::iriref(std::string& out) {
  out.swap(lexer_.text());
  if (lexer_.is_doubtful()) document_.check_iri(out);
  if (!has_scheme(out)) {
    if (is_line_format_)
      document_.tolerate(fmt::format("IRI {} is relative", in_quotes(out)),
                         "it is resolved against the base");
    document_.resolve(out, base_);
  }
  lexer_.advance();
}

const std::string& TurtleTerms::namespace_of(const std::string& prefix) {
  if (const auto found = namespaces_.find(prefix); found != namespaces_.end()) return found->second;
  if (prefix.empty() && format_ == Format::kN3) {
    std::string own = "#";
    document_.resolve(own, base_);
    return namespaces_[prefix] = own;
  }
  return namespaces_.emplace(prefix, document_.undeclared_prefix(prefix)).first->second;
}

bool TurtleTerms::iri(std::string& out) {
  if (lexer_.token() == Token::kIri) {
    iriref(out);
    return true;
  }
  if (lexer_.token() != Token::kPrefixedName || is_line_format_) return false;
  if (lexer_.is_doubtful())
    document_.tolerate(
        fmt::format(R"(the "/" in the prefixed name {} must be written "\/")", lexer_.describe()),
        "it is taken as part of the name");
  out.assign(namespace_of(lexer_.prefix())).append(lexer_.text());
  lexer_.advance();
  return true;
}

bool TurtleTerms::resource(std::string& out) {
  if (lexer_.token() != Token::kBlankLabel) return iri(out);
  document_.labelled_blank(out, lexer_.text());
  lexer_.advance();
  return true;
}

bool TurtleTerms::literal(OwnedTerm& out) {
  const Token token = lexer_.token();
  if (is_line_format_ && token != Token::kString) return false;
  const bool is_boolean = token == Token::kWord && (lexer_.text() == "true" || lexer_.text() == "false");
  const std::string_view datatype = token == Token::kInteger   ? RQLSTORE_XSD "integer"
                                    : token == Token::kDecimal ? RQLSTORE_XSD "decimal"
                                    : token == Token::kDouble  ? RQLSTORE_XSD "double"
                                    : is_boolean               ? RQLSTORE_XSD "boolean"
                                                               : "";
  if (datatype.empty() && token != Token::kString && token != Token::kOtherString) return false;
  out.text.swap(lexer_.text());
  out.datatype = datatype;
  out.language.clear();
  lexer_.advance();
  if (datatype.empty()) rdf_literal(out);
  return true;
}

void TurtleTerms::rdf_literal(OwnedTerm& out) {
  if (lexer_.token() == Token::kAtWord) {
    out.language = lexer_.text();
    document_.check_language(out.language);
    lexer_.advance();
  } else if (lexer_.token() == Token::kCarets) {
    lexer_.advance();
    if (!iri(out.datatype)) unexpected("a datatype's IRI");
  }
}

}  // namespace rqlstore::read
