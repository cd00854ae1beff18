#pragma once

#include <map>
#include <set>
#include <tuple>

#include "loader/read/results.h"

namespace rqlstore::query {

// What SERVICE asks on behalf of one solution. Terms are encoded, and empty where they are unbound.
struct ServiceQuestion {
  std::string endpoint;
  std::string prologue;
  std::string pattern;
  // One for each of the pattern's variables.
  std::vector<std::string> values;

  bool operator<(const ServiceQuestion& other) const {
    return std::tie(endpoint, prologue, pattern, values) <
           std::tie(other.endpoint, other.prologue, other.pattern, other.values);
  }
};

// Asks other servers for one SERVICE of one statement, and remembers what they have said.
class ServiceClient {
 public:
  static constexpr size_t kQuestionsAtOnce = 200;

  ServiceClient(std::vector<std::string> variables, bool is_silent)
      : variables_(std::move(variables)), is_silent_(is_silent) {}

  // The solutions that are compatible with the question's values. Null unless it has been asked lately.
  const std::vector<read::Solution>* answers_to(const ServiceQuestion& question) const;

  // With a request for each endpoint, and each choice of bound variables.
  void ask(const std::set<ServiceQuestion>& questions);

 private:
  void ask_together(const std::vector<const ServiceQuestion*>& alike);
  std::vector<read::Solution> request(const std::vector<const ServiceQuestion*>& alike) const;

  std::vector<std::string> variables_;
  bool is_silent_;
  std::map<ServiceQuestion, std::vector<read::Solution>> answers_;
  size_t bytes_ = 0;
  std::set<std::string> failed_endpoints_;
};

// A term as a query writes it. One that no other server can have becomes an IRI that none has.
std::string written_for_service(std::string_view encoded);

}  // namespace rqlstore::query
