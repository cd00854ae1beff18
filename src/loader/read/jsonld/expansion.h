#pragma once

#include <set>

#include "loader/read/jsonld/processor.h"

namespace rqlstore::read::jsonld {

struct Item;

struct Property {
  std::string iri;
  bool is_reverse = false;
  std::vector<Item> values;
};

// A node, value or list in expanded form. It points into the JSON that it was made from.
struct Item {
  enum Key : uint16_t {
    kId = 1,
    kType = 2,
    kValue = 4,
    kLanguage = 8,
    kDirection = 16,
    kIndex = 32,
    kList = 64,
    kSet = 128,
    kGraph = 256,
    kIncluded = 512,
    kReverse = 1024,
    kProperties = 2048
  };

  bool has(unsigned some_keys) const { return (keys & some_keys) != 0; }
  bool has_only(unsigned some_keys) const { return (keys & ~some_keys) == 0; }
  bool is_node() const { return !has(kValue | kList); }

  const Json* source = nullptr;
  unsigned keys = 0;
  // Empty for null.
  std::string id = {};
  std::vector<std::string> types = {};
  std::string language = {};
  // Null for a string that was the key of a map, which is then in `id`.
  const Json* value = nullptr;
  std::vector<Property> properties = {};
  // Of a list or set, or of a graph that a container has made.
  std::vector<Item> members = {};
  std::vector<Item> included = {};
  // A graph that is written as one stays unexpanded, since it may be large.
  const Json* graph = nullptr;
  ContextPtr graph_context = {};
};

// Section 5.1, for one of the values at the top of a document or graph.
class Expansion {
 public:
  Expansion(Document& document, ContextProcessor& contexts, std::set<std::string>& dropped_keys)
      : document_(document), contexts_(contexts), dropped_keys_(dropped_keys) {}
  ~Expansion() { document_.release(held_); }
  Expansion(const Expansion&) = delete;
  Expansion& operator=(const Expansion&) = delete;

  // The items are valid for as long as this object.
  std::vector<Item> expand(const ContextPtr& context, const Json& element);

 private:
  enum class Shape : uint8_t { kNull, kOne, kArray };
  // The key whose value is being expanded. At the top its name is "@graph".
  struct Active {
    std::string_view name;
    const Definition* term = nullptr;
  };
  // What the members of one object share.
  struct Object {
    Item& item;
    const Context& before_types;
    bool is_json = false;
    bool has_type_array = false;
  };

  Shape expand(const ContextPtr& context, Active active, const Json& element, std::vector<Item>& out,
               bool is_from_map = false);
  Shape expand_object(ContextPtr context, Active active, const Json& element, std::vector<Item>& out,
                      bool is_from_map);
  Shape finish(const Object& object, Active active, std::vector<Item>& out);
  Item expand_scalar(const Context& context, const Definition* term, const Json* scalar,
                     const std::string& text);
  void read_members(const ContextPtr& context, Active active, const Json& element, Object& object);
  void read_keyword(const ContextPtr& context, Active active, std::string_view keyword, const Json& value,
                    Object& object);
  void read_reverse(const ContextPtr& context, const Json& value, Item& item);
  void read_property(const ContextPtr& context, std::string iri, const Json& value, Item& item);
  void read_language_map(const Context& context, const Json& map, std::vector<Item>& out);
  void read_index(const ContextPtr& context, Active active, const Json& entry, std::vector<Item>& out);
  void add_property(Item& item, Property property);
  std::string resource(const Context& context, std::string_view value, bool uses_vocabulary);
  const Json& whole(const Json& json);
  void require(bool condition, const char* code, const Json& culprit) const;
  void hold(size_t bytes) { document_.hold(held_, held_ + bytes); }

  Document& document_;
  ContextProcessor& contexts_;
  std::set<std::string>& dropped_keys_;
  std::map<const Json*, Json> read_arrays_;
  size_t held_ = 0;
};

}  // namespace rqlstore::read::jsonld
