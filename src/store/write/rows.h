#pragma once

#include <functional>
#include <optional>
#include <set>

#include "store/catalogue/consequences.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/tables.h"
#include "store/write/batch_resources.h"

namespace rqlstore::store {

// The triples of a batch that differ only in their graph, and so have one row.
using SameTriple = std::span<const Batch::Triple>;

enum class Origin : uint8_t { kAsserted, kInferred };

// Moves one batch's triples into or out of the class and property tables.
class Rows {
 public:
  // Inferred triples never displace or remove asserted ones. `consequences` may be null.
  Rows(Tables& tables, const Batch& batch, BatchResources& resources, Origin origin,
       Consequences* consequences)
      : tables_(tables), batch_(batch), resources_(resources), origin_(origin), consequences_(consequences) {}

  // Returns how many triples were new to their graph. New rows wait for insert_new_rows().
  int64_t add(const Batch::Run& run, const Entry& entry);
  void insert_new_rows();

  // Returns how many triples left a graph. Calls `on_gone` for those whose row went, and clears the
  // entry's kinds with its last row.
  int64_t remove(const Batch::Run& run, Entry& entry,
                 const std::function<void(const Batch::Triple&)>& on_gone);

  // Makes remove() take the unnamed graph for all graphs.
  void remove_from_all_graphs() { graphs_left_.emplace(); }
  // The named graphs that have lost a triple in that way.
  IdSet graphs_left() const {
    return graphs_left_ ? IdSet(graphs_left_->upper_bound(kUnnamedGraph), graphs_left_->end()) : IdSet();
  }

 private:
  struct NewRows {
    const Batch::Run* run;
    std::vector<SameTriple> triples;
    IdSet copies;
  };
  IdSet graphs_of(SameTriple triple) const;
  Fact fact_of(const Batch::Run& run, const Batch::Triple& triple) const;
  void insert(TableNumber number, const std::vector<const NewRows*>& runs);

  Tables& tables_;
  const Batch& batch_;
  BatchResources& resources_;
  Origin origin_;
  Consequences* consequences_;
  std::map<TableNumber, std::vector<NewRows>> new_rows_;
  std::optional<std::set<Id>> graphs_left_;
};

}  // namespace rqlstore::store
