#include "loader/read/unpack.h"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <clocale>
#include <memory>

#include "loader/read/files.h"
#include "loader/read/libarchive.h"
#include "loader/read/limits.h"
#include "types/error.h"
#include "types/utf8.h"

namespace rqlstore::read {
namespace {

using namespace std::string_view_literals;
using KeepAlive = std::function<void()>;

constexpr size_t kTarHeaderBytes = 512;
constexpr size_t kTarMagicOffset = 257;

enum class Packing : uint8_t { kNone, kGzip, kOtherCompression, kTar, kZip };

Packing packing_of(std::string_view head) {
  if (head.starts_with("\x1F\x8B")) return Packing::kGzip;
  if (head.starts_with("PK\3\4") || head.starts_with("PK\5\6")) return Packing::kZip;
  const bool is_bzip2 = head.starts_with("BZh") && head.size() > 4 && (head[4] == '1' || head[4] == 0x17);
  // A zstd file may open with a skippable frame.
  const bool is_zstd = head.starts_with("\x28\xB5\x2F\xFD") || head.starts_with("\x50\x2A\x4D\x18");
  if (head.size() >= kTarHeaderBytes) {
    const std::string_view magic = head.substr(kTarMagicOffset);
    if (magic.starts_with("ustar\0"sv) || magic.starts_with("ustar  \0"sv)) return Packing::kTar;
  }
  return is_bzip2 || is_zstd || head.starts_with("\3757zXZ") ? Packing::kOtherCompression : Packing::kNone;
}

Error damaged(std::string_view name, const char* cause) {
  return {sqlstate::kDataException,
          fmt::format("could not unpack \"{}\": {}", name,
                      utf8::excerpt(cause == nullptr ? "it is damaged or cut short" : cause))};
}

// libarchive reads gzip too, but does not check its checksum.
class Gunzip final : public Stream {
 public:
  Gunzip(Stream& source, std::string_view name, const KeepAlive& keep_alive)
      : source_(source), name_(name), keep_alive_(keep_alive) {
    constexpr int kGzipWindow = MAX_WBITS + 16;
    if (inflateInit2(&state_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&state_); }

  std::string_view next() override {
    keep_alive_();
    state_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
    state_.avail_out = buffer_.size();
    while (state_.avail_out == buffer_.size() && has_member()) {
      const int result = inflate(&state_, Z_NO_FLUSH);
      if (result != Z_OK && result != Z_STREAM_END) throw damaged(name_, state_.msg);
      is_between_members_ = result == Z_STREAM_END;
      if (is_between_members_) inflateReset(&state_);
    }
    return {buffer_.data(), buffer_.size() - state_.avail_out};
  }

 private:
  // Fetches input, and steps over the zeros that may pad a file.
  bool has_member() {
    while (true) {
      if (state_.avail_in == 0) {
        const std::string_view block = source_.next();
        if (block.empty()) return !is_between_members_;
        state_.next_in = reinterpret_cast<const Bytef*>(block.data());
        state_.avail_in = block.size();
      }
      if (!is_between_members_ || *state_.next_in != 0) return true;
      ++state_.next_in;
      --state_.avail_in;
    }
  }

  Stream& source_;
  std::string_view name_;
  const KeepAlive& keep_alive_;
  z_stream state_{};
  bool is_between_members_ = false;
  std::string buffer_ = std::string(kBlockBytes, '\0');
};

// As a stream, the content of the current entry.
class Archive final : public Stream {
 public:
  Archive(Stream& source, Origin* seekable, Packing packing, std::string_view name,
          const KeepAlive& keep_alive)
      : source_(source), seekable_(seekable), name_(name), keep_alive_(keep_alive) {
    archive* handle = handle_.get();
    if (handle == nullptr) throw std::bad_alloc();
    if (packing == Packing::kTar) {
      libarchive().read_support_format_tar(handle);
    } else if (packing == Packing::kZip) {
      libarchive().read_support_format_zip(handle);
    } else {
      // A warning here would mean that libarchive starts a program to do the work.
      for (const auto support : {libarchive().read_support_filter_bzip2, libarchive().read_support_filter_xz,
                                 libarchive().read_support_filter_zstd}) {
        if (support(handle) != ARCHIVE_OK) fail();
      }
      libarchive().read_support_format_raw(handle);
      libarchive().read_support_format_empty(handle);
    }
    libarchive().read_set_read_callback(handle, on_read);
    if (seekable != nullptr) libarchive().read_set_seek_callback(handle, on_seek);
    libarchive().read_set_callback_data(handle, this);
    if (libarchive().read_open1(handle) != ARCHIVE_OK) fail();
  }

  // Null at the end.
  archive_entry* next_entry() {
    keep_alive_();
    archive_entry* entry = nullptr;
    const int result = libarchive().read_next_header(handle_.get(), &entry);
    if (failure_ || (result != ARCHIVE_OK && result != ARCHIVE_WARN && result != ARCHIVE_EOF)) fail();
    return result == ARCHIVE_EOF ? nullptr : entry;
  }

  std::string_view next() override {
    keep_alive_();
    const la_ssize_t size = libarchive().read_data(handle_.get(), buffer_.data(), buffer_.size());
    if (failure_ || size < 0) fail();
    return {buffer_.data(), static_cast<size_t>(size)};
  }

 private:
  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    throw damaged(name_, libarchive().error_string(handle_.get()));
  }

  // No exception may pass through libarchive.
  static la_ssize_t on_read(archive* /*handle*/, void* data, const void** out) noexcept {
    auto& self = *static_cast<Archive*>(data);
    try {
      const std::string_view block = self.source_.next();
      *out = block.data();
      return static_cast<la_ssize_t>(block.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t on_seek(archive* /*handle*/, void* data, la_int64_t distance, int whence) noexcept {
    Origin& origin = *static_cast<Archive*>(data)->seekable_;
    const uint64_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? origin.offset() : origin.size();
    if (from + distance > origin.size()) return ARCHIVE_FATAL;
    origin.seek(from + distance);
    return static_cast<la_int64_t>(origin.offset());
  }

  Stream& source_;
  Origin* seekable_;
  std::string_view name_;
  const KeepAlive& keep_alive_;
  std::exception_ptr failure_;
  std::string buffer_ = std::string(kBlockBytes, '\0');
  std::unique_ptr<archive, int (*)(archive*)> handle_{libarchive().read_new(), libarchive().read_free};
};

// libarchive converts the names of members to the thread's locale, and PostgreSQL has set the database's.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  ~Utf8Locale() { uselocale(before_); }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t before_;
};

std::string path_of(archive_entry* entry) {
  const char* path = libarchive().entry_pathname(entry);
  if (path == nullptr) path = libarchive().entry_pathname_utf8(entry);
  std::string_view text = path == nullptr ? "(unnamed)" : path;
  if (text.starts_with("./")) text.remove_prefix(2);
  return std::string(text);
}

bool has_hidden_part(std::string_view path) {
  for (size_t begin = 0, end = 0; begin < path.size(); begin = end + 1) {
    end = std::min(path.find('/', begin), path.size());
    if (is_hidden(path.substr(begin, end - begin))) return true;
  }
  return false;
}

struct Unpacker {
  Origin& origin;
  const KeepAlive& keep_alive;
  const EntryVisitor& visit;

  void open(Stream& stream, const Entry& entry, int depth) const {
    if (depth > kDeepestPacking) {
      throw Error(sqlstate::kProgramLimitExceeded,
                  fmt::format("\"{}\" is packed more than {} times over", entry.name, kDeepestPacking));
    }
    Lookahead content(stream);
    const Packing packing = packing_of(content.head(kTarHeaderBytes));
    if (packing == Packing::kNone) return visit(entry, content);
    if (packing == Packing::kGzip) {
      Gunzip gunzip(content, entry.name, keep_alive);
      return open(gunzip, entry, depth + 1);
    }
    // A zip file's directory is at its end, and only that tells a whole file from one cut short.
    const bool seeks = packing == Packing::kZip && depth == 0;
    if (seeks) origin.seek(0);
    Archive archive(seeks ? stream : content, seeks ? &origin : nullptr, packing, entry.name, keep_alive);
    if (packing == Packing::kOtherCompression) {
      if (archive.next_entry() != nullptr) open(archive, entry, depth + 1);
      return;
    }
    while (archive_entry* header = archive.next_entry()) {
      const std::string path = path_of(header);
      if (libarchive().entry_filetype(header) != AE_IFREG || has_hidden_part(path)) continue;
      Entry member{fmt::format("{}/{}", entry.name, utf8::excerpt(path, PATH_MAX)), entry.uri, true};
      if (!member.uri.empty()) append_uri_path(member.uri.append("/"), path);
      open(archive, member, depth + 1);
    }
    // A checksum of the compression around a tar file comes after the last entry.
    while (packing == Packing::kTar && !content.next().empty()) continue;
  }
};

}  // namespace

void unpack(Origin& origin, const Entry& entry, const KeepAlive& keep_alive, const EntryVisitor& visit) {
  const Utf8Locale locale;
  Unpacker{origin, keep_alive, visit}.open(origin, entry, 0);
}

}  // namespace rqlstore::read
