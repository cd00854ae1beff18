#include "reasoner/rule_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "reasoner/builtins.h"
#include "reasoner/program.h"
#include "reasoner/rule_set.h"
#include "types/utf8.h"

namespace rqlstore::reasoner {
namespace {

constexpr size_t kLongestName = 200;
// Each of these quadruples the rule's clauses.
constexpr size_t kMostVariablePredicates = 4;

void check_call(const Call& call) {
  const Builtin* builtin = find_builtin(call.name);
  if (call.name == "noValue" || call.name == "now" || call.name == "makeTemp" || call.name == "unbound") {
    throw Error(sqlstate::kFeatureNotSupported, fmt::format("built-in \"{}\" is not supported", call.name))
        .with_detail(
            "What a rule concludes must follow from the triples that it matches, and from nothing else.")
        .at(call.offset);
  }
  if (builtin == nullptr) {
    throw Error(sqlstate::kUndefinedFunction,
                fmt::format("unknown built-in \"{}\"", utf8::excerpt(call.name)))
        .at(call.offset);
  }
  const size_t count = call.arguments.size();
  if (count < builtin->least_arguments || count > builtin->most_arguments) {
    const bool is_short = count < builtin->least_arguments;
    const char* bound = builtin->least_arguments == builtin->most_arguments ? ""
                        : is_short                                          ? "at least "
                                                                            : "at most ";
    throw Error(sqlstate::kUndefinedFunction,
                fmt::format("built-in \"{}\" takes {}{} arguments, not {}", call.name, bound,
                            is_short ? builtin->least_arguments : builtin->most_arguments, count))
        .at(call.offset);
  }
  if (call.name.starts_with("regex") && !call.arguments[1].is_variable() &&
      sparql::CallSite([] { pg::check_interrupts(); }).regex(decode(call.arguments[1].text).text, "") ==
          nullptr) {
    throw Error(
        sqlstate::kInvalidParameterValue,
        fmt::format("invalid regular expression \"{}\"", utf8::excerpt(decode(call.arguments[1].text).text)))
        .at(call.offset);
  }
}

void check_bindings(const rules::Rule& rule, const Clause& clause) {
  std::set<int> bound;
  const auto require = [&](const Term& term, int offset) {
    if (!term.is_variable() || clause.binds(term.variable) || bound.contains(term.variable)) return;
    throw Error(sqlstate::kUndefinedVariable,
                fmt::format("variable ?{} has no value", utf8::excerpt(rule.variables[term.variable])))
        .with_hint("It must stand in a triple pattern of the body, or be the result of an earlier built-in.")
        .at(offset);
  };
  Clause axioms;
  axioms.body = axioms_of(clause);
  for (const Call& call : clause.calls) {
    if (find_builtin(call.name)->role != Builtin::Role::kList) continue;
    if (!call.arguments[0].is_variable() || !axioms.binds(call.arguments[0].variable)) {
      throw Error(sqlstate::kFeatureNotSupported,
                  fmt::format("built-in \"{}\" reads only the lists of OWL axioms", call.name))
          .with_hint("Walk other lists with rdf:first and rdf:rest.")
          .at(call.offset);
    }
    for (const Term& argument : call.arguments) bound.insert(argument.variable);
  }
  for (const Call& call : clause.calls) {
    const bool computes = find_builtin(call.name)->computes();
    for (size_t i = 0; i + (computes ? 1 : 0) < call.arguments.size(); ++i)
      require(call.arguments[i], call.offset);
    if (computes) bound.insert(call.arguments.back().variable);
  }
  for (const Term* term : clause.head.terms()) require(*term, clause.head.offset);
}

}  // namespace

void check_rule(const rules::Rule& rule) {
  if (rule.name == kAsserted || rule.name.size() > kLongestName) {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("invalid rule name \"{}\"", utf8::excerpt(rule.name, 60)))
        .with_detail(fmt::format("A name has at most {} bytes, and is not \"{}\".", kLongestName, kAsserted))
        .at(rule.offset);
  }
  std::ranges::for_each(rule.calls, check_call);
  std::set<int> predicates;
  for (const Atom& atom : rule.body) {
    if (atom.predicate.is_variable()) predicates.insert(atom.predicate.variable);
  }
  for (const Call& call : rule.calls) {
    if (call.name == "listForAll" && call.arguments[2].is_variable())
      predicates.insert(call.arguments[2].variable);
  }
  if (predicates.size() > kMostVariablePredicates) {
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("a rule can have at most {} variable predicates", kMostVariablePredicates))
        .at(rule.offset);
  }
  for (const Clause& clause : clauses_of(rule)) check_bindings(rule, clause);
}

}  // namespace rqlstore::reasoner
