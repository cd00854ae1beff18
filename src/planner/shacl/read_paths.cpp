#include <fmt/format.h>

#include "planner/shacl/reading.h"
#include "types/term.h"
#include "types/vocabulary.h"

namespace rqlstore::planner::shacl {

namespace {

using sparql::Kind;
using Sort = Parameters::Sort;

// Blank nodes can be shared, so that a few triples make a huge path, and they can form a cycle.
constexpr size_t kMostParts = 1000;
constexpr size_t kDeepest = 50;

class PathReader {
 public:
  PathReader(const Source& source, const Shape& shape) : source_(source), shape_(shape) {}

  const Path* read(const std::string& node, size_t depth) {
    const Parameters said(source_, shape_, node);
    if (depth > kDeepest || ++parts_ > kMostParts)
      said.fail(fmt::format("its path has a cycle, more than {} parts or more than {} levels", kMostParts,
                            kDeepest));
    if (decode(node).kind == TermKind::kIri && node != RQLSTORE_RDF "nil")
      return source_.paths.add(Kind::kIri, -1, {}, node);
    if (!source_.graph.objects(node, RQLSTORE_RDF "first").empty())
      return several(Kind::kSequence, said, "path", node, depth);
    std::vector<const Path*> found;
    if (const auto list = said.at_most_one("alternativePath", Sort::kResource))
      found.push_back(several(Kind::kAlternative, said, "alternativePath", *list, depth));
    for (const auto& [name, symbol] : {std::pair("inversePath", ""),
                                       {"zeroOrMorePath", "*"},
                                       {"oneOrMorePath", "+"},
                                       {"zeroOrOnePath", "?"}}) {
      if (const auto inner = said.at_most_one(name, Sort::kResource))
        found.push_back(source_.paths.add(symbol[0] == '\0' ? Kind::kInverse : Kind::kRepeat, -1,
                                          {read(*inner, depth + 1)}, symbol));
    }
    if (found.size() != 1) said.fail(fmt::format("{} is no path", source_.namer(node)));
    return found[0];
  }

 private:
  const Path* several(Kind kind, const Parameters& said, std::string_view name, const std::string& list,
                      size_t depth) {
    const std::vector<std::string> members = said.members(name, list, Sort::kResource);
    if (members.size() < 2) said.fail(fmt::format("the list of sh:{} needs two members or more", name));
    Path* path = source_.paths.add(kind, -1);
    for (const std::string& member : members) source_.paths.append(path, read(member, depth + 1));
    return path;
  }

  const Source& source_;
  const Shape& shape_;
  size_t parts_ = 0;
};

}  // namespace

const Path* read_path(const Source& source, const Shape& shape, const std::string& node) {
  return PathReader(source, shape).read(node, 0);
}

}  // namespace rqlstore::planner::shacl
