//===- BuildPatterns.cpp - Written lexer rules to patterns ----------------===//

#include "Pattern.h"

#include "llgen/Grammar/Components.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;

namespace {

class PatternBuilder {
public:
  PatternBuilder(const Linked &From, PatternSet &Out, Reporter &Report)
      : From(From), Out(Out), Report(Report) {}

  void run();

private:
  const Pattern *build(const std::vector<Branch> &Branches);
  // These are kept out of build(), which recurses on groups.
  LLVM_ATTRIBUTE_NOINLINE const Pattern *buildSet(const Term &T);
  LLVM_ATTRIBUTE_NOINLINE const Pattern *buildName(const Term &T);
  const Pattern *buildLeaf(const Term &T);
  const Pattern *spellOut(const Pattern *Word);
  void checkLeftRecursion();
  bool ignoresCase(const WrittenRule &R) const {
    return R.IgnoresCase.value_or(From.IgnoresCase);
  }

  const Linked &From;
  PatternSet &Out;
  Reporter &Report;
  llvm::StringMap<unsigned> Numbers;
  /// That of the rule being built. A rule does not pass it on to its callees.
  bool IgnoresCase = false;
};

} // namespace

const Pattern *antlr::buildLiteral(const Term &Literal, bool IgnoresCase,
                                   PatternSet &Out, Reporter &Report) {
  std::vector<const Pattern *> Characters;
  for (const Item &C : decodeLiteral(Literal, Report)) {
    std::vector<Item> Cases = {C};
    if (IgnoresCase)
      addOtherCase(Cases);
    Characters.push_back(Out.set(std::move(Cases)));
  }
  return Out.sequence(Characters);
}

/// ANTLR reads a byte that is not UTF-8 as U+FFFD. In llgen only a complement
/// matches one, so a set that has that character also gets `\P{Any}`.
static void addMalformed(std::vector<Item> &Items) {
  constexpr Char Replacement = 0xFFFD;
  if (llvm::any_of(Items, [](const Item &I) {
        return !I.IsNegated && I.members().contains(Replacement);
      }))
    Items.push_back({0, 0, false, false, "Any", /*IsNegated=*/true});
}

const Pattern *PatternBuilder::buildSet(const Term &T) {
  const bool IsNot = T.What == Term::Kind::Not;
  std::vector<Item> Items;
  for (const Term &Member : IsNot ? llvm::ArrayRef<Term>(T.Operands) : T) {
    if (Member.What == Term::Kind::Literal || Member.What == Term::Kind::Set ||
        Member.What == Term::Kind::Range)
      llvm::append_range(Items, decodeSet(Member, Report));
    else
      Report.error("bad-set", Member.Where,
                   "in a lexer rule, '~' takes only characters, ranges and "
                   "sets");
  }
  if (IgnoresCase)
    addOtherCase(Items);
  addMalformed(Items);
  return Out.set(std::move(Items), IsNot);
}

const Pattern *PatternBuilder::buildName(const Term &T) {
  if (T.isEnd())
    return Out.end();
  const auto Found = Numbers.find(T.Text);
  if (Found == Numbers.end()) {
    Report.error("undefined-symbol", T.Where,
                 "no lexer rule is called '" + T.Text + "'");
    return Out.never();
  }
  Out.Rules[Found->second].IsNamed = true;
  // The text of a plain token reads better than a fragment made for it.
  const WrittenRule &Callee = *From.LexerRules[Found->second];
  if (const Term *Literal = Callee.soleLiteral();
      Literal && !Callee.IsFragment) {
    Reporter Repeated;
    return buildLiteral(*Literal, ignoresCase(Callee), Out, Repeated);
  }
  return Out.call(Found->second);
}

const Pattern *PatternBuilder::buildLeaf(const Term &T) {
  switch (T.What) {
  case Term::Kind::Token:
  case Term::Kind::Rule:
    return buildName(T);
  case Term::Kind::Literal:
    return buildLiteral(T, IgnoresCase, Out, Report);
  case Term::Kind::Any:
    return Out.set({}, /*IsNegated=*/true);
  default:
    return buildSet(T);
  }
}

const Pattern *PatternBuilder::build(const std::vector<Branch> &Branches) {
  std::vector<const Pattern *> Choices, Parts;
  for (const Branch &B : Branches) {
    Parts.clear();
    for (const Term &T : B.Terms)
      Parts.push_back(Out.repeat(T.What == Term::Kind::Group ? build(T.Branches)
                                                             : buildLeaf(T),
                                 T.Times, T.IsLazy));
    Choices.push_back(Out.sequence(Parts));
  }
  return Out.choice(Choices);
}

/// The lower-case letter, if \p P is just the two cases of one.
static std::optional<Char> letterOf(const Pattern *P) {
  const std::vector<Char> &Bounds = P->Listed.bounds();
  if (P->IsNegated || Bounds.size() != 4 || Bounds[2] < 'a' || Bounds[2] > 'z')
    return std::nullopt;
  CharSet Both(Bounds[2]);
  Both.foldCase();
  return Both.bounds() == Bounds ? std::optional(Bounds[2]) : std::nullopt;
}

/// Grammars older than `caseInsensitive` write a keyword as `I F`, with
/// `fragment I: [iI]`. This puts the letters in, so that it becomes `/if/i`.
const Pattern *PatternBuilder::spellOut(const Pattern *Word) {
  if (Word->What != Pattern::Kind::Sequence)
    return Word;
  std::vector<const Pattern *> Parts;
  for (const Pattern *P : Word->Operands) {
    if (P->What == Pattern::Kind::Set && P->Listed.single()) {
      Parts.push_back(P);
      continue;
    }
    const std::optional<Char> Letter = letterOf(
        P->What == Pattern::Kind::Call ? Out.Rules[P->Callee].Body : P);
    if (!Letter)
      return Word;
    std::vector<Item> Cases = {{*Letter, *Letter}};
    addOtherCase(Cases);
    Parts.push_back(Out.set(std::move(Cases)));
  }
  return Out.sequence(Parts);
}

void PatternBuilder::checkLeftRecursion() {
  std::vector<std::vector<unsigned>> Calls;
  for (const NamedPattern &R : Out.Rules)
    Calls.push_back(Out.callees(R.Body, /*OnlyFirst=*/true));
  const std::vector<unsigned> Component = numberComponents(Calls);
  for (unsigned R = 0; R != Calls.size(); ++R)
    if (llvm::any_of(Calls[R], [&](unsigned To) {
          return Component[To] == Component[R];
        }))
      Report.error("left-recursion", Out.Rules[R].Where,
                   "lexer rule '" + Out.Rules[R].Name +
                       "' can start with itself");
}

void PatternBuilder::run() {
  for (const WrittenRule *R : From.LexerRules) {
    Numbers[R->Name.Text] = Out.Rules.size();
    Out.Rules.push_back({R->Name.Text, R->Name.Where});
  }
  for (auto [Written, R] : llvm::zip(From.LexerRules, Out.Rules)) {
    IgnoresCase = ignoresCase(*Written);
    R.Body = build(Written->Branches);
    checkSize(Out, R.Where, Report);
  }
  for (NamedPattern &R : Out.Rules)
    R.Body = spellOut(R.Body);
  Out.analyse();
  checkLeftRecursion();
}

bool antlr::checkSize(PatternSet &Patterns, Range Rule, Reporter &Report) {
  if (Patterns.IsTooLarge)
    Report.error("pattern-limit", Rule,
                 "this rule is too large, or nests too deep, for a pattern");
  return !std::exchange(Patterns.IsTooLarge, false);
}

void antlr::buildPatterns(const Linked &From, PatternSet &Out,
                          Reporter &Report) {
  PatternBuilder(From, Out, Report).run();
}
