// The tokens of grammars/json for re2c, strict UTF-8 included.

#include "Scanners.h"

namespace {
struct Scanner : bench::Cursor {
  using Cursor::Cursor;
};
} // namespace

static inline int yylex(YYSTYPE *, Scanner &In) {
  const unsigned char *P = In.Next, *Mark = P;
  auto Yield = [&](int Kind) {
    In.Next = P;
    return Kind;
  };
  for (;;) {
    /*!re2c
      re2c:define:YYCTYPE = "unsigned char";
      re2c:define:YYCURSOR = P;
      re2c:define:YYMARKER = Mark;
      re2c:yyfill:enable = 0;
      re2c:encoding:utf8 = 1;

      escape = "\\" (["\\/bfnrt] | "u" [0-9A-Fa-f]{4});
      plain = [^"\\\x00-\x1F\uD800-\uDFFF];
      number = "-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)?;

      [ \t\r\n]+                { continue; }
      ["] (plain | escape)* ["] { return Yield(STRING); }
      number                    { return Yield(NUMBER); }
      "true"                    { return Yield(TRUE); }
      "false"                   { return Yield(FALSE); }
      "null"                    { return Yield(NIL); }
      "{"                       { return Yield(LBRACE); }
      "}"                       { return Yield(RBRACE); }
      "["                       { return Yield(LBRACKET); }
      "]"                       { return Yield(RBRACKET); }
      ":"                       { return Yield(COLON); }
      ","                       { return Yield(COMMA); }
      "\x00"                    { return P > In.End ? YYEOF : YYUNDEF; }
      *                         { return YYUNDEF; }
    */
  }
}
