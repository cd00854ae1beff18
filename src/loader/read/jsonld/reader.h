#pragma once

#include "loader/read/jsonld/processor.h"

namespace rqlstore::read::jsonld {

// Reads JSON-LD 1.1, JSON Lines of it, and the scripts of HTML pages. One reader serves all documents of a
// load.
class Reader {
 public:
  Reader(Sink& sink, const std::function<void()>& keep_alive);

  void read(Stream& text, bool is_page, Document& document);

 private:
  void read_page(Stream& text, Values& values, Document& document);

  const std::function<void()>& keep_alive_;
  std::deque<Spool> spools_;
  ContextProcessor contexts_;
};

}  // namespace rqlstore::read::jsonld
