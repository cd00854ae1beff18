#pragma once

#include <string>

#include "pg/guard.h"

namespace rqlstore::pg {

// Whether the current role has the privileges of pg_read_server_files. The second throws if not.
bool may_read_server_files();
void require_server_files();

// A large object's content in a temporary file, for a thread that cannot ask PostgreSQL for it.
class LargeObjectCopy {
 public:
  explicit LargeObjectCopy(Oid object);
  ~LargeObjectCopy();
  LargeObjectCopy(const LargeObjectCopy&) = delete;
  LargeObjectCopy& operator=(const LargeObjectCopy&) = delete;

  const std::string& path() const { return path_; }

 private:
  int file_;
  std::string path_;
};

}  // namespace rqlstore::pg
