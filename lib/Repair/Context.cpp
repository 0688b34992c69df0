//===- Context.cpp - What the repair methods share ------------------------===//
//
// Two budgets keep repair linear. Searches draw on a balance that each token of
// the input tops up; when it is empty, least-cost repair takes over, which
// needs no search. Even that can cost too much, if a deep stack has a guard at
// every level. Then the rest of the input is dropped.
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
/// With ParseOptions::BoundMemory, a deletion is made in parts of this size.
static constexpr std::uint32_t PartSize = 4096;

Edits makeEdit(std::uint32_t Index, std::uint32_t NumDeleted,
               const TokenString &Inserted, Writing How) {
  Edits Result{{Index, NumDeleted, {}, How}};
  Result[0].Inserted.reserve(Inserted.size());
  for (TokenKind Kind : Inserted)
    Result[0].Inserted.push_back({Kind, {}});
  return Result;
}

RepairContext::RepairContext(Machine &Stuck)
    : M(Stuck), Costs(M.tables()), Balance(InitialBalance) {}

TokenString RepairContext::lenientTerminals() const {
  TokenKind Error = M.tables().ErrorKind;
  return TokenString(M.options().UseErrorRules && Error != InvalidKind, Error);
}

FMQTables &RepairContext::lenientFMQ() {
  if (!LenientCosts && !lenientTerminals().empty())
    LenientCosts.emplace(M.tables(), lenientTerminals());
  return LenientCosts ? *LenientCosts : *Costs;
}

void RepairContext::becomeLenient() {
  if (lenientTerminals().empty())
    return;
  Costs.emplace(M.tables(), lenientTerminals());
  Indexes.clear();
}

void RepairContext::noteReusedFrames() {
  std::uint32_t NumStable = M.takeStableFrames();
  for (StackIndex &Index : Indexes)
    Index.forgetFrom(NumStable);
  NumOldFrames = std::min(NumOldFrames, NumStable);
}

std::uint32_t RepairContext::countNewFrames(Frame Top, std::uint32_t Max) {
  noteReusedFrames();
  std::uint32_t Count = 0;
  for (; Count != Max && Top.Parent && Top.Parent >= NumOldFrames; ++Count)
    Top = M.frame(Top.Parent);
  return Count;
}

/// The stacks of an open choice may have parted far down. Moving one index back
/// and forth between them would cost that distance at each error.
StackIndex &RepairContext::nearestIndex(Frame Top) {
  constexpr std::uint32_t Near = 256;
  std::size_t MaxIndexes = M.tables().HasForks ? 8 : 1;
  auto Found = Indexes.end();
  for (std::uint32_t Id = Top.Parent; MaxIndexes != 1;
       Id = M.frame(Id).Parent) {
    const Frame &F = M.frame(Id);
    auto Has = [&](const StackIndex &I) { return I.hasBelow(Id, F, I.size()); };
    Found =
        std::find_if(Indexes.begin(), Indexes.end(), [&](const StackIndex &I) {
          return Has(I) && I.size() - F.Depth < Near;
        });
    if (Found != Indexes.end() ||
        std::all_of(Indexes.begin(), Indexes.end(), Has))
      break;
  }
  if (Found == Indexes.end() && Indexes.size() != MaxIndexes)
    return Indexes.emplace_front(M.tables(), *Costs);
  Indexes.splice(Indexes.begin(), Indexes,
                 Found == Indexes.end() ? std::prev(Found) : Found);
  return Indexes.front();
}

StackIndex &RepairContext::indexOf(Frame Top) {
  noteReusedFrames();
  StackIndex &Stack = nearestIndex(Top);
  std::uint64_t Steps = Stack.moveTo(M, Top);
  // Copying a deep stack draws on the balance, but must not end this search.
  if (Steps > MinSearchSteps && stepsLeft())
    SearchLimit += Steps;
  charge(Steps);
  return Stack;
}

TokenString RepairContext::completion(std::size_t MaxTokens) {
  TokenString Best;
  Cost Lowest = NoCost;
  for (const ParserStack &S : M.stacksAt(M.errorIndex())) {
    StackIndex &Index = indexOf(S.Top);
    if (Cost Price = Index.cheapest(EndKind).Price; Price <= Lowest) {
      Lowest = Price;
      Best = Index.completion(MaxTokens);
    }
  }
  return Best;
}

std::uint32_t RepairContext::firstUnedited() const {
  return std::max(M.barrier(), EditedEnd.value_or(0));
}

std::uint32_t RepairContext::firstEditable() const {
  if (M.isMidDeletion())
    return M.errorIndex();
  return std::max(M.barrier(), EditedEnd ? *EditedEnd + 1 : 0);
}

std::uint32_t RepairContext::firstRecallable() const {
  return std::max(M.firstReadable(), EditedEnd ? *EditedEnd + 1 : 0);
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

bool RepairContext::isTooFarAhead(std::uint32_t Index) const {
  return M.options().BoundMemory && Index - M.errorIndex() >= PartSize;
}

std::optional<Edits> RepairContext::deleteInPart(std::uint32_t Last) {
  std::uint32_t Index = M.errorIndex(), Size = Last - Index;
  if (!isTooFarAhead(Last) || Size < NextPartSize)
    return std::nullopt;
  // A try costs its size, so the sizes grow geometrically.
  NextPartSize = Size + Size / 4 + 1;
  // No later repair can go back past this one.
  if (!M.isMidDeletion() && isDeadEndAt(*this, Index))
    return std::nullopt;
  Edits Changes = makeEdit(Index, Size, {});
  Changes[0].IsPartial = true;
  return M.canDeleteApart(Changes) ? std::optional(Changes) : std::nullopt;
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
  TokenString Result;
  auto Add = [&](TokenKind Lexed) {
    Result.push_back(Lexed);
    if (T.base(Lexed) != Lexed)
      Result.push_back(T.base(Lexed));
    for (std::uint32_t I = 0; I != T.numRefinements(); ++I)
      if (T.refinement(I).Base == Lexed)
        Result.push_back(T.refinement(I).Computed);
  };
  // A longer reading goes first, so that it wins a tie and stays whole.
  for (const Lexeme &Other : M.otherReadings(Index))
    Add(Other.Kind);
  if (Kind != InvalidKind)
    Add(Kind);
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
  // Joins leave fewer tokens than the edits account for.
  std::uint64_t Passed =
      std::max(M.errorIndex() + NumDeleted, NumPassed + NumInserted) -
      NumInserted;
  Balance -= std::min(Balance, spent() - SearchStart);
  Balance += BalancePerToken * (Passed - NumPassed);
  NumPassed = Passed;
  ++NumRepairs;
  SearchLimit = SearchStart = spent();
  NextPartSize = 0;
  // The searches have already failed at the start of a long deletion.
  if (Balance >= MinSearchSteps && !M.isMidDeletion())
    SearchLimit += std::min(Balance, MaxSearchSteps);
}

std::uint64_t RepairContext::stepsLeft() const {
  return SearchLimit - std::min(SearchLimit, spent());
}

bool RepairContext::extendSearch(std::uint64_t Steps) {
  if (!stepsLeft() || !canAfford(stepsLeft() + Steps))
    return false;
  SearchLimit += Steps;
  return true;
}

/// Besides the searches, each token may cost a walk through the grammar, each
/// byte a few readings, and each error a short trial for each terminal.
bool RepairContext::isExhausted() const {
  const Tables &T = M.tables();
  std::uint64_t PerToken = 5 * BalancePerToken + T.Code.size() / 8;
  std::uint64_t PerRepair = 10'000 + std::uint64_t{400} * T.NumTerminals;
  std::uint64_t NumBytes = rangeOf(M.lexeme(M.errorIndex())).End;
  return spent() + M.liveSteps() > 2 * InitialBalance + 8 * NumBytes +
                                       PerToken * (NumPassed + NumInserted) +
                                       PerRepair * NumRepairs;
}

void RepairContext::apply(const Edits &Changes) {
  for (const Edit &E : Changes) {
    NumDeleted += E.NumDeleted;
    NumInserted += E.Inserted.size();
  }
  noteReusedFrames();
  NumOldFrames = ~0U;
  EditedEnd = M.apply(Changes);
}

} // namespace llgen::detail
