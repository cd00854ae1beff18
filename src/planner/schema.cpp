#include "planner/schema.h"

#include <algorithm>

#include "types/error.h"
#include "types/standard_names.h"
#include "types/vocabulary.h"

namespace rqlstore::planner {

const Entry* Schema::find(Hierarchy hierarchy, std::string_view uri) {
  auto [place, is_new] = by_uri_.try_emplace({hierarchy, std::string(uri)});
  std::optional<Entry>& entry = place->second;
  if (is_new) entry = catalog_.entry(hierarchy, uri);
  if (is_new && !entry &&
      vocabulary::standard_role(uri) ==
          (hierarchy == Hierarchy::kClass ? vocabulary::Role::kClass : vocabulary::Role::kProperty)) {
    entry = Entry{hierarchy, 0, std::string(uri), true, false, vocabulary::is_literal_type(uri), {}, {}, {}};
  }
  return entry ? &*entry : nullptr;
}

const Entry* Schema::find(Hierarchy hierarchy, Id id) {
  auto [place, is_new] = by_id_.try_emplace({hierarchy, id});
  std::optional<Entry>& entry = place->second;
  if (is_new) entry = catalog_.entry(hierarchy, id);
  return entry ? &*entry : nullptr;
}

const Entry* Schema::find(Hierarchy hierarchy, const Expr& constant) {
  if (constant.op != Op::kConstant || !constant.type.is_resource()) return nullptr;
  const Entry* entry = find(hierarchy, constant.text);
  return entry || constant.fallback.empty() ? entry : find(hierarchy, constant.fallback);
}

const Entry* Schema::remember(const Entry& entry) {
  by_uri_.try_emplace({entry.hierarchy, entry.uri}, entry);
  return find(entry.hierarchy, entry.uri);
}

Id Schema::id_of(Hierarchy hierarchy, std::string_view uri) {
  const Entry* entry = find(hierarchy, uri);
  return entry ? entry->id : 0;
}

const Extent& Schema::extent(const Entry& entry, bool direct) {
  auto [place, is_new] = extents_.try_emplace({entry.hierarchy, entry.id, direct});
  if (is_new && entry.id != 0) place->second = catalog_.extent(entry, direct);
  return place->second;
}

bool Schema::has_containers() {
  return id_of(Hierarchy::kProperty, RQLSTORE_RDF "_1") != 0 ||
         id_of(Hierarchy::kProperty, RQLSTORE_RDF "first") != 0 ||
         id_of(Hierarchy::kClass, RQLSTORE_RDF "Seq") != 0 ||
         id_of(Hierarchy::kClass, RQLSTORE_RDF "Bag") != 0 ||
         id_of(Hierarchy::kClass, RQLSTORE_RDF "Alt") != 0;
}

bool Schema::has_rows_below(const Entry& property) {
  return extent(property, false).may_repeat || extent(property, false).kinds != extent(property, true).kinds;
}

std::vector<Id> Schema::restrictions(const Entry& property, step::End end) {
  std::vector<Id> classes = end == step::End::kDomain ? property.domains : property.ranges;
  if (!classes.empty()) std::erase(classes, id_of(Hierarchy::kClass, vocabulary::kResource));
  return classes;
}

bool Schema::is_below(const Entry& cls, std::string_view uri) {
  if (cls.uri == uri) return true;
  return cls.ancestors.size() > 1 &&
         std::count(cls.ancestors.begin(), cls.ancestors.end(), id_of(Hierarchy::kClass, uri)) > 0;
}

Type Schema::instance_type(const Entry& cls) {
  Type type = Type::resource();
  if (cls.meta) {
    const bool of_properties = is_below(cls, vocabulary::kProperty) || cls.uri.ends_with("Property");
    type.role = of_properties ? Hierarchy::kProperty : Hierarchy::kClass;
  } else if (std::ranges::any_of(std::array{RQLSTORE_RDF "Seq", RQLSTORE_RDF "Bag", RQLSTORE_RDF "Alt",
                                            RQLSTORE_RDF "List", RQLSTORE_RDFS "Container"},
                                 [&](const char* uri) { return is_below(cls, uri); })) {
    type.container = Container::kLikely;
  } else if (cls.builtin) {
    type.container = cls.uri == RQLSTORE_RDFS "Resource" ? Container::kUndeclared : Container::kUnlikely;
  }
  return type;
}

Type Schema::subject_type(const Entry& property) {
  if (property.uri == vocabulary::kSubClassOf) return Type::member_of(Hierarchy::kClass);
  if (property.uri == vocabulary::kSubPropertyOf || property.uri == vocabulary::kDomain ||
      property.uri == vocabulary::kRange) {
    return Type::member_of(Hierarchy::kProperty);
  }
  Type type = Type::resource();
  if (property.domains.empty())
    type.container = property.uri.starts_with(RQLSTORE_RDF) ? Container::kUndeclared : Container::kUnlikely;
  for (Id id : property.domains) {
    const Entry* domain = find(Hierarchy::kClass, id);
    if (!domain) continue;
    const Type declared = instance_type(*domain);
    if (declared.role) type.role = declared.role;
    type.container = std::max(type.container, declared.container);
  }
  return type;
}

Type Schema::object_type(const Entry& property, bool direct) {
  Type type{.kinds = extent(property, direct).kinds,
            .container = property.ranges.empty() ? Container::kUndeclared : Container::kNo};
  if (property.uri == vocabulary::kType) type.kinds |= xsd::kResource;
  const bool is_empty = type.kinds == 0;
  for (Id id : property.ranges) {
    const Entry* range = find(Hierarchy::kClass, id);
    if (!range) continue;
    if (range->literal_type) {
      if (type.range.empty() && xsd::family_of(range->uri) != xsd::Family::kOther) type.range = range->uri;
      if (is_empty) type.kinds = kinds::of_datatype(type.range);
      continue;
    }
    const Type declared = instance_type(*range);
    if (is_empty) type.kinds = xsd::kResource;
    if (declared.role && type.is_resource()) type.role = declared.role;
    type.container = std::max(type.container, declared.container);
  }
  if (type.kinds == 0) type.kinds = kinds::kAny;
  if (property.builtin && type.is_resource()) {
    if (property.uri == vocabulary::kSubPropertyOf) {
      type.role = Hierarchy::kProperty;
    } else if (property.uri == vocabulary::kType || subject_type(property).role) {
      type.role = Hierarchy::kClass;
    }
  }
  return type;
}

Type Schema::any_object_type() {
  const uint32_t all = catalog_.all_kinds();
  return {.kinds = all == 0 ? kinds::kAny : all, .container = Container::kUndeclared};
}

void Schema::require_current_extension(std::string_view feature, int offset) {
  if (catalog_.is_extension_current()) return;
  throw Error(sqlstate::kFeatureNotSupported,
              std::string(feature) + " needs a newer version of the extension")
      .with_hint("Run ALTER EXTENSION rqlstore UPDATE.")
      .at(offset);
}

void Schema::remark(Remark remark) {
  constexpr size_t kMostRemarks = 10;
  if (remarks_.size() < kMostRemarks && std::find(remarks_.begin(), remarks_.end(), remark) == remarks_.end())
    remarks_.push_back(std::move(remark));
}

}  // namespace rqlstore::planner
