//===- Operators.cpp - Which operators an operand takes -------------------===//
//
// Precedence climbing (Clarke, "The top-down parsing of expressions", 1986),
// done when the parser is generated: each precedence that an operand is parsed
// at gets its own copy of the operator loop. Unlike Clarke, the loop compares
// the next token with the rule that the operand ends, and not with a running
// minimum. That is yacc's comparison, so prefix and mixfix operators group as
// they do there.
//
// With one token of lookahead, an operator has to go by the level of its first
// token. Under `%lookahead auto` it goes by that of its whole alternative.
//
//===----------------------------------------------------------------------===//

#include "Operators.h"

using namespace llgen;
using namespace llgen::transform;
using llvm::BitVector;

Decision transform::decide(const std::optional<Precedence> &Rule,
                           const std::optional<Precedence> &Token) {
  if (!Rule || !Token)
    return Decision::Undecided;
  if (Rule->Level != Token->Level)
    return Token->Level > Rule->Level ? Decision::Shift : Decision::Reduce;
  if (Token->Assoc == Associativity::None)
    return Decision::Refuse;
  return Token->Assoc == Associativity::Right ? Decision::Shift
                                              : Decision::Reduce;
}

static std::vector<TerminalId> listOf(const BitVector &Tokens) {
  std::vector<TerminalId> List;
  for (unsigned T : Tokens.set_bits())
    List.push_back(TerminalId{T});
  return List;
}

/// Lets \p When hold only if the next token is one of \p Tokens.
static void narrow(Guard &When, BitVector Tokens, Corners &Edges) {
  auto Peek = llvm::find_if(When, std::mem_fn(&Condition::isPeek));
  if (Peek == When.end())
    Peek = When.insert(When.begin(), {Condition::Kind::Peek, {PeekSet()}});
  else
    Tokens &= Edges.first(Peek->Window.front());
  PeekSet &Next = Peek->Window.front();
  Next = {listOf(Tokens), {}, Next.Where};
}

std::vector<Production> transform::selectOperators(
    const Grammar &G, Corners &Edges, const std::vector<Operator> &Operators,
    const Precedence &Context, std::vector<TerminalId> &Refused) {
  std::vector<Production> Rounds;
  for (const Operator &Op : Operators) {
    BitVector Taken(G.Terminals.size());
    bool Settled = true;
    for (unsigned Bit : Op.Tokens.set_bits()) {
      TerminalId T{Bit};
      const std::optional<Precedence> &Own = G.Terminals[T].Prec;
      Decision D = decide(Context, Own ? Own : Op.Fallback);
      Taken[Bit] = D == Decision::Shift || D == Decision::Undecided;
      Settled &= D != Decision::Undecided;
      if (D == Decision::Refuse && !llvm::is_contained(Refused, T))
        Refused.push_back(T);
    }
    if (Taken.none())
      continue;
    Production &Round = Rounds.emplace_back(Op.Round);
    Round.WinsByPrecedence = Settled;
    // An operator that is a rule may start with tokens of several levels.
    if (Taken != Op.Tokens)
      narrow(Round.When, Taken, Edges);
  }
  return Rounds;
}

/// The tokens by which an operator shows that it comes next: a set for each of
/// its own, and one for the start of the rest.
using Window = std::vector<BitVector>;

static Window windowOf(const Sequence &D, BitVector First, Corners &Edges) {
  Window Sets = {std::move(First)};
  for (std::size_t At = D.head(); D.Parts[At].is(Element::Kind::Terminal);) {
    BitVector Next = Edges.firstAfter(D, ++At);
    if (Next.none())
      break;
    Sets.push_back(std::move(Next));
    while (!D.Parts[At].reads())
      ++At;
  }
  return Sets;
}

static bool mayOverlap(const Window &A, const Window &B) {
  for (auto [X, Y] : llvm::zip(A, B))
    if (!X.anyCommon(Y))
      return false;
  return true;
}

/// The tokens that start \p D, by what an operand does at them. An operator
/// that is a rule may start with tokens of several levels.
static std::map<Decision, BitVector> decideEach(const Grammar &G,
                                                const BitVector &Tokens,
                                                const Sequence &D,
                                                const Precedence &Context) {
  std::map<Decision, BitVector> Sets;
  for (unsigned T : Tokens.set_bits()) {
    Decision Is = decide(
        Context, D.Binds.Prec ? D.Binds.Prec : G.Terminals[TerminalId{T}].Prec);
    Sets.try_emplace(Is, Tokens.size()).first->second.set(T);
  }
  return Sets;
}

/// Fills in Tested and Bars.
///
/// An operand may end at a token that starts both an operator that it takes and
/// one that it leaves. If it was the first, a loop further out can then take it
/// against precedence. That parse comes second, so it matters only where
/// %nonassoc refuses the right one. So the way out must refuse it too.
static void barOperators(const Grammar &G, Corners &Edges,
                         const std::vector<Sequence> &Rounds,
                         const Precedence &Context, Selection &Out) {
  std::map<Decision, std::vector<Window>> Windows;
  for (const Sequence &D : Rounds)
    for (auto &[Is, Tokens] : decideEach(G, Edges.first(D), D, Context))
      Windows[Is].push_back(windowOf(D, std::move(Tokens), Edges));

  std::vector<Window> &Barred = Windows[Decision::Refuse];
  const std::vector<Window> &Left = Windows[Decision::Reduce];
  for (const Window &Taken : Windows[Decision::Shift])
    if (llvm::any_of(
            Left, [&](const Window &W) { return W[0].anyCommon(Taken[0]); }) &&
        llvm::none_of(Left,
                      [&](const Window &W) { return mayOverlap(W, Taken); }))
      Barred.push_back(Taken);

  BitVector Tested(G.Terminals.size());
  for (const Window &Sets : Barred) {
    Tested |= Sets.front();
    Condition &Bar = Out.Bars.emplace_back(Condition{Condition::Kind::Not, {}});
    for (const BitVector &Tokens : Sets)
      Bar.Window.push_back({listOf(Tokens), {}});
  }
  Out.Tested = listOf(Tested);
}

Selection transform::selectRounds(const Grammar &G, Corners &Edges,
                                  const std::vector<Sequence> &Rounds,
                                  const Precedence &Context) {
  Selection Result;
  std::map<Decision, BitVector> All;
  for (Decision Is : {Decision::Shift, Decision::Reduce, Decision::Refuse,
                      Decision::Undecided})
    All[Is].resize(G.Terminals.size());
  bool HasNonassoc = false;
  for (const Sequence &D : Rounds) {
    const BitVector Tokens = Edges.first(D);
    BitVector Taken(Tokens.size());
    for (const auto &[Is, Set] : decideEach(G, Tokens, D, Context)) {
      All[Is] |= Set;
      if (Is == Decision::Shift || Is == Decision::Undecided)
        Taken |= Set;
    }
    if (Taken == Tokens)
      Result.Rounds.push_back(D);
    else if (Taken.any())
      narrow(Result.Rounds.emplace_back(D).When, Taken, Edges);
    HasNonassoc |= D.Binds.Prec && D.Binds.Prec->Assoc == Associativity::None;
  }

  Result.Undecided = All[Decision::Undecided];
  Result.Refused = listOf(All[Decision::Refuse]);
  BitVector Ranked = All[Decision::Shift];
  Ranked |= All[Decision::Refuse];
  Result.Ranked =
      listOf(Ranked.reset(All[Decision::Reduce]).reset(Result.Undecided));
  if (HasNonassoc || !Result.Refused.empty())
    barOperators(G, Edges, Rounds, Context, Result);
  return Result;
}
