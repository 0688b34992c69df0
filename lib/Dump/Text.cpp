//===- Text.cpp - A grammar's sets and tables as text ---------------------===//
//
// One fact a line, each line complete in itself, for grep and FileCheck.
//
//===----------------------------------------------------------------------===//

#include "Facts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llgen;
using namespace llgen::dump;

namespace {

class TextDumper : Facts {
public:
  TextDumper(const Compilation &C, const DumpOptions &Options,
             llvm::raw_ostream &OS)
      : Facts(C, Options), OS(OS) {}

  void print(DumpView View);

private:
  std::string rightSide(ProductionId P) const;
  std::string at(Range Written) const;
  void printTerminal(TerminalId T);
  void printSymbols();
  void printProductions();
  void printNullable();
  void printSets(DumpView View);
  void printTable();
  void printSide(llvm::StringRef Fate, ProductionId P,
                 const std::optional<Example> &Input);
  void printConflicts();
  void printDecisions();
  void printInsertion(const llvm::Twine &Entry, const Insertion &Value);
  void printRepairTables();
  void printLexer();
  void printStats();

  llvm::raw_ostream &OS;
};

} // namespace

static std::string asString(const Strings &Symbols) {
  return Symbols.empty() ? "%empty" : llvm::join(Symbols, " ");
}

static std::string asSet(const Strings &Members) {
  return Members.empty() ? "{ }" : "{ " + llvm::join(Members, " ") + " }";
}

std::string TextDumper::rightSide(ProductionId P) const {
  Strings Parts = guard(P);
  Parts.push_back(asString(body(P)));
  if (llvm::StringRef Name = alternativeName(G, B, P); !Name.empty())
    Parts.push_back("#" + Name.str());
  return llvm::join(Parts, " ");
}

void TextDumper::printTerminal(TerminalId T) {
  const Terminal &Term = G.Terminals[T];
  OS << "terminal " << name(T);
  if (Term.Prec)
    OS << ", %" << nameOf(Term.Prec->Assoc) << ' ' << Term.Prec->Level;
  if (Term.Base)
    OS << ", stands for " << name(*Term.Base);
  OS << '\n';
}

void TextDumper::printSymbols() {
  for (TerminalId T : terminals())
    printTerminal(T);
  for (NonterminalId N : nonterminals())
    OS << nameOf(B.Nonterminals[N].Is) << ' ' << name(N)
       << (isStart(N) ? ", start\n" : "\n");
}

void TextDumper::printProductions() {
  for (NonterminalId N : nonterminals())
    for (ProductionId P : B.Nonterminals[N].Productions)
      OS << name(N) << " ::= " << rightSide(P) << '\n';
}

void TextDumper::printNullable() {
  Strings Names;
  for (NonterminalId N : nonterminals())
    if (C.Analysis.Nullable[N])
      Names.push_back(name(N));
  OS << "NULLABLE = " << asSet(Names) << '\n';
}

void TextDumper::printSets(DumpView View) {
  for (NonterminalId N : nonterminals())
    OS << nameOf(View).upper() << '(' << name(N)
       << ") = " << asSet(set(View, N)) << '\n';
}

void TextDumper::printTable() {
  for (NonterminalId N : nonterminals())
    for (TerminalId T : terminals()) {
      Strings Tried;
      const PredictTable::Cell Cell = C.Choices.cell(N, T);
      for (ProductionId P : Cell)
        Tried.push_back(
            (P != Cell.back() && forksAt(B, P, T) ? "<fork> " : "") +
            rightSide(P));
      if (!Tried.empty())
        OS << "TABLE(" << name(N) << ", " << name(T)
           << ") = " << llvm::join(Tried, " | ") << '\n';
    }
}

std::string TextDumper::at(Range Written) const {
  const std::optional<Place> At = positionOf(Written);
  return At ? " at " + At->str() : "";
}

void TextDumper::printSide(llvm::StringRef Fate, ProductionId P,
                           const std::optional<Example> &Input) {
  OS << "  " << Fate << ": " << name(B.Productions[P].Left)
     << " ::= " << rightSide(P) << '\n';
  if (Input)
    OS << "    as in: " << asString(marked(*Input, ".")) << '\n';
}

void TextDumper::printConflicts() {
  const std::vector<ListedClash> Conflicts = conflicts();
  if (Conflicts.empty())
    OS << "no conflicts\n";
  for (const ListedClash &Pair : Conflicts) {
    OS << "CONFLICT(" << name(Pair.Choice)
       << ") = " << asSet(sorted(Pair.Tokens)) << ' ' << kindName(Pair.What)
       << (Pair.IsAmbiguous ? ", ambiguous\n" : "\n");
    printSide("wins", Pair.Winner, Pair.WinnerExample);
    printSide("loses", Pair.Loser, Pair.LoserExample);
  }
  if (std::size_t Count = numForks())
    OS << Count << (Count == 1 ? " choice forks" : " choices fork")
       << "; see --decisions\n";
}

void TextDumper::printDecisions() {
  const std::vector<LongChoice> Choices = decisions();
  if (Choices.empty())
    OS << "no choice needs more than one token\n";
  for (const LongChoice &Choice : Choices) {
    OS << "DECISION(" << name(Choice.Nonterminal)
       << ") = " << asSet(sorted(Choice.Tokens))
       << at(B.Nonterminals[Choice.Nonterminal].Where) << ", "
       << Choice.describe() << '\n';
    for (auto [P, Input] : llvm::zip(Choice.Sides, Choice.Examples))
      printSide("side" + at(B.Productions[P].Where), P, Input);
  }
}

void TextDumper::printInsertion(const llvm::Twine &Entry,
                                const Insertion &Value) {
  OS << Entry << " = " << asString(Value.Tokens) << ", cost " << Value.Price
     << '\n';
}

void TextDumper::printRepairTables() {
  for (TerminalId T : terminals())
    if (T != EndTerminal)
      OS << "COST(" << name(T) << ") = insert "
         << C.Table.View.InsertCost[index(T)] << " delete "
         << C.Table.View.DeleteCost[index(T)] << '\n';
  for (NonterminalId N : nonterminals())
    if (std::optional<Insertion> S = cheapest(N))
      printInsertion("S(" + name(N) + ")", *S);
  for (NonterminalId N : nonterminals())
    for (const auto &[T, E] : prefixes(N))
      printInsertion("E(" + name(N) + ", " + name(T) + ")", E);

  const bool HasForks = C.Table.View.HasForks;
  for (unsigned Entry = 0; Entry != G.Starts.size(); ++Entry) {
    OS << G.Rules[G.Starts[Entry]].Name;
    if (std::optional<Counterexample> Stuck = uncorrectable(Entry))
      OS << (HasForks ? " may not be" : " is not")
         << " insert-correctable: no insertion after "
         << asString(Stuck->Prefix) << " makes " << Stuck->Refused
         << " acceptable" << (HasForks ? " to one of the stacks\n" : "\n");
    else
      OS << " is insert-correctable\n";
  }
}

void TextDumper::printLexer() {
  for (unsigned Mode = 0; Mode != G.Modes.size(); ++Mode) {
    OS << "mode " << G.Modes[Mode] << " starts in state "
       << C.Lexer.ModeStart[Mode] << '\n';
    for (auto [T, State] : contextualStarts(Mode))
      OS << "mode " << G.Modes[Mode] << " starts contextual " << name(T)
         << " in state " << State << '\n';
  }
  for (unsigned State = 1; State < endState(); ++State) {
    if (std::string Match = accepts(State); !Match.empty())
      OS << "state " << State << " accepts " << Match << '\n';
    for (const LexerEdge &Edge : edges(State))
      OS << "state " << State << " on " << Edge.Bytes << " -> " << Edge.Target
         << '\n';
  }
}

void TextDumper::printStats() {
  Statistics Stats = statistics();
  for (const auto &[Name, Count] : Stats.Counts)
    OS << Name << ": " << Count << '\n';
  OS << "load factor: " << llvm::format("%.1f%%\n", 100 * Stats.LoadFactor);
}

void TextDumper::print(DumpView View) {
  switch (View) {
  case DumpView::Symbols:
    return printSymbols();
  case DumpView::Productions:
    return printProductions();
  case DumpView::Nullable:
    return printNullable();
  case DumpView::First:
  case DumpView::Follow:
  case DumpView::Expected:
    return printSets(View);
  case DumpView::Table:
    return printTable();
  case DumpView::Conflicts:
    return printConflicts();
  case DumpView::Decisions:
    return printDecisions();
  case DumpView::RepairTables:
    return printRepairTables();
  case DumpView::Lexer:
    return printLexer();
  case DumpView::Stats:
    return printStats();
  }
}

void llgen::dumpText(const Compilation &C, const DumpOptions &Options,
                     llvm::raw_ostream &OS) {
  TextDumper Dumper(C, Options, OS);
  llvm::ListSeparator Gap("\n");
  for (DumpView View : Options.Views) {
    if (Options.Views.size() > 1)
      OS << Gap << "# " << nameOf(View) << '\n';
    Dumper.print(View);
  }
}
