//===- Cases.cpp - The grammars on which the two styles are compared ------===//

#include "Cases.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace llgen {

static std::string pick(Random &Rng, ArrayRef<const char *> Choices) {
  return Choices[Rng.below(Choices.size())];
}

/// The test supplies what the C++ blocks do, so their text does not matter.
static std::string strew(Random &Rng, StringRef Text) {
  auto [Head, Rules] = Text.split("%productions");
  std::string Result = Head.str() + R"(
    %soft identifier "a" "b"
    %token known : identifier %if { true }
    %productions )";
  SmallVector<StringRef> Words;
  SplitString(Rules, Words);
  const char *Now = Rng.oneIn(2) ? " %now { }" : " %now { $next; }";
  for (StringRef Word : Words) {
    if (Word == "\"c\"" || Word == "\"d\"")
      Result += Word == "\"c\"" ? "identifier" : "known";
    else
      Result += Word;
    if ((Word == "|" || Word == "::=") && Rng.oneIn(2))
      Result += pick(Rng, {" %if { true }", Now, " %commit",
                           R"( %peek((identifier | "e") ("a" | known | "f")))",
                           R"( %peek(R0 R0 ("b" | "e")) %if { true })"});
    else if (Word.front() == '"' && Word.back() == '"' && Rng.oneIn(6))
      Result += " %now { }";
    Result += ' ';
  }
  return Result;
}

/// Labels that factoring moves, and each kind of operator.
static constexpr const char *Operators = R"g(
    %nonassoc "<" %left "+" %right "^"
    %productions
    S ::= ( a=E "," | b=E ";" | "!" c=F d="x" "y" | "!" e=F "x" f="z" )* ;
    E ::= g=E "<" h=E | i=E "+" j=E | k=E "^" l=E | "-" m=E | n=E "[" F "]"
        | o=identifier | p=identifier "(" q=E ** "," ")" ;
    F ::= F r="*" | %empty ;)g";

/// Levels that a parser need not tell apart if it only checks.
static constexpr const char *Levels = R"g(
    %right "=" %left "+" "-" %left "*" %right "^" %left "!"
    %productions
    E ::= E "=" E | E "+" E | E "-" E | E "*" E | E "^" E | E "!" | "-" E
        | "(" E ")" | "x" | "y" ;)g";

/// Empty productions that some tokens in their FOLLOW sets must not take.
static constexpr const char *Barred = R"g(
    %productions
    S ::= ( "a" %eof | "b" NoB | "c" )* ;
    NoB ::= %not("b") ;)g";

std::vector<RandomGrammar> parserCases() {
  constexpr unsigned NumCases = 40, MinProductions = 8;
  Random Rng(1);
  std::vector<RandomGrammar> Cases;
  for (const char *Text : {Operators, Levels})
    Cases.push_back({Text, compileText(Text)});
  while (Cases.size() != NumCases) {
    RandomGrammar G;
    if (Cases.size() % 2) {
      G.Text = strew(Rng, randomGrammarText(Rng));
      G.Compiled = compileText(G.Text);
    } else {
      G = randomCleanGrammar(Rng);
    }
    if (G.Compiled && G.Compiled->Lowered.Productions.size() >= MinProductions)
      Cases.push_back(std::move(G));
  }
  Cases.push_back({Barred, compileText(Barred)});
  return Cases;
}

/// Puts some of the calls in \p Text between brackets.
static std::string enclose(Random &Rng, StringRef Text) {
  auto [Head, Rules] = Text.split("%productions");
  std::string Result = Head.str() + "%productions ";
  SmallVector<StringRef> Words;
  SplitString(Rules, Words);
  for (std::size_t I = 0; I != Words.size(); ++I) {
    bool IsCall = Words[I].size() == 2 && Words[I].front() == 'R' &&
                  Words[I + 1] != "::=";
    if (!IsCall || Rng.oneIn(2))
      Result += Words[I].str() + " ";
    else if (Rng.oneIn(4))
      Result += R"(( "[" )" + Words[I].str() + R"( "]" | "[" "]" ) )";
    else
      Result += R"(( "(" )" + Words[I].str() + R"g( ")" ) )g";
  }
  return Result;
}

RandomGrammar randomForkingGrammar(Random &Rng, unsigned Number) {
  bool IsStrewn = Number % 3 == 2;
  GrammarShape Shape;
  Shape.Auto = true;
  Shape.NumTerminals = IsStrewn ? 6 : 2 + Rng.below(4);
  Shape.Guards = Number % 3 == 1;
  Shape.Shorthands = Number % 4 == 1;
  Shape.Bans = Number % 5 < 2;
  Shape.Gaps = Number % 7 < 3;
  for (;;) {
    RandomGrammar G{randomGrammarText(Rng, Shape), nullptr};
    if (Number % 2)
      G.Text = enclose(Rng, G.Text);
    if (IsStrewn)
      G.Text = strew(Rng, G.Text);
    G.Compiled = compileText(G.Text);
    if (G.Compiled && G.Compiled->Table.View.HasForks)
      return G;
  }
}

/// The hard choices of Java in small: names whose end only the caller knows,
/// casts, lambdas, assignments, type arguments, and both kinds of `if`.
static constexpr const char *Statements = R"g(%lookahead auto
    %productions
    Block ::= S* ;
    S ::= "if" "c" S [ "else" S ] | Type "a" ";" | E ";" | "{" Block "}"
        | When | WhenElse | "@" Name "(" ")" ;
    When ::= "when" "c" "{" Block "}" ;
    WhenElse ::= "when" "c" "{" Block "}" "otherwise" S ;
    Name ::= "a" | Name "." "a" ;
    Type ::= Name [ "<" Type ++ "," ">" ] | "int" ;
    E ::= "(" Name ** "," ")" "->" E | Sum | Primary "=" E ;
    Sum ::= Unary | Sum "+" Unary | Sum "<" Unary ;
    Unary ::= Primary | "(" Type ")" Unary | "+" Unary ;
    Primary ::= Name | Call | "(" E ")" ;
    Call ::= Name "." "a" "(" E ** "," ")" ;)g";

/// Sides that only a gap tells apart.
static constexpr const char *Gaps = R"g(%lookahead auto
    %productions
    S ::= ( Call | Name | Group )* ;
    Call ::= "f" %adjacent Group ;
    Name ::= "f" ;
    Group ::= "(" S ")" ;)g";

std::vector<RandomGrammar> forkCases() {
  constexpr unsigned NumCases = 32, MinProductions = 8;
  Random Rng(7);
  std::vector<RandomGrammar> Cases;
  for (const char *Text : {Statements, Gaps})
    Cases.push_back({Text, compileText(Text)});
  while (Cases.size() != NumCases)
    if (RandomGrammar G = randomForkingGrammar(Rng, Cases.size());
        G.Compiled->Lowered.Productions.size() >= MinProductions)
      Cases.push_back(std::move(G));
  for (RandomGrammar &G : Cases)
    buildDecisions(*G.Compiled, TestEffort);
  return Cases;
}

static std::string randomPattern(Random &Rng, const char *First) {
  std::string Pattern = First;
  for (unsigned I = Rng.below(4); I; --I)
    Pattern += pick(Rng, {"a", "b", "c", "[ab]", "[^a]", "(ab|c)", "[^b ]"}) +
               pick(Rng, {"", "", "*", "+", "?", "*?"});
  if (Rng.oneIn(4))
    Pattern += pick(Rng, {"(?=a)", "(?!b)", "(?= *c)", "(?!a*b)", "(?![^ ])"});
  return "/" + Pattern + "/";
}

std::vector<LexerCase> lexerCases() {
  using namespace std::string_literals;
  std::vector<LexerCase> Cases = {
      {R"(%token name /[A-Za-z_][A-Za-z0-9_]*/
          %token number /[0-9]+(\.[0-9]+)?/
          %token text /"([^"\\\n]|\\.)*"/
          %token sparse /@[acegikmoqsuwy]*/
          %invalid /"[^"\n]*/ "unclosed string"
          %skip /[ \t\n]+/ /#[^\n]*/
          %productions
          S ::= (name | number | text | sparse | "." | "if" | "in")* ;)",
       {"x", "if", "i", "n", "7", ".", "\"", "\"s\"", "\\", " ", "\n", "#", "@",
        "\0"s, "\xFF"}},
      {R"(%token run /a+b/
          %productions S ::= (run | "a")* ;)",
       {"a", "aaa", "b", " "}},
      // After an `r`, a block lexer first takes the rest for other tokens.
      {R"g(%layout newline indent dedent %suspend("(" ")")
          %implied ";" %after(name ")")
          %token name /[a-z]+/
          %token raw /r'[^']*'/
          %skip /[ \t\f\r\n]+/ /#.*/ /\{[^}]*\}/
          %skip /\\(\r\n?|\n)/ %join
          %productions
          S ::= (name | raw | "if" | "in" | "do" | "od" | "(" | ")" | "'" | ";"
                | "r#" | newline | indent | dedent)* ;)g",
       {"x", "if", "r", "'", "(", ")", ";", " ", "\t", "\f", "\n", "\n ",
        "\r\n  ", "\r", "#", "\\\n", "{\n}", "r'#'{\\\n}",
        std::string(61, ' ')}},
      {R"g(%implied stop %after(identifier)
          %token stop
          %modes quiet
          %skip /[ \n]+/
          %more "<" %push(quiet)
          %more /[^>]+/ %in(quiet)
          %skip ">" %in(quiet) %pop %join
          %nested "(*" "*)" %join
          %productions S ::= (identifier | "+" | stop)* ;)g",
       {"x", "x", "+", " ", "\n", "<", ">", "<\n>", "(*", "*)", "(*\n*)"}},
      {R"(%utf8
          %caseless
          %token word /[a-z\u{3B1}-\u{3C9}]+/
          %token text /'[^']*'/
          %productions S ::= (word | text | "do" | "done")* ;)",
       {"a", "DO", "do", "ne", "\xCE\xB1", "\xCE", "\xF0\x9F\x98\x80",
        "\xED\xA0\x80", "'", " ", "\xEF\xBB\xBF"}},
      {R"(%token word /\p{L}[\p{L}0-9]*/
          %token marked /@\u{E9}\p{L}?/
          %productions S ::= (word | marked | "if" | "€")* ;)",
       {"if", "x", "7", "@\xC3\xA9", "\xC3\xA9", "\xC3\x97", "\xE4\xB8\xAD",
        "\xE4\xB8", "\xE2\x82\xAC", "\xF0\x90\x90\x80", " "}},
      {R"g(%nested "(*" "*)"
          %skip / +/ /\A#[^)]*/
          %token raw /r#/ %hook { return 0; }
          %productions S ::= (raw | "(" | "*" | ")" | identifier)* ;)g",
       {"(*", "*)", "(", "*", ")", "r#", "#", "x", " "}},
      {R"(%skip / +/ /-\[(=*)\[[\s\S]*?\]\1\]/ /-[^ ]*/
          %token long /\[(=*)\[[\s\S]*?\]\1\]/
          %token raw /r(#*)'[^ ]*?'\1/
          %productions S ::= (long | raw | "[" | "]" | "if" | identifier)* ;)",
       {"[[", "[=[", "]]", "]=]", "[", "]", "-", "r", "r#'", "'", "'#", "if",
        " "}},
      {R"(%token name /[A-Za-z_]([A-Za-z0-9_]|\\u)*/
          %token text /(L|u8)?"[^"]*"/
          %skip / +/ "pad"
          %productions
          S ::= (name | text | "if" | "in" | "int" | "in+" | "L8" | "+"
                | "fifteen_letters" | "fifteen_letters_" | "fifteen_letters_if"
                )* ;)",
       {"if", "i", "n", "t", "L", "u", "8", "\"s\"", "\\u", "+", "pad", " ",
        " ", "fifteen_letters", "_", "I"}},
      {R"(%caseless
          %token name /[^ +]+/
          %productions S ::= (name | "do" | "done" | "d[" | "e_1" | "é" | "+")* ;)",
       {"do", "DO", "nE", "d", "[", "{", "E_", "e\x7F", "1", "\x11", "é", "É",
        " ", "+", "\0"s}},
      {R"g(%token name /[a-z][a-z0-9]*/
          %token number /[0-9]+(\.[0-9]+)?/
          %skip /[ \n]+/ /--[^\n]*/ /\A#!/
          %productions
          S ::= (name | number | "a" | "do" | "od" | "if" | "A" | "." | ".."
                | "-" | "->" | ">" | ">>" | ">>>" | "-a" | "> " | "!" )* ;)g",
       {"a", "A", "do", "o", "d", "1", "25", ".", "-", ">", " ", "\n", "#!",
        std::string(61, 'w'), std::string(63, ' ')}},
      {R"(%modes str
          %token open /"/ %push(str)
          %token close /"/ %in(str) %pop
          %token chars /[^"$]+/ %in(str)
          %token "${" %in(str) %push(main)
          %token "}" %pop
          %productions
          S ::= (identifier | open (chars | "${" S "}")* close)* ;)",
       {"\"", "\"${", "}\"", "${", "}", "x", " "}},
      {R"g(%token call /f[a-z]*(?=\s*\()/
          %token name /[a-z]+/
          %token number /[0-9]+/ /[0-9]+\.([0-9]+|(?!\.))/
          %skip /[ \n]+/ /#[^\n]*?(;|(?![^\n]))/
          %productions
          S ::= (call "(" | name | number | "do" | "od" | "if" | "in" | "for"
                | "." | ".." | "(" | ";")* ;)g",
       {"f", "x", "for", "do", "(", "1", ".", " ", "\n", "#", ";", "\xC3\xA9",
        "\xE2\x82", std::string(61, ' ')}},
  };
  std::size_t NumWritten = Cases.size();
  for (Random Rng(2); Cases.size() != NumWritten + 14;) {
    std::string Text;
    for (const char *Name : {"t", "u", "v"})
      Text += "%token "s + Name + " " +
              randomPattern(Rng, pick(Rng, {"a", "b", "c", "[bc]"}).c_str()) +
              "\n";
    Text += "%skip " + randomPattern(Rng, "[ ]");
    Text += "\n%productions S ::= (t | u | v)* ;";
    if (compileText(Text))
      Cases.push_back({Text, {"a", "b", "c", "ab", " ", "\0"s}});
  }
  // With a %now, the parser takes its tokens from a queue.
  for (std::size_t I = 0; I != NumWritten; ++I) {
    LexerCase Queued = Cases[I];
    Queued.Text.insert(Queued.Text.find("::=") + 3, " %now { }");
    Cases.push_back(std::move(Queued));
  }
  return Cases;
}

} // namespace llgen
