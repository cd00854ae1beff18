#include "types/spool.h"

#include <system_error>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

#include "types/error.h"

namespace rqlstore {

namespace {

constexpr size_t kMostInMemory = size_t{2} << 20;
constexpr size_t kPageBytes = size_t{16} << 10;

Error failure(const char* action) {
  return {sqlstate::kIoError,
          fmt::format("could not {} a temporary file: {}", action, std::generic_category().message(errno))};
}

}  // namespace

Spool::~Spool() {
  if (file_.descriptor >= 0) close(file_.descriptor);
}

void Spool::append(std::string_view bytes) {
  tail_ += bytes;
  if (tail_.size() < kMostInMemory) return;
  if (file_.descriptor < 0) file_ = open_();
  if (size() > file_.most_bytes)
    throw Error(sqlstate::kProgramLimitExceeded,
                fmt::format("temporary file size exceeds temp_file_limit ({}kB)", file_.most_bytes >> 10));
  for (std::string_view rest = tail_; !rest.empty();) {
    const ssize_t count = pwrite(file_.descriptor, rest.data(), rest.size(), static_cast<off_t>(written_));
    if (count <= 0) throw failure("write to");
    written_ += count;
    rest.remove_prefix(count);
  }
  tail_.clear();
}

void Spool::clear() {
  if (std::exchange(written_, 0) > 0) pages_ = {};
  tail_.clear();
}

std::string_view Spool::piece_at(uint64_t offset) {
  if (offset >= written_) return std::string_view(tail_).substr(offset - written_, kPageBytes);
  Page& page = pages_[offset / kPageBytes % pages_.size()];
  if (offset < page.start || offset >= page.start + page.bytes.size()) {
    page.start = offset - offset % kPageBytes;
    page.bytes.resize(std::min<uint64_t>(kPageBytes, written_ - page.start));
    if (pread(file_.descriptor, page.bytes.data(), page.bytes.size(), static_cast<off_t>(page.start)) !=
        static_cast<ssize_t>(page.bytes.size()))
      throw failure("read");
  }
  return std::string_view(page.bytes).substr(offset - page.start);
}

void Spool::read(uint64_t offset, size_t size, char* out) {
  for (size_t done = 0; done < size;) done += piece_at(offset + done).copy(out + done, size - done);
}

}  // namespace rqlstore
