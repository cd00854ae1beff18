#pragma once

#include <functional>
#include <string>

#include "loader/read/stream.h"

namespace rqlstore::read {

// A file that may or may not be packed.
struct Entry {
  std::string name;        // for messages
  std::string uri;         // empty if it has none
  bool is_member = false;  // one of many, so it need not be RDF
};

using EntryVisitor = std::function<void(const Entry& entry, Lookahead& content)>;

// Takes off compression and archives, known by their content, and visits every plain file inside.
// `keep_alive` is called for every block that comes out, and may throw.
void unpack(Origin& origin, const Entry& entry, const std::function<void()>& keep_alive,
            const EntryVisitor& visit);

}  // namespace rqlstore::read
