#include "unions/description.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "pg/estimates.h"
#include "pg/memory.h"
#include "store/catalogue/dictionary.h"
#include "store/catalogue/entry.h"
#include "store/catalogue/options.h"
#include "store/read/default_graph.h"
#include "store/read/match.h"
#include "store/read/relations.h"
#include "store/read/store_catalog.h"
#include "types/utf8.h"
#include "types/vocabulary.h"
#include "unions/members.h"

extern "C" {
#include <access/xlog.h>
#include <miscadmin.h>
}

namespace rqlstore::unions {

namespace {

using store::Sort;

constexpr std::string_view kProtocol = "1";

std::string_view flag(bool is_set) { return is_set ? "t" : "f"; }

// Throws for a record that lacks it.
std::string item(const Record& record, size_t position) {
  if (position < record.size() && record[position] && utf8::is_valid(record[position].value_or("")))
    return std::string(record[position].value_or(""));
  throw Error(sqlstate::kDataException, "a member's description of itself is malformed");
}

double number(const Record& record, size_t position) {
  return std::strtod(item(record, position).c_str(), nullptr);
}

uint32_t bits(const Record& record, size_t position) {
  return static_cast<uint32_t>(std::strtoul(item(record, position).c_str(), nullptr, 10));
}

uint64_t hash_of_matches(const store::Store& store, const store::Pattern& pattern) {
  uint64_t sum = 0;
  store::Matches matches(store, pattern);
  for (pg::ScratchMemory row_memory; const auto triple = matches.next(); row_memory.reset())
    sum += hash_term(decode(triple->subject),
                     hash_term(decode(triple->predicate), hash_term(decode(triple->object))));
  return sum;
}

uint64_t hash_of_schema(const store::Store& store) {
  uint64_t sum = 0;
  for (const std::string_view property :
       {vocabulary::kSubClassOf, vocabulary::kSubPropertyOf, vocabulary::kDomain, vocabulary::kRange})
    sum += hash_of_matches(store, {{}, std::string(property), {}, {}});
  store::for_each_entry(store, Sort::kClass, [&](const store::Entry& entry) {
    if (store::own_declarations(entry) != 0)
      sum += hash_of_matches(
          store,
          {{}, std::string(vocabulary::kType), store::Dictionary(store, pg::kRead).uri_of(entry.id), {}});
  });
  return sum;
}

void tell_entries(const store::Store& store, Sort sort, const RecordHandler& put) {
  store::StoreCatalog catalog(store, store::StoreCatalog::Inheritance::kAvoided);
  const Id link = store::Dictionary(store, pg::kRead).id_of(vocabulary::kSubPropertyOf);
  const auto declares_property = [&](store::outline::Item item) {
    if (item == store::outline::item(false, link)) return true;
    const auto cls = store::outline::is_class(item)
                         ? store::find_entry(store, Sort::kClass, store::outline::id_of(item))
                         : std::nullopt;
    return cls && (cls->declares & store::kDeclaresProperty) != 0;
  };

  store::for_each_entry(store, sort, [&](const store::Entry& entry) {
    const pg::ScratchMemory memory;
    store::Dictionary dictionary(store, pg::kRead);
    const auto put_all = [&](std::string_view word, const store::IdSet& ids) {
      for (const Id id : ids) put({word, dictionary.uri_of(id).value_or("")});
    };
    planner::Entry named;
    named.hierarchy = sort == Sort::kClass ? planner::Hierarchy::kClass : planner::Hierarchy::kProperty;
    named.id = entry.id;
    const planner::Extent extent = entry.kinds == 0 ? planner::Extent() : catalog.extent(named, true);
    const bool is_declared =
        sort == Sort::kProperty && std::ranges::any_of(dictionary.outline_of(entry.id), declares_property);
    put({sort == Sort::kClass ? "class" : "property", dictionary.uri_of(entry.id).value_or(""),
         std::to_string(entry.kinds), std::to_string(entry.declares), flag(entry.literal_type),
         flag(is_declared), flag(extent.has_word_index), fmt::format("{:.0f}", extent.rows),
         fmt::format("{:.0f}", extent.subjects), fmt::format("{:.0f}", extent.objects)});
    put_all("parent", entry.parents);
    put_all("ancestor", entry.kinds == 0 ? store::IdSet() : entry.ancestors);
    put_all("domain", entry.stated_ends[store::kDomain]);
    put_all("range", entry.stated_ends[store::kRange]);
  });
}

}  // namespace

void Standing::tell(const store::Store& store, const RecordHandler& put) {
  const store::Traits traits = store::traits_of(store, pg::kRead);
  const pg::Table rules = store.read(store::Shape::kRules);
  // The estimates are told anew once the store has doubled.
  const double size = std::log2(std::max(pg::estimated_rows(store.relid(store::Shape::kResources)), 1.0));
  put({kProtocol,
       fmt::format("{} {} {} {} {:.0f}", GetSystemIdentifier(), MyDatabaseId,
                   store.relid(store::Shape::kStore), store.version(), size),
       traits.shard.text(), store.inference(), flag(pg::Scan(rules).next() != nullptr),
       flag(traits.is_union)});
}

Standing Standing::of(const planner::Member& member) {
  Standing standing;
  ask(member, kRequest, "", [&](const Record& record) {
    if (item(record, 0) == kProtocol)
      standing = {item(record, 1), Shard::from_text(item(record, 2)), item(record, 3), item(record, 4) == "t",
                  item(record, 5) == "t"};
  });
  if (!standing.identity.empty()) return standing;
  throw Error(sqlstate::kFeatureNotSupported,
              fmt::format("member \"{}\" has a version of rqlstore that this one cannot ask", member.name));
}

void Description::tell(const store::Store& store, const RecordHandler& put) {
  tell_entries(store, Sort::kClass, put);
  tell_entries(store, Sort::kProperty, put);
  store::StoreCatalog catalog(store, store::StoreCatalog::Inheritance::kAvoided);
  for (const auto& [prefix, uri] : store::Relations(store).namespaces()) put({"prefix", prefix, uri});
  for (const auto& [name, query] : catalog.views()) put({"view", name, query});
  put({"store", flag(catalog.has_named_graphs()), flag(store::has_union_default_graph(store)),
       catalog.shard().is_partial() ? std::to_string(hash_of_schema(store)) : ""});
}

Description Description::of(const planner::Member& member) {
  Description all;
  ask(member, kRequest, "", [&](const Record& record) {
    const std::string word = item(record, 0);
    std::string first = item(record, 1);
    if (word == "class" || word == "property") {
      all.entries.push_back({word == "class" ? Sort::kClass : Sort::kProperty, std::move(first),
                             bits(record, 2), static_cast<int32_t>(bits(record, 3)), item(record, 4) == "t",
                             item(record, 5) == "t", item(record, 6) == "t", number(record, 7),
                             number(record, 8), number(record, 9)});
    } else if (word == "prefix" || word == "view") {
      (word == "view" ? all.views : all.namespaces).emplace(std::move(first), item(record, 2));
    } else if (word == "store") {
      all.has_named_graphs = first == "t";
      all.has_union_default_graph = item(record, 2) == "t";
      all.schema_hash = item(record, 3);
    } else if (!all.entries.empty()) {
      Entry& entry = all.entries.back();
      (word == "parent"     ? entry.parents
       : word == "ancestor" ? entry.ancestors
                            : entry.stated_ends[word == "domain" ? store::kDomain : store::kRange])
          .push_back(std::move(first));
    }
  });
  return all;
}

void tell_known_resources(const store::Store& store, std::string_view inputs, const RecordHandler& put) {
  store::Dictionary dictionary(store, pg::kRead);
  RecordReader records(inputs);
  while (const Record* record = records.next()) {
    for (const auto& uri : *record) {
      if (uri && dictionary.id_of(*uri) != 0) put({uri});
    }
  }
}

}  // namespace rqlstore::unions
