#pragma once

#include "executor/triples/outlines.h"
#include "executor/triples/table_reader.h"

namespace rqlstore::executor {

// One row of a class or property table.
struct Fact {
  store::Sort sort;
  Id subject;
  Id label;  // its class or property
  NullableDatum object;
  NullableDatum value;
};

bool is_copy(const Column& origins, size_t row);

// Whether the column `graphs` of a row has the unnamed graph.
bool is_in_unnamed_graph(const Column& graphs, size_t row);

// Several rows can imply the same triple, and another can state it. This picks the one row that stands for
// it: the one that states it, or else the one whose class or property has the lowest id.
class Implications {
 public:
  Implications(store::Directory& directory, Outlines& outlines, Snapshot snapshot, bool unnamed_graph_only);

  // `ancestor` is above the fact's label.
  bool stands_for(const Fact& fact, Id ancestor);
  void close() { reader_.close(); }

 private:
  bool may_have_rivals(const Fact& fact);
  void find_subjects_of_several_classes();
  bool is_stored(const Fact& fact);

  store::Directory& directory_;
  Outlines& outlines_;
  bool unnamed_graph_only_;
  TableReader reader_;
  size_t class_questions_ = 0;
  std::optional<std::vector<bool>> has_several_classes_;  // by id, which may be folded
};

}  // namespace rqlstore::executor
