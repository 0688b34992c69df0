/* The parser that the benchmark compares with: JSON for Bison, as fast as Bison
   allows. Lists are left-recursive, there are no values or locations, tokens
   need no translation, and the scanner is in the same file to be inlined. */

%require "3.6"
%define api.pure full
%define api.value.type {char}
%define api.token.raw
%param {Cursor &In}

%code top {
#include "Peer.h"

namespace {
struct Cursor {
  const unsigned char *Next, *End;
};
} // namespace

#define YYMAXDEPTH 1000000
}

%code {
#include "peer-scanner.inc"

static void yyerror(Cursor &, const char *) {}
}

%token STRING NUMBER TRUE FALSE NIL LBRACE RBRACE LBRACKET RBRACKET COLON COMMA

%%

value   : STRING | NUMBER | TRUE | FALSE | NIL
        | LBRACE RBRACE | LBRACE members RBRACE
        | LBRACKET RBRACKET | LBRACKET values RBRACKET ;
members : STRING COLON value | members COMMA STRING COLON value ;
values  : value | values COMMA value ;

%%

bool peerAccepts(std::string_view Text) {
  const auto *Begin = reinterpret_cast<const unsigned char *>(Text.data());
  Cursor In{Begin, Begin + Text.size()};
  return yyparse(In) == 0;
}
