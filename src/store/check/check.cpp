#include <fmt/core.h>

#include <algorithm>

#include "pg/memory.h"
#include "pg/session.h"
#include "store/catalogue/dictionary.h"
#include "store/check/inspection.h"
#include "types/term_syntax.h"

namespace rqlstore::store::check {
namespace {

void read_entries(Inspection& inspection, Sort sort) {
  Entries& entries = inspection.entries[static_cast<size_t>(sort)];
  const pg::ScratchMemory memory;
  for_each_entry(inspection.store, sort, [&](const Entry& entry) { entries.emplace(entry.id, entry); });
}

}  // namespace

void Inspection::report(const std::string& kind, std::string_view table, std::string_view message,
                        const std::vector<Id>& resources) {
  if (++counts[kind] > kMostOfAKind) return;
  std::string text;
  for (const Id id : resources) {
    const size_t place = message.find("{}");
    if (place == std::string_view::npos) break;
    const auto uri = Dictionary(store, pg::kRead).uri_of(id);
    text.append(message.substr(0, place))
        .append(uri ? excerpt(TermView::resource(*uri)) : fmt::format("id {}", id));
    message.remove_prefix(place + 2);
  }
  problems.push_back({kind, std::string(table), text.append(message)});
}

std::vector<Problem> run(const Store& store) {
  const pg::LocalSettings settings;
  settings.for_own_sql();
  Inspection inspection{store};
  if (check_structure(inspection)) {
    read_entries(inspection, Sort::kClass);
    read_entries(inspection, Sort::kProperty);
    check_layout(inspection);
    check_rows(inspection);
    // Statistics cannot be trusted either, and a nested loop on a wrong guess takes quadratic time.
    settings.set("enable_nestloop", "off");
    check_references(inspection);
  }
  std::sort(inspection.problems.begin(), inspection.problems.end(),
            [](const Problem& left, const Problem& right) {
              return std::tie(left.kind, left.table, left.message) <
                     std::tie(right.kind, right.table, right.message);
            });
  return std::move(inspection.problems);
}

}  // namespace rqlstore::store::check
