#pragma once

#include <deque>

#include "loader/read/jsonld/json.h"
#include "loader/read/stream.h"
#include "types/spool.h"

namespace rqlstore::read::jsonld {

// Reads JSON a piece at a time. What gives the items of "@graph" their meaning may come after them, so such
// an array waits unread in a spool until its object has ended.
class Values {
 public:
  Values(Document& document, std::deque<Spool>& spools, const std::function<void()>& keep_alive)
      : document_(document), spools_(spools), keep_alive_(keep_alive) {}

  // Visits each of the values that follow one another in the text, or the items of one that is an array.
  // `ordinal` counts the values from 0.
  void read(Stream& text, Position start,
            const std::function<void(Json&, uint64_t ordinal, bool is_item)>& visit);
  // One value, whole. Throws JsonParser::Fault.
  Json read_whole(std::string_view text);

 private:
  class Builder;

  Document& document_;
  // One for each level of unread arrays.
  std::deque<Spool>& spools_;
  const std::function<void()>& keep_alive_;
};

}  // namespace rqlstore::read::jsonld
