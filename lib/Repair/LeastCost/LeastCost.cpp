//===- LeastCost.cpp - Repairs read from the FMQ tables -------------------===//
//
// Fischer, Milton and Quiring (1980) only insert. Least-cost repair also weighs
// deleting each number of tokens first, and stops once the deletions alone cost
// as much as the best repair. So it looks no further ahead than the repair is
// long, which keeps it linear.
//
//===----------------------------------------------------------------------===//

#include "../Methods.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace llgen::detail {
namespace {

constexpr std::uint64_t MinInsertionSteps = 2'000;
constexpr std::uint64_t MaxInsertionSteps = 50'000;
/// Nothing is left to fall back on at the end of the input.
constexpr std::uint64_t LastInsertionSteps = 2'000'000;
constexpr std::size_t MaxAvoided = 8;

/// A comment before a deleted line end takes the token after the deletion,
/// however long that is. So a long deletion takes its comments with it rather
/// than run on to the end of the input.
bool worksOrSweeps(RepairContext &Context, Edits &Changes) {
  constexpr std::uint32_t MinSwept = 8;
  if (Context.works(Changes))
    return true;
  Edit &Change = Changes.front();
  if (Change.NumDeleted < MinSwept || Change.How != Writing::Careful)
    return false;
  Change.How = Writing::Sweeping;
  return Context.works(Changes);
}

/// Repairs at one token, from each of the stacks there. They come out cheapest
/// first, and then with the fewest deletions. A string is spelt out only when
/// its turn comes, since it may be as long as the stack is deep.
class Candidates {
public:
  Candidates(RepairContext &Shared, std::uint32_t At,
             Writing Style = Writing::Careful)
      : Context(Shared), M(Shared.machine()), Stacks(M.stacksAt(At)), Index(At),
        How(Style) {}

  /// Adds the insertions that follow \p NumDeleted deletions.
  void add(std::uint32_t NumDeleted, Cost Deletions) {
    for (const ParserStack &From : Stacks) {
      StackIndex &Stack = Context.indexOf(From.Top);
      for (TokenKind Kind : Context.readings(Index + NumDeleted)) {
        Context.charge(Stack.querySteps());
        if (Insertion Found = Stack.cheapest(Kind))
          Queue.insert({{Deletions + Found.Price, NumDeleted},
                        {&From, Found, std::nullopt}});
      }
    }
  }

  bool empty() const { return Queue.empty(); }
  Cost lowestCost() const {
    return empty() ? NoCost : Queue.begin()->first.first;
  }

  /// Removes the cheapest, and returns it if the parser agrees.
  std::optional<Edits> takeCheapest() {
    auto [Price, NumDeleted] = Queue.begin()->first;
    Candidate Next = std::move(Queue.begin()->second);
    Queue.erase(Queue.begin());
    if (Next.Searched)
      return Next.Searched;
    TokenString Inserted = Context.indexOf(Next.From->Top).spell(Next.Found);
    Context.charge(Inserted.size());
    Edits Changes = makeEdit(Index, NumDeleted, Inserted, How);
    if (worksOrSweeps(Context, Changes))
      return Changes;
    if ((Next.Searched = search(NumDeleted, Next, std::move(Inserted)))) {
      Price -= Next.Found.Price;
      for (const NewToken &New : Next.Searched->front().Inserted)
        Price += Context.fmq().insertCost(New.Kind);
      Queue.emplace(decltype(Queue)::key_type{Price, NumDeleted},
                    std::move(Next));
    }
    return std::nullopt;
  }

  std::optional<Edits> takeFirstThatWorks() {
    while (!empty())
      if (std::optional<Edits> Changes = takeCheapest())
        return Changes;
    return std::nullopt;
  }

private:
  struct Candidate {
    const ParserStack *From;
    Insertion Found;
    /// A checked edit, if the parser has refused the string of Found.
    std::optional<Edits> Searched;
  };

  /// Looks for another string, now that the parser has refused \p Inserted.
  std::optional<Edits> search(std::uint32_t NumDeleted,
                              const Candidate &Refuted, TokenString Inserted) {
    // Most likely the token is just not of that kind.
    if (M.tables().isComputed(Refuted.Found.Target))
      return std::nullopt;
    // Such a target is passed only with the token after it, which gets a turn.
    if (M.isLine(Index + NumDeleted) && !M.isLineEnd(Index + NumDeleted))
      return std::nullopt;
    auto Search = [&](bool Greedy, std::uint64_t Steps) {
      return searchInsertion(Context, {Index, NumDeleted, {}, How},
                             *Refuted.From, Refuted.Found, Greedy, Steps);
    };
    if (auto Found =
            Search(false, std::clamp(Context.stepsLeft(), MinInsertionSteps,
                                     MaxInsertionSteps)))
      return Found;
    if (Refuted.Found.Target != EndKind)
      return std::nullopt;
    Frame Top = Refuted.From->Top;
    if (auto Found =
            completeWithoutRefused(NumDeleted, Top, std::move(Inserted)))
      return makeEdit(Index, NumDeleted, *Found, How);
    return Search(true, LastInsertionSteps + std::uint64_t{200} * Top.Depth);
  }

  /// A guard may refuse one terminal all the way down a deep stack, as when a
  /// made-up name is a type's. A search would meet each refusal in turn; this
  /// computes the tables again without the terminals that are refused.
  std::optional<TokenString> completeWithoutRefused(std::uint32_t NumDeleted,
                                                    Frame Top,
                                                    TokenString Inserted) {
    for (TokenString Avoided;;) {
      Trial Run = M.attempt(makeEdit(Index, NumDeleted, Inserted, How),
                            Index + NumDeleted + 1);
      if (Run.Result == Outcome::Accepted)
        return Inserted;
      Inserted.resize(std::min<std::size_t>(
          Inserted.size(), std::max(Run.ReachedAfter, Index) - Index + 1));
      auto Culprit =
          std::find_if(Inserted.rbegin(), Inserted.rend(), [&](TokenKind Kind) {
            return !std::count(Avoided.begin(), Avoided.end(), Kind);
          });
      if (Culprit == Inserted.rend() || Avoided.size() == MaxAvoided)
        return std::nullopt;
      Avoided.push_back(*Culprit);
      FMQTables Costs(M.tables(), Avoided);
      StackIndex Copy(M.tables(), Costs);
      Context.charge(M.tables().Code.size() + Copy.moveTo(M, Top));
      Insertion Found = Copy.cheapest(EndKind);
      if (!Found)
        return std::nullopt;
      Inserted = Copy.spell(Found);
    }
  }

  RepairContext &Context;
  Machine &M;
  StackSet Stacks;
  std::uint32_t Index;
  Writing How;
  /// By cost and number of deletions.
  std::multimap<std::pair<Cost, std::uint32_t>, Candidate> Queue;
};

} // namespace

std::optional<Edits> RepairContext::leastCost(std::uint32_t Back) {
  Candidates Found(*this, M.errorIndex() - Back);
  std::uint32_t Next = M.errorIndex();
  for (Cost Deletions = 0; !isExhausted();) {
    // Wait for more input, or hold much of it, only if there is no repair
    // without it.
    if (Deletions < Found.lowestCost() &&
        (Found.empty() || (!isTooFarAhead(Next) && M.isAvailable(Next)))) {
      Found.add(Back + Next - M.errorIndex(), Deletions);
      if (Found.empty() && !Back)
        if (std::optional<Edits> Part = deleteInPart(Next))
          return Part;
      Deletions = addCosts(Deletions, deleteCost(Next++));
    } else if (Found.empty()) {
      break;
    } else if (std::optional<Edits> Changes = Found.takeCheapest()) {
      return Changes;
    }
  }
  return std::nullopt;
}

std::vector<Edits> RepairContext::insertionCandidates(unsigned MaxDeleted) {
  std::uint32_t Index = M.errorIndex();
  StackSet Stacks = M.stacksAt(Index);
  std::vector<Edits> Result;
  for (std::uint32_t N = 0; N <= MaxDeleted && M.isAvailable(Index + N); ++N) {
    std::set<TokenString> Known;
    for (const ParserStack &From : Stacks)
      for (TokenKind Kind : readings(Index + N)) {
        StackIndex &Levels = indexOf(From.Top);
        charge(Levels.querySteps());
        // Each token costs at least 1, so the price bounds the length.
        Insertion Found = Levels.cheapest(Kind);
        if (Found.Price > stepsLeft() || (N == 0 && Found.Price == 0))
          continue;
        auto [Inserted, IsNew] = Known.insert(Levels.spell(Found));
        charge(Inserted->size());
        if (IsNew)
          Result.push_back(makeEdit(Index, N, *Inserted));
      }
    if (M.lexeme(Index + N).Kind == EndKind)
      break;
  }
  return Result;
}

std::optional<Edits> repairByFMQ(RepairContext &Context) {
  Machine &M = Context.machine();
  Candidates Found(Context, M.errorIndex());
  for (std::uint32_t N = 0; !Context.isExhausted(); ++N) {
    Found.add(N, 0);
    if (std::optional<Edits> Changes = Found.takeFirstThatWorks())
      return Changes;
    if (M.lexeme(M.errorIndex() + N).Kind == EndKind)
      break;
    if (std::optional<Edits> Part = Context.deleteInPart(M.errorIndex() + N))
      return Part;
  }
  return std::nullopt;
}

std::optional<Edits> repairByPanic(RepairContext &Context) {
  Machine &M = Context.machine();
  StackSet Stacks = M.stacksAt(M.errorIndex());
  // Guards hold for the rarer readings, so the plainest stack is the last.
  std::reverse(Stacks.begin(), Stacks.end());
  for (std::uint32_t N = 0; !Context.isExhausted(); ++N) {
    for (const ParserStack &From : Stacks)
      for (TokenKind Kind : Context.readings(M.errorIndex() + N)) {
        StackIndex &Stack = Context.indexOf(From.Top);
        Context.charge(Stack.querySteps());
        Insertion Found = Stack.nearest(Kind);
        if (!Found)
          continue;
        Edits Changes = makeEdit(M.errorIndex(), N, Stack.spell(Found));
        Context.charge(Changes[0].Inserted.size());
        if (worksOrSweeps(Context, Changes))
          return Changes;
      }
    if (M.lexeme(M.errorIndex() + N).Kind == EndKind)
      break;
    if (std::optional<Edits> Part = Context.deleteInPart(M.errorIndex() + N))
      return Part;
  }
  return std::nullopt;
}

/// The input may have led the parser to a dead end, so this goes back 0, 1, 2,
/// 4, ... tokens.
std::optional<Edits> repairByTruncation(RepairContext &Context, bool MustLex) {
  Machine &M = Context.machine();
  std::uint32_t End = M.errorIndex();
  while (M.lexeme(End).Kind != EndKind)
    ++End;
  Context.becomeLenient();
  auto CutAt = [&](std::uint32_t Index, Writing How) {
    Candidates Found(Context, Index, How);
    Found.add(End - Index, 0);
    return Found.takeFirstThatWorks();
  };
  auto MaxBack = [&] {
    return std::uint64_t{M.errorIndex() - Context.firstEditable()};
  };
  for (std::uint64_t Back = 0;;
       Back = std::clamp(2 * Back, Back + 1, MaxBack())) {
    auto Index = static_cast<std::uint32_t>(M.errorIndex() - Back);
    // The long search is spent on a dead end only if there is no way back.
    if (!MustLex || Back == MaxBack() || !isDeadEndAt(Context, Index)) {
      std::optional<Edits> Changes =
          CutAt(Index, MustLex ? Writing::Careful : Writing::Unchecked);
      if (!Changes && MustLex && !M.options().MakeLexer)
        Changes = CutAt(Index, Writing::Sweeping);
      if (Changes)
        return Changes;
    }
    if (Back == MaxBack() && Index == M.barrier())
      M.recall();
    if (Back == MaxBack())
      return std::nullopt;
  }
}

} // namespace llgen::detail
