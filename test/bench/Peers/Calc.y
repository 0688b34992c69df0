/* The calculator of sum.llg for Bison. */

%require "3.6"
%define api.pure full
%define api.value.type {double}
%define api.token.raw
%param {Scanner &In}
%parse-param {double &Total}

%code top {
#include "Peers.h"

namespace {
struct Scanner;
} // namespace

#define YYMAXDEPTH 1000000
}

%code {
#include SCANNER

static void yyerror(Scanner &, double &, const char *) {}
}

%token NUMBER PLUS "+" MINUS "-" STAR "*" SLASH "/" LPAREN "(" RPAREN ")" SEMI ";"
%left "+" "-"
%left "*" "/"
%precedence NEG

%%

lines : %empty
      | lines expr ";"     { Total += $2; } ;
expr  : expr "+" expr      { $$ = $1 + $3; }
      | expr "-" expr      { $$ = $1 - $3; }
      | expr "*" expr      { $$ = $1 * $3; }
      | expr "/" expr      { $$ = $1 / $3; }
      | "-" expr %prec NEG { $$ = -$2; }
      | "(" expr ")"       { $$ = $2; }
      | NUMBER ;

%%

bench::Outcome bench::PEER(Text Whole) {
  Scanner In(Whole);
  double Total = 0;
  bool Valid = yyparse(In, Total) == 0;
  return {Valid, Total};
}
