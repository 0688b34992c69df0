//===- Subsets.cpp - Building the automata of forks -----------------------===//
//
// A subset construction, after Parr and Fisher's LL(*) (2011). A state is the
// set of stacks that each side of a fork may have after the tokens so far. The
// set is never too small, so a side with no stack left is proved dead. A state
// with one side left decides. A later side loses the stacks that an earlier one
// has too, so a true ambiguity decides for the earlier side.
//
// Two things go beyond LL(*). Where the sides expect the same between a pair of
// brackets, the automaton skips to the closer, and so sees past any nesting.
// And where a side has finished the fork's nonterminal and the next token does
// not settle it, the automaton asks the parser's stack who the caller is. In
// Java's `a.b(`, the type's name ends at `a` in a call but at `b` after an `@`.
//
//===----------------------------------------------------------------------===//

#include "Subsets.h"
#include "Agenda.h"
#include "Closure.h"

using namespace llgen;
using namespace llgen::lookahead;
using llvm::ArrayRef;
using llvm::BitVector;

namespace {

/// For how many tokens a guess at the rest of the parser's stack is followed.
constexpr unsigned MaxTokensOutside = 3;
/// An automaton skips a bracket rather than follow more stacks inside it. Such
/// states are dear, and what comes after the closer nearly always decides.
constexpr std::size_t MaxThreadsInside = 8;
/// The most cells in the rows of all states.
constexpr std::uint64_t MaxCells = 1 << 22;

class GraphBuilder {
public:
  GraphBuilder(const Compilation &C, Outline &Program)
      : T(C.Table.View), Program(Program), Pool(Program, Steps),
        Closer(C, Program, Pool, Steps), Order(T, Program, Result),
        Buckets(T.NumTerminals) {}

  Graph run(ArrayRef<ForkSite> Forks, std::uint64_t Effort);

private:
  /// A state that has no edges yet. It is an Ask if it has a token.
  struct Unbuilt {
    Subset Is;
    std::optional<TokenKind> Token = {};
  };

  unsigned add(Graph::State S);
  unsigned stop(Verdict V);
  unsigned defer(Subset Is, std::optional<TokenKind> Token = {});
  Subset startOf(const ForkSite &Site);
  /// These two return nothing if Steps passes \p Deadline.
  std::optional<Graph::State> buildRead(Subset &Is, std::uint64_t Deadline);
  std::optional<Graph::State> buildAsk(const Subset &Is, TokenKind Token,
                                       std::uint64_t Deadline);
  void sortIntoBuckets(ArrayRef<Move> Moves, ArrayRef<TokenKind> Tokens);
  unsigned successor(const Subset &From, ArrayRef<Move> Moves, TokenKind Token);
  unsigned passBrackets(Subset Is, Nesting Last);
  void ageGuesses(Subset &Is);
  unsigned stateFor(Subset Is);

  const detail::Tables &T;
  Outline &Program;
  std::uint64_t Steps = 0;
  Stacks Pool;
  Closure Closer;
  Graph Result;
  /// By state.
  llvm::DenseMap<unsigned, Unbuilt> Waiting;
  Agenda Order;
  /// By token, indices of the moves that take it.
  std::vector<std::vector<unsigned>> Buckets;
  /// By verdict, its state, or else 0.
  std::vector<unsigned> Stops;
  llvm::DenseMap<ArrayRef<unsigned>, unsigned> Known;
  llvm::BumpPtrAllocator Keys;
};

} // namespace

unsigned GraphBuilder::add(Graph::State S) {
  Result.States.push_back(std::move(S));
  return Result.States.size() - 1;
}

unsigned GraphBuilder::stop(Verdict V) {
  Stops.resize(std::max<std::size_t>(Stops.size(), index(V) + 1));
  if (!Stops[index(V)] && V != Verdict::GiveUp)
    Stops[index(V)] = add({LookState::Stop, index(V)});
  return Stops[index(V)];
}

/// Finds the state for \p Is, or adds one that waits to be built. Stacks and
/// frames count only by their shapes.
unsigned GraphBuilder::defer(Subset Is, std::optional<TokenKind> Token) {
  llvm::SmallVector<unsigned, 64> Key = {
      Is.Start ? index(Is.Start->Fork) : ~0U,
      Token.value_or(InvalidKind),
      index(Is.Forking),
      index(Is.root(Program)),
      index(Is.Fallback),
      Is.IsInside,
      Is.TokensOutside,
      static_cast<unsigned>(Is.Context.size())};
  for (Address Frame : Is.Context)
    Key.push_back(Pool.top(Pool.push(Frame, Stacks::Anything)).Shape);
  for (const Thread &Each : Is.Live)
    Key.append({2 * index(Is.Sides[Each.Side]) + Each.IsDoubtful,
                Pool.top(Each.Stack).Shape});
  Steps += 16 + Is.Live.size();
  if (auto Found = Known.find(Key); Found != Known.end())
    return Found->second;
  unsigned State = add({LookState::Stop, index(Verdict::Unknown)});
  Waiting[State] = {std::move(Is), Token};
  Order.add(State);
  return Known[ArrayRef<unsigned>(Key).copy(Keys)] = State;
}

Subset GraphBuilder::startOf(const ForkSite &Site) {
  Subset Is;
  Is.Start = &Site;
  Is.Forking = T.guardedChoice(Site.Fork).When.forking();
  T.forEachSide(Site.Fork, [&](Verdict V, Cell Side) {
    for (ProductionId P : productionsUnder(T, Side))
      Is.Live.push_back(
          {static_cast<unsigned>(Is.Sides.size()),
           Pool.push(Program.firstSymbol(T.start(P)), Pool.context(0)),
           V == Verdict::Guarded});
    Is.Sides.push_back(V);
  });
  return Is;
}

/// A guess at the parser's stack would lead through the whole grammar. So after
/// a few tokens the first side that has one, and the sides after it, are taken
/// to match anything.
void GraphBuilder::ageGuesses(Subset &Is) {
  auto Guess = llvm::find_if(Is.Live, [&](const Thread &Each) {
    return Pool.top(Each.Stack).IsOutside;
  });
  Is.TokensOutside = Guess == Is.Live.end() ? 0 : Is.TokensOutside + 1;
  if (Is.TokensOutside <= MaxTokensOutside)
    return;
  Is.TokensOutside = 0;
  unsigned First = Guess->Side;
  for (Thread &Each : Is.Live)
    if (Each.Side >= First)
      Each = {Each.Side, Stacks::Anything, true};
  dropRepeats(Is.Live, Pool);
}

unsigned GraphBuilder::stateFor(Subset Is) {
  if (!hasRivals(Is.Live))
    return stop(Is.Live.empty() ? Is.Fallback : Is.Sides[Is.Live[0].Side]);
  ageGuesses(Is);
  if (Is.Live.front().Stack == Stacks::Anything)
    return stop(Verdict::Unknown);

  // If no thread has gone into the frames that were read, they are forgotten,
  // or each caller would get its own copy of the states that follow.
  if (llvm::none_of(Is.Live, [&](const Thread &Each) {
        return Pool.top(Each.Stack).HasReturned;
      }))
    Is.Context.clear();
  return defer(std::move(Is));
}

/// An automaton looks inside one bracket at a time, and only while the sides
/// expect different things there. \p Last is what the token just read does.
unsigned GraphBuilder::passBrackets(Subset Is, Nesting Last) {
  unsigned NumSkips = 0;
  if (Last == Nesting::Opens && Is.IsInside && hasRivals(Is.Live)) {
    leaveBracket(Is.Live, Pool);
    ++NumSkips;
  } else if (Last != Nesting::None) {
    Is.IsInside = Last == Nesting::Opens;
  }
  if (Is.IsInside && hasRivals(Is.Live) &&
      (Is.Live.size() > MaxThreadsInside || !differInside(Is.Live, Pool))) {
    leaveBracket(Is.Live, Pool);
    ++NumSkips;
    Is.IsInside = false;
  }
  unsigned State = stateFor(std::move(Is));
  for (; NumSkips; --NumSkips)
    State = add({LookState::Skip, 0, {}, {State}});
  return State;
}

/// Where \p From goes on \p Token, whose bucket has been filled from \p Moves.
unsigned GraphBuilder::successor(const Subset &From, ArrayRef<Move> Moves,
                                 TokenKind Token) {
  Threads Live;
  for (unsigned I : Buckets[Token])
    Live.push_back(Moves[I].After);
  llvm::copy_if(From.Live, std::back_inserter(Live), [](const Thread &Each) {
    return Each.Stack == Stacks::Anything;
  });
  Steps += 8 + From.Live.size() / 8;
  if (hasRivals(Live)) {
    doubtAssumptions(Live);
    dropRepeats(Live, Pool);
  }
  if (!hasRivals(Live))
    return stop(Live.empty() ? From.Fallback : From.Sides[Live[0].Side]);

  auto IsOutside = [&](const Thread &Each) {
    return Pool.top(Each.Stack).IsOutside;
  };
  if (From.Context.size() < MaxAsks && llvm::any_of(Live, IsOutside))
    return defer(From, Token);
  if (Token == EndKind)
    return stop(Live[0].IsDoubtful ? Verdict::Unknown
                                   : From.Sides[Live[0].Side]);
  return passBrackets({From.Sides, std::move(Live), From.Context, From.Forking,
                       From.Fallback, From.IsInside, From.TokensOutside},
                      Program.nestingOf(Token));
}

void GraphBuilder::sortIntoBuckets(ArrayRef<Move> Moves,
                                   ArrayRef<TokenKind> Tokens) {
  for (TokenKind Token : Tokens)
    Buckets[Token].clear();
  BitVector Wanted(T.NumTerminals);
  for (TokenKind Token : Tokens)
    Wanted.set(Token);
  for (unsigned I = 0; I != Moves.size(); ++I) {
    ArrayRef<TokenKind> Kinds = Program.lexedFor(Moves[I].Terminal);
    Steps += 1 + Kinds.size() / 2;
    for (TokenKind Kind : Kinds)
      if (Wanted[Kind] && !Program.tokenSet(Moves[I].Barred)[Kind])
        Buckets[Kind].push_back(I);
  }
}

std::optional<Graph::State> GraphBuilder::buildRead(Subset &Is,
                                                    std::uint64_t Deadline) {
  std::vector<unsigned> Next(T.NumTerminals);
  std::vector<TokenKind> Tokens;
  if (Is.Start) {
    for (TokenKind Kind : Is.Start->Tokens)
      Tokens.push_back(T.lexedAs(Kind));
  } else {
    std::vector<unsigned> Sides = Closer.sidesByToken(Is);
    for (TokenKind Kind : T.terminals()) {
      if (Sides[Kind] == Closure::Contested)
        Tokens.push_back(Kind);
      else
        Next[Kind] =
            stop(Sides[Kind] == Closure::NoSide ? Is.Fallback
                                                : Is.Sides[Sides[Kind]]);
    }
  }
  std::optional<std::vector<Move>> Found = Closer.run(Is, Tokens, Deadline);
  if (!Found)
    return std::nullopt;
  ArrayRef<Move> Moves = *Found;
  sortIntoBuckets(Moves, Tokens);

  // Tokens whose moves end alike have one successor. A move from a guess at the
  // parser's stack must also match alike, since an Ask will go over it again.
  llvm::SmallDenseMap<ArrayRef<unsigned>, unsigned, 32> ByMoves;
  llvm::BumpPtrAllocator Lists;
  llvm::SmallVector<unsigned, 64> Key;
  for (TokenKind Token : Tokens) {
    Key = {index(Program.nestingOf(Token)), Token == EndKind};
    for (unsigned I : Buckets[Token]) {
      const Thread &After = Moves[I].After;
      if (Pool.top(After.Stack).IsOutside)
        Key.append({~0U, I});
      else
        Key.append({2 * After.Side + After.IsDoubtful, After.Assumed,
                    Pool.top(After.Stack).Shape});
    }
    Steps += 2 + Buckets[Token].size();
    auto Alike = ByMoves.find(Key);
    Next[Token] = Alike != ByMoves.end()
                      ? Alike->second
                      : ByMoves[ArrayRef<unsigned>(Key).copy(Lists)] =
                            successor(Is, Moves, Token);
  }
  if (Closer.hasNewlines()) {
    const unsigned Side = Closer.sideAtNewline(Is);
    Next.push_back(stop(Side == Closure::NoSide      ? Verdict::GiveUp
                        : Side == Closure::Contested ? Verdict::Unknown
                                                     : Is.Sides[Side]));
  }
  return Graph::State{LookState::Read, 0, {}, std::move(Next)};
}

/// Reads the token again for each frame that may be next on the stack.
std::optional<Graph::State> GraphBuilder::buildAsk(const Subset &Is,
                                                   TokenKind Token,
                                                   std::uint64_t Deadline) {
  Graph::State Ask{LookState::Ask,
                   static_cast<std::uint32_t>(Is.Context.size() + 1),
                   Program.framesUnder(Is.root(Program))};
  for (Address Frame : Ask.Frames) {
    Subset Deeper = Is;
    Deeper.Context.push_back(Frame);
    std::optional<std::vector<Move>> Moves =
        Closer.run(Deeper, Token, Deadline);
    if (!Moves)
      return std::nullopt;
    sortIntoBuckets(*Moves, Token);
    Ask.Next.push_back(successor(Deeper, *Moves, Token));
  }
  return Ask;
}

Graph GraphBuilder::run(llvm::ArrayRef<ForkSite> Forks, std::uint64_t Effort) {
  add({LookState::Stop, index(Verdict::GiveUp)});
  Result.RowWidth = T.NumTerminals + Closer.hasNewlines();
  for (const ForkSite &Site : Forks) {
    Result.Starts.push_back(Steps < Effort ? defer(startOf(Site))
                                           : stop(Verdict::Unknown));
    Order.addStart(Result.Starts.back(),
                   T.guardedChoice(Site.Fork).When.forking());
  }
  for (std::uint64_t Cells = 0; Steps < Effort && Cells < MaxCells;) {
    std::optional<Agenda::Task> Task = Order.next();
    if (!Task)
      break;
    // Building adds to the map, which moves its entries.
    Unbuilt Next = std::move(Waiting[Task->State]);
    Steps += T.NumTerminals / 4;
    const std::uint64_t Deadline = std::min(Steps + Task->Allowance, Effort);
    if (std::optional<Graph::State> Made =
            Next.Token ? buildAsk(Next.Is, *Next.Token, Deadline)
                       : buildRead(Next.Is, Deadline)) {
      Cells += T.NumTerminals;
      Result.States[Task->State] = std::move(*Made);
      Waiting.erase(Task->State);
      Order.finish(Task->State);
    } else {
      Waiting[Task->State] = std::move(Next);
      Order.postpone(Task->State);
    }
  }
  return std::move(Result);
}

Graph lookahead::buildGraph(const Compilation &C, Outline &Program,
                            ArrayRef<ForkSite> Forks, std::uint64_t Effort) {
  return GraphBuilder(C, Program).run(Forks, Effort);
}
