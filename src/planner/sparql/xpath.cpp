#include <algorithm>

#include "planner/sparql/translator.h"
#include "types/sparql/functions.h"
#include "types/vocabulary.h"

// XPath's functions by their IRIs. Most are SPARQL's own under another name.
namespace rqlstore::planner::from_sparql {

namespace {

constexpr std::string_view kFunctions = "http://www.w3.org/2005/xpath-functions#";
constexpr std::string_view kMath = "http://www.w3.org/2005/xpath-functions/math#";

constexpr std::pair<std::string_view, std::string_view> kOtherNames[] = {
    {"abs", "abs"},
    {"boolean", "effective-boolean"},
    {"ceiling", "ceil"},
    {"contains", "contains"},
    {"encode-for-uri", "encode_for_uri"},
    {"ends-with", "strends"},
    {"floor", "floor"},
    {"lower-case", "lcase"},
    {"matches", "regex"},
    {"replace", "replace"},
    {"starts-with", "strstarts"},
    {"string", "xsd:string"},
    {"string-length", "strlen"},
    {"substring", "substr"},
    {"substring-after", "strafter"},
    {"substring-before", "strbefore"},
    {"upper-case", "ucase"},
    {"adjust-date-to-timezone", "adjust"},
    {"adjust-dateTime-to-timezone", "adjust"},
    {"adjust-time-to-timezone", "adjust"}};

std::string name_of(std::string_view local) {
  const auto* other =
      std::ranges::find(kOtherNames, local, &std::pair<std::string_view, std::string_view>::first);
  if (other != std::end(kOtherNames)) return std::string(other->second);
  const std::string_view part = local.substr(0, local.find('-'));
  const bool is_of_date = part == "year" || part == "month" || part == "day" || part == "timezone";
  const bool is_of_time = part == "hours" || part == "minutes" || part == "seconds" || part == "timezone";
  const std::string_view whole = local.substr(part.size());
  const bool is_part = (is_of_date && whole == "-from-date") || (is_of_time && whole == "-from-time") ||
                       ((is_of_date || is_of_time) && whole == "-from-dateTime");
  return is_part ? std::string(part) : "fn:" + std::string(local);
}

ExprPtr without_arguments(std::string_view local) {
  const ExprPtr now = make_expr({Op::kNow, {xsd::kTypedDateTime}});
  if (local == "true" || local == "false") return make_boolean(local == "true");
  if (local == "implicit-timezone")
    return make_constant(TermView::literal("PT0S", RQLSTORE_XSD "dayTimeDuration"));
  if (local == "current-date" || local == "current-time")
    return builtin("xsd:" + std::string(local.substr(sizeof "current")), {now});
  return local == "current-dateTime" ? now : nullptr;
}

}  // namespace

ExprPtr xpath_call(std::string_view iri, std::vector<ExprPtr> arguments) {
  if (!iri.starts_with(kFunctions) && !iri.starts_with(kMath)) return nullptr;
  const std::string_view local = iri.substr(iri.find('#') + 1);
  const std::string name = iri.starts_with(kMath) ? "math:" + std::string(local) : name_of(local);
  if (name == "math:pi" && arguments.empty())
    return make_constant(TermView::literal("3.141592653589793E0", RQLSTORE_XSD "double"));
  if (name == "fn:not" && arguments.size() == 1)
    return negation(builtin("effective-boolean", std::move(arguments)));
  if (name == "fn:concat") {
    for (ExprPtr& argument : arguments) argument = builtin("xsd:string", {argument});
    return concatenation(arguments);
  }
  const sparql::Function* function = sparql::find_function(name);
  if (function == nullptr)
    return arguments.empty() && iri.starts_with(kFunctions) ? without_arguments(local) : nullptr;
  const bool fits =
      arguments.size() >= function->least_arguments && arguments.size() <= function->most_arguments;
  return fits ? builtin(name, std::move(arguments)) : nullptr;
}

}  // namespace rqlstore::planner::from_sparql
