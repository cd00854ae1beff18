#include "loader/read/stream.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <cerrno>
#include <cstring>

#include "types/error.h"

namespace rqlstore::read {

Origin::Origin(std::string_view bytes, Observer observer)
    : observer_(std::move(observer)), bytes_(bytes), size_(bytes.size()) {}

Origin::Origin(const std::string& path, std::string name, Observer observer)
    : name_(std::move(name)), observer_(std::move(observer)) {
  struct stat status {};
  // A pipe or a device could block for ever, where no cancel reaches.
  if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode))
    throw Error(sqlstate::kInvalidParameterValue, fmt::format("\"{}\" is not a regular file", name_));
  size_ = status.st_size;
  file_ = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file_ >= 0) return;
  const int cause = errno;
  throw Error(cause == ENOENT || cause == ENOTDIR ? sqlstate::kUndefinedFile
              : cause == EACCES                   ? sqlstate::kInsufficientPrivilege
                                                  : sqlstate::kIoError,
              fmt::format("could not open file \"{}\": {}", name_, std::strerror(cause)))
      .with_hint("rdf_load reads the server's files. For the client's, use \\lo_import and rdf_load_object.");
}

Origin::~Origin() {
  if (file_ >= 0) close(file_);
}

std::string_view Origin::block_at(uint64_t offset, std::string& buffer) const {
  observer_(std::min(offset_, size_));
  if (file_ < 0) return bytes_.substr(std::min(offset, size_), kBlockBytes);
  buffer.resize(kBlockBytes);
  const ssize_t size = pread(file_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
  if (size >= 0) return {buffer.data(), static_cast<size_t>(size)};
  throw Error(sqlstate::kIoError, fmt::format("could not read file \"{}\": {}", name_, std::strerror(errno)));
}

std::string_view Origin::next() {
  const std::string_view block = block_at(offset_, buffer_);
  offset_ += block.size();
  return block;
}

uint64_t Origin::hash() {
  if (hash_ != 0) return hash_;
  std::string buffer;
  std::string_view block;
  for (uint64_t offset = 0; !(block = block_at(offset, buffer)).empty(); offset += block.size())
    hash_ = XXH3_64bits_withSeed(block.data(), block.size(), hash_);
  return hash_;
}

std::string& Lookahead::head(size_t bytes) {
  while (head_.size() < bytes && !is_whole_) {
    const std::string_view block = source_.next();
    head_ += block;
    is_whole_ = block.empty();
  }
  return head_;
}

std::string_view Lookahead::next() {
  if (served_ == head_.size()) return is_whole_ ? std::string_view() : source_.next();
  const std::string_view block = std::string_view(head_).substr(served_, kBlockBytes);
  served_ += block.size();
  return block;
}

}  // namespace rqlstore::read
