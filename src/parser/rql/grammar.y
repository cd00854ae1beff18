/* The grammar of RQL. It is a push parser, so that parse.cpp can ask what may come next. */

%require "3.8"
%define api.prefix {rql_}
%define api.token.prefix {RQL_}
%define api.pure full
%define api.push-pull push
%define api.value.type {rqlstore::rql::Node*}
%define api.location.type {int}
%define parse.error custom
%define parse.lac full
%locations
%parse-param {rqlstore::rql::Reading& reading}
%expect 0

%code requires {
#include "parser/rql/tokens.h"
}

%code provides {
bool rql_accepts(rql_pstate* parser, int symbol);
}

%code {
#include "parser/grammar_support.h"
#include "types/ascii.h"

using rqlstore::rql::Kind;
using rqlstore::rql::Node;

/* Syntax errors go to yyreport_syntax_error, so this is only called when the stack is full. */
static void rql_error(const int* offset, rqlstore::rql::Reading&, const char*) {
  rqlstore::parser::throw_too_deep(*offset);
}

static Node* as_call(Node* arguments, const Node& function, bool direct) {
  arguments->kind = function.kind == Kind::kSqlCall ? Kind::kSqlCall : Kind::kCall;
  arguments->offset = function.offset;
  arguments->text = rqlstore::ascii::lower(function.text);
  arguments->qualifier = function.qualifier;
  arguments->direct = direct;
  return arguments;
}
}

%token END 0 "the end of the query"
%token NAME "a name" PREFIXED_NAME "a prefixed name" URI "a URI" PARAMETER "a parameter"
%token CLASS_VARIABLE "a class variable" PROPERTY_VARIABLE "a property variable" SQL_FUNCTION "an SQL function"
%token STRING "a string" LITERAL "a number" BOOLEAN "a boolean" DATATYPE_MARK "^^" COMPARISON "a comparison"
%token SELECT "select" DISTINCT "distinct" AS "as" FROM "from" OPTIONAL "optional" WHERE "where"
%token GROUP "group" ORDER "order" BY "by" HAVING "having" ASC "asc" DESC "desc" LIMIT "limit" OFFSET "offset"
%token USING "using" NAMESPACE "namespace" EXISTS "exists" FORALL "forall"
%token AND "and" OR "or" NOT "not" IN "in" IS "is" NULL "null" LIKE "like"
/* These are keywords only at the start of an update. */
%token UPDATE "an update" INSERT "insert" DELETE "delete" REPLACE "replace" CREATE "create" DROP "drop" VIEW "view" BELOW "below"
%token ARROW "<-"
%token UNION "union" INTERSECT "intersect"
/* A set operator just before "select", which ends the select before it. */
%token SELECT_UNION "union select" SELECT_INTERSECT "intersect select"

%left "union select"
%left "intersect select"
/* A select or a quantifier without parentheses takes all that it can. */
%precedence GREEDY
%precedence ',' "group" "having" "order" "limit" "offset" "asc" "desc"
%left "or"
%left "and"
%right "not"
%nonassoc '=' COMPARISON "like" "in" "is"
%left "union"
%left "intersect"
%left '+' '-'
%left '*' '/'
%precedence SIGN

%%

statement:
  query namespaces terminator                { TREE.root = TREE.add(Kind::kStatement, @$, {$1, $2}); }
| "an update" update namespaces terminator   { TREE.root = TREE.add(Kind::kStatement, @$, {$2, $3}); }

update:
  verb actions                               { $$ = TREE.add(Kind::kChange, @$, {$2, nullptr, nullptr}, $1->text); }
| verb actions "from" paths where            { $$ = TREE.add(Kind::kChange, @$, {$2, $4, $5}, $1->text); }
| "create" "view" NAME "as" query            { $$ = TREE.add(Kind::kCreateView, @5, {$3, $5}); }
| "create" "view" NAME "below" parent "as" query
                                             { $$ = TREE.add(Kind::kCreateView, @7, {$3, $7, $5}); }
| "drop" "view" NAME                         { $$ = TREE.add(Kind::kDropView, @$, {$3}); }

parent: NAME | PREFIXED_NAME | URI

verb: "insert" | "delete" | "replace"

actions:
  action                                     { $$ = TREE.add(Kind::kList, @$, {$1}); }
| actions ',' action                         { $$ = TREE.append($1, $3); }

action: target '(' operands ')'              { $$ = TREE.add(Kind::kAction, @$, {$1, $3}); }

target:
  extent
| extent "<-" reference                      { $$ = TREE.add(Kind::kReplacement, @2, {$1, $3}); }

operands:
  operand                                    { $$ = TREE.add(Kind::kList, @$, {$1}); }
| operands ',' operand                       { $$ = TREE.append($1, $3); }

operand:
  query
| query "<-" query                           { $$ = TREE.add(Kind::kReplacement, @2, {$1, $3}); }

terminator: %empty { $$ = nullptr; } | ';'

namespaces:
  %empty                                     { $$ = nullptr; }
| "using" "namespace" namespace_list         { $$ = $3; }

namespace_list:
  namespace                                  { $$ = TREE.add(Kind::kList, @$, {$1}); }
| namespace_list ',' namespace               { $$ = TREE.append($1, $3); }

namespace: NAME '=' URI                      { $$ = TREE.add(Kind::kNamespace, @$, {$3}, $1->text); }

query:
  expression
| query "union select" query                 { $$ = TREE.chain(Kind::kSetOperation, *$2, $1, $3); }
| query "intersect select" query             { $$ = TREE.chain(Kind::kSetOperation, *$2, $1, $3); }

expression:
  primary
| select
| "exists" variable range ':' expression %prec GREEDY { $$ = TREE.add(Kind::kExists, @$, {$2, $3, $5}); }
| "forall" variable range ':' expression %prec GREEDY { $$ = TREE.add(Kind::kForall, @$, {$2, $3, $5}); }
| expression "or" expression                 { $$ = TREE.chain(Kind::kOr, *$2, $1, $3); }
| expression "and" expression                { $$ = TREE.chain(Kind::kAnd, *$2, $1, $3); }
| "not" expression                           { $$ = TREE.add(Kind::kNot, @$, {$2}); }
| expression '=' expression                  { $$ = TREE.add(Kind::kComparison, @2, {$1, $3}, "="); }
| expression COMPARISON expression           { $$ = TREE.add(Kind::kComparison, @2, {$1, $3}, $2->text); }
| expression "like" expression               { $$ = TREE.add(Kind::kLike, @2, {$1, $3}, $2->text); }
| expression "in" expression                 { $$ = TREE.add(Kind::kIn, @2, {$1, $3}); }
| expression "not" "like" expression
    { $$ = TREE.add(Kind::kNot, @2, {TREE.add(Kind::kLike, @3, {$1, $4}, $3->text)}); }
| expression "not" "in" expression           { $$ = TREE.add(Kind::kNot, @2, {TREE.add(Kind::kIn, @3, {$1, $4})}); }
| expression "is" "null"                     { $$ = TREE.add(Kind::kIsNull, @2, {$1}); }
| expression "is" "not" "null"               { $$ = TREE.add(Kind::kNot, @2, {TREE.add(Kind::kIsNull, @2, {$1})}); }
| expression "union" expression              { $$ = TREE.chain(Kind::kSetOperation, *$2, $1, $3); }
| expression "intersect" expression          { $$ = TREE.chain(Kind::kSetOperation, *$2, $1, $3); }
| expression '+' expression                  { $$ = TREE.add(Kind::kArithmetic, @2, {$1, $3}, "+"); }
| expression '-' expression                  { $$ = TREE.add(Kind::kArithmetic, @2, {$1, $3}, "-"); }
| expression '*' expression                  { $$ = TREE.add(Kind::kArithmetic, @2, {$1, $3}, "*"); }
| expression '/' expression                  { $$ = TREE.add(Kind::kArithmetic, @2, {$1, $3}, "/"); }
| '-' expression %prec SIGN                  { $$ = TREE.add(Kind::kArithmetic, @$, {$2}, "-"); }
| '+' expression %prec SIGN                  { $$ = TREE.add(Kind::kArithmetic, @$, {$2}, "+"); }

range: query | "in" query                    { $$ = $2; }

primary:
  label
| constant
| primary '[' query ']'                      { $$ = TREE.add(Kind::kIndex, @2, {$1, $3}); }

extent:
  reference
| '^' reference                              { $$ = TREE.add(Kind::kDirect, @$, {$2}); }

label:
  extent
| NAME '(' arguments ')'                     { $$ = as_call($3, *$1, false); }
| NAME '^' '(' arguments ')'                 { $$ = as_call($4, *$1, true); }
| SQL_FUNCTION '(' arguments ')'             { $$ = as_call($3, *$1, false); }
| '(' queries ')'
    {
      if ($2->children.size() == 1) {
        $$ = const_cast<Node*>($2->children.front());
      } else {
        $1->text = "seq";
        $$ = as_call($2, *$1, false);
      }
    }

reference: variable | PREFIXED_NAME | URI | PARAMETER

variable: NAME | CLASS_VARIABLE | PROPERTY_VARIABLE

constant:
  STRING | LITERAL | BOOLEAN
| STRING "^^" reference                      { $$ = TREE.append($1, $3); $$->kind = Kind::kTypedString; }

arguments:
  %empty                                     { $$ = TREE.add(Kind::kList, @$); }
| star
| queries
| "distinct" queries                         { $$ = $2; $$->distinct = true; }

star: '*'                                    { $$ = TREE.add(Kind::kList, @$, {TREE.add(Kind::kStar, @$)}); }

queries:
  query                                      { $$ = TREE.add(Kind::kList, @$, {$1}); }
| queries ',' query                          { $$ = TREE.append($1, $3); }

select:
  "select" distinct projection "from" paths where group_by having order_by slice %prec GREEDY
    {
      $$ = TREE.add(Kind::kSelect, @$, {$3, $5, $6, $7, $8, $9, $10->children[0], $10->children[1]});
      $$->distinct = $2 != nullptr;
    }

distinct: %empty { $$ = nullptr; } | "distinct"

projection: star | columns

columns:
  column                                     { $$ = TREE.add(Kind::kList, @$, {$1}); }
| columns ',' column                         { $$ = TREE.append($1, $3); }

column:
  expression
| expression "as" NAME                       { $$ = TREE.add(Kind::kAlias, @$, {$1, $3}); }

paths:
  maybe_optional_path                        { $$ = TREE.add(Kind::kList, @$, {$1}); }
| paths ',' maybe_optional_path              { $$ = TREE.append($1, $3); }

maybe_optional_path:
  path %prec GREEDY
| "optional" path %prec GREEDY               { $$ = $2; $$->optional = true; }

path:
  step                                       { $$ = TREE.add(Kind::kPath, @$, {$1}); }
| path '.' step                              { $$ = TREE.append($1, $3); }

step:
  label repetition end                       { $$ = TREE.add(Kind::kStep, @$, {nullptr, $1, $3}, $2 ? $2->text : ""); }
| endpoint label repetition end              { $$ = TREE.add(Kind::kStep, @$, {$1, $2, $4}, $3 ? $3->text : ""); }

repetition: %empty %prec GREEDY { $$ = nullptr; } | '+' | '*'

end: %empty { $$ = nullptr; } | endpoint

endpoint:
  '{' member '}'                             { $$ = TREE.add(Kind::kEndpoint, @$, {$2, nullptr}); }
| '{' CLASS_VARIABLE '}'                     { $$ = TREE.add(Kind::kEndpoint, @$, {nullptr, $2}); }
| '{' member separator reference '}'         { $$ = TREE.add(Kind::kEndpoint, @$, {$2, $4}, ";"); }

member: %empty { $$ = nullptr; } | NAME | PROPERTY_VARIABLE | PREFIXED_NAME | URI | PARAMETER

separator: ';' | ':'

where:
  %empty %prec GREEDY                        { $$ = nullptr; }
| "where" expression %prec GREEDY            { $$ = $2; }

group_by:
  %empty %prec GREEDY                        { $$ = nullptr; }
| "group" "by" group_keys %prec GREEDY       { $$ = $3; }

group_keys:
  expression %prec GREEDY                    { $$ = TREE.add(Kind::kList, @$, {$1}); }
| group_keys ',' expression %prec GREEDY     { $$ = TREE.append($1, $3); }

having:
  %empty %prec GREEDY                        { $$ = nullptr; }
| "having" expression %prec GREEDY           { $$ = $2; }

order_by:
  %empty %prec GREEDY                        { $$ = nullptr; }
| "order" "by" sort_keys %prec GREEDY        { $$ = $3; }

sort_keys:
  sort_key                                   { $$ = TREE.add(Kind::kList, @$, {$1}); }
| sort_keys ',' sort_key                     { $$ = TREE.append($1, $3); }

sort_key:
  expression %prec GREEDY                    { $$ = TREE.add(Kind::kSortKey, @$, {$1}, "asc"); }
| expression "asc"                           { $$ = TREE.add(Kind::kSortKey, @$, {$1}, "asc"); }
| expression "desc"                          { $$ = TREE.add(Kind::kSortKey, @$, {$1}, "desc"); }

slice:
  %empty %prec GREEDY                        { $$ = TREE.add(Kind::kList, @$, {nullptr, nullptr}); }
| "limit" amount %prec GREEDY                { $$ = TREE.add(Kind::kList, @$, {$2, nullptr}); }
| "offset" amount %prec GREEDY               { $$ = TREE.add(Kind::kList, @$, {nullptr, $2}); }
| "limit" amount "offset" amount             { $$ = TREE.add(Kind::kList, @$, {$2, $4}); }
| "offset" amount "limit" amount             { $$ = TREE.add(Kind::kList, @$, {$4, $2}); }

amount: LITERAL | PARAMETER

%%

static int yyreport_syntax_error(const yypcontext_t* context, rqlstore::rql::Reading& reading) {
  rqlstore::rql::throw_syntax_error(*reading.current, EXPECTED_SYMBOLS(context));
}

bool rql_accepts(rql_pstate* parser, int symbol) {
  yysymbol_kind_t symbols[YYNTOKENS];
  int count = yypstate_expected_tokens(parser, symbols, YYNTOKENS);
  for (int i = 0; i < count; ++i) {
    if (symbols[i] == YYTRANSLATE(symbol)) return true;
  }
  return false;
}
