#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Lists of byte strings, packed to travel between the stores of a union. A record is its number of items,
// then each item: 0 for a null, or else 1 more than the bytes that it shares with the start of the last item
// in that position, the number of other bytes, and those. All numbers are base-128 varints.
namespace rqlstore {

using Record = std::vector<std::optional<std::string_view>>;

class RecordWriter {
 public:
  void add(const Record& record);
  size_t size() const { return bytes_.size(); }
  // What follows can be read without it.
  std::string take();

 private:
  std::string bytes_;
  std::vector<std::string> last_;
};

// Throws Error for bytes that no RecordWriter wrote.
class RecordReader {
 public:
  explicit RecordReader(std::string_view bytes) : rest_(bytes) {}

  // Null at the end. The record is valid until the next call.
  const Record* next();

 private:
  uint64_t number(uint64_t most);

  std::string_view rest_;
  std::vector<std::string> last_;
  Record record_;
};

// Throws unless the bytes are a term in its stored form.
void check_stored_term(std::string_view encoded);

}  // namespace rqlstore
