//===- TokenSource.cpp - What follows a match of the DFA ------------------===//

#include "llgen/Runtime/Detail/Lexer/TokenSource.h"

#include "RecursiveMatcher.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

bool LexInput::readUpTo(std::size_t At) {
  while (At >= end())
    if (!readMore())
      return At < end();
  return true;
}

bool ContextFinder::finds(const LexTables &T, DFAState State, LexInput &In,
                          std::size_t At) {
  std::vector<std::uint64_t> Passed;
  bool Found = false;
  while (!Found && State != DeadState && In.has(At)) {
    ++Work;
    State = T.step(State, In[At++]);
    Found = bool(T.ruleAt(State));
    if (At % MemoStride != 0 || Found || State == DeadState)
      continue;
    if (auto Old = Known.find(memoKey(State, At)); Old != Known.end()) {
      Found = Old->second;
      break;
    }
    Passed.push_back(memoKey(State, At));
    KnownEnd = std::max(KnownEnd, At);
  }
  for (std::uint64_t Key : Passed)
    Known.emplace(Key, Found);
  return Found;
}

void ContextFinder::forget() {
  if (std::exchange(KnownEnd, 0))
    Known = decltype(Known)();
}

/// \p At is the end of the comment's opener.
MatchEnd TokenSource::skipNested(LexerRule Rule, LexInput &In, std::size_t At) {
  auto Skips = [&](std::string_view Delimiter) {
    for (std::size_t I = 0; I != Delimiter.size(); ++I)
      if (!In.has(At + I) || In[At + I] != Delimiter[I])
        return false;
    At += Delimiter.size();
    return true;
  };
  std::string_view Opener = Rule.opener(), Closer = Rule.closer();
  for (std::size_t Depth = 1; Depth != 0;) {
    if (Skips(Closer))
      --Depth;
    else if (Skips(Opener))
      ++Depth;
    else if (!In.has(At++))
      return {In.end(), false};
  }
  return {At, true};
}

MatchEnd TokenSource::runHook(std::uint32_t Number, LexInput &In,
                              std::size_t Begin, std::size_t Matched) const {
  std::size_t Length = 0;
  // A hook that runs into the end of what has been read may need more.
  do
    Length = Hook(Number, In.from(Begin), Matched);
  while ((Length == 0 || Length >= In.end() - Begin) && In.has(In.end()));
  if (Length == 0)
    return {In.end(), false};
  return {Begin + std::min(Length, In.end() - Begin), true};
}

RecursiveMatcher &TokenSource::matcher() {
  if (!Matcher)
    Matcher = std::make_shared<RecursiveMatcher>(T);
  return *Matcher;
}

RecursiveMatch TokenSource::matchRecursive(LexState From, LexInput &In,
                                           std::size_t Begin) {
  RecursiveMatcher &Run = matcher();
  RecursiveMatch Found{{}, Begin, Begin};
  RecursiveState State = Run.first(mode(From), From.AtStart);
  // A person at a keyboard is not asked for a byte that cannot matter.
  while (Run.canGoOn(State) && In.has(Found.Reach)) {
    State = Run.step(State, In[Found.Reach]);
    if (State == RecursiveMatcher::Dead || State == RecursiveMatcher::TooCostly)
      break;
    ++Found.Reach;
    if (LexerRule Rule = Run.ruleAt(State)) {
      Found.Rule = Rule;
      Found.End = Found.Reach;
    }
  }
  Found.IsTooCostly = State == RecursiveMatcher::TooCostly;
  if (LexerRule Rule = Run.ruleAtEnd(State);
      Rule && Found.Reach != Begin &&
      (Found.End != Found.Reach || Rule.number() < Found.Rule.number()))
    return {Rule, Found.Reach, Found.Reach, /*NeedsEnd=*/true};
  return Found;
}

bool TokenSource::startsRecursive(char Byte) {
  RecursiveMatcher &Run = matcher();
  for (std::uint32_t Mode = 0; Mode != T.ModeStart.size(); ++Mode)
    if (Run.step(Run.first(Mode, /*AtStart=*/Mode == 0), Byte) !=
        RecursiveMatcher::Dead)
      return true;
  return false;
}

std::uint32_t TokenSource::changeModes(std::uint32_t Stack, ModeChange Change) {
  // A stack of one mode is its own parent, so popping it does nothing.
  for (auto Mode = static_cast<std::uint32_t>(Stacks.size());
       Mode < T.ModeStart.size(); ++Mode)
    Stacks.push_back({Mode, Mode});
  std::uint32_t Parent = Stacks[Stack].Parent;
  if (Change.Does == ModeChange::Pop)
    return Parent;
  if (Change.Does == ModeChange::Push)
    return push(Stack, Change.Mode);
  return Parent == Stack ? Change.Mode : push(Parent, Change.Mode);
}

std::uint32_t TokenSource::push(std::uint32_t Stack, std::uint32_t Mode) {
  for (std::uint32_t S = Stacks[Stack].FirstChild; S; S = Stacks[S].NextSibling)
    if (Stacks[S].Mode == Mode)
      return S;
  Stacks.push_back({Mode, Stack, 0, Stacks[Stack].FirstChild});
  return Stacks[Stack].FirstChild =
             static_cast<std::uint32_t>(Stacks.size() - 1);
}

} // namespace llgen::detail
