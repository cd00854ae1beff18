#pragma once

#include <map>
#include <optional>
#include <string>

#include "parser/rql/parse.h"
#include "planner/rql/views.h"
#include "types/error.h"

namespace rqlstore::planner::from_rql {

using rql::Kind;
using rql::Node;

// Finds what the names and URIs of a query refer to.
class Names {
 public:
  // `namespaces` is the query's `using namespace` list, or null.
  Names(Schema& schema, Views& views, const Node* namespaces);

  // The class or property that a name or URI stands for, or null. `preferred` decides for one that is both.
  const Entry* find(const Node& name, Hierarchy preferred);
  // The resource that a prefixed name or a URI stands for, without asking whether it is a class or property.
  ExprPtr resource(const Node& name);
  // The step that lists the members of Class, topclass, Resource and the like. It has no operand yet.
  std::optional<Step> builtin_collection(const Node& name);

  std::optional<std::string> namespace_of(const std::string& prefix);

  Error unknown(const Node& name);

 private:
  const Entry* find_local(const Node& name, Hierarchy preferred);
  std::string expand(const Node& prefixed_name);
  const std::vector<Entry>& entries_named(const std::string& local_name);

  Schema& schema_;
  Views& views_;
  std::map<std::string, std::string> prefixes_;
  std::map<std::string, std::vector<Entry>> by_local_name_;
};

rql::Knowledge knowledge_of(Catalog& catalog);

bool is_name(const Node& node);
bool is_class_variable(const Node& node);
bool is_variable_form(const Node& node);
// As it was written, in quotes.
std::string quoted(const Node& name);

}  // namespace rqlstore::planner::from_rql
