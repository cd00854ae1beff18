#pragma once

#include "executor/triples/implications.h"
#include "planner/triple_scan.h"

namespace rqlstore::executor {

// What is known of the triples that are looked for. The source may give others too.
struct TripleKeys {
  std::optional<Id> subject;
  std::optional<Id> property;
  std::optional<Id> object;
  std::optional<Datum> text_key;  // of the value
};

// The triples of a planner::TripleScan, from just the tables that can hold them.
class TripleSource : public Operator {
 public:
  // `columns` are those of _statements, counted from 1.
  TripleSource(store::Store store, planner::TripleScan what, Snapshot snapshot, std::vector<int> columns);

  // Without keys, there are no triples.
  void seek(const std::optional<TripleKeys>& keys);
  void prepare() override {}
  void restart(const Restart& /*how*/) override {}
  const Batch* next() override;
  // Must be called, unless there was an error.
  void close();

 private:
  // A triple that no table is read for.
  struct Listed {
    Id subject;
    Id property;
    Id object;
  };
  // A row of the batch that has been read, with its own class or property or one above.
  struct Choice {
    uint32_t row;
    Id label;
  };

  void plan_by_subject(Id subject);
  void plan_reads(store::Sort sort);
  void plan_links(store::Sort sort);
  std::optional<Id> key_of(store::Sort sort) const {
    return sort == store::Sort::kClass ? keys_.object : keys_.property;
  }
  bool may_match(store::Sort sort, Id label);
  bool is_wanted(store::Sort sort) const;

  bool needs_no_choice();
  void choose_rows();
  bool is_link_of_catalogue(const Fact& fact);
  const Batch* give_chosen();
  void list_links();
  const Batch* give_listed();

  store::Directory directory_;
  planner::TripleScan what_;
  std::vector<int> columns_;
  TableReader reader_;
  Outlines outlines_;
  std::optional<Implications> implications_;
  Snapshot snapshot_;

  TripleKeys keys_;
  std::vector<Read> reads_;
  std::optional<Read> read_;
  store::Sort sort_ = store::Sort::kClass;
  OwnBatch* rows_ = nullptr;
  std::vector<Choice> chosen_;
  std::vector<std::pair<store::Sort, Id>> linked_;  // classes and properties whose links are still to list
  std::vector<Listed> listed_;
  Batch passed_;
  OwnBatch output_;
};

}  // namespace rqlstore::executor
