#include "reasoner/rule_set.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "parser/rules/parse.h"
#include "pg/session.h"
#include "reasoner/rule_check.h"
#include "store/read/relations.h"
#include "types/utf8.h"

namespace rqlstore::reasoner {

using store::RuleColumn;

std::map<std::string, std::string> stored_rules(const store::Store& store, pg::Access access) {
  std::map<std::string, std::string> texts;
  const pg::Table table = store::open_table(store.relid(store::Shape::kRules), store::Shape::kRules, access);
  pg::Scan scan(table);
  while (const pg::Row* row = scan.next())
    texts.emplace(row->text(RuleColumn::kName), row->text(RuleColumn::kRule));
  return texts;
}

std::vector<rules::Rule> rules_in_force(const store::Store& store, Level level, pg::Access access) {
  std::vector<rules::Rule> all;
  if (level == Level::kNone) return all;
  for (const Level included : {Level::kRdfs, Level::kOwlRl}) {
    if (included <= level) all.insert(all.end(), rules_of(included).begin(), rules_of(included).end());
  }
  for (const auto& [name, text] : stored_rules(store, access)) {
    for (rules::Rule& rule : rules::parse(text)) {
      rule.name = name;
      check_rule(rule);  // the store's owner can write anything into the table
      all.push_back(std::move(rule));
    }
  }
  return all;
}

bool has_own_rules(const store::Store& store) {
  const pg::Table table = store.write(store::Shape::kRules);
  return pg::Scan(table).next() != nullptr;
}

std::vector<rules::Rule> read_rules(const store::Store& store, std::string_view text) {
  const pg::FreshSnapshot snapshot;
  std::vector<rules::Rule> rules = rules::parse(text, store::Relations(store).namespaces());
  for (const rules::Rule& rule : rules) {
    check_rule(rule);
    rules::parse(rule.text);  // as every later write will
  }
  return rules;
}

void save_level(const store::Store& store, Level level) {
  const pg::AsOwner owner(store.relid(store::Shape::kStore));
  pg::execute(fmt::format("UPDATE {} SET inference = $1", store.table(store::Shape::kStore)),
              {name_of(level)});
}

int64_t save_rules(const store::Store& store, const std::vector<rules::Rule>& rules) {
  const pg::AsOwner owner(store.relid(store::Shape::kStore));
  std::map<std::string, std::string> texts = stored_rules(store, pg::kWrite);
  std::set<std::string> known;
  for (const auto& [name, text] : texts) known.insert(text);
  int64_t added = 0;
  size_t number = 0;
  for (const rules::Rule& rule : rules) {
    if (!known.insert(rule.text).second) continue;
    std::string name = rule.name;
    while (rule.name.empty() && (name.empty() || texts.contains(name)))
      name = fmt::format("rule{}", ++number);
    if (!texts.emplace(name, rule.text).second) {
      throw Error(sqlstate::kDuplicateObject, fmt::format("rule \"{}\" already exists", name))
          .with_hint("Give the new one another name, or remove the old one with rdf_drop_rules.");
    }
    added += static_cast<int64_t>(pg::execute(
        fmt::format("INSERT INTO {} VALUES ($1, $2)", store.table(store::Shape::kRules)), {name, rule.text}));
  }
  return added;
}

int64_t delete_rules(const store::Store& store, std::optional<std::string_view> name) {
  const pg::AsOwner owner(store.relid(store::Shape::kStore));
  const uint64_t count =
      pg::execute(fmt::format("DELETE FROM {} WHERE $1 OR name = $2", store.table(store::Shape::kRules)),
                  {!name, name.value_or("")});
  if (count > 0 || !name) return static_cast<int64_t>(count);
  throw Error(sqlstate::kUndefinedObject,
              fmt::format("store \"{}\" has no rule \"{}\"", store.name(), utf8::excerpt(*name)))
      .with_hint("rdf_rules() lists the rules.");
}

}  // namespace rqlstore::reasoner
