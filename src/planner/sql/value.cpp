#include "planner/sql/value.h"

#include <fmt/core.h>

#include "planner/sql/text.h"
#include "types/term_syntax.h"
#include "types/value.h"

namespace rqlstore::planner::sql {
namespace {

constexpr size_t kLongestSimpleConstant = 4096;

std::optional<TermView> written_term(const Value& value) {
  if (!value.constant || value.constant->op != Op::kConstant || value.is_hidden) return std::nullopt;
  return decode(value.constant->text);
}

}  // namespace

Value Value::of_object(const std::string& alias, uint32_t kinds) {
  const std::string column = alias + ".value";
  return Value{Form::kPair, column, alias + ".object", kinds::kAny, true, false, column}.narrowed(kinds);
}

Value Value::narrowed(uint32_t known) const {
  Value value = *this;
  if (form != Form::kPair || known == 0) return value;
  value.kinds = known;
  if (known == xsd::kResource) {
    value.form = Form::kId;
    value.sql.clear();
    value.column.clear();
  } else if ((known & xsd::kResource) == 0) {
    value.form = Form::kTerm;
    value.id.clear();
  }
  return value;
}

Form common_form(const Value& left, const Value& right) {
  if (left.form == Form::kJson || right.form == Form::kJson) return Form::kJson;
  if (left.form == right.form && left.form != Form::kOther) return left.form;
  // A resource without an id may be one that the store lacks.
  const auto fits_pair = [](const Value& value) {
    return value.has_id() || (value.kinds & xsd::kResource) == 0;
  };
  return (left.has_id() || right.has_id()) && fits_pair(left) && fits_pair(right) ? Form::kPair : Form::kTerm;
}

std::string Dialect::ours(std::string_view name) const { return fmt::format("{}.{}", extension_, name); }

std::string Dialect::call(std::string_view function, std::string_view arguments) const {
  return fmt::format("{}.{}({})", extension_, function, arguments);
}

std::string Dialect::table(std::string_view name) const { return fmt::format("{}.{}", store_, name); }

std::string Dialect::entry_id(Id id) const {
  return fmt::format("{}::{}", members_ ? quote_string(members_->uri_of(id)) : std::to_string(id), id_type());
}

std::string Dialect::entry_ids(const std::vector<Id>& ids) const {
  if (!members_) return id_array(ids);
  std::vector<std::string> uris;
  uris.reserve(ids.size());
  for (const Id id : ids) uris.push_back(quote_string(members_->uri_of(id)));
  return fmt::format("ARRAY[{}]::{}[]", join(uris, ", "), id_type());
}

std::string Dialect::array_holds(const std::string& array, const std::string& id) const {
  return fmt::format("{} OPERATOR(pg_catalog.@>) ARRAY[{}]::{}[]", array, id, id_type());
}

std::string Dialect::look_up(std::string_view function, std::string_view argument) const {
  if (members_)
    return function == "rdf_uri_of" ? call("rdf_union_uri", argument)
                                    : fmt::format("({})::{}", argument, id_type());
  return call(function, fmt::format("{}, {}", quote_string(table("_resources")), argument));
}

Value Dialect::constant(const ExprPtr& expr) const {
  const TermView term = decode(expr->text);
  Value value{.kinds = expr->type.kinds,
              .simple = expr->text.size() <= kLongestSimpleConstant,
              .nullable = false,
              .constant = expr};
  if (term.is_literal()) {
    value.sql = fmt::format("{}::{}", quote_string(to_ntriples(term)), ours("rdf_term"));
    return value;
  }
  value.sql = fmt::format("{}::{}", quote_string(term.text), ours("rdf_uri"));
  if (expr->id != 0) {
    value.form = Form::kId;
    value.id = entry_id(expr->id);
  } else if (!expr->fallback.empty() && members_) {
    value.sql = fmt::format(
        "(SELECT {})", call("rdf_union_choose",
                            fmt::format("{}, {}, {}", quote_string(term.text), quote_string(expr->fallback),
                                        quote_string(members_->union_name()))));
  } else if (!expr->fallback.empty()) {
    value.sql = fmt::format("COALESCE({}, {})", look_up("rdf_uri_of", id(value)), value.sql);
  }
  return value;
}

std::string Dialect::id(const Value& value) const {
  if (value.has_id()) return value.id;
  if ((value.kinds & xsd::kResource) == 0) return fmt::format("NULL::{}", id_type());
  const auto written = written_term(value);
  if (!written || members_) return look_up("rdf_id_of", uri(value));
  std::string id = look_up("rdf_id_of", quote_string(written->text));
  if (value.constant->fallback.empty()) return id;
  return fmt::format("COALESCE({}, {})", id, look_up("rdf_id_of", quote_string(value.constant->fallback)));
}

std::string Dialect::uri(const Value& value) const {
  if (value.form == Form::kId && !value.sql.empty()) return value.sql;
  if (value.has_id()) return look_up("rdf_uri_of", value.id);
  const auto written = written_term(value);
  return written && !written->is_literal() ? value.sql : call("rdf_as_uri", term(value));
}

std::string Dialect::term(const Value& value) const {
  switch (value.form) {
    case Form::kId:
      return uri(value);
    case Form::kTerm:
      return value.sql;
    case Form::kPair:
      return fmt::format("COALESCE({0}::{2}, {1}::{2})", value.sql, uri(value), ours("rdf_term"));
    case Form::kJson:
    case Form::kOther:
      return fmt::format("{}::{}", text(value), ours("rdf_literal"));
    default:
      return fmt::format("({})::{}", value.sql, ours("rdf_literal"));
  }
}

std::string Dialect::exact_term(const Value& value) const {
  const std::string cast = "::" + ours("rdf_term");
  std::string sql = term(value);
  return value.form == Form::kPair || sql.ends_with(cast) ? sql : sql + cast;
}

std::string Dialect::text(const Value& value) const {
  if (value.form == Form::kText) return value.sql;
  if (value.has_id() || value.form == Form::kTerm) return call("rdf_lexical", term(value));
  return fmt::format("({})::pg_catalog.text", value.sql);
}

std::string Dialect::numeric(const Value& value) const {
  if (value.form == Form::kNumeric) return value.sql;
  if (const auto written = written_term(value)) {
    const auto number = value::decimal_text(*written);
    if (!number) return "NULL::numeric";
    const bool is_plain = number->find_first_not_of("0123456789") == std::string::npos;
    return (is_plain ? *number : quote_string(*number)) + "::numeric";
  }
  return call("rdf_as_numeric", value.form == Form::kPair ? value.sql : term(value));
}

std::string Dialect::boolean(const Value& value) const {
  if (value.form == Form::kBoolean) return value.sql;
  if (const auto written = written_term(value); written && value.kinds == xsd::kTypedBoolean) {
    return xsd::parse_boolean(written->text) == true ? "TRUE" : "FALSE";
  }
  return call("rdf_as_boolean", term(value));
}

std::string Dialect::json(const Value& value, ColumnType type) const {
  return value.form == Form::kJson ? value.sql : fmt::format("pg_catalog.to_jsonb({})", as(type, value));
}

std::string Dialect::as(ColumnType type, const Value& value) const {
  switch (type) {
    case ColumnType::kUri:
      return uri(value);
    case ColumnType::kTerm:
      return exact_term(value);
    case ColumnType::kNumeric:
      if (value.form == Form::kNumeric || (value.kinds & (xsd::kTypedDouble | xsd::kUntypedDouble)) == 0)
        return numeric(value);
      // NaN is no number to compare or to add, but one to show.
      return fmt::format("COALESCE({}, {}::numeric)", numeric(value), call("rdf_as_double", term(value)));
    case ColumnType::kDouble:
      return call("rdf_as_double", term(value));
    case ColumnType::kBoolean:
      return boolean(value);
    case ColumnType::kDate:
      return call("rdf_as_date", term(value));
    case ColumnType::kTimestamp:
      return call("rdf_as_timestamp", term(value));
    case ColumnType::kTerms:
      return value.sql;
    case ColumnType::kJson:
      return json(value, Type{value.kinds}.column_type());
    default:
      return text(value);
  }
}

Value Dialect::in_form(Form form, const Value& value) const {
  if (form == Form::kPair && !value.has_id() && (value.kinds & xsd::kResource) != 0)
    return in_form(form, with_id(value));
  Value converted{.form = form, .kinds = value.kinds, .simple = value.simple, .nullable = value.nullable};
  if (form == Form::kId) {
    converted.id = id(value);
  } else if (form == Form::kPair) {
    converted.id = id(value);
    converted.sql = value.form == Form::kId     ? "NULL::" + ours("rdf_term")
                    : value.form == Form::kPair ? fmt::format("{}::{}", value.sql, ours("rdf_term"))
                                                : exact_term(value);
  } else {
    converted.sql = form == Form::kTerm   ? exact_term(value)
                    : form == Form::kJson ? as(ColumnType::kJson, value)
                                          : value.sql;
  }
  return converted;
}

Value Dialect::with_id(const Value& value) const {
  if (value.has_id() || (value.kinds & xsd::kResource) == 0) return value;
  Value converted{Form::kId, {}, id(value), value.kinds, value.simple, true};
  if (value.kinds == xsd::kResource) return converted;
  converted.form = Form::kPair;
  converted.sql =
      fmt::format("CASE WHEN {} THEN {} END", call("rdf_is_literal", term(value)), exact_term(value));
  return converted;
}

std::string Dialect::is_null(const Value& value) const {
  if (value.form == Form::kPair) return fmt::format("({} IS NULL AND {} IS NULL)", value.id, value.sql);
  return fmt::format("({} IS NULL)", value.form == Form::kId ? value.id : value.sql);
}

std::string Dialect::sort_key(const Value& value) const {
  if (value.form == Form::kText) return fmt::format("({}) COLLATE pg_catalog.\"C\"", value.sql);
  if (value.form == Form::kId) return uri(value);
  return value.form == Form::kTerm || value.form == Form::kPair ? call("rdf_sort_key", term(value))
                                                                : value.sql;
}

}  // namespace rqlstore::planner::sql
