//===- LeastCost.cpp - Repairs read from the FMQ tables -------------------===//
//
// Fischer, Milton and Quiring (1980) only insert. Least-cost repair also weighs
// deleting each number of tokens first, and stops once the deletions alone cost
// as much as the best repair. Each token that it looks at is thus paid for by a
// token that the repair deletes or inserts.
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

/// Repairs at one token, cheapest first and then with the fewest deletions. A
/// string is spelt out only when its turn comes, for it may be as long as the
/// stack is deep.
class Candidates {
public:
  Candidates(RepairContext &Shared, std::uint32_t At)
      : Context(Shared), Stack(Shared.stackAt(At)), Index(At) {}

  /// Adds the insertions that follow \p NumDeleted deletions.
  void add(std::uint32_t NumDeleted, Cost Deletions) {
    for (TokenKind Kind : Context.readings(Index + NumDeleted)) {
      Context.charge(Stack.querySteps());
      if (Insertion Found = Stack.cheapest(Kind))
        Queue.insert(
            {{Deletions + Found.Price, NumDeleted}, {Found, std::nullopt}});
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
      return makeEdit(Index, NumDeleted, *Next.Searched);
    TokenString Inserted = Stack.spell(Next.Found);
    Context.charge(Inserted.size());
    Edits Changes = makeEdit(Index, NumDeleted, Inserted);
    if (Context.works(Changes))
      return Changes;
    if ((Next.Searched = search(NumDeleted, Next.Found))) {
      Price = Price - Next.Found.Price + Context.fmq().costOf(*Next.Searched);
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
    Insertion Found;
    /// A checked string, if the parser has refused that of Found.
    std::optional<TokenString> Searched;
  };

  std::optional<TokenString> search(std::uint32_t NumDeleted,
                                    const Insertion &Refuted) {
    // Most likely the token is just not of that kind.
    if (Context.machine().tables().TerminalFlags[Refuted.Target] & IsComputed)
      return std::nullopt;
    std::uint64_t Steps =
        std::clamp(Context.stepsLeft(), MinInsertionSteps, MaxInsertionSteps);
    if (auto Found =
            searchInsertion(Context, Index, NumDeleted, Refuted, false, Steps))
      return Found;
    if (Refuted.Target != EndKind)
      return std::nullopt;
    if (auto Found = completeWithoutRefused(NumDeleted, Stack.spell(Refuted)))
      return Found;
    return searchInsertion(Context, Index, NumDeleted, Refuted, true,
                           LastInsertionSteps +
                               std::uint64_t{200} * Stack.size());
  }

  /// A guard may refuse one terminal all the way down a deep stack, as when a
  /// made-up name is a type's. A search would meet each refusal in turn; this
  /// computes the tables again without the terminals that are refused.
  std::optional<TokenString> completeWithoutRefused(std::uint32_t NumDeleted,
                                                    TokenString Inserted) {
    Machine &M = Context.machine();
    for (TokenString Avoided;;) {
      Trial Run = M.attempt(makeEdit(Index, NumDeleted, Inserted),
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
      Context.charge(M.tables().Code.size() + Copy.moveTo(M, M.stackAt(Index)));
      Insertion Found = Copy.cheapest(EndKind);
      if (!Found)
        return std::nullopt;
      Inserted = Copy.spell(Found);
    }
  }

  RepairContext &Context;
  StackIndex &Stack;
  std::uint32_t Index;
  /// By cost and number of deletions.
  std::multimap<std::pair<Cost, std::uint32_t>, Candidate> Queue;
};

} // namespace

std::optional<Edits> RepairContext::leastCost() {
  Candidates Found(*this, M.errorIndex());
  std::uint32_t Next = M.errorIndex();
  for (Cost Deletions = 0; !isExhausted();) {
    // Wait for more input only if there is no repair without it.
    if (Deletions < Found.lowestCost() &&
        (Found.empty() || M.isAvailable(Next))) {
      Found.add(Next - M.errorIndex(), Deletions);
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
  stackAt(Index);
  std::vector<Edits> Result;
  for (std::uint32_t N = 0; N <= MaxDeleted && M.isAvailable(Index + N); ++N) {
    for (TokenKind Kind : readings(Index + N)) {
      charge(Stack.querySteps());
      // Each token costs at least 1, so the price bounds the length.
      Insertion Found = Stack.cheapest(Kind);
      if (Found.Price > stepsLeft() || (N == 0 && Found.Price == 0))
        continue;
      TokenString Inserted = Stack.spell(Found);
      charge(Inserted.size());
      Result.push_back(makeEdit(Index, N, Inserted));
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
  }
  return std::nullopt;
}

std::optional<Edits> repairByPanic(RepairContext &Context) {
  Machine &M = Context.machine();
  StackIndex &Stack = Context.stackAt(M.errorIndex());
  for (std::uint32_t N = 0; !Context.isExhausted(); ++N) {
    for (TokenKind Kind : Context.readings(M.errorIndex() + N)) {
      Context.charge(Stack.querySteps());
      Insertion Found = Stack.nearest(Kind);
      if (!Found)
        continue;
      Edits Changes = makeEdit(M.errorIndex(), N, Stack.spell(Found));
      Context.charge(Changes[0].Inserted.size());
      if (Context.works(Changes))
        return Changes;
    }
    if (M.lexeme(M.errorIndex() + N).Kind == EndKind)
      break;
  }
  return std::nullopt;
}

/// A guard may have led the parser where nothing completes the sentence, so
/// this goes back 0, 1, 2, 4, ... tokens.
std::optional<Edits> repairByTruncation(RepairContext &Context) {
  Machine &M = Context.machine();
  std::uint32_t End = M.errorIndex();
  while (M.lexeme(End).Kind != EndKind)
    ++End;
  auto MaxBack = [&] {
    return std::uint64_t{M.errorIndex() - Context.firstEditable()};
  };
  for (std::uint64_t Back = 0;;
       Back = std::clamp(2 * Back, Back + 1, MaxBack())) {
    auto Index = static_cast<std::uint32_t>(M.errorIndex() - Back);
    Candidates Found(Context, Index);
    Found.add(End - Index, 0);
    if (std::optional<Edits> Changes = Found.takeFirstThatWorks())
      return Changes;
    if (2 * Back >= MaxBack() && Context.firstEditable() == M.barrier())
      M.recall();
    if (Back == MaxBack())
      return std::nullopt;
  }
}

} // namespace llgen::detail
