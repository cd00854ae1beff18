/* The grammar of SPARQL 1.1 Query and Update. Templates are read as groups, and the planner restricts them. */

%require "3.8"
%define api.prefix {sparql_}
%define api.token.prefix {SPARQL_}
%define api.pure full
%define api.push-pull push
%define api.value.type {rqlstore::sparql::Node*}
%define api.location.type {int}
%define parse.error custom
%define parse.lac full
%locations
%parse-param {rqlstore::sparql::Reading& reading}
%expect 0

%code requires {
#include "parser/sparql/tokens.h"
}

%code {
#include "parser/grammar_support.h"
#include "types/vocabulary.h"

using rqlstore::sparql::Kind;
using rqlstore::sparql::Node;
using rqlstore::sparql::Tree;

/* Syntax errors go to yyreport_syntax_error, so this is only called when the stack is full. */
static void sparql_error(const int* offset, rqlstore::sparql::Reading&, const char*) {
  rqlstore::parser::throw_too_deep(*offset);
}

/* Makes a list into a node of another kind, which `head` names. */
static Node* as(Kind kind, const Node* head, Node* list) {
  list->kind = kind;
  list->offset = head->offset;
  list->text = head->text;
  return list;
}

static Node* extended(Tree& tree, Node* node, const Node* list) {
  for (const Node* child : list->children) tree.append(node, child);
  return node;
}

static Node* distinct_if(const Node* keyword, Node* node) {
  node->distinct = keyword != nullptr && keyword->text == "distinct";
  return node;
}

static Node* in_braces(Node* group, int opening, int closing) {
  group->opening_brace = opening;
  group->closing_brace = closing;
  return group;
}

static Node* silent_if(const Node* keyword, Node* node) {
  node->silent = keyword != nullptr;
  return node;
}

static Node* binary(Tree& tree, const Node* symbol, const Node* left, const Node* right) {
  return tree.add(Kind::kOperator, symbol->offset, {left, right}, symbol->text);
}
}

%token END 0 "the end of the query"
%token READ_QUERY READ_UPDATE WORD
%token IRI "an IRI" PREFIXED_NAME "a prefixed name" NAMESPACE "a prefix" BLANK "a blank node" VARIABLE "a variable"
%token STRING "a string" LANGUAGE "a language tag" DATATYPE_MARK "^^" BOOLEAN "a boolean"
%token INTEGER "an integer" NUMBER "a number" SIGNED_NUMBER "a signed number"
%token FUNCTION "a function" AGGREGATE "an aggregate" COMPARISON "a comparison" AND "&&" OR "||" A "a"
%token BASE PREFIX SELECT CONSTRUCT DESCRIBE ASK DISTINCT REDUCED AS FROM NAMED WHERE
%token GROUP "GROUP BY" HAVING ORDER "ORDER BY" BY ASC DESC LIMIT OFFSET VALUES UNDEF
%token OPTIONAL LATERAL MINUS UNION GRAPH SERVICE FILTER BIND EXISTS NOT IN COUNT GROUP_CONCAT SEPARATOR
%token INSERT DELETE DATA WITH USING LOAD INTO CLEAR DROP CREATE ADD MOVE COPY TO SILENT DEFAULT ALL

%%

request:
  READ_QUERY prologue query                  { TREE.root = TREE.append($2, $3); }
| READ_UPDATE before_update                  { TREE.root = $2; }
| READ_UPDATE after_update                   { TREE.root = $2; }

prologue:
  %empty                                     { $$ = TREE.add(Kind::kRequest, 0); }
| prologue declaration                       { $$ = TREE.append($1, $2); }

declaration:
  BASE IRI                                   { $$ = TREE.add(Kind::kBase, @$, {$2}); }
| PREFIX NAMESPACE IRI                       { $$ = TREE.add(Kind::kPrefix, @$, {$3}, $2->qualifier); }

/* Queries */

query:
  SELECT duplicates projection dataset where modifiers
    { $$ = distinct_if($2, extended(TREE, TREE.add(Kind::kQuery, @$, {$3, $4, $5}, "select"), $6)); }
| CONSTRUCT group dataset where modifiers
    { $$ = extended(TREE, TREE.add(Kind::kQuery, @$, {$2, $3, $4}, "construct"), $5); }
| CONSTRUCT dataset WHERE group modifiers
    { $$ = extended(TREE, TREE.add(Kind::kQuery, @$, {$4, $2, $4}, "construct"), $5); }
| DESCRIBE described dataset optional_where modifiers
    { $$ = extended(TREE, TREE.add(Kind::kQuery, @$, {$2, $3, $4}, "describe"), $5); }
| ASK dataset where modifiers
    { $$ = extended(TREE, TREE.add(Kind::kQuery, @$, {nullptr, $2, $3}, "ask"), $4); }

subselect: SELECT duplicates projection where modifiers
    { $$ = distinct_if($2, extended(TREE, TREE.add(Kind::kQuery, @$, {$3, nullptr, $4}, "select"), $5)); }

duplicates: distinct | REDUCED
distinct: %empty { $$ = nullptr; } | DISTINCT
star: '*'                                    { $$ = TREE.add(Kind::kStar, @$); }

projection: star | projected_list
projected_list:
  projected                                  { $$ = TREE.add(Kind::kList, @$, {$1}); }
| projected_list projected                   { $$ = TREE.append($1, $2); }
projected: VARIABLE | alias
alias: '(' expression AS VARIABLE ')'        { $$ = TREE.add(Kind::kAlias, @$, {$2, $4}); }

described: star | described_list
described_list:
  variable_or_iri                            { $$ = TREE.add(Kind::kList, @$, {$1}); }
| described_list variable_or_iri             { $$ = TREE.append($1, $2); }

dataset:
  %empty                                     { $$ = TREE.add(Kind::kList, @$); }
| dataset FROM source                        { $$ = TREE.append($1, $3); }

source:
  iri                                        { $$ = TREE.add(Kind::kFrom, @$, {$1}); }
| NAMED iri                                  { $$ = TREE.add(Kind::kFrom, @$, {$2}, "named"); }

where: group | WHERE group                   { $$ = $2; }
optional_where: %empty { $$ = nullptr; } | where

modifiers: group_by having order_by slice optional_values
    { $$ = TREE.append(extended(TREE, TREE.add(Kind::kList, @$, {$1, $2, $3}), $4), $5); }

group_by: %empty { $$ = nullptr; } | GROUP BY group_keys { $$ = $3; }
group_keys:
  group_key                                  { $$ = TREE.add(Kind::kList, @$, {$1}); }
| group_keys group_key                       { $$ = TREE.append($1, $2); }
group_key: projected | constraint

having: %empty { $$ = nullptr; } | HAVING constraints { $$ = $2; }
constraints:
  constraint                                 { $$ = TREE.add(Kind::kList, @$, {$1}); }
| constraints constraint                     { $$ = TREE.append($1, $2); }

order_by: %empty { $$ = nullptr; } | ORDER BY sort_keys { $$ = $3; }
sort_keys:
  sort_key                                   { $$ = TREE.add(Kind::kList, @$, {$1}); }
| sort_keys sort_key                         { $$ = TREE.append($1, $2); }
sort_key:
  VARIABLE                                   { $$ = TREE.add(Kind::kSortKey, @$, {$1}, "asc"); }
| constraint                                 { $$ = TREE.add(Kind::kSortKey, @$, {$1}, "asc"); }
| ASC bracketed                              { $$ = TREE.add(Kind::kSortKey, @$, {$2}, "asc"); }
| DESC bracketed                             { $$ = TREE.add(Kind::kSortKey, @$, {$2}, "desc"); }

slice:
  %empty                                     { $$ = TREE.add(Kind::kList, @$, {nullptr, nullptr}); }
| LIMIT amount                               { $$ = TREE.add(Kind::kList, @$, {$2, nullptr}); }
| OFFSET amount                              { $$ = TREE.add(Kind::kList, @$, {nullptr, $2}); }
| LIMIT amount OFFSET amount                 { $$ = TREE.add(Kind::kList, @$, {$2, $4}); }
| OFFSET amount LIMIT amount                 { $$ = TREE.add(Kind::kList, @$, {$4, $2}); }
amount: INTEGER | VARIABLE

optional_values: %empty { $$ = nullptr; } | values
values: one_column '}' | table '}'
one_column:
  VALUES VARIABLE '{'                        { $$ = TREE.add(Kind::kValues, @$, {TREE.add(Kind::kList, @2, {$2})}); }
| one_column datum                           { $$ = TREE.append($1, TREE.add(Kind::kList, @2, {$2})); }
table:
  VALUES '(' variables ')' '{'               { $$ = TREE.add(Kind::kValues, @$, {$3}); }
| table '(' data ')'                         { $$ = TREE.append($1, as(Kind::kList, $2, $3)); }
variables: %empty { $$ = TREE.add(Kind::kList, @$); } | variables VARIABLE { $$ = TREE.append($1, $2); }
data: %empty { $$ = TREE.add(Kind::kList, @$); } | data datum { $$ = TREE.append($1, $2); }
datum: iri | literal | UNDEF                 { $$ = TREE.add(Kind::kUndefined, @$); }

/* Updates */

before_update:
  %empty                                     { $$ = TREE.add(Kind::kRequest, 0); }
| before_update declaration                  { $$ = TREE.append($1, $2); }
| after_update ';'
after_update: before_update update           { $$ = TREE.append($1, $2); }

update:
  LOAD silent iri                            { $$ = silent_if($2, TREE.add(Kind::kLoad, @$, {$3, nullptr})); }
| LOAD silent iri INTO GRAPH iri             { $$ = silent_if($2, TREE.add(Kind::kLoad, @$, {$3, $6})); }
| CREATE silent GRAPH iri                    { $$ = silent_if($2, TREE.add(Kind::kManage, @$, {$4}, $1->text)); }
| removal silent graphs                      { $$ = silent_if($2, TREE.add(Kind::kManage, @$, {$3}, $1->text)); }
| transfer silent one_graph TO one_graph     { $$ = silent_if($2, TREE.add(Kind::kTransfer, @$, {$3, $5}, $1->text)); }
| INSERT DATA group                          { $$ = TREE.add(Kind::kModify, @$, {nullptr, nullptr, $3, nullptr, nullptr}, "data"); }
| DELETE DATA group                          { $$ = TREE.add(Kind::kModify, @$, {nullptr, $3, nullptr, nullptr, nullptr}, "data"); }
| DELETE WHERE group                         { $$ = TREE.add(Kind::kModify, @$, {nullptr, $3, nullptr, nullptr, $3}); }
| modify                                     { $$ = extended(TREE, TREE.add(Kind::kModify, @$, {nullptr}), $1); }
| WITH iri modify                            { $$ = extended(TREE, TREE.add(Kind::kModify, @$, {$2}), $3); }

modify:
  DELETE group using WHERE group             { $$ = TREE.add(Kind::kList, @$, {$2, nullptr, $3, $5}); }
| INSERT group using WHERE group             { $$ = TREE.add(Kind::kList, @$, {nullptr, $2, $3, $5}); }
| DELETE group INSERT group using WHERE group { $$ = TREE.add(Kind::kList, @$, {$2, $4, $5, $7}); }

using: %empty { $$ = TREE.add(Kind::kList, @$); } | using USING source { $$ = TREE.append($1, $3); }
silent: %empty { $$ = nullptr; } | SILENT
removal: CLEAR | DROP
transfer: ADD | MOVE | COPY
graphs: DEFAULT | NAMED | ALL | GRAPH iri    { $$ = $2; }
one_graph: DEFAULT | iri | GRAPH iri         { $$ = $2; }

/* Graph patterns */

group:
  '{' subselect '}'                          { $$ = in_braces(TREE.add(Kind::kGroup, @$, {$2}), @1, @3); }
| '{' elements '}'                           { $$ = in_braces($2, @1, @3); }

elements: separated | after_triples | after_pattern
separated:
  %empty                                     { $$ = TREE.add(Kind::kGroup, @$); }
| after_triples '.'
| after_pattern '.'
after_triples:
  separated triples                          { $$ = TREE.append($1, $2); }
| after_pattern triples                      { $$ = TREE.append($1, $2); }
after_pattern: elements pattern              { $$ = TREE.append($1, $2); }

pattern:
  union
| values
| OPTIONAL group                             { $$ = TREE.add(Kind::kOptional, @$, {$2}); }
| LATERAL group                              { $$ = TREE.add(Kind::kLateral, @$, {$2}); }
| MINUS group                                { $$ = TREE.add(Kind::kMinus, @$, {$2}); }
| GRAPH variable_or_iri group                { $$ = TREE.add(Kind::kGraph, @$, {$2, $3}); }
| SERVICE silent variable_or_iri group       { $$ = silent_if($2, TREE.add(Kind::kService, @$, {$3, $4})); }
| FILTER constraint                          { $$ = TREE.add(Kind::kFilter, @$, {$2}); }
| BIND alias                                 { $$ = $2; }

union: group | union UNION group             { $$ = TREE.chain(Kind::kUnion, *$2, $1, $3); }

triples:
  term properties                            { $$ = TREE.add(Kind::kTriples, @$, {$1, $2}); }
| triples_node properties                    { $$ = TREE.add(Kind::kTriples, @$, {$1, $2}); }
| triples_node                               { $$ = TREE.add(Kind::kTriples, @$, {$1, TREE.add(Kind::kList, @$)}); }

properties: after_property | after_semicolon
after_property:
  property                                   { $$ = TREE.add(Kind::kList, @$, {$1}); }
| after_semicolon property                   { $$ = TREE.append($1, $2); }
after_semicolon: properties ';'

property:
  VARIABLE node                              { $$ = TREE.add(Kind::kProperty, @$, {$1, $2}); }
| path node                                  { $$ = TREE.add(Kind::kProperty, @$, {$1, $2}); }
| property ',' node                          { $$ = TREE.append($1, $3); }

node: term | triples_node
triples_node:
  '[' properties ']'                         { $$ = as(Kind::kPropertyNode, $1, $2); }
| '(' nodes ')'                              { $$ = as(Kind::kCollection, $1, $2); }
nodes:
  node                                       { $$ = TREE.add(Kind::kList, @$, {$1}); }
| nodes node                                 { $$ = TREE.append($1, $2); }

path: sequence | path '|' sequence           { $$ = TREE.chain(Kind::kAlternative, *$2, $1, $3); }
sequence: step | sequence '/' step           { $$ = TREE.chain(Kind::kSequence, *$2, $1, $3); }
step: repeated | '^' repeated                { $$ = TREE.add(Kind::kInverse, @$, {$2}); }
repeated: path_primary | path_primary repeat { $$ = TREE.add(Kind::kRepeat, @$, {$1}, $2->text); }
repeat: '?' | '*' | '+'
path_primary:
  link
| '(' path ')'                               { $$ = TREE.add(Kind::kSequence, @$, {$2}); }
| '!' excluded                               { $$ = TREE.add(Kind::kNegated, @$, {$2}); }
| '!' '(' ')'                                { $$ = TREE.add(Kind::kNegated, @$); }
| '!' '(' excluded_list ')'                  { $$ = as(Kind::kNegated, $1, $3); }
excluded_list:
  excluded                                   { $$ = TREE.add(Kind::kList, @$, {$1}); }
| excluded_list '|' excluded                 { $$ = TREE.append($1, $3); }
excluded: link | '^' link                    { $$ = TREE.add(Kind::kInverse, @$, {$2}); }
link: iri | A

/* Terms */

term:
  variable_or_iri
| literal
| BLANK
| '[' ']'                                    { $$ = TREE.add(Kind::kBlank, @$); }
| '(' ')'                                    { $$ = TREE.add(Kind::kIri, @$, {}, RQLSTORE_RDF "nil"); }

variable_or_iri: VARIABLE | iri
iri: IRI | PREFIXED_NAME | NAMESPACE
literal:
  STRING
| STRING LANGUAGE                            { $$ = $1; $$->qualifier = $2->text; }
| STRING "^^" iri                            { $$ = TREE.append($1, $3); }
| INTEGER
| NUMBER
| SIGNED_NUMBER
| BOOLEAN

/* Expressions */

constraint: bracketed | call
bracketed: '(' expression ')'                { $$ = $2; }

expression: conjunction | expression "||" conjunction { $$ = TREE.chain(Kind::kOr, *$2, $1, $3); }
conjunction: relation | conjunction "&&" relation     { $$ = TREE.chain(Kind::kAnd, *$2, $1, $3); }

relation:
  sum
| sum '=' sum                                { $$ = TREE.add(Kind::kComparison, @2, {$1, $3}, "="); }
| sum COMPARISON sum                         { $$ = TREE.add(Kind::kComparison, @2, {$1, $3}, $2->text); }
| sum IN arguments                           { $$ = TREE.add(Kind::kIn, @2, {$1, $3}); }
| sum NOT IN arguments                       { $$ = TREE.add(Kind::kNot, @2, {TREE.add(Kind::kIn, @3, {$1, $4})}); }

sum:
  product
| sum '+' product                            { $$ = binary(TREE, $2, $1, $3); }
| sum '-' product                            { $$ = binary(TREE, $2, $1, $3); }
| sum signed_product                         { $$ = TREE.add(Kind::kOperator, @2, {$1, $2}, "+"); }

product: unary | product times unary         { $$ = binary(TREE, $2, $1, $3); }
signed_product: SIGNED_NUMBER | signed_product times unary { $$ = binary(TREE, $2, $1, $3); }
times: '*' | '/'

unary:
  primary
| '!' primary                                { $$ = TREE.add(Kind::kNot, @$, {$2}); }
| '+' primary                                { $$ = TREE.add(Kind::kOperator, @$, {$2}, "+"); }
| '-' primary                                { $$ = TREE.add(Kind::kOperator, @$, {$2}, "-"); }

primary: constraint | variable_or_iri | literal

call:
  FUNCTION arguments                         { $$ = as(Kind::kCall, $1, $2); }
| iri arguments                              { $$ = TREE.add(Kind::kIriCall, @$, {$1, $2}); }
| iri '(' DISTINCT expressions ')'           { $$ = TREE.add(Kind::kIriCall, @$, {$1, distinct_if($3, $4)}); }
| EXISTS group                               { $$ = TREE.add(Kind::kExists, @$, {$2}); }
| NOT EXISTS group                           { $$ = TREE.add(Kind::kNot, @$, {TREE.add(Kind::kExists, @2, {$3})}); }
| AGGREGATE '(' distinct expression ')'      { $$ = distinct_if($3, TREE.add(Kind::kAggregate, @$, {$4}, $1->text)); }
| COUNT '(' distinct counted ')'             { $$ = distinct_if($3, TREE.add(Kind::kAggregate, @$, {$4}, $1->text)); }
| GROUP_CONCAT '(' distinct expression ')'   { $$ = distinct_if($3, TREE.add(Kind::kAggregate, @$, {$4}, $1->text)); }
| GROUP_CONCAT '(' distinct expression ';' SEPARATOR '=' STRING ')'
    { $$ = distinct_if($3, TREE.add(Kind::kAggregate, @$, {$4, $8}, $1->text)); }

counted: star | expression
arguments:
  '(' ')'                                    { $$ = TREE.add(Kind::kList, @$); }
| '(' expressions ')'                        { $$ = $2; }
expressions:
  expression                                 { $$ = TREE.add(Kind::kList, @$, {$1}); }
| expressions ',' expression                 { $$ = TREE.append($1, $3); }

%%

static int yyreport_syntax_error(const yypcontext_t* context, rqlstore::sparql::Reading& reading) {
  rqlstore::sparql::throw_syntax_error(reading, EXPECTED_SYMBOLS(context));
}

void rqlstore::sparql::parse_tokens(Reading& reading) { PARSE_TOKENS(reading); }
