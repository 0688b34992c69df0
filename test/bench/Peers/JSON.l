/* The tokens of grammars/json for flex, strict UTF-8 included. A token takes the
   blanks before it, which saves a turn of flex's loop. */

%option 8bit batch never-interactive nodefault noinput nounput noyywrap

%{
#include "Scanners.h"

namespace {
struct Scanner : bench::FlexBuffer {
  using FlexBuffer::FlexBuffer;
};
} // namespace

#define YY_DECL static inline int yylex(YYSTYPE *, Scanner &)
%}

_       [ \t\r\n]*
tail    [\x80-\xBF]
two     [\xC2-\xDF]{tail}
three   (\xE0[\xA0-\xBF]|[\xE1-\xEC\xEE\xEF]{tail}|\xED[\x80-\x9F]){tail}
four    (\xF0[\x90-\xBF]|[\xF1-\xF3]{tail}|\xF4[\x80-\x8F]){tail}{tail}
plain   [^"\\\x00-\x1F\x80-\xFF]|{two}|{three}|{four}
escape  \\(["\\/bfnrt]|u[0-9A-Fa-f]{4})
number  -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?

%%

{_}\"({plain}|{escape})*\"  return STRING;
{_}{number}                 return NUMBER;
{_}"true"                   return TRUE;
{_}"false"                  return FALSE;
{_}"null"                   return NIL;
{_}"{"                      return LBRACE;
{_}"}"                      return RBRACE;
{_}"["                      return LBRACKET;
{_}"]"                      return RBRACKET;
{_}":"                      return COLON;
{_}","                      return COMMA;
[ \t\r\n]+                  ;
.                           return YYUNDEF;
