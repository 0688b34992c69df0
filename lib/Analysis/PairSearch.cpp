//===- PairSearch.cpp - Both sides of a choice, on the same input ---------===//

#include "PairSearch.h"

#include "Calls.h"

using namespace llgen;
using llvm::BitVector;
using Kind = PairSearch::Move::Kind;

/// What a sentence is charged, in tokens, for a production that would make it a
/// poor example: it has `error`, or may be barred by a guard or an %eof.
static Length fineOf(const Grammar &G, const Production &P) {
  bool HasError = llvm::any_of(P.Items, [&](const Item &I) {
    return I.isTerminal() && I.terminal() == G.ErrorTerminal;
  });
  return HasError ? 20 : P.IsEof || P.hasWrittenGuard() ? 2 : 0;
}

PairSearch::PairSearch(const Grammar &G, const BNF &B, const Sets &S,
                       const PredictTable *Table, Purpose For)
    : G(G), B(B), S(S), Table(Table), For(For),
      Shortest(B, [&](const Production &P) { return fineOf(G, P); }), Stacks(B),
      Calls(findCalls(B, S)), Heights(findComponents(startsWith(B, S)).Of) {
  intern(BitVector(S.NumTerminals, true));
}

StackPool::Id PairSearch::push(StackPool::Id Below,
                               llvm::ArrayRef<Item> Items) {
  Work += Items.size() / 8;
  for (const Item &I : llvm::reverse(Items))
    if (I.isSymbol() || (I.What == Item::Kind::Now && For == Purpose::Reach))
      Below = Stacks.push(Below, I);
  return Below;
}

StackPool::Id PairSearch::putUnder(StackPool::Id Stack, StackPool::Id Below) {
  if (!Below)
    return Stack;
  llvm::SmallVector<Item, 16> Items;
  for (; Stack; Stack = Stacks.pop(Stack))
    Items.push_back(Stacks.top(Stack));
  return push(Below, Items);
}

PairSearch::SetId PairSearch::intern(const BitVector &Tokens) {
  auto [Entry, IsNew] = SetIds.try_emplace(Tokens);
  if (IsNew)
    Entry->second = TokenSets.add(Tokens);
  return Entry->second;
}

/// The tokens of \p Next on which the table has \p P. Most productions have all
/// that the rules allow, and need no set of their own.
PairSearch::SetId PairSearch::narrow(SetId Next, ProductionId P) {
  const Production &Taken = B.Productions[P];
  if (!Table || (!Table->loses(P) && !Taken.IsEof && Taken.Outranked.empty()))
    return Next;
  auto [Entry, IsNew] = Narrowed.try_emplace({index(Next), index(P)});
  if (IsNew) {
    Work += 1 + S.NumTerminals / 64;
    Entry->second = intern(Table->tokensOf(P) &= TokenSets[Next]);
  }
  return Entry->second;
}

/// Sets \p Out to the tokens that one parser can read next.
void PairSearch::findFirst(const State &At, unsigned Side, BitVector &Out) {
  Out.resize(S.NumTerminals);
  Out.reset();
  StackPool::Id Stack = At.Stack[Side];
  std::size_t NumSets = 1;
  for (; Stack; Stack = Stacks.pop(Stack), ++NumSets) {
    const Item Top = Stacks.top(Stack);
    if (Top.isTerminal())
      Out.set(Top.Value);
    else if (Top.isNonterminal())
      Out |= S.First[Top.nonterminal()];
    if (!S.isNullable(Top))
      break;
  }
  if (!Stack && At.Within)
    Out |= S.Follow[*At.Within];
  if (For == Purpose::Reach)
    Out = withRefinements(S, std::move(Out));
  Work += NumSets * (8 + S.NumTerminals / 64) / 64;
}

/// Sets Common, and returns whether it has a token. It also gets the base of
/// each refinement in it, since the rules may read that instead.
bool PairSearch::findCommon(const State &At) {
  findFirst(At, 0, Common);
  findFirst(At, 1, Scratch);
  Common &= Scratch;
  Common &= TokenSets[At.Next];
  if (For == Purpose::Reach)
    for (auto [Refined, Base] : S.Refinements)
      if (Common[index(Refined)])
        Common.set(index(Base));
  return Common.any();
}

/// Whether \p Items can start with a token of Common, or be empty.
bool PairSearch::fitsCommon(llvm::ArrayRef<Item> Items) const {
  for (const Item &I : Items) {
    if (I.isTerminal())
      return Common[I.Value];
    if (I.isNonterminal() && S.First[I.nonterminal()].anyCommon(Common))
      return true;
    if (!S.isNullable(I))
      return false;
  }
  return true;
}

PairSearch::State PairSearch::childOf(const State &From, Move By) const {
  State To = From;
  To.By = By;
  To.Parent = &From;
  return To;
}

void PairSearch::offer(const State &To) {
  auto Pack = [](std::uint32_t High, std::uint32_t Low) {
    return std::uint64_t{High} << 32 | Low;
  };
  // There may be many ways to one merged state, and the client may want each.
  if (!To.isMerged() &&
      !Seen.insert({Pack(To.Stack[0], To.Stack[1]),
                    Pack(To.Within ? index(*To.Within) + 1 : 0,
                         2 * index(To.Next) + To.HasRead)})
           .second)
    return;
  Length Rest =
      std::max(Stacks.length(To.Stack[0]), Stacks.length(To.Stack[1]));
  Queue.emplace_back(addLengths(To.Cost, Rest), ~std::uint32_t(States.size()));
  std::push_heap(Queue.begin(), Queue.end(), std::greater<>());
  States.push_back(To);
  ++Work;
}

static bool isOneToken(const Production &P) {
  return llvm::count_if(P.Items, std::mem_fn(&Item::isSymbol)) == 1 &&
         llvm::any_of(P.Items, std::mem_fn(&Item::isTerminal));
}

void PairSearch::addExpansions(const State &From, unsigned Side, Length Fine) {
  // A rule may list a thousand keywords. A few of them make as good an example.
  constexpr unsigned MaxSingleTokens = 4;
  const StackPool::Id Stack = From.Stack[Side];
  const Nonterminal &N = B.Nonterminals[Stacks.top(Stack).nonterminal()];
  if ((Work += N.Productions.size() / 8) >= MaxWork)
    return;
  llvm::SmallVector<ProductionId, 8> Fitting;
  unsigned NumSingleTokens = 0;
  for (ProductionId P : N.Productions)
    if (fitsCommon(B.Productions[P].Items) &&
        (For == Purpose::Reach || !isOneToken(B.Productions[P]) ||
         ++NumSingleTokens <= MaxSingleTokens))
      Fitting.push_back(P);

  // Of equals the newest comes first, so the first production goes in last.
  for (ProductionId P : llvm::reverse(Fitting)) {
    if (Work >= MaxWork)
      return;
    State To = childOf(From, {Kind::Expand, std::uint8_t(Side), {P, 0}});
    To.Stack[Side] = push(Stacks.pop(Stack), B.Productions[P].Items);
    To.Next = narrow(From.Next, P);
    To.Cost = addLengths(To.Cost, Fine + Shortest.Fines[P]);
    offer(To);
  }
}

void PairSearch::addSkip(const State &From) {
  const NonterminalId N = Stacks.top(From.Stack[0]).nonterminal();
  State To = childOf(From, {Kind::Skip});
  To.Stack = {Stacks.pop(From.Stack[0]), Stacks.pop(From.Stack[1])};
  To.Cost = addLengths(To.Cost, Shortest.Lengths[N]);
  if (std::optional<TerminalId> Opening = Shortest.Openings[N]) {
    if (!Common[index(*Opening)])
      return;
    To.Next = SetId::All;
    To.HasRead = true;
  } else {
    To.Next = narrow(From.Next, Shortest.Via[N]);
  }
  offer(To);
}

void PairSearch::addReturns(const State &From) {
  auto Return = [&](Move By, llvm::ArrayRef<Item> Rest) {
    State To = childOf(From, By);
    const StackPool::Id Below = push(StackPool::Empty, Rest);
    To.Stack = {putUnder(From.Stack[0], Below), putUnder(From.Stack[1], Below)};
    return To;
  };
  Work += Calls[*From.Within].size() / 8;
  for (Site At : llvm::reverse(Calls[*From.Within])) {
    if (Work >= MaxWork)
      return;
    const Production &Caller = B.Productions[At.In];
    llvm::ArrayRef<Item> Items = Caller.Items;
    if (!fitsCommon(Items.drop_front(At.Index + 1)))
      continue;
    State To = Return({Kind::Return, 0, At}, Items.drop_front(At.Index + 1));
    To.Within = Caller.Left;
    To.Cost = addLengths(To.Cost, Shortest.Fines[At.In]);
    for (const Item &I : Items.take_front(At.Index))
      To.Cost = addLengths(To.Cost, Shortest.lengthOf(I));
    Work += At.Index / 8;
    offer(To);
  }
  if (Common[index(EndTerminal)] &&
      llvm::is_contained(G.Starts, RuleId{index(*From.Within)})) {
    State To =
        Return({Kind::Finish}, Item{Item::Kind::Terminal, index(EndTerminal)});
    To.Within.reset();
    offer(To);
  }
}

/// Either order reaches every state. The higher nonterminal goes first, since
/// it may expand to the other.
unsigned PairSearch::sideToExpand(const State &At) const {
  auto Rank = [&](StackPool::Id Stack) {
    return Stack && Stacks.top(Stack).isNonterminal()
               ? 1 + Heights[Stacks.top(Stack).nonterminal()]
               : 0;
  };
  return Rank(At.Stack[1]) > Rank(At.Stack[0]);
}

void PairSearch::addMoves(const State &From) {
  // Reading two equal nonterminals in different ways is a last resort.
  constexpr Length FineForSplitting = 2;
  if (From.isMerged() || !findCommon(From))
    return;
  const auto [Left, Right] = From.Stack;
  const unsigned Side = sideToExpand(From);
  const Item Top = Stacks.top(From.Stack[Side]);
  if (!Left || !Right) {
    if (From.Stack[Side] && Top.isNonterminal() && S.isNullable(Top))
      addExpansions(From, Side, 0);
    else if (From.Within)
      addReturns(From);
  } else if (Top.isTerminal()) {
    State To = childOf(From, {Kind::Read});
    To.Stack = {Stacks.pop(Left), Stacks.pop(Right)};
    To.Next = SetId::All;
    To.HasRead = true;
    To.Cost = addLengths(To.Cost, 1);
    offer(To);
  } else if (const Item Other = Stacks.top(From.Stack[!Side]);
             For == Purpose::Ambiguity && Other.isNonterminal() &&
             Other.Value == Top.Value) {
    addExpansions(From, Side, FineForSplitting);
    addSkip(From);
  } else {
    addExpansions(From, Side, 0);
  }
}

void PairSearch::start(std::array<ProductionId, 2> Sides,
                       llvm::ArrayRef<TerminalId> Tokens) {
  States.clear();
  Queue.clear();
  Seen.clear();
  Current = nullptr;
  Work += 1 + S.NumTerminals / 64;
  State First{{push(StackPool::Empty, B.Productions[Sides[0]].Items),
               push(StackPool::Empty, B.Productions[Sides[1]].Items)},
              B.Productions[Sides[0]].Left};
  First.Next = intern(tokenSet(S, Tokens));
  offer(First);
}

const PairSearch::State *PairSearch::next(std::size_t &Steps) {
  MaxWork = Steps;
  if (Current)
    addMoves(*std::exchange(Current, nullptr));
  Steps -= std::min(Steps, std::exchange(Work, 0));
  IsCutShort = !Steps;
  if (IsCutShort || Queue.empty())
    return nullptr;
  std::pop_heap(Queue.begin(), Queue.end(), std::greater<>());
  Current = &States[~Queue.back().second];
  Queue.pop_back();
  return Current;
}
