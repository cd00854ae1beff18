#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "types/term.h"

// SPARQL's functions, casts and operators, and the few more that RDQL has.
namespace rqlstore::sparql {

// A term in its stored form, or a truth value. Absent is what the specification calls an error.
using Result = std::optional<std::string>;
using Truth = std::optional<bool>;

class Regex;

// What one call in a query keeps from row to row.
class CallSite {
 public:
  // `check_interrupts` throws to stop a long match.
  explicit CallSite(std::function<void()> check_interrupts);
  ~CallSite();
  CallSite(const CallSite&) = delete;
  CallSite& operator=(const CallSite&) = delete;

  // Null if the pattern or the flags are invalid.
  Regex* regex(std::string_view pattern, std::string_view flags);

 private:
  std::function<void()> check_interrupts_;
  std::optional<std::string> pattern_;
  std::string flags_;
  std::unique_ptr<Regex> regex_;
};

struct Call {
  std::string_view name;
  std::span<const TermView> arguments;
  CallSite& site;

  const TermView& operator[](size_t i) const { return arguments[i]; }
  size_t size() const { return arguments.size(); }
};

struct Function {
  std::string_view name;
  uint8_t least_arguments;
  uint8_t most_arguments;
  // The xsd::ValueKind bits of its results; 0 if they follow from the arguments.
  uint32_t kinds;
  // It has one of these two.
  Result (*value)(const Call&);
  Truth (*test)(const Call&) = nullptr;
};

// A name is a keyword in lower case, an operator's symbol, "xsd:" and a datatype for a cast, or one in "fn:"
// or "math:". No query can write one that has a hyphen, nor "time" with an operator's symbol. Null if there
// is no such function.
const Function* find_function(std::string_view name);

}  // namespace rqlstore::sparql
