#pragma once

#include <string>
#include <unordered_map>

#include "loader/read/turtle_lexer.h"

namespace rqlstore::read {

// An object whose strings are used again and again.
struct OwnedTerm {
  bool is_literal = false;
  std::string text;
  std::string datatype;
  std::string language;

  TermView view() const {
    return is_literal ? TermView::literal(text, datatype, language) : TermView::resource(text);
  }
};

// The productions of the Turtle family that make single terms, and the directives that they depend on.
// Each returns false if the next token does not start it.
class TurtleTerms {
 public:
  // The line formats have only full IRIs, labels, and strings in double quotes.
  TurtleTerms(TurtleLexer& lexer, Document& document, Format format)
      : lexer_(lexer),
        document_(document),
        format_(format),
        is_line_format_(format == Format::kNTriples || format == Format::kNQuads),
        base_(document.base()) {}

  bool directive();
  bool iri(std::string& out);
  bool resource(std::string& out);  // an IRI or a labelled blank node
  bool literal(OwnedTerm& out);

  bool accept(char punctuation);
  void expect(char punctuation, std::string_view wanted);
  bool is_keyword(std::string_view lower_case);
  [[noreturn]] void unexpected(std::string_view wanted);

 private:
  void iriref(std::string& out);
  const std::string& namespace_of(const std::string& prefix);
  void rdf_literal(OwnedTerm& out);

  TurtleLexer& lexer_;
  Document& document_;
  Format format_;
  bool is_line_format_;
  std::string base_;
  std::unordered_map<std::string, std::string> namespaces_;
};

}  // namespace rqlstore::read
