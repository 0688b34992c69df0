/* JSON for Bison, as fast as Bison allows: lists are left-recursive, there are
   no values or locations, and tokens need no translation. */

%require "3.6"
%define api.pure full
%define api.value.type {char}
%define api.token.raw
%param {Scanner &In}

%code top {
#include "Peers.h"

namespace {
struct Scanner;
} // namespace

#define YYMAXDEPTH 1000000
}

%code {
#include SCANNER

static void yyerror(Scanner &, const char *) {}
}

%token STRING NUMBER TRUE FALSE NIL LBRACE RBRACE LBRACKET RBRACKET COLON COMMA

%%

value   : STRING | NUMBER | TRUE | FALSE | NIL
        | LBRACE RBRACE | LBRACE members RBRACE
        | LBRACKET RBRACKET | LBRACKET values RBRACKET ;
members : STRING COLON value | members COMMA STRING COLON value ;
values  : value | values COMMA value ;

%%

bench::Outcome bench::PEER(Text Whole) {
  Scanner In(Whole);
  return {yyparse(In) == 0};
}
