/* The grammar of RDQL. Its actions build the tree of the SPARQL query that means the same. */

%require "3.8"
%define api.prefix {rdql_}
%define api.token.prefix {RDQL_}
%define api.pure full
%define api.push-pull push
%define api.value.type {rqlstore::rdql::Node*}
%define api.location.type {int}
%define parse.error custom
%define parse.lac full
%locations
%parse-param {rqlstore::rdql::Reading& reading}
%expect 0

%code requires {
#include "parser/rdql/tokens.h"
}

%code {
#include "parser/grammar_support.h"

using rqlstore::rdql::Kind;
using rqlstore::rdql::Node;
using rqlstore::sparql::Tree;

/* Syntax errors go to yyreport_syntax_error, so this is only called when the stack is full. */
static void rdql_error(const int* offset, rqlstore::rdql::Reading&, const char*) {
  rqlstore::parser::throw_too_deep(*offset);
}

static Node* applied(Tree& tree, const char* function, const Node* operand) {
  return tree.add(Kind::kOperator, operand->offset, {operand}, function);
}

/* RDQL reads a literal without a datatype as a number wherever it expects one. */
static const Node* number(Tree& tree, const Node* operand) {
  return operand->kind == Kind::kOperator ? operand : applied(tree, "as-number", operand);
}

static Node* of_numbers(Tree& tree, Kind kind, const Node* symbol, const Node* left, const Node* right) {
  return tree.add(kind, symbol->offset, {number(tree, left), number(tree, right)}, symbol->text);
}

/* A string with a language or a datatype. A number's or a boolean's datatype starts where the literal does. */
static bool is_qualified_string(const Node* operand) {
  return operand->kind == Kind::kLiteral &&
         (!operand->qualifier.empty() || (!operand->children.empty() && (*operand)[0].offset != operand->offset));
}

static Node* of_texts(Tree& tree, bool are_equal, int offset, const Node* left, const Node* right) {
  if (is_qualified_string(left) || is_qualified_string(right)) {
    Node* same = tree.add(Kind::kOperator, offset, {left, right}, "same-value");
    return are_equal ? same : tree.add(Kind::kNot, offset, {same});
  }
  return tree.add(Kind::kComparison, offset, {applied(tree, "text-of", left), applied(tree, "text-of", right)},
                  are_equal ? "=" : "!=");
}

static Node* matches(Tree& tree, const Node* text, Node* pattern) {
  const Node* flags = tree.add(Kind::kLiteral, pattern->offset, {}, std::move(pattern->qualifier));
  pattern->qualifier.clear();
  return tree.add(Kind::kCall, pattern->offset, {applied(tree, "text-of", text), pattern, flags}, "regex");
}

static Node* add_triple(Tree& tree, Node* group, const Node* subject, const Node* predicate, const Node* object) {
  const Node* property = tree.add(Kind::kProperty, predicate->offset, {predicate, object});
  return tree.append(group, tree.add(Kind::kTriples, subject->offset,
                                     {subject, tree.add(Kind::kList, predicate->offset, {property})}));
}

/* A number or a boolean in a triple pattern matches by value, with or without a datatype. */
static Node* add_triple_with_value(Tree& tree, Node* group, const Node* subject, const Node* predicate,
                                   const Node* value) {
  const int at = value->offset;
  const Node* object = tree.add(Kind::kBlank, at, {}, std::to_string(at));
  const Node* test = tree.add(Kind::kComparison, at, {number(tree, object), value}, "=");
  if (value->text == "true" || value->text == "false") {
    const Node* spellings = tree.add(Kind::kList, at, {value, tree.add(Kind::kLiteral, at, {}, value->text)});
    test = tree.add(Kind::kIn, at, {object, spellings});
  }
  add_triple(tree, group, subject, predicate, object);
  return tree.append(group, tree.add(Kind::kFilter, at, {test}));
}
}

%token END 0 "the end of the query"
%token VARIABLE "a variable" URI "a URI" PREFIXED_NAME "a prefixed name" NAME "a prefix"
%token STRING "a string" LANGUAGE "a language tag" DATATYPE_MARK "^^" NUMBER "a number" BOOLEAN "a boolean" NULL
%token PATTERN "a regular expression" MATCHES "=~" MATCHES_NOT "!~" EQ NE LANGEQ
%token EQUALITY "an equality" COMPARISON "a comparison" SHIFT "a shift" BOTH "&&" EITHER "||"
%token SELECT FROM WHERE AND USING FOR

%left "||"
%left "&&"
%left EQ NE LANGEQ "=~" "!~"
%left '|'
%left '^'
%left '&'
%nonassoc EQUALITY
%nonassoc COMPARISON
%left SHIFT
%left '+' '-'
%left '*' '/' '%'
%precedence SIGN

%%

query: SELECT projection sources body prefixes terminator
    {
      TREE.root = TREE.append($5, TREE.add(Kind::kQuery, @$,
          {$2, $3, $4, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr}, "select"));
    }

terminator: %empty { $$ = nullptr; } | ';'
comma: %empty { $$ = nullptr; } | ','

projection: '*' { $$ = TREE.add(Kind::kStar, @$); } | variables
variables:
  VARIABLE                                   { $$ = TREE.add(Kind::kList, @$, {$1}); }
| variables comma VARIABLE                   { $$ = TREE.append($1, $3); }

sources: %empty { $$ = nullptr; } | FROM source_list { $$ = $2; }
source_list:
  uri                                        { $$ = TREE.add(Kind::kList, @$, {TREE.add(Kind::kFrom, @$, {$1})}); }
| source_list comma uri                      { $$ = TREE.append($1, TREE.add(Kind::kFrom, @3, {$3})); }

body: triples | constraints
before_triple: WHERE { $$ = TREE.add(Kind::kGroup, @$); } | triples comma
triples:
  before_triple '(' resource comma resource comma object ')'        { $$ = add_triple(TREE, $1, $3, $5, $7); }
| before_triple '(' resource comma resource comma bare_value ')'    { $$ = add_triple_with_value(TREE, $1, $3, $5, $7); }

constraints: before_constraint expression    { $$ = TREE.append($1, TREE.add(Kind::kFilter, @2, {$2})); }
before_constraint: triples AND | constraints AND | constraints ','

prefixes: %empty { $$ = TREE.add(Kind::kRequest, 0); } | USING prefix_list { $$ = $2; }
prefix_list:
  prefix                                     { $$ = TREE.add(Kind::kRequest, 0, {$1}); }
| prefix_list comma prefix                   { $$ = TREE.append($1, $3); }
prefix: NAME FOR URI                         { $3->kind = Kind::kIri; $$ = TREE.add(Kind::kPrefix, @$, {$3}, $1->text); }

uri: URI | PREFIXED_NAME
resource: VARIABLE | uri
object:
  resource
| STRING
| STRING LANGUAGE                            { $$ = $1; $$->qualifier = $2->text; }
| STRING "^^" uri                            { $$ = TREE.append($1, $3); }
bare_value:
  BOOLEAN
| NUMBER
| '+' NUMBER                                 { $$ = $2; }
| '-' NUMBER                                 { $$ = $2; $$->text.insert(0, "-"); }

expression:
  object
| BOOLEAN
| NUMBER
| NULL
| '(' expression ')'                         { $$ = $2; }
| expression "||" expression                 { $$ = TREE.chain(Kind::kOr, *$2, $1, $3); }
| expression "&&" expression                 { $$ = TREE.chain(Kind::kAnd, *$2, $1, $3); }
| expression EQ expression                   { $$ = of_texts(TREE, true, @2, $1, $3); }
| expression NE expression                   { $$ = of_texts(TREE, false, @2, $1, $3); }
| expression LANGEQ expression               { $$ = TREE.add(Kind::kOperator, @2, {$1, $3}, "has-language"); }
| expression "=~" PATTERN                    { $$ = matches(TREE, $1, $3); }
| expression "!~" PATTERN                    { $$ = TREE.add(Kind::kNot, @2, {matches(TREE, $1, $3)}); }
| expression EQUALITY expression             { $$ = of_numbers(TREE, Kind::kComparison, $2, $1, $3); }
| expression COMPARISON expression           { $$ = of_numbers(TREE, Kind::kComparison, $2, $1, $3); }
| expression '|' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '^' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '&' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression SHIFT expression                { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '+' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '-' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '*' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '/' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| expression '%' expression                  { $$ = of_numbers(TREE, Kind::kOperator, $2, $1, $3); }
| '+' expression %prec SIGN                  { $$ = applied(TREE, "+", number(TREE, $2)); }
| '-' expression %prec SIGN                  { $$ = applied(TREE, "-", number(TREE, $2)); }
| '~' expression %prec SIGN                  { $$ = applied(TREE, "~", number(TREE, $2)); }
| '!' expression %prec SIGN                  { $$ = TREE.add(Kind::kNot, @$, {$2}); }

%%

static int yyreport_syntax_error(const yypcontext_t* context, rqlstore::rdql::Reading& reading) {
  rqlstore::rdql::throw_syntax_error(reading, EXPECTED_SYMBOLS(context));
}

void rqlstore::rdql::parse_tokens(Reading& reading) { PARSE_TOKENS(reading); }
