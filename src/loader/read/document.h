#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "loader/read/reader.h"
#include "types/error.h"

namespace rqlstore::read {

// Columns count characters.
struct Position {
  uint64_t line = 1;
  uint64_t column = 1;
  bool is_after_return = false;

  void advance(std::string_view text);
};

// A fault that skip mode may step over.
struct Malformed : Error {
  explicit Malformed(Error error) : Error(std::move(error)) {}
};

// What the readers of all formats share: messages, the mode, IRIs, blank nodes, and the way to the sink.
// They pass a resource as its text, which starts with "_:" for a blank node.
class Document {
 public:
  // `identity` gives a hash of the content, and is called only if there is a blank node.
  Document(std::string name, std::string_view uri, const Options& options, Sink& sink,
           std::function<uint64_t()> identity);

  Mode mode() const { return options_.mode; }
  bool is_strict() const { return options_.mode == Mode::kStrict; }
  const std::string& name() const { return name_; }
  // The base outside any that the document declares. May be empty.
  const std::string& base() const { return base_; }
  Sink& sink() const { return sink_; }
  // Whether it is one of a directory or archive.
  bool is_among_others = false;

  // While one of these lives, messages ask its function for their place.
  class Locating {
   public:
    Locating(Document& document, std::function<Position()> locator) : document_(document) {
      document.locator_ = std::move(locator);
    }
    ~Locating() { document_.locator_ = nullptr; }
    Locating(const Locating&) = delete;
    Locating& operator=(const Locating&) = delete;

   private:
    Document& document_;
  };

  Error error(const char* sqlstate, std::string_view message, const Position* place = nullptr) const;
  [[noreturn]] void fail(std::string_view message, std::string hint = {}) const;
  void warn(std::string_view message, const Position* place = nullptr) const;
  // Fails in strict mode, and otherwise warns of the problem and of what is done about it.
  void tolerate(std::string_view problem, std::string_view outcome, const Position* place = nullptr) const;
  void check_length(size_t term_bytes) const;
  void check_nesting(size_t depth) const;
  // Records that something which held `counted` bytes now holds `bytes`. A long prefix, used at every level
  // of a deep nesting, takes far more memory than the document has bytes.
  void hold(size_t& counted, size_t bytes) {
    if (bytes == counted) return;
    held_bytes_ += bytes - std::exchange(counted, bytes);
    check_memory(0);
  }
  void release(size_t& counted) { held_bytes_ -= std::exchange(counted, 0); }
  void check_memory(uint64_t other_bytes) const;

  // Deals with the characters that an IRI may not hold.
  void check_iri(std::string& iri) const;
  void resolve(std::string& iri, std::string_view base);
  // Tolerates the prefixes of RDF, RDFS, OWL and XSD, and gives their namespaces. Fails for any other.
  std::string_view undeclared_prefix(std::string_view prefix) const;
  void check_language(std::string& tag) const;
  void labelled_blank(std::string& out, std::string_view label);
  void fresh_blank(std::string& out);
  // Gives the line blank nodes of its own, if the options know it as a document.
  bool begin_own_line(uint64_t line);

  void emit(std::string_view subject, std::string_view predicate, const TermView& object,
            std::string_view graph = {});
  void emit(std::string_view subject, std::string_view predicate, std::string_view resource) {
    emit(subject, predicate, TermView::resource(resource));
  }

 private:
  std::string located(std::string_view message, const Position* place) const;
  const std::string& blank_prefix();
  void lint(const TermView& term);
  std::string_view modern(std::string_view iri, std::string& buffer);

  std::string name_;
  std::string base_;
  const Options& options_;
  Sink& sink_;
  std::function<uint64_t()> identity_;
  std::function<Position()> locator_;
  std::string blank_prefix_;
  uint64_t held_bytes_ = 0;
  uint64_t fresh_blanks_ = 0;
  uint64_t own_line_ = 0;
  bool has_assumed_base_ = false;
  bool has_draft_names_ = false;
  std::string modern_[3];
  std::unordered_set<uint64_t> doubtful_;
};

// The text in double quotes, cut short and with its line ends shown.
std::string in_quotes(std::string_view text);

}  // namespace rqlstore::read
