//===- LexerTables.cpp - The lexer's automaton and rules ------------------===//

#include "Builders.h"

using namespace llgen;
using detail::LexAction;
using detail::ModeChange;

namespace {
/// The columns that describe lexer rules.
struct RuleColumns {
  Numbers Action, Arg, Mode, Hook, Joins, IsLiteral;
  std::vector<Numbers> LaterModes;
  std::vector<std::string> Messages, Nested, SkipNames;

  void add(const LexRule &R);
  void addAction(LexAction What, std::uint32_t Argument) {
    Action.push_back(static_cast<std::uint32_t>(What));
    Arg.push_back(Argument);
    Mode.push_back(ModeChange().encode());
    LaterModes.emplace_back();
    Hook.push_back(0);
    Joins.push_back(false);
    IsLiteral.push_back(false);
    SkipNames.emplace_back();
  }
};
} // namespace

static std::uint32_t encode(ModeStep Step) {
  if (Step.What == ModeStep::Kind::Pop)
    return ModeChange{ModeChange::Pop}.encode();
  bool IsPush = Step.What == ModeStep::Kind::Push;
  return ModeChange{IsPush ? ModeChange::Push : ModeChange::Switch, Step.Mode}
      .encode();
}

void RuleColumns::add(const LexRule &R) {
  switch (R.What) {
  case LexRule::Kind::Token:
    addAction(LexAction::Token, index(R.Yields));
    break;
  case LexRule::Kind::Skip:
    addAction(R.More ? LexAction::More : LexAction::Skip, 0);
    break;
  case LexRule::Kind::Invalid:
    addAction(LexAction::Invalid, Messages.size());
    Messages.push_back(R.Text);
    break;
  case LexRule::Kind::Nested:
    addAction(LexAction::Nested, Nested.size() / 2);
    Nested.insert(Nested.end(), {R.Pattern.Text, R.Text});
    break;
  }
  if (!R.ModeSteps.empty())
    Mode.back() = encode(R.ModeSteps.front());
  for (std::size_t I = 1; I < R.ModeSteps.size(); ++I)
    LaterModes.back().push_back(encode(R.ModeSteps[I]));
  Hook.back() = R.Hook ? 1 + *R.Hook : 0;
  Joins.back() = R.Joins;
  IsLiteral.back() = R.IsLiteral;
  SkipNames.back() = R.Name;
}

static detail::LineTables buildLineTables(const Grammar &G, TableSet &Out) {
  detail::LineTables Lines;
  IndexedVector<TerminalId, detail::LineEffect> Effects(G.Terminals.size());
  if (G.Layout) {
    Lines.Newline = index(G.Layout->Newline);
    Lines.Indent = index(G.Layout->Indent);
    Lines.Dedent = index(G.Layout->Dedent);
    for (auto [Opener, Closer] : G.Layout->Brackets)
      Effects[Opener].Opens = Effects[Closer].Closes = true;
  }
  for (const ImpliedToken &Implied : G.Implied)
    for (TerminalId Before : Implied.After)
      Effects[Before].Implies = index(Implied.Kind);
  Numbers Words;
  for (detail::LineEffect Effect : Effects)
    Words.push_back(Effect.encode());
  Lines.Effects = Out.pack(Words);
  return Lines;
}

void llgen::buildLexerTables(const Grammar &G, const Automaton &DFA,
                             TableSet &Out) {
  detail::LexTables &Lex = Out.View.Lex;
  Lex.NumClasses = DFA.NumClasses;
  Lex.InputStart = DFA.InputStart;
  Lex.StrictUTF8 = G.StrictUTF8;
  Lex.ByteClass = Out.pack(DFA.ByteClass);
  Lex.Next = Out.pack(DFA.Next);
  Lex.Accept = Out.pack(DFA.Accept);
  Lex.ModeStart = Out.pack(DFA.ModeStart);

  RuleColumns Rules;
  std::vector<std::string> Samples = DFA.RuleSample;
  for (const LexRule &R : G.LexRules) {
    std::string &Sample = Samples[Rules.Action.size()];
    if (R.What == LexRule::Kind::Token &&
        Sample == Out.View.TerminalText[index(R.Yields)])
      Sample.clear();
    Rules.add(R);
    if (DFA.hasCloser(Rules.Hook.size() - 1))
      Rules.Hook.back() = 1;
  }
  if (DFA.HasTests)
    for (LexAction What :
         {LexAction::TestFor, LexAction::TestAgainst, LexAction::ContextEnd}) {
      Rules.addAction(What, 0);
      Samples.emplace_back();
    }
  Lex.RuleSample = Out.packStrings(Samples);
  Lex.RuleAction = Out.pack(Rules.Action);
  Lex.RuleArg = Out.pack(Rules.Arg);
  Lex.RuleMode = Out.pack(Rules.Mode);
  if (llvm::any_of(G.LexRules,
                   [](const LexRule &R) { return R.ModeSteps.size() > 1; }))
    Lex.RuleLaterModes = Out.packLists(Rules.LaterModes);
  Lex.RuleHook = Out.pack(Rules.Hook);
  if (llvm::is_contained(Rules.Joins, 1U))
    Lex.RuleJoins = Out.pack(Rules.Joins);
  if (llvm::any_of(G.LexRules,
                   [](const LexRule &R) { return !R.Name.empty(); }))
    Lex.RuleSkipNames = Out.packStrings(Rules.SkipNames);
  if (G.Layout || !G.Implied.empty())
    Lex.Lines = buildLineTables(G, Out);
  Lex.Messages = Out.packStrings(Rules.Messages);
  Lex.Nested = Out.packStrings(Rules.Nested);
  Numbers Contextual;
  for (TerminalId T : DFA.Contextual.Terminals)
    Contextual.push_back(index(T));
  if (!Contextual.empty())
    Lex.Contextual = {Out.pack(Contextual), Out.pack(DFA.Contextual.Starts),
                      Out.pack(DFA.Contextual.RuleContested),
                      Out.pack(DFA.Contextual.RuleRanks)};
  if (auto Closers = DFA.Closers; !Closers.empty()) {
    Closers.resize(Rules.Action.size());
    Lex.Closers = {Out.packLists(Closers), Out.packStrings(DFA.CloserTexts)};
  }
  if (!DFA.Recursion.Nodes.empty())
    Lex.Recursion = {
        Out.pack(DFA.Recursion.Nodes), Out.packLists(DFA.Recursion.Sets),
        Out.packLists(DFA.Recursion.Starts), Out.pack(Rules.IsLiteral)};
}
