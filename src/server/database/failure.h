#pragma once

#include <libpq-fe.h>

#include "server/http/message.h"

namespace rqlstore::server {

// The database's error as psql would show it, with the status that suits it. A null is a lost connection.
Refusal refusal_for(const PGresult* result, bool is_anonymous);

}  // namespace rqlstore::server
