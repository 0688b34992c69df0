//===- Candidates.cpp - The productions that a choice leaves --------------===//

#include "llgen/Analysis/Candidates.h"

#include "llgen/Runtime/Detail/Program/Choice.h"

using namespace llgen;
using detail::GuardTest;

Candidates llgen::findCandidates(const detail::Tables &T, NonterminalId N,
                                 llvm::ArrayRef<InputToken> Ahead) {
  auto KindAt = [&](std::uint32_t I) {
    return I < Ahead.size() ? std::optional<TokenKind>(index(Ahead[I].Kind))
                            : std::nullopt;
  };
  Candidates Result;
  auto GapAt = [&](std::uint32_t I) {
    Result.AsksGap = true;
    return Ahead[I].Before;
  };
  // The side of a fork that is still to be followed.
  detail::Cell Later = detail::firstCell(T, N, *KindAt(0));
  auto Holds = [&](const detail::GuardedChoice &Choice) {
    switch (Choice.When.Is) {
    case GuardTest::Fork:
      Later = Choice.Else;
      return true;
    case GuardTest::Gap:
      Result.AsksGap = true;
      return passes(Choice.When.gap(), Ahead.front().Before);
    case GuardTest::Predicate:
      Result.AsksPredicate = true;
      return !Choice.Else;
    case GuardTest::Peek:
      break;
    }
    auto Verdict = detail::matchPeek(T, Choice.When.peek(), KindAt, GapAt).Is;
    Result.NeedsMoreTokens |= Verdict == detail::PeekProgress::Open;
    return Verdict == detail::PeekProgress::Holds;
  };
  while (Later)
    if (auto P = detail::choose(T, std::exchange(Later, {}), Holds))
      Result.Productions.push_back(*P);
  return Result;
}
