#include "loader/read/files.h"

#include <fmt/core.h>
#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "types/ascii.h"
#include "types/error.h"
#include "types/iri.h"
#include "types/utf8.h"

namespace rqlstore::read {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> matches_of(const std::string& pattern) {
  glob_t found{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> owner(&found, globfree);
  if (glob(pattern.c_str(), GLOB_NOSORT | GLOB_BRACE, nullptr, &found) != 0)
    throw Error(sqlstate::kUndefinedFile, fmt::format("no file matches \"{}\"", pattern));
  return {found.gl_pathv, found.gl_pathv + found.gl_pathc};
}

// Follows no link to a directory, which could lead in a circle.
void add_directory(const std::string& path, FileList& files, const std::function<void()>& keep_alive) {
  try {
    for (fs::recursive_directory_iterator entry(path), end; entry != end; ++entry) {
      keep_alive();
      if (is_hidden(entry->path().filename().native())) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file() || !entry->exists()) {
        files.paths.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw Error(
        error.code() == std::errc::permission_denied ? sqlstate::kInsufficientPrivilege : sqlstate::kIoError,
        fmt::format("could not read all of directory \"{}\": {}", path, error.code().message()));
  }
}

// Rows that arrive before their class has its parents must be moved later. "structure" is the Open
// Directory's word.
bool may_be_schema(const std::string& path) {
  const std::string name = ascii::lower(fs::path(path).filename().native());
  const auto has = [&](const char* word) { return name.find(word) != std::string::npos; };
  return has("schema") || has("ontology") || has("structure") || has(".rdfs");
}

}  // namespace

FileList list_files(const std::string& path, const std::function<void()>& keep_alive) {
  std::error_code ignored;  // opening the file reports it
  const bool exists = fs::exists(path, ignored);
  if (!exists && path.find("://") != std::string::npos) {
    throw Error(sqlstate::kUndefinedFile, fmt::format("\"{}\" is a URL, not a path", path))
        .with_hint("Only http: and https: URLs can be loaded. Give the path of a file.");
  }
  FileList files;
  files.is_collection = !exists && path.find_first_of("*?[{") != std::string::npos;
  for (std::string& match : files.is_collection ? matches_of(path) : std::vector{path}) {
    if (fs::is_directory(match, ignored)) {
      files.is_collection = true;
      add_directory(match, files, keep_alive);
    } else {
      files.paths.push_back(std::move(match));
    }
  }
  std::sort(files.paths.begin(), files.paths.end());
  std::stable_partition(files.paths.begin(), files.paths.end(), may_be_schema);
  for (const std::string& file : files.paths) {
    std::error_code failure;
    const uint64_t size = fs::file_size(file, failure);
    files.bytes += failure ? 0 : size;
  }
  return files;
}

bool is_hidden(std::string_view name) {
  return (name.starts_with('.') && name != "." && name != "..") || name == "__MACOSX";
}

void append_uri_path(std::string& out, std::string_view path) {
  while (true) {
    const size_t valid = utf8::valid_length(path);
    iri::append_escaped(out, path.substr(0, valid), "%#?[]");
    if (valid == path.size()) return;
    out += fmt::format("%{:02X}", static_cast<unsigned char>(path[valid]));
    path.remove_prefix(valid + 1);
  }
}

std::string file_uri(const std::string& path) {
  std::string uri = "file://";
  std::error_code ignored;
  append_uri_path(uri, fs::absolute(path, ignored).lexically_normal().native());
  return uri;
}

}  // namespace rqlstore::read
