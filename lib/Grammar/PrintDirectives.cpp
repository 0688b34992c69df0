//===- PrintDirectives.cpp - Printing the directives of a grammar ---------===//

#include "Layout.h"
#include "llgen/Grammar/Walk.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llgen;
using namespace llgen::layout;

namespace {

class DirectivePrinter {
public:
  DirectivePrinter(const Grammar &G, Annotations &Notes, llvm::raw_ostream &OS)
      : G(G), Notes(Notes), OS(OS) {}

  void print() {
    for (auto Paragraph :
         {&DirectivePrinter::printOptions, &DirectivePrinter::printCode,
          &DirectivePrinter::printLexer, &DirectivePrinter::printPrecedence,
          &DirectivePrinter::printDescriptions,
          &DirectivePrinter::printRepair}) {
      std::uint64_t Before = OS.tell();
      (this->*Paragraph)();
      if (OS.tell() != Before)
        OS << '\n';
    }
  }

private:
  void printOptions();
  void printCode();
  void printLexer();
  void printLexRules();
  void printCommented(const Words &Line, const Comments &Remarks);
  void printOtherTokens();
  void printContext();
  void printPrecedence();
  void printDescriptions();
  void printRepair();

  bool isDefault(const LexRule &Rule) const;
  std::string headOf(const LexRule &Rule) const;
  Words tailOf(const LexRule &Rule) const;
  std::string spell(TerminalId T) const { return G.Terminals[T].spelling(); }
  void printText(const char *Keyword, const std::string &Symbol,
                 const std::optional<Snippet> &Text) {
    if (Text)
      OS << Keyword << ' ' << Symbol << ' ' << quoteLiteral(Text->Text) << '\n';
  }

  const Grammar &G;
  Annotations &Notes;
  llvm::raw_ostream &OS;
};

} // namespace

void DirectivePrinter::printOptions() {
  OS << "%grammar " << G.Name << '\n';
  if (G.AutoLookahead)
    OS << "%lookahead auto\n";
  if (G.Starts != std::vector{RuleId{0}} || G.Rules.front().isInstance()) {
    Words Line = {"%start"};
    for (RuleId R : G.Starts)
      Line.push_back(G.Rules[R].Name);
    fill(OS, Line);
  }
  if (G.ExpectedConflicts)
    OS << "%expect " << *G.ExpectedConflicts << '\n';
  std::map<RuleId, Words> Accepted;
  for (const AcceptedConflict &Entry : G.AcceptedConflicts)
    Accepted.try_emplace(Entry.In, Words{"%expect", G.Rules[Entry.In].Name})
        .first->second.push_back(Entry.On == EndTerminal ? "%eof"
                                                         : spell(Entry.On));
  for (const Words &Line : llvm::make_second_range(Accepted))
    fill(OS, Line);
}

void DirectivePrinter::printCode() {
  if (G.ContextType)
    OS << "%context " << angled(*G.ContextType) << '\n';
  if (G.StateType)
    OS << "%state " << angled(*G.StateType) << '\n';
  std::map<std::string, Words> Typed;
  for (const Rule &R : G.Rules)
    if (R.Type)
      Typed.try_emplace(R.Type->Text, Words{"%type", angled(*R.Type)})
          .first->second.push_back(R.Name);
  for (const auto &Entry : Typed)
    fill(OS, Entry.second);
  for (const Snippet &Code : G.Headers)
    OS << "%header " << braced(Code) << '\n';
  for (const Snippet &Code : G.Declarations)
    OS << "%declarations " << braced(Code) << '\n';
}

void DirectivePrinter::printLexer() {
  if (G.StrictUTF8)
    OS << "%utf8\n";
  if (llvm::any_of(G.LexRules, [](const LexRule &Rule) {
        return Rule.IsLiteral && Rule.IsCaseless;
      }))
    OS << "%caseless\n";
  if (G.Modes.size() > 1)
    OS << "%modes " << llvm::join(llvm::drop_begin(G.Modes), " ") << '\n';
  for (const Fragment &F : G.Fragments)
    printCommented({"%fragment " + F.Name + ' ' + quotePattern(F.Pattern.Text)},
                   takeComments(Notes, F.Pattern.Where));
  printLexRules();
  printOtherTokens();
  printContext();
}

void DirectivePrinter::printCommented(const Words &Line,
                                      const Comments &Remarks) {
  OS << (Remarks.Above.empty() ? "" : "\n");
  printComments(OS, Remarks.Above);
  fill(OS, Line, 0, 4, Remarks.After);
}

/// Whether the file gets \p Rule without asking. Such a rule has the place of
/// its token, or none if it skips white space.
bool DirectivePrinter::isDefault(const LexRule &Rule) const {
  if (Rule.What == LexRule::Kind::Skip)
    return !Rule.More && Rule.Pattern.Where.End == 0;
  return Rule.What == LexRule::Kind::Token && tailOf(Rule).empty() &&
         Rule.Pattern.Where.Begin == G.Terminals[Rule.Yields].Where.Begin;
}

std::string DirectivePrinter::headOf(const LexRule &Rule) const {
  if (Rule.What == LexRule::Kind::Token)
    return "%token " + spell(Rule.Yields);
  const std::string Name = Rule.Name.empty() ? "" : " " + Rule.Name;
  if (Rule.What == LexRule::Kind::Skip)
    return Rule.More ? "%more" : "%skip" + Name;
  return Rule.What == LexRule::Kind::Nested ? "%nested" + Name : "%invalid";
}

static bool hasText(const LexRule &Rule) {
  return Rule.What == LexRule::Kind::Invalid ||
         Rule.What == LexRule::Kind::Nested;
}

Words DirectivePrinter::tailOf(const LexRule &Rule) const {
  Words Tail, Modes;
  if (hasText(Rule))
    Tail.push_back(quoteLiteral(Rule.Text));
  for (unsigned Mode : Rule.Modes)
    Modes.push_back(G.Modes[Mode]);
  if (Rule.Joins)
    Tail.emplace_back("%join");
  if (Modes.size() > 2 && Modes.size() == G.Modes.size())
    Tail.emplace_back("%everywhere");
  else if (Rule.Modes != std::vector{0U})
    Tail.push_back("%in(" + llvm::join(Modes, " ") + ")");
  for (ModeStep Step : Rule.ModeSteps)
    Tail.push_back(spellModeStep(G, Step));
  if (Rule.Hook)
    Tail.push_back("%hook " + braced(G.Hooks[*Rule.Hook]));
  return Tail;
}

/// Keeps the order of the rules, which settles ties.
void DirectivePrinter::printLexRules() {
  IndexedVector<TerminalId, unsigned> Uses(G.Terminals.size());
  for (const Rule &R : G.Rules) {
    forEachTerminal(R.Alternatives, [&](TerminalId T) { ++Uses[T]; });
    // The tokens of a wildcard are not printed, so it declares none of them.
    forEachElement(R.Alternatives, [&](const Element &E) {
      if (E.isWildcard())
        forEachTerminal(E.Alternatives, [&](TerminalId T) { --Uses[T]; });
    });
  }
  IndexedVector<TerminalId, unsigned> NumRules(G.Terminals.size());
  for (const LexRule &Rule : G.LexRules)
    ++NumRules[Rule.Yields];

  Words Line, Tail;
  Comments Remarks;
  // The patterns that share a place share its comments too.
  std::uint32_t Place = 0;
  auto Flush = [&] {
    llvm::append_range(Line, Tail);
    if (!Line.empty())
      printCommented(std::exchange(Line, {}), Remarks);
  };
  for (const LexRule &Rule : G.LexRules) {
    const Terminal &T = G.Terminals[Rule.Yields];
    if (isDefault(Rule) &&
        (Rule.What == LexRule::Kind::Skip ||
         (NumRules[Rule.Yields] == 1 && (Uses[Rule.Yields] || T.Base))))
      continue;
    bool IsOwnText =
        T.IsLiteral && Rule.IsLiteral && T.Name == Rule.Pattern.Text;
    Comments Own = takeComments(Notes, Rule.Pattern.Where);
    const bool HasMoved = std::exchange(Place, Rule.Pattern.Where.Begin) !=
                          Rule.Pattern.Where.Begin;
    if (Line.empty() || Line[0] != headOf(Rule) || Tail != tailOf(Rule) ||
        hasText(Rule) || IsOwnText || !Own.empty() ||
        (HasMoved && !Remarks.empty())) {
      Flush();
      Remarks = std::move(Own);
      Line = {headOf(Rule)};
      Tail = tailOf(Rule);
    }
    if (!Rule.IsLiteral)
      Line.push_back(quotePattern(Rule.Pattern.Text) +
                     (Rule.IsCaseless ? "i" : ""));
    else if (!IsOwnText)
      Line.push_back(quoteLiteral(Rule.Pattern.Text));
  }
  Flush();
}

/// Soft keywords, computed tokens, and tokens for a user's lexer.
void DirectivePrinter::printOtherTokens() {
  IndexedVector<TerminalId, char> IsLexed(G.Terminals.size());
  for (const LexRule &Rule : G.LexRules)
    IsLexed[Rule.Yields] = true;
  std::map<TerminalId, Words> Soft;
  Words Bare = {"%terminals"};
  for (TerminalId Id : llvm::drop_begin(G.Terminals.ids())) {
    const Terminal &T = G.Terminals[Id];
    if (T.Predicate) {
      fill(OS, {"%token", T.spelling(), ":", spell(*T.Base),
                "%if " + braced(G.Predicates[*T.Predicate])});
      continue;
    }
    if (T.Base)
      Soft.try_emplace(*T.Base, Words{"%soft", spell(*T.Base)})
          .first->second.push_back(T.spelling());
    if (IsLexed[Id] || Id == G.ErrorTerminal || G.isLayout(Id))
      continue;
    // %terminals would leave these names their predefined meaning.
    if (T.Name == "identifier" || T.Name == "integer" || T.Name == "error")
      OS << "%token " << T.Name << '\n';
    else
      Bare.push_back(T.Name);
  }
  Bare.push_back(";");
  if (Bare.size() > 2)
    fill(OS, Bare);
  for (const auto &Entry : Soft)
    fill(OS, Entry.second);
}

void DirectivePrinter::printContext() {
  if (G.Layout) {
    Words Line = {"%layout", spell(G.Layout->Newline), spell(G.Layout->Indent),
                  spell(G.Layout->Dedent), "%suspend("};
    for (auto [Opener, Closer] : G.Layout->Brackets)
      Line.push_back(spell(Opener) + ' ' + spell(Closer));
    if (G.Layout->Brackets.empty())
      Line.pop_back();
    else
      Line.emplace_back(")");
    fill(OS, Line);
  }
  for (const ImpliedToken &Implied : G.Implied) {
    Words Line = {"%implied", spell(Implied.Kind), "%after("};
    for (TerminalId T : Implied.After)
      Line.push_back(spell(T));
    Line.emplace_back(")");
    fill(OS, Line);
  }
  Words Contextual = {"%contextual"};
  for (const Terminal &T : G.Terminals)
    if (T.IsContextual)
      Contextual.push_back(T.spelling());
  if (Contextual.size() > 1)
    fill(OS, Contextual);
}

void DirectivePrinter::printPrecedence() {
  std::map<unsigned, Words> Levels;
  auto Add = [&](const std::optional<Precedence> &Prec, std::string Name) {
    if (!Prec)
      return;
    Words &Line = Levels[Prec->Level];
    if (Line.empty())
      Line = {Prec->Assoc == Associativity::Left    ? "%left"
              : Prec->Assoc == Associativity::Right ? "%right"
                                                    : "%nonassoc"};
    if (!llvm::is_contained(Line, Name))
      Line.push_back(std::move(Name));
  };
  for (const Terminal &T : G.Terminals)
    Add(T.Prec, T.spelling());
  for (const Rule &R : G.Rules)
    forEachAlternative(R.Alternatives,
                       [&](const Alternative &A) { Add(A.Prec, A.PrecName); });
  for (const auto &Entry : Levels)
    fill(OS, Entry.second);
}

void DirectivePrinter::printDescriptions() {
  for (const Terminal &T : G.Terminals)
    printText("%name", T.spelling(), T.Display);
  for (const Rule &R : G.Rules)
    printText("%name", R.Name, R.Display);
  for (const Rule &R : G.Rules)
    printText("%message", R.Name, R.Message);
}

void DirectivePrinter::printRepair() {
  if (G.ModelPath)
    OS << "%model " << quoteLiteral(G.ModelPath->Text) << '\n';
  std::map<std::pair<unsigned, unsigned>, Words> Costed;
  for (const Terminal &T : G.Terminals)
    if (T.InsertCost || T.DeleteCost)
      Costed
          .try_emplace({T.InsertCost.value_or(0), T.DeleteCost.value_or(0)},
                       Words{"%cost"})
          .first->second.push_back(T.spelling());
  for (auto &[Costs, Line] : Costed) {
    if (Costs.first)
      Line.push_back("insert " + std::to_string(Costs.first));
    if (Costs.second)
      Line.push_back("delete " + std::to_string(Costs.second));
    fill(OS, Line);
  }
  for (const Terminal &T : G.Terminals)
    printText("%value", T.spelling(), T.Value);
  for (const Change &C : G.Changes) {
    Words Line = {"%change"};
    auto Add = [&](const Change::Part &P) {
      Line.push_back(P.Text.empty() ? spell(P.Token) : quoteLiteral(P.Text));
    };
    llvm::for_each(C.From, Add);
    Line.push_back("->");
    llvm::for_each(C.To, Add);
    if (C.Message)
      Line.push_back("%say " + quoteLiteral(C.Message->Text));
    fill(OS, Line);
  }
}

void layout::printDirectives(const Grammar &G, Annotations &Notes,
                             llvm::raw_ostream &OS) {
  DirectivePrinter(G, Notes, OS).print();
}
