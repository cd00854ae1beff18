#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "planner/algebra.h"
#include "planner/rql/names.h"
#include "planner/translate.h"

// RQL's meaning: from its syntax tree to the algebra.
namespace rqlstore::planner::from_rql {

// What an expression stands for: one value, or a tuple of them.
struct Value {
  ExprPtr expr = {};
  // The direct property of a stored literal, where that decides its range.
  ExprPtr stated_by = {};
  std::vector<Value> members = {};

  bool is_tuple() const { return expr == nullptr; }
};

// A select whose outputs are still open, so that another pattern can take in its steps.
struct Collection {
  Select select = {};
  std::vector<Value> columns = {};
  std::vector<std::string> names = {};
};

class Translator {
 public:
  Translator(const Request& request, Schema& schema, Views& views, const Node& statement)
      : request_(request), schema_(schema), views_(views), names_(schema, views, statement.children[1]) {}

  QueryPtr translate(const Node& query);
  // The rows that planner/rql/update.h describes.
  QueryPtr translate_change(const Node& change);
  void require_unused(const Node& view_name);
  const Entry* parent_named(const Node& name);

 private:
  struct Regrouping;
  // The variables of one `from` clause or quantifier. It is the current scope for as long as it lives.
  struct Scope {
    Scope(Translator& translator, Scope* outer)
        : outer(outer), current(translator.scope_), previous(current) {
      current = this;
    }
    ~Scope() { current = previous; }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

    std::map<std::string, Value> variables;
    // Set above a `group by` or a `distinct`, which hides the other variables.
    Regrouping* regrouping = nullptr;
    // While an optional path is read.
    bool in_optional = false;
    Scope* outer;
    Scope*& current;
    Scope* previous;
  };
  struct Regrouping {
    Scope* below = nullptr;
    bool is_for_distinct = false;
    Collection input;
    Group group = {};
    std::vector<std::pair<const Node*, Value>> keys = {};
    std::vector<ExprPtr> outputs = {};
  };
  struct Item {
    const Node* node;
    std::string name;
    const Node* alias;
  };
  // The class, property or collection in a step of a path.
  struct Label {
    enum class Sort : uint8_t { kClass, kProperty, kCollection };
    Sort sort;
    ExprPtr expr = {};
    bool direct = false;
    bool is_variable = false;  // $C or @P
  };
  struct Junction;
  struct Evidence;
  struct Action;

  // scope.cpp
  ExprPtr new_variable(std::string name, Type type);
  const Value* find_variable(const Node& node) const;
  void declare(const Node& variable, Value value, Pattern& pattern);
  Value simplified(Value value, Pattern& pattern);
  Error unbound(const Node& variable);

  // lists.cpp
  bool is_list(const Node& node) const;
  Collection list_members(const Node& parameter);
  void bind_lists(const Node& node, Pattern& pattern);

  // values.cpp
  Value value(const Node& node);
  ExprPtr scalar(const Node& node, std::string_view needed_by);
  Value some_value(const Node& node, Pattern& pattern);
  ExprPtr named_value(const Node& node);
  ExprPtr literal(const Node& node);
  ExprPtr parameter(const Node& node);
  ExprPtr arithmetic(const Node& node);
  ExprPtr number(const Value& value, const Node& node, std::string_view needed_by);
  Value call(const Node& node);
  Value member_at(const Node& node);
  ExprPtr as_read(const Value& value);
  ExprPtr as_compared(const Value& value);
  ExprPtr identified(const ExprPtr& expr, Hierarchy preferred);

  // sql_calls.cpp
  ExprPtr sql_call(const Node& node);

  // conditions.cpp
  ExprPtr condition(const Node& node);
  ExprPtr predicate(const Node& node);
  ExprPtr membership(const Node& node);
  ExprPtr comparison(const Node& node);
  ExprPtr compare(const std::string& symbol, const Value& left, const Value& right, const Node& node);
  ExprPtr compare_tuples(const std::string& symbol, const Value& left, const Value& right, const Node& node);
  ExprPtr subsumption(Hierarchy hierarchy, const ExprPtr& lower, const ExprPtr& upper, bool strict);
  ExprPtr below_all(const Node& lower, const Node& signature, bool strict);
  bool has_language(const Expr& expr) const;
  ExprPtr like(const Node& node);
  ExprPtr quantifier(const Node& node);

  // collections.cpp
  bool is_collection_form(const Node& node);
  Collection collection(const Node& node);
  Collection named_collection(const Node& node, bool direct);
  Collection collection_of(const Value& value, bool direct, const Node& node);
  Collection extent(const ExprPtr& label, Hierarchy hierarchy, bool direct);
  Collection contents(const ExprPtr& resource);
  Collection listed(const std::vector<Value>& members, const Node& node);
  Collection set_operation(const Node& node);
  Collection over(QueryPtr query);
  Collection without_duplicates(Collection rows);
  Collection sealed(Collection rows);
  Value member_of(Collection rows, Pattern& pattern, std::vector<SortKey>* order = nullptr);

  // thesauri.cpp
  Collection related_terms(const Node& call);

  // schema_functions.cpp
  Collection schema_function(const Node& call);
  Collection relatives(const Node& call, Hierarchy hierarchy, bool upward);
  Collection signature(const Node& call);
  Collection classes_of(const Node& call);
  Collection namespaces();
  Collection named_members(const Node& call);
  Collection nearest_common_ancestors(const Node& call);
  ExprPtr signature_value(const Node& call);
  ExprPtr schema_argument(const Node& call, size_t position, std::optional<Hierarchy> role, Pattern& pattern);

  // from_clause.cpp
  void from_clause(const Node& paths, Select& select);
  std::vector<const Node*> variables_of(const Node& paths);

  // paths.cpp
  void path(const Node& path, Pattern& pattern, std::vector<SortKey>* order);
  Label label(const Node& step, Pattern& pattern, bool in_schema_path);
  ExprPtr label_variable(const Node& variable, Pattern& pattern, bool must_be_listed);
  Type object_type(const ExprPtr& property, bool direct);
  Step instance_step(bool direct, const ExprPtr& resource, const ExprPtr& cls);
  ExprPtr add_triple(step::Triple triple, std::vector<ExprPtr> operands, Pattern& pattern);
  ExprPtr property_step(const Node& step, const Label& label, const ExprPtr& start, Pattern& pattern);
  Value collection_step(const Node& step, bool is_alone, const ExprPtr& start, Pattern& pattern,
                        std::vector<SortKey>* order);
  void remark_on_class_node(const Node& step, const Entry& property);
  ExprPtr attach(const Node* endpoint, const ExprPtr& current, const Type& type, Pattern& pattern);
  void bind(const Node& member, const Value& value, Pattern& pattern);

  // restrictions.cpp
  ExprPtr restrict(const Node* endpoint, const Value& value, Pattern& pattern);
  void restrict_end(const Node* endpoint, const Value& value, const ExprPtr& property, step::End end,
                    Pattern& pattern);
  ExprPtr class_in(const Node& restriction);

  // schema_paths.cpp
  void schema_path(const Node& path, Pattern& pattern);
  void close(Junction& junction, Pattern& pattern);

  // select.cpp
  Collection select(const Node& node);
  std::vector<Item> items_of(const Node& select);
  Collection projected(const Node& node, const std::vector<Item>& items, Collection rows);
  void sort(const Node& keys, const std::vector<Item>& items, std::vector<Value>& columns, Select& select);
  std::optional<size_t> item_meant(const Node& node, const std::vector<Item>& items);
  ExprPtr row_count(const Node* amount);

  // grouping.cpp
  bool is_grouped(const Node& select, const std::vector<Item>& items);
  bool is_group_aggregate(const Node& call);
  void weigh(const Node& node, bool is_nested, Evidence& evidence);
  void regroup(Regrouping& regrouping, const std::vector<std::pair<const Node*, Value>>& keys);
  Value add_key(Regrouping& regrouping, const Value& value, const std::string& name);
  ExprPtr add_aggregate(Regrouping& regrouping, const Node& call, const Value* argument);
  Step finish(Regrouping& regrouping);
  ExprPtr aggregate(const Node& call);
  Collection aggregate_of_collection(const Node& call);

  // actions.cpp
  Action action_of(const Node& node, std::string_view verb);
  ExprPtr changed_label(const Node& label, size_t arity);
  std::vector<QueryPtr> rows_of(const Node& action, std::string_view verb);
  QueryPtr matching_rows(Action action);
  ExprPtr matched_class(Action& action);

  const Request& request_;
  Schema& schema_;
  Views& views_;
  Names names_;
  Scope* scope_ = nullptr;
};

// A tuple becomes JSON.
ExprPtr cell(const Value& value);
QueryPtr query_of(Collection rows);
ExprPtr subquery(Op op, Collection rows, Type type);
std::string column_name(const Node& expression);
bool is_aggregate(const Node& node);
void require_arguments(const Node& call, size_t least, size_t most);
void require_width(size_t columns, const Node& node);
Error mismatch(const Node& node, std::string message);
std::string describe(const Value& value);

}  // namespace rqlstore::planner::from_rql
