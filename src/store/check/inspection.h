#pragma once

#include <array>
#include <map>

#include "store/catalogue/entry.h"
#include "store/catalogue/tables.h"
#include "store/check/check.h"

namespace rqlstore::store::check {

using Entries = std::map<Id, Entry>;

// What the steps of a check share. Nothing in it can be trusted to agree with anything else.
struct Inspection {
  const Store& store;
  std::map<TableNumber, TableInfo> tables = {};
  std::array<Entries, 2> entries = {};
  std::vector<Problem> problems = {};
  std::map<std::string, int> counts = {};

  const Entries& of(Sort sort) const { return entries[static_cast<size_t>(sort)]; }
  // Each {} of the message stands for one of the resources.
  void report(const std::string& kind, std::string_view table, std::string_view message,
              const std::vector<Id>& resources = {});
};

// The first must pass before the others can run: it returns whether all the tables can be read.
bool check_structure(Inspection& inspection);
void check_layout(Inspection& inspection);
void check_rows(Inspection& inspection);
void check_references(Inspection& inspection);

}  // namespace rqlstore::store::check
