#include "server/http/spool.h"

#include <cstdlib>
#include <system_error>
#include <utility>

#include <unistd.h>

#include "server/http/message.h"

namespace rqlstore::server {

namespace {

Refusal disk_failure() {
  return {kUnavailable,
          "could not keep the body in a temporary file: " + std::generic_category().message(errno)};
}

FILE* new_file() {
  const char* folder = getenv("TMPDIR");
  std::string path = std::string(folder != nullptr ? folder : "/var/tmp") + "/rqlstore-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) throw disk_failure();
  unlink(path.c_str());
  FILE* file = fdopen(descriptor, "w+");
  if (file != nullptr) return file;
  close(descriptor);
  throw disk_failure();
}

}  // namespace

void Spool::append(std::string_view bytes) {
  size_ += bytes.size();
  if (size_ <= kBlockBytes) return void(memory_ += bytes);
  if (!file_) {
    file_.reset(new_file());
    write(std::exchange(memory_, {}));
  }
  write(bytes);
}

void Spool::write(std::string_view bytes) {
  if (fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) throw disk_failure();
}

std::string Spool::block_at(uint64_t offset) const {
  if (!file_) return memory_.substr(offset);
  std::string block(std::min<uint64_t>(kBlockBytes, size_ - offset), '\0');
  if (fseeko(file_.get(), static_cast<off_t>(offset), SEEK_SET) != 0 ||
      fread(block.data(), 1, block.size(), file_.get()) != block.size())
    throw disk_failure();
  return block;
}

std::string Spool::whole() const {
  std::string bytes;
  while (bytes.size() < size_) bytes += block_at(bytes.size());
  return bytes;
}

}  // namespace rqlstore::server
