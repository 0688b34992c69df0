//===- BurkeFisher.cpp - Repair by retry ----------------------------------===//
//
// Burke and Fisher, "A practical method for LR and LL syntactic error diagnosis
// and recovery" (1987), as Appel gives it in Modern Compiler Implementation.
// The edit that carries the parser furthest wins. There is no second stack K
// tokens behind, because the machine keeps a configuration for every token.
//
// Edits are tried in order of preference, so the first one that reaches the
// horizon ends the search, and one that is cut short has tried the likeliest.
//
//===----------------------------------------------------------------------===//

#include "../Methods.h"

#include <algorithm>
#include <tuple>

namespace llgen::detail {
namespace {

/// Edits that get this many tokens past the error are equally good.
constexpr std::uint32_t Horizon = 256;
/// How much of the cheapest completion counts as what the parser waits for.
constexpr std::size_t MaxClosers = 8;
/// A trial gets at least this many steps, even when the budget is spent.
constexpr std::uint64_t MinTrialSteps = 1'000;

/// Keeps the first of the edits that get furthest.
class Race {
public:
  explicit Race(RepairContext &Shared)
      : Context(Shared), Error(Shared.machine().errorIndex()),
        Limit(Shared.horizon(
            std::max(Horizon, Shared.machine().options().RetryDistance))) {}

  void enter(const Edits &Changes) {
    if (isWon() || Changes.back().end() >= Limit)
      return;
    std::uint32_t Distance = Context.progress(
        Changes, Limit, std::max(Context.stepsLeft(), MinTrialSteps));
    if (Distance > Furthest) {
      Furthest = Distance;
      Best = Changes;
    }
  }

  bool isOver() const { return isWon() || Context.stepsLeft() == 0; }

  /// The best edit, if it gets \p Distance tokens past the error.
  std::optional<Edits> winner(std::uint32_t Distance) const {
    return isWon() || Furthest >= Distance ? Best : std::nullopt;
  }

private:
  bool isWon() const { return Furthest >= Limit - Error; }

  RepairContext &Context;
  std::uint32_t Error, Limit, Furthest = 0;
  std::optional<Edits> Best;
};

/// Deletes a token, inserts one, or both. Lower fields are preferred.
struct SingleEdit {
  Cost Price;
  /// How many tokens before the refused one it is.
  std::uint32_t Back;
  bool Deletes;
  /// Whether Inserted is missing from the cheapest completion of the sentence.
  bool IsUnawaited;
  /// EndKind for none.
  TokenKind Inserted;

  bool operator>(const SingleEdit &Other) const { return key() > Other.key(); }
  std::tuple<Cost, std::uint32_t, bool, bool, TokenKind> key() const {
    return {Price, Back, Deletes, IsUnawaited, Inserted};
  }
};

/// Enters the single edits up to \p MaxBack tokens back, cheapest first. They
/// delete \p Width tokens, if any.
void raceSingleEdits(RepairContext &Context, Race &Contest,
                     std::uint32_t MaxBack, std::uint32_t Width) {
  if (Contest.isOver())
    return;
  Machine &M = Context.machine();
  std::vector<bool> Awaited(M.tables().NumTerminals);
  for (TokenKind Kind : Context.completion(MaxClosers))
    Awaited[Kind] = true;

  std::vector<SingleEdit> Heap;
  for (std::uint32_t Back = 0;
       Back <= MaxBack && Context.stepsLeft() > Heap.size(); ++Back) {
    Cost Deletion = Context.deleteCost(M.errorIndex() - Back);
    if (Deletion != NoCost)
      Heap.push_back({Deletion, Back, true, false, EndKind});
    for (TokenKind Kind = 1; Kind < Awaited.size(); ++Kind) {
      Cost Price = Context.fmq().insertCost(Kind);
      if (Price != NoCost)
        Heap.push_back({Price, Back, false, !Awaited[Kind], Kind});
      if (addCosts(Price, Deletion) != NoCost)
        Heap.push_back({Price + Deletion, Back, true, !Awaited[Kind], Kind});
    }
  }
  Context.charge(Heap.size());
  std::make_heap(Heap.begin(), Heap.end(), std::greater<>());

  Edits Changes(1);
  for (; !Heap.empty() && !Contest.isOver(); Heap.pop_back()) {
    std::pop_heap(Heap.begin(), Heap.end(), std::greater<>());
    const SingleEdit &Next = Heap.back();
    Changes[0].Index = M.errorIndex() - Next.Back;
    Changes[0].NumDeleted = Next.Deletes ? Width : 0;
    Changes[0].Inserted.assign(Next.Inserted != EndKind, {Next.Inserted, {}});
    // Setting a trial up costs about as much as this many steps.
    Context.charge(16);
    Contest.enter(Changes);
  }
}

/// How many tokens before the refused one may be edited.
std::uint32_t retryReach(RepairContext &Context) {
  Machine &M = Context.machine();
  return std::min(M.options().RetryWindow,
                  M.errorIndex() - Context.firstEditable());
}

void raceChanges(RepairContext &Context, Race &Contest) {
  std::uint32_t Error = Context.machine().errorIndex();
  for (const Edits &Changes :
       findChanges(Context, Error - retryReach(Context), Error))
    if (!Contest.isOver())
      Contest.enter(Changes);
}

/// The number of invalid lexemes that touch, from the refused one on. No race
/// looks past its horizon, so the count ends there.
std::uint32_t countInvalid(Machine &M) {
  std::uint32_t I = M.errorIndex() + 1;
  while (I - M.errorIndex() < std::max(Horizon, M.options().RetryDistance) &&
         M.isAvailable(I) && M.lexeme(I).Kind == InvalidKind &&
         M.lexeme(I).Offset == rangeOf(M.lexeme(I - 1)).End)
    ++I;
  return I - M.errorIndex();
}

/// The terminal that the refused lexeme was probably meant to be, judging by
/// its first byte: a string for an unclosed string.
TokenString lookalike(Machine &M) {
  const Tables &T = M.tables();
  std::string_view First = M.text(M.lexeme(M.errorIndex())).substr(0, 1);
  for (TokenKind Kind = 1; Kind < T.NumTerminals; ++Kind)
    if (Kind != T.ErrorKind && !T.isLiteral(Kind) &&
        T.TerminalText[Kind].substr(0, 1) == First)
      return {Kind};
  return {};
}

} // namespace

std::optional<Edits> repairByBurkeFisher(RepairContext &Context) {
  Machine &M = Context.machine();
  Race Contest(Context);
  raceChanges(Context, Contest);
  raceSingleEdits(Context, Contest, retryReach(Context), 1);
  return Contest.winner(M.options().RetryDistance);
}

/// An unclosed string takes the rest of its line with it, so besides single
/// edits this tries to close what is open.
std::optional<Edits> repairInvalid(RepairContext &Context) {
  Machine &M = Context.machine();
  std::uint32_t Index = M.errorIndex(), Width = countInvalid(M);
  TokenString Closers = Context.completion(MaxClosers);
  TokenString Lead = lookalike(M);
  Race Contest(Context);
  auto Close = [&](TokenString Inserted, std::size_t From) {
    for (std::size_t I = From; I < Closers.size() && !Contest.isOver(); ++I) {
      Inserted.push_back(Closers[I]);
      Contest.enter(makeEdit(Index, Width, Inserted));
    }
  };
  if (M.options().Repair == RepairMethod::BurkeFisher)
    raceChanges(Context, Contest);
  Contest.enter(makeEdit(Index, Width, Lead));
  if (!Lead.empty()) {
    // The lookalike stands before the completion, or for its first token.
    Close(Lead, 0);
    Close(Lead, 1);
  }
  raceSingleEdits(Context, Contest, 0, Width);
  Close({}, 0);
  return Contest.winner(1);
}

} // namespace llgen::detail
