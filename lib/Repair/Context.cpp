//===- Context.cpp - What the repair methods share ------------------------===//
//
// Two budgets keep repair linear. Searches draw on a balance that each token of
// the input tops up; when it is empty, least-cost repair takes over, which
// needs no search. If even that costs too much, which takes guards all the way
// down a deep stack, the rest of the input is dropped.
//
//===----------------------------------------------------------------------===//

#include "Methods.h"

#include <algorithm>

namespace llgen::detail {

static constexpr std::uint64_t InitialBalance = 24'000'000;
static constexpr std::uint64_t BalancePerToken = 200;
static constexpr std::uint64_t MaxSearchSteps = 2'000'000;
/// A search that is cut shorter than this is worse than none.
static constexpr std::uint64_t MinSearchSteps = 20'000;

Edits makeEdit(std::uint32_t Index, std::uint32_t NumDeleted,
               const TokenString &Inserted) {
  Edits Result{{Index, NumDeleted, {}}};
  Result[0].Inserted.reserve(Inserted.size());
  for (TokenKind Kind : Inserted)
    Result[0].Inserted.push_back({Kind, {}});
  return Result;
}

RepairContext::RepairContext(Machine &Stuck)
    : M(Stuck), Costs(M.tables()), Stack(M.tables(), Costs),
      Balance(InitialBalance) {}

StackIndex &RepairContext::stackAt(std::uint32_t Index) {
  Stack.forgetFrom(M.takeStableFrames());
  std::uint64_t Steps = Stack.moveTo(M, M.stackAt(Index));
  // Copying a deep stack draws on the balance, but must not end this search.
  if (Steps > MinSearchSteps && stepsLeft())
    SearchLimit += Steps;
  charge(Steps);
  return Stack;
}

std::uint32_t RepairContext::firstUnedited() const {
  return std::max(M.barrier(), EditedEnd.value_or(0));
}

std::uint32_t RepairContext::firstEditable() const {
  return std::max(M.barrier(), EditedEnd ? *EditedEnd + 1 : 0);
}

std::uint32_t RepairContext::horizon(std::uint32_t Distance) {
  std::uint32_t Limit =
      M.errorIndex() + std::min(Distance, Accepts - M.errorIndex());
  for (std::uint32_t I = M.errorIndex() + 1;
       I < Limit && !M.source().isComplete(); ++I)
    if (!M.isAvailable(I))
      return I;
  return Limit;
}

Cost RepairContext::deleteCost(std::uint32_t Index) {
  TokenKind Kind = M.lexeme(Index).Kind;
  if (Kind == EndKind)
    return NoCost;
  return Kind == InvalidKind ? 0 : M.tables().DeleteCost[Kind];
}

TokenString RepairContext::readings(std::uint32_t Index) {
  const Tables &T = M.tables();
  TokenKind Kind = M.lexeme(Index).Kind;
  if (Kind == InvalidKind)
    return {};
  TokenString Result{Kind};
  if (T.Base[Kind] != Kind)
    Result.push_back(static_cast<TokenKind>(T.Base[Kind]));
  for (std::uint32_t R = 0; R < T.Refinements.size(); R += 3)
    if (T.Refinements[R] == Kind)
      Result.push_back(static_cast<TokenKind>(T.Refinements[R + 1]));
  return Result;
}

std::uint32_t RepairContext::progress(const Edits &Changes, std::uint32_t Limit,
                                      std::uint64_t MaxSteps) {
  Trial Run = M.attempt(Changes, Limit, MaxSteps);
  if (Run.Result == Outcome::Accepted)
    return Accepts;
  if (Run.Reached <= std::max(Changes.back().end(), M.errorIndex()))
    return 0;
  return Run.Reached - M.errorIndex();
}

bool RepairContext::works(const Edits &Changes) {
  std::uint32_t Next = std::max(Changes.back().end(), M.errorIndex());
  return progress(Changes, Next + 1, Machine::NoStepLimit) != 0;
}

void RepairContext::beginRepair() {
  std::uint64_t Passed = M.errorIndex() + NumDeleted - NumInserted;
  Balance -= std::min(Balance, spent() - SearchStart);
  Balance += BalancePerToken * (Passed - NumPassed);
  NumPassed = Passed;
  ++NumRepairs;
  SearchLimit = SearchStart = spent();
  if (Balance >= MinSearchSteps)
    SearchLimit += std::min(Balance, MaxSearchSteps);
}

std::uint64_t RepairContext::stepsLeft() const {
  return SearchLimit - std::min(SearchLimit, spent());
}

/// Beyond the searches, a token may cost a walk through the grammar, and an
/// error a short trial for each terminal.
bool RepairContext::isExhausted() const {
  const Tables &T = M.tables();
  std::uint64_t PerToken = 5 * BalancePerToken + T.Code.size() / 8;
  std::uint64_t PerRepair = 10'000 + std::uint64_t{400} * T.NumTerminals;
  return spent() + M.liveSteps() > 2 * InitialBalance +
                                       PerToken * (NumPassed + NumInserted) +
                                       PerRepair * NumRepairs;
}

void RepairContext::apply(const Edits &Changes) {
  std::uint32_t End = Changes.back().end();
  for (const Edit &E : Changes) {
    NumDeleted += E.NumDeleted;
    NumInserted += E.Inserted.size();
    End = End + static_cast<std::uint32_t>(E.Inserted.size()) - E.NumDeleted;
  }
  EditedEnd = End;
  M.apply(Changes);
}

} // namespace llgen::detail
