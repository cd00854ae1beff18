#pragma once

#include <string>
#include <string_view>

#include "planner/algebra.h"

namespace rqlstore::planner::sql {

enum class Form : uint8_t {
  kId,    // a resource: `id`, and `sql` too if its URI is at hand
  kTerm,  // `sql`, of any of the three term types
  kPair,  // an object: the resource `id` or the literal `sql`. Always simple
  kNumeric,
  kBoolean,
  kText,
  kJson,
  kOther,  // of whatever type an SQL function returned
};

// How the SQL holds a value.
struct Value {
  Form form = Form::kTerm;
  std::string sql = {};
  std::string id = {};
  uint32_t kinds = kinds::kAny;
  // Short and cheap enough to write twice.
  bool simple = false;
  bool nullable = true;
  // The `value` column that it was read from, which has indexes on its keys.
  std::string column = {};
  // Set for a constant or a parameter.
  ExprPtr constant = {};
  // A constant that the SQL has only as a parameter.
  bool is_hidden = false;

  static Value of_id(std::string id) { return {Form::kId, {}, std::move(id), xsd::kResource, true, false}; }
  // The object of a row with the columns `object` and `value`.
  static Value of_object(const std::string& alias, uint32_t kinds);

  bool has_id() const { return form == Form::kId || form == Form::kPair; }
  // The same value, known to be of these kinds.
  Value narrowed(uint32_t known) const;
};

// The narrowest form that holds both.
Form common_form(const Value& left, const Value& right);

// Writes values in other forms, and the names that the SQL needs. A value that does not fit becomes null.
class Dialect {
 public:
  explicit Dialect(Catalog& catalog)
      : extension_(catalog.extension_schema()), store_(catalog.store_schema()), members_(catalog.members()) {}

  std::string ours(std::string_view name) const;
  std::string call(std::string_view function, std::string_view arguments) const;
  std::string table(std::string_view name) const;
  // Calls one of the functions that look a resource up in the dictionary.
  std::string look_up(std::string_view function, std::string_view argument) const;

  // A union has no dictionary, so there a resource's id is its URI, as text.
  const char* id_type() const { return members_ ? "pg_catalog.text" : "bigint"; }
  // Of classes and properties.
  std::string entry_id(Id id) const;
  std::string entry_ids(const std::vector<Id>& ids) const;
  // Whether an array holds an id, in the form that a GIN index answers.
  std::string array_holds(const std::string& array, const std::string& id) const;

  Value constant(const ExprPtr& expr) const;

  std::string id(const Value& value) const;
  std::string uri(const Value& value) const;
  std::string term(const Value& value) const;  // of any of the three types
  std::string exact_term(const Value& value) const;
  std::string text(const Value& value) const;
  std::string numeric(const Value& value) const;
  std::string boolean(const Value& value) const;
  std::string json(const Value& value, ColumnType type) const;
  std::string as(ColumnType type, const Value& value) const;
  Value in_form(Form form, const Value& value) const;
  // As an id or a literal, so that a resource which the store lacks becomes null.
  Value with_id(const Value& value) const;

  std::string is_null(const Value& value) const;
  std::string sort_key(const Value& value) const;

 private:
  std::string extension_;
  std::string store_;
  const Members* members_;
};

}  // namespace rqlstore::planner::sql
