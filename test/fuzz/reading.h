#pragma once

#include <sys/mman.h>

#include <cstdio>
#include <cstdlib>
#include <set>
#include <string>
#include <vector>

#include "export/rdf_writer.h"
#include "loader/read/reader.h"
#include "types/error.h"
#include "types/term_syntax.h"

// What the fuzzers of the readers share. Besides crashes they look for terms that could not be stored, and
// for statements that do not come back from the writers.
namespace rqlstore::fuzz {

inline void require(bool condition, const char* what, const std::string& text = {}) {
  if (condition) return;
  std::fprintf(stderr, "%s\n%s\n", what, text.c_str());
  std::abort();
}

inline Scratch open_scratch() { return {memfd_create("spool", 0)}; }

class Copier final : public read::Sink {
 public:
  explicit Copier(RdfFormat format)
      : writer_(exporting::RdfWriter::make(format, {{{"e", "http://e/"}}, open_scratch, [] {}})) {}

  void statement(const read::Statement& statement) override {
    try {
      for (const TermView& term : {statement.subject, statement.predicate, statement.object})
        check_term(term);
      if (!statement.graph.empty()) check_term(TermView::resource(statement.graph));
    } catch (const Error& error) {
      require(false, "a term cannot be stored", error.message);
    }
    writer_->triple(document_, statement.subject.text, statement.predicate.text, statement.object,
                    statement.graph);
    const TermView& object = statement.object;
    literals_.insert(
        object.is_literal()
            ? std::string(object.text).append(object.effective_datatype()).append(object.language)
            : ".");
    bytes_ += statement.subject.text.size() + statement.predicate.text.size() + object.text.size();
    // Entities can make much of little, and the time is better spent on other inputs.
    if (bytes_ > kMostBytes) throw Error(sqlstate::kProgramLimitExceeded, "enough");
  }
  void prefix(std::string_view /*name*/, std::string_view /*uri*/) override {}
  void warning(std::string /*message*/) override {}
  void skipped(std::string /*message*/) override {}
  void progress(uint64_t /*bytes_done*/, uint64_t /*bytes_total*/) override {}
  // A document can then be its own context.
  std::optional<read::RemoteContext> context(const std::string& url) override {
    return read::RemoteContext{url, std::string(input_)};
  }
  Scratch scratch() override { return open_scratch(); }

  // False if the input was refused.
  bool read(std::string_view bytes, const read::Options& options, std::string& message) {
    try {
      input_ = bytes;
      read::read_source({read::Source::Kind::kBytes, "input", bytes}, options, *this);
      while (writer_->finish(document_)) continue;
    } catch (const Error& error) {
      message = error.message;
      return false;
    }

    return true;
  }

  const std::string& document() const { return document_; }
  const std::multiset<std::string>& literals() const { return literals_; }

 private:
  static constexpr size_t kMostBytes = size_t{1} << 20;

  std::unique_ptr<exporting::RdfWriter> writer_;
  std::string document_;
  std::multiset<std::string> literals_;
  std::string_view input_;
  size_t bytes_ = 0;
};

// The input's length chooses the mode, and one of the formats. An absent format is detected.
inline int read_and_copy(std::string_view input, const std::vector<std::optional<RdfFormat>>& formats,
                         RdfFormat copy_format) {
  constexpr size_t kModes = 3;
  read::Options options;
  options.mode = static_cast<read::Mode>(input.size() % kModes);
  options.format = formats[input.size() / kModes % formats.size()];
  options.base = "http://e/a/b?c";
  std::string message;
  Copier first(copy_format);
  if (!first.read(input, options, message)) return 0;

  Copier second(RdfFormat::kNQuads);
  if (second.read(first.document(), {copy_format, read::Mode::kTolerant, {}, {}}, message)) {
    require(second.literals() == first.literals(), "the copy differs", first.document());
  } else {
    require(message == "enough", message.c_str(), first.document());
  }
  return 0;
}

}  // namespace rqlstore::fuzz
