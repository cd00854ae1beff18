#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace rqlstore::server {

// Bytes in memory while they are few, and otherwise in a file without a name. A body is kept here until it is
// whole, so that a slow client holds no connection to the database.
class Spool {
 public:
  static constexpr size_t kBlockBytes = size_t{1} << 20;

  // Throws a Refusal if the disk is full.
  void append(std::string_view bytes);
  uint64_t size() const { return size_; }
  // Up to kBlockBytes from the offset on.
  std::string block_at(uint64_t offset) const;
  std::string whole() const;

 private:
  void write(std::string_view bytes);

  std::string memory_;
  std::unique_ptr<FILE, int (*)(FILE*)> file_{nullptr, fclose};
  uint64_t size_ = 0;
};

}  // namespace rqlstore::server
