#include "remote/servers.h"

#include <charconv>
#include <climits>
#include <map>

#include <fmt/format.h>

#include "pg/nodes.h"
#include "pg/sql.h"
#include "types/error.h"
#include "types/utf8.h"

extern "C" {
#include <access/reloptions.h>
#include <catalog/pg_foreign_server.h>
#include <catalog/pg_user_mapping.h>
#include <commands/defrem.h>
#include <foreign/foreign.h>
#include <miscadmin.h>
#include <utils/syscache.h>
}

namespace rqlstore::remote {

namespace {

using Options = std::map<std::string, std::string>;

constexpr int64_t kLargestNumber = int64_t{1} << 50;

Options options_of(const List* list) {
  Options options;
  for (auto* option : pg::items<DefElem>(list))
    options[option->defname] = pg::call([=] { return defGetString(option); });
  return options;
}

int64_t number_of(const Options& options, const std::string& name, int64_t otherwise) {
  const auto given = options.find(name);
  if (given == options.end()) return otherwise;
  int64_t number = 0;
  const char* end = given->second.data() + given->second.size();
  if (std::from_chars(given->second.data(), end, number).ptr == end && number > 0 && number <= kLargestNumber)
    return number;
  throw Error(sqlstate::kInvalidParameterValue,
              fmt::format("option \"{}\" must be a whole number above zero", name));
}

// The role's own, or else that of PUBLIC.
Options mapping_of(Oid server) {
  return options_of(pg::call([server]() -> List* {
    const bool exists = SearchSysCacheExists2(USERMAPPINGUSERSERVER, GetUserId(), server) ||
                        SearchSysCacheExists2(USERMAPPINGUSERSERVER, InvalidOid, server);
    return exists ? GetUserMapping(GetUserId(), server)->options : NIL;
  }));
}

// The one with the longest URL, or null.
const ForeignServer* best_server_for(const Url& url) {
  const char* const usable = R"sql(
      SELECT s.oid FROM pg_foreign_server s JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
      WHERE w.fdwname = 'rqlstore_http' AND has_server_privilege(s.oid, 'USAGE') ORDER BY s.srvname)sql";
  const ForeignServer* best = nullptr;
  size_t longest = 0;
  pg::query(usable, {}, [&](const pg::Row& row) {
    const ForeignServer* candidate =
        pg::call([id = DatumGetObjectId(row.datum(0))] { return GetForeignServer(id); });
    const std::optional<Url> root = Url::parse(options_of(candidate->options)["url"]);
    if (!root || !url.lies_under(*root) || root->path.size() <= longest) return;
    best = candidate;
    longest = root->path.size();
  });
  return best;
}

}  // namespace

bool has_server_for(const Url& url) { return best_server_for(url) != nullptr; }

Server server_for(const Url& url) {
  const ForeignServer* best = best_server_for(url);
  if (best == nullptr) {
    throw Error(
        sqlstate::kInsufficientPrivilege,
        fmt::format("<{}> is under no foreign server that this role may use", utf8::excerpt(url.whole)))
        .with_hint(fmt::format(
            "A superuser can allow it with CREATE SERVER name FOREIGN DATA WRAPPER rqlstore_http "
            "OPTIONS (url {}), and GRANT USAGE on that.",
            pg::quote_text(utf8::excerpt(url.whole.substr(0, url.whole.find('/', sizeof "https://"))) +
                           "/")));
  }
  Options options = options_of(best->options);
  Options mapping = mapping_of(best->serverid);
  const Server usual;
  return {best->servername,
          static_cast<long>(
              std::min<int64_t>(number_of(options, "timeout", usual.timeout_seconds), INT_MAX / 1000)),
          number_of(options, "max_bytes", usual.most_bytes),
          options["ca_file"],
          options["proxy"],
          mapping["user"],
          mapping["password"],
          mapping["token"]};
}

void check_options(Datum options, Oid catalog) {
  Options given = options_of(pg::call([options] { return untransformRelOptions(options); }));
  const std::string_view known = catalog == ForeignServerRelationId
                                     ? "url, timeout, max_bytes, ca_file, proxy"
                                 : catalog == UserMappingRelationId ? "user, password, token"
                                                                    : "";
  for (const auto& [name, value] : given) {
    if (fmt::format(", {}, ", known).find(fmt::format(", {}, ", name)) == std::string::npos) {
      throw Error(sqlstate::kInvalidParameterValue, fmt::format("unknown option \"{}\"", name))
          .with_hint(known.empty() ? "There are none here." : fmt::format("The options are {}.", known));
    }
    if (value.find_first_of("\r\n") != std::string::npos)
      throw Error(sqlstate::kInvalidParameterValue,
                  fmt::format("option \"{}\" cannot have a line break", name));
  }
  if (catalog != ForeignServerRelationId) return;
  // Owning a server, or having the use of the wrapper, would otherwise open the whole network.
  if (!pg::call(superuser))
    throw Error(sqlstate::kInsufficientPrivilege,
                "only a superuser can set the options of a server of rqlstore_http");
  const std::optional<Url> url = Url::parse(given["url"]);
  if (!url || url->has_query)
    throw Error(sqlstate::kInvalidParameterValue,
                "option \"url\" must be an http or https URL without a user or a query");
  number_of(given, "timeout", 0);
  number_of(given, "max_bytes", 0);
}

}  // namespace rqlstore::remote
