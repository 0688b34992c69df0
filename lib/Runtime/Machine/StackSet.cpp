//===- StackSet.cpp - The stacks that repair chooses among ----------------===//

#include "Interpreter.h"

#include <set>

namespace llgen::detail {

std::optional<bool> Assumptions::find(PeekId Peek,
                                      std::uint32_t NumMatched) const {
  for (auto [Guard, Behind, Holds] : All)
    if (Guard == Peek && Behind == NumMatched)
      return Holds;
  return std::nullopt;
}

void Assumptions::add(PeekId Peek, std::uint32_t NumMatched, bool Holds) {
  std::tuple New(Peek, NumMatched, Holds);
  All.insert(std::upper_bound(All.begin(), All.end(), New), New);
}

bool Assumptions::pass(const Tables &T, TokenKind Next, Gap Before) {
  auto Kept = All.begin();
  for (auto [Peek, Behind, Holds] : All) {
    auto KindAt = [Next, Here = Behind](std::uint32_t Ahead) {
      return Ahead == Here ? std::optional(Next) : std::nullopt;
    };
    auto GapAt = [Before](std::uint32_t) { return Before; };
    PeekProgress Got = matchPeek(T, Peek, KindAt, GapAt, Behind);
    if (Got.Is == PeekProgress::Open)
      *Kept++ = {Peek, Got.NumMatched, Holds};
    else if ((Got.Is == PeekProgress::Holds) != Holds)
      return false;
  }
  All.erase(Kept, All.end());
  return true;
}

bool Assumptions::arePossible(const Tables &T) const {
  if (All.size() < 2)
    return true;
  // Each round takes one more token, so there are no more than a guard is long.
  for (std::set<Assumptions> Open{*this}; !Open.empty();) {
    std::set<Assumptions> Later;
    for (const Assumptions &Left : Open) {
      auto Held = std::find_if(Left.All.begin(), Left.All.end(),
                               [](const auto &A) { return std::get<bool>(A); });
      // Invalid text makes every guard fail.
      if (Held == Left.All.end())
        return true;
      for (TokenKind Next : T.peekSet(std::get<0>(*Held), std::get<1>(*Held)))
        for (Gap Before : {Gap::Empty, Gap::Blank, Gap::LineEnd})
          if (Assumptions Rest = Left; Rest.pass(T, Next, Before))
            Later.insert(std::move(Rest));
    }
    Open.swap(Later);
  }
  return false;
}

/// Adds the stacks of \p At to \p To. If it is open, Graph has them.
void Machine::addStacks(const Config &At, const Assumptions &Assumed,
                        StackSet &To) {
  if (!At.IsOpen)
    return To.push_back({topOf(At), Assumed});
  for (Frame Top : Graph->unfold(TrialSteps))
    To.push_back({Top, Assumed});
}

/// Parses from \p Start to \p Limit once for each outcome of the guards that
/// look past \p Limit. The runs follow each other, so one journal is enough for
/// each to have its own %state.
StackSet Machine::replayWindow(TrialInput &In, std::uint32_t Start,
                               std::uint32_t Limit, Keep Wanted) {
  LLGEN_ASSERT(Start + configAt(Start).Consulted <= Limit,
               "no choice before a window has seen past its limit");
  std::size_t NumFrames = Frames.size();
  std::vector<Assumptions> Untried;
  TrialInput Known = In.upTo(Limit, Untried);
  StackSet Alive;
  for (unsigned I = 0; I != MaxSides && (I == 0 || !Untried.empty()); ++I) {
    seekState(Start);
    Interpreter<TrialInput> Parser(*this, Known, Start);
    if (I != 0) {
      Parser.Assumed = std::move(Untried.back());
      Untried.pop_back();
    }
    Outcome Result = Parser.run(Limit, NoStepLimit);
    TrialSteps += Parser.Steps;
    if ((Result != Outcome::Paused && Result != Outcome::Accepted) ||
        !Parser.Assumed.arePossible(T))
      continue;
    if (Wanted == Keep::Nothing) {
      Alive.emplace_back();
      break;
    }
    addStacks(Parser.config(), Parser.Assumed, Alive);
  }
  seekState(Start);
  if (Wanted == Keep::Nothing)
    Frames.resize(NumFrames);
  return Alive;
}

/// The parser has refused token \p Refused of \p In, after its guards looked at
/// the tokens before \p Seen. With all of those known there are only the stacks
/// that it had, so the error is among them.
std::uint32_t Machine::findError(TrialInput &In, std::uint32_t Start,
                                 std::uint32_t Refused, std::uint32_t Seen) {
  std::uint32_t Error = Refused;
  while (Error + 1 < Seen &&
         !replayWindow(In, Start, Error + 1, Keep::Nothing).empty())
    ++Error;
  return Error;
}

StackSet Machine::stacksAt(std::uint32_t Index) {
  LLGEN_ASSERT(Barrier <= Index && Index <= ErrorIndex,
               "the token is in reach");
  std::uint32_t Start = restartFor(Index);
  TrialInput Unedited(*this);
  if (Start != Index)
    return replayWindow(Unedited, Start, Index, Keep::Frames);
  if (configAt(Index).IsOpen)
    Graph->restore(configAt(Index).NumSets);
  StackSet Stacks;
  addStacks(configAt(Index), {}, Stacks);
  return Stacks;
}

Frame Machine::takenStackAt(std::uint32_t Index) {
  return topOf(configAt(std::min(Index, lastIndex())));
}

std::vector<TokenKind> Machine::expected() {
  std::vector<bool> Fits(T.NumTerminals);
  for (TokenKind Kind : T.terminals())
    Fits[Kind] =
        Kind != T.ErrorKind && gapsThatFit(Kind) != GapNeed::Impossible;

  // A base implies the tokens that stand for it.
  std::vector<TokenKind> Result;
  for (TokenKind Kind : T.terminals())
    if (Fits[Kind] && (T.base(Kind) == Kind || !Fits[T.base(Kind)]))
      Result.push_back(Kind);
  return Result;
}

} // namespace llgen::detail
