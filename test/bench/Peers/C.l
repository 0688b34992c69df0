/* The tokens of grammars/c for flex, but that names are ASCII. A token takes the
   blanks before it, which saves a turn of flex's loop. */

%option 8bit batch never-interactive nodefault noinput nounput noyywrap

%{
#include "Scanners.h"

namespace {
struct Scanner : bench::FlexBuffer {
  using FlexBuffer::FlexBuffer;
};
} // namespace

static inline bench::Name withoutBlanks(const char *Begin, std::uint32_t Size) {
  for (; *Begin <= ' '; --Size)
    ++Begin;
  return {Begin, Size};
}

#define YY_DECL                                                                \
  static inline int yylex(YYSTYPE *Out, Scanner &, bench::Typedefs &Names)
%}

_          [ \t\r\n\f\v]*
hex        [0-9A-Fa-f]
splice     \\(\r\n|[\r\n])
letter     [A-Za-z_$]|\\u{hex}{4}|\\U{hex}{8}
escape     \\[^\r\n]|{splice}
open       "/*"([^*]|\*+[^*/])*
comment    {open}\*+\/
line       "//"([^\r\n]|{splice})*
directive  #([^\r\n/]|{splice}|\/[^*\r\n]|{comment})*\/?
size       [flqw]|f(16|32|64|128)x?
power      [-+]?[0-9]+
integer    ([0-9]+|0x{hex}+|0b[01]+)(u?l?l?|ll?u)
real       ([0-9]*\.[0-9]+|[0-9]+\.)(e{power})?|[0-9]+e{power}
hexreal    0x({hex}*\.{hex}+|{hex}+\.?)p{power}
number     (?i:{integer}|{real}(i?{size}?|{size}i)|{hexreal}{size}?)
character  [LuU]?'([^'\\\r\n]|{escape})+'
string     (u8|[LuU])?\"([^"\\\r\n]|{escape})*\"

%%

{_}({splice}|{comment}|{line}|{directive}|"__extension__") ;

{_}"typedef"                                           return TYPEDEF;
{_}("extern"|"auto"|"_Thread_local"|"__thread")        return STORAGE;
{_}("_Noreturn"|"_Complex"|"__complex__")              return STORAGE;
{_}"register"                                          return REGISTER;
{_}"static"                                            return STATIC;
{_}("inline"|"__inline"|"__inline__")                  return INLINE;
{_}("const"|"__const"|"__const__")                     return CONST;
{_}("volatile"|"__volatile"|"__volatile__")            return VOLATILE;
{_}("restrict"|"__restrict"|"__restrict__"|"_Atomic")  return QUALIFIER;
{_}("void"|"char"|"short"|"int"|"long"|"float"|"double") return BASIC;
{_}("signed"|"__signed"|"__signed__"|"unsigned")       return BASIC;
{_}("_Bool"|"__int128"|"__auto_type")                  return BASIC;
{_}"_Alignas"                                          return ALIGNAS;
{_}("typeof"|"__typeof"|"__typeof__")                  return TYPEOF;
{_}("struct"|"union")                                  return STRUCT;
{_}"enum"                                              return ENUM;
{_}"_Static_assert"                                    return STATIC_ASSERT;
{_}("__attribute"|"__attribute__")                     return ATTRIBUTE;
{_}("asm"|"__asm"|"__asm__")                           return ASM;
{_}"__label__"                                         return LABEL;
{_}"case"                                              return CASE;
{_}"default"                                           return DEFAULT;
{_}"if"                                                return IF;
{_}"else"                                              return ELSE;
{_}"while"                                             return WHILE;
{_}"switch"                                            return SWITCH;
{_}"do"                                                return DO;
{_}"for"                                               return FOR;
{_}"goto"                                              return GOTO;
{_}"return"                                            return RETURN;
{_}("break"|"continue")                                return JUMP;
{_}("sizeof"|"_Alignof"|"__alignof"|"__alignof__")     return SIZEOF;
{_}"_Generic"                                          return GENERIC;
{_}("__builtin_va_arg"|"__builtin_convertvector")      return VA_ARG;
{_}"__builtin_offsetof"                                return OFFSETOF;
{_}"__builtin_types_compatible_p"                      return COMPATIBLE;
{_}("~"|"!"|"__real__"|"__imag__")                     return PREFIX;
{_}"_Atomic"[ \t\r\n]*"("                              return ATOMIC_LPAREN;

{_}"("                                                 return LPAREN;
{_}")"                                                 return RPAREN;
{_}("["|"<:")                                          return LBRACKET;
{_}("]"|":>")                                          return RBRACKET;
{_}("{"|"<%")                                          return LBRACE;
{_}("}"|"%>")                                          return RBRACE;
{_}";"                                                 return SEMI;
{_}","                                                 return COMMA;
{_}":"                                                 return COLON;
{_}"?"                                                 return QUESTION;
{_}"."                                                 return DOT;
{_}"->"                                                return ARROW;
{_}"..."                                               return ELLIPSIS;
{_}"="                                                 return EQUAL;
{_}"||"                                                return OROR;
{_}"&&"                                                return ANDAND;
{_}"|"                                                 return PIPE;
{_}"^"                                                 return CARET;
{_}"&"                                                 return AMP;
{_}"*"                                                 return STAR;
{_}("*="|"/="|"%="|"+="|"-="|"<<="|">>="|"&="|"^="|"|=") return ASSIGN;
{_}("=="|"!=")                                         return EQUALITY;
{_}("<"|">"|"<="|">=")                                 return RELATION;
{_}("<<"|">>")                                         return SHIFT;
{_}("+"|"-")                                           return SIGN;
{_}("/"|"%")                                           return DIVIDE;
{_}("++"|"--")                                         return STEP;

{_}{letter}({letter}|[0-9])* {
  return classify(*Out, withoutBlanks(yytext, yyleng), Names);
}
{_}({number}|{character})  return CONSTANT;
{_}{string}                return STRING;
{_}{open}\**               return YYUNDEF;
[ \t\r\n\f\v]+             ;
.                          return YYUNDEF;
