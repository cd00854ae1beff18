#include "store/write/batch.h"

#include <algorithm>
#include <numeric>

#include "types/vocabulary.h"
#include "types/xsd.h"

namespace rqlstore::store {

void Batch::add(std::string_view subject, std::string_view predicate, const TermView& object,
                std::string_view graph) {
  Triple triple{};
  const bool same_subject = !triples_.empty() && resource(triples_.back().subject) == subject;
  triple.subject = same_subject ? triples_.back().subject : intern(subject);
  triple.key = intern(predicate);
  triple.graph = graph.empty() ? kNoGraph : intern(graph);
  if (object.is_literal()) {
    const size_t offset = text_.size();
    append_encoded(text_, object);
    triple.object = static_cast<Index>(literals_.size());
    triple.kind = xsd::kind_of(object);
    literals_.push_back({offset, text_.size() - offset});
  } else if (predicate == vocabulary::kType) {
    type_predicate_ = triple.key;
    triple.key = triple.object = intern(object.text);
  } else {
    triple.object = intern(object.text);
    triple.kind = xsd::kResource;
  }
  triples_.push_back(triple);
}

Batch::Index Batch::intern(std::string_view uri) {
  if (resources_.size() * 2 >= slots_.size()) grow_slots();
  const uint64_t hash = hash_term(TermView::resource(uri));
  const size_t mask = slots_.size() - 1;
  size_t slot = hash & mask;
  for (; slots_[slot] != 0; slot = (slot + 1) & mask) {
    const Index index = slots_[slot] - 1;
    if (hashes_[index] == hash && resource(index) == uri) return index;
  }
  resources_.push_back({text_.size(), uri.size()});
  hashes_.push_back(hash);
  text_ += uri;
  slots_[slot] = static_cast<Index>(resources_.size());
  return slots_[slot] - 1;
}

void Batch::grow_slots() {
  slots_.assign(std::max<size_t>(slots_.size() * 2, 16), 0);
  const size_t mask = slots_.size() - 1;
  for (Index index = 0; index < hashes_.size(); ++index) {
    size_t slot = hashes_[index] & mask;
    while (slots_[slot] != 0) slot = (slot + 1) & mask;
    slots_[slot] = index + 1;
  }
}

size_t Batch::bytes() const {
  // What the writer keeps for a resource counts too.
  constexpr size_t kPerResource = 96;
  return text_.size() + resources_.size() * kPerResource + literals_.size() * sizeof(Slice) +
         triples_.size() * sizeof(Triple) * 2;
}

bool Batch::is_full_before(std::string_view subject, size_t target_bytes) const {
  return bytes() >= target_bytes && !empty() &&
         (resource(triples_.back().subject) != subject || bytes() >= target_bytes + target_bytes / 8);
}

int Batch::compare_objects(const Triple& left, const Triple& right) const {
  if (left.has_literal() != right.has_literal()) return left.has_literal() ? 1 : -1;
  if (left.has_literal()) return compare_terms(decode(literal(left.object)), decode(literal(right.object)));
  return static_cast<int>(left.object > right.object) - static_cast<int>(left.object < right.object);
}

void Batch::sort() {
  slots_ = {};
  // A counting sort into runs keeps the order of arrival, which is mostly by subject already.
  const auto bucket = [](const Triple& triple) {
    return size_t{triple.key} * 2 + (triple.kind == 0 ? 0 : 1);
  };
  std::vector<Index> starts(resources_.size() * 2 + 1);
  for (const Triple& triple : triples_) ++starts[bucket(triple) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Triple> sorted(triples_.size());
  for (const Triple& triple : triples_) sorted[starts[bucket(triple)]++] = triple;
  triples_ = std::move(sorted);

  const auto precedes = [this](const Triple& left, const Triple& right) {
    return left.subject != right.subject ? left.subject < right.subject : compare_objects(left, right) < 0;
  };
  for_each_group(
      std::span(triples_),
      [&](const Triple& left, const Triple& right) { return bucket(left) == bucket(right); },
      [&](std::span<Triple> run) {
        // Stable, so that the first spelling of a literal is the one kept.
        std::stable_sort(run.begin(), run.end(), precedes);
        runs_.push_back({run[0].kind == 0, run[0].key, run});
      });
}

Batch Batch::part_for(const Shard& shard) const {
  Batch part;
  for (const Run& run : runs_) {
    const std::string_view key = resource(run.key);
    const bool is_schema = run.is_class ? is_schema_class(key) : is_schema_property(key);
    for (const Triple& triple : run.triples) {
      if (!is_schema && !shard.is_home_of(resource(triple.subject))) continue;
      part.add(resource(triple.subject), predicate_of(run), decode(object_of(triple)), graph_of(triple));
    }
  }
  part.sort();
  return part;
}

}  // namespace rqlstore::store
