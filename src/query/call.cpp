#include "query/call.h"

#include "pg/extension.h"
#include "pg/settings.h"

namespace rqlstore::query {

std::optional<QueryFunction> query_function(Oid function) {
  using Form = QueryFunction::Form;
  const std::string name = pg::name_of_our_function(function);
  for (const Language& language : languages()) {
    if (!name.starts_with(language.name)) continue;
    const std::string_view suffix = std::string_view(name).substr(strlen(language.name));
    // Generated SQL calls others whose names start the same.
    if (!suffix.empty() && suffix != "_rows" && suffix != "_sql" && suffix != "_serialize" &&
        suffix != "_stream" && suffix != "_update")
      break;
    return QueryFunction{&language, suffix.empty()      ? Form::kJson
                                    : suffix == "_rows" ? Form::kRows
                                                        : Form::kOther};
  }
  return std::nullopt;
}

Call running_call(FunctionCallInfo fcinfo, std::optional<int> params, int store) {
  const std::optional<QueryFunction> function = query_function(fcinfo->flinfo->fn_oid);
  if (!function) throw Error(sqlstate::kWrongState, "a query function of rqlstore has been renamed");
  return {function->language, std::string(pg::required_argument(fcinfo, 0, "query")),
          parameters_from(params ? fcinfo->args[*params] : pg::kNull),
          pg::settings::store_name(fcinfo, store)};
}

}  // namespace rqlstore::query
