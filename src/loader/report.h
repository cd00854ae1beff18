#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace rqlstore::loader {

// The row that a load returns.
struct Counts {
  int64_t triples = 0;
  int64_t added = 0;
  int64_t skipped = 0;
  int64_t warnings = 0;
};

// Counts a load's warnings and skipped statements, and keeps the first of each.
class Messages {
 public:
  explicit Messages(int64_t cap) : cap_(cap) {}

  void warning(std::string message) { keep(++warnings_, std::move(message)); }
  void skipped(std::string message) { keep(++skipped_, std::move(message)); }
  std::vector<std::string> take() { return std::exchange(waiting_, {}); }

  // Call at the end. Also says how many messages were left out.
  void total_into(Counts& counts) {
    counts.warnings += warnings_;
    counts.skipped += skipped_;
    for (const auto& [count, what] :
         {std::pair(warnings_, "warnings"), std::pair(skipped_, "skipped statements")}) {
      if (count <= cap_) continue;
      waiting_.push_back(std::to_string(count - cap_) + " more " + what +
                         " are not shown (see rqlstore.max_warnings)");
    }
  }

 private:
  void keep(int64_t ordinal, std::string message) {
    if (ordinal <= cap_) waiting_.push_back(std::move(message));
  }

  int64_t cap_;
  int64_t warnings_ = 0;
  int64_t skipped_ = 0;
  std::vector<std::string> waiting_;
};

}  // namespace rqlstore::loader
