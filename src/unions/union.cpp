#include "unions/union.h"

#include <algorithm>
#include <map>
#include <tuple>

#include <fmt/format.h>

#include "pg/catalog_watch.h"
#include "pg/commit.h"
#include "pg/extension.h"
#include "pg/session.h"
#include "store/catalogue/options.h"
#include "unions/members.h"

namespace rqlstore::unions {

namespace {

using planner::Member;

constexpr size_t kMostMembers = 256;
constexpr size_t kMostKept = 4;

// What a connection knows of a union.
struct Kept {
  Oid header_table;
  int64_t own_version;
  // The transaction, the role and the state of the catalogs for which `members` and the remote standings
  // hold.
  std::tuple<uint64_t, Oid, uint64_t> asked = {};
  std::vector<Member> members = {};
  std::vector<Standing> standings = {};
  uint64_t identity = 0;
  std::shared_ptr<const MergedCatalogue> catalogue = {};
};

std::shared_ptr<Kept> kept_for(const store::Store& store) {
  static std::vector<std::shared_ptr<Kept>> recent;
  const Oid header_table = store.relid(store::Shape::kStore);
  for (const auto& kept : recent) {
    if (kept->header_table == header_table && kept->own_version == store.version()) return kept;
  }
  if (recent.size() == kMostKept) recent.erase(recent.begin());
  return recent.emplace_back(std::make_shared<Kept>(Kept{header_table, store.version()}));
}

void require_usable(const Member& member, const Standing& standing) {
  const auto refuse = [&](std::string_view fault, const char* reason) {
    throw Error(sqlstate::kFeatureNotSupported, fmt::format("member \"{}\" {}", member.name, fault))
        .with_detail(reason);
  };
  if (standing.is_union) refuse("is a union itself", "A union can have that one's members instead.");
  if (standing.has_rules ||
      (standing.inference != "none" && standing.inference != store::kDefaultInference)) {
    refuse(standing.has_rules ? "has rules" : fmt::format("has the inference level {}", standing.inference),
           "It infers from its own triples alone, so the union would not answer as one store does.");
  }
}

// The first member to be shard 2 of 3 is in the first set of three, the second in the second, and so on.
void form_sets(std::vector<Member>& members) {
  std::map<std::pair<int32_t, int32_t>, size_t> seen;
  std::map<std::pair<int32_t, size_t>, std::vector<Member*>> sets;
  for (Member& member : members)
    sets[{member.shard.count, seen[{member.shard.count, member.shard.number}]++}].push_back(&member);
  size_t number = 0;
  for (const auto& [key, shards] : sets) {
    for (int32_t wanted = 1; wanted <= key.first; ++wanted) {
      if (std::ranges::any_of(shards, [&](const Member* each) { return each->shard.number == wanted; }))
        continue;
      throw Error(sqlstate::kWrongState,
                  fmt::format("shard {} of {} is missing from the union", wanted, key.first))
          .with_detail(fmt::format("Member \"{}\" is shard {} of that set.", shards[0]->name,
                                   shards[0]->shard.number));
    }
    for (Member* member : shards) member->set = number;
    ++number;
  }
}

}  // namespace

std::optional<Union> find_union(const store::Store& store) {
  if (!store::traits_of(store, pg::kRead).is_union) return std::nullopt;
  if (pg::extension().function("rdf_unpack") == InvalidOid) {
    throw Error(sqlstate::kFeatureNotSupported, "a union needs a newer version of the extension")
        .with_hint("Run ALTER EXTENSION rqlstore UPDATE.");
  }
  const std::shared_ptr<Kept> kept = kept_for(store);
  const std::tuple now(pg::transactions(), pg::current_role(), pg::catalog_changes());
  const bool is_current = kept->asked == now;
  std::vector<Member> members = is_current ? kept->members : listed_members(store);
  std::vector<Standing> standings;
  std::string identity = fmt::format("{} {}", store.name(), store.version());
  for (Member& member : members) {
    const Standing& standing = standings.emplace_back(
        is_current && member.is_remote() ? kept->standings[standings.size()] : Standing::of(member));
    require_usable(member, standing);
    member.shard = standing.shard;
    identity += fmt::format(" {} {} {}", member.name, member.table, standing.identity);
  }
  form_sets(members);
  const uint64_t hash = hash_term(TermView::literal(identity));
  std::shared_ptr<const MergedCatalogue> catalogue = kept->catalogue;
  if (!catalogue || kept->identity != hash || !catalogue->has_current_declarations()) {
    const bool has_inference =
        std::ranges::any_of(standings, [](const Standing& each) { return each.inference != "none"; });
    catalogue = std::make_shared<const MergedCatalogue>(store.name(), members, has_inference);
  }
  *kept = {kept->header_table, kept->own_version, now, std::move(members), std::move(standings), hash,
           catalogue};
  // Below those of any store, so that no cache takes it for one's.
  return Union{
      store::Store::kBlankVersion - 1 - static_cast<int64_t>((hash + catalogue->hash_of_declared()) >> 2),
      catalogue};
}

int64_t version_of(const store::Store& store) {
  const std::optional<Union> whole = find_union(store);
  return whole ? whole->version : store.version();
}

void create_union(std::string_view name, const std::vector<std::string>& members) {
  if (members.empty() || members.size() > kMostMembers) {
    throw Error(sqlstate::kInvalidParameterValue,
                fmt::format("a union has 1 to {} members, not {}", kMostMembers, members.size()));
  }
  const store::Store created = store::Store::create(name, 0);
  list_members(created, members);
  created.announce_catalogue_change();
  const pg::FreshSnapshot snapshot;
  find_union(store::Store::open(name));
}

bool has_resource(const Union& whole, std::string_view uri) {
  RecordWriter inputs;
  inputs.add({uri});
  const std::string packed = inputs.take();
  bool is_found = false;
  for (const Member& member : whole.catalogue->all()) {
    if (!is_found) ask(member, kKnownResourcesRequest, packed, [&](const Record&) { is_found = true; });
  }
  return is_found;
}

}  // namespace rqlstore::unions
