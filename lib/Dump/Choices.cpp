//===- Choices.cpp - The choices that need more than one token ------------===//

#include "Choices.h"

#include <map>

using namespace llgen;
using namespace llgen::dump;

llvm::StringRef LongChoice::method() const {
  static constexpr const char *Names[] = {"trust", "tokens", "automaton",
                                          "trial"};
  return IsGuarded ? "guard" : Names[static_cast<unsigned>(How)];
}

std::string LongChoice::describe() const {
  const std::string Count = std::to_string(Lookahead);
  if (IsGuarded)
    return "by a guard of " + Count + " tokens";
  if (How == Method::Trust)
    return "on trust";
  if (How == Method::Trial)
    return "by a trial";
  std::string Text =
      How == Method::Fixed
          ? "by " + Count + (Lookahead == 1 ? " token" : " tokens")
          : "by an automaton of " + std::to_string(NumStates) +
                (NumStates == 1 ? " state" : " states");
  if (SkipsGroups)
    Text += ", skipping brackets";
  if (ReadsStack)
    Text += ", reading the stack";
  return MayNeedTrial ? Text + ", or else by a trial" : Text;
}

/// The longest window of a guard in \p Tried.
static std::size_t windowOf(const BNF &B, PredictTable::Cell Tried) {
  std::size_t Longest = 0;
  for (ProductionId P : Tried)
    for (const Condition &Test : B.Productions[P].When)
      Longest = std::max(Longest, Test.Window.size());
  return Longest;
}

static void addGuarded(const Compilation &C, NonterminalId N,
                       std::vector<LongChoice> &Choices) {
  std::map<std::vector<ProductionId>, std::size_t> Known;
  C.Choices.forEachCell(N, [&](TerminalId T, PredictTable::Cell Tried) {
    const std::size_t Window = windowOf(C.Lowered, Tried);
    if (Window < 2 || llvm::any_of(Tried.drop_back(), [&](ProductionId P) {
          return forksAt(C.Lowered, P, T);
        }))
      return;
    auto [Entry, IsNew] = Known.try_emplace(Tried.vec(), Choices.size());
    if (IsNew) {
      LongChoice &New = Choices.emplace_back();
      New.Nonterminal = N;
      New.Sides = Entry->first;
      New.How = Decision::Method::Fixed;
      New.Lookahead = Window;
      New.IsGuarded = true;
    }
    Choices[Entry->second].Tokens.push_back(T);
  });
}

std::vector<LongChoice> dump::findLongChoices(const Compilation &C) {
  const BNF &B = C.Lowered;
  std::vector<LongChoice> Choices;
  for (Decision &Fork : describeDecisions(C))
    if (C.Analysis.Reachable[Fork.Nonterminal])
      Choices.push_back({std::move(Fork)});
  for (NonterminalId N : B.Nonterminals.ids())
    if (C.Analysis.Reachable[N])
      addGuarded(C, N, Choices);
  llvm::stable_sort(Choices, [&](const LongChoice &X, const LongChoice &Y) {
    return std::pair(B.Nonterminals[X.Nonterminal].Origin, X.Nonterminal) <
           std::pair(B.Nonterminals[Y.Nonterminal].Origin, Y.Nonterminal);
  });
  return Choices;
}

void dump::addExamples(const Compilation &C, std::vector<LongChoice> &Choices) {
  std::vector<std::pair<ProductionId, TerminalId>> Wanted;
  for (const LongChoice &Choice : Choices)
    for (ProductionId P : Choice.Sides)
      Wanted.emplace_back(P, Choice.Tokens.front());
  auto Found = findExamples(C.Written, C.Lowered, C.Analysis, Wanted);
  auto Next = Found.begin();
  for (LongChoice &Choice : Choices)
    while (Choice.Examples.size() != Choice.Sides.size())
      Choice.Examples.push_back(std::move(*Next++));
}
