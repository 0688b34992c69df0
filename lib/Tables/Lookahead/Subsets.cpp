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
#include "Closure.h"

#include "llvm/ADT/MapVector.h"

#include <queue>

using namespace llgen;
using namespace llgen::lookahead;
using llvm::ArrayRef;
using llvm::BitVector;

namespace {

/// How many of the parser's frames an automaton may read.
constexpr unsigned MaxAsks = 4;
/// For how many tokens a guess at the rest of the parser's stack is followed.
constexpr unsigned MaxTokensOutside = 3;
/// A state that a fork is less likely to come to is not worth its row.
constexpr double MinChance = 1e-6;
/// The most cells in the rows of all states.
constexpr std::uint64_t MaxCells = 1 << 22;

class GraphBuilder {
public:
  GraphBuilder(const Compilation &C, Outline &Program)
      : T(C.Table.View), Program(Program), Pool(Program, Steps),
        Closer(C, Program, Pool, Steps), Buckets(T.NumTerminals) {}

  Graph run(ArrayRef<ForkSite> Forks, std::uint64_t Effort);

private:
  /// A state that has no edges yet. It is an Ask if it has a token.
  struct Unbuilt {
    Subset Is;
    std::optional<TokenKind> Token = {};
    /// An estimate of how often a fork comes here.
    double Chance = 0;
  };

  unsigned add(Graph::State S);
  unsigned stop(Verdict V);
  unsigned defer(Subset Is, std::optional<TokenKind> Token = {});
  Subset startOf(const ForkSite &Site);
  Graph::State buildRead(Subset &Is);
  Graph::State buildAsk(const Subset &Is, TokenKind Token);
  void addChance(unsigned State, double Chance);
  void spreadChance(const Graph::State &From, double Chance);
  void forgetIdleFrames(Subset &Is);
  void sortIntoBuckets(ArrayRef<Move> Moves, ArrayRef<TokenKind> Tokens);
  unsigned successor(const Subset &From, ArrayRef<Move> Moves, TokenKind Token);
  unsigned passBrackets(Subset Is, Nesting Last);
  bool differInside(const Threads &Live);
  void leaveBracket(Threads &Live);
  void dropRepeats(Threads &Live);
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
  /// Pairs of a chance and minus a state, so that of two that are as likely the
  /// older is first. A state is added again whenever its chance grows.
  std::priority_queue<std::pair<double, int>> Queue;
  /// By token, indices of the moves that take it.
  std::vector<std::vector<unsigned>> Buckets;
  llvm::DenseMap<unsigned, unsigned> Stops;
  llvm::DenseMap<ArrayRef<unsigned>, unsigned> Known;
  llvm::BumpPtrAllocator Keys;
};

} // namespace

static bool hasRivals(const Threads &Live) {
  return !Live.empty() && Live.front().Side != Live.back().Side;
}

/// Pairs of what a thread assumes and its side.
using Assumptions = std::vector<std::pair<unsigned, unsigned>>;

/// Sorts \p Made, and leaves those that some of the sides in \p Live lack.
static void keepUnshared(Assumptions &Made, const Threads &Live) {
  std::size_t NumSides = 0;
  for (std::size_t I = 0; I != Live.size(); ++I)
    NumSides += Live[I].Stack != Stacks::Anything &&
                (!I || Live[I].Side != Live[I - 1].Side);
  llvm::sort(Made);
  Made.erase(std::unique(Made.begin(), Made.end()), Made.end());
  Assumptions Unshared;
  for (auto Begin = Made.begin(), End = Begin; Begin != Made.end();
       Begin = End) {
    while (End != Made.end() && End->first == Begin->first)
      ++End;
    if (static_cast<std::size_t>(End - Begin) < NumSides)
      Unshared.insert(Unshared.end(), Begin, End);
  }
  Made = std::move(Unshared);
}

/// What every side assumes cannot tell them apart, and so raises no doubt.
static void doubtAssumptions(Threads &Live) {
  Assumptions Made;
  for (const Thread &Each : Live)
    if (Each.Assumed)
      Made.emplace_back(Each.Assumed, Each.Side);
  if (Made.empty())
    return;
  keepUnshared(Made, Live);
  for (Thread &Each : Live)
    Each.IsDoubtful |= std::binary_search(
        Made.begin(), Made.end(),
        std::pair(std::exchange(Each.Assumed, 0), Each.Side));
}

unsigned GraphBuilder::add(Graph::State S) {
  Result.States.push_back(std::move(S));
  return Result.States.size() - 1;
}

unsigned GraphBuilder::stop(Verdict V) {
  auto [Entry, IsNew] = Stops.try_emplace(index(V));
  if (IsNew)
    Entry->second = add({LookState::Stop, index(V)});
  return Entry->second;
}

unsigned GraphBuilder::defer(Subset Is, std::optional<TokenKind> Token) {
  Steps += 16 + Is.Live.size();
  unsigned State = add({LookState::Stop, index(Verdict::Unknown)});
  Waiting[State] = {std::move(Is), Token};
  return State;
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

/// Drops each thread that has the shape of an earlier one, as Closure does, and
/// puts each side's threads in a canonical order.
void GraphBuilder::dropRepeats(Threads &Live) {
  Steps += 4 * Live.size();
  auto Shape = [&](const Thread &Each) { return Pool.top(Each.Stack).Shape; };
  llvm::sort(Live, [&](const Thread &A, const Thread &B) {
    return std::tuple(Shape(A), A.Side, A.IsDoubtful, A.Stack) <
           std::tuple(Shape(B), B.Side, B.IsDoubtful, B.Stack);
  });
  Threads Kept;
  for (const Thread &Each : Live)
    if (Kept.empty() || Shape(Kept.back()) != Shape(Each) ||
        (Kept.back().IsDoubtful && Kept.back().Side != Each.Side))
      Kept.push_back(Each);
  llvm::stable_sort(
      Kept, [](const Thread &A, const Thread &B) { return A.Side < B.Side; });
  Live = std::move(Kept);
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
  dropRepeats(Is.Live);
}

/// Forgets the frames that no thread has gone into, or each caller would get
/// its own copy of the states that follow. They can be asked for again.
void GraphBuilder::forgetIdleFrames(Subset &Is) {
  std::size_t NumUsed = 0;
  for (const Thread &Each : Is.Live) {
    const Stacks::Frame &Top = Pool.top(Each.Stack);
    NumUsed = std::max<std::size_t>(NumUsed, Top.IsOutside ? Is.Context.size()
                                                           : Top.NumPopped);
  }
  Is.Context.resize(NumUsed);
}

unsigned GraphBuilder::stateFor(Subset Is) {
  if (!hasRivals(Is.Live))
    return stop(Is.Live.empty() ? Is.Fallback : Is.Sides[Is.Live[0].Side]);
  ageGuesses(Is);
  if (Is.Live.front().Stack == Stacks::Anything)
    return stop(Verdict::Unknown);

  forgetIdleFrames(Is);
  llvm::SmallVector<unsigned, 64> Key = {
      index(Is.root(Program)), index(Is.Fallback), Is.IsInside,
      Is.TokensOutside, static_cast<unsigned>(Is.Context.size())};
  for (Address Frame : Is.Context)
    Key.push_back(index(Frame));
  for (const Thread &Each : Is.Live)
    Key.append({2 * index(Is.Sides[Each.Side]) + Each.IsDoubtful,
                Pool.top(Each.Stack).Shape});
  if (auto Found = Known.find(Key); Found != Known.end())
    return Found->second;
  return Known[ArrayRef<unsigned>(Key).copy(Keys)] = defer(std::move(Is));
}

/// Whether the sides expect different things before the innermost closer.
bool GraphBuilder::differInside(const Threads &Live) {
  Assumptions Insides;
  for (const Thread &Each : Live)
    if (Each.Stack != Stacks::Anything)
      for (Stacks::Exit Way : Pool.exits(Each.Stack))
        Insides.emplace_back(Way.Inside, Each.Side);
  Steps += 4 * Insides.size();
  keepUnshared(Insides, Live);
  return !Insides.empty();
}

void GraphBuilder::leaveBracket(Threads &Live) {
  Threads After;
  for (const Thread &Each : Live)
    for (Stacks::Exit Way : Pool.exits(Each.Stack))
      After.push_back({Each.Side, Way.To, Each.IsDoubtful, Way.Inside + 1});
  doubtAssumptions(After);
  dropRepeats(After);
  Live = std::move(After);
}

/// An automaton looks inside one bracket at a time, and only while the sides
/// expect different things there. \p Last is what the token just read does.
unsigned GraphBuilder::passBrackets(Subset Is, Nesting Last) {
  unsigned NumSkips = 0;
  if (Last == Nesting::Opens && Is.IsInside && hasRivals(Is.Live)) {
    leaveBracket(Is.Live);
    ++NumSkips;
  } else if (Last != Nesting::None) {
    Is.IsInside = Last == Nesting::Opens;
  }
  if (Is.IsInside && hasRivals(Is.Live) && !differInside(Is.Live)) {
    leaveBracket(Is.Live);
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
    dropRepeats(Live);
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

Graph::State GraphBuilder::buildRead(Subset &Is) {
  std::vector<TokenKind> Tokens;
  if (Is.Start)
    for (TokenKind Kind : Is.Start->Tokens)
      Tokens.push_back(T.lexedAs(Kind));
  std::vector<Move> Moves = Closer.run(Is, Tokens);
  if (!Is.Start)
    llvm::append_range(Tokens, T.terminals());
  sortIntoBuckets(Moves, Tokens);

  // Tokens whose moves end alike have one successor. A move from a guess at the
  // parser's stack must also match alike, since an Ask will go over it again.
  std::vector<unsigned> Next(T.NumTerminals);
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
    auto Found = ByMoves.find(Key);
    Next[Token] = Found != ByMoves.end()
                      ? Found->second
                      : ByMoves[ArrayRef<unsigned>(Key).copy(Lists)] =
                            successor(Is, Moves, Token);
  }
  return {LookState::Read, 0, {}, std::move(Next)};
}

/// Reads the token again for each frame that may be next on the stack.
Graph::State GraphBuilder::buildAsk(const Subset &Is, TokenKind Token) {
  Graph::State Ask{LookState::Ask,
                   static_cast<std::uint32_t>(Is.Context.size() + 1),
                   Program.framesUnder(Is.root(Program))};
  for (Address Frame : Ask.Frames) {
    Subset Deeper = Is;
    Deeper.Context.push_back(Frame);
    std::vector<Move> Moves = Closer.run(Deeper, Token);
    sortIntoBuckets(Moves, Token);
    Ask.Next.push_back(successor(Deeper, Moves, Token));
  }
  return Ask;
}

void GraphBuilder::addChance(unsigned State, double Chance) {
  while (Result.States[State].Does == LookState::Skip)
    State = Result.States[State].Next.front();
  if (auto Found = Waiting.find(State); Found != Waiting.end())
    Queue.emplace(Found->second.Chance += Chance, -static_cast<int>(State));
}

/// Nothing is known of the inputs, except that in most languages a name or a
/// number is far commoner than any one keyword or sign.
void GraphBuilder::spreadChance(const Graph::State &From, double Chance) {
  constexpr unsigned PatternWeight = 8;
  llvm::SmallMapVector<unsigned, unsigned, 16> Weights;
  unsigned Total = 0;
  for (unsigned On = 0; On != From.Next.size(); ++On) {
    if (!From.Next[On])
      continue;
    unsigned Weight =
        From.Does == LookState::Read && !T.isLiteral(On) ? PatternWeight : 1;
    Weights[From.Next[On]] += Weight;
    Total += Weight;
  }
  for (auto [To, Weight] : Weights)
    addChance(To, Chance * Weight / Total);
}

Graph GraphBuilder::run(llvm::ArrayRef<ForkSite> Forks, std::uint64_t Effort) {
  stop(Verdict::GiveUp);
  for (const ForkSite &Site : Forks) {
    Result.Starts.push_back(Steps < Effort ? defer(startOf(Site))
                                           : stop(Verdict::Unknown));
    addChance(Result.Starts.back(), 1);
  }
  for (std::uint64_t Cells = 0; !Queue.empty() && Steps < Effort &&
                                Cells < MaxCells &&
                                Queue.top().first >= MinChance;) {
    auto Found = Waiting.find(-Queue.top().second);
    Queue.pop();
    if (Found == Waiting.end())
      continue;
    unsigned State = Found->first;
    Unbuilt Next = std::move(Found->second);
    Waiting.erase(Found);
    Cells += T.NumTerminals;
    Steps += T.NumTerminals / 4;
    Graph::State Made =
        Next.Token ? buildAsk(Next.Is, *Next.Token) : buildRead(Next.Is);
    spreadChance(Made, Next.Chance);
    Result.States[State] = std::move(Made);
  }
  return std::move(Result);
}

Graph lookahead::buildGraph(const Compilation &C, Outline &Program,
                            ArrayRef<ForkSite> Forks, std::uint64_t Effort) {
  return GraphBuilder(C, Program).run(Forks, Effort);
}
