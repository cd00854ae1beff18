#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "planner/members.h"
#include "store/catalogue/store.h"
#include "types/records.h"

// What a member tells a union about itself. Each record starts with a word that says what it is.
namespace rqlstore::unions {

using RecordHandler = std::function<void(const Record&)>;

// Asked in every transaction, so it is short.
struct Standing {
  static constexpr std::string_view kRequest = "(standing)";

  // Changes whenever the description does.
  std::string identity;
  Shard shard;
  std::string inference;
  bool has_rules = false;
  bool is_union = false;

  static void tell(const store::Store& store, const RecordHandler& put);
  static Standing of(const planner::Member& member);
};

// Its catalogue, by URIs.
struct Description {
  static constexpr std::string_view kRequest = "(description)";

  struct Entry {
    store::Sort sort;
    std::string uri;
    uint32_t kinds = 0;
    int32_t declares = 0;
    bool literal_type = false;
    bool is_declared = false;
    bool has_word_index = false;
    // Estimates, for its direct rows.
    double rows = 0;
    double subjects = 0;
    double objects = 0;
    std::vector<std::string> parents = {};
    std::vector<std::string> ancestors = {};  // if it has rows
    std::array<std::vector<std::string>, 2> stated_ends = {};
  };

  std::vector<Entry> entries;
  std::map<std::string, std::string> namespaces;
  std::map<std::string, std::string> views;
  bool has_named_graphs = false;
  bool has_union_default_graph = false;
  // Of a shard: a hash of the statements that all the shards of its set must have.
  std::string schema_hash;

  static void tell(const store::Store& store, const RecordHandler& put);
  static Description of(const planner::Member& member);
};

// The inputs are one record of resources. Gives those that the dictionary has.
inline constexpr std::string_view kKnownResourcesRequest = "(known)";
void tell_known_resources(const store::Store& store, std::string_view inputs, const RecordHandler& put);

}  // namespace rqlstore::unions
