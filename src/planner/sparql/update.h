#pragma once

#include <optional>
#include <string>
#include <vector>

#include "planner/sparql/names.h"
#include "planner/translate.h"

namespace rqlstore::planner {

// One operation of a SPARQL update. Terms are in their stored form, and the empty graph is the unnamed one.
struct UpdateOperation {
  enum class Action : uint8_t {
    kInsertData,
    kDeleteData,
    kModify,
    kLoad,
    kCreate,
    kClear,
    kDrop,
    kAdd,
    kCopy,
    kMove
  };
  enum class Scope : uint8_t { kOne, kNamed, kAll };
  struct Quad {
    std::string subject;
    std::string predicate;
    std::string object;
    std::string graph;
  };

  Action action = Action::kModify;
  bool is_silent = false;
  int offset = 0;
  std::string source;  // a graph, or for kLoad a document
  std::string target;
  Scope scope = Scope::kOne;  // for kClear and kDrop
  std::vector<Quad> data;
  // For kModify: (subject, predicate, object, graph, inserts), with a null for the unnamed graph.
  Translation changes;
};

// Translates a request an operation at a time, since each may change the catalogue for the next.
class SparqlUpdate {
 public:
  // Like next(), throws Error with an offset.
  explicit SparqlUpdate(Request request);

  // Whether it has an operation on whole graphs, or none at all.
  bool is_of_whole_graphs() const;
  bool has_more() const { return position_ < tree_.root->children.size(); }
  // Absent at the end.
  std::optional<UpdateOperation> next(Catalog& catalog);
  // The changes of the last operation, a kModify, for a catalogue that may have changed.
  Translation changes_again(Catalog& catalog);
  // Call it before next(). The labels of new blank nodes start with this.
  void set_label(std::string unique) { unique_ = std::move(unique); }

 private:
  void read_data(const sparql::Node& modify, from_sparql::Names& names, UpdateOperation& operation);

  Request request_;
  std::string unique_;
  sparql::Tree tree_;
  from_sparql::Prologue prologue_;
  size_t position_ = 0;
  // For each blank node, the position of its INSERT DATA and its number.
  std::map<std::string, std::pair<size_t, size_t>> blanks_;
};

}  // namespace rqlstore::planner
