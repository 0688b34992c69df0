//===- Pack.cpp - Minimising and packing the automata ---------------------===//

#include "../../Lex/DFA.h"
#include "../Builders.h"
#include "Subsets.h"
#include "llgen/Tables/Decisions.h"

using namespace llgen;
using namespace llgen::lookahead;

/// Sends each edge that leads to a state S to `Moved[S]` instead.
static void redirect(Graph &G, llvm::ArrayRef<unsigned> Moved) {
  for (Graph::State &S : G.States)
    for (unsigned &To : S.Next)
      To = Moved[To];
  for (unsigned &To : G.Starts)
    To = Moved[To];
}

/// Replaces each state that can come to only one verdict with that verdict.
/// Giving up does not count as one: where no side can go on, any will do.
static void stopEarly(Graph &G) {
  constexpr unsigned Several = ~0U;
  std::vector<std::vector<unsigned>> Sources(G.States.size());
  std::vector<unsigned> Outcome(G.States.size()), Work;
  llvm::SmallDenseMap<unsigned, unsigned> Stops;
  for (unsigned S = 1; S != G.States.size(); ++S) {
    for (unsigned To : G.States[S].Next)
      if (To && (Sources[To].empty() || Sources[To].back() != S))
        Sources[To].push_back(S);
    if (G.States[S].Does == LookState::Stop) {
      Outcome[S] = Stops.try_emplace(G.States[S].Arg, S).first->second;
      Work.push_back(S);
    }
  }
  while (!Work.empty()) {
    unsigned To = Work.back();
    Work.pop_back();
    for (unsigned S : Sources[To]) {
      if (Outcome[S] == Outcome[To] || Outcome[S] == Several)
        continue;
      Outcome[S] = Outcome[S] ? Several : Outcome[To];
      Work.push_back(S);
    }
  }
  for (unsigned S = 0; S != G.States.size(); ++S)
    if (Outcome[S] == Several)
      Outcome[S] = S;
  redirect(G, Outcome);
}

/// Bypasses each Ask whose answer makes no difference, and returns whether
/// there was one.
static bool bypassAsks(Graph &G) {
  std::vector<unsigned> Moved;
  bool Changed = false;
  for (const Graph::State &S : G.States) {
    llvm::SmallVector<unsigned> Targets;
    if (S.Does == LookState::Ask)
      llvm::copy_if(S.Next, std::back_inserter(Targets),
                    [](unsigned To) { return To != 0; });
    bool IsIdle = !Targets.empty() && llvm::all_of(Targets, [&](unsigned To) {
      return To == Targets.front();
    });
    Moved.push_back(IsIdle ? Targets.front() : Moved.size());
    Changed |= IsIdle;
  }
  redirect(G, Moved);
  return Changed;
}

/// The lexer's minimiser does the work. What a state does is its rule there.
static Graph minimize(const Graph &G) {
  lex::DFA Flat;
  Flat.NumSymbols = G.RowWidth;
  // Only the states that are still reached are laid out, since rows are wide.
  std::vector<unsigned> Reached = {0}, NumberOf(G.States.size());
  auto Reach = [&](unsigned S) {
    if (S && !NumberOf[S]) {
      NumberOf[S] = Reached.size();
      Reached.push_back(S);
      Flat.NumSymbols =
          std::max<unsigned>(Flat.NumSymbols, G.States[S].Next.size());
    }
    return NumberOf[S];
  };
  llvm::transform(G.Starts, std::back_inserter(Flat.Starts), Reach);
  for (std::size_t I = 0; I != Reached.size(); ++I)
    llvm::for_each(G.States[Reached[I]].Next, Reach);

  using Job = std::tuple<LookState::Kind, std::uint32_t, std::vector<Address>>;
  std::map<Job, unsigned> Rules;
  std::vector<const Graph::State *> Examples;
  for (unsigned Number : Reached) {
    const Graph::State &S = G.States[Number];
    auto [Rule, IsNew] =
        Rules.try_emplace({S.Does, S.Arg, S.Frames}, Rules.size());
    if (IsNew)
      Examples.push_back(&S);
    Flat.Accept.push_back(Rule->second);
    llvm::transform(S.Next, std::back_inserter(Flat.Next), Reach);
    Flat.Next.resize(std::size_t{Flat.size()} * Flat.NumSymbols);
  }

  lex::DFA Least = lex::minimize(Flat);
  Graph Result{{}, Least.Starts, G.RowWidth};
  for (lex::StateId Number = 0; Number != Least.size(); ++Number) {
    Graph::State S = *Examples[Least.Accept[Number]];
    for (unsigned On = 0; On != S.Next.size(); ++On)
      S.Next[On] = Least.step(Number, On);
    Result.States.push_back(std::move(S));
  }
  return Result;
}

/// The commonest state becomes the default. So does giving up, since any state
/// will do for that.
static Numbers packAsk(const Graph::State &Ask, const Numbers &Words) {
  std::map<unsigned, unsigned> Counts;
  for (unsigned To : Ask.Next)
    Counts[To] += To != 0;
  unsigned Default =
      std::max_element(Counts.begin(), Counts.end(), llvm::less_second())
          ->first;
  Numbers List = {Ask.Arg, Words[Default]};
  for (auto [Frame, To] : llvm::zip(Ask.Frames, Ask.Next))
    if (To && To != Default)
      List.insert(List.end(), {index(Frame), Words[To]});
  return List;
}

static void pack(const Graph &G, llvm::ArrayRef<ForkSite> Forks,
                 TableSet &Out) {
  detail::Tables &T = Out.View;
  Numbers Words, Rows, Skips, Starts(T.numGuardedChoices());
  std::vector<Numbers> Asks;
  std::uint32_t Counts[LookState::Ask + 1] = {};
  for (const Graph::State &S : G.States)
    Words.push_back(
        LookState{S.Does, S.Does == LookState::Stop ? S.Arg : Counts[S.Does]++}
            .encode());
  for (const Graph::State &S : G.States) {
    if (S.Does == LookState::Ask)
      Asks.push_back(packAsk(S, Words));
    else
      for (unsigned To : S.Next)
        (S.Does == LookState::Read ? Rows : Skips).push_back(Words[To]);
  }
  for (auto [Site, Start] : llvm::zip(Forks, G.Starts))
    Starts[index(Site.Fork)] = Words[Start];

  T.LookStarts = Out.pack(Starts);
  T.LookWidth = G.RowWidth;
  T.LookRows = Out.pack(Rows);
  T.LookSkips = Out.pack(Skips);
  T.LookAsks = Out.packLists(Asks);
}

/// The most useful states come first, so more steps would buy little. With
/// these, trials take about one step for each token of real Java.
static std::uint64_t budgetFor(const detail::Tables &T) {
  constexpr std::uint64_t Least = 1'000'000, Most = 40'000'000;
  constexpr std::uint64_t PerOperation = 2560;
  return std::clamp(PerOperation * T.Code.size(), Least, Most);
}

void llgen::buildDecisions(Compilation &C, std::uint64_t MaxEffort) {
  const detail::Tables &T = C.Table.View;
  const std::uint64_t Effort = std::min(MaxEffort, budgetFor(T));
  // The outline alone takes about this many steps for each operation.
  constexpr std::uint64_t OutlineCost = 32;
  if (!T.HasForks || Effort < OutlineCost * T.Code.size())
    return;
  Outline Program(C);
  std::vector<ForkSite> Forks = findForks(C);
  Graph G = buildGraph(C, Program, Forks, Effort);
  stopEarly(G);
  // Each round may make more states alike, but the first few do nearly all.
  constexpr unsigned MaxRounds = 4;
  G = minimize(G);
  for (unsigned Round = 1; Round != MaxRounds && bypassAsks(G); ++Round)
    G = minimize(G);
  pack(G, Forks, C.Table);
}
