#include <fmt/core.h>
#include <xxhash.h>

#include "pg/memory.h"
#include "reasoner/validation/validator.h"
#include "store/read/uri_cache.h"
#include "types/utf8.h"

namespace rqlstore::validation {
namespace {

constexpr int kMostItemsShown = 10;
constexpr auto kCheckLists = {schema_checks, domain_and_range_checks, structure_checks, contradiction_checks,
                              profile_checks};

}  // namespace

Validator::Validator(store::Store store, Finds finds, const Scope* scope)
    : store_(std::move(store)),
      relations_(store_),
      scope_(scope),
      prefixes_(relations_.namespaces(), exporting::Prefixes::Syntax::kTurtle),
      dictionary_(store_.relid(store::Shape::kResources)) {
  for (const Severity severity : {Severity::kError, Severity::kWarning}) {
    for (const auto list : kCheckLists) {
      for (Check& check : list()) {
        if (check.severity == severity) checks_.push_back(std::move(check));
      }
    }
    if (finds == Finds::kErrors) return;
  }
  if (finds == Finds::kAllAndProfiles)
    std::ranges::move(profile_report(relations_), std::back_inserter(checks_));
}

bool Validator::next() {
  for (; current_ < checks_.size(); ++current_) {
    if (!cursor_) {
      const Scope::Reach reach = scope_ != nullptr ? scope_->reach_of(check()) : Scope::Reach::kEverywhere;
      if (reach == Scope::Reach::kNowhere) continue;
      store::Relations relations = relations_;
      if (reach == Scope::Reach::kNearby) scope_->narrow(relations);
      const pg::ContextSwitch lasting(memory_);
      cursor_.emplace(relations.open(check().sql));
    }
    while ((row_ = cursor_->next()) != nullptr) {
      if (!check().confirms) return true;
      const pg::ScratchMemory scratch;
      if (check().confirms(*this)) return true;
    }
    cursor_.reset();
  }
  return false;
}

void Validator::close() {
  if (cursor_) cursor_->close();
}

TermView Validator::term(Column column) const {
  if (column == kValue) return row_->term(column);
  const Datum uri = store::cached_uri(dictionary_, row_->bigint(column));
  if (uri != 0) return pg::term_of(uri);
  throw Error(sqlstate::kDataCorrupted, fmt::format("the dictionary lacks id {}", row_->bigint(column)));
}

std::string Validator::short_form(TermView term) const {
  const std::string start = utf8::excerpt(term.text);
  if (start.ends_with("...")) term.text = start;
  std::string text;
  prefixes_.append_term(text, term);
  return text;
}

// The label of a union or an enumeration would tell the reader nothing.
const std::string& Validator::describe_blank_class(Column column) const {
  const auto [entry, is_new] = blank_classes_.try_emplace(row_->bigint(column));
  if (!is_new) return entry->second;
  pg::Cursor items = relations_.open(fmt::format(R"(
      WITH RECURSIVE cells (id, position) AS (
          SELECT object, 0 FROM {{about {0}}} s WHERE property IN ({{id owl:unionOf}}, {{id owl:oneOf}})
          UNION SELECT object, position + 1 FROM cells, {{about id}} s WHERE property = {{id rdf:rest}} AND position < {1})
      SELECT coalesce({{uri object}}::{{extension}}.rdf_term, value::{{extension}}.rdf_term), position
      FROM cells, {{about id}} s WHERE property = {{id rdf:first}} ORDER BY position LIMIT {1} + 1)",
                                                 entry->first, kMostItemsShown));
  std::string list;
  while (const pg::Row* item = items.next())
    list += (list.empty() ? "" : " or ") +
            (item->integer(1) < kMostItemsShown ? short_form(item->term(0)) : "...");
  return entry->second = list.empty() ? short_form(term(column)) : "(" + list + ")";
}

std::string Validator::message() const {
  const auto name = [this](Column column) {
    if (!has(column)) return std::string();
    const TermView named = term(column);
    return column >= kA && named.kind == TermKind::kBlank ? describe_blank_class(column) : short_form(named);
  };
  return fmt::format(fmt::runtime(check().message), fmt::arg("s", name(kSubject)),
                     fmt::arg("p", name(kPredicate)), fmt::arg("o", name(object_column())),
                     fmt::arg("a", name(kA)), fmt::arg("b", name(kB)));
}

uint64_t Validator::identity() const {
  uint64_t hash = current_;
  for (const Column column : {kSubject, kPredicate, kObject, kValue, kA, kB}) {
    if (!has(column)) continue;
    const std::string text =
        column == kValue ? std::string(row_->text(column)) : std::to_string(row_->bigint(column));
    hash = XXH3_64bits_withSeed(text.data(), text.size(), hash + column);
  }
  return hash;
}

}  // namespace rqlstore::validation
