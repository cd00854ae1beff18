#include <algorithm>
#include <bit>
#include <memory>
#include <vector>

#include "pg/commit.h"
#include "pg/settings.h"
#include "store/catalogue/dictionary.h"
#include "store/read/uri_cache.h"

extern "C" {
#include <utils/inval.h>
}

namespace rqlstore::store {
namespace {

constexpr size_t kBytesPerSlot = 64;
constexpr size_t kLongestCached = 2000;

// Each id has one slot, and the texts lie in one block, which starts afresh when it is full.
class UriCache {
 public:
  Datum find(Oid dictionary, Id id) const {
    if (slots_ == nullptr || is_outdated()) return 0;
    const Slot& slot = slots_[position(dictionary, id)];
    return slot.id == id && slot.dictionary == dictionary ? PointerGetDatum(text_.get() + slot.offset) : 0;
  }

  void remember(Oid dictionary, Id id, std::string_view uri) {
    const size_t size = INTALIGN(VARHDRSZ + uri.size());
    if (is_outdated() || used_ + size > text_bytes_) start_afresh();
    if (uri.size() > kLongestCached || used_ + size > text_bytes_) return;
    char* datum = text_.get() + used_;
    SET_VARSIZE(datum, VARHDRSZ + uri.size());
    uri.copy(VARDATA(datum), uri.size());
    slots_[position(dictionary, id)] = {id, dictionary, static_cast<uint32_t>(used_)};
    used_ += size;
    if (std::find(dictionaries_.begin(), dictionaries_.end(), dictionary) == dictionaries_.end()) {
      dictionaries_.push_back(dictionary);
    }
  }

  // A dropped table's OID can come back as another dictionary's.
  void forget(Oid table) {
    if (table == InvalidOid ||
        std::find(dictionaries_.begin(), dictionaries_.end(), table) != dictionaries_.end()) {
      size_kb_ = -1;
    }
  }

 private:
  struct Slot {
    Id id;
    Oid dictionary;
    uint32_t offset;
  };
  struct Free {
    void operator()(void* memory) const { free(memory); }
  };

  bool is_outdated() const { return size_kb_ != pg::settings::uri_cache_kb || rollbacks_ != pg::rollbacks(); }

  size_t position(Oid dictionary, Id id) const {
    return (static_cast<size_t>(id) + size_t{dictionary} * 40503) & slot_mask_;
  }

  // calloc() leaves the pages untouched, so a connection pays only for what it uses.
  void start_afresh() {
    size_kb_ = pg::settings::uri_cache_kb;
    rollbacks_ = pg::rollbacks();
    const size_t bytes = static_cast<size_t>(size_kb_) * 1024;
    const size_t slot_count = std::bit_floor(std::max<size_t>(bytes / kBytesPerSlot, 1));
    slot_mask_ = slot_count - 1;
    used_ = 0;
    dictionaries_.clear();
    slots_.reset();
    text_.reset();
    text_bytes_ = bytes - std::min(bytes, slot_count * sizeof(Slot));
    slots_.reset(static_cast<Slot*>(calloc(slot_count, sizeof(Slot))));
    text_.reset(static_cast<char*>(malloc(text_bytes_ + 1)));
    if (slots_ == nullptr || text_ == nullptr) text_bytes_ = 0;
  }

  int size_kb_ = -1;
  uint64_t rollbacks_ = 0;
  std::unique_ptr<Slot[], Free> slots_;
  size_t slot_mask_ = 0;
  std::unique_ptr<char, Free> text_;
  size_t text_bytes_ = 0;
  size_t used_ = 0;
  std::vector<Oid> dictionaries_;
};

UriCache cache;

}  // namespace

Datum cached_uri(Oid dictionary, Id id) {
  if (const Datum hit = cache.find(dictionary, id)) return pg::bytes_datum(pg::bytes_of(hit));
  static bool is_watching = false;
  if (!is_watching)
    pg::call([] { CacheRegisterRelcacheCallback([](Datum, Oid table) { cache.forget(table); }, 0); });
  is_watching = true;

  const auto uri = Dictionary(dictionary, pg::kRead).uri_of(id);
  if (!uri) return 0;
  cache.remember(dictionary, id, *uri);
  return pg::bytes_datum(*uri);
}

}  // namespace rqlstore::store
