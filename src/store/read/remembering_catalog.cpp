#include "store/read/remembering_catalog.h"

#include <any>
#include <unordered_map>

#include "store/catalogue/version_cache.h"

namespace rqlstore::store {

namespace {

using planner::Hierarchy;

size_t bytes_of(const std::string& text) { return sizeof(std::string) + text.size(); }
size_t bytes_of(double /*or any other number*/) { return 0; }

size_t bytes_of(const planner::Entry& entry) {
  return sizeof entry + entry.uri.size() +
         sizeof(Id) * (entry.ancestors.size() + entry.domains.size() + entry.ranges.size());
}

size_t bytes_of(const planner::Extent& extent) {
  size_t bytes = sizeof extent;
  for (const auto& scan : extent.scans)
    bytes += sizeof scan + scan.table.size() + sizeof(Id) * scan.members.size();
  return bytes;
}

size_t bytes_of(const std::vector<planner::Entry>& entries) {
  size_t bytes = 0;
  for (const planner::Entry& entry : entries) bytes += bytes_of(entry);
  return bytes;
}

size_t bytes_of(const std::map<std::string, std::string>& texts) {
  size_t bytes = 0;
  for (const auto& [name, text] : texts) bytes += bytes_of(name) + bytes_of(text);
  return bytes;
}

template <typename Answer>
size_t bytes_of(const std::optional<Answer>& answer) {
  return answer ? bytes_of(*answer) : sizeof answer;
}

char letter(Hierarchy hierarchy, char of_classes, char of_properties) {
  return hierarchy == Hierarchy::kClass ? of_classes : of_properties;
}

}  // namespace

struct RememberingCatalog::Answers {
  static constexpr size_t kMostBytes = size_t{512} << 10;
  static constexpr size_t kBytesPerAnswer = 160;

  std::unordered_map<std::string, std::any> by_question;
  size_t bytes = 0;
};

RememberingCatalog::RememberingCatalog(const Store& store, Inheritance inheritance)
    : StoreCatalog(store, inheritance), answers_(of_version<Answers>(store, static_cast<int>(inheritance))) {}

template <typename Ask>
auto RememberingCatalog::recall(char question, std::string_view about, Ask ask) {
  using Answer = decltype(ask());
  std::string key = std::string(1, question).append(about);
  const auto known = answers_->by_question.find(key);
  if (known != answers_->by_question.end()) return std::any_cast<const Answer&>(known->second);
  Answer answer = ask();
  const size_t bytes = Answers::kBytesPerAnswer + key.size() + bytes_of(answer);
  if (answers_->bytes + bytes > Answers::kMostBytes) *answers_ = {};
  if (bytes > Answers::kMostBytes) return answer;
  answers_->by_question.emplace(std::move(key), answer);
  answers_->bytes += bytes;
  return answer;
}

std::optional<planner::Entry> RememberingCatalog::entry(Hierarchy hierarchy, std::string_view uri) {
  return recall(letter(hierarchy, 'u', 'U'), uri, [&] { return StoreCatalog::entry(hierarchy, uri); });
}

std::optional<planner::Entry> RememberingCatalog::entry(Hierarchy hierarchy, Id id) {
  return recall(letter(hierarchy, 'i', 'I'), std::to_string(id),
                [&] { return StoreCatalog::entry(hierarchy, id); });
}

std::vector<planner::Entry> RememberingCatalog::entries_named(std::string_view local_name) {
  return recall('n', local_name, [&] { return StoreCatalog::entries_named(local_name); });
}

std::optional<std::string> RememberingCatalog::nearest_name(std::string_view local_name) {
  return recall('N', local_name, [&] { return StoreCatalog::nearest_name(local_name); });
}

std::optional<std::string> RememberingCatalog::namespace_uri(std::string_view prefix) {
  return recall('p', prefix, [&] { return StoreCatalog::namespace_uri(prefix); });
}

std::map<std::string, std::string> RememberingCatalog::views() {
  return recall('v', {}, [&] { return StoreCatalog::views(); });
}

planner::Extent RememberingCatalog::extent(const planner::Entry& entry, bool direct) {
  return recall(direct ? letter(entry.hierarchy, 'd', 'D') : letter(entry.hierarchy, 'e', 'E'),
                std::to_string(entry.id), [&] { return StoreCatalog::extent(entry, direct); });
}

bool RememberingCatalog::has_links(Hierarchy hierarchy) {
  return recall(letter(hierarchy, 'l', 'L'), {}, [&] { return StoreCatalog::has_links(hierarchy); });
}

double RememberingCatalog::all_rows(Hierarchy hierarchy) {
  return recall(letter(hierarchy, 'r', 'R'), {}, [&] { return StoreCatalog::all_rows(hierarchy); });
}

uint32_t RememberingCatalog::all_kinds() {
  return recall('k', {}, [&] { return StoreCatalog::all_kinds(); });
}

bool RememberingCatalog::has_several_domains_or_ranges() {
  return recall('s', {}, [&] { return StoreCatalog::has_several_domains_or_ranges(); });
}

bool RememberingCatalog::has_named_graphs() {
  return recall('g', {}, [&] { return StoreCatalog::has_named_graphs(); });
}

bool RememberingCatalog::is_extension_current() {
  return recall('x', {}, [&] { return StoreCatalog::is_extension_current(); });
}

bool RememberingCatalog::describes_classes(const planner::Entry& property) {
  return recall('c', std::to_string(property.id), [&] { return StoreCatalog::describes_classes(property); });
}

bool RememberingCatalog::keeps_union_default_graph() {
  return recall('o', {}, [&] { return StoreCatalog::keeps_union_default_graph(); });
}

}  // namespace rqlstore::store
