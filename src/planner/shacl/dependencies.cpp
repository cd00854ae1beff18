#include "planner/shacl/dependencies.h"

#include <algorithm>

#include "types/vocabulary.h"

namespace rqlstore::planner::shacl {

namespace {

using sparql::Kind;
using enum Component;

void collect(const std::multimap<std::string, Dependencies::Use>& uses, const std::string& key,
             std::vector<const Dependencies::Use*>& found) {
  for (auto [use, end] = uses.equal_range(key); use != end; ++use) found.push_back(&use->second);
}

}  // namespace

Dependencies::Dependencies(const Shapes& shapes, const DataGraph& data, const Readings& readings)
    : shapes_(shapes),
      data_(data),
      references_(shapes.all().size()),
      demands_(shapes.all().size()),
      is_negated_(shapes.all().size()) {
  find_negated();
  for (const Shape& shape : shapes.all()) {
    add_targets(shape);
    for (const Constraint& constraint : shape.constraints) add_uses(shape, constraint, readings);
    if (shape.is_staged || !shape.targets.empty()) add_demands(shape, shape, nullptr);
  }
}

void Dependencies::find_negated() {
  std::vector<const Shape*> pending;
  for (const Shape& shape : shapes_.all()) {
    for (const Constraint& each : shape.constraints) {
      const bool negates = each.component == kNot || each.component == kXone ||
                           each.component == kQualifiedMaxCount ||
                           (each.component == kQualifiedMinCount && each.shapes.size() > 1);
      if (negates) pending.insert(pending.end(), each.shapes.begin(), each.shapes.end());
    }
  }
  while (!pending.empty()) {
    const Shape& shape = *pending.back();
    pending.pop_back();
    if (is_negated_[shape.number]) continue;
    is_negated_[shape.number] = true;
    for (const Constraint& each : shape.constraints)
      pending.insert(pending.end(), each.shapes.begin(), each.shapes.end());
  }
}

void Dependencies::add_targets(const Shape& shape) {
  for (const Target& target : shape.targets) {
    const Use use{&shape,  nullptr,
                  nullptr, target.sort == Target::Sort::kObjectsOf ? End::kObject : End::kSubject,
                  true,    false};
    if (target.sort == Target::Sort::kClass) add_class(use, target.term);
    if (target.sort > Target::Sort::kClass) by_predicate_.emplace(target.term, use);
  }
}

void Dependencies::add_uses(const Shape& shape, const Constraint& constraint, const Readings& readings) {
  const Use at_focus{&shape, &constraint, nullptr};
  Use at_value{&shape, &constraint, shape.path};
  if (shape.path != nullptr) add_path(at_focus, *shape.path, false);
  for (const Shape* other : constraint.shapes) references_[other->number].push_back({&shape, &constraint});
  switch (constraint.component) {
    case kClass:
      at_value.minds_additions = is_negated_[shape.number];
      return add_class(at_value, constraint.terms[0]);
    case kEquals:
    case kDisjoint:
    case kLessThan:
    case kLessThanOrEquals:
      return void(by_predicate_.emplace(constraint.terms[0], at_focus));
    case kClosed:
      return void(by_predicate_.emplace("", at_value));
    case kSparql:
      for (const Reading& reading : readings(shape, constraint)) {
        Use use = reading.subject == Reading::Subject::kValue ? at_value : at_focus;
        if (reading.subject == Reading::Subject::kAny) use.end = End::kAnywhere;
        by_predicate_.emplace(reading.predicate, use);
      }
      return;
    default:
      return;
  }
}

// `use.path` leads to where this part of a path starts.
void Dependencies::add_path(Use use, const Path& path, bool is_inverse) {
  const auto as_taken = [&](const Path* part) -> const Path* {
    return is_inverse ? parts_.add(Kind::kInverse, -1, {part}) : part;
  };
  if (path.kind == Kind::kIri) {
    use.end = is_inverse ? End::kObject : End::kSubject;
    by_predicate_.emplace(path.text, use);
    return;
  }
  if (path.kind == Kind::kRepeat && path.text != "?")
    use.path = shapes_.joined(use.path, as_taken(parts_.add(Kind::kRepeat, -1, {path.children[0]}, "*")));
  std::vector<const Path*> parts = path.children;
  if (is_inverse) std::ranges::reverse(parts);
  for (const Path* part : parts) {
    add_path(use, *part, is_inverse != (path.kind == Kind::kInverse));
    if (path.kind == Kind::kSequence) use.path = shapes_.joined(use.path, as_taken(part));
  }
}

void Dependencies::add_class(const Use& use, const std::string& cls) {
  for (const std::string& below : classes_below(cls, data_.subclasses)) by_class_.emplace(below, use);
}

void Dependencies::add_demands(const Shape& from, const Shape& shape, const Path* way) {
  const auto refers = [](const Constraint& constraint) { return !constraint.shapes.empty(); };
  if (std::ranges::none_of(shape.constraints, refers)) return;
  way = shapes_.joined(way, shape.path);
  for (const Constraint& constraint : shape.constraints) {
    for (const Shape* other : constraint.shapes)
      other->is_staged ? demands_[from.number].push_back({other, way}) : add_demands(from, *other, way);
  }
}

std::vector<const Dependencies::Use*> Dependencies::uses_of(const std::string& key, bool is_class) const {
  std::vector<const Use*> found = is_class ? uses_below(key) : std::vector<const Use*>();
  collect(by_predicate_, is_class ? std::string(vocabulary::kType) : key, found);
  collect(by_predicate_, "", found);
  return found;
}

std::vector<const Dependencies::Use*> Dependencies::uses_below(const std::string& parent) const {
  std::vector<const Use*> found;
  collect(by_class_, parent, found);
  return found;
}

bool Dependencies::has_negated_recursion() const {
  return std::ranges::any_of(
      shapes_.all(), [this](const Shape& shape) { return shape.is_recursive && is_negated_[shape.number]; });
}

bool Dependencies::is_target_class(const Shape& shape, const std::string& cls) const {
  const auto [first, end] = by_class_.equal_range(cls);
  return std::any_of(first, end, [&](const auto& use) {
    return use.second.shape == &shape && use.second.constraint == nullptr;
  });
}

}  // namespace rqlstore::planner::shacl
