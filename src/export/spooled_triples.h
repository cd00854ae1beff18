#pragma once

#include <unordered_map>

#include "types/spool.h"
#include "types/term.h"
#include "types/vocabulary.h"

namespace rqlstore::exporting {

// Triples that are kept in the order in which they came, with what is known of their blank nodes.
class SpooledTriples {
 public:
  static constexpr uint64_t kNowhere = UINT64_MAX;

  struct Triple {
    TermView object() const { return decode(encoded_object); }
    bool names_class() const { return predicate == vocabulary::kType && object().kind == TermKind::kIri; }

    // A description is a run of triples about one subject, in which those of each predicate are neighbours.
    bool starts_description = true;
    bool starts_property = true;
    // These two only where a description starts.
    std::string graph;
    std::string subject;
    std::string predicate;
    std::string encoded_object;
    uint64_t next = 0;
  };

  struct Blank {
    // Whether it can be written where it is used.
    bool is_nested() const { return uses == 1 && !needs_label; }

    uint64_t description = kNowhere;
    uint32_t graph = 0;
    uint8_t uses = 0;
    bool needs_label = false;
    bool is_written = false;
    bool is_no_list = false;
  };

  explicit SpooledTriples(std::function<Scratch()> open) : spool_(std::move(open)) {}

  void add(std::string_view subject, std::string_view predicate, const TermView& object,
           std::string_view graph);
  uint64_t end() const { return spool_.size(); }
  // At the end it gives one that starts a description.
  void read(uint64_t offset, Triple& triple);
  // Null for another term, and for the blank nodes that are too many to keep track of.
  Blank* find(std::string_view resource);

 private:
  using Key = std::pair<uint64_t, uint64_t>;
  struct Hash {
    size_t operator()(const Key& key) const noexcept { return key.first; }
  };

  static Key key_of(std::string_view label);
  Blank* mention(std::string_view resource);

  Spool spool_;
  std::unordered_map<Key, Blank, Hash> blanks_;
  Triple last_;
  uint32_t graphs_ = 0;
};

}  // namespace rqlstore::exporting
