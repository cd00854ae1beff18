#include "loader/read/jsonld/expansion.h"

#include <algorithm>

#include <fmt/core.h>

#include "types/iri.h"
#include "types/term_syntax.h"
#include "types/utf8.h"
#include "types/xsd.h"

namespace rqlstore::read::jsonld {

namespace {

using Scope = ContextProcessor::Scope;

constexpr size_t kMostDroppedKeys = 10000;

bool stands_for(const Context& context, std::string_view key, std::string_view keyword) {
  if (key == keyword) return true;
  const Definition* term = context.find(key);
  return term != nullptr && term->iri == keyword;
}

bool has_key_for(const Context& context, const Json& object, std::string_view keyword) {
  return std::ranges::any_of(object.items,
                             [&](const Json& member) { return stands_for(context, member.key, keyword); });
}

// Zero for a keyword that has no meaning in a node.
unsigned key_of(std::string_view keyword) {
  constexpr std::string_view kKeys[] = {"@id",   "@type", "@value", "@language", "@direction", "@index",
                                        "@list", "@set",  "@graph", "@included", "@reverse"};
  const auto* found = std::ranges::find(kKeys, keyword);
  return found == std::end(kKeys) ? 0 : 1U << (found - kKeys);
}

Item wrapped(Item::Key key, const Json& source, std::vector<Item> members) {
  return {.source = &source, .keys = key, .members = std::move(members)};
}

void wrap_in_graph(Item& item) {
  std::vector<Item> members;
  members.push_back(std::move(item));
  item = wrapped(Item::kGraph, *members[0].source, {});
  item.members = std::move(members);
}

}  // namespace

void Expansion::require(bool condition, const char* code, const Json& culprit) const {
  if (!condition) fail(document_, code, culprit);
}

const Json& Expansion::whole(const Json& json) {
  if (!json.unread) return json;
  const auto [known, is_new] = read_arrays_.try_emplace(&json, Json{json.kind, json.place, json.key});
  std::vector<Json>& items = known->second.items;
  if (is_new)
    (*json.unread)(true, [&](Json& item) {
      hold(size_of(item));
      items.push_back(std::move(item));
    });
  return known->second;
}

std::string Expansion::resource(const Context& context, std::string_view value, bool uses_vocabulary) {
  // With white space before its scheme, it would be taken for a relative one.
  if (!document_.is_strict() && xsd::trim(value).data() != value.data() && has_scheme(xsd::trim(value))) {
    std::string trimmed(value);
    document_.check_iri(trimmed);
    value = xsd::trim(value);
  }
  std::string iri = context.expand(value, uses_vocabulary);
  const bool is_null = iri.empty() && !value.empty();
  if (!is_null && !is_absolute(iri) && !is_keyword(iri) && context.base)
    document_.resolve(iri, *context.base);
  hold(iri.size());
  return iri;
}

std::vector<Item> Expansion::expand(const ContextPtr& context, const Json& element) {
  std::vector<Item> items;
  expand(context, {"@graph"}, element, items);
  return items;
}

Expansion::Shape Expansion::expand(const ContextPtr& context, Active active, const Json& element,
                                   std::vector<Item>& out, bool is_from_map) {
  if (element.is_null()) return Shape::kNull;
  hold(2 * sizeof(Item));
  if (element.is_object()) return expand_object(context, active, element, out, is_from_map);
  if (!element.is_array()) {
    if (active.name == "@graph") return Shape::kNull;
    const ContextPtr scoped = contexts_.apply(context, active.term, Scope::kProperty);
    out.push_back(expand_scalar(*scoped, scoped == context ? active.term : scoped->find(active.name),
                                &element, element.text));
    return Shape::kOne;
  }
  const bool is_list = active.term != nullptr && (active.term->containers & kLists) != 0;
  for (const Json& item : element.items) {
    std::vector<Item> inner;
    const Shape shape = expand(context, active, item, is_list ? inner : out, is_from_map);
    if (is_list && shape != Shape::kNull)
      out.push_back(shape == Shape::kOne ? std::move(inner[0])
                                         : wrapped(Item::kList, item, std::move(inner)));
  }
  return Shape::kArray;
}

Item Expansion::expand_scalar(const Context& context, const Definition* term, const Json* scalar,
                              const std::string& text) {
  const std::string_view type = term != nullptr ? std::string_view(term->type) : "";
  const bool is_string = scalar == nullptr || scalar->is_string();
  if (is_string && (type == "@id" || type == "@vocab"))
    return {scalar, Item::kId, resource(context, text, type == "@vocab")};
  Item item{scalar, Item::kValue, scalar == nullptr ? text : ""};
  item.value = scalar;
  if (!type.empty() && !type.starts_with('@')) {
    item.types.emplace_back(type);
  } else if (is_string) {
    item.language = term != nullptr && term->language ? *term->language : context.language;
  }
  hold(type.size() + item.language.size());
  return item;
}

Expansion::Shape Expansion::expand_object(ContextPtr context, Active active, const Json& element,
                                          std::vector<Item>& out, bool is_from_map) {
  if (context->previous && !is_from_map && !has_key_for(*context, element, "@value") &&
      !(element.items.size() == 1 && has_key_for(*context, element, "@id")))
    context = context->previous;
  context = contexts_.apply(context, active.term, Scope::kProperty);
  if (const Json* local = element.find("@context")) context = contexts_.apply(context, *local);

  const ContextPtr before_types = context;
  Item item{&element};
  Object object{item, *before_types};
  for (const Json& member : element.items) {
    if (!stands_for(*before_types, member.key, "@type")) continue;
    std::set<std::string_view> scoping;
    for (const Json& type : whole(member).as_array()) {
      const Definition* term = type.is_string() ? before_types->find(type.text) : nullptr;
      if (term != nullptr && term->scoped) scoping.insert(type.text);
      object.is_json = type.text == "@json" || (term != nullptr && term->iri == "@json");
    }
    for (const std::string_view type : scoping)
      context = contexts_.apply(context, before_types->find(type), Scope::kType);
  }
  read_members(context, active, element, object);
  return finish(object, active, out);
}

Expansion::Shape Expansion::finish(const Object& object, Active active, std::vector<Item>& out) {
  Item& item = object.item;
  const Json& source = *item.source;
  if (item.has(Item::kValue)) {
    require(item.has_only(Item::kValue | Item::kIndex |
                          (item.has(Item::kType) ? Item::kType : Item::kLanguage | Item::kDirection)),
            "invalid value object", source);
    if (item.value->is_null() && !object.is_json) return Shape::kNull;
    require(item.value->is_string() || !item.has(Item::kLanguage), "invalid language-tagged value", source);
    require(!object.has_type_array &&
                (item.types.empty() || object.is_json ||
                 (has_scheme(item.types[0]) && iri::find_forbidden(item.types[0]) == std::string::npos)),
            "invalid typed value", source);
  } else if (item.has(Item::kSet | Item::kList)) {
    require(item.has_only(Item::kIndex | (item.has(Item::kSet) ? Item::kSet : Item::kList)),
            "invalid set or list object", source);
    if (item.has(Item::kSet)) return std::ranges::move(item.members, std::back_inserter(out)), Shape::kArray;
  }
  if (item.keys == Item::kLanguage || (active.name == "@graph" && !item.is_node())) return Shape::kNull;
  out.push_back(std::move(item));
  return Shape::kOne;
}

void Expansion::read_members(const ContextPtr& context, Active active, const Json& element, Object& object) {
  for (const Json& member : element.items) {
    if (member.key == "@context") continue;
    std::string iri = context->expand(member.key, true);
    if (is_keyword(iri)) {
      read_keyword(context, active, iri, iri == "@graph" ? member : whole(member), object);
    } else if (iri.find(':') != std::string::npos) {
      read_property(context, std::move(iri), whole(member), object.item);
    } else if (context->find(member.key) == nullptr && dropped_keys_.size() < kMostDroppedKeys &&
               dropped_keys_.insert(utf8::excerpt(member.key)).second) {
      document_.warn(
          fmt::format("no context defines the key {}; it is left out, here and below", in_quotes(member.key)),
          &member.place);
    }
  }
}

void Expansion::read_keyword(const ContextPtr& context, Active active, std::string_view keyword,
                             const Json& value, Object& object) {
  Item& item = object.item;
  const unsigned key = key_of(keyword);
  require(active.name != "@reverse", "invalid reverse property map", value);
  require(!item.has(key & ~(Item::kType | Item::kIncluded)), "colliding keywords", value);
  if (key == Item::kList && active.name == "@graph") return;
  item.keys |= key;
  if (key == Item::kId) {
    require(value.is_string(), "invalid @id value", value);
    item.id = resource(*context, value.text, false);
  } else if (key == Item::kType) {
    object.has_type_array |= value.is_array();
    for (const Json& type : value.as_array()) {
      require(type.is_string(), "invalid type value", value);
      item.types.push_back(resource(object.before_types, type.text, true));
    }
  } else if (key == Item::kValue) {
    require(object.is_json || (!value.is_array() && !value.is_object()), "invalid value object value", value);
    item.value = &value;
  } else if (key == Item::kLanguage) {
    require(value.is_string(), "invalid language-tagged string", value);
    item.language = value.text;
  } else if (key == Item::kDirection) {
    require(value.text == "ltr" || value.text == "rtl", "invalid base direction", value);
  } else if (key == Item::kIndex) {
    require(value.is_string(), "invalid @index value", value);
  } else if (key == Item::kList || key == Item::kSet) {
    expand(context, {active.name, context->find(active.name)}, value, item.members);
  } else if (key == Item::kGraph) {
    item.graph = &value;
    item.graph_context = context;
  } else if (key == Item::kIncluded) {
    expand(context, {"@included"}, value, item.included);
    require(std::ranges::all_of(item.included, &Item::is_node), "invalid @included value", value);
  } else if (key == Item::kReverse) {
    read_reverse(context, value, item);
  } else if (keyword == "@nest") {
    const ContextPtr scoped = contexts_.apply(context, context->find(value.key), Scope::kProperty);
    for (const Json& nested : value.as_array()) {
      require(nested.is_object() && !has_key_for(*context, nested, "@value"), "invalid @nest value", value);
      read_members(scoped, {value.key}, nested, object);
    }
  }
}

void Expansion::read_reverse(const ContextPtr& context, const Json& value, Item& item) {
  require(value.is_object(), "invalid @reverse value", value);
  std::vector<Item> maps;
  expand(context, {"@reverse"}, value, maps);
  for (Property& property : maps.at(0).properties) {
    property.is_reverse = !property.is_reverse;
    add_property(item, std::move(property));
  }
}

void Expansion::add_property(Item& item, Property property) {
  require(!property.is_reverse || std::ranges::all_of(property.values, &Item::is_node),
          "invalid reverse property value", *item.source);
  hold(sizeof(Property) + property.iri.size());
  item.keys |= Item::kProperties;
  item.properties.push_back(std::move(property));
}

void Expansion::read_property(const ContextPtr& context, std::string iri, const Json& value, Item& item) {
  const Active active{value.key, context->find(value.key)};
  const uint8_t containers = active.term != nullptr ? active.term->containers : 0;
  std::vector<Item> values;
  Shape shape = Shape::kArray;
  if (active.term != nullptr && active.term->type == "@json") {
    values.push_back({.source = &value, .keys = Item::kValue, .types = {"@json"}, .value = &value});
  } else if ((containers & kLanguages) != 0 && value.is_object()) {
    read_language_map(*context, value, values);
  } else if ((containers & (kIndexes | kTypes | kIds)) != 0 && value.is_object()) {
    for (const Json& entry : value.items) read_index(context, active, entry, values);
  } else if ((shape = expand(context, active, value, values)) == Shape::kNull) {
    return;
  }
  if ((containers & kLists) != 0 && !(shape == Shape::kOne && values[0].has(Item::kList))) {
    Item list = wrapped(Item::kList, value, std::exchange(values, {}));
    values.push_back(std::move(list));
  }
  if ((containers & ~kSets) == kGraphs) std::ranges::for_each(values, wrap_in_graph);
  add_property(item, {std::move(iri), active.term != nullptr && active.term->is_reverse, std::move(values)});
}

void Expansion::read_language_map(const Context& context, const Json& map, std::vector<Item>& out) {
  for (const Json& entry : map.items) {
    for (const Json& text : entry.as_array()) {
      if (text.is_null()) continue;
      require(text.is_string(), "invalid language map value", entry);
      hold(2 * sizeof(Item) + entry.key.size());
      out.push_back({.source = &text,
                     .keys = Item::kValue,
                     .language = stands_for(context, entry.key, "@none") ? "" : entry.key,
                     .value = &text});
    }
  }
}

// One entry of a map by index, id or type.
void Expansion::read_index(const ContextPtr& context, Active active, const Json& entry,
                           std::vector<Item>& out) {
  const Definition& term = *active.term;
  ContextPtr inner =
      (term.containers & (kIds | kTypes)) != 0 && context->previous ? context->previous : context;
  if ((term.containers & kTypes) != 0)
    inner = contexts_.apply(inner, inner->find(entry.key), Scope::kTypeKey);
  std::vector<Item> items;
  expand(inner, active, entry, items, true);
  for (Item& item : items) {
    const bool is_graph = item.has(Item::kGraph) && item.has_only(Item::kGraph | Item::kId | Item::kIndex);
    if ((term.containers & kGraphs) != 0 && !is_graph) wrap_in_graph(item);
    if (stands_for(*context, entry.key, "@none")) continue;
    if (!term.index.empty()) {
      require(!item.has(Item::kValue), "invalid value object", entry);
      Property index{context->expand(term.index, true), false, {}};
      index.values.push_back(expand_scalar(*context, context->find(term.index), nullptr, entry.key));
      index.values[0].source = &entry;
      add_property(item, std::move(index));
    } else if ((term.containers & kIds) != 0 && item.is_node() && !item.has(Item::kId)) {
      item.keys |= Item::kId;
      item.id = resource(*context, entry.key, false);
    } else if ((term.containers & kTypes) != 0) {
      item.types.insert(item.types.begin(), resource(*context, entry.key, true));
    }
  }
  std::ranges::move(items, std::back_inserter(out));
}

}  // namespace rqlstore::read::jsonld
