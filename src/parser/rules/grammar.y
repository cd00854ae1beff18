/* The grammar of Jena's rules, without functors and nested rules. Commas count as white space. */

%require "3.8"
%define api.prefix {rules_}
%define api.token.prefix {RULES_}
%define api.pure full
%define api.push-pull push
%define api.value.type {rqlstore::rules::Node*}
%define api.location.type {int}
%define parse.error custom
%define parse.lac full
%locations
%parse-param {rqlstore::rules::Reading& reading}
%expect 0

%code requires {
#include "parser/rules/tokens.h"
}

%code {
#include "parser/grammar_support.h"

using rqlstore::rules::Kind;

/* Syntax errors go to yyreport_syntax_error, so this is only called when the stack is full. */
static void rules_error(const int* offset, rqlstore::rules::Reading&, const char*) {
  rqlstore::parser::throw_too_deep(*offset);
}
}

%token END 0 "the end of the rules"
%token VARIABLE "a variable" URI "a URI" PREFIXED_NAME "a prefixed name" LABEL "a name and a colon"
%token NAME "a built-in" STRING "a string" LANGUAGE "a language tag" DATATYPE_MARK "^^" NUMBER "a number"
%token PREFIX "@prefix" FORWARD "->" BACKWARD "<-"

%%

document: items                              { TREE.root = $1; }
items:
  %empty                                     { $$ = TREE.add(Kind::kList, 0); }
| items item                                 { $$ = TREE.append($1, $2); }

item:
  "@prefix" LABEL URI stop                   { $$ = TREE.add(Kind::kPrefix, @$, {$3}, $2->text); }
| implication '.'                            { $$ = TREE.append($1, $2); }
| '[' implication ']' stop                   { $$ = TREE.append($2, $3); $$->offset = @1; }
| '[' LABEL implication ']' stop             { $$ = TREE.append($3, $4); $$->offset = @1; $$->text = $2->text; }
stop: %empty { $$ = nullptr; } | '.'

implication:
  terms "->" terms                           { $$ = TREE.add(Kind::kRule, @$, {$1, $3}); }
| "->" terms                                 { $$ = TREE.add(Kind::kRule, @$, {TREE.add(Kind::kList, @$), $2}); }
| terms "<-" terms                           { $$ = TREE.add(Kind::kRule, @$, {$3, $1}); }
| terms "<-"                                 { $$ = TREE.add(Kind::kRule, @$, {TREE.add(Kind::kList, @$), $1}); }

terms:
  term                                       { $$ = TREE.add(Kind::kList, @$, {$1}); }
| terms term                                 { $$ = TREE.append($1, $2); }
term:
  '(' node node node ')'                     { $$ = TREE.add(Kind::kTriple, @$, {$2, $3, $4}); }
| call ')'
call:
  NAME '('                                   { $$ = TREE.add(Kind::kCall, @$, {}, $1->text); }
| call node                                  { $$ = TREE.append($1, $2); }

uri: URI | PREFIXED_NAME
node:
  VARIABLE
| uri
| NUMBER
| STRING
| STRING LANGUAGE                            { $$ = $1; $$->qualifier = $2->text; }
| STRING "^^" uri                            { $$ = TREE.append($1, $3); }

%%

static int yyreport_syntax_error(const yypcontext_t* context, rqlstore::rules::Reading& reading) {
  const rqlstore::parser::Family node = {
      "a variable", "a node", {"a variable", "a URI", "a prefixed name", "a number", "a string", "a language tag", "^^"}};
  throw rqlstore::parser::syntax_error(reading.current->spelling, EXPECTED_SYMBOLS(context), {node})
      .with_hint(reading.current->spelling == "a" ? "In a rule, write rdf:type." : "")
      .at(reading.current->node->offset);
}

void rqlstore::rules::parse_tokens(Reading& reading) { PARSE_TOKENS(reading); }
