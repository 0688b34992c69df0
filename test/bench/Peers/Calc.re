// The tokens of sum.llg for re2c.

#include "../Decimal.h"
#include "Scanners.h"

namespace {
struct Scanner : bench::Cursor {
  using Cursor::Cursor;
};
} // namespace

static inline int yylex(YYSTYPE *Value, Scanner &In) {
  const unsigned char *P = In.Next, *Mark = P;
  auto Yield = [&](int Kind) {
    In.Next = P;
    return Kind;
  };
  for (;;) {
    const unsigned char *Start = P;
    /*!re2c
      re2c:define:YYCTYPE = "unsigned char";
      re2c:define:YYCURSOR = P;
      re2c:define:YYMARKER = Mark;
      re2c:yyfill:enable = 0;

      [ \t\r\n]+ | "#" [^\r\n\x00]* { continue; }
      [0-9]+ ("." [0-9]+)? {
        *Value = bench::decimal({reinterpret_cast<const char *>(Start),
                                 static_cast<std::size_t>(P - Start)});
        return Yield(NUMBER);
      }
      "+"    { return Yield(PLUS); }
      "-"    { return Yield(MINUS); }
      "*"    { return Yield(STAR); }
      "/"    { return Yield(SLASH); }
      "("    { return Yield(LPAREN); }
      ")"    { return Yield(RPAREN); }
      ";"    { return Yield(SEMI); }
      "\x00" { return P > In.End ? YYEOF : YYUNDEF; }
      *      { return YYUNDEF; }
    */
  }
}
