#pragma once

#include <functional>

namespace rqlstore::pg {

// Runs `body`. If it throws, undoes all that it did in the database and passes the exception on.
void in_subtransaction(const std::function<void()>& body);

}  // namespace rqlstore::pg
