#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parser/tree.h"

namespace rqlstore::rql {

// The comments list a node's text and children. A child in brackets may be null.
enum class Kind : uint8_t {
  kPunctuation,       // a keyword or symbol, which only the parser sees
  kName,              // a variable without a sigil, or a local name
  kPrefixedName,      // the local part; the prefix is the qualifier
  kUri,               // the URI
  kClassVariable,     // the name, with its $
  kTypeVariable,      // the name, with its $$
  kPropertyVariable,  // the name, with its @
  kParameter,         // the name, without its ?
  kString,            // the text; a language is the qualifier
  kTypedString,       // the text; the datatype's name
  kLiteral,           // the lexical form of a number, date or boolean; its datatype is the qualifier
  kStar,              // in `select *` and `count(*)`
  kDirect,            // ^name
  kCall,              // the function in lower case; the arguments
  kSqlCall,           // the function in lower case, its schema as the qualifier; the arguments
  kIndex,             // collection, position
  kArithmetic,        // the operator; one or two operands
  kComparison,        // the operator; left, right
  kLike,              // "like", "ilike" or "matches"; value, pattern
  kIn,                // member, collection
  kIsNull,            // value
  kNot,               // condition
  kAnd,               // two or more conditions
  kOr,                // two or more conditions
  kExists,            // variable, collection, condition
  kForall,            // variable, collection, condition
  kSetOperation,      // "union", "intersect" or "minus"; two or more collections
  kSelect,            // see SelectPart
  kList,              // any number of items
  kAlias,             // value, name
  kSortKey,           // "asc" or "desc"; value
  kPath,              // the steps
  kStep,              // "", "+" or "*"; see StepPart
  kEndpoint,          // ";" if it has one; [variable or constant], [class]
  kNamespace,         // the prefix; the URI
  kChange,            // "insert", "delete" or "replace"; list of actions, [paths], [condition]
  kAction,            // class or property, list of operands
  kReplacement,       // old, new
  kCreateView,        // name, query, and a parent if it has one. The offset is the query's
  kDropView,          // name
  kStatement,         // query or update, [list of namespaces]
};

// All but the first two may be null.
enum SelectPart : uint8_t { kProjection, kFrom, kWhere, kGroupBy, kHaving, kOrderBy, kLimit, kOffset };
// The start and the end may be null.
enum StepPart : uint8_t { kStart, kLabel, kEnd };

struct Node {
  Kind kind = Kind::kPunctuation;
  bool quoted = false;    // a name in backquotes
  bool direct = false;    // a call with ^
  bool distinct = false;  // a select or a call
  bool optional = false;  // a path
  int offset = 0;         // bytes into the query
  int height = 1;
  std::string text;
  std::string qualifier;
  std::vector<const Node*> children;

  const Node& operator[](size_t child) const { return *children[child]; }
};

// Whether two expressions are written alike.
bool same_syntax(const Node& left, const Node& right);

using Tree = parser::Tree<Node>;

}  // namespace rqlstore::rql
