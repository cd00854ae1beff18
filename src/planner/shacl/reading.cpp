#include "planner/shacl/reading.h"

#include <array>

#include <fmt/format.h>

#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::planner::shacl {

namespace {

using Sort = Parameters::Sort;

bool is_of_sort(const TermView& term, Sort sort) {
  const std::string_view datatype = term.is_literal() ? term.effective_datatype() : "";
  switch (sort) {
    case Sort::kAny:
      return true;
    case Sort::kIri:
      return term.kind == TermKind::kIri;
    case Sort::kResource:
      return !term.is_literal();
    case Sort::kLiteral:
      return term.is_literal();
    case Sort::kString:
      return datatype == vocabulary::kString;
    case Sort::kText:
      return datatype == vocabulary::kString || !term.language.empty();
    case Sort::kCount:
      return xsd::kind_of(term) == xsd::kTypedInteger && xsd::parse_double(term.text) >= 0;
    default:
      return xsd::kind_of(term) == xsd::kTypedBoolean;
  }
}

}  // namespace

void Parameters::check(std::string_view what, const std::string& term, Sort sort) const {
  constexpr std::array kWanted = {"",         "an IRI",   "an IRI or a blank node", "a literal",
                                  "a string", "a string", "a whole number from 0",  "true or false"};
  if (!is_of_sort(decode(term), sort))
    fail(fmt::format("{} must be {}, not {}", what, kWanted.at(static_cast<size_t>(sort)),
                     source_.namer(term)));
}

std::vector<std::string> Parameters::all(std::string_view name, Sort sort) const {
  std::vector<std::string> values = source_.graph.objects(node_, fmt::format(RQLSTORE_SH "{}", name));
  for (const std::string& value : values) check(fmt::format("sh:{}", name), value, sort);
  return values;
}

std::optional<std::string> Parameters::at_most_one(std::string_view name, Sort sort) const {
  const std::vector<std::string> values = all(name, sort);
  if (values.size() > 1) fail(fmt::format("it has more than one sh:{}", name));
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

std::string Parameters::one(std::string_view name, Sort sort) const {
  std::optional<std::string> value = at_most_one(name, sort);
  if (!value) fail(fmt::format("{} has no sh:{}", node_ == shape_.node ? "it" : source_.namer(node_), name));
  return std::move(*value);
}

// SHACL names the term true, and no other spelling.
bool Parameters::is_true(std::string_view name) const {
  return decode(at_most_one(name, Sort::kBoolean).value_or("")).text == "true";
}

std::vector<std::string> Parameters::members(std::string_view name, const std::string& list,
                                             Sort sort) const {
  std::optional<std::vector<std::string>> members = source_.graph.list(list);
  if (!members) fail(fmt::format("sh:{} must be a list, not {}", name, source_.namer(list)));
  for (const std::string& member : *members) check(fmt::format("a member of sh:{}", name), member, sort);
  return std::move(*members);
}

}  // namespace rqlstore::planner::shacl
