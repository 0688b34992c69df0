/* The language of grammars/c for Bison. The scanner tells type names from other
   identifiers. Expressions are one rule with precedence declarations, operators
   of one level are one token, and tokens need no translation. */

%require "3.6"
%define api.pure full
%define api.value.type {Value}
%define api.token.raw
%param {Scanner &In} {bench::Typedefs &Names}

%code top {
#include "Peers.h"
#include "Typedefs.h"

namespace {
struct Scanner;
} // namespace

/// A name, specifiers or a declarator; or in Size, the mark of a scope.
struct Value {
  const char *Begin;
  std::uint32_t Size;
  bool IsTypedef;
  /// Whether a parameter list has followed the name.
  bool IsFunction;

  operator bench::Name() const { return {Begin, Size}; }
};

#define YYMAXDEPTH 1000000
}

%code {
static inline int classify(Value &Out, bench::Name N, bench::Typedefs &Names) {
  Out = {N.Begin, N.Size, false, false};
  return Names.isType(N) ? TYPE_NAME : IDENTIFIER;
}

#include SCANNER

static void yyerror(Scanner &, bench::Typedefs &, const char *) {}
}

%token IDENTIFIER TYPE_NAME CONSTANT STRING
%token TYPEDEF STORAGE REGISTER STATIC INLINE CONST VOLATILE QUALIFIER BASIC
%token ALIGNAS ATOMIC_LPAREN TYPEOF STRUCT ENUM STATIC_ASSERT ATTRIBUTE ASM LABEL
%token CASE DEFAULT IF ELSE WHILE SWITCH DO FOR GOTO JUMP RETURN
%token SIZEOF GENERIC VA_ARG OFFSETOF COMPATIBLE
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]" LBRACE "{" RBRACE "}"
%token SEMI ";" COMMA "," COLON ":" QUESTION "?" DOT "." ARROW "->" ELLIPSIS "..."
%token EQUAL "=" OROR "||" ANDAND "&&" PIPE "|" CARET "^" AMP "&" STAR "*"
%token ASSIGN EQUALITY RELATION SHIFT SIGN DIVIDE STEP PREFIX

/* A rule marked GREEDY gives way to any token that can go on with it. */
%precedence GREEDY
%precedence ELSE TYPE_NAME ATTRIBUTE
%right "=" ASSIGN
%right "?" ":"
%left "||"
%left "&&"
%left "|"
%left "^"
%left "&"
%left EQUALITY
%left RELATION
%left SHIFT
%left SIGN
%left "*" DIVIDE
%precedence PREFIX
%precedence STEP "(" "[" "." "->"

%expect 0

%%

unit
  : %empty
  | unit declaration
  | unit specifiers declarator body
  | unit specifiers declarator old_declarations body
  | unit implicit body
  | unit implicit old_declarations body
  | unit implicit annotations ";"
  | unit assembly ";"
  | unit ";" ;

/* A function whose type is left out. */
implicit
  : IDENTIFIER open parameters ")"       { Names.leaveParameters($2.Size, true); }
  | IDENTIFIER open identifiers ")"      { Names.leaveParameters($2.Size, true); } ;

body
  : "{" { $$.Size = Names.enterBody(); } items "}" { Names.leave($2.Size); } ;

old_declarations : old_declaration | old_declarations old_declaration ;
old_declaration  : old_type old_declarators ";" ;
old_type         : TYPE_NAME | types | REGISTER old_type | qualifier old_type ;
types            : type | types type | types qualifier ;
old_declarators  : declarator | old_declarators "," declarator ;

/* Declarations. A list of declarators hands on its specifiers' value. */

declaration : specifiers ";" | declarators ";" | assertion ;
assertion   : STATIC_ASSERT "(" expr ")" ";"
            | STATIC_ASSERT "(" expr "," strings ")" ";" ;

declarators : declared | declared "=" initializer ;
declared
  : specifiers declarator                 { Names.declare($2, $1.IsTypedef); }
  | declarators "," attributes declarator { Names.declare($4, $1.IsTypedef); }
  | declared annotation ;

/* A type name is a specifier only until the type is known. */
specifiers : modifiers %prec GREEDY | named %prec GREEDY | typed %prec GREEDY ;
modifiers
  : modifier
  | modifiers modifier { $$.IsTypedef |= $2.IsTypedef; } ;
named
  : TYPE_NAME
  | modifiers TYPE_NAME
  | named modifier     { $$.IsTypedef |= $2.IsTypedef; } ;
typed
  : type               { $$.IsTypedef = false; }
  | modifiers type
  | typed type
  | typed modifier     { $$.IsTypedef |= $2.IsTypedef; } ;

modifier
  : TYPEDEF                            { $$.IsTypedef = true; }
  | STORAGE                            { $$.IsTypedef = false; }
  | REGISTER                           { $$.IsTypedef = false; }
  | STATIC                             { $$.IsTypedef = false; }
  | INLINE                             { $$.IsTypedef = false; }
  | CONST                              { $$.IsTypedef = false; }
  | VOLATILE                           { $$.IsTypedef = false; }
  | QUALIFIER                          { $$.IsTypedef = false; }
  | ALIGNAS "(" type_or_expression ")" { $$.IsTypedef = false; }
  | attribute                          { $$.IsTypedef = false; } ;
qualifier : CONST | VOLATILE | QUALIFIER ;

type
  : BASIC
  | ATOMIC_LPAREN type_name ")"
  | TYPEOF "(" type_or_expression ")"
  | STRUCT attributes name
  | STRUCT attributes name "{" members "}"
  | STRUCT attributes "{" members "}"
  | ENUM attributes name
  | ENUM attributes name enumerator_list
  | ENUM attributes enumerator_list ;
type_or_expression : type_name | expression ;
name               : IDENTIFIER | TYPE_NAME ;

members
  : %empty
  | members specifiers ";"
  | members specifiers fields ";"
  | members assertion
  | members ";" ;
fields : field | fields "," field ;
field  : declarator | declarator ":" expr | ":" expr | field attribute ;

enumerator_list : "{" enumerators "}" | "{" enumerators "," "}" ;
enumerators     : enumerator | enumerators "," enumerator ;
enumerator
  : name attributes          { Names.declare($1, false); }
  | name attributes "=" expr { Names.declare($1, false); } ;

declarator : direct | pointer declarator { $$ = $2; } ;
pointer    : "*" | pointer qualifier | pointer attribute ;
direct
  : IDENTIFIER
  | TYPE_NAME
  | "(" attributes declarator ")" { $$ = $3; }
  | direct bounds
  | direct open parameters ")"
    { Names.leaveParameters($2.Size, !$1.IsFunction); $$.IsFunction = true; }
  | direct open identifiers ")"
    { Names.leaveParameters($2.Size, !$1.IsFunction); $$.IsFunction = true; } ;
open : "(" { $$.Size = Names.enter(); } ;

bounds
  : "[" bound_words "]" | "[" bound_words expr "]" | "[" bound_words "*" "]" ;
bound_words : %empty | bound_words qualifier | bound_words STATIC ;

identifiers    : IDENTIFIER | identifiers "," name ;
parameters     : %empty | parameter_list | parameter_list "," "..." ;
parameter_list : parameter | parameter_list "," parameter ;
parameter
  : specifiers
  | specifiers abstract attributes
  | specifiers parameter_declarator attributes { Names.declare($2, false); } ;

/* In a parameter, a type name after "(" starts a parameter list. */
parameter_declarator
  : parameter_direct
  | hiding
  | pointer parameter_declarator { $$ = $2; } ;
hiding : TYPE_NAME | hiding suffix ;
parameter_direct
  : IDENTIFIER
  | open parameter_direct ")"             { $$ = $2; }
  | open pointer parameter_declarator ")" { $$ = $3; }
  | parameter_direct suffix ;

type_name       : specifiers | specifiers abstract ;
abstract        : pointer %prec GREEDY | pointer abstract | abstract_direct ;
abstract_direct : open abstract ")" | suffix | abstract_direct suffix ;
suffix          : bounds | open parameters ")" { Names.leave($1.Size); } ;

initializer : expr | braced ;
braced      : "{" "}" | "{" elements "}" | "{" elements "," "}" ;
elements
  : initializer
  | designators "=" initializer
  | elements "," initializer
  | elements "," designators "=" initializer ;
designators : designator | designators designator ;
designator  : "[" expr "]" | "[" expr "..." expr "]" | "." name ;

/* Statements */

items
  : %empty
  | items statement
  | items declaration
  | items LABEL labels ";" ;
labels : name | labels "," name ;
block  : "{" { $$.Size = Names.enter(); } items "}" { Names.leave($2.Size); } ;

statement
  : IDENTIFIER ":" statement
  | TYPE_NAME ":" statement
  | CASE expr ":" statement
  | CASE expr "..." expr ":" statement
  | DEFAULT ":" statement
  | block
  | ";"
  | expression ";"
  | IF "(" expression ")" statement %prec GREEDY
  | IF "(" expression ")" statement ELSE statement
  | SWITCH "(" expression ")" statement
  | WHILE "(" expression ")" statement
  | DO statement WHILE "(" expression ")" ";"
  | FOR open for_start optional ";" optional ")" statement { Names.leave($2.Size); }
  | GOTO name ";"
  | GOTO "*" expression ";"
  | JUMP ";"
  | RETURN optional ";"
  | assembly ";" ;
for_start : declaration | optional ";" ;
optional  : %empty | expression ;

/* Expressions */

expression : expr | expression "," expr ;

expr
  : IDENTIFIER
  | CONSTANT
  | strings
  | "(" expression ")"
  | "(" block ")"
  | "(" type_name ")" braced
  | "(" type_name ")" expr %prec PREFIX
  | GENERIC "(" expr associations ")"
  | VA_ARG "(" expr "," type_name ")"
  | OFFSETOF "(" type_name "," name ")"
  | OFFSETOF "(" type_name "," name designators ")"
  | COMPATIBLE "(" type_name "," type_name ")"
  | expr "[" expression "]"
  | expr "(" ")"
  | expr "(" expression ")"
  | expr "." IDENTIFIER | expr "." TYPE_NAME
  | expr "->" IDENTIFIER | expr "->" TYPE_NAME
  | expr STEP
  | STEP expr %prec PREFIX
  | "&" expr %prec PREFIX
  | "*" expr %prec PREFIX
  | SIGN expr %prec PREFIX
  | PREFIX expr
  | "&&" name
  | SIZEOF expr %prec PREFIX
  | SIZEOF "(" type_name ")" %prec PREFIX
  | expr "*" expr | expr DIVIDE expr | expr SIGN expr | expr SHIFT expr
  | expr RELATION expr | expr EQUALITY expr
  | expr "&" expr | expr "^" expr | expr "|" expr
  | expr "&&" expr | expr "||" expr
  | expr "?" optional ":" expr
  | expr "=" expr | expr ASSIGN expr ;

strings      : STRING | strings STRING ;
associations : association | associations association ;
association  : "," type_name ":" expr | "," DEFAULT ":" expr ;

/* GNU attributes and assembly */

annotations : %empty | annotations annotation ;
annotation  : attribute | ASM "(" strings ")" ;

attributes : %empty | attributes attribute ;
attribute  : ATTRIBUTE "(" "(" properties ")" ")" ;
properties : property | properties "," property ;
property   : %empty | word | word "(" ")" | word "(" arguments ")" ;
word       : IDENTIFIER | TYPE_NAME | CONST ;
arguments  : argument | arguments "," argument ;
argument   : TYPE_NAME | expr ;

assembly  : ASM asm_words "(" strings sections ")" ;
asm_words : %empty | asm_words VOLATILE | asm_words INLINE | asm_words GOTO ;
sections  : %empty | sections ":" | sections ":" operands ;
operands  : operand | operands "," operand ;
operand   : name | constraint | "[" name "]" constraint ;
constraint : strings | strings "(" expression ")" ;

%%

bench::Outcome bench::PEER(Text Whole) {
  Scanner In(Whole);
  Typedefs Names;
  return {yyparse(In, Names) == 0};
}
