#pragma once

#include <string>

#include "pg/guard.h"
#include "types/spool.h"

namespace rqlstore::pg {

// Whether the current role has the privileges of pg_read_server_files. The second throws if not.
bool may_read_server_files();
void require_server_files();

// In the temporary tablespace, and within temp_file_limit.
Scratch open_scratch();

// A temporary file, for a thread that cannot ask PostgreSQL or the network for the content.
class ScratchFile {
 public:
  ScratchFile();
  ~ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  void append(std::string_view bytes);
  void append_large_object(Oid object);
  const std::string& path() const { return path_; }

 private:
  int file_;
  std::string path_;
  off_t size_ = 0;
};

}  // namespace rqlstore::pg
