#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace rqlstore::read {

struct FileList {
  std::vector<std::string> paths;  // in order of name
  uint64_t bytes = 0;
  bool is_collection = false;  // from a directory or a glob, so not every file need be RDF
};

// The file, or those under a directory or matching a glob, without hidden ones. `keep_alive` may throw.
FileList list_files(const std::string& path, const std::function<void()>& keep_alive);

// Whether a name in a directory or an archive is one that file managers hide.
bool is_hidden(std::string_view name);

// Appends a path in the form that it takes in a URI.
void append_uri_path(std::string& out, std::string_view path);
std::string file_uri(const std::string& path);

}  // namespace rqlstore::read
