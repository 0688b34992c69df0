// The tokens of grammars/c for re2c, but that names are ASCII.

#include "Scanners.h"

namespace {
struct Scanner : bench::Cursor {
  using Cursor::Cursor;
};
} // namespace

static inline int yylex(YYSTYPE *Out, Scanner &In, bench::Typedefs &Names) {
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

      hex = [0-9A-Fa-f];
      splice = "\\" ("\r\n" | [\r\n]);
      letter = [A-Za-z_$] | "\\u" hex{4} | "\\U" hex{8};
      escape = "\\" [^\r\n\x00] | splice;
      open = "/*" ([^*\x00] | "*"+ [^*/\x00])*;
      comment = open "*"+ "/";
      line = "//" ([^\r\n\x00] | splice)*;
      directive = "#" ([^\r\n/\x00] | splice | "/" [^*\r\n\x00] | comment)* "/"?;
      size = [flqwFLQW] | 'f' ("16" | "32" | "64" | "128") 'x'?;
      power = [-+]? [0-9]+;
      integer = ([0-9]+ | '0x' hex+ | '0b' [01]+) ('u'? 'l'? 'l'? | 'l' 'l'? 'u');
      real = ([0-9]* "." [0-9]+ | [0-9]+ ".") ('e' power)? | [0-9]+ 'e' power;
      hexreal = '0x' (hex* "." hex+ | hex+ "."?) 'p' power;
      number = integer | real ('i'? size? | size 'i') | hexreal size?;
      character = [LuU]? "'" ([^'\\\r\n\x00] | escape)+ "'";
      string = ("u8" | [LuU])? ["] ([^"\\\r\n\x00] | escape)* ["];

      [ \t\r\n\f\v]+ | splice | comment | line | directive | "__extension__" {
        continue;
      }

      "typedef"                                  { return Yield(TYPEDEF); }
      "extern"|"auto"|"_Thread_local"|"__thread" { return Yield(STORAGE); }
      "_Noreturn"|"_Complex"|"__complex__"       { return Yield(STORAGE); }
      "register"                                 { return Yield(REGISTER); }
      "static"                                   { return Yield(STATIC); }
      "inline"|"__inline"|"__inline__"           { return Yield(INLINE); }
      "const"|"__const"|"__const__"              { return Yield(CONST); }
      "volatile"|"__volatile"|"__volatile__"     { return Yield(VOLATILE); }
      "restrict"|"__restrict"|"__restrict__"|"_Atomic" { return Yield(QUALIFIER); }
      "void"|"char"|"short"|"int"|"long"|"float"|"double" { return Yield(BASIC); }
      "signed"|"__signed"|"__signed__"|"unsigned" { return Yield(BASIC); }
      "_Bool"|"__int128"|"__auto_type"           { return Yield(BASIC); }
      "_Alignas"                                 { return Yield(ALIGNAS); }
      "typeof"|"__typeof"|"__typeof__"           { return Yield(TYPEOF); }
      "struct"|"union"                           { return Yield(STRUCT); }
      "enum"                                     { return Yield(ENUM); }
      "_Static_assert"                           { return Yield(STATIC_ASSERT); }
      "__attribute"|"__attribute__"              { return Yield(ATTRIBUTE); }
      "asm"|"__asm"|"__asm__"                    { return Yield(ASM); }
      "__label__"                                { return Yield(LABEL); }
      "case"                                     { return Yield(CASE); }
      "default"                                  { return Yield(DEFAULT); }
      "if"                                       { return Yield(IF); }
      "else"                                     { return Yield(ELSE); }
      "while"                                    { return Yield(WHILE); }
      "switch"                                   { return Yield(SWITCH); }
      "do"                                       { return Yield(DO); }
      "for"                                      { return Yield(FOR); }
      "goto"                                     { return Yield(GOTO); }
      "return"                                   { return Yield(RETURN); }
      "break"|"continue"                         { return Yield(JUMP); }
      "sizeof"|"_Alignof"|"__alignof"|"__alignof__" { return Yield(SIZEOF); }
      "_Generic"                                 { return Yield(GENERIC); }
      "__builtin_va_arg"|"__builtin_convertvector" { return Yield(VA_ARG); }
      "__builtin_offsetof"                       { return Yield(OFFSETOF); }
      "__builtin_types_compatible_p"             { return Yield(COMPATIBLE); }
      "~"|"!"|"__real__"|"__imag__"              { return Yield(PREFIX); }
      "_Atomic" [ \t\r\n]* "("                   { return Yield(ATOMIC_LPAREN); }

      "("                                        { return Yield(LPAREN); }
      ")"                                        { return Yield(RPAREN); }
      "["|"<:"                                   { return Yield(LBRACKET); }
      "]"|":>"                                   { return Yield(RBRACKET); }
      "{"|"<%"                                   { return Yield(LBRACE); }
      "}"|"%>"                                   { return Yield(RBRACE); }
      ";"                                        { return Yield(SEMI); }
      ","                                        { return Yield(COMMA); }
      ":"                                        { return Yield(COLON); }
      "?"                                        { return Yield(QUESTION); }
      "."                                        { return Yield(DOT); }
      "->"                                       { return Yield(ARROW); }
      "..."                                      { return Yield(ELLIPSIS); }
      "="                                        { return Yield(EQUAL); }
      "||"                                       { return Yield(OROR); }
      "&&"                                       { return Yield(ANDAND); }
      "|"                                        { return Yield(PIPE); }
      "^"                                        { return Yield(CARET); }
      "&"                                        { return Yield(AMP); }
      "*"                                        { return Yield(STAR); }
      "*="|"/="|"%="|"+="|"-="|"<<="|">>="|"&="|"^="|"|=" { return Yield(ASSIGN); }
      "=="|"!="                                  { return Yield(EQUALITY); }
      "<"|">"|"<="|">="                          { return Yield(RELATION); }
      "<<"|">>"                                  { return Yield(SHIFT); }
      "+"|"-"                                    { return Yield(SIGN); }
      "/"|"%"                                    { return Yield(DIVIDE); }
      "++"|"--"                                  { return Yield(STEP); }

      letter (letter | [0-9])* {
        bench::Name N = {reinterpret_cast<const char *>(Start),
                         static_cast<std::uint32_t>(P - Start)};
        return Yield(classify(*Out, N, Names));
      }
      number | character { return Yield(CONSTANT); }
      string             { return Yield(STRING); }
      open "*"*          { return YYUNDEF; }
      "\x00"             { return P > In.End ? YYEOF : YYUNDEF; }
      *                  { return YYUNDEF; }
    */
  }
}
