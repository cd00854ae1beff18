#pragma once

#include <archive.h>
#include <archive_entry.h>

namespace rqlstore::read {

// clang-format off
#define RQLSTORE_ARCHIVE_FUNCTIONS(X) \
  X(entry_filetype) X(entry_pathname) X(entry_pathname_utf8) X(error_string) X(read_data) X(read_free) \
  X(read_new) X(read_next_header) X(read_open1) X(read_set_callback_data) X(read_set_read_callback) \
  X(read_set_seek_callback) X(read_support_filter_bzip2) X(read_support_filter_xz) \
  X(read_support_filter_zstd) X(read_support_format_empty) X(read_support_format_raw) \
  X(read_support_format_tar) X(read_support_format_zip)
// clang-format on

// Loaded by the first packed document.
struct Libarchive {
#define RQLSTORE_DECLARE(name) decltype(&archive_##name) name;  // NOLINT(bugprone-macro-parentheses)
  RQLSTORE_ARCHIVE_FUNCTIONS(RQLSTORE_DECLARE)
#undef RQLSTORE_DECLARE
};

const Libarchive& libarchive();

}  // namespace rqlstore::read
