//===- ResolveTokens.cpp - Tokens and their lexer rules -------------------===//

#include "File.h"
#include "Resolve.h"

#include "llvm/ADT/StringExtras.h"

#include <numeric>
#include <set>

namespace llgen::syntax {
namespace {

class TokenResolver {
public:
  explicit TokenResolver(Resolution &R)
      : Written(R.Written), Report(R.Report), G(R.G), Symbols(R.Symbols) {}

  void run();

private:
  void declareTokens();
  void declareModes();
  void declareFragments();
  std::optional<unsigned> findMode(const Word &Name);
  LexRule readOptions(const Directive &D, LexRule::Kind What);
  void addRule(LexRule Rule, const Word &Spelling);
  void addTokenRules(const Directive &D);
  void addOtherRules(const Directive &D);
  void aliasSoleSpellings();
  void setBase(const Word &Refined, const Word &Base, const Word *Predicate);
  void checkBases();

  const File &Written;
  Reporter &Report;
  Grammar &G;
  SymbolTable &Symbols;
  llvm::StringMap<unsigned> Modes;
  /// The (literal token, mode) pairs that have a rule for their own text.
  std::set<std::pair<TerminalId, unsigned>> Spelt;
  /// Each token that has a base, and where the base is named.
  std::vector<std::pair<TerminalId, Range>> Refinements;
};

} // namespace

static bool isComputed(const Directive &D) {
  return !D.Clauses.empty() && D.Clauses.front().Keyword == ":";
}

static LexRule spelledAs(LexRule Rule, Snippet Pattern, bool IsLiteral,
                         bool IsCaseless) {
  Rule.Pattern = std::move(Pattern);
  Rule.IsLiteral = IsLiteral;
  Rule.IsCaseless = IsCaseless;
  return Rule;
}

static bool hasDirective(const File &Written, const char *Keyword) {
  auto Found = Written.all(Keyword);
  return Found.begin() != Found.end();
}

void TokenResolver::declareTokens() {
  for (const Directive &D : Written.all("%layout"))
    for (const Word &Name : D.Words)
      Symbols.declareToken(Name);
  for (const Directive &D : Written.all("%token", "%terminals")) {
    if (D.Keyword == "%token") {
      Symbols.declareToken(D.Words.front());
      continue;
    }
    // Listing a token leaves it the meaning that it has anyway.
    for (const Word &W : D.Words)
      if (!W.isLiteral() && !SymbolTable::predefinedPattern(W.Text) &&
          W.Text != "error")
        Symbols.declareToken(W);
  }
}

void TokenResolver::declareModes() {
  Modes[G.Modes.front()] = 0;
  for (const Directive &D : Written.all("%modes"))
    for (const Word &Name : D.Words)
      if (Modes.try_emplace(Name.Text, G.Modes.size()).second)
        G.Modes.push_back(Name.Text);
}

void TokenResolver::declareFragments() {
  llvm::StringMap<Range> Seen;
  for (const Directive &D : Written.all("%fragment")) {
    const Word &Name = D.Words[0], &Pattern = D.Words[1];
    auto [First, IsNew] = Seen.try_emplace(Name.Text, Name.Whole);
    if (!IsNew)
      reportDuplicate(Report, "duplicate-definition",
                      "fragment " + Name.quoted(), Name.Whole, First->second);
    if (Pattern.IsCaseless)
      Report.error("caseless-fragment", Pattern.Whole,
                   "a fragment takes no flag; put 'i' on the pattern that "
                   "uses it");
    G.Fragments.push_back({Name.Text, Pattern});
  }
}

std::optional<unsigned> TokenResolver::findMode(const Word &Name) {
  if (auto Found = Modes.find(Name.Text); Found != Modes.end())
    return Found->second;
  suggestNearest(Report.error("undefined-mode", Name.Whole,
                              "undefined mode " + Name.quoted()),
                 Name,
                 std::vector<llvm::StringRef>(G.Modes.begin(), G.Modes.end()));
  return std::nullopt;
}

LexRule TokenResolver::readOptions(const Directive &D, LexRule::Kind What) {
  LexRule Rule;
  Rule.What = What;
  if (D.Name)
    Rule.Name = D.Name->Text;
  llvm::StringMap<Range> Seen;
  for (const Clause &C : D.Clauses) {
    const bool ListsModes = C.Keyword == "%in" || C.Keyword == "%everywhere";
    if (ListsModes || C.Keyword == "%hook" || C.Keyword == "%join")
      if (auto [First, IsNew] =
              Seen.try_emplace(ListsModes ? "%in" : C.Keyword, C.Where);
          !IsNew)
        reportDuplicate(Report, "duplicate-definition",
                        C.Keyword == "%everywhere" ? "the list of modes"
                                                   : C.Keyword,
                        C.Where, First->second);

    if (C.Keyword == "%everywhere") {
      Rule.Modes.resize(G.Modes.size());
      std::iota(Rule.Modes.begin(), Rule.Modes.end(), 0);
    } else if (C.Keyword == "%join") {
      Rule.Joins = true;
      if (D.Keyword != "%skip" && D.Keyword != "%nested")
        Report.error("misplaced-join", C.Where,
                     "%join is for %skip and %nested; the line ends in a "
                     "token never count");
    } else if (C.Keyword == "%in") {
      std::set<unsigned> Active;
      for (const Word &Name : C.Words)
        Active.insert(findMode(Name).value_or(0));
      Rule.Modes.assign(Active.begin(), Active.end());
    } else if (C.Keyword == "%push" || C.Keyword == "%switch") {
      Rule.ModeSteps.push_back(
          {C.Keyword == "%push" ? ModeStep::Kind::Push : ModeStep::Kind::Switch,
           findMode(C.Words.front()).value_or(0)});
    } else if (C.Keyword == "%pop") {
      Rule.ModeSteps.push_back({ModeStep::Kind::Pop});
    } else {
      Rule.Hook = addSnippet(G.Hooks, C.Words.front());
    }
  }
  return Rule;
}

void TokenResolver::addRule(LexRule Rule, const Word &Spelling) {
  G.LexRules.push_back(spelledAs(std::move(Rule), Spelling,
                                 Spelling.isLiteral(), Spelling.IsCaseless));
}

void TokenResolver::addTokenRules(const Directive &D) {
  const Word &Head = D.Words.front();
  LexRule Rule = readOptions(D, LexRule::Kind::Token);
  Symbol Declared = Symbols.find(Head);
  if (!std::holds_alternative<TerminalId>(Declared))
    return;
  Rule.Yields = std::get<TerminalId>(Declared);

  if (Head.isLiteral()) {
    bool IsNew = D.Words.size() == 1;
    for (unsigned Mode : Rule.Modes)
      IsNew |= Spelt.emplace(Rule.Yields, Mode).second;
    if (IsNew)
      addRule(Rule, Head);
  } else if (D.Words.size() == 1 && !D.Clauses.empty()) {
    Report.error("option-without-pattern", D.Clauses.front().Where,
                 D.Clauses.front().Keyword + " needs a pattern or a literal " +
                     "for token " + Head.quoted());
  }
  for (const Word &Spelling : llvm::drop_begin(D.Words))
    addRule(Rule, Spelling);
}

void TokenResolver::addOtherRules(const Directive &D) {
  if (D.Keyword == "%skip" || D.Keyword == "%more") {
    LexRule Rule = readOptions(D, LexRule::Kind::Skip);
    Rule.More = D.Keyword == "%more";
    for (const Word &Spelling : D.Words)
      addRule(Rule, Spelling);
    return;
  }
  bool IsNested = D.Keyword == "%nested";
  LexRule Rule =
      readOptions(D, IsNested ? LexRule::Kind::Nested : LexRule::Kind::Invalid);
  Rule.Text = D.Words[1].Text;
  if (IsNested && Rule.Text.empty())
    Report.error("empty-literal", D.Words[1].Whole,
                 "a comment's closer cannot be empty");
  if (IsNested && llvm::any_of(D.Words[0].Text + Rule.Text, llvm::isAlpha) &&
      hasDirective(Written, "%caseless"))
    Report.warning("case-matters", D.Words[0].Whole,
                   "%caseless does not apply to the delimiters of %nested");
  addRule(std::move(Rule), D.Words[0]);
}

/// After `%token plus "+"`, and no other rule for it, "+" means plus.
void TokenResolver::aliasSoleSpellings() {
  IndexedVector<TerminalId, unsigned> NumRules(G.Terminals.size());
  for (const LexRule &Rule : G.LexRules)
    ++NumRules[Rule.Yields];
  for (const Directive &D : Written.all("%token")) {
    if (D.Words.size() != 2 || !D.Words[1].isLiteral())
      continue;
    Symbol S = Symbols.find(D.Words[0]);
    if (const auto *T = std::get_if<TerminalId>(&S); T && NumRules[*T] == 1)
      Symbols.alias(D.Words[1], *T);
  }
}

void TokenResolver::setBase(const Word &Refined, const Word &Base,
                            const Word *Predicate) {
  std::optional<TerminalId> From = Symbols.useToken(Base);
  if (Predicate && std::holds_alternative<RuleId>(Symbols.find(Refined)))
    return; // Its declaration has reported that.
  std::optional<TerminalId> To = Symbols.useToken(Refined);
  if (!From || !To)
    return;
  Terminal &T = G.Terminals[*To];
  if (T.Base) {
    Report.error("bad-base", Refined.Whole,
                 Refined.quoted() + " already stands for another token");
    return;
  }
  T.Base = From;
  if (Predicate)
    T.Predicate = addSnippet(G.Predicates, *Predicate);
  Refinements.emplace_back(*To, Base.Whole);
}

void TokenResolver::checkBases() {
  for (auto [Refined, Where] : Refinements) {
    const Terminal &Base = G.Terminals[*G.Terminals[Refined].Base];
    if (Base.Base)
      Report.error("bad-base", Where,
                   Base.spelling() + " cannot be a base: it is itself a soft " +
                       "keyword or a computed token");
  }
  for (const LexRule &Rule : G.LexRules)
    if (const Terminal &T = G.Terminals[Rule.Yields]; T.Predicate)
      Report.error("bad-base", Rule.Pattern.Where,
                   "computed token '" + T.Name + "' cannot have a pattern");
}

void TokenResolver::run() {
  declareTokens();
  declareModes();
  declareFragments();
  for (const Directive &D :
       Written.all("%token", "%skip", "%more", "%invalid", "%nested")) {
    if (D.Keyword != "%token")
      addOtherRules(D);
    else if (!isComputed(D))
      addTokenRules(D);
  }
  aliasSoleSpellings();

  for (const Directive &D : Written.all("%token", "%soft")) {
    if (isComputed(D))
      setBase(D.Words[0], D.Clauses[0].Words[0], &D.Clauses[0].Words[1]);
    else if (D.Keyword == "%soft")
      for (const Word &Keyword : llvm::drop_begin(D.Words))
        setBase(Keyword, D.Words[0], nullptr);
  }
  checkBases();
}

void resolveTokens(Resolution &R) { TokenResolver(R).run(); }

void addDefaultLexRules(Resolution &R) {
  Grammar &G = R.G;
  // These come last, so that they lose ties.
  for (TerminalId Id : R.Symbols.implicitTokens()) {
    const Terminal &T = G.Terminals[Id];
    LexRule Rule;
    Rule.Yields = Id;
    std::string Text =
        T.IsLiteral ? T.Name : SymbolTable::predefinedPattern(T.Name);
    G.LexRules.push_back(spelledAs(Rule, {Text, T.Where}, T.IsLiteral, false));
  }
  if (!hasDirective(R.Written, "%skip")) {
    LexRule Rule;
    Rule.What = LexRule::Kind::Skip;
    G.LexRules.push_back(spelledAs(Rule, {WhiteSpace, {}}, false, false));
  }

  if (hasDirective(R.Written, "%caseless"))
    for (LexRule &Rule : G.LexRules)
      Rule.IsCaseless |= Rule.IsLiteral && Rule.What != LexRule::Kind::Nested;
  G.StrictUTF8 = hasDirective(R.Written, "%utf8");
}

} // namespace llgen::syntax
