#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "types/term.h"

// The W3C's formats for the results of SELECT and ASK.
namespace rqlstore::results {

enum class Format : uint8_t { kJson, kXml, kCsv, kTsv };

// Knows a format by its name, whatever the case.
std::optional<Format> find_format(std::string_view name);

// A term for each variable, absent where it is unbound.
using Solution = std::span<const std::optional<TermView>>;

// Appends a document to a string, which the caller may empty between calls. Throws Error for a term that the
// format cannot hold.
class Writer {
 public:
  virtual ~Writer() = default;
  virtual void write(Solution solution) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<Writer> make_writer(Format format, std::vector<std::string> variables, std::string& out);

std::string boolean_document(Format format, bool answer);

}  // namespace rqlstore::results
