//===- Facts.cpp - What the dump formats have in common -------------------===//

#include "Facts.h"

#include "llgen/Grammar/Spelling.h"
#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/StringExtras.h"

#include <bitset>
#include <map>

using namespace llgen;
using namespace llgen::dump;

llvm::StringRef dump::nameOf(DumpView View) {
  static constexpr const char *Names[] = {
      "symbols",   "productions",   "nullable", "first",
      "follow",    "table",         "expected", "conflicts",
      "decisions", "repair-tables", "lexer",    "stats"};
  return Names[static_cast<unsigned>(View)];
}

llvm::StringRef dump::nameOf(Nonterminal::Role Is) {
  static constexpr const char *Names[] = {"rule",      "group",    "option",
                                          "loop",      "factored", "operand",
                                          "operators", "suffixes"};
  return Names[static_cast<unsigned>(Is)];
}

llvm::StringRef dump::nameOf(Associativity Assoc) {
  static constexpr const char *Names[] = {"left", "right", "nonassoc"};
  return Names[static_cast<unsigned>(Assoc)];
}

Facts::Facts(const Compilation &C, const DumpOptions &Options)
    : C(C), G(C.Written), B(C.Lowered), ShowMarkers(Options.Markers),
      GrammarText(Options.Text) {
  for (TerminalId T : G.Terminals.ids()) {
    Spellings.add(G.Terminals[T].spelling());
    Terminals.push_back(T);
  }
  std::rotate(Terminals.begin(), Terminals.begin() + 1, Terminals.end());
  std::sort(Terminals.begin(), Terminals.end() - 1,
            [&](TerminalId X, TerminalId Y) { return name(X) < name(Y); });

  for (NonterminalId N : B.Nonterminals.ids())
    Nonterminals.push_back(N);
  llvm::stable_sort(Nonterminals, [&](NonterminalId X, NonterminalId Y) {
    return B.Nonterminals[X].Origin < B.Nonterminals[Y].Origin;
  });
}

Strings Facts::sorted(const llvm::BitVector &Set) const {
  return spell(llvm::make_filter_range(
      Terminals, [&](TerminalId T) { return Set.test(index(T)); }));
}

bool Facts::isStart(NonterminalId N) const {
  return llvm::is_contained(G.Starts, RuleId{index(N)});
}

std::string Facts::describe(const Marker &M) const {
  std::string Number = std::to_string(M.Arg);
  std::string Back = M.Back ? " back " + std::to_string(M.Back) : "";
  switch (M.Kind) {
  case MarkerKind::Open:
    return "open " + G.Rules[RuleId{M.Arg}].Name;
  case MarkerKind::Reopen:
    return "reopen " + G.Rules[RuleId{M.Arg}].Name;
  case MarkerKind::Close:
    return "close " + Number;
  case MarkerKind::Label:
    return "label " + G.Labels[M.Arg] + Back;
  case MarkerKind::Action:
    return "action " + Number + Back;
  case MarkerKind::Pop:
    return "pop " + Number;
  case MarkerKind::Args:
    return "args " + Number;
  case MarkerKind::EndArgs:
    break;
  }
  return "end-args " + Number;
}

std::string Facts::describe(const Item &I) const {
  switch (I.What) {
  case Item::Kind::Terminal:
    return name(I.terminal());
  case Item::Kind::Nonterminal:
    return name(I.nonterminal());
  case Item::Kind::Marker:
    return "<" + describe(B.Markers[I.Value]) + ">";
  case Item::Kind::Now:
    return "<now " + std::to_string(I.Value) + ">";
  case Item::Kind::Commit:
    break;
  }
  return "<commit>";
}

Strings Facts::body(ProductionId P) const {
  Strings Result;
  for (const Item &I : B.Productions[P].Items)
    if (I.isSymbol() || ShowMarkers)
      Result.push_back(describe(I));
  if (B.Productions[P].IsEof)
    Result.emplace_back("%eof");
  return Result;
}

Strings Facts::guard(ProductionId P) const {
  Strings Result;
  for (const Condition &Test : B.Productions[P].When) {
    if (Test.isGap()) {
      Result.emplace_back(Test.keyword());
      continue;
    }
    if (Test.isIf()) {
      Result.push_back("%if { " +
                       codeOnOneLine(G.Predicates[Test.Predicate].Text) + " }");
      continue;
    }
    Strings Positions;
    for (const PeekSet &Set : Test.Window) {
      if (Set.Before)
        Positions.emplace_back(keywordOf(*Set.Before));
      Strings Members = spell(Set.Terminals);
      for (RuleId R : Set.Rules)
        Members.push_back(G.Rules[R].Name);
      std::string Choice = llvm::join(Members, " | ");
      Positions.push_back(Members.size() == 1 ? Choice : "(" + Choice + ")");
    }
    Result.push_back(Test.keyword() + ("(" + llvm::join(Positions, " ") + ")"));
  }
  return Result;
}

Strings Facts::set(DumpView View, NonterminalId N) const {
  const Sets &S = C.Analysis;
  if (View == DumpView::Follow)
    return sorted(S.Follow[N]);
  if (View == DumpView::First) {
    Strings First = sorted(S.First[N]);
    if (S.Nullable[N])
      First.emplace_back("%empty");
    return First;
  }
  llvm::BitVector Expected = S.First[N];
  if (S.Skippable[N])
    Expected |= S.Follow[N];
  else if (S.Nullable[N] && S.Follow[N][index(EndTerminal)])
    Expected.set(index(EndTerminal));
  for (TerminalId T : B.Nonterminals[N].Refused)
    if (C.Choices.cell(N, T).empty())
      Expected.reset(index(T));
  return sorted(Expected);
}

std::vector<ListedClash> Facts::conflicts() const {
  std::vector<ListedClash> Listed;
  for (Conflict &Choice : explainConflicts(G, B, C.Analysis, C.Choices))
    for (Clash &Pair : Choice.Clashes)
      Listed.push_back({std::move(Pair), Choice.Choice});
  for (const Ambiguity &Found :
       findAmbiguities(G, B, C.Analysis, C.Choices, C.Table.View)) {
    Example Input{{}, Found.Position};
    for (InputToken Token :
         llvm::ArrayRef<InputToken>(Found.Tokens).drop_back())
      Input.Tokens.push_back(Token.Kind);
    Listed.push_back(
        {Found.Sides, B.Productions[Found.Sides.Loser].Left, true});
    Listed.back().WinnerExample = Listed.back().LoserExample = Input;
  }
  return Listed;
}

/// Counts the copies that lowering makes of a written choice as one.
template <typename Range>
static std::size_t countWritten(const BNF &B, const Range &Entries) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> Places;
  for (const auto &Entry : Entries) {
    const auto [Begin, End] = B.Nonterminals[Entry.Choice].Where;
    Places.emplace(Begin, End);
  }
  return Places.size();
}

std::size_t Facts::numForks() const {
  return countWritten(B, findForks(B, C.Analysis, C.Choices));
}

std::vector<LongChoice> Facts::decisions() const {
  std::vector<LongChoice> Choices = findLongChoices(C);
  addExamples(C, Choices);
  return Choices;
}

std::string Facts::Place::str() const {
  return (File.empty() ? "" : detail::visibleText(File) + ':') +
         std::to_string(Line) + ':' + std::to_string(Column);
}

std::optional<Facts::Place> Facts::positionOf(Range Written) const {
  if (!GrammarText)
    return std::nullopt;
  const SourceSet::Location At = GrammarText->locate(Written);
  return Place{At.start(), At.File.isFirst() ? "" : At.File.RelativePath};
}

Strings Facts::marked(const Example &Input, const char *Mark) const {
  Strings Tokens = spell(Input.Tokens);
  Tokens.insert(Tokens.begin() + Input.Position, Mark);
  return Tokens;
}

detail::FMQTables &Facts::fmq() {
  if (!FMQ)
    FMQ.emplace(C.Table.View);
  return *FMQ;
}

std::optional<Insertion> Facts::cheapest(NonterminalId N) {
  if (auto Tokens = fmq().cheapest(N))
    return Insertion{spell(*Tokens), fmq().costOf(*Tokens)};
  return std::nullopt;
}

/// FMQ's tables give columns, and the dumps show rows.
void Facts::gatherPrefixes() {
  PrefixRows.resize(B.Nonterminals.size());
  std::map<detail::TokenString, unsigned> Known;
  for (TerminalId T : terminals())
    for (const auto &[N, Tokens] : fmq().prefixes(index(T))) {
      auto [Entry, IsNew] = Known.try_emplace(Tokens, Prefixes.size());
      if (IsNew)
        Prefixes.push_back(Tokens);
      PrefixRows[N].emplace_back(T, Entry->second);
    }
}

std::vector<std::pair<TerminalId, Insertion>> Facts::prefixes(NonterminalId N) {
  if (PrefixRows.empty())
    gatherPrefixes();
  std::vector<std::pair<TerminalId, Insertion>> Row;
  for (auto [T, I] : PrefixRows[N])
    Row.push_back({T, {spell(Prefixes[I]), fmq().costOf(Prefixes[I])}});
  return Row;
}

std::optional<Counterexample> Facts::uncorrectable(unsigned Entry) {
  if (auto Found = fmq().findUncorrectable(Entry))
    return Counterexample{spell(Found->Prefix),
                          name(TerminalId{Found->Refused})};
  return std::nullopt;
}

static std::string spellByte(unsigned Byte) {
  if (Byte <= ' ' || Byte > '~')
    return {'\\', 'x', llvm::hexdigit(Byte >> 4), llvm::hexdigit(Byte & 15)};
  std::string Text(1, static_cast<char>(Byte));
  return llvm::StringRef("[]\\-^").contains(Text) ? "\\" + Text : Text;
}

static std::string spellClass(const std::bitset<256> &Bytes) {
  std::string Text = "[";
  for (unsigned Byte = 0; Byte != Bytes.size(); ++Byte) {
    if (!Bytes[Byte])
      continue;
    unsigned First = Byte;
    while (Byte + 1 != Bytes.size() && Bytes[Byte + 1])
      ++Byte;
    Text += spellByte(First);
    if (Byte != First)
      Text += (Byte == First + 1 ? "" : "-") + spellByte(Byte);
  }
  return Text + "]";
}

std::vector<std::pair<TerminalId, unsigned>>
Facts::contextualStarts(unsigned Mode) const {
  const Automaton::ContextualTokens &All = C.Lexer.Contextual;
  std::vector<std::pair<TerminalId, unsigned>> Starts;
  for (std::size_t I = 0; I != All.Terminals.size(); ++I)
    if (unsigned State = All.Starts[Mode * All.Terminals.size() + I])
      Starts.emplace_back(All.Terminals[I], State);
  return Starts;
}

std::vector<LexerEdge> Facts::edges(unsigned State) const {
  std::map<unsigned, std::bitset<256>> ByTarget;
  for (unsigned Byte = 0; Byte != 256; ++Byte)
    if (unsigned Target = C.Lexer.step(State, Byte))
      ByTarget[Target].set(Byte);
  std::vector<LexerEdge> Edges;
  for (const auto &[Target, Bytes] : ByTarget)
    Edges.push_back({spellClass(Bytes), Target});
  return Edges;
}

std::string Facts::accepts(unsigned State) const {
  if (!C.Lexer.Accept[State])
    return "";
  const detail::LexTables &Lex = C.Table.View.Lex;
  if (Lex.ruleAt(State).does(detail::LexAction::ContextEnd))
    return "(context)";
  if (Lex.ruleAt(State).isTest()) {
    auto Target = [&](detail::TestEdge Edge) {
      detail::DFAState To = Lex.follow(State, Edge);
      return To == detail::DeadState ? "fail" : std::to_string(To);
    };
    return (Lex.ruleAt(State).does(detail::LexAction::TestFor) ? "(?="
                                                               : "(?!") +
           Target(detail::TestEdge::Context) + ") then " +
           Target(detail::TestEdge::Holds) + " else " +
           Target(detail::TestEdge::Fails);
  }
  const LexRule &Rule = G.LexRules[C.Lexer.Accept[State] - 1];
  static constexpr const char *Directives[] = {"", "%skip", "%invalid",
                                               "%nested"};
  std::string Text = Rule.What == LexRule::Kind::Token
                         ? name(Rule.Yields)
                         : Directives[static_cast<unsigned>(Rule.What)];
  if (Rule.More)
    Text = "%more";
  for (ModeStep Step : Rule.ModeSteps)
    Text += " " + spellModeStep(G, Step);
  if (Rule.Joins)
    Text += " %join";
  if (C.Lexer.hasCloser(C.Lexer.Accept[State] - 1))
    return Text + " up to \\1";
  return Rule.Hook ? Text + " %hook" : Text;
}

static std::size_t bytesOf(const detail::Packed &Array) {
  return std::size_t{Array.size()} * Array.width();
}

Statistics Facts::statistics() const {
  std::size_t Alternatives = 0, Filled = 0;
  for (const Rule &R : G.Rules)
    Alternatives += R.Alternatives.size();
  for (NonterminalId N : Nonterminals)
    C.Choices.forEachCell(N, [&](TerminalId, PredictTable::Cell) { ++Filled; });
  std::size_t Cells = Nonterminals.size() * Terminals.size();

  const detail::Tables &T = C.Table.View;
  std::size_t Lookahead = T.Lookahead, NumUnbounded = 0;
  if (B.IsAuto)
    for (const LongChoice &Choice : findLongChoices(C)) {
      if (Choice.isBounded())
        Lookahead = std::max<std::size_t>(Lookahead, Choice.Lookahead);
      NumUnbounded += !Choice.isBounded();
    }
  Statistics Stats{
      {{"terminals", Terminals.size()},
       {"rules", G.Rules.size()},
       {"alternatives", Alternatives},
       {"nonterminals", Nonterminals.size()},
       {"productions", B.Productions.size()},
       {"conflicts", B.IsAuto ? countWritten(B, conflicts())
                              : findConflicts(B, C.Analysis, C.Choices).size()},
       {"lookahead", Lookahead},
       {"lexer-states", endState() - 1},
       {"lexer-classes", C.Lexer.NumClasses},
       {"lexer-bytes",
        bytesOf(T.Lex.ByteClass) + bytesOf(T.Lex.Next) + bytesOf(T.Lex.Accept)},
       {"parser-bytes", bytesOf(T.Code) + bytesOf(T.ProductionStart) +
                            bytesOf(T.Predict) + bytesOf(T.PredictRows) +
                            bytesOf(T.PredictOwners)},
       {"table-cells", Cells},
       {"table-filled", Filled}},
      static_cast<double>(Filled) / Cells};
  if (B.IsAuto)
    Stats.Counts.insert(Stats.Counts.end(),
                        {{"forks", numForks()}, {"unbounded", NumUnbounded}});
  return Stats;
}
