//===- Facts.cpp - A grammar as sets of sentences about it ----------------===//

#include "Facts.h"

#include "llgen/Analysis/Conflicts.h"
#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::diff;
using Strings = std::vector<std::string>;

Names::Names(const Grammar &G) {
  for (const Terminal &T : G.Terminals)
    Terminals.add(T.spelling());
  for (const Rule &R : G.Rules)
    Rules.add(R.Name);
}

static std::string showCode(const Snippet &Code) {
  return "{ " + codeOnOneLine(Code.Text) + " }";
}

static std::string showLexRule(const Grammar &G, const LexRule &R) {
  std::string Text =
      R.IsLiteral ? quoteLiteral(R.Pattern.Text) : quotePattern(R.Pattern.Text);
  if (R.IsCaseless)
    Text += "i";
  if (!R.Name.empty())
    Text.insert(0, R.Name + " ");
  if (!R.Text.empty())
    Text += " " + quoteLiteral(R.Text);
  if (R.Modes != std::vector<unsigned>{0})
    for (unsigned Mode : R.Modes)
      Text += " %in(" + G.Modes[Mode] + ")";
  if (R.Joins)
    Text += " %join";
  for (ModeStep Step : R.ModeSteps)
    Text += " " + spellModeStep(G, Step);
  return R.Hook ? Text + " %hook " + showCode(G.Hooks[*R.Hook]) : Text;
}

namespace {
/// Writes alternatives out, and remembers the text that it gave each place.
class RuleWriter {
public:
  RuleWriter(const Grammar &G, const Names &Called) : G(G), Called(Called) {}

  std::string show(const Alternative &A);
  /// What taking \p P means, or nothing if it is no written choice.
  std::string choice(const BNF &B, ProductionId P) const;

private:
  std::string show(const Element &E);
  std::string showGroup(const Element &E);
  std::string showChoice(const Element &E);
  std::string showWildcard(const Element &E);
  std::string show(const PeekSet &Set) const;
  std::string show(const Condition &Test) const;

  const Grammar &G;
  const Names &Called;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::string> Alternatives,
      Groups;
};

class FactCollector {
public:
  FactCollector(const Compilation &C, const Names &Called)
      : C(C), G(C.Written), B(C.Lowered), Called(Called), Writer(G, Called) {}

  Facts run();

private:
  void addTokens();
  void addLexer();
  void addPrecedence();
  void addCosts();
  void addRule(RuleId R);
  void addCells(ProductionId P);
  void addConflicts();
  void addTokenSet(Category In, const std::string &Name,
                   const llvm::BitVector &Tokens);
  Parts spell(const llvm::BitVector &Tokens) const;
  Facts finish();
  std::string showTokens(llvm::ArrayRef<TerminalId> Tokens) const;

  const Compilation &C;
  const Grammar &G;
  const BNF &B;
  const Names &Called;
  RuleWriter Writer;
  std::map<Subject, Parts> Result;
  /// The bit after the terminals' stands for %empty.
  std::map<Subject, llvm::BitVector> TokenSets;
};
} // namespace

std::string RuleWriter::show(const PeekSet &Set) const {
  Parts Members;
  for (TerminalId T : Set.Terminals)
    Members.insert(Called.Terminals[T]);
  for (RuleId R : Set.Rules)
    Members.insert(Called.Rules[R]);
  std::string Text = llvm::join(Members, " | ");
  return Members.size() == 1 ? Text : "(" + Text + ")";
}

std::string RuleWriter::show(const Condition &Test) const {
  if (Test.isIf())
    return "%if " + showCode(G.Predicates[Test.Predicate]);
  Strings Sets;
  for (const PeekSet &Set : Test.Window) {
    if (Set.Before)
      Sets.emplace_back(keywordOf(*Set.Before));
    Sets.push_back(show(Set));
  }
  return Test.keyword() + ("(" + llvm::join(Sets, " ") + ")");
}

std::string RuleWriter::showChoice(const Element &E) {
  Strings Members;
  for (const Alternative &A : E.Alternatives)
    Members.push_back(show(A));
  llvm::sort(Members);
  std::string Text = llvm::join(Members, " | ");
  if (Members.size() != 1 || E.Alternatives[0].Elements.size() != 1 ||
      !E.Alternatives[0].Elements[0].isSymbol())
    return "( " + Text + " )";
  return Text;
}

std::string RuleWriter::showWildcard(const Element &E) {
  const Element &First = E.Alternatives.front().Elements.front();
  Parts Excepted;
  for (TerminalId T : E.Excepted)
    Excepted.insert(Called.Terminals[T]);
  std::string Text = First.Label ? G.Labels[*First.Label] + "=" : "";
  Text +=
      Excepted.empty() ? "%any" : "%except(" + llvm::join(Excepted, " ") + ")";
  return Alternatives[{First.Where.Begin, First.Where.End}] = Text;
}

std::string RuleWriter::showGroup(const Element &E) {
  std::string Text = E.isWildcard() ? showWildcard(E) : showChoice(E);
  std::string Suffix = spellRepetition(E);
  Text += E.Separator
              ? " " + Suffix + Suffix + " " + Called.Terminals[*E.Separator]
              : Suffix;
  return Groups[{E.Where.Begin, E.Where.End}] = Text;
}

std::string RuleWriter::show(const Element &E) {
  std::string Label = E.Label ? G.Labels[*E.Label] + "=" : "";
  switch (E.What) {
  case Element::Kind::Terminal:
    return Label + Called.Terminals[E.Term];
  case Element::Kind::Rule:
    return Label + Called.Rules[E.Rule] +
           (E.Arguments
                ? "<" + codeOnOneLine(G.Arguments[*E.Arguments].Text) + ">"
                : "") +
           spellBans(E);
  case Element::Kind::Group:
    return showGroup(E);
  case Element::Kind::Action:
    return showCode(G.Actions[E.Code]);
  case Element::Kind::Now:
    return "%now " + showCode(G.NowBlocks[E.Code]);
  case Element::Kind::Eof:
    return "%eof";
  case Element::Kind::Gap:
    return keywordOf(E.Test);
  case Element::Kind::Commit:
    break;
  }
  return "%commit";
}

std::string RuleWriter::show(const Alternative &A) {
  Strings Text;
  for (const Condition &Test : A.When)
    Text.push_back(show(Test));
  for (const Element &E : A.Elements)
    Text.push_back(show(E));
  if (A.Elements.empty())
    Text.emplace_back("%empty");
  if (A.Prec)
    Text.push_back("%prec " + A.PrecName);
  if (!A.Name.empty())
    Text.push_back("#" + A.Name);
  return Alternatives[{A.Where.Begin, A.Where.End}] = llvm::join(Text, " ");
}

std::string RuleWriter::choice(const BNF &B, ProductionId P) const {
  const Production &Taken = B.Productions[P];
  std::pair Place(Taken.Where.Begin, Taken.Where.End);
  if (auto Group = Groups.find(Place);
      Group != Groups.end() && Taken.Items.empty())
    return "past " + Group->second;
  auto Written = Alternatives.find(Place);
  return Written == Alternatives.end() ? "" : Written->second;
}

Definitions::Definitions(const Grammar &G)
    : G(G), Patterns(G.Terminals.size()) {
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      Patterns[R.Yields].insert(showLexRule(G, R));
}

std::vector<RuleId> Definitions::namedIn(RuleId R) const {
  std::vector<RuleId> Rules;
  forEachRule(G.Rules[R].Alternatives,
              [&](RuleId Named) { Rules.push_back(Named); });
  return Rules;
}

std::vector<TerminalId> Definitions::namedIn(TerminalId T) const {
  if (std::optional<TerminalId> Base = G.Terminals[T].Base)
    return {*Base};
  return {};
}

Parts Definitions::of(RuleId R, const Names &Called) const {
  Parts Definition;
  for (const Alternative &A : G.Rules[R].Alternatives)
    Definition.insert(RuleWriter(G, Called).show(A));
  return Definition;
}

Parts Definitions::of(TerminalId T, const Names &Called) const {
  Parts Definition = Patterns[T];
  const Terminal &Token = G.Terminals[T];
  if (Token.Base)
    Definition.insert(": " + Called.Terminals[*Token.Base]);
  if (Token.Predicate)
    Definition.insert("%if " + showCode(G.Predicates[*Token.Predicate]));
  if (Token.IsContextual)
    Definition.insert("%contextual");
  return Definition;
}

static void addSetting(Parts &To, const std::string &Directive,
                       const std::optional<Snippet> &Value) {
  if (Value)
    To.insert(Directive + " " + quoteLiteral(Value->Text));
}

static void addType(Parts &To, const std::string &Directive,
                    const std::optional<Snippet> &Type) {
  if (Type)
    To.insert(Directive + " " + quoteLiteral(codeOnOneLine(Type->Text)));
}

std::string FactCollector::showTokens(llvm::ArrayRef<TerminalId> Tokens) const {
  Strings Text;
  for (TerminalId T : Tokens)
    Text.push_back(Called.Terminals[T]);
  return llvm::join(Text, " ");
}

void FactCollector::addTokenSet(Category In, const std::string &Name,
                                const llvm::BitVector &Tokens) {
  TokenSets.try_emplace({In, Name}, G.Terminals.size() + 1).first->second |=
      Tokens;
}

Parts FactCollector::spell(const llvm::BitVector &Tokens) const {
  Parts Set;
  for (unsigned T : Tokens.set_bits())
    Set.insert(T == G.Terminals.size() ? "%empty"
                                       : Called.Terminals[TerminalId{T}]);
  return Set;
}

Facts FactCollector::finish() {
  Facts All;
  for (auto &[Key, Value] : Result)
    All[Key] = std::make_shared<Parts>(std::move(Value));
  llvm::DenseMap<llvm::BitVector, std::shared_ptr<const Parts>> Spelt;
  for (const auto &[Key, Tokens] : TokenSets) {
    std::shared_ptr<const Parts> &Set = Spelt[Tokens];
    if (!Set)
      Set = std::make_shared<Parts>(spell(Tokens));
    All[Key] = Set;
  }
  return All;
}

void FactCollector::addTokens() {
  Definitions Defined(G);
  for (TerminalId T : G.Terminals.ids()) {
    Parts &Token = Result[{Category::Token, Called.Terminals[T]}];
    Token = Defined.of(T, Called);
    Token.erase(Called.Terminals[T]);
    addSetting(Token, "%name", G.Terminals[T].Display);
  }
}

void FactCollector::addLexer() {
  static const char *const Directives[] = {"%token", "%skip", "%invalid",
                                           "%nested"};
  for (const LexRule &R : G.LexRules)
    if (R.What != LexRule::Kind::Token)
      Result[{Category::Lexer,
              R.More ? "%more" : Directives[static_cast<unsigned>(R.What)]}]
          .insert(showLexRule(G, R));
  for (const Fragment &F : G.Fragments)
    Result[{Category::Lexer, "%fragment " + F.Name}] = {
        quotePattern(F.Pattern.Text)};
  if (G.StrictUTF8)
    Result[{Category::Lexer, "%utf8"}];
  if (const std::optional<LayoutTokens> &L = G.Layout) {
    Parts &Layout = Result[{Category::Lexer, "%layout"}];
    Layout = {showTokens({L->Newline, L->Indent, L->Dedent})};
    for (auto [Opener, Closer] : L->Brackets)
      Layout.insert("%suspend(" + showTokens({Opener, Closer}) + ")");
  }
  for (const ImpliedToken &Implied : G.Implied)
    for (TerminalId T : Implied.After)
      Result[{Category::Lexer, "%implied " + Called.Terminals[Implied.Kind]}]
          .insert("%after(" + Called.Terminals[T] + ")");
}

/// All levels make one part, because parts are unordered and their order
/// matters.
void FactCollector::addPrecedence() {
  static const char *const Directives[] = {"%left", "%right", "%nonassoc"};
  std::map<unsigned, std::pair<Associativity, Parts>> Levels;
  auto Add = [&](const std::optional<Precedence> &Prec, std::string Name) {
    if (!Prec)
      return;
    Levels[Prec->Level].first = Prec->Assoc;
    Levels[Prec->Level].second.insert(std::move(Name));
  };
  Parts Spellings;
  for (TerminalId T : G.Terminals.ids()) {
    Add(G.Terminals[T].Prec, Called.Terminals[T]);
    Spellings.insert(G.Terminals[T].spelling());
  }
  for (const Rule &R : G.Rules)
    for (const Alternative &A : R.Alternatives)
      if (A.Prec && !Spellings.count(A.PrecName))
        Add(A.Prec, A.PrecName);
  Strings Text;
  for (const auto &[Assoc, Members] : llvm::make_second_range(Levels))
    Text.push_back(Directives[static_cast<unsigned>(Assoc)] +
                   (" " + llvm::join(Members, " ")));
  if (!Text.empty())
    Result[{Category::Precedence, "levels"}] = {llvm::join(Text, " ")};
}

void FactCollector::addCosts() {
  for (TerminalId T : G.Terminals.ids()) {
    const Terminal &Token = G.Terminals[T];
    Parts Costs;
    if (Token.InsertCost)
      Costs.insert("insert " + std::to_string(*Token.InsertCost));
    if (Token.DeleteCost)
      Costs.insert("delete " + std::to_string(*Token.DeleteCost));
    addSetting(Costs, "%value", Token.Value);
    if (!Costs.empty())
      Result[{Category::Cost, Called.Terminals[T]}] = Costs;
  }
  auto Show = [&](llvm::ArrayRef<Change::Part> Side) {
    Strings Text;
    for (const Change::Part &P : Side)
      Text.push_back(P.Text.empty() ? Called.Terminals[P.Token]
                                    : quoteLiteral(P.Text));
    return llvm::join(Text, " ");
  };
  for (const Change &Edit : G.Changes)
    Result[{Category::Cost, "%change"}].insert(
        Show(Edit.From) + " -> " + Show(Edit.To) +
        (Edit.Message ? " %say " + quoteLiteral(Edit.Message->Text) : ""));
}

void FactCollector::addRule(RuleId R) {
  const Rule &Written = G.Rules[R];
  const std::string &Name = Called.Rules[R];
  Parts &Definition = Result[{Category::Rule, Name}];
  for (const Alternative &A : Written.Alternatives)
    Definition.insert(Writer.show(A));
  for (const Parameter &P : Written.Parameters)
    Definition.insert("<" + codeOnOneLine(P.Type) + " " + P.Name + ">");
  addType(Definition, "%type", Written.Type);
  addSetting(Definition, "%name", Written.Display);
  addSetting(Definition, "%message", Written.Message);

  NonterminalId N{index(R)};
  addTokenSet(Category::First, Name, C.Analysis.First[N]);
  if (C.Analysis.Nullable[N])
    TokenSets[{Category::First, Name}].set(G.Terminals.size());
}

/// Cells go by the written choice that they hold, since helpers have no lasting
/// names. A common prefix holds all the alternatives that share it.
void FactCollector::addCells(ProductionId P) {
  const Nonterminal &Left = B.Nonterminals[B.Productions[P].Left];
  auto IsFactored = [&](Item I) {
    return I.isNonterminal() &&
           B.Nonterminals[I.nonterminal()].Is == Nonterminal::Role::Factored;
  };
  std::string Row = Called.Rules[Left.Origin];
  Row += Left.Is == Nonterminal::Role::Factored ? ", after a prefix: " : ": ";
  llvm::BitVector Tokens = C.Choices.tokensOf(P);
  for (std::vector<ProductionId> Work = {P}; !Work.empty();) {
    ProductionId Q = Work.back();
    Work.pop_back();
    const std::vector<Item> &Items = B.Productions[Q].Items;
    if (auto Rest = llvm::find_if(Items, IsFactored); Rest != Items.end())
      llvm::append_range(Work, B.Nonterminals[Rest->nonterminal()].Productions);
    else if (std::string Choice = Writer.choice(B, Q); !Choice.empty())
      addTokenSet(Category::Cell, Row + Choice, Tokens);
  }
}

void FactCollector::addConflicts() {
  for (const Conflict &Choice : findConflicts(B, C.Analysis, C.Choices)) {
    const std::string &Name =
        Called.Rules[B.Nonterminals[Choice.Choice].Origin];
    for (const Clash &Pair : Choice.Clashes)
      for (TerminalId T : Pair.Tokens)
        Result[{Category::Conflict, Name}].insert(kindName(Pair.What).str() +
                                                  " on " + Called.Terminals[T]);
  }
}

Facts FactCollector::run() {
  for (RuleId R : G.Starts)
    Result[{Category::Start, Called.Rules[R]}];
  addTokens();
  addLexer();
  addPrecedence();
  addCosts();
  for (RuleId R : G.Rules.ids())
    addRule(R);
  // Bans make copies of a rule.
  for (NonterminalId N : B.Nonterminals.ids())
    if (B.Nonterminals[N].Is == Nonterminal::Role::Rule)
      addTokenSet(Category::Follow, Called.Rules[B.Nonterminals[N].Origin],
                  C.Analysis.Follow[N]);
  for (const Snippet &Code : G.Headers)
    Result[{Category::Code, "%header"}].insert(showCode(Code));
  for (const Snippet &Code : G.Declarations)
    Result[{Category::Code, "%declarations"}].insert(showCode(Code));
  Parts &Settings = Result[{Category::Code, "settings"}];
  addType(Settings, "%context", G.ContextType);
  addType(Settings, "%state", G.StateType);
  addSetting(Settings, "%model", G.ModelPath);
  if (G.AutoLookahead)
    Settings.insert("%lookahead auto");
  for (ProductionId P : B.Productions.ids())
    addCells(P);
  addConflicts();
  return finish();
}

Facts diff::collectFacts(const Compilation &C, const Names &Called) {
  return FactCollector(C, Called).run();
}
