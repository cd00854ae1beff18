#include "loader/read/document.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>

#include "loader/read/drafts.h"
#include "loader/read/limits.h"
#include "loader/read/lint.h"
#include "types/iri.h"
#include "types/name_characters.h"
#include "types/standard_names.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/xsd.h"

namespace rqlstore::read {
namespace {

constexpr std::string_view kAssumedBase = "http://rqlstore.invalid/";

bool is_plain_label(std::string_view label) {
  if (label.ends_with('.')) return false;
  while (!label.empty()) {
    const char32_t c = name_characters::take_character(label);
    if (c != '.' && !name_characters::is_pn_chars(c)) return false;
  }
  return true;
}

}  // namespace

void Position::advance(std::string_view text) {
  if (text.empty()) return;
  size_t line_start = 0;
  for (size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) {
    line += (at == 0 ? is_after_return : text[at - 1] == '\r') ? 0 : 1;
    line_start = at + 1;
  }
  for (size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
    ++line;
    line_start = std::max(line_start, at + 1);
  }
  column = (line_start == 0 ? column : 1) + utf8::count_characters(text.substr(line_start));
  is_after_return = text.back() == '\r';
}

std::string in_quotes(std::string_view text) { return to_ntriples(TermView::literal(utf8::excerpt(text))); }

Document::Document(std::string name, std::string_view uri, const Options& options, Sink& sink,
                   std::function<uint64_t()> identity)
    : name_(std::move(name)),
      base_(options.base.empty() ? uri : options.base),
      options_(options),
      sink_(sink),
      identity_(std::move(identity)) {}

std::string Document::located(std::string_view message, const Position* place) const {
  const Position at = place != nullptr ? *place : locator_ ? locator_() : Position();
  return fmt::format("{}:{}:{}: {}", name_, at.line, at.column, message);
}

Error Document::error(const char* sqlstate, std::string_view message, const Position* place) const {
  return {sqlstate, located(message, place)};
}

void Document::fail(std::string_view message, std::string hint) const {
  throw Malformed(error(sqlstate::kInvalidTextRepresentation, message).with_hint(std::move(hint)));
}

void Document::warn(std::string_view message, const Position* place) const {
  sink_.warning(located(message, place));
}

void Document::tolerate(std::string_view problem, std::string_view outcome, const Position* place) const {
  if (!is_strict()) return warn(fmt::format("{}; {}", problem, outcome), place);
  throw error(sqlstate::kInvalidTextRepresentation, problem, place)
      .with_hint("mode => 'tolerant' accepts this.");
}

void Document::check_length(size_t term_bytes) const {
  if (term_bytes <= kLongestTerm) return;
  throw error(sqlstate::kProgramLimitExceeded,
              fmt::format("a term is longer than the limit of {} MB", kLongestTerm >> 20));
}

void Document::check_nesting(size_t depth) const {
  if (depth <= kDeepestNesting) return;
  throw error(sqlstate::kProgramLimitExceeded,
              fmt::format("nesting is deeper than the limit of {} levels", kDeepestNesting));
}

void Document::check_memory(uint64_t other_bytes) const {
  if (held_bytes_ + other_bytes <= kMostMemory) return;
  throw error(sqlstate::kProgramLimitExceeded,
              fmt::format("reading needs more memory than the limit of {} MB", kMostMemory >> 20));
}

void Document::check_iri(std::string& iri) const {
  if (iri::find_forbidden(iri) == std::string_view::npos) return;
  if (iri.find('\0') != std::string::npos) fail(fmt::format("IRI {} holds U+0000", in_quotes(iri)));
  if (const std::string_view trimmed = xsd::trim(iri); trimmed.size() < iri.size()) {
    tolerate(fmt::format("IRI {} has white space around it", in_quotes(iri)), "the white space is left out");
    iri = std::string(trimmed);
  }
  if (const size_t at = iri::find_forbidden(iri); at != std::string_view::npos) {
    tolerate(fmt::format("IRI {} holds {}", in_quotes(iri),
                         iri[at] == ' ' ? "a space" : in_quotes(iri.substr(at, 1))),
             "it is kept as written");
  }
}

void Document::resolve(std::string& iri, std::string_view base) {
  if (has_scheme(iri)) return;
  if (base.empty() && !has_assumed_base_) {
    const std::string problem = fmt::format("relative IRI {} has no base", in_quotes(iri));
    if (is_strict()) fail(problem, "Pass the document's URI as base.");
    warn(fmt::format("{}; {} is assumed, unless you pass base", problem, kAssumedBase));
    has_assumed_base_ = true;
  }
  iri = iri::resolve(iri, base.empty() ? kAssumedBase : base);
  check_length(iri.size());
}

std::string_view Document::undeclared_prefix(std::string_view prefix) const {
  const std::string problem = fmt::format("prefix {} is not declared", in_quotes(prefix));
  const std::string_view name = vocabulary::namespace_of_prefix(prefix);
  if (name.empty()) fail(problem);
  tolerate(problem, fmt::format("it is read as <{}>", name));
  return name;
}

void Document::check_language(std::string& tag) const {
  if (is_language_tag(tag)) return;
  const std::string problem = fmt::format("{} is not a language tag", in_quotes(tag));
  tag = std::string(xsd::trim(tag));
  std::replace(tag.begin(), tag.end(), '_', '-');
  if (!is_language_tag(tag)) fail(problem);
  tolerate(problem, fmt::format("it is read as {}", in_quotes(tag)));
}

const std::string& Document::blank_prefix() {
  if (blank_prefix_.empty()) {
    const std::string scope = options_.base + '\0' + options_.graph;
    blank_prefix_ = fmt::format("_:b{:016x}", XXH3_64bits_withSeed(scope.data(), scope.size(), identity_()));
  }
  return blank_prefix_;
}

bool Document::begin_own_line(uint64_t line) {
  if (!options_.line_identities || line > options_.line_identities->size()) return false;
  if (line == std::exchange(own_line_, line)) return true;
  identity_ = [identity = (*options_.line_identities)[line - 1]] { return identity; };
  blank_prefix_.clear();
  fresh_blanks_ = 0;
  return true;
}

// The letter after the prefix keeps the three sorts of label apart.
void Document::labelled_blank(std::string& out, std::string_view label) {
  out = blank_prefix();
  if (is_plain_label(label)) {
    out.append(1, '_').append(label);
    return;
  }
  out += 'x';
  for (const char c : label) out += fmt::format("{:02x}", static_cast<unsigned char>(c));
}

void Document::fresh_blank(std::string& out) {
  out.assign(blank_prefix()).append(1, 'n').append(fmt::format_int(++fresh_blanks_).c_str());
}

std::string_view Document::modern(std::string_view iri, std::string& buffer) {
  if (!may_be_draft(iri) || is_strict() || !modern_name(iri, buffer)) return iri;
  if (!std::exchange(has_draft_names_, true))
    warn(fmt::format("<{}> is a name of a draft; it is read as <{}>, and others likewise", iri, buffer));
  return buffer;
}

// It warns once of each IRI and tag, as long as they are not too many to remember.
void Document::lint(const TermView& term) {
  constexpr size_t kMostRemembered = 10000;
  const auto report = [this](const char* what, std::string_view text, const char* fault) {
    if (doubtful_.size() == kMostRemembered) doubtful_.clear();
    if (doubtful_.insert(XXH3_64bits(text.data(), text.size())).second)
      warn(fmt::format("{} {} {}; it is kept as written", what, in_quotes(text), fault));
  };
  if (term.kind == TermKind::kIri && has_bad_escape(term.text))
    report("IRI", term.text, R"(has a "%" without two hexadecimal digits)");
  if (!term.language.empty() && !is_well_formed_language(term.language))
    report("language tag", term.language, "is not well-formed by BCP 47");
  if (term.kind != TermKind::kBlank && !is_composed(term.text))
    report(term.is_literal() ? "text" : "IRI", term.text, "is not in Unicode's form NFC");
}

void Document::emit(std::string_view subject, std::string_view predicate, const TermView& object,
                    std::string_view graph) {
  Statement statement{TermView::resource(modern(subject, modern_[0])),
                      TermView::resource(modern(predicate, modern_[1])), object,
                      graph.empty() ? options_.graph : graph};
  if (!object.is_literal()) {
    statement.object.text = modern(object.text, modern_[2]);
  } else if (!object.datatype.empty() && !xsd::is_well_typed(object)) {
    warn(fmt::format("{} does not fit its datatype <{}>; it is kept as written", in_quotes(object.text),
                     object.datatype));
  }
  for (const TermView& term : {statement.subject, statement.predicate, statement.object}) lint(term);
  sink_.statement(statement);
}

}  // namespace rqlstore::read
