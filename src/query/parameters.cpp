#include "query/parameters.h"

#include <optional>

#include <fmt/core.h>

#include "pg/guard.h"
#include "pg/json.h"
#include "pg/native.h"
#include "types/term_syntax.h"
#include "types/utf8.h"

extern "C" {
#include <catalog/pg_type.h>
}

namespace rqlstore::query {
namespace {

using Event = pg::JsonReader::Event;

Error not_a_term(std::string_view name) {
  return Error(sqlstate::kInvalidParameterValue,
               fmt::format("parameter \"{}\" is not an RDF term", utf8::excerpt(name)))
      .with_hint(R"(Give a string, number or boolean, {"uri": ...}, or {"value": ...} with a "datatype" )"
                 R"(or a "language", or an array of those.)");
}

std::string term_from_object(pg::JsonReader& json, std::string_view name) {
  std::map<std::string_view, std::string_view> parts;
  while (json.next() == Event::kKey) {
    const std::string_view key = json.text();
    if (json.next() != Event::kString) throw not_a_term(name);
    parts[key] = json.text();
  }
  if (parts.size() == 1 && parts.contains("uri")) return parse_uri(parts["uri"]);
  const size_t known = 1 + (parts.contains("datatype") || parts.contains("language") ? 1 : 0);
  if (!parts.contains("value") || parts.size() != known) throw not_a_term(name);
  const TermView literal = TermView::literal(parts["value"], parts["datatype"], parts["language"]);
  check_term(literal);
  return encode(literal);
}

std::optional<std::string> term_at(Event event, pg::JsonReader& json, std::string_view name) {
  switch (event) {
    case Event::kNull:
      return std::nullopt;
    case Event::kString:
      return encode(TermView::literal(json.text()));
    case Event::kNumber:
      return pg::term_from_native(json.scalar(), NUMERICOID);
    case Event::kBoolean:
      return pg::term_from_native(json.scalar(), BOOLOID);
    case Event::kBeginObject:
      return term_from_object(json, name);
    default:
      throw not_a_term(name);
  }
}

}  // namespace

Parameters parameters_from(NullableDatum params) {
  Parameters parameters;
  if (params.isnull) return parameters;
  pg::JsonReader json(params.value);
  if (json.next() != Event::kBeginObject) {
    throw Error(sqlstate::kInvalidParameterValue, "params must be a JSON object")
        .with_hint(R"(For instance {"name": "Picasso", "year": 1937} binds ?name and ?year.)");
  }
  while (json.next() == Event::kKey) {
    const std::string name(json.text());
    Parameter& parameter = parameters[name];
    Event event = json.next();
    parameter.is_list = event == Event::kBeginArray;
    while (!parameter.is_list || (event = json.next()) != Event::kEndArray) {
      pg::check_interrupts();
      if (auto term = term_at(event, json, name)) parameter.terms.push_back(std::move(*term));
      if (!parameter.is_list) break;
    }
  }
  return parameters;
}

}  // namespace rqlstore::query
