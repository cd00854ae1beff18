#pragma once

#include <string>

#include "pg/postgres.h"
#include "remote/url.h"

namespace rqlstore::remote {

// A foreign server of the wrapper rqlstore_http, with the current role's mapping.
struct Server {
  std::string name;
  long timeout_seconds = 60;
  int64_t most_bytes = int64_t{1} << 30;
  std::string ca_file;
  std::string proxy;
  std::string user;
  std::string password;
  std::string token;
};

// The one with the longest URL that this one lies under, of those that the role may use. Throws if there is
// none.
Server server_for(const Url& url);
bool has_server_for(const Url& url);

// Throws unless these are the options of a server or a user mapping, as `catalog` says.
void check_options(Datum options, Oid catalog);

}  // namespace rqlstore::remote
