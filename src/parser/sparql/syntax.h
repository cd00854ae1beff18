#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parser/tree.h"

// The syntax tree of SPARQL, which RDQL's parser builds too.
namespace rqlstore::sparql {

// The comments list a node's text and children. A child in brackets may be null.
enum class Kind : uint8_t {
  kPunctuation,  // a keyword in lower case, or a symbol
  kList,         // any number of items

  kVariable,      // the name, without its sigil
  kBlank,         // the label; empty for []
  kIri,           // the reference, which may be relative
  kPrefixedName,  // the local part; the prefix is the qualifier
  kIriOrName,     // RDQL's <...>, which is a prefixed name if its scheme is a declared prefix
  kLiteral,       // the lexical form, with the language as the qualifier; the datatype if it has one
  kUndefined,     // UNDEF
  kStar,

  kTriples,       // subject, list of kProperty
  kProperty,      // variable or path, one or more objects
  kPropertyNode,  // [ ... ]: one or more kProperty
  kCollection,    // ( ... ): the members

  kAlternative,  // two or more paths
  kSequence,     // one or more paths
  kInverse,      // path
  kRepeat,       // "?", "*" or "+"; path
  kNegated,      // IRIs and their inverses

  kGroup,     // the elements: kTriples, kGroup, kQuery and those below
  kUnion,     // two or more groups
  kOptional,  // group
  kLateral,   // group
  kMinus,     // group
  kGraph,     // name, group
  kService,   // name, group
  kFilter,    // condition
  kAlias,     // value, variable: BIND, and AS elsewhere
  kValues,    // list of variables, a list for each row

  kOr,          // two or more conditions
  kAnd,         // two or more conditions
  kNot,         // condition
  kComparison,  // the operator; left, right
  kIn,          // value, list
  kExists,      // group
  kCall,        // a built-in function in lower case; the arguments
  kOperator,    // the function that implements it; the operands
  kIriCall,     // the function's name, list of arguments
  kAggregate,   // the function in lower case; the argument or kStar, the separator if it has one

  kSortKey,  // "asc" or "desc"; value
  kFrom,     // "named" or ""; graph
  kQuery,    // "select", "construct", "describe" or "ask"; see QueryPart
  kBase,     // the IRI
  kPrefix,   // the prefix; the IRI

  kModify,    // "data" if it has no WHERE; see ModifyPart
  kLoad,      // source, [graph]
  kManage,    // "create", "clear" or "drop"; a graph, or the keyword "default", "named" or "all"
  kTransfer,  // "add", "move" or "copy"; two graphs, or the keyword "default"
  kRequest,   // declarations and a query, or declarations and updates, in the order written
};

// The first is kStar, a list, or the template. Each may be null.
enum QueryPart : uint8_t { kResult, kDataset, kWhere, kGroupBy, kHaving, kOrderBy, kLimit, kOffset, kData };
// Each may be null. DELETE WHERE has one group as both template and pattern.
enum ModifyPart : uint8_t { kWith, kDelete, kInsert, kUsing, kMatch };

struct Node {
  Kind kind = Kind::kPunctuation;
  bool distinct = false;  // a select, an aggregate or a list of arguments
  bool silent = false;    // an update
  int offset = 0;         // bytes into the query
  int opening_brace = 0;  // these two of a group
  int closing_brace = 0;
  int height = 1;
  std::string text;
  std::string qualifier;
  std::vector<const Node*> children;

  const Node& operator[](size_t child) const { return *children[child]; }
};

using Tree = parser::Tree<Node>;

}  // namespace rqlstore::sparql
