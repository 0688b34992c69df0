//===- Stage0.cpp - The parser that generates the first parser ------------===//

#include "Builder.h"
#include "CppText.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::syntax;
using llvm::StringRef;
using Kind = syntax::Element::Kind;

namespace {
struct Stage0 {
  Source &Src;
  Builder &B;
  Reporter &Report;
  std::uint32_t Pos = 0;
  Token T = {};
  /// "n"ame, "l"iteral, "p"attern, "c"ode, "a"ngled, "0" number, "$", or text.
  std::string K = "";
  bool Failed = false;

  void fail(const std::string &Why) {
    if (!Failed)
      Report.error("syntax", T.range(), Why);
    Failed = true;
    K = "$";
  }
  static size_t delimited(StringRef R) {
    bool Class = false;
    for (size_t I = 1; I < R.size() && R[I] != '\n'; ++I) {
      if (R[I] == '\\')
        ++I;
      else if (R[0] == '/' && R[I] == '[')
        Class = true;
      else if (R[I] == ']')
        Class = false;
      else if (R[I] == R[0] && !Class)
        return I + 1 + (R[0] == '/' && R.substr(I + 1, 1) == "i");
    }
    return 0;
  }
  Token next() {
    Token Old = T;
    if (Failed)
      return Old;
    StringRef All = Src.text(), R = All.substr(Pos);
    for (;;) {
      R = R.ltrim();
      if (R.consume_front("//"))
        R = R.split('\n').second;
      else if (R.consume_front("/*"))
        R = R.split("*/").second;
      else if (R.consume_front("(*"))
        R = R.split("*)").second;
      else
        break;
    }
    size_t N = 1;
    char C = R.empty() ? 0 : R[0];
    StringRef Two = R.take_front(2);
    K = "";
    if (R.empty())
      K = "$", N = 0;
    else if (C == '"' || C == '\'')
      K = "l", N = delimited(R);
    else if (C == '/')
      K = "p", N = delimited(R);
    else if (C == '{')
      K = "c", N = bracedLength(R);
    else if (C == '<')
      K = "a", N = angledLength(R);
    else if (isNameCharacter(C))
      K = llvm::isDigit(C) ? "0" : "n",
      N = R.take_while(isNameCharacter).size();
    else if (C == '%')
      N += R.substr(1).take_while(isNameCharacter).size();
    else if (R.take_front(3) == "::=")
      N = 3;
    else if (Two == "->" || Two == "++" || Two == "**")
      N = 2;
    if (K.empty())
      K = R.take_front(N).lower();
    std::uint32_t Begin = All.size() - R.size();
    Pos = Begin + N;
    T = Token(Src, 0, {Begin, Pos});
    if (!N && !R.empty())
      fail("unclosed token");
    return Old;
  }
  bool is(StringRef Set) { return K.size() == 1 && Set.contains(K[0]); }
  bool eat(StringRef Want) { return K == Want && (next(), true); }
  Token need(StringRef Set) {
    if (!is(Set)) {
      fail("syntax error; expected one of: " + Set.str());
      return Token("?", 0, 0);
    }
    return next();
  }
  void one(StringRef Set) { B.word(need(Set)); }
  void many(StringRef Set) {
    while (is(Set))
      one(Set);
  }
  void options() {
    while (K == "%in" || K == "%push" || K == "%pop" || K == "%hook") {
      std::string D = K;
      B.clause(next());
      if (D == "%hook")
        one("c");
      else if (D != "%pop")
        need("("), one("n"), many("n"), need(")");
    }
  }
  void directive() {
    std::string D = K;
    Token At = next();
    B.directive(At);
    if (D == "%token") {
      one("nl");
      if (is(":")) {
        B.clause(next()), one("nl");
        if (!eat("%if"))
          fail("expected %if");
        one("c");
      } else
        many("lp"), options();
    } else if (D == "%skip")
      one("lp"), many("lp"), options();
    else if (D == "%invalid")
      one("lp"), one("l"), options();
    else if (D == "%nested")
      one("l"), one("l"), options();
    else if (D == "%fragment")
      one("n"), one("p");
    else if (D == "%grammar")
      one("n");
    else if (D == "%expect")
      one("0");
    else if (D == "%model")
      one("l");
    else if (D == "%context" || D == "%state")
      one("a");
    else if (D == "%header" || D == "%declarations")
      one("c");
    else if (D == "%type")
      one("a"), many("n");
    else if (D == "%name" || D == "%value" || D == "%message")
      one("nl"), one("l");
    else if (D == "%soft" || D == "%left" || D == "%right" ||
             D == "%nonassoc" || D == "%start" || D == "%modes")
      one("nl"), many("nl");
    else if (D == "%terminals" || D == "%nonterminals")
      many("nl");
    else if (D == "%cost") {
      while (is("nl")) {
        Token W = next();
        B.costed(W);
        if (is("0"))
          B.cost(next());
      }
    } else if (D == "%change") {
      for (;;) {
        many("nl");
        if (K != "->")
          return fail("expected ->");
        B.clause(next()), many("nl");
        if (!is("|"))
          break;
        B.clause(next());
      }
    } else if (D != "%caseless" && D != "%utf8")
      T = At, fail("expected a directive");
    eat(";");
  }
  bool element() {
    if (is("c")) {
      Token C = next();
      B.element(Kind::Action, C, C);
      return true;
    }
    if (K == "%now" || K == "%prec") {
      bool Now = K == "%now";
      Token F = next();
      B.element(Now ? Kind::Now : Kind::Prec, F, need(Now ? "c" : "nl"));
      return true;
    }
    if (K == "%commit" || K == "%empty") {
      B.element(K == "%empty" ? Kind::Empty : Kind::Commit, T, T);
      next();
      return true;
    }
    if (is("([")) {
      const char *Closer = is("(") ? ")" : "]";
      B.beginGroup(next()), choice(), B.endGroup(need(Closer));
    } else if (is("nl")) {
      B.symbol(next());
      if (eat("="))
        B.labelled(need("nl"));
      if (is("a"))
        B.arguments(next());
    } else
      return false;
    if (is("?*+"))
      B.repeat(next());
    else if (K == "++" || K == "**")
      B.repeat(next()), B.separator(need("nl"));
    return true;
  }
  void choice() {
    do {
      B.beginAlternative(T);
      if (eat("%peek")) {
        need("(");
        do {
          B.peekFurther();
          bool Set = eat("(");
          do
            B.peekAt(need("nl"));
          while (Set && eat("|"));
          if (Set)
            need(")");
        } while (is("nl("));
        B.extendTo(need(")"));
      }
      if (eat("%if"))
        B.predicate(need("c"));
      while (element()) {
      }
    } while (eat("|"));
  }
};
} // namespace

bool parseStage0(Source &Src, Builder &B, Reporter &Report) {
  Stage0 P{Src, B, Report, Src.start()};
  P.next();
  while (P.K != "$" && !P.eat("%productions"))
    P.directive();
  while (P.is("n")) {
    B.beginRule(P.next());
    if (P.is("a"))
      B.parameters(P.next());
    if (!P.eat("::="))
      P.fail("expected ::=");
    P.choice(), P.need(";"), B.endRule();
  }
  P.eat("%end");
  P.need("$");
  return !P.Failed;
}
