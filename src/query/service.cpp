#include "query/service.h"

#include <unordered_map>

#include <fmt/format.h>

#include "pg/guard.h"
#include "pg/random.h"
#include "pg/session.h"
#include "remote/http.h"
#include "types/ascii.h"
#include "types/error.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/vocabulary.h"

namespace rqlstore::query {

namespace {

constexpr size_t kMostKeptBytes = size_t{32} << 20;
constexpr int64_t kLongestAnswer = int64_t{256} << 20;
constexpr size_t kBytesPerTerm = 48;

bool is_bound(const std::string& value) { return !value.empty(); }

size_t bytes_of(const std::vector<std::string>& terms) {
  size_t bytes = kBytesPerTerm;
  for (const std::string& term : terms) bytes += kBytesPerTerm + term.size();
  return bytes;
}

// The same for rows whose terms are equal wherever `known` is bound.
std::string key_of(const std::vector<std::string>& row, const std::vector<std::string>& known) {
  std::string key;
  for (size_t i = 0; i < row.size(); ++i) {
    if (!is_bound(known[i]) || !is_bound(row[i])) continue;
    const TermView term = decode(row[i]);
    key += fmt::format("{} {}{} {} {} ", i, term.text.size(), term.text,
                       term.is_literal() ? term.effective_datatype() : "", ascii::lower(term.language));
  }
  return key;
}

}  // namespace

std::string written_for_service(std::string_view encoded) {
  const TermView term = decode(encoded);
  if (term.datatype == RQLSTORE_XSD "integer" && !term.text.empty() &&
      term.text.find_first_not_of("0123456789") == std::string_view::npos)
    return std::string(term.text);
  std::string text = to_ntriples(term);
  const bool is_writable =
      term.is_literal() || (term.kind == TermKind::kIri && text.find('\\') == std::string::npos);
  return is_writable ? text : "<urn:rqlstore:local>";
}

const std::vector<read::Solution>* ServiceClient::answers_to(const ServiceQuestion& question) const {
  const auto found = answers_.find(question);
  return found == answers_.end() ? nullptr : &found->second;
}

void ServiceClient::ask(const std::set<ServiceQuestion>& questions) {
  if (bytes_ > kMostKeptBytes) {
    answers_.clear();
    bytes_ = 0;
  }
  std::map<ServiceQuestion, std::vector<const ServiceQuestion*>> batches;
  for (const ServiceQuestion& question : questions) {
    ServiceQuestion form = question;
    for (std::string& value : form.values) value = is_bound(value) ? "bound" : "";
    batches[std::move(form)].push_back(&question);
  }
  for (const auto& [form, alike] : batches) ask_together(alike);
}

void ServiceClient::ask_together(const std::vector<const ServiceQuestion*>& alike) {
  const ServiceQuestion& first = *alike[0];
  std::vector<read::Solution> solutions;
  std::string failure;
  try {
    if (!failed_endpoints_.contains(first.endpoint)) solutions = request(alike);
  } catch (const Error& error) {
    if (!is_silent_) throw;
    failure = error.message;
    failed_endpoints_.insert(first.endpoint);
  }
  if (!failure.empty()) pg::warning("SERVICE SILENT is skipped: " + failure);

  std::unordered_multimap<std::string, std::vector<read::Solution>*> askers;
  for (const ServiceQuestion* question : alike) {
    std::vector<read::Solution>& answers = answers_[*question];
    bytes_ += bytes_of(question->values) + question->prologue.size() + question->pattern.size();
    // A silent failure is one solution that binds nothing.
    if (failed_endpoints_.contains(first.endpoint)) answers.emplace_back(variables_.size());
    askers.emplace(key_of(question->values, first.values), &answers);
  }
  for (const read::Solution& solution : solutions) {
    pg::check_interrupts();
    for (auto [asker, end] = askers.equal_range(key_of(solution, first.values)); asker != end; ++asker) {
      asker->second->push_back(solution);
      bytes_ += bytes_of(solution);
    }
  }
}

// The values are joined with the pattern there, just as its solutions would be here.
std::vector<read::Solution> ServiceClient::request(const std::vector<const ServiceQuestion*>& alike) const {
  const ServiceQuestion& first = *alike[0];
  if (!is_bound(first.endpoint) || decode(first.endpoint).kind != TermKind::kIri)
    throw Error(sqlstate::kInvalidParameterValue, "the endpoint of a SERVICE must be an IRI");
  std::string names;
  for (size_t i = 0; i < variables_.size(); ++i)
    names += is_bound(first.values[i]) ? " ?" + variables_[i] : "";
  // Two spellings of a term must not get each other's solutions as well.
  std::map<std::string, std::string> rows;
  for (const ServiceQuestion* question : alike) {
    std::string row;
    for (const std::string& value : question->values)
      row += is_bound(value) ? " " + written_for_service(value) : "";
    rows.emplace(key_of(question->values, first.values), std::move(row));
  }
  std::string values;
  for (const auto& [key, row] : rows) values += fmt::format("({} )\n", row);
  const std::string where =
      names.empty() ? first.pattern
                    : fmt::format("{{ VALUES ({} ) {{\n{}}}\n{} }}", names, values, first.pattern);

  std::string answer;
  remote::fetch({first.endpoint, "application/sparql-results+json, application/sparql-results+xml;q=0.9",
                 "query=" + remote::form_encoded(first.prologue + "SELECT * WHERE " + where), kLongestAnswer},
                [&](std::string_view bytes) { answer += bytes; });
  const std::string blank_prefix = pg::random_label();
  try {
    return read::read_results(answer, variables_, blank_prefix, pg::check_interrupts);
  } catch (const Error& error) {
    throw Error(sqlstate::kRemoteError, fmt::format("could not read the answer of <{}>: {}",
                                                    utf8::excerpt(first.endpoint), error.message));
  }
}

}  // namespace rqlstore::query
