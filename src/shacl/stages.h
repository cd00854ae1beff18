#pragma once

#include <map>
#include <unordered_map>

#include "shacl/plan.h"

namespace rqlstore::shacl {

// Which nodes fail the staged shapes. The queries of the other shapes ask it, by the function
// shacl_has_failed.
//
// A node conforms to a recursive shape until that is refuted. So in each round a node is tested against what
// the rounds before have found, and one that has failed stays so.
class Stages {
 public:
  Stages(const store::Store& store, Plan& plan);
  ~Stages();
  Stages(const Stages&) = delete;
  Stages& operator=(const Stages&) = delete;

  // Call it before running a shape's queries for these focus nodes.
  void prepare(const Shape& shape, Focus focus, const Nodes& nodes);

  // By the innermost that lives. Throws if none does.
  static bool has_failed(size_t shape, std::string_view node);

 private:
  struct Candidate {
    const Shape* shape;
    const std::string* term;
    bool has_failed = false;
    // Those of its stage whose test looks at it.
    std::vector<Candidate*> dependents = {};
  };
  // Equal literals can be spelled differently.
  struct SameTerm {
    using is_transparent = void;
    size_t operator()(std::string_view term) const { return hash_term(decode(term)); }
    bool operator()(std::string_view left, std::string_view right) const {
      return compare_terms(decode(left), decode(right)) == 0;
    }
  };
  using Candidates = std::unordered_map<std::string, Candidate, SameTerm, SameTerm>;
  // By the shape's number.
  using Work = std::map<size_t, Nodes>;

  void demand(const Shape& shape, Focus focus, const Nodes& nodes, Work& found);
  void decide(Work work);

  const store::Store& store_;
  Plan& plan_;
  std::map<size_t, Candidates> candidates_;
  Stages* outer_;
};

}  // namespace rqlstore::shacl
