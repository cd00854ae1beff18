#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "planner/type.h"

// What a query means, in terms that belong to no one language and say nothing of tables.
// A front end builds it, rewrite/ improves it, and sql/ turns it into SQL. Nodes never change, and may be
// shared.
namespace rqlstore::planner {

struct Expr;
struct Fragment;
struct Query;
using ExprPtr = std::shared_ptr<const Expr>;
using QueryPtr = std::shared_ptr<const Query>;

// Numbers are unique in a whole query, so an inner query that mentions an outer variable is correlated.
using Variable = uint32_t;

// Conditions have three values, as in SQL: null is unbound or unreadable.
enum class Op : uint8_t {
  kVariable,   // `variable`, called `text`
  kConstant,   // the encoded term `text`
  kParameter,  // the parameter called `text`
  kNull,
  kAnd,
  kOr,
  kNot,
  kIsTrue,
  kIsNotTrue,
  kIsNull,
  kSameTerm,
  kDifferentTerm,
  kCompare,     // by value; `text` is one of = != < <= > >=
  kLike,        // value, pattern; `text` is "like" or "ilike"
  kArithmetic,  // `text` is one of + - * /
  kAssume,      // term, datatype: gives the datatype to a literal that has none
  kLexical,
  kLanguage,  // empty for a literal without one
  kDatatype,
  kLocalName,
  kNamespace,
  kBuiltin,      // the function `text` of types/sparql/functions.h, which gives a term
  kBuiltinTest,  // the same, for one that gives a truth value
  kUnknownCall,  // the IRI of a function; null, with a warning
  kKeyRange,     // variable, constant: false only where they cannot compare as `text`, which may be "prefix"
  kSameKey,      // false only where SPARQL's "=" is not true
  kOuterKey,     // variable, parameter: false only where the OuterCondition is; `text` is its sort and symbol
  kHasWords,     // literal, words, and optionally a language that replaces theirs
  kWordScore,    // literal, words
  kCaseless,     // variable, constant: false only where they differ in more than case; see types/words.h
  kIf,           // condition, value if true, value if false
  kCoalesce,
  kSeed,  // a new random string each time
  // An array of the solutions that another server has for this one. It can only be an output of a Select. The
  // arguments are the endpoint, whether to be silent, a kTuple with the prologue and then text and terms in
  // turns, and one with the values of the variables that `text` lists.
  kService,
  kAnswer,  // such a solution; `text` is the position of a variable
  kNow,
  kSqlCall,   // see SqlCall
  kExists,    // whether `query` has a row
  kScalar,    // the value in `query`, which has one column and at most one row
  kTuple,     // JSON of the arguments
  kCollect,   // JSON of the rows of `query`
  kOneOrAll,  // the text of the one value in `query`, or of JSON if there are several
  kTerms,     // an array of the distinct values in `query`
  kOnlyTerm,  // the first of them, with a warning about the property `text` if there are several
};

struct SqlCall {
  struct Argument {
    ColumnType type;
    std::string sql_type;  // what to cast it to; empty leaves a string constant for PostgreSQL to type
  };
  std::string function;  // quoted
  std::vector<Argument> arguments;
  std::string result_type;
};

struct Expr {
  Op op = Op::kNull;
  Type type = {};
  std::vector<ExprPtr> arguments = {};
  std::string text = {};
  Variable variable = 0;
  // Of a variable: it tells no two solutions apart.
  bool is_auxiliary = false;
  // Of a constant: its id if it is in the catalogue, and the URI to try if the store lacks it.
  Id id = 0;
  std::string fallback = {};
  QueryPtr query = {};
  std::shared_ptr<const SqlCall> call = {};

  bool is_constant() const { return op == Op::kConstant || op == Op::kParameter; }
  bool is_leaf() const { return op == Op::kVariable || is_constant(); }
};

struct Step;
// A conjunction. Each step binds those of its operands that are unbound variables, and tests the others.
// Steps may be taken in any order, but never across an Optional, and filters come last. rewrite/ puts them in
// the order in which sql/ takes them.
using Pattern = std::vector<Step>;

// The graphs in which a step looks for triples.
struct Graphs {
  enum class Sort : uint8_t {
    kAll,
    kUnnamed,
    kSome,    // the merge of `names`, which are constants
    kOne,     // `names` has one leaf, which a step::Graph also has
    kOthers,  // all but the constant in `names` or, without one, but the unnamed graph
  };
  Sort sort = Sort::kAll;
  std::vector<ExprPtr> names = {};
  // Leaves out what rules have inferred.
  bool asserted_only = false;
};

// The comments name each step's operands, which are leaves.
namespace step {

// resource, class. Unless it is direct or by_triple_scan, something else must bind the class.
struct Instance {
  bool direct = false;
  Graphs graphs = {};
  // Reads the resource's classes, and not the class's tables.
  bool by_triple_scan = false;
};
// subject, property, object, and optionally an auxiliary variable for the pair's direct property.
// Unless it is direct, something else must bind the property. Only the constant rdf:type matches types.
struct Triple {
  bool direct = false;
  // Leaves out rdf:type and the four properties that make up the schema.
  bool data_only = false;
  Graphs graphs = {};
  // If the property is not known, reads the tables themselves, for the sake of their word indexes.
  bool by_tables = false;
};
// subject, predicate, object: any triple, of rdf:type too. Unless it is direct, also what the hierarchies
// imply.
struct Statement {
  bool direct = false;
  Graphs graphs = {};
};
// A named graph.
struct Graph {};
// Those that the branches share. The solutions of each branch, one after the other. rewrite/ leaves none.
struct Either {
  std::vector<Pattern> branches;
  Graphs graphs = {};
};
// start, end: one hop or, if it repeats, several. Each pair is found once.
struct Walk {
  Pattern hop;
  // The hop's ends.
  ExprPtr from;
  ExprPtr to;
  bool repeats = false;
  // Also joins a term to itself, and with `needs_node` only a subject or an object of `statements`.
  bool reflexive = false;
  bool needs_node = false;
  Statement statements = {};
  // Set by rewrite/: whether it goes from the end, the hop as it is taken from anywhere, and the patterns
  // whose solutions for `node` are those subjects and objects.
  bool is_backward = false;
  // Whether a node has several neighbours as a rule, so that many are reached at once.
  bool fans_out = false;
  Pattern first_hop;
  ExprPtr node = {};
  std::vector<Pattern> nodes = {};
};
// subject, property, object: one or more steps along the property, which something else must bind.
struct Closure {
  bool direct = false;
  bool reflexive = false;
  // If set, the steps are along these rows instead, which mention no outer variable.
  QueryPtr pairs = {};
};
// container or list, position from 0, member. Something else must bind the container.
struct Member {
  // If set, the statements are these rows of subject, property and object, which mention no outer variable.
  QueryPtr statements = {};
};
// A resource that has a type or is the subject of a statement.
struct Described {};
// A class or property in one of the catalogue's lists.
struct Listed {
  enum class List : uint8_t { kOwn, kMeta, kLiteralTypes, kOwnOrLiteralTypes, kOfData, kTop, kLeaf };
  Hierarchy hierarchy;
  List list;
};
// lower, upper, and optionally the greatest number of links between them.
struct Below {
  enum class Relation : uint8_t { kOrSame, kNotSame, kNotEquivalent, kChild };
  Hierarchy hierarchy;
  Relation relation;
};
enum class End : uint8_t { kDomain, kRange };
// property, one of its domains or ranges.
struct Signature {
  End end;
};
// property, a class that is below all of its domains or ranges.
struct Fits {
  End end;
};
// One for each column.
struct Subquery {
  QueryPtr query;
  // Known to have no row twice, though its form does not show that.
  bool is_set = false;
};
// One for each column. Rows that the members of a union find: see federation/.
struct Remote {
  std::shared_ptr<const Fragment> fragment;
};

// One, for the value.
struct Extend {
  ExprPtr value;
  // There is no solution if it is null.
  bool is_required = false;
  // The value is an array, and there is a solution for each member.
  bool is_list = false;
};
// None. A left join, which sees what is bound before it.
struct Optional {
  Pattern pattern;
};
// None.
struct Filter {
  ExprPtr condition;
};

}  // namespace step

struct Step {
  std::variant<step::Instance, step::Triple, step::Statement, step::Graph, step::Either, step::Walk,
               step::Closure, step::Member, step::Described, step::Listed, step::Below, step::Signature,
               step::Fits, step::Subquery, step::Extend, step::Optional, step::Filter, step::Remote>
      what;
  std::vector<ExprPtr> operands = {};

  template <typename What>
  const What* as() const {
    return std::get_if<What>(&what);
  }
  // Null for a step that reads no triples.
  const Graphs* graphs() const;
  Graphs* graphs() { return const_cast<Graphs*>(std::as_const(*this).graphs()); }
};

struct SortKey {
  ExprPtr value;
  bool descending = false;
  // Unbound sorts lowest and then blank nodes, as in SPARQL.
  bool by_sparql = false;
};

// A row for each solution of the pattern: each distinct binding of its variables, times the copies that its
// subqueries hold.
struct Select {
  Pattern pattern = {};
  std::vector<ExprPtr> outputs = {};
  std::vector<SortKey> order = {};
  ExprPtr limit = {};
  ExprPtr offset = {};
  // Instead of sorting the rows, adds a column with the position of each.
  bool is_numbered = false;
};

struct Aggregate {
  enum class Function : uint8_t {
    kCount,
    kSum,
    kAverage,
    kMinimum,
    kMaximum,
    kSample,
    // SPARQL's, which keep datatypes. A null among the values makes all but the last null.
    kTermSum,
    kConcatenation,
    kFirstTerm,
    kLastTerm,
  };
  Function function;
  std::optional<size_t> column;  // absent to count rows
  bool distinct = false;
  ExprPtr separator = {};
};

// The first `keys` columns of the input, then the aggregates. With no aggregates, it removes duplicates.
struct Group {
  QueryPtr input = {};
  size_t keys = 0;
  std::vector<Aggregate> aggregates = {};
};

struct SetOperation {
  enum class Kind : uint8_t { kUnionAll, kUnion, kIntersect, kMinus };
  Kind kind;
  std::vector<QueryPtr> operands;
};

// One or more rows.
struct Values {
  std::vector<std::vector<ExprPtr>> rows;
};

struct Field {
  std::string name;
  Type type;
};

struct Query {
  std::variant<Select, Group, SetOperation, Values> what;
  std::vector<Field> fields;
};

ExprPtr make_expr(Expr expr);
ExprPtr make_condition(Op op, std::vector<ExprPtr> arguments, std::string text = {});
ExprPtr make_constant(const TermView& term);
ExprPtr make_constant(const Entry& entry);
ExprPtr make_boolean(bool value);
ExprPtr make_integer(int64_t value);
ExprPtr make_exists(Pattern pattern);
ExprPtr with_type(const ExprPtr& expr, Type type);
QueryPtr make_query(Query query);
// Its fields are named and typed after its outputs.
QueryPtr make_select(Pattern pattern, std::vector<ExprPtr> outputs);
// A single operand of UNION ALL stands for itself.
QueryPtr make_set(SetOperation::Kind kind, std::vector<QueryPtr> operands);
Step filter(ExprPtr condition);

// Whether it is rdf:type, rdfs:subClassOf or rdfs:subPropertyOf.
bool links_hierarchy(std::string_view property);

// These throw for more than parser/limits.h allows.
void require_width(size_t columns, int offset);
void require_few_joins(size_t steps);
void require_few_tables(size_t tables);

}  // namespace rqlstore::planner
