#include "loader/read/turtle.h"

#include <fmt/core.h>

#include <deque>
#include <vector>

#include "loader/read/turtle_terms.h"
#include "types/vocabulary.h"

namespace rqlstore::read {
namespace {

// Skip mode holds a statement's triples back until its end, unless they are more than this.
constexpr size_t kMostHeldBytes = size_t{16} << 20;

// A recursive-descent parser, whose functions are named after the grammars' productions.
class TurtleParser {
 public:
  TurtleParser(Format format, Stream& text, Document& document)
      : format_(format), document_(document), lexer_(text, document), terms_(lexer_, document, format) {}

  void run() {
    const Document::Locating locating(document_,
                                      [this] { return place_ != nullptr ? *place_ : lexer_.position(); });
    lexer_.advance();
    while (lexer_.token() != Token::kEnd) {
      whole_or_not_at_all([this] { is_line_format() ? line() : statement(); });
    }
    if (is_in_graph_) terms_.unexpected("\"}\"");
  }

 private:
  // The terms of one level of nesting.
  struct Level {
    std::string subject;
    std::string predicate;
    OwnedTerm object;
    size_t counted_bytes = 0;
    bool is_inverse = false;
  };
  struct HeldTriple {
    std::string subject;
    std::string predicate;
    std::string object;  // in its stored form
    Position place;
  };

  bool is_line_format() const { return format_ == Format::kNTriples || format_ == Format::kNQuads; }

  Level& level(size_t depth) {
    if (depth == levels_.size()) {
      document_.check_nesting(depth);
      levels_.emplace_back();
    }
    return levels_[depth];
  }

  void line() {
    Level& terms = level(0);
    if (!lexer_.starts_line()) document_.tolerate("a statement does not start its line", "it is read");
    const uint64_t first_token = lexer_.line_starts();
    graph_.clear();
    const auto require = [&](auto production, std::string_view wanted) {
      // Skip mode goes by lines, so that a broken one does not take the next with it.
      if (document_.mode() != Mode::kTolerant && lexer_.line_starts() != first_token) {
        const Position at{lexer_.previous_line(), 1};
        throw Malformed(document_.error(sqlstate::kInvalidTextRepresentation,
                                        fmt::format("expected {}, found the end of the line", wanted), &at));
      }
      if (!production()) terms_.unexpected(wanted);
    };
    require([&] { return terms_.resource(terms.subject); }, "a subject");
    require([&] { return terms_.iri(terms.predicate); }, "a predicate");
    require([&] { return simple_object(terms.object); }, "an object");
    if (format_ == Format::kNQuads && lexer_.line_starts() == first_token) terms_.resource(graph_);
    require([&] { return lexer_.is('.'); }, "\".\"");
    if (lexer_.line_starts() != first_token)
      document_.warn("a statement takes more than one line; it is read");
    emit(terms.subject, terms.predicate, terms.object.view());
    lexer_.advance();
  }

  // In TriG, the opening and the closing of a graph count as statements too.
  void statement() {
    const bool may_open_graph = (format_ == Format::kTrig || format_ == Format::kN3) && !is_in_graph_;
    if (is_in_graph_ && terms_.accept('}')) {
      is_in_graph_ = false;
      return graph_.clear();
    }
    if (!is_in_graph_ && terms_.directive()) return;
    if (may_open_graph && format_ == Format::kTrig && lexer_.is('{')) return wrapped_graph({});
    const bool has_keyword = may_open_graph && terms_.is_keyword("graph");
    if (has_keyword) lexer_.advance();

    std::string& subject = level(0).subject;
    bool can_name_graph = true;
    bool needs_predicate = true;
    if (lexer_.is('[')) {
      can_name_graph = needs_predicate = !blank_node_property_list(subject, 1);
    } else if (lexer_.is('(')) {
      collection(subject, 1);
      can_name_graph = false;
    } else if (!terms_.resource(subject)) {
      terms_.unexpected(has_keyword ? "a graph's name" : "a subject");
    }
    if (may_open_graph && can_name_graph && lexer_.is('{')) return wrapped_graph(subject);
    if (has_keyword) terms_.unexpected(can_name_graph ? "\"{\"" : "a graph's name");
    if (follow_path(subject)) needs_predicate = false;
    if (!predicate_object_list(subject, 0) && needs_predicate) terms_.unexpected("a predicate");
    if (!is_in_graph_ || !lexer_.is('}')) terms_.expect('.', R"(".", ";" or ",")");
  }

  void wrapped_graph(std::string_view name) {
    graph_ = name;
    is_in_graph_ = true;
    lexer_.advance();
  }

  bool predicate_object_list(const std::string& subject, size_t depth) {
    Level& terms = level(depth);
    if (!verb(terms)) return false;
    while (true) {
      do {
        object(terms, depth);
        if (terms.is_inverse && terms.object.is_literal) document_.fail("a literal cannot be a subject");
        terms.is_inverse ? emit(terms.object.text, terms.predicate, TermView::resource(subject))
                         : emit(subject, terms.predicate, terms.object.view());
      } while (terms_.accept(','));
      if (!lexer_.is(';')) return true;
      while (terms_.accept(';')) continue;
      if (!verb(terms)) return true;
    }
  }

  // Turtle's parser reads these too, since files mix the two up.
  void note_notation3(std::string_view outcome) {
    if (format_ != Format::kN3)
      document_.tolerate(fmt::format("{} belongs to Notation3", lexer_.describe()), outcome);
  }

  bool is_word(std::string_view word) {
    return (lexer_.token() == Token::kWord || (lexer_.token() == Token::kAtWord && format_ == Format::kN3)) &&
           lexer_.text() == word;
  }

  // Each step of a path leads to a new blank node. Returns whether there was one.
  bool follow_path(std::string& node) {
    const bool has_steps = lexer_.is('!') || lexer_.is('^');
    for (std::string predicate, next; lexer_.is('!') || lexer_.is('^'); node.swap(next)) {
      note_notation3("it is read as a path");
      const bool is_forward = lexer_.is('!');
      lexer_.advance();
      if (!terms_.iri(predicate)) terms_.unexpected("a predicate");
      document_.fresh_blank(next);
      emit(is_forward ? node : next, predicate, TermView::resource(is_forward ? next : node));
    }
    return has_steps;
  }

  bool verb(Level& terms) {
    const bool needs_of = is_word("is");
    terms.is_inverse = needs_of || (lexer_.token() == Token::kArrow && lexer_.text() == "<-");
    if (!terms.is_inverse && !is_word("has")) return predicate(terms.predicate);
    note_notation3("it is read as there");
    lexer_.advance();
    if (!predicate(terms.predicate)) terms_.unexpected("a predicate");
    if (needs_of && !is_word("of")) terms_.unexpected("\"of\"");
    if (needs_of) lexer_.advance();
    return true;
  }

  bool predicate(std::string& out) {
    if (is_word("a")) {
      out = vocabulary::kType;
    } else if (lexer_.is('=')) {
      note_notation3("it is read as owl:sameAs");
      out = RQLSTORE_OWL "sameAs";
    } else {
      return terms_.iri(out);
    }
    lexer_.advance();
    return true;
  }

  bool simple_object(OwnedTerm& out) {
    out.is_literal = !terms_.resource(out.text);
    return !out.is_literal || terms_.literal(out);
  }

  void object(Level& terms, size_t depth) {
    OwnedTerm& out = terms.object;
    const bool is_simple = simple_object(out);
    document_.hold(terms.counted_bytes, terms.predicate.capacity() + out.text.capacity() +
                                            out.datatype.capacity() + out.language.capacity());
    if (!is_simple) {
      out.is_literal = false;
      if (!lexer_.is('(') && !lexer_.is('[')) terms_.unexpected("an object");
      lexer_.is('(') ? collection(out.text, depth + 1) : void(blank_node_property_list(out.text, depth + 1));
    }
    if (out.is_literal && lexer_.is('^')) {
      note_notation3("it is read as a path");
      lexer_.advance();
      std::string predicate;
      std::string node;
      if (!terms_.iri(predicate)) terms_.unexpected("a predicate");
      document_.fresh_blank(node);
      emit(node, predicate, out.view());
      out = {false, node, {}, {}};
    }
    if (!out.is_literal) follow_path(out.text);
  }

  // False for a bare [].
  bool blank_node_property_list(std::string& out, size_t depth) {
    lexer_.advance();
    document_.fresh_blank(out);
    const bool has_properties = predicate_object_list(out, depth);
    terms_.expect(']', has_properties ? R"("]", ";" or ",")" : "a predicate or \"]\"");
    return has_properties;
  }

  void collection(std::string& out, size_t depth) {
    Level& terms = level(depth);
    std::string& cell = terms.subject;
    std::string& rest = terms.predicate;
    const auto next_cell = [&](std::string& name) {
      if (lexer_.is(')'))
        name = RQLSTORE_RDF "nil";
      else
        document_.fresh_blank(name);
    };
    lexer_.advance();
    next_cell(out);
    for (cell = out; !terms_.accept(')'); cell.swap(rest)) {
      object(terms, depth);
      emit(cell, RQLSTORE_RDF "first", terms.object.view());
      next_cell(rest);
      emit(cell, RQLSTORE_RDF "rest", TermView::resource(rest));
    }
  }

  void emit(const std::string& subject, std::string_view predicate, const TermView& object) {
    if (document_.mode() != Mode::kSkip || is_line_format())
      return document_.emit(subject, predicate, object, graph_);
    held_.push_back({subject, std::string(predicate), encode(object), lexer_.position()});
    held_bytes_ += sizeof(HeldTriple) + subject.size() + predicate.size() + held_.back().object.size();
    if (held_bytes_ > kMostHeldBytes) release_held();
  }

  void release_held() {
    for (const HeldTriple& triple : held_) {
      place_ = &triple.place;
      document_.emit(triple.subject, triple.predicate, decode(triple.object), graph_);
    }
    place_ = nullptr;
    held_.clear();
    held_bytes_ = 0;
  }

  template <typename Read>
  void whole_or_not_at_all(Read read) {
    if (document_.mode() != Mode::kSkip) return read();
    const uint64_t first_line = lexer_.position().line;
    try {
      read();
      release_held();
    } catch (const Malformed& fault) {
      held_.clear();
      held_bytes_ = 0;
      recover(first_line);
      const uint64_t last_line = std::max(first_line, lexer_.previous_line());
      document_.sink().skipped(
          first_line == last_line
              ? fmt::format("{}; the statement on line {} is skipped", fault.message, first_line)
              : fmt::format("{}; lines {} to {} are skipped", fault.message, first_line, last_line));
    }
  }

  // Goes to where the next statement starts.
  void recover(uint64_t first_line) {
    const auto is_on_later_line = [&] { return lexer_.starts_line() && lexer_.position().line > first_line; };
    if (is_line_format()) {
      while (lexer_.token() != Token::kEnd && !is_on_later_line()) lexer_.advance();
      return;
    }
    // After a missing full stop the next statement is sound. It shows by not being indented.
    if (is_on_later_line() && lexer_.position().column == 1 && lexer_.token() != Token::kBad &&
        lexer_.token() != Token::kPunctuation) {
      return;
    }
    // A graph whose name is at fault goes as a whole, or its statements would land in another.
    for (int braces = 0; lexer_.token() != Token::kEnd;) {
      if (is_in_graph_ && braces == 0 && lexer_.is('}')) return;
      braces += lexer_.is('{') ? 1 : lexer_.is('}') ? -1 : 0;
      const bool is_last = braces <= 0 && (lexer_.is('.') || (lexer_.is('}') && format_ != Format::kN3) ||
                                           lexer_.hides_full_stop());
      lexer_.advance();
      if (is_last) return;
    }
  }

  Format format_;
  Document& document_;
  TurtleLexer lexer_;
  TurtleTerms terms_;
  std::deque<Level> levels_;
  std::string graph_;
  bool is_in_graph_ = false;
  std::vector<HeldTriple> held_;
  size_t held_bytes_ = 0;
  const Position* place_ = nullptr;  // of the held triple that is being released
};

}  // namespace

void read_turtle_family(Format format, Stream& text, Document& document) {
  TurtleParser(format, text, document).run();
}

}  // namespace rqlstore::read
