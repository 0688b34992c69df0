//===- StackSet.cpp - Replaying a guard's window as a fork ----------------===//

#include "Interpreter.h"

#include <set>

namespace llgen::detail {

/// Guards within guards could multiply the sides without end.
static constexpr unsigned MaxSides = 1024;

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

bool Assumptions::pass(const Tables &T, TokenKind Next) {
  auto Kept = All.begin();
  for (auto [Peek, Behind, Holds] : All) {
    auto KindAt = [Next, Here = Behind](std::uint32_t Ahead) {
      return Ahead == Here ? std::optional(Next) : std::nullopt;
    };
    PeekProgress Got = matchPeek(T, Peek, KindAt, Behind);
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
        if (Assumptions Rest = Left; Rest.pass(T, Next))
          Later.insert(std::move(Rest));
    }
    Open.swap(Later);
  }
  return false;
}

/// The sides run one after the other, depth first. So one journal is enough:
/// each side rolls the %state back to where it parted, and has it to itself.
StackSet Machine::fork(TrialInput &In, std::uint32_t Start, std::uint32_t Limit,
                       Keep Wanted) {
  LLGEN_ASSERT(Start + configAt(Start).Consulted <= Limit,
               "no choice before a fork has seen past its limit");
  std::size_t NumFrames = Frames.size();
  std::vector<Side> Waiting;
  TrialInput Known = In.upTo(Limit, Waiting);
  StackSet Alive;
  seekState(Start);
  for (unsigned I = 0; I != MaxSides && (I == 0 || !Waiting.empty()); ++I) {
    Interpreter<TrialInput> Parser(*this, Known, Start);
    Outcome Result =
        I == 0 ? Parser.run(Limit, NoStepLimit) : Parser.resumeLastSide(Limit);
    TrialSteps += Parser.Steps;
    if (Result == Outcome::Paused || Result == Outcome::Accepted)
      if (ParserStack S = Parser.takeStack(); S.Assumed.arePossible(T))
        Alive.push_back(std::move(S));
    if (Wanted == Keep::Nothing && !Alive.empty())
      break;
  }
  seekState(Start);
  if (Wanted == Keep::Nothing)
    Frames.resize(NumFrames);
  return Alive;
}

/// The parser has refused token \p Refused of \p In, after its guards looked at
/// the tokens before \p Seen. With all of those known there is only the stack
/// that it took, so the error is among them.
std::uint32_t Machine::findError(TrialInput &In, std::uint32_t Start,
                                 std::uint32_t Refused, std::uint32_t Seen) {
  std::uint32_t Error = Refused;
  while (Error + 1 < Seen && !fork(In, Start, Error + 1, Keep::Nothing).empty())
    ++Error;
  return Error;
}

StackSet Machine::stacksAt(std::uint32_t Index) {
  LLGEN_ASSERT(Barrier <= Index && Index <= ErrorIndex,
               "the token is in reach");
  std::uint32_t Start = restartFor(Index);
  if (Start == Index)
    return {{takenStackAt(Index), {}}};
  TrialInput Unedited(*this);
  return fork(Unedited, Start, Index, Keep::Frames);
}

Frame Machine::takenStackAt(std::uint32_t Index) {
  return topOf(configAt(std::min(Index, lastIndex())));
}

std::vector<TokenKind> Machine::expected() {
  std::vector<bool> Fits(T.NumTerminals);
  Edits Probe{{ErrorIndex, 0, {NewToken()}}};
  for (TokenKind Kind : T.terminals()) {
    if (Kind == T.ErrorKind)
      continue;
    Probe[0].Inserted[0].Kind = Kind;
    propose(Probe);
    // The question is which terminals fit, not what a text is read as.
    Edited.Tokens.front().Kind = Kind;
    TrialInput In(*this, Edited);
    Fits[Kind] =
        !fork(In, restartFor(ErrorIndex), ErrorIndex + 1, Keep::Nothing)
             .empty();
  }

  // A base implies the tokens that stand for it.
  std::vector<TokenKind> Result;
  for (TokenKind Kind : T.terminals())
    if (Fits[Kind] && (T.base(Kind) == Kind || !Fits[T.base(Kind)]))
      Result.push_back(Kind);
  return Result;
}

} // namespace llgen::detail
