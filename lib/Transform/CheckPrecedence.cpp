//===- CheckPrecedence.cpp - Levels that cannot apply ---------------------===//
//
// An operand decides by one token whether to take an operator, so it goes by
// the level of that token and not by the level of the operator's alternative.
// In `E ">" ">" E %prec SHIFT`, the level of ">" groups `a > b >> c`.
//
// `E "=" E %prec LOW` gets no warning. That is yacc's way to give an operator
// one level on its left and another on its right, and it works the same here.
//
// Under `%lookahead auto` an operator has the level of its alternative, so
// there is nothing to check.
//
//===----------------------------------------------------------------------===//

#include "Operators.h"
#include "Recursion.h"
#include "llgen/Transform/Lower.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::transform;

namespace {

/// A left-recursive alternative, without its left operand.
struct WrittenOperator {
  std::vector<const Element *> Symbols;
  Range Where;
  Binding Binds;
  /// The tokens that can start it.
  llvm::BitVector Tokens;
  /// The level of a token that has none: the %prec of the first alternative
  /// that this one is factored with.
  std::optional<Precedence> Fallback;

  /// How many of the first symbols are tokens.
  std::size_t numLeadingTokens() const {
    return llvm::find_if(Symbols,
                         [](const Element *E) {
                           return E->What != Element::Kind::Terminal;
                         }) -
           Symbols.begin();
  }
};

class PrecedenceChecker {
public:
  PrecedenceChecker(const Grammar &G, Reporter &Report)
      : G(G), Report(Report), Edges(G) {}

  /// \p Contexts are the precedences at which the rule is an operand.
  void check(RuleId R, llvm::ArrayRef<Precedence> Contexts);

private:
  std::vector<WrittenOperator> operatorsOf(RuleId R);
  bool claimsLevel(const WrittenOperator &Op, RuleId R, bool IsShared);
  void report(const WrittenOperator &Op, TerminalId First, bool IsShared);

  const Grammar &G;
  Reporter &Report;
  Corners Edges;
};

} // namespace

std::vector<WrittenOperator> PrecedenceChecker::operatorsOf(RuleId R) {
  std::vector<Sequence> Sequences = splitRecursion(G, R).Rounds[R];
  for (Sequence &D : Sequences)
    bind(G, D, Binding());

  std::vector<WrittenOperator> Operators;
  for (const Branch &B : factor(G, std::move(Sequences))) {
    auto Add = [&](const Sequence &Own, const std::deque<Part> &Rest) {
      WrittenOperator &Op = Operators.emplace_back();
      for (const Part &S : llvm::concat<const Part>(B.Prefix.Parts, Rest))
        if (S.reads())
          Op.Symbols.push_back(S.Written);
      Op.Where = Own.Where;
      Op.Binds = Own.Binds;
      Op.Tokens = Edges.first(B);
      if (B.Prefix.Binds.IsExplicit)
        Op.Fallback = B.Prefix.Binds.Prec;
    };
    if (B.Rests.empty())
      Add(B.Prefix, {});
    for (const Sequence &Rest : B.Rests)
      Add(Rest, Rest.Parts);
  }
  return Operators;
}

/// Whether a reader would take the level of \p Op for that of its left side.
bool PrecedenceChecker::claimsLevel(const WrittenOperator &Op, RuleId R,
                                    bool IsShared) {
  const Element &Last = *Op.Symbols.back();
  bool HasRightOperand =
      Last.What == Element::Kind::Group ||
      (Last.What == Element::Kind::Rule && Edges.canEndWith(R, Last.Rule));
  std::size_t NumTokens = Op.numLeadingTokens();
  if (Op.Binds.IsExplicit)
    return IsShared || NumTokens > 1 || !HasRightOperand;
  return NumTokens > 1 && NumTokens + 1 == Op.Symbols.size() && HasRightOperand;
}

void PrecedenceChecker::report(const WrittenOperator &Op, TerminalId First,
                               bool IsShared) {
  const std::string Token = G.Terminals[First].spelling();
  Diagnostic &D = Report.warning(
      "ignored-precedence", Op.Where,
      llvm::Twine(Op.Binds.IsExplicit ? "this %prec"
                                      : "the level of this operator's last "
                                        "token") +
          " cannot apply to the left operand: the parser sees only " + Token +
          " there, and takes it at another level");
  auto Advise = [&](const llvm::Twine &Text) {
    D.Notes.push_back({Op.Where, Text.str()});
  };
  if (!Op.Binds.IsExplicit)
    Advise("if the level of " + Token + " is the one you mean, add %prec " +
           Token);
  if (!IsShared)
    return Advise("to apply it, give " + Token + " that level, and give " +
                  "%prec to the other alternatives that use " + Token);

  std::string Peek = "%peek";
  if (Op.numLeadingTokens() > 1)
    Peek +=
        "(" + Token + " " + G.Terminals[Op.Symbols[1]->Term].spelling() + ")";
  Advise("to apply it, give the operator a token of its own, or write a rule "
         "for each level and start this alternative with " +
         Peek);
}

void PrecedenceChecker::check(RuleId R, llvm::ArrayRef<Precedence> Contexts) {
  std::vector<WrittenOperator> Operators = operatorsOf(R);
  llvm::BitVector Used(G.Terminals.size()), Shared = Used;
  for (const WrittenOperator &Op : Operators)
    for (unsigned T : Op.Tokens.set_bits())
      (Used[T] ? Shared : Used).set(T);

  for (const WrittenOperator &Op : Operators) {
    if (!Op.Binds.Prec)
      continue;
    for (unsigned T : Op.Tokens.set_bits()) {
      const std::optional<Precedence> &Own = G.Terminals[TerminalId{T}].Prec;
      const std::optional<Precedence> &Taken = Own ? Own : Op.Fallback;
      auto Differs = [&](const Precedence &Context) {
        return decide(Context, Taken) != decide(Context, Op.Binds.Prec);
      };
      // A token with no level at all is in a conflict, which has its warning.
      if (Taken && Taken->Level != Op.Binds.Prec->Level &&
          claimsLevel(Op, R, Shared[T]) && llvm::any_of(Contexts, Differs)) {
        report(Op, TerminalId{T}, Shared[T]);
        break;
      }
    }
  }
}

void llgen::checkPrecedence(const Grammar &G, const BNF &B, Reporter &Report) {
  if (B.IsAuto)
    return;
  std::map<RuleId, std::vector<Precedence>> Contexts;
  for (const Nonterminal &N : B.Nonterminals)
    if (N.Context)
      Contexts[N.Origin].push_back(*N.Context);
  PrecedenceChecker Checker(G, Report);
  for (const auto &[R, Levels] : Contexts)
    Checker.check(R, Levels);
}
