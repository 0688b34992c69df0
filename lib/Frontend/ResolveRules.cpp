//===- ResolveRules.cpp - Rules, parameters and precedence ----------------===//

#include "CppText.h"
#include "Resolve.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

namespace llgen::syntax {

using llvm::StringRef;

namespace {

class RuleResolver {
public:
  explicit RuleResolver(Resolution &R)
      : Written(R.Written), Report(R.Report), G(R.G), Symbols(R.Symbols) {}

  void run();

private:
  /// A symbol of a %left, %right or %nonassoc.
  struct Ranked {
    const Word *Name;
    Precedence Prec;
    bool IsUsed = false;
  };

  std::string precedenceKey(const Word &W) const;
  void declarePrecedence();
  void applyPrecedence();
  void setPrecedence(llgen::Alternative &Out, const Word &Name);
  void declareParameters(llgen::Rule &Out, const Word &List);
  void checkArguments(const Element &Call, RuleId Callee);
  void checkLeftOperand(const Word &Arguments, const llgen::Rule &Callee);
  unsigned labelNumber(const std::string &Name);
  void declareName(const Word &Name);
  bool checkBanned(const Word &Name);
  void resolveBans(const Element &Call, llgen::Element &Out);

  // These are kept out of the two functions that recurse on groups, whose
  // frames must be small.
  LLVM_ATTRIBUTE_NOINLINE Guard resolveGuard(const Alternative &Alt);
  LLVM_ATTRIBUTE_NOINLINE void resolveSymbol(const Element &E,
                                             llgen::Element &Out);
  LLVM_ATTRIBUTE_NOINLINE void resolveWildcard(const Element &E,
                                               llgen::Element &Out);
  LLVM_ATTRIBUTE_NOINLINE void shareLabel(const Word &Label,
                                          llgen::Element &Group);

  void resolveElement(const Element &E, llgen::Element &Out);
  void resolveAlternative(const Alternative &Alt, llgen::Alternative &Out);

  const Composition &Written;
  Reporter &Report;
  Grammar &G;
  SymbolTable &Symbols;
  llvm::StringMap<Ranked> Ranks;
  llvm::StringMap<unsigned> Labels;
  llvm::StringMap<Range> AlternativeNames;
  /// The call that makes the current top-level alternative left-recursive.
  const Element *LeftOperand = nullptr;
};

} // namespace

/// The same for a token and for a literal that stands for it.
std::string RuleResolver::precedenceKey(const Word &W) const {
  Symbol S = Symbols.find(W);
  if (const auto *T = std::get_if<TerminalId>(&S))
    return G.Terminals[*T].spelling();
  return W.isLiteral() ? W.quoted() : W.Text;
}

void RuleResolver::declarePrecedence() {
  Precedence Prec;
  for (const Directive &D : Written.all("%left", "%right", "%nonassoc")) {
    ++Prec.Level;
    Prec.Assoc = llvm::StringSwitch<Associativity>(D.Keyword)
                     .Case("%left", Associativity::Left)
                     .Case("%right", Associativity::Right)
                     .Default(Associativity::None);
    for (const Word &W : D.Words) {
      auto [First, IsNew] =
          Ranks.try_emplace(precedenceKey(W), Ranked{&W, Prec});
      if (!IsNew)
        reportDuplicate(Report, "duplicate-definition",
                        "the precedence of " + W.quoted(), W.Whole,
                        First->second.Name->Whole);
    }
  }
}

/// Runs last, when it is known which of the ranked symbols are tokens.
void RuleResolver::applyPrecedence() {
  for (const Directive &D : Written.all("%left", "%right", "%nonassoc"))
    for (const Word &W : D.Words) {
      const Ranked &Rank = Ranks.find(precedenceKey(W))->second;
      if (!std::holds_alternative<std::monostate>(Symbols.find(W))) {
        if (std::optional<TerminalId> T = Symbols.mentionToken(W))
          G.Terminals[*T].Prec = Rank.Prec;
      } else if (!Rank.IsUsed && !W.isLiteral() && !Written.isImported(W)) {
        Report.warning("unused-precedence", W.Whole,
                       W.quoted() + " is not a token, and no %prec names it");
      }
    }
}

void RuleResolver::setPrecedence(llgen::Alternative &Out, const Word &Name) {
  Out.PrecName = precedenceKey(Name);
  if (auto Found = Ranks.find(Out.PrecName); Found != Ranks.end()) {
    Found->second.IsUsed = true;
    Out.Prec = Found->second.Prec;
    return;
  }
  std::vector<StringRef> Known;
  for (const auto &Entry : Ranks)
    if (!Entry.second.Name->isLiteral() && !Name.isLiteral())
      Known.push_back(Entry.getKey());
  Diagnostic &D =
      Report.error("undefined-precedence", Name.Whole,
                   "no %left, %right or %nonassoc lists " + Name.quoted());
  suggestNearest(D, Name, Known);
  // The misspelling explains why the level that was meant is unused.
  if (!D.Fixes.empty())
    Ranks.find(D.Fixes.front().Text)->second.IsUsed = true;
}

void RuleResolver::declareParameters(llgen::Rule &Out, const Word &List) {
  llvm::StringSet<> Seen;
  for (StringRef Piece : splitAtCommas(List.Text)) {
    std::size_t Split = Piece.size();
    while (Split && isNameCharacter(Piece[Split - 1]))
      --Split;
    StringRef Type = Piece.take_front(Split).rtrim();
    StringRef Name = Piece.drop_front(Split);
    if (Type.empty() || Type.back() == ':' || Name.empty() ||
        llvm::isDigit(Name.front()))
      Report.error("bad-parameter", List.Whole,
                   "a parameter is a type and then a name, as in <int depth>");
    else if (!Seen.insert(Name).second)
      Report.error("bad-parameter", List.Whole,
                   "two parameters are called '" + Name + "'");
    Out.Parameters.push_back({Type.str(), Name.str()});
  }
}

/// A left operand is parsed before its alternative is chosen, so it cannot get
/// arguments of its own.
void RuleResolver::checkLeftOperand(const Word &Arguments,
                                    const llgen::Rule &Callee) {
  std::vector<StringRef> Given = splitAtCommas(Arguments.Text);
  for (auto [Argument, Declared] : llvm::zip(Given, Callee.Parameters))
    if (Argument != "$" + Declared.Name) {
      Report.error("left-operand-arguments", Arguments.Whole,
                   "a left-recursive call shares the parameters of its rule; "
                   "pass them unchanged or leave them out");
      return;
    }
}

void RuleResolver::checkArguments(const Element &Call, RuleId Callee) {
  const llgen::Rule &R = G.Rules[Callee];
  if (&Call == LeftOperand && !Call.Arguments)
    return;
  std::size_t Wanted = R.Parameters.size();
  std::size_t Given =
      Call.Arguments ? splitAtCommas(Call.Arguments->Text).size() : 0;
  if (Given != Wanted)
    Report
        .error("argument-count", Call.Where,
               "rule '" + R.Name + "' takes " + llvm::Twine(Wanted) +
                   (Wanted == 1 ? " argument" : " arguments") + ", but gets " +
                   llvm::Twine(Given))
        .Notes.push_back({R.Where, "the rule is here"});
  else if (&Call == LeftOperand)
    checkLeftOperand(*Call.Arguments, R);
}

unsigned RuleResolver::labelNumber(const std::string &Name) {
  auto [Entry, IsNew] = Labels.try_emplace(Name, G.Labels.size());
  if (IsNew)
    G.Labels.push_back(Name);
  return Entry->second;
}

Guard RuleResolver::resolveGuard(const Alternative &Alt) {
  Guard When;
  for (const Condition &In : Alt.When) {
    llgen::Condition &Out = When.emplace_back();
    Out.What = In.What;
    if (Out.isIf())
      Out.Predicate = addSnippet(G.Predicates, In.Predicate);
    for (const auto &[Before, Listed] : In.Window) {
      PeekSet &Set = Out.Window.emplace_back();
      Set.Before = Before;
      Set.Where = {Listed.front().Whole.Begin, Listed.back().Whole.End};
      for (const Word &W : Listed) {
        Symbol S = Symbols.use(W);
        if (const auto *T = std::get_if<TerminalId>(&S))
          Set.Terminals.push_back(*T);
        else if (const auto *R = std::get_if<RuleId>(&S))
          Set.Rules.push_back(*R);
      }
    }
  }
  return When;
}

/// Returns whether \p Name is that of a rule or an alternative.
bool RuleResolver::checkBanned(const Word &Name) {
  if (AlternativeNames.count(Name.Text))
    return true;
  if (!std::holds_alternative<std::monostate>(Symbols.find(Name)))
    return Symbols.mentionRule(Name).has_value();
  Diagnostic &D =
      Report.error("undefined-symbol", Name.Whole,
                   "no rule or alternative is called " + Name.quoted());
  // Each suggestion reads every name, so only the first few errors get one.
  constexpr std::size_t MaxSuggestions = 50;
  if (Report.Diagnostics.size() > MaxSuggestions)
    return false;
  std::vector<StringRef> Known;
  llvm::append_range(Known, AlternativeNames.keys());
  for (const llgen::Rule &R : G.Rules)
    Known.push_back(R.Name);
  suggestNearest(D, Name, Known);
  return false;
}

void RuleResolver::resolveBans(const Element &Call, llgen::Element &Out) {
  llvm::StringMap<Range> Seen;
  for (const Clause &List : Call.Bans)
    for (const Word &Name : List.Words) {
      auto [First, IsNew] = Seen.try_emplace(Name.Text, Name.Whole);
      if (!IsNew)
        reportDuplicate(Report, "duplicate-definition", Name.quoted(),
                        Name.Whole, First->second);
      else if (checkBanned(Name))
        Out.Bans.push_back({Name.Text, Name.Whole, List.Keyword == "%with"});
    }
}

void RuleResolver::resolveSymbol(const Element &E, llgen::Element &Out) {
  if (E.Label)
    Out.Label = labelNumber(E.Label->Text);
  Symbol S = Symbols.use(E.Operand);
  if (const auto *T = std::get_if<TerminalId>(&S)) {
    Out.Term = *T;
    if (E.Arguments)
      Report.error("argument-count", E.Arguments->Whole,
                   "token " + E.Operand.quoted() + " takes no arguments");
    if (!E.Bans.empty())
      Report.error("expected-rule", E.Operand.Whole,
                   E.Operand.quoted() + " is a token, but " +
                       E.Bans.front().Keyword + " must follow a rule");
  } else if (const auto *R = std::get_if<RuleId>(&S)) {
    Out.What = llgen::Element::Kind::Rule;
    Out.Rule = *R;
    checkArguments(E, *R);
    resolveBans(E, Out);
    if (E.Arguments && !G.Rules[*R].Parameters.empty())
      Out.Arguments = addSnippet(G.Arguments, *E.Arguments);
  }
}

/// Gives a group of one alternative, which expandWildcards() copies for each
/// token.
void RuleResolver::resolveWildcard(const Element &E, llgen::Element &Out) {
  Out.Shape = llgen::Element::Form::Wildcard;
  for (const Word &W : E.Excepted)
    if (std::optional<TerminalId> T = Symbols.useToken(W))
      Out.Excepted.push_back(*T);
  // Messages tell choices apart by their places, so the alternatives get the
  // keyword's, and the way out of `%any*` keeps that of the whole.
  llgen::Alternative &Model = Out.Alternatives.emplace_back();
  Model.Where = Model.Elements.emplace_back().Where = E.Operand.Whole;
}

/// Moves the label of `x=( a | b )` to the symbol of each alternative.
void RuleResolver::shareLabel(const Word &Label, llgen::Element &Group) {
  if (!Group.isWildcard())
    Group.Shape = llgen::Element::Form::Labelled;
  auto Reads = [](const llgen::Element &E) {
    return E.isSymbol() || E.What == llgen::Element::Kind::Group;
  };
  for (llgen::Alternative &Alt : Group.Alternatives) {
    auto Only = llvm::find_if(Alt.Elements, Reads);
    if (llvm::count_if(Alt.Elements, Reads) != 1 || !Only->isSymbol() ||
        Only->Label) {
      Report
          .error("labelled-group", Label.Whole,
                 "a group has no value to label; label the symbols in it, or "
                 "make it a rule")
          .Notes.push_back(
              {Alt.Where, "a label goes to the symbol of each alternative, but "
                          "this one is not a single symbol without a label"});
      return;
    }
    Only->Label = labelNumber(Label.Text);
  }
}

void RuleResolver::resolveElement(const Element &E, llgen::Element &Out) {
  using Kind = llgen::Element::Kind;
  if (E.What == Element::Kind::Symbol) {
    resolveSymbol(E, Out);
  } else if (E.readsInput()) {
    if (E.What == Element::Kind::Wildcard)
      resolveWildcard(E, Out);
    Out.What = Kind::Group;
    Out.Times = E.Times;
    Out.IsLazy = E.IsLazy;
    for (const Alternative &Alt : E.Alternatives) {
      resolveAlternative(Alt, Out.Alternatives.emplace_back());
      if (Alt.Name)
        Report.error("misplaced-name", Alt.Name->Whole,
                     "an alternative in a group cannot have a name; make the "
                     "group a rule");
    }
    if (E.Label)
      shareLabel(*E.Label, Out);
    if (E.Separator)
      Out.Separator = Symbols.useToken(*E.Separator);
  } else if (E.What == Element::Kind::Action) {
    Out.What = Kind::Action;
    Out.Code = addSnippet(G.Actions, E.Operand);
  } else if (E.What == Element::Kind::Now) {
    Out.What = Kind::Now;
    Out.Code = addSnippet(G.NowBlocks, E.Operand);
  } else if (E.What == Element::Kind::Gap) {
    Out.What = Kind::Gap;
    Out.Test = gapTestOf(E.Operand.Text).value_or(GapTest::Adjacent);
    G.AutoLookahead |= Out.Test == GapTest::Newline;
  } else {
    Out.What = E.What == Element::Kind::Eof ? Kind::Eof : Kind::Commit;
  }
  Out.Where = E.Where;
}

static const Element *firstToReadInput(const Alternative &Alt) {
  auto Found = llvm::find_if(Alt.Elements,
                             [](const Element &E) { return E.readsInput(); });
  return Found == Alt.Elements.end() ? nullptr : &*Found;
}

void RuleResolver::resolveAlternative(const Alternative &Alt,
                                      llgen::Alternative &Out) {
  Out.Where = Alt.Where;
  Out.When = resolveGuard(Alt);
  const Element *Prec = nullptr;
  const bool ReadsInput = firstToReadInput(Alt);
  for (const Element &E : Alt.Elements) {
    if (E.What == Element::Kind::Prec) {
      if (Prec)
        reportDuplicate(Report, "duplicate-definition", "%prec", E.Where,
                        Prec->Where);
      Prec = &E;
      setPrecedence(Out, E.Operand);
    } else if (E.What != Element::Kind::Empty) {
      resolveElement(E, Out.Elements.emplace_back());
    } else if (ReadsInput) {
      Report.error("misplaced-empty", E.Where,
                   "%empty stands in an alternative that is not empty");
    }
  }
}

/// Rules and named alternatives share one set of names. The instances of a
/// template repeat its names, from the same place.
void RuleResolver::declareName(const Word &Name) {
  Symbol S = Symbols.find(Name);
  auto [First, IsNew] = AlternativeNames.try_emplace(Name.Text, Name.Where);
  if (const auto *R = std::get_if<RuleId>(&S))
    Report
        .error("duplicate-name", Name.Whole,
               Name.quoted() + " is already the name of a rule")
        .Notes.push_back({G.Rules[*R].Where, "the rule is here"});
  else if (!IsNew && First->second.Begin != Name.Where.Begin)
    reportDuplicate(Report, "duplicate-name", "the name " + Name.quoted(),
                    Name.Whole, First->second);
}

void RuleResolver::run() {
  declarePrecedence();
  for (auto [In, Out] : llvm::zip(Written.Rules, G.Rules))
    if (In.Parameters)
      declareParameters(Out, *In.Parameters);
  for (const Rule &In : Written.Rules)
    for (const Alternative &Alt : In.Alternatives)
      if (Alt.Name)
        declareName(*Alt.Name);

  unsigned NumAlternatives = 0;
  for (auto [In, Out] : llvm::zip(Written.Rules, G.Rules)) {
    Out.FirstAlternative = NumAlternatives;
    Out.MayBeUnused = In.MayBeUnused;
    for (const Alternative &Alt : In.Alternatives) {
      const Element *First = firstToReadInput(Alt);
      LeftOperand =
          First && First->Operand.Text == Out.Name && First->Bans.empty()
              ? First
              : nullptr;
      resolveAlternative(Alt, Out.Alternatives.emplace_back());
      if (Alt.Name)
        Out.Alternatives.back().Name = Alt.Name->Text;
      ++NumAlternatives;
    }
  }
  applyPrecedence();
  for (const Word &W : Written.Mentioned)
    if (!Ranks.count(W.Text) && !AlternativeNames.count(W.Text))
      Symbols.checkDefined(W);
}

void resolveRules(Resolution &R) { RuleResolver(R).run(); }

} // namespace llgen::syntax
