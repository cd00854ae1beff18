#pragma once

#include <optional>
#include <string>
#include <vector>

#include "export/names.h"
#include "reasoner/validation/check.h"
#include "reasoner/validation/scope.h"
#include "store/read/relations.h"

namespace rqlstore::validation {

// Runs the checks one after another, and streams what they find. As a Candidate it is the current violation.
class Validator final : public Candidate {
 public:
  enum class Finds : uint8_t { kAll, kErrors, kAllAndProfiles };

  // With a scope it finds all that lies there, and may find more, or what only seems a violation from there.
  Validator(store::Store store, Finds finds, const Scope* scope = nullptr);

  // Goes to the next violation, or returns false. Terms are copied to the current memory context.
  bool next();
  void close();

  const Check& check() const { return checks_[current_]; }
  bool has(Column column) const { return column < row_->fields().size() && !row_->is_null(column); }
  TermView term(Column column) const override;
  Column object_column() const { return has(kValue) ? kValue : kObject; }
  std::string message() const;
  // The same for the same violation, whatever else changes in the store.
  uint64_t identity() const;

 private:
  std::string short_form(TermView term) const;
  const std::string& describe_blank_class(Column column) const;

  store::Store store_;
  store::Relations relations_;
  const Scope* scope_;
  mutable exporting::Prefixes prefixes_;
  Oid dictionary_;
  MemoryContext memory_ = CurrentMemoryContext;
  std::vector<Check> checks_;
  size_t current_ = 0;
  std::optional<pg::Cursor> cursor_;
  const pg::Row* row_ = nullptr;
  mutable std::map<Id, std::string> blank_classes_;
};

}  // namespace rqlstore::validation
