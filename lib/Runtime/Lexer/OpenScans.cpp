//===- OpenScans.cpp - What earlier tokens need of later text -------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "RecursiveMatcher.h"

#include <utility>

namespace llgen::detail {

void OpenScans::add(DFAState State) {
  auto At = std::lower_bound(States.begin(), States.end(), State);
  if (State != DeadState && (At == States.end() || *At != State))
    States.insert(At, State);
}

void OpenScans::add(const OpenScans &Others) {
  for (DFAState State : Others.States)
    add(State);
}

DFAState OpenScans::scanOf(const LexTables &T, DFAState Test, bool Holds) {
  bool IsFound = Holds == T.ruleAt(Test).does(LexAction::TestFor);
  return T.follow(Test, TestEdge::Context) | (IsFound ? MustMatch : 0);
}

void OpenScans::addTest(const LexTables &T, DFAState Test, bool Holds) {
  add(scanOf(T, Test, Holds));
}

void OpenScans::addRecursive(TokenSource &Rules, LexState State,
                             std::string_view Text) {
  RecursiveMatcher &Matcher = Rules.matcher();
  RecursiveState Reached =
      Matcher.step(Matcher.first(Rules.mode(State), State.AtStart), Text);
  if (Matcher.canGoOn(Reached))
    add(Reached | Recursive);
}

/// Adds what the scan \p State becomes on \p Byte. Returns whether it ends the
/// wrong way.
bool OpenScans::addStep(const LexTables &T, DFAState State, char Byte) {
  if (State & MustMatch) {
    DFAState To = T.step(State & ~MustMatch, Byte);
    if (To != DeadState && !T.ruleAt(To))
      add(To | MustMatch);
    return To == DeadState;
  }
  // A test that holds gives a match, so each one must fail.
  bool IsWrong = false;
  for (; T.ruleAt(State).isTest() && T.step(State, Byte) == DeadState;
       State = T.follow(State, TestEdge::Fails))
    IsWrong |= addStep(T, scanOf(T, State, /*Holds=*/false), Byte);
  DFAState To = T.step(State, Byte);
  add(To);
  return IsWrong || T.ruleAt(T.afterFailing(To));
}

bool OpenScans::advance(TokenSource &Rules, std::string_view Text) {
  if (!Rules.tables().hasRecursion())
    return advancePlain(Rules.tables(), Text);
  auto First = std::lower_bound(States.begin(), States.end(), Recursive);
  auto Last = std::lower_bound(First, States.end(), MustMatch);
  std::vector<DFAState> Moved(First, Last);
  States.erase(First, Last);
  bool IsWrong = advancePlain(Rules.tables(), Text);

  RecursiveMatcher &Matcher = Rules.matcher();
  for (DFAState &Scan : Moved) {
    RecursiveState State = Scan & ~Recursive;
    for (std::size_t I = 0; Matcher.canGoOn(State) && I != Text.size(); ++I) {
      State = Matcher.step(State, Text[I]);
      IsWrong |= Matcher.ruleAt(State) || State == RecursiveMatcher::TooCostly;
    }
    Scan = Matcher.canGoOn(State) ? State | Recursive : DeadState;
  }
  std::sort(Moved.begin(), Moved.end());
  for (DFAState Scan : Moved)
    add(Scan);
  return IsWrong;
}

/// The same, for scans of the DFA only.
bool OpenScans::advancePlain(const LexTables &T, std::string_view Text) {
  if (T.hasTests()) {
    bool IsWrong = false;
    for (std::size_t I = 0; !empty() && I != Text.size(); ++I)
      for (DFAState State : std::exchange(States, {}))
        IsWrong |= addStep(T, State, Text[I]);
    return IsWrong;
  }
  // With no tests a scan never splits, so each can be moved in place.
  bool Matched = false;
  for (DFAState &State : States)
    for (std::size_t I = 0; State != DeadState && I != Text.size(); ++I)
      Matched |= bool(T.ruleAt(State = T.step(State, Text[I])));
  States.erase(std::remove(States.begin(), States.end(), DeadState),
               States.end());
  std::sort(States.begin(), States.end());
  States.erase(std::unique(States.begin(), States.end()), States.end());
  return Matched;
}

bool OpenScans::takes(TokenSource &Rules, char Byte) const {
  const LexTables &T = Rules.tables();
  return std::any_of(States.begin(), States.end(), [&](DFAState State) {
    if (State & Recursive)
      return Rules.matcher().step(State & ~Recursive, Byte) !=
             RecursiveMatcher::Dead;
    return State & MustMatch || T.step(State, Byte) != DeadState ||
           T.ruleAt(State).isTest();
  });
}

bool OpenScans::needsMore(TokenSource &Rules) const {
  const LexTables &T = Rules.tables();
  return std::any_of(States.begin(), States.end(), [&](DFAState State) {
    if (State & Recursive)
      return bool(Rules.matcher().ruleAtEnd(State & ~Recursive));
    if (State & MustMatch)
      return true;
    while (T.ruleAt(State).does(LexAction::TestFor))
      State = T.follow(State, TestEdge::Fails);
    return T.ruleAt(State).does(LexAction::TestAgainst);
  });
}

} // namespace llgen::detail
