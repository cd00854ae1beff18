#include "query/translations.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "pg/extension.h"
#include "pg/session.h"
#include "pg/settings.h"
#include "planner/parameter_uses.h"
#include "query/error_position.h"
#include "types/term_syntax.h"
#include "unions/union_catalog.h"

namespace rqlstore::query {
namespace {

// A key names the catalogue's version, which is never reused. So no entry is ever wrong, not after a
// rollback either, and old ones only have to be bounded.
class TranslationCache {
 public:
  TranslationPtr find(const std::string& key) const {
    const auto found = entries_.find(key);
    return found == entries_.end() ? nullptr : found->second;
  }

  void add(std::string key, const TranslationPtr& translation) {
    size_t bytes = key.size() + translation->sql.capacity() + kBytesPerEntry +
                   translation->columns.size() * kBytesPerColumn;
    for (const auto& parameter : translation->parameters)
      bytes += sizeof parameter + parameter.name.size() + parameter.constant.size();
    if (bytes > kMostBytes / 4) return;
    if (bytes_ + bytes > kMostBytes) {
      entries_.clear();
      bytes_ = 0;
    }
    entries_.emplace(std::move(key), translation);
    bytes_ += bytes;
  }

 private:
  static constexpr size_t kMostBytes = size_t{4} << 20;
  static constexpr size_t kBytesPerEntry = 512;
  static constexpr size_t kBytesPerColumn = 128;

  std::unordered_map<std::string, TranslationPtr> entries_;
  size_t bytes_ = 0;
};

// No variable's name starts with "@".
bool take_protocol_option(const std::string& name, const Parameter& value,
                          planner::ProtocolOptions& options) {
  if (name != "@base" && name != "@default" && name != "@named") return false;
  for (const std::string& term : value.terms) {
    std::string iri = parse_uri(decode(term).text);
    name == "@base"
        ? void(options.base = std::move(iri))
        : (name == "@named" ? options.named_graphs : options.default_graphs).push_back(std::move(iri));
  }
  return true;
}

std::string key_of(const Language& language, const planner::Request& request, const store::Store& store,
                   int64_t version, Inheritance inheritance) {
  std::string key = fmt::format("{} {} {} {} {} {} {} {} {}", language.name, request.rewrites,
                                store.relid(store::Shape::kStore), version, store.quoted_schema(),
                                pg::extension().quoted_schema, static_cast<int>(inheritance),
                                request.allow_unknown_parameters, pg::settings::union_default_graph);
  for (const planner::ColumnType type : request.wanted_types)
    key += static_cast<char>('A' + static_cast<int>(type));
  for (const planner::OuterCondition& condition : request.outer_conditions) {
    key += fmt::format(" c{}:{}{}{},{}", static_cast<int>(condition.sort), condition.column, condition.symbol,
                       condition.literal, condition.resource);
  }
  for (const auto& [name, type] : request.parameters) {
    key += fmt::format(" p{}:{}{}{}{}{} {} {} {} {}:{}", name.size(), name, type.is_empty_list,
                       type.is_resource, type.has_language, type.typed_kind, type.looks_like,
                       type.member_kinds, type.rough_length, type.datatype.size(), type.datatype);
  }
  for (const std::string& name : request.null_parameters) key += fmt::format(" n{}:{}", name.size(), name);
  key += fmt::format(" b{}:{}", request.protocol.base.size(), request.protocol.base);
  for (const std::string& iri : request.protocol.default_graphs)
    key += fmt::format(" d{}:{}", iri.size(), iri);
  for (const std::string& iri : request.protocol.named_graphs) key += fmt::format(" g{}:{}", iri.size(), iri);
  return key.append(1, '\0').append(request.query);
}

}  // namespace

planner::Request request_for(const Call& call) {
  planner::Request request;
  request.query = call.text;
  request.rewrites = pg::settings::rewrites;
  request.allow_unknown_parameters = !call.parameters;
  if (!call.parameters) return request;
  for (const auto& [name, value] : *call.parameters) {
    if (take_protocol_option(name, value, request.protocol)) continue;
    if (value.is_list || !value.terms.empty()) {
      request.parameters[name] =
          value.is_list ? planner::list_type(value.terms) : planner::parameter_type(decode(value.terms[0]));
    } else {
      request.allow_unknown_parameters = true;
      request.null_parameters.push_back(name);
    }
  }
  return request;
}

TranslationPtr translate(const Call& call, const store::Store& store, const Demands& demands) {
  static TranslationCache cache;
  planner::Request request = request_for(call);
  request.outer_conditions = demands.outer_conditions;
  request.rewrites &= demands.rewrites;
  const std::optional<unions::Union> whole = unions::find_union(store);
  const int64_t version = whole ? whole->version : store.version();
  std::string key = key_of(*call.language, request, store, version, demands.inheritance);
  // SELECT * has been translated once to learn its columns, and now asks for just those.
  TranslationPtr known = cache.find(key);
  if (known && (demands.wanted_types.empty() ||
                std::ranges::equal(known->columns, demands.wanted_types, {}, &planner::Column::type)))
    return known;
  if (!demands.wanted_types.empty()) {
    request.wanted_types = demands.wanted_types;
    key = key_of(*call.language, request, store, version, demands.inheritance);
    if ((known = cache.find(key))) return known;
  }

  const auto catalog = unions::catalog_of(store, whole, demands.inheritance);
  TranslationPtr translation = with_error_position(call, [&] {
    return std::make_shared<const planner::Translation>(call.language->translate(request, *catalog));
  });
  if (!catalog->has_resolved_sql_function()) cache.add(std::move(key), translation);
  return translation;
}

std::vector<planner::Column> columns_if_valid(const Call& call) {
  const pg::FreshSnapshot snapshot;
  try {
    const std::optional<store::Store> store = store::Store::find(call.store);
    if (!store) return {};
    const auto catalog = unions::catalog_of(*store, unions::find_union(*store), Inheritance::kAllowed);
    return call.language->translate(request_for(call), *catalog).columns;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace rqlstore::query
