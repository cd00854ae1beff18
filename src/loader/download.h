#pragma once

#include <string>

#include "loader/load.h"
#include "pg/files.h"

namespace rqlstore::loader {

// A document from another server.
class Download {
 public:
  explicit Download(const std::string& url);

  Counts load(store::Writer& writer, read::Options options) const;

 private:
  pg::ScratchFile file_;
  std::string url_;  // after any redirects
};

}  // namespace rqlstore::loader
