#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#define RQLSTORE_SH "http://www.w3.org/ns/shacl#"

namespace rqlstore::planner::shacl {

// The triples that describe shapes, in memory. Terms are in their stored form.
class ShapesGraph {
 public:
  using Terms = std::vector<std::string>;

  static constexpr size_t kMostTriples = 2'000'000;

  // Throws beyond that limit.
  void add(std::string_view subject, std::string_view predicate, std::string_view object);

  // These are in order, so that no result depends on that of the triples.
  Terms objects(const std::string& subject, std::string_view predicate) const;
  Terms subjects_with(std::string_view predicate) const;
  Terms predicates_in(std::string_view space) const;
  // Of the class, or of one below it.
  Terms instances_of(std::string_view cls) const;
  // Absent unless the node starts a list that ends, and has one member and one rest in each cell.
  std::optional<Terms> list(std::string node) const;

 private:
  using ByTerm = std::map<std::string, std::set<std::string>, std::less<>>;

  const ByTerm& of(std::string_view predicate) const;

  std::map<std::string, ByTerm, std::less<>> objects_;  // by predicate and subject
  size_t size_ = 0;
};

// The class and those below it, given the children of each.
std::set<std::string> classes_below(const std::string& cls,
                                    const std::multimap<std::string, std::string>& children);

}  // namespace rqlstore::planner::shacl
