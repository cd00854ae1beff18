// SERVICE, and the options of the servers that it may reach.
#include <iterator>
#include <sstream>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/memory.h"
#include "query/service.h"
#include "remote/servers.h"
#include "types/error.h"
#include "types/term_syntax.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/array.h>
#include <windowapi.h>
}

using namespace rqlstore;
using query::ServiceClient;
using query::ServiceQuestion;

namespace {

struct ServiceArgument {
  enum : uint8_t { kEndpoint, kIsSilent, kText, kVariables, kValues };
};

// The rows of the window, counted from the current one.
class Rows {
 public:
  explicit Rows(WindowObject window) : window_(window) {}

  bool has(int row) const {
    bool is_null = false;
    bool is_beyond = false;
    pg::call([&] {
      WinGetFuncArgInPartition(window_, ServiceArgument::kIsSilent, row, WINDOW_SEEK_CURRENT, false, &is_null,
                               &is_beyond);
    });
    return !is_beyond;
  }

  NullableDatum argument(int which, int row = 0) const {
    NullableDatum field{};
    field.value = pg::call([&] {
      return WinGetFuncArgInPartition(window_, which, row, WINDOW_SEEK_CURRENT, false, &field.isnull,
                                      nullptr);
    });
    return field;
  }

  std::vector<std::string> variables() const {
    const NullableDatum listed = argument(ServiceArgument::kVariables);
    std::istringstream names(std::string(listed.isnull ? "" : pg::bytes_of(listed.value)));
    return {std::istream_iterator<std::string>(names), {}};
  }

  // Absent if a parameter is null, which matches nothing.
  std::optional<ServiceQuestion> question(int row, size_t variables) const {
    const NullableDatum endpoint = argument(ServiceArgument::kEndpoint, row);
    ServiceQuestion question{std::string(endpoint.isnull ? "" : pg::bytes_of(endpoint.value)),
                             {},
                             {},
                             terms(ServiceArgument::kValues, row)};
    question.values.resize(variables);
    size_t position = 0;
    for (const std::string& piece : terms(ServiceArgument::kText, row)) {
      if (piece.empty()) return std::nullopt;
      const bool is_term = position > 0 && position % 2 == 0;
      (position++ == 0 ? question.prologue : question.pattern) +=
          is_term ? " " + query::written_for_service(piece) + " " : std::string(decode(piece).text);
    }
    return question;
  }

 private:
  std::vector<std::string> terms(int which, int row) const {
    const NullableDatum array = argument(which, row);
    if (array.isnull) return {};
    const std::vector<std::string_view> members = pg::members_of(array.value, true);
    return {members.begin(), members.end()};
  }

  WindowObject window_;
};

// Each term follows its length.
std::string packed(const read::Solution& solution) {
  std::string bytes;
  for (const std::string& term : solution) {
    const auto size = static_cast<uint32_t>(term.size());
    bytes.append(reinterpret_cast<const char*>(&size), sizeof size).append(term);
  }
  return bytes;
}

struct Service {
  std::optional<ServiceClient> client;
  size_t variables = 0;
};

}  // namespace

RQLSTORE_FUNCTION(rdf_service) {
  const Rows rows(PG_WINDOW_OBJECT());
  auto& service = pg::call_site_state<Service>(fcinfo);
  if (!service.client) {
    std::vector<std::string> variables = rows.variables();
    service.variables = variables.size();
    service.client.emplace(std::move(variables),
                           DatumGetBool(rows.argument(ServiceArgument::kIsSilent).value));
  }
  const std::optional<ServiceQuestion> own = rows.question(0, service.variables);
  if (!own) PG_RETURN_NULL();
  if (service.client->answers_to(*own) == nullptr) {
    constexpr int kFarthestAhead = 5000;
    std::set<ServiceQuestion> questions = {*own};
    for (int row = 1;
         row < kFarthestAhead && questions.size() < ServiceClient::kQuestionsAtOnce && rows.has(row); ++row) {
      std::optional<ServiceQuestion> next = rows.question(row, service.variables);
      if (next && service.client->answers_to(*next) == nullptr) questions.insert(std::move(*next));
    }
    service.client->ask(questions);
  }
  std::vector<std::string> answers;
  for (const read::Solution& solution : *service.client->answers_to(*own))
    answers.push_back(packed(solution));
  pg::call([fcinfo] { WinSetMarkPosition(PG_WINDOW_OBJECT(), WinGetCurrentPosition(PG_WINDOW_OBJECT())); });
  return pg::terms_datum(answers, BYTEAOID);
}

RQLSTORE_FUNCTION(rdf_service_term) {
  std::string_view rest = pg::bytes_of(PG_GETARG_DATUM(0));
  std::string_view term;
  for (int position = 0; position <= PG_GETARG_INT32(1); ++position) {
    uint32_t size = 0;
    if (rest.copy(reinterpret_cast<char*>(&size), sizeof size) < sizeof size) PG_RETURN_NULL();
    term = rest.substr(sizeof size, size);
    rest.remove_prefix(sizeof size + term.size());
  }
  if (term.empty()) PG_RETURN_NULL();
  // Anyone can call this with bytes of their own.
  check_term(decode(term));
  return pg::term_datum(decode(term));
}

RQLSTORE_FUNCTION(rdf_http_validator) {
  remote::check_options(PG_GETARG_DATUM(0), PG_GETARG_OID(1));
  PG_RETURN_VOID();
}
