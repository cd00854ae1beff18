#pragma once

#include <optional>
#include <string>

#include "planner/translate.h"

namespace rqlstore::planner {

struct RqlUpdate {
  // A change is a query whose rows have these columns, all terms. A row with a null in a triple that it needs
  // comes from an optional path that did not match, and does nothing.
  // clang-format off
  enum Column : uint8_t {
    kEffect, kOldSubject, kOldPredicate, kOldObject, kNewSubject, kNewPredicate, kNewObject, kColumns
  };
  // clang-format on
  // The first letter of the effect column.
  enum Effect : char {
    kInsert = 'i',
    kDelete = 'd',
    kReplace = 'r',
    // The same, but a new object without language or datatype takes the old one's language.
    kReplaceText = 't',
    // The old triple mentions the new subject, which is to be called the new object.
    kRename = 'n',
  };
  std::optional<Translation> change;

  // Otherwise it creates this view or, without a query, drops it.
  std::string view;
  std::optional<std::string> view_query;
  // Where the view's query first calls an SQL function, if it does.
  std::optional<int> sql_call_offset;
};

// Throws Error, with its offset in the statement.
RqlUpdate translate_rql_update(const Request& request, Catalog& catalog);

}  // namespace rqlstore::planner
