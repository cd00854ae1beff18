#include "reasoner/clause_sql.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "pg/extension.h"
#include "reasoner/builtins.h"
#include "types/vocabulary.h"
#include "types/xsd.h"

extern "C" {
#include <catalog/pg_type.h>
#include <utils/lsyscache.h>
}

namespace rqlstore::reasoner {
namespace {

using Parts = std::vector<std::string>;

// The time to plan a join grows threefold with each table that shares a variable, as those of a list do.
constexpr size_t kMostFreelyJoined = 4;

class Generator {
 public:
  Generator(View& view, const Search& search, const std::vector<Holds>& holds)
      : view_(view),
        search_(search),
        clause_(search.clause),
        holds_(holds),
        extension_(pg::extension().quoted_schema),
        dictionary_(pg::quote_text(view.store().table(store::Shape::kResources))),
        values_(holds.size()) {}

  ClauseSql generate() && {
    if (search_.seeded != nullptr && !add_seeds()) return {};
    // Links come last, when they can test what the other atoms have bound.
    for (const bool links : {false, true}) {
      for (const Atom& atom : clause_.body) {
        if (&atom != search_.seeded && is_link(shape_of(atom)) == links)
          links ? add_link(atom) : add_rows(atom);
      }
    }
    for (const Call& call : clause_.calls) add_call(call);
    for (const auto& [term, column] : computed_seeds_) bind(*term, column);
    add_filter();

    Parts columns;
    for (int variable = 0; variable < clause_.variable_count; ++variable) {
      const auto is_it = [variable](const Term* term) { return term->variable == variable; };
      if (values_[variable].empty() ||
          (!search_.wants_all_variables && std::ranges::none_of(clause_.head.terms(), is_it)))
        continue;
      sql_.variables.push_back(variable);
      columns.push_back(values_[variable]);
    }
    // A clause that computes streams its matches, so that they can be counted against the limit.
    const bool is_distinct = !columns.empty() && !clause_.computes();
    sql_.text = fmt::format("SELECT {}{}{}{} WHERE {}{}", is_distinct ? "DISTINCT " : "",
                            fmt::join(columns, ", "), from_.empty() ? "" : " FROM ", fmt::join(from_, ", "),
                            fmt::join(where_, " AND "), columns.empty() ? " LIMIT 1" : "");
    return std::move(sql_);
  }

 private:
  Holds held_by(const Term& term) const {
    return term.is_variable()  ? holds_[term.variable]
           : term.is_literal() ? Holds::kLiteral
                               : Holds::kResource;
  }
  bool is_bound(const Term& term) const { return !term.is_variable() || !values_[term.variable].empty(); }
  std::string catalogue(Sort sort) const { return view_.store().table(store::entries_shape(sort)); }

  std::string join(const std::string& item) {
    from_.push_back(fmt::format("{} AS t{}", item, from_.size()));
    return fmt::format("t{}", from_.size() - 1);
  }
  std::string parameter(Oid type, Datum value) {
    sql_.arguments.emplace_back(type, pg::field(value));
    return fmt::format("${}", sql_.arguments.size());
  }

  // An id or an rdf_literal, as the tables have it.
  std::string value_of(const Term& term) {
    if (held_by(term) == Holds::kComputedUri)
      return fmt::format("{0}.rdf_id_of({1}, {2}::{0}.rdf_uri)", extension_, dictionary_,
                         values_[term.variable]);
    if (term.is_variable()) return values_[term.variable];
    if (term.is_literal()) return parameter(pg::extension().literal_type, pg::bytes_datum(term.text));
    return fmt::format("{}::bigint", view_.id_of(term));
  }
  std::string term_of(const Term& term) {
    if (!term.is_variable()) return parameter(pg::extension().term_type, pg::bytes_datum(term.text));
    const std::string& value = values_[term.variable];
    if (held_by(term) != Holds::kResource) return fmt::format("{}::{}.rdf_term", value, extension_);
    return fmt::format("{0}.rdf_uri_of({1}, {2})::{0}.rdf_term", extension_, dictionary_, value);
  }
  std::string same(const Term& term, const std::string& column) {
    return fmt::format("{} {} {}", column,
                       held_by(term) == Holds::kLiteral ? fmt::format("OPERATOR({}.=)", extension_) : "=",
                       value_of(term));
  }
  void same_key(const char* key, const std::string& left, const std::string& right) {
    where_.push_back(fmt::format("{0}.{1}({2}) = {0}.{1}({3})", extension_, key, left, right));
  }

  void bind(const Term& term, const std::string& column) {
    if (held_by(term) == Holds::kAnything) return;
    if (!is_bound(term)) {
      values_[term.variable] = column;
      return;
    }
    where_.push_back(same(term, column));
    if (held_by(term) == Holds::kLiteral) same_key("rdf_text_key", column, value_of(term));
  }

  // Binds the term to the entry's ancestors, its own id included.
  void bind_ancestor(const Term& term, const std::string& entry) {
    if (held_by(term) == Holds::kAnything) return;
    is_bound(term) ? where_.push_back(fmt::format("{}.ancestors @> ARRAY[{}]", entry, value_of(term)))
                   : bind(term, join(fmt::format("unnest({}.ancestors)", entry)));
  }

  bool add_seeds() {
    const auto terms = search_.seeded->terms();
    const Id type = view_.id_of(vocabulary::kType);
    std::array<std::vector<Id>, 3> ids;
    std::vector<std::string> literals;
    for (const auto& [fact, key] : search_.seeds->matches) {
      const Holds object = held_by(*terms[2]);
      if (object != Holds::kAnything && (object == Holds::kLiteral) == fact->value.empty()) continue;
      const bool is_class = fact->key.sort == Sort::kClass;
      ids[0].push_back(fact->subject);
      ids[1].push_back(is_class ? type : key);
      object == Holds::kLiteral ? literals.push_back(fact->value)
                                : ids[2].push_back(is_class ? key : fact->object);
    }
    if (ids[0].empty()) return false;

    Parts arrays;
    for (size_t i = 0; i < terms.size(); ++i) {
      if (!terms[i]->is_variable() || held_by(*terms[i]) == Holds::kAnything) continue;
      std::string array;
      if (held_by(*terms[i]) == Holds::kLiteral) {
        const Oid element = pg::extension().literal_type;
        array = parameter(pg::call([element] { return get_array_type(element); }),
                          pg::terms_datum(literals, element));
      } else {
        array = parameter(INT8ARRAYOID, pg::ids_datum(ids[i]));
      }
      arrays.push_back(fmt::format("unnest({}) AS c{}", array, i));
      const std::string column = fmt::format("t0.c{}", i);
      clause_.binds(terms[i]->variable) ? bind(*terms[i], column)
                                        : void(computed_seeds_.emplace_back(terms[i], column));
    }
    if (!arrays.empty()) join(fmt::format("(SELECT {})", fmt::join(arrays, ", ")));
    return true;
  }

  void add_rows(const Atom& atom) {
    const Shape shape = shape_of(atom);
    const bool is_class = shape == Shape::kClass || shape == Shape::kAnyClass;
    const Sort sort = is_class ? Sort::kClass : Sort::kProperty;
    const Source& source = source_of(view_, clause_, atom);
    if (from_.size() >= kMostFreelyJoined && shape == Shape::kClass && is_bound(atom.subject)) {
      return where_.push_back(fmt::format("EXISTS (SELECT FROM {} AS m WHERE {} OFFSET 0)", source.sql,
                                          same(atom.subject, "m.id")));
    }
    const std::string rows = join(source.sql);
    bind(atom.subject, rows + (is_class ? ".id" : ".subject"));
    if (shape == Shape::kAnyClass || shape == Shape::kAnyProperty) {
      const std::string entry = join(catalogue(sort));
      where_.push_back(fmt::format("{}.id = {}.{}", entry, rows, store::key_column(sort)));
      bind_ancestor(is_class ? atom.object : atom.predicate, entry);
    }
    if (is_class || held_by(atom.object) == Holds::kAnything) return;
    const std::string column = rows + (held_by(atom.object) == Holds::kLiteral ? ".value" : ".object");
    if (!is_bound(atom.object)) where_.push_back(column + " IS NOT NULL");
    bind(atom.object, column);
  }

  void add_link(const Atom& atom) {
    const Sort sort = linked_sort(shape_of(atom));
    std::string& entry = entries_[{sort, atom.subject.variable}];
    if (entry.empty() || !atom.subject.is_variable()) {
      entry = join(catalogue(sort));
      bind(atom.subject, entry + ".id");
    }
    bind_ancestor(atom.object, entry);
    where_.push_back(fmt::format("{}.id <> {}", entry, value_of(atom.object)));
  }

  void add_call(const Call& call) {
    const auto& arguments = call.arguments;
    if (call.name == "equal" || call.name == "notEqual") {
      const auto is_resource = [this](const Term& term) { return held_by(term) == Holds::kResource; };
      if (std::ranges::all_of(arguments, is_resource) &&
          (arguments[0].is_variable() || arguments[1].is_variable())) {
        return where_.push_back(fmt::format("{} {} {}", value_of(arguments[0]),
                                            call.name == "equal" ? "=" : "<>", value_of(arguments[1])));
      }
    }
    const Builtin& builtin = *find_builtin(call.name);
    Parts inputs;
    for (size_t i = 0; i + (builtin.computes() ? 1 : 0) < arguments.size(); ++i)
      inputs.push_back(term_of(arguments[i]));
    std::string result = evaluation(call.name, inputs);
    if (call.name == "equal" && arguments[1].is_literal()) {
      const TermView constant = decode(arguments[1].text);
      if (!constant.datatype.empty() && xsd::number_key(constant))
        same_key("rdf_number_key", inputs[0], inputs[1]);
    }
    // OFFSET keeps each use of the result from computing it again.
    if (builtin.computes())
      result = join(fmt::format("LATERAL (SELECT {} AS result OFFSET 0)", result)) + ".result";
    where_.push_back(result + " IS NOT NULL");
    if (builtin.computes()) bind_result(builtin, arguments.back(), result);
  }

  std::string evaluation(std::string_view name, const Parts& inputs) const {
    return fmt::format("{}.rdf_rule_builtin('{}', {})", extension_, name, fmt::join(inputs, ", "));
  }

  void bind_result(const Builtin& builtin, const Term& term, const std::string& result) {
    const bool is_resource = builtin.role == Builtin::Role::kResource;
    const std::string literal = fmt::format("{}::{}.rdf_literal", result, extension_);
    if (!is_bound(term)) {
      values_[term.variable] = is_resource ? result : literal;
    } else if (is_resource && term.is_variable() && held_by(term) == Holds::kResource) {
      where_.push_back(fmt::format("{0} = {1}.rdf_id_of({2}, {3}::{1}.rdf_uri)", value_of(term), extension_,
                                   dictionary_, result));
    } else {
      if (builtin.role == Builtin::Role::kNumber) same_key("rdf_number_key", term_of(term), result);
      where_.push_back(evaluation("equal", {term_of(term), result}) + " IS NOT NULL");
    }
  }

  // The body of an EXISTS that looks for the head among these rows.
  std::string head_in(const Source& source, std::string_view condition) {
    if (source.empty()) return "SELECT WHERE false";
    const Atom& head = clause_.head;
    const std::string object = held_by(head.object) == Holds::kLiteral ? "h.value" : "h.object";
    return fmt::format("SELECT FROM {} AS h WHERE {} AND {}", source.sql, condition,
                       shape_of(head) == Shape::kClass
                           ? same(head.subject, "h.id")
                           : same(head.subject, "h.subject") + " AND " + same(head.object, object));
  }

  // Among equivalents, an asserted row covers the others, and else the one that comes first.
  std::string covering_rows(Key key) {
    const Atom& head = clause_.head;
    if (is_link(shape_of(head))) {
      return fmt::format(
          "SELECT FROM {0} AS below, unnest(below.parents) AS parent, {0} AS via, {0} AS above "
          "WHERE below.id = {1} AND above.id = {2} AND via.id = parent AND above.id = ANY (via.ancestors) "
          "AND below.id <> ALL (via.ancestors) "
          "AND (via.id <> ALL (above.ancestors) OR (via.name IS NULL, via.id) < (above.name IS NULL, "
          "above.id))",
          catalogue(linked_sort(shape_of(head))), value_of(head.subject), value_of(head.object));
    }
    std::vector<Id> later;
    for (const Key above : view_.ancestors(key)) {
      if (above.id > key.id) later.push_back(above.id);
    }
    return head_in(view_.extent(key),
                   fmt::format("h.{0} <> {1} AND (h.origin IS NULL OR h.{0} <> ALL ('{{{2}}}'))",
                               store::key_column(key.sort), key.id, fmt::join(later, ",")));
  }

  void add_filter() {
    if (search_.filter == Filter::kAll) return;
    const Atom& head = clause_.head;
    const Key key = view_.key_of(head);
    const auto require = [this](const char* test, const std::string& query) {
      where_.push_back(fmt::format("{} ({})", test, query));
    };
    if (search_.filter == Filter::kAsserted) {
      require("EXISTS", head_in(view_.direct_extent(key), "h.origin IS NULL"));
    } else if (search_.filter == Filter::kRedundant) {
      require("EXISTS", head_in(view_.direct_extent(key), "h.origin = 'i'"));
      require("EXISTS", covering_rows(key));
    } else if (search_.filter == Filter::kNew && is_link(shape_of(head))) {
      require("NOT EXISTS", fmt::format("SELECT FROM {} AS h WHERE h.id = {} AND {} = ANY (h.ancestors)",
                                        catalogue(linked_sort(shape_of(head))), value_of(head.subject),
                                        value_of(head.object)));
    } else {
      const Source& source = shapes_catalogue(head) ? view_.direct_extent(key) : view_.extent(key);
      if (!source.empty())
        require("NOT EXISTS", head_in(source, search_.filter == Filter::kNew ? "true" : "h.origin IS NULL"));
    }
  }

  View& view_;
  const Search& search_;
  const Clause& clause_;
  const std::vector<Holds>& holds_;
  std::string extension_;
  std::string dictionary_;
  Parts values_;  // of the variables that are bound so far
  std::vector<std::pair<const Term*, std::string>> computed_seeds_;
  // The catalogue's row for a variable, which all its links share.
  std::map<std::pair<Sort, int>, std::string> entries_;
  Parts from_;
  Parts where_ = {"true"};
  ClauseSql sql_;
};

}  // namespace

const Source& source_of(View& view, const Clause& clause, const Atom& atom) {
  const Shape shape = shape_of(atom);
  if (shape == Shape::kAnyClass) return view.all_rows(Sort::kClass);
  if (shape != Shape::kAnyProperty) return view.extent(view.key_of(atom));
  return clause.is_membership(atom.predicate) ? view.membership_rows() : view.all_rows(Sort::kProperty);
}

ClauseSql clause_sql(View& view, const Search& search, const std::vector<Holds>& holds) {
  return Generator(view, search, holds).generate();
}

}  // namespace rqlstore::reasoner
