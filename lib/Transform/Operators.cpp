//===- Operators.cpp - Left recursion and precedence ----------------------===//
//
// Precedence climbing (Clarke, "The top-down parsing of expressions", 1986),
// done when the parser is generated: each precedence that an operand is parsed
// at gets its own copy of the operator loop. Unlike Clarke, the loop compares
// the next token with the rule that the operand ends, and not with a running
// minimum. That is yacc's comparison, so prefix and mixfix operators group as
// they do there.
//
//===----------------------------------------------------------------------===//

#include "Operators.h"

using namespace llgen;
using namespace llgen::transform;

static bool calls(const Element &E, RuleId R) {
  return E.What == Element::Kind::Rule && E.Rule == R;
}

static bool startsWith(const Element &E, RuleId R) {
  return calls(E, R) || llvm::any_of(E.Alternatives, [&](const Alternative &A) {
           return !A.Elements.empty() && startsWith(A.Elements.front(), R);
         });
}

static bool endsWith(const Sequence &D, RuleId R) {
  auto Last = llvm::find_if(llvm::reverse(D.Parts),
                            [](const Part &S) { return S.reads(); });
  return Last != D.Parts.rend() && calls(*Last->Written, R);
}

/// Whether \p D starts with a choice of operators, as in `("+" | "*") E`.
static bool startsWithChoice(const Sequence &D) {
  if (!D.reads())
    return false;
  const Element &Head = *D.Parts[D.head()].Written;
  return !isOptional(Head) &&
         llvm::all_of(Head.Alternatives, [](const Alternative &A) {
           return !A.Elements.empty() && A.Elements.front().isSymbol();
         });
}

/// Adds \p D to \p Out, once for each operator if it has a choice of them, so
/// that each has its own precedence.
static void addEachOperator(Sequence D, std::vector<Sequence> &Out) {
  std::vector<Sequence> Each;
  if (startsWithChoice(D))
    Each = distribute(D);
  if (Each.empty())
    Out.push_back(std::move(D));
  llvm::append_range(Out, Each);
}

SplitRule transform::splitLeftRecursion(const Grammar &G, RuleId R) {
  std::vector<Sequence> Written = expandRule(G, R);

  // Part 0 is Open, so a left operand is part 1.
  std::vector<Sequence> Primaries;
  SplitRule Split;
  std::vector<Sequence> Work(Written.rbegin(), Written.rend());
  while (!Work.empty()) {
    Sequence D = std::move(Work.back());
    Work.pop_back();
    const Element *First = D.Parts[1].Written;
    if (First && calls(*First, R)) {
      D.Parts.pop_front();
      D.Parts.front() = Part::of(MarkerKind::Reopen, index(R));
      addEachOperator(std::move(D), Split.Operators);
      continue;
    }
    std::vector<Sequence> Parts;
    if (First && startsWith(*First, R))
      Parts = distribute(D);
    if (Parts.empty())
      Primaries.push_back(std::move(D));
    llvm::append_range(Work, llvm::reverse(Parts));
  }
  if (Primaries.empty() || Split.Operators.empty())
    return {std::move(Written), {}};

  for (Sequence &D : Primaries) {
    if (endsWith(D, R) && !D.Binds.IsExplicit)
      addEachOperator(std::move(D), Split.Primaries);
    else
      Split.Primaries.push_back(std::move(D));
  }
  return Split;
}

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

/// Lets \p When hold only if the next token is one of \p Tokens.
static void narrow(Guard &When, llvm::BitVector Tokens, Corners &Edges) {
  auto Peek = llvm::find_if(When, std::mem_fn(&Condition::isPeek));
  if (Peek == When.end())
    Peek = When.insert(When.begin(), {Condition::Kind::Peek, {PeekSet()}});
  else
    Tokens &= Edges.first(Peek->Window.front());
  PeekSet &Next = Peek->Window.front();
  Next = {{}, {}, Next.Where};
  for (unsigned T : Tokens.set_bits())
    Next.Terminals.push_back(TerminalId{T});
}

std::vector<Production> transform::selectOperators(
    const Grammar &G, Corners &Edges, const std::vector<Operator> &Operators,
    const Precedence &Context, std::vector<TerminalId> &Refused) {
  std::vector<Production> Rounds;
  for (const Operator &Op : Operators) {
    llvm::BitVector Taken(G.Terminals.size());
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
