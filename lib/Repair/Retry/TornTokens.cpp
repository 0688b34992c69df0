//===- TornTokens.cpp - Errors inside a contextual token ------------------===//
//
// Where the parser cannot take a contextual token, the lexer tears its text
// into other tokens, and the error may show among those. In `f(a /"@/)` it is
// the stray quote. Mending it there would lose the regular expression, although
// a comma before that is all that is missing.
//
//===----------------------------------------------------------------------===//

#include "../Methods.h"

#include <algorithm>

namespace llgen::detail {

/// The most tokens that a torn one is taken to have fallen into.
static constexpr std::uint32_t MaxPieces = 64;

std::vector<TornToken> findTornTokens(RepairContext &Context) {
  Machine &M = Context.machine();
  std::vector<TornToken> Found;
  if (!M.tables().Lex.hasContextual())
    return Found;
  std::uint32_t Error = M.errorIndex();
  std::uint32_t First =
      std::max(Context.firstEditable(), Error - std::min(Error, MaxPieces));
  for (std::uint32_t I = Error + 1; I-- > First;)
    for (const Lexeme &Whole : M.otherReadings(I)) {
      std::uint32_t End = Error;
      while (M.isAvailable(End) && M.lexeme(End).Offset < rangeOf(Whole).End)
        ++End;
      if (End != Error && Whole.Length > M.lexeme(I).Length)
        Found.push_back({I, End});
    }
  return Found;
}

/// The edits of one token that leave token \p Index alone, cheapest first.
static std::vector<std::pair<Cost, Edits>> editsBefore(RepairContext &Context,
                                                       std::uint32_t Index) {
  std::vector<std::pair<Cost, Edits>> All;
  Cost Deletion =
      Index > Context.firstEditable() ? Context.deleteCost(Index - 1) : NoCost;
  if (Deletion != NoCost)
    All.emplace_back(Deletion, makeEdit(Index - 1, 1, {}));
  for (TokenKind Kind : Context.machine().tables().terminals()) {
    Cost Price = Kind == EndKind ? NoCost : Context.fmq().insertCost(Kind);
    if (Price != NoCost)
      All.emplace_back(Price, makeEdit(Index, 0, {Kind}));
    if (addCosts(Price, Deletion) != NoCost)
      All.emplace_back(Price + Deletion, makeEdit(Index - 1, 1, {Kind}));
  }
  Context.charge(All.size());
  std::stable_sort(All.begin(), All.end(), [](const auto &A, const auto &B) {
    return A.first < B.first;
  });
  return All;
}

std::optional<Edits> repairTornToken(RepairContext &Context) {
  Machine &M = Context.machine();
  if (!Context.stepsLeft())
    return std::nullopt;
  for (TornToken Torn : findTornTokens(Context)) {
    std::uint32_t Limit =
        Context.horizon(Torn.End - M.errorIndex() + M.options().RetryDistance);
    for (auto &[Price, Changes] : editsBefore(Context, Torn.First)) {
      if (!Context.stepsLeft())
        return std::nullopt;
      if (Context.progress(Changes, Limit, Context.stepsLeft()) >=
          Limit - M.errorIndex())
        return std::move(Changes);
    }
  }
  return std::nullopt;
}

} // namespace llgen::detail
