//===- Contextual.cpp - Where contextual tokens compete -------------------===//

#include "Contextual.h"

#include "llvm/ADT/SetVector.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

std::vector<TerminalId> lex::contextualTerminals(const Grammar &G) {
  std::vector<TerminalId> Found;
  for (TerminalId T : G.Terminals.ids())
    if (G.Terminals[T].IsContextual)
      Found.push_back(T);
  return Found;
}

static bool isContextual(const Grammar &G, const LexRule &Rule) {
  return Rule.What == LexRule::Kind::Token &&
         G.Terminals[Rule.Yields].IsContextual;
}

unsigned lex::startGroupOf(const Grammar &G, const LexRule &Rule) {
  if (!isContextual(G, Rule))
    return 0;
  return 1 + count_if(
                 ArrayRef<Terminal>(G.Terminals).take_front(index(Rule.Yields)),
                 [](const Terminal &T) { return T.IsContextual; });
}

bool lex::checkContextual(const Grammar &G, ArrayRef<Pattern> Patterns,
                          Reporter &Report) {
  std::vector<TerminalId> All = contextualTerminals(G);
  bool IsValid = All.size() <= llgen::detail::MaxContextual;
  if (!IsValid)
    Report.error("bad-contextual",
                 G.Terminals[All[llgen::detail::MaxContextual]].Where,
                 "at most " + Twine(llgen::detail::MaxContextual) +
                     " tokens can be contextual; for keywords, use %soft");
  for (auto [Rule, Parsed] : zip(G.LexRules, Patterns))
    if (isContextual(G, Rule) && Parsed.Body->IsRecursive) {
      Report.error("bad-contextual", Rule.Pattern.Where,
                   "the pattern of a contextual token cannot be recursive");
      IsValid = false;
    }
  return IsValid;
}

namespace {

/// Runs each contextual token's DFA beside the main one, over all texts.
class RivalSearch {
public:
  RivalSearch(const Grammar &G, const DFA &D, ArrayRef<std::uint32_t> Ranks)
      : Rival(G.LexRules.size()), BeatenBy(Rival), Wins(Rival.size()), D(D),
        Ranks(Ranks) {}

  /// Returns false if there are too many pairs of states to visit.
  bool run(StateId Contextual, StateId Main);

  /// By ordinary rule, a contextual one that may beat its match.
  std::vector<std::optional<unsigned>> Rival;
  /// By contextual rule, an ordinary one that wins a tie with it.
  std::vector<std::optional<unsigned>> BeatenBy;
  /// By contextual rule, whether it is the best match of some text.
  std::vector<bool> Wins;

private:
  void compare(StateId Contextual, StateId Main);
  std::optional<unsigned> ruleAfter(StateId State);

  const DFA &D;
  ArrayRef<std::uint32_t> Ranks;
  SetVector<std::pair<StateId, StateId>> Reached;
  size_t NumVisited = 0;
};

} // namespace

/// Some rule that matches if the scan goes on from \p State.
std::optional<unsigned> RivalSearch::ruleAfter(StateId State) {
  SetVector<StateId> Later;
  auto AddSuccessors = [&](StateId From) {
    for (Symbol On = 0; On != D.numLetters(); ++On)
      if (StateId To = D.step(D.afterFailing(From), On))
        Later.insert(To);
  };
  AddSuccessors(State);
  for (size_t I = 0; I != Later.size(); ++I) {
    if (SmallVector<unsigned, 2> Rules = D.rulesAt(Later[I]); !Rules.empty())
      return Rules.front();
    AddSuccessors(Later[I]);
  }
  return std::nullopt;
}

/// Neither state is a test.
void RivalSearch::compare(StateId Contextual, StateId Main) {
  std::uint32_t Own = D.Accept[Contextual], Other = D.Accept[Main];
  bool WinsHere = Own && (!Other || Ranks[Own - 1] < Ranks[Other - 1]);
  if (WinsHere)
    Wins[Own - 1] = true;
  else if (Own)
    BeatenBy[Own - 1] = Other - 1;
  if (Other && !Rival[Other - 1])
    Rival[Other - 1] = WinsHere ? Own - 1 : ruleAfter(Contextual);
}

bool RivalSearch::run(StateId Contextual, StateId Main) {
  constexpr size_t MaxSteps = 1 << 26;
  auto Reach = [&](StateId Own, StateId Other) {
    if (Own != Dead)
      Reached.insert({Own, Other});
  };
  for (Reach(Contextual, Main); NumVisited != Reached.size(); ++NumVisited) {
    if (NumVisited * D.NumSymbols > MaxSteps)
      return false;
    auto [Own, Other] = Reached[NumVisited];
    if (D.isTest(Own) || D.isTest(Other)) {
      for (TestEdge Edge : {TestEdge::Holds, TestEdge::Fails})
        D.isTest(Own) ? Reach(D.follow(Own, Edge), Other)
                      : Reach(Own, D.follow(Other, Edge));
      continue;
    }
    compare(Own, Other);
    for (Symbol On = 0; On != D.numLetters(); ++On)
      Reach(D.step(Own, On), D.step(Other, On));
  }
  return true;
}

/// Whether line tokens keep a contextual token from beating \p Rule. They
/// depend on which text is skipped, and the parser must have taken them before
/// it can say what it takes next.
static bool isOutOfReach(const Grammar &G, const LexRule &Rule) {
  return (G.Layout || !G.Implied.empty()) &&
         (Rule.What == LexRule::Kind::Skip ||
          Rule.What == LexRule::Kind::Nested);
}

static void reportLosers(const Grammar &G, const RivalSearch &Found,
                         Reporter &Report) {
  for (unsigned Number = 0; Number != G.LexRules.size(); ++Number) {
    const LexRule &Rule = G.LexRules[Number];
    if (std::optional<unsigned> Winner = Found.BeatenBy[Number];
        Winner && !Found.Wins[Number])
      Report
          .warning("unmatched-pattern", Rule.Pattern.Where,
                   "this can never match, even where the parser can take it")
          .Notes.push_back({G.LexRules[*Winner].Pattern.Where,
                            "this matches the same text and wins: literals "
                            "come first, then the earlier pattern"});
    if (std::optional<unsigned> Loser = Found.Rival[Number];
        Loser && isOutOfReach(G, Rule))
      Report
          .warning("skipped-token", G.LexRules[*Loser].Pattern.Where,
                   "with %layout or %implied, a contextual token loses to "
                   "skipped text, even where it is the better match")
          .Notes.push_back({Rule.Pattern.Where, "this may match its start"});
  }
}

/// Literals win ties, and then the earlier rule.
static std::vector<std::uint32_t> rankRules(const Grammar &G) {
  std::vector<std::uint32_t> Ranks;
  for (const LexRule &Rule : G.LexRules)
    Ranks.push_back(Ranks.size() + (Rule.IsLiteral ? 0 : G.LexRules.size()));
  return Ranks;
}

void lex::findContests(const Grammar &G, ArrayRef<Pattern> Patterns,
                       const DFA &D, Automaton &Out, Reporter &Report) {
  Automaton::ContextualTokens &Result = Out.Contextual;
  Result.Terminals = contextualTerminals(G);
  if (Result.Terminals.empty())
    return;
  Result.RuleRanks = rankRules(G);

  RivalSearch Search(G, D, Result.RuleRanks);
  size_t GroupSize = D.Starts.size() / (1 + Result.Terminals.size());
  bool IsComplete = true;
  for (size_t I = GroupSize; IsComplete && I != D.Starts.size(); ++I)
    IsComplete = Search.run(D.Starts[I], D.Starts[I % GroupSize]);
  if (IsComplete)
    reportLosers(G, Search, Report);

  // The DFA does not have the recursive rules.
  for (auto [Rule, Parsed, Rival] : zip(G.LexRules, Patterns, Search.Rival))
    Result.RuleContested.push_back(
        (Rival || !IsComplete || Parsed.Body->IsRecursive) &&
        !isContextual(G, Rule) && !isOutOfReach(G, Rule));
}
