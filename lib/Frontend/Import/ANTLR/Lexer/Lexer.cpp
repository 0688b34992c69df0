//===- Lexer.cpp - Lexer rules to llgen's ---------------------------------===//

#include "Lexer.h"
#include "Nested.h"
#include "Overlap.h"
#include "Rewriter.h"
#include "Writer.h"

#include "llvm/ADT/BitVector.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using llvm::BitVector;

namespace {

class LexerImporter {
public:
  LexerImporter(const Linked &From, Assembler &Out, Reporter &Report,
                Annotations &Notes)
      : From(From), Out(Out), G(Out.G), Report(Report), Notes(Notes) {}

  void run(const Vocabulary &Words);

private:
  /// The rules of one mode so far.
  struct Rivals {
    llvm::StringSet<> Literals;
    std::vector<const Pattern *> Patterns;
  };

  void rewritePatterns();
  BitVector reachedFrom(std::vector<unsigned> Work) const;
  void chooseFragments();
  void nameModes();
  void addFragments();
  void addImplicit(TerminalId Id, const Term &Literal);
  void addRules(const TokenRule &R);
  LexRule modelOf(const TokenRule &R);
  std::optional<std::vector<std::string>> asLiterals(const TokenRule &R);
  void addPattern(LexRule Model, const Pattern *P);
  void addUnmatched(LexRule Model, std::string Comment);
  void addUnmatched();
  void attachComments();
  std::string keyOf(llvm::StringRef Literal) const {
    return From.IgnoresCase ? Literal.lower() : Literal.str();
  }

  const Linked &From;
  Assembler &Out;
  Grammar &G;
  Reporter &Report;
  Annotations &Notes;
  PatternSet Patterns;
  std::vector<TokenRule> Rules;
  /// By pattern: whether it becomes a %fragment, and whether a pattern without
  /// the flag `i` uses that.
  BitVector IsFragment, NeedsBothCases;
  /// By ANTLR's mode.
  std::vector<unsigned> ModeNumbers;
  /// The input may end in any mode of ANTLR's. To llgen, a mode that skipped
  /// text has pushed is an unclosed comment, unless nothing can pop it. So such
  /// text pushes this mode, which has no rules, and then switches.
  std::optional<unsigned> MayEndMode;
  std::map<unsigned, Rivals> Earlier;
};

} // namespace

void LexerImporter::rewritePatterns() {
  std::vector<Effect> Effects = readCommands(From, Report);
  if (Report.hasErrors())
    return;
  Rewriter Rewrite(Patterns);
  for (unsigned I = 0; I != Effects.size(); ++I) {
    NamedPattern &Own = Patterns.Rules[I];
    Own.Body = Rewrite.withEndLast(Own.Body);
    if (!checkSize(Patterns, Own.Where, Report))
      return;
  }
  Patterns.analyse();
  for (unsigned I = 0; I != Effects.size(); ++I) {
    const NamedPattern &Own = Patterns.Rules[I];
    if (From.LexerRules[I]->IsFragment)
      continue;
    // Otherwise ANTLR makes empty tokens without end, which no parser takes.
    if (Own.Known.MatchesEmpty && !Effects[I].Steps.empty())
      Report.warning("differs-from-antlr", Own.Where,
                     "ANTLR also changes the mode where this rule matches no "
                     "text, but here a match needs a character");
    const Pattern *Body = Rewrite.nonEmpty(Own.Body);
    if (!checkSize(Patterns, Own.Where, Report))
      return;
    if (!Body->isNever())
      Rules.push_back({I, Body, std::move(Effects[I])});
  }
}

BitVector LexerImporter::reachedFrom(std::vector<unsigned> Work) const {
  BitVector Reached(Patterns.Rules.size());
  while (!Work.empty()) {
    const unsigned R = Work.back();
    Work.pop_back();
    if (!Reached.test(R))
      llvm::append_range(Work, Patterns.callees(Patterns.Rules[R].Body));
    Reached.set(R);
  }
  return Reached;
}

/// A fragment stays unless all its uses have been written out.
void LexerImporter::chooseFragments() {
  std::vector<unsigned> Called, CalledWithCase;
  for (unsigned I = 0; I != From.LexerRules.size(); ++I)
    if (From.LexerRules[I]->IsFragment && !Patterns.Rules[I].IsNamed) {
      Called.push_back(I);
      CalledWithCase.push_back(I);
    }
  for (const TokenRule &R : Rules) {
    llvm::append_range(Called, Patterns.callees(R.Body));
    if (Patterns.factsOf(R.Body).BarsFlag)
      llvm::append_range(CalledWithCase, Patterns.callees(R.Body));
  }
  IsFragment = reachedFrom(Called);
  // A token that is a fragment too is written once, as the fragment.
  for (TokenRule &R : Rules)
    if (IsFragment[R.Index] && R.Body == Patterns.Rules[R.Index].Body) {
      R.Body = Patterns.call(R.Index);
      if (Patterns.factsOf(R.Body).BarsFlag)
        CalledWithCase.push_back(R.Index);
    }
  NeedsBothCases = reachedFrom(CalledWithCase);
}

static bool isSkippedPush(const TokenRule &R, ModeStep Step) {
  return R.Does.What == Effect::Kind::Skip && Step.What == ModeStep::Kind::Push;
}

/// The mode of a %nested has no rules left, and is dropped.
void LexerImporter::nameModes() {
  BitVector IsUsed(From.Modes.size() + 1);
  bool SkipPushes = false, Pops = false;
  for (const TokenRule &R : Rules) {
    IsUsed.set(R.Does.Mode);
    for (ModeStep Step : R.Does.Steps) {
      IsUsed.set(Step.Mode);
      SkipPushes |= isSkippedPush(R, Step);
      Pops |= Step.What == ModeStep::Kind::Pop;
    }
  }
  NameSet Names;
  Names.fresh(G.Modes.front());
  ModeNumbers = {0};
  for (const Snippet &Mode : From.Modes) {
    const bool Stays = IsUsed[ModeNumbers.size()];
    ModeNumbers.push_back(G.Modes.size());
    if (Stays)
      G.Modes.push_back(Names.fresh(Mode.Text));
  }
  if (SkipPushes && Pops) {
    MayEndMode = G.Modes.size();
    G.Modes.push_back(Names.fresh("MAY_END"));
  }
}

void LexerImporter::addFragments() {
  NameSet Names;
  for (unsigned I : IsFragment.set_bits())
    Patterns.Rules[I].Name = Names.fresh(Patterns.Rules[I].Name);
  for (unsigned I : IsFragment.set_bits()) {
    const NamedPattern &P = Patterns.Rules[I];
    // The start of the name is the place of a token's own pattern.
    const bool IsOwn =
        I < From.LexerRules.size() && From.LexerRules[I]->IsFragment;
    G.Fragments.push_back(
        {P.Name,
         {writePattern(Patterns, P.Body, !NeedsBothCases[I]),
          IsOwn ? P.Where : Range{P.Where.End, P.Where.End}}});
  }
}

void LexerImporter::addPattern(LexRule Model, const Pattern *P) {
  const Facts Known = Patterns.factsOf(P);
  Model.IsCaseless = Known.WantsFlag && !Known.BarsFlag;
  Model.Pattern.Text = writePattern(Patterns, P, Model.IsCaseless);

  // The alternatives of a long pattern can go on several lines if they are
  // patterns of their own. A lazy quantifier would no longer see the others.
  constexpr std::size_t LongestWhole = 64;
  if (P->What != Pattern::Kind::Choice || Known.HasLazy ||
      Model.Pattern.Text.size() <= LongestWhole)
    return G.LexRules.push_back(std::move(Model));
  for (const Pattern *Operand : P->Operands) {
    Model.Pattern.Text = writePattern(Patterns, Operand, Model.IsCaseless);
    G.LexRules.push_back(Model);
  }
}

/// An implicit token comes before all rules, so it wins as llgen's literals do.
void LexerImporter::addImplicit(TerminalId Id, const Term &Literal) {
  const Terminal &T = G.Terminals[Id];
  LexRule Rule;
  Rule.Yields = Id;
  Rule.Pattern = {T.Name, T.Where};
  Rule.IsLiteral = true;
  Rule.IsCaseless = From.IgnoresCase;
  G.LexRules.push_back(Rule);
  // In any mode, a token whose only text was this would take the literal over.
  for (unsigned Mode = 0; Mode <= From.Modes.size(); ++Mode)
    Earlier[Mode].Literals.insert(keyOf(T.Name));

  // %caseless does not reach the letters beyond ASCII.
  const Pattern *P = buildLiteral(Literal, From.IgnoresCase, Patterns, Report);
  checkSize(Patterns, T.Where, Report);
  if (!writeLiteral(P, From.IgnoresCase)) {
    Rule.IsLiteral = false;
    addPattern(Rule, P);
    Earlier[0].Patterns.push_back(P);
  }
}

LexRule LexerImporter::modelOf(const TokenRule &R) {
  LexRule Model;
  Model.Pattern.Where = Patterns.Rules[R.Index].Where;
  if (R.Does.What == Effect::Kind::Token)
    Model.Yields = Out.token(R.Does.Token.Text, From.Name.Where);
  else
    Model.What = R.Closer.empty() ? LexRule::Kind::Skip : LexRule::Kind::Nested;
  Model.More = R.Does.What == Effect::Kind::More;
  Model.Text = R.Closer;
  Model.Modes = {ModeNumbers[R.Does.Mode]};
  for (ModeStep Step : R.Does.Steps) {
    if (MayEndMode && isSkippedPush(R, Step)) {
      Model.ModeSteps.push_back({ModeStep::Kind::Push, *MayEndMode});
      Step.What = ModeStep::Kind::Switch;
    }
    Model.ModeSteps.push_back({Step.What, ModeNumbers[Step.Mode]});
  }
  return Model;
}

/// In ANTLR the earlier rule wins a tie, and in llgen a literal does. So a rule
/// is written as literals only if no earlier one matches any of them.
std::optional<std::vector<std::string>>
LexerImporter::asLiterals(const TokenRule &R) {
  const Rivals &Before = Earlier[R.Does.Mode];
  std::vector<std::string> Texts;
  llvm::StringSet<> Own;
  for (const Pattern *P :
       R.Body->What == Pattern::Kind::Choice
           ? llvm::ArrayRef<const Pattern *>(R.Body->Operands)
           : R.Body) {
    std::optional<std::string> Text = writeLiteral(P, From.IgnoresCase);
    if (!Text || Before.Literals.count(keyOf(*Text)) ||
        llvm::any_of(Before.Patterns, [&](const Pattern *Rival) {
          return overlapOf(Patterns, Rival, P).Matches;
        }))
      return std::nullopt;
    if (Own.insert(keyOf(*Text)).second)
      Texts.push_back(std::move(*Text));
  }
  return Texts;
}

void LexerImporter::addRules(const TokenRule &R) {
  LexRule Model = modelOf(R);
  const auto Texts =
      R.Closer.empty()
          ? asLiterals(R)
          : std::vector{*writeLiteral(R.Body, /*IsCaseless=*/false)};
  if (!Texts) {
    addPattern(std::move(Model), R.Body);
    Earlier[R.Does.Mode].Patterns.push_back(R.Body);
    return;
  }
  Model.IsLiteral = true;
  Model.IsCaseless = From.IgnoresCase && R.Closer.empty();
  for (const std::string &Text : *Texts) {
    Model.Pattern.Text = Text;
    G.LexRules.push_back(Model);
    Earlier[R.Does.Mode].Literals.insert(keyOf(Text));
  }
}

void LexerImporter::addUnmatched(LexRule Model, std::string Comment) {
  Notes.Attached[Model.Pattern.Where.Begin].After = {std::move(Comment)};
  addPattern(std::move(Model), Patterns.never());
}

void LexerImporter::addUnmatched() {
  BitVector IsLexed(G.Terminals.size());
  bool Skips = false;
  for (const LexRule &R : G.LexRules) {
    IsLexed.set(index(R.Yields));
    Skips |= R.What == LexRule::Kind::Skip && !R.More;
  }
  for (TerminalId Id : llvm::drop_begin(G.Terminals.ids())) {
    if (IsLexed[index(Id)])
      continue;
    const Terminal &T = G.Terminals[Id];
    Report.warning("needs-pattern", T.Where,
                   "no lexer rule gives the parser '" + T.Name +
                       "', so it matches nothing");
    LexRule Model;
    Model.Yields = Id;
    Model.Pattern.Where = {T.Where.End, T.Where.End};
    addUnmatched(Model, "// No text is this token.");
  }
  if (Skips)
    return;
  LexRule Model;
  Model.What = LexRule::Kind::Skip;
  Model.Pattern.Where = From.Name.Where;
  addUnmatched(Model, "// Nothing is skipped, not even white space.");
}

/// The comments of a rule that is left out go to the next one.
void LexerImporter::attachComments() {
  std::vector<const TokenRule *> Kept(From.LexerRules.size());
  for (const TokenRule &R : Rules)
    Kept[R.Index] = &R;
  CommentList Homeless;
  for (unsigned I = 0; I != Kept.size(); ++I) {
    const WrittenRule &R = *From.LexerRules[I];
    llvm::append_range(Homeless, R.Remarks.Above);
    if (!Kept[I] && !(R.IsFragment && IsFragment[I])) {
      llvm::append_range(Homeless, R.Remarks.After);
      continue;
    }
    Comments Own = {std::exchange(Homeless, {}), R.Remarks.After};
    // A %skip has no name of its own.
    if (Kept[I] && Kept[I]->Does.What != Effect::Kind::Token &&
        Kept[I]->Body->What != Pattern::Kind::Call && Own.After.empty())
      Own.After = {"// " + R.Name.Text};
    if (!Own.empty())
      Notes.Attached[R.Name.Where.Begin] = std::move(Own);
  }
  llvm::append_range(Notes.Footer, Homeless);
}

void LexerImporter::run(const Vocabulary &Words) {
  buildPatterns(From, Patterns, Report);
  rewritePatterns();
  if (Report.hasErrors())
    return;
  findNestedComments(Patterns, Rules);
  chooseFragments();
  nameModes();
  addFragments();
  for (auto [Id, Literal] : Words.implicit())
    addImplicit(Id, *Literal);
  for (const TokenRule &R : Rules)
    addRules(R);
  addUnmatched();
  attachComments();
}

void antlr::importLexer(const Linked &From, const Vocabulary &Words,
                        Assembler &Out, Reporter &Report, Annotations &Notes) {
  LexerImporter(From, Out, Report, Notes).run(Words);
}
