/* Splits an RDQL query into tokens. */

%option reentrant prefix="rdql_" extra-type="rqlstore::rdql::Reading*"
%option 8bit batch never-interactive nodefault noinput nounput noyywrap warn case-insensitive

%{
#include "parser/rdql/grammar.tab.h"
#include "parser/rdql/tokens.h"
#include "parser/scanner_support.h"
#include "types/ascii.h"

using rqlstore::rdql::Kind;

#define YY_USER_ACTION if (YY_START != IN_PATTERN) reading.start = reading.end; reading.end += yyleng;
#define UNESCAPED(name) reading.unescaped_name(name)
#define EMIT(symbol) reading.emit(symbol, Kind::kPunctuation, rqlstore::ascii::lower(TEXT))
%}

/* A regular expression is /pattern/flags, or has any other mark in place of "/", perhaps after an "m". */
%x BEFORE_PATTERN IN_PATTERN

space      [ \t\r\n\f]
uchar      \\(?-i:u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})
letter     [a-z_\x80-\xff]|{uchar}
name_part  {letter}|[0-9]
name       {letter}({name_part}|[-.])*
digits     [0-9]+
string     \"([^"\\\r\n]|\\.)*\"|'([^'\\\r\n]|\\.)*'

%%

%{
  rqlstore::rdql::Reading& reading = *yyextra;
  std::string pattern;
  char closer = 0;
%}

<INITIAL,BEFORE_PATTERN>{space}+ { }
("#"|"//")[^\r\n]*               { }
"/*"([^*]|"*"+[^*/])*"*"+"/"     { }
"/*"                             { reading.fail("unterminated comment"); }

"=~"|"~~"                        { EMIT(RDQL_MATCHES); BEGIN(BEFORE_PATTERN); }
"!~"                             { EMIT(RDQL_MATCHES_NOT); BEGIN(BEFORE_PATTERN); }
<BEFORE_PATTERN>m?[!-/:-@\[-^`{-~] { closer = yytext[yyleng - 1]; pattern.clear(); BEGIN(IN_PATTERN); }
<BEFORE_PATTERN>.                { KEEP(0); BEGIN(INITIAL); }
<IN_PATTERN>\\.                  {
                                   const bool is_special = strchr(R"(.\?*+{}()[]|^$-)", closer) != nullptr;
                                   pattern += TEXT.substr(yytext[1] == closer && !is_special ? 1 : 0);
                                 }
<IN_PATTERN>[^\n][a-z]*          {
                                   if (*yytext == closer) {
                                     reading.emit(RDQL_PATTERN, Kind::kLiteral, pattern)->qualifier = TEXT.substr(1);
                                     BEGIN(INITIAL);
                                   } else {
                                     pattern += TEXT;
                                   }
                                 }
<IN_PATTERN>\n                   { reading.fail("unterminated regular expression"); }
<IN_PATTERN><<EOF>>              { reading.fail("unterminated regular expression"); }

select                           { EMIT(RDQL_SELECT); }
from|source                      { EMIT(RDQL_FROM); }
where                            { EMIT(RDQL_WHERE); }
and                              { EMIT(RDQL_AND); }
using                            { EMIT(RDQL_USING); }
for                              { EMIT(RDQL_FOR); }
eq                               { EMIT(RDQL_EQ); }
ne                               { EMIT(RDQL_NE); }
langeq                           { EMIT(RDQL_LANGEQ); }
null                             { reading.emit(RDQL_NULL, Kind::kUndefined, ""); }
true|false                       { reading.emit_literal(RDQL_BOOLEAN, rqlstore::ascii::lower(TEXT), "boolean"); }

"?"{name_part}+                  { reading.emit(RDQL_VARIABLE, Kind::kVariable, UNESCAPED(TEXT.substr(1))); }
"<"({letter}|[#/.])([^<>"{}|^`\\\x00-\x20]|{uchar})*">" { reading.emit(RDQL_URI, Kind::kIriOrName, UNESCAPED(INNER_TEXT)); }
{name}:({name_part}|[-.])*       {
                                   const size_t colon = TEXT.find(':');
                                   reading.emit(RDQL_PREFIXED_NAME, Kind::kPrefixedName, UNESCAPED(TEXT.substr(colon + 1)))
                                       ->qualifier = UNESCAPED(TEXT.substr(0, colon));
                                 }
{name}                           { reading.emit(RDQL_NAME, Kind::kPunctuation, UNESCAPED(TEXT)); }

{string}                         {
                                   reading.emit(RDQL_STRING, Kind::kLiteral,
                                                reading.unescaped(INNER_TEXT, rqlstore::parser::Escapes::kOfAnyCharacter));
                                 }
["']                             { reading.fail("unterminated string"); }
@[a-z]+(-[a-z0-9]+)*             { reading.emit(RDQL_LANGUAGE, Kind::kPunctuation, TEXT.substr(1)); }
{digits}l?                       { reading.emit_literal(RDQL_NUMBER, TEXT.substr(0, TEXT.find_first_of("lL")), "integer"); }
0x[0-9a-f]{1,15}l?               { reading.emit_literal(RDQL_NUMBER, std::to_string(strtoll(yytext, nullptr, 16)), "integer"); }
{digits}\.[0-9]*|\.{digits}      { reading.emit_literal(RDQL_NUMBER, TEXT, "decimal"); }
({digits}\.[0-9]*|\.?{digits})e[+-]?{digits} { reading.emit_literal(RDQL_NUMBER, TEXT, "double"); }

"=="                             { reading.emit(RDQL_EQUALITY, Kind::kPunctuation, "="); }
"!="                             { EMIT(RDQL_EQUALITY); }
"<"|"<="|">"|">="                { EMIT(RDQL_COMPARISON); }
"<<"|">>"|">>>"                  { EMIT(RDQL_SHIFT); }
"&&"                             { EMIT(RDQL_BOTH); }
"||"                             { EMIT(RDQL_EITHER); }
"^^"                             { EMIT(RDQL_DATATYPE_MARK); }
[-+*/%&|^~!(),;]                 { EMIT(*yytext); }
"="                              { reading.fail("unexpected character \"=\": compare numbers with == and strings with eq"); }
.                                { FAIL_AT_CHARACTER(); }

%%

void rqlstore::rdql::scan(Reading& reading) {
  SCAN_QUERY(reading);
  reading.emit(RDQL_END, Kind::kPunctuation, "");
}
