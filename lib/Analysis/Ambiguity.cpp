//===- Ambiguity.cpp - Sentences that take both sides of a choice ---------===//
//
// If the two parsers of a PairSearch come to have the same stack, the tokens so
// far have two readings. The shortest text around them makes that a sentence.
//
// The search lets guards go either way. So under `%lookahead auto`, where such
// a sentence is the whole reason for a warning, it is then run on the real
// tables.
//
//===----------------------------------------------------------------------===//

#include "Ambiguity.h"

#include "Examples.h"
#include "llgen/Analysis/Forks.h"

#include <map>
#include <set>

using namespace llgen;
using Kind = PairSearch::Move::Kind;

/// A larger derivation is no use as an example.
static constexpr std::size_t MaxProductions = 2000;

AmbiguityFinder::AmbiguityFinder(const Grammar &G, const BNF &B, const Sets &S,
                                 const PredictTable &Table,
                                 const detail::Tables &Packed)
    : G(G), B(B), Packed(Packed), Rules(G, B),
      Search(G, B, S, B.IsAuto ? &Table : nullptr,
             PairSearch::Purpose::Ambiguity),
      Contexts(shortestContexts(G, B, Search.shortest())), Stacks(B) {}

bool AmbiguityFinder::deriveShortest(llvm::ArrayRef<Item> Items,
                                     Derivation &Out) const {
  std::vector<Item> Work(Items.rbegin(), Items.rend());
  while (!Work.empty() && Out.size() < MaxProductions) {
    Item Top = Work.back();
    Work.pop_back();
    if (!Top.isNonterminal())
      continue;
    Out.push_back(Search.shortest().Via[Top.nonterminal()]);
    llvm::append_range(Work, llvm::reverse(B.Productions[Out.back()].Items));
  }
  return Work.empty();
}

/// The two readings of the shortest sentence that leads to \p Merged. Sets
/// \p NumShared to the number of productions before the choice.
std::optional<Ambiguity>
AmbiguityFinder::complete(const Clash &C, const PairSearch::State &Merged,
                          std::size_t &NumShared) const {
  const StackPool &Pool = Search.stacks();
  std::vector<const PairSearch::State *> Path;
  for (const auto *At = &Merged; At->Parent; At = At->Parent)
    Path.push_back(At);

  // The calls around the choice, the innermost first.
  std::vector<Site> Calls;
  DerivationPair Apart = {Derivation{C.Winner}, Derivation{C.Loser}};
  bool Fits = true;
  auto DeriveInBoth = [&](llvm::ArrayRef<Item> Items) {
    Fits = Fits && deriveShortest(Items, Apart[0]) &&
           deriveShortest(Items, Apart[1]);
  };
  for (const auto *At : llvm::reverse(Path)) {
    if (At->By.What == Kind::Expand)
      Apart[At->By.Side].push_back(At->By.At.In);
    else if (At->By.What == Kind::Skip)
      DeriveInBoth(Pool.top(At->Parent->Stack[0]));
    else if (At->By.What == Kind::Return)
      Calls.push_back(At->By.At);
  }
  for (auto Stack = Merged.Stack[0]; Stack; Stack = Pool.pop(Stack))
    DeriveInBoth(Pool.top(Stack));
  for (auto N = Merged.Within; N && Contexts[*N].At && Fits;
       N = Contexts[*N].From) {
    const Site Call = Calls.emplace_back(*Contexts[*N].At);
    DeriveInBoth(llvm::ArrayRef<Item>(B.Productions[Call.In].Items)
                     .slice(Call.Index + 1));
    Fits &= Calls.size() < MaxProductions;
  }

  Derivation Before;
  for (Site Call : llvm::reverse(Calls)) {
    llvm::ArrayRef<Item> Items = B.Productions[Call.In].Items;
    Before.push_back(Call.In);
    Fits = Fits && deriveShortest(Items.take_front(Call.Index), Before);
  }
  if (!Fits)
    return std::nullopt;
  NumShared = Before.size();
  Ambiguity Found{C, {}, 0, {Before, Before}};
  llvm::append_range(Found.Readings[0], Apart[0]);
  llvm::append_range(Found.Readings[1], Apart[1]);
  return Found;
}

/// Fills in the sentence, with the gaps that the readings ask for. Returns
/// false if one of them yields to the other, at a %newline that only it has.
bool AmbiguityFinder::readTokens(Ambiguity &Found, std::size_t NumShared) {
  std::set<std::size_t> Adjacent, Newlines[2];
  for (auto [Reading, Passed] : llvm::zip(Found.Readings, Newlines)) {
    Found.Tokens.clear();
    StackPool::Id Stack = StackPool::Empty;
    for (std::size_t I = 0; I != Reading.size(); ++I) {
      if (I == NumShared)
        Found.Position = Found.Tokens.size();
      for (const Condition &When : B.Productions[Reading[I]].When)
        if (When.isGap() && When.Test != GapTest::SameLine)
          (When.isNewline() ? Passed : Adjacent).insert(Found.Tokens.size());
      for (Stack = Stacks.push(Stacks.pop(Stack), Reading[I]);
           Stack && Stacks.top(Stack).isTerminal(); Stack = Stacks.pop(Stack))
        Found.Tokens.push_back({Stacks.top(Stack).terminal()});
    }
  }
  Found.Tokens.push_back({EndTerminal});
  for (std::size_t Position : Adjacent)
    Found.Tokens[Position].Before = detail::Gap::Empty;
  for (std::size_t Position : Newlines[0])
    Found.Tokens[Position].Before = detail::Gap::LineEnd;
  return Newlines[0] == Newlines[1];
}

/// Reads the terminals on top of the stack. Returns whether they are next.
bool AmbiguityFinder::match(Point &At,
                            llvm::ArrayRef<InputToken> Tokens) const {
  for (; At.Stack && Stacks.top(At.Stack).isTerminal();
       At.Stack = Stacks.pop(At.Stack))
    if (!Packed.fits(index(Tokens[At.Position++].Kind),
                     Stacks.top(At.Stack).Value))
      return false;
  return true;
}

/// Whether the guards and precedence leave the parser each step of \p Reading.
bool AmbiguityFinder::isAllowed(const Derivation &Reading,
                                llvm::ArrayRef<InputToken> Tokens) {
  Point At;
  for (ProductionId P : Reading) {
    const Candidates Next = findCandidates(Packed, B.Productions[P].Left,
                                           Tokens.drop_front(At.Position));
    if (Next.AsksPredicate || !llvm::is_contained(Next.Productions, P))
      return false;
    At.Stack = Stacks.push(Stacks.pop(At.Stack), P);
    match(At, Tokens);
  }
  return true;
}

/// The derivation that the parser gives: the first that backtracking finds. It
/// is empty if that takes too many steps, or depends on a predicate.
Derivation AmbiguityFinder::parse(NonterminalId Start,
                                  llvm::ArrayRef<InputToken> Tokens,
                                  std::size_t &Steps) {
  struct Try {
    Point At;
    ProductionId Take;
    std::size_t NumTaken;
  };
  std::vector<Try> Pending;
  llvm::DenseSet<std::pair<StackPool::Id, std::uint32_t>> Seen;
  Derivation Taken;
  Point At{
      Stacks.push(StackPool::Empty, {Item::Kind::Nonterminal, index(Start)})};
  for (; Steps; --Steps) {
    const std::size_t NumLeft = Tokens.size() - 1 - At.Position;
    if (Stacks.length(At.Stack) <= NumLeft && match(At, Tokens) &&
        Seen.insert({At.Stack, At.Position}).second) {
      if (!At.Stack && At.Position == Tokens.size() - 1)
        return Taken;
      const Candidates Next =
          At.Stack ? findCandidates(Packed, Stacks.top(At.Stack).nonterminal(),
                                    Tokens.drop_front(At.Position))
                   : Candidates();
      if (Next.AsksPredicate)
        break;
      for (ProductionId P : llvm::reverse(Next.Productions))
        Pending.push_back({At, P, Taken.size()});
    }
    if (Pending.empty())
      break;
    const Try Next = Pending.back();
    Pending.pop_back();
    Taken.resize(Next.NumTaken);
    Taken.push_back(Next.Take);
    At = {Stacks.push(Stacks.pop(Next.At.Stack), Next.Take), Next.At.Position};
  }
  return {};
}

/// Makes the first reading the parser's own. Returns whether that and the
/// second still part at the choice, and the parser could give either.
bool AmbiguityFinder::confirm(Ambiguity &Found, std::size_t NumShared,
                              std::size_t &Steps) {
  auto &[Given, Other] = Found.Readings;
  if (!isAllowed(Other, Found.Tokens) || !isAllowed(Given, Found.Tokens))
    return false;
  // A sentence that has come this far is worth a few more steps.
  std::size_t Extra = std::min(Budget, MaxSteps);
  Budget -= Extra;
  Given = parse(B.Productions[Other.front()].Left, Found.Tokens, Extra);
  Budget += Extra;
  Steps -= std::min(Steps, Given.size());
  auto Parting =
      std::mismatch(Given.begin(), Given.end(), Other.begin(), Other.end());
  if (Given.empty() || Parting.first != Given.begin() + NumShared)
    return false;
  Found.Sides.Winner = *Parting.first;
  return true;
}

/// \p Steps without the derivation of one nonterminal at its front.
static llvm::ArrayRef<ProductionId>
skipPhrase(const BNF &B, llvm::ArrayRef<ProductionId> Steps) {
  for (std::size_t NumOpen = 1; NumOpen; --NumOpen) {
    NumOpen += llvm::count_if(B.Productions[Steps.front()].Items,
                              std::mem_fn(&Item::isNonterminal));
    Steps = Steps.drop_front();
  }
  return Steps;
}

/// The first of \p Steps or, if that is a common prefix, the production that
/// ends the alternative.
static ProductionId findAlternative(const BNF &B,
                                    llvm::ArrayRef<ProductionId> Steps) {
  for (;;) {
    llvm::ArrayRef<Item> Items = B.Productions[Steps.front()].Items;
    llvm::ArrayRef<Item> Prefix =
        Items.take_until([&](Item I) { return callsRemainder(B, I); });
    if (Prefix.size() == Items.size())
      return Steps.front();
    Steps = Steps.drop_front();
    for (Item I : Prefix)
      if (I.isNonterminal())
        Steps = skipPhrase(B, Steps);
  }
}

/// Where the choice that has \p Side is, for a report in the rule \p In.
static Range placeOfChoice(const Grammar &G, const BNF &B, ProductionId Side,
                           RuleId In) {
  const Nonterminal &N = B.Nonterminals[B.Productions[Side].Left];
  return In == N.Origin ? N.Where : G.Rules[In].Where;
}

void AmbiguityFinder::locate(Ambiguity &Found, std::size_t NumShared) const {
  auto TakenIn = [&](llvm::ArrayRef<ProductionId> Reading) {
    return findAlternative(B, Reading.drop_front(NumShared));
  };
  const ProductionId Winner = TakenIn(Found.Readings[0]);
  const ProductionId Loser = TakenIn(Found.Readings[1]);
  Found.Taken = {B.Productions[Winner].Where, B.Productions[Loser].Where};
  Found.In = Rules.ruleOf(Loser);
  Found.Where = placeOfChoice(G, B, Found.Sides.Loser, Found.In);
}

std::optional<Ambiguity> AmbiguityFinder::find(const Clash &C,
                                               std::size_t Steps) {
  Steps = std::min(Steps, Budget);
  Budget -= Steps;
  Search.start({C.Winner, C.Loser}, C.Tokens);
  std::optional<Ambiguity> Found;
  while (const PairSearch::State *At = Found ? nullptr : Search.next(Steps)) {
    if (!At->isMerged())
      continue;
    std::size_t NumShared = 0;
    Found = complete(C, *At, NumShared);
    Steps -=
        std::min(Steps, Found ? Found->Readings[0].size() : MaxProductions);
    if (!Found)
      continue;
    if (!readTokens(*Found, NumShared) ||
        Found->Tokens.size() > ExampleFinder::MaxLength + 1 ||
        (B.IsAuto && !confirm(*Found, NumShared, Steps)))
      Found.reset();
    else
      locate(*Found, NumShared);
  }
  Budget += Steps;
  return Found;
}

/// The pairs of productions that the parser forks between. Two kinds are left
/// out, whose winner the author has chosen: a soft keyword against its base,
/// and an operator that wins by precedence against the end of its operand.
static std::vector<Clash> findRivals(const BNF &B, const Sets &S,
                                     const PredictTable &Table,
                                     const RuleFinder &Rules,
                                     ConflictFilter Omits) {
  // A cell of N productions has about N * N / 2 pairs, so each is paired with
  // only the first few.
  constexpr std::size_t MaxEarlier = 16, MaxPairs = 50000;
  std::map<std::pair<ProductionId, ProductionId>, std::vector<TerminalId>>
      Pairs;
  for (const Fork &Among : findForks(B, S, Table))
    for (TerminalId T : Among.Tokens) {
      if (Pairs.size() > MaxPairs ||
          (Omits && Omits(B.Nonterminals[Among.Choice].Origin, T)))
        continue;
      llvm::SmallVector<ProductionId, MaxEarlier> Earlier;
      for (ProductionId P : Among.Productions) {
        if (!S.Refinements.empty() && !predicts(S, T, B.Productions[P]))
          continue;
        for (ProductionId Winner : Earlier)
          if (!(B.Productions[Winner].WinsByPrecedence &&
                B.Productions[P].IsWayOut) &&
              !(Omits && Omits(Rules.ruleOf(P), T)))
            Pairs[{Winner, P}].push_back(T);
        if (Earlier.size() != MaxEarlier && forksAt(B, P, T))
          Earlier.push_back(P);
      }
    }

  std::vector<Clash> Rivals;
  for (auto &[Sides, Tokens] : Pairs) {
    Clash &C = Rivals.emplace_back();
    std::tie(C.Winner, C.Loser) = Sides;
    C.Tokens = std::move(Tokens);
    llvm::sort(C.Tokens);
  }
  return Rivals;
}

std::vector<Ambiguity> llgen::findAmbiguities(const Grammar &G, const BNF &B,
                                              const Sets &S,
                                              const PredictTable &Table,
                                              const detail::Tables &Packed,
                                              ConflictFilter Omits) {
  const RuleFinder Rules(G, B);
  std::vector<Clash> Open = findRivals(B, S, Table, Rules, Omits);
  if (Open.empty())
    return {};
  AmbiguityFinder Finder(G, B, S, Table, Packed);
  // By the places of the choice and of its two sides.
  std::map<std::array<Place, 3>, Ambiguity> Found;
  auto KeyOf = [&](const Clash &C) {
    return std::array{
        placeOf(placeOfChoice(G, B, C.Loser, Rules.ruleOf(C.Loser))),
        placeOf(B.Productions[C.Loser].Where),
        placeOf(B.Productions[C.Winner].Where)};
  };
  auto DropOmitted = [&](Clash &C, RuleId In) {
    llvm::erase_if(C.Tokens,
                   [&](TerminalId T) { return Omits && Omits(In, T); });
  };
  // Each round gives more steps to the pairs that are left, so that a few hard
  // ones do not use up the steps of the rest.
  for (std::size_t Steps :
       {AmbiguityFinder::MaxSteps / 64, AmbiguityFinder::MaxSteps / 8,
        AmbiguityFinder::MaxSteps})
    for (Clash &C : std::exchange(Open, {})) {
      // Lowering makes copies of a choice. One sentence does for them all.
      if (auto Known = Found.find(KeyOf(C)); Known != Found.end()) {
        llvm::append_range(Known->second.Sides.Tokens, C.Tokens);
      } else if (Finder.isExhausted()) {
        continue;
      } else if (std::optional<Ambiguity> New = Finder.find(C, Steps)) {
        // Rules may share a prefix, so only now is the loser's rule known.
        DropOmitted(C, New->In);
        if (llvm::is_contained(C.Tokens, New->token()))
          Found.emplace(KeyOf(C), std::move(*New));
        else if (!C.Tokens.empty())
          Open.push_back(std::move(C));
      } else if (!Finder.wasComplete()) {
        Open.push_back(std::move(C));
      }
    }

  std::vector<Ambiguity> Result;
  for (Ambiguity &Each : llvm::make_second_range(Found)) {
    Clash &C = Each.Sides;
    DropOmitted(C, Each.In);
    C.Tokens = tokenList(tokenSet(S, C.Tokens));
    C.What = classifyClash(B, S, C, Each.token());
    Result.push_back(std::move(Each));
  }
  llvm::stable_sort(Result, [](const Ambiguity &X, const Ambiguity &Y) {
    return placeOf(X.Where) < placeOf(Y.Where);
  });
  return Result;
}
