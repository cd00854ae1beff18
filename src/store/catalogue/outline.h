#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "types/term.h"

// A resource's direct classes and the properties it is the subject of, as _resources.outline holds them.
namespace rqlstore::store::outline {

using Item = uint64_t;
inline Item item(bool is_class, Id id) { return static_cast<Item>(id) * 2 + (is_class ? 0 : 1); }
inline bool is_class(Item item) { return item % 2 == 0; }
inline Id id_of(Item item) { return static_cast<Id>(item / 2); }

// Items are in ascending order.
inline void encode(std::span<const Item> items, std::string& out) {
  out.clear();
  for (Item item : items) {
    for (; item >= 0x80; item >>= 7) out += static_cast<char>(item | 0x80);
    out += static_cast<char>(item);
  }
}

inline std::vector<Item> decode(std::string_view bytes) {
  std::vector<Item> items;
  Item item = 0;
  unsigned shift = 0;
  for (const char byte : bytes) {
    item |= static_cast<Item>(byte & 0x7F) << (shift % 64);
    shift += 7;
    if ((byte & 0x80) != 0) continue;
    items.push_back(item);
    item = shift = 0;
  }
  return items;
}

}  // namespace rqlstore::store::outline
