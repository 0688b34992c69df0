//===- Closers.cpp - Patterns with a back-reference -----------------------===//

#include "Closers.h"

#include "llgen/Runtime/Detail/Lexer/TokenSource.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;
using llgen::detail::Closer;

static bool refuse(const LexRule &Rule, Reporter &Report, const Twine &Why) {
  Report.error("bad-back-reference", Rule.Pattern.Where, Why);
  return false;
}

/// Lists the parts of \p R that match one after the other.
static void flatten(const Regex *R, std::vector<const Regex *> &Parts) {
  if (R->What != Regex::Kind::Sequence || R->Named || R->IsGroup)
    return Parts.push_back(R);
  for (const Regex *Operand : R->Operands)
    flatten(Operand, Parts);
}

bool lex::splitAtReference(Pattern &P, const LexRule &Rule, RegexPool &Pool,
                           Reporter &Report) {
  auto Refuse = [&](const Twine &Why) { return refuse(Rule, Report, Why); };
  if (Rule.Hook)
    return Refuse("'\\1' and %hook cannot both say where a match ends");
  if (P.Body->HasAhead || P.Body->IsRecursive)
    return Refuse("a pattern with '\\1' can have no trailing context and no "
                  "recursive fragment");

  std::vector<const Regex *> All;
  flatten(P.Body, All);
  auto HasReference = std::mem_fn(&Regex::HasReference);
  auto Reference = find_if(All, HasReference);
  if (!(*Reference)->Named || count_if(All, HasReference) != 1)
    return Refuse("'\\1' must stand once in its pattern, and in no choice or "
                  "repetition; give each alternative a pattern of its own");
  auto Group = std::find(All.begin(), Reference, (*Reference)->Named);
  if (Group == Reference)
    return Refuse("the group that '\\1' names cannot be optional, repeated or "
                  "in a choice; write any group before it as '(?:...)'");

  auto HasLazy = std::mem_fn(&Regex::HasLazy);
  auto Loop = find_if(All, HasLazy);
  if (Loop <= Group || Loop >= Reference || !(*Loop)->IsLazy ||
      (*Loop)->Operands[0]->HasLazy || count_if(All, HasLazy) != 1)
    return Refuse("a pattern with '\\1' needs one lazy repetition such as "
                  "'[\\s\\S]*?' between the group and the '\\1', and no other");

  auto Join = [&](auto First, auto Last) {
    return Pool.sequence({First, Last});
  };
  P.Body = Join(All.begin(), Loop);
  P.Parts = {Join(All.begin(), Group),  *Group,
             Join(Group + 1, Loop),     *Loop,
             Join(Loop + 1, Reference), Join(Reference + 1, All.end())};
  return !P.Body->MatchesEmpty ||
         Refuse("the part before the lazy repetition can match the empty "
                "string, but an opener needs at least one character");
}

/// The number of characters in each match of \p R, if it is always the same.
static std::optional<std::uint64_t> fixedLength(const Regex &R) {
  if (R.What == Regex::Kind::Set)
    return 1;
  std::uint64_t Total = 0;
  for (const Regex *Operand : R.Operands) {
    std::optional<std::uint64_t> Length = fixedLength(*Operand);
    if (!Length || (R.What == Regex::Kind::Choice && Operand != R.Operands[0] &&
                    Total != *Length))
      return std::nullopt;
    Total = R.What == Regex::Kind::Choice ? *Length : Total + *Length;
  }
  if (R.What != Regex::Kind::Repeat)
    return Total;
  return R.Min == R.Max ? std::optional(Total * R.Min) : std::nullopt;
}

namespace {

/// The expressions that the checks look at, after those of Closer::Part.
enum CheckedPart : unsigned {
  Opener = Closer::NumParts,
  GroupAndAfter,
  After,
  Round,
  Lead,
  RoundAndLead,
  GroupAndTail,
  NumCheckedParts
};

/// Sets of symbols that describe the matches of one expression.
struct Shape {
  /// Those that start a match, that occur in one, and that occur before its
  /// last character.
  BitVector First, Any, Inner;
  /// Those that can follow a match as part of a longer one. If there are none,
  /// the expression has at most one match at any place.
  BitVector Extends;
  bool HasMatch = false;

  /// Considers only the matches that consist of \p Allowed symbols.
  Shape(const DFA &D, unsigned Part, const BitVector &Allowed)
      : First(D.NumSymbols), Any(First), Inner(First), Extends(First) {
    SetVector<StateId> Reached;
    Reached.insert(D.Starts[Part]);
    for (size_t I = 0; I != Reached.size(); ++I) {
      StateId From = Reached[I];
      HasMatch |= D.Accept[From] != 0;
      for (Symbol On : Allowed.set_bits()) {
        StateId To = D.step(From, On);
        if (To == Dead)
          continue;
        Reached.insert(To);
        Any.set(On);
        if (I == 0)
          First.set(On);
        if (!D.Accept[To])
          Inner.set(On);
        if (D.Accept[From])
          Extends.set(On);
      }
    }
  }
};

} // namespace

/// A DFA with a start for each Closer::Part and each CheckedPart.
static std::optional<DFA> determinizeParts(const Pattern &P,
                                           const LexRule &Rule, RegexPool &Pool,
                                           const Alphabet &Letters,
                                           Reporter &Report) {
  const Delimited &D = *P.Parts;
  const Regex *Once = D.Loop->Operands[0];
  const Regex *Rounds = Pool.repeat(Once, D.Loop->Min, D.Loop->Max);
  std::vector<Pattern> Parts(NumCheckedParts);
  Parts[Closer::BeforeGroup].Body = D.Before;
  Parts[Closer::Group].Body = D.Group;
  Parts[Closer::Body].Body = Pool.sequence({Rounds, D.Lead});
  Parts[Closer::Tail].Body = D.Tail;
  Parts[Opener].Body = P.Body;
  Parts[GroupAndAfter].Body = Pool.sequence({D.Group, D.After});
  Parts[After].Body = D.After;
  Parts[Round].Body = Once;
  Parts[Lead].Body = D.Lead;
  Parts[RoundAndLead].Body = Pool.sequence({Once, D.Lead});
  Parts[GroupAndTail].Body = Pool.sequence({D.Group, D.Tail});

  Grammar Each;
  Each.Modes.resize(NumCheckedParts);
  for (unsigned Part = 0; Part != NumCheckedParts; ++Part) {
    LexRule &Own = Each.LexRules.emplace_back();
    Own.What = LexRule::Kind::Skip;
    Own.Pattern.Where = Rule.Pattern.Where;
    Own.Modes = {Part};
  }
  std::optional<DFA> Subsets = determinize(Each, Parts, Pool, Letters, Report);
  return Subsets ? std::optional(minimize(*Subsets)) : std::nullopt;
}

/// PCRE tries each way to match the opener, and for each of those ever more
/// rounds of the repetition. A Closer takes the first place where the closer
/// fits. The two agree if the opener and each round can match in only one way,
/// and more rounds never lead to an earlier closer.
static bool checkParts(const Delimited &Parts, const DFA &D,
                       const LexRule &Rule, Reporter &Report) {
  auto Refuse = [&](const Twine &Why) { return refuse(Rule, Report, Why); };
  auto Of = [&](unsigned Part) {
    return Shape(D, Part, BitVector(D.NumSymbols, true));
  };
  if (Of(Closer::BeforeGroup).Extends.anyCommon(Of(GroupAndAfter).First))
    return Refuse("it is unclear where the group that '\\1' names starts, "
                  "since the part before it could take its first character");
  if (Of(Closer::Group).Extends.anyCommon(Of(After).First) ||
      (Parts.After->MatchesEmpty && Of(Closer::Group).Extends.any()))
    return Refuse("it is unclear where the group that '\\1' names ends; follow "
                  "it with a character that it cannot take, as in '(\\w+)\\n'");
  if (Of(Opener).Extends.any())
    return Refuse("it is unclear where the opener ends, since the part before "
                  "the lazy repetition could match more or less");
  if (Of(Round).Extends.any())
    return Refuse("a round of the lazy repetition before '\\1' could match "
                  "more or less; keep its alternatives apart, as in "
                  "'(?:\\\\.|[^\\\\])*?'");
  if (!fixedLength(*Parts.Lead) &&
      (Of(Lead).Any.anyCommon(Of(GroupAndTail).First) ||
       (Parts.Group->MatchesEmpty && Parts.Tail->MatchesEmpty)))
    return Refuse("it is unclear where '\\1' starts, since the part between "
                  "the lazy repetition and it could take its first character");

  // A token must not depend on the text after it, which repair may change.
  Shape Tail = Of(Closer::Tail);
  if (Tail.Extends.any())
    return Refuse("it is unclear where the closer ends, since the part after "
                  "'\\1' could match more or less; end it with a fixed "
                  "character, as in '\\1;?\\n'");
  // A tail that fails must stop by the next closer, or the time is quadratic.
  Tail.Inner |= Of(Closer::Group).Any;
  return fixedLength(*Parts.Tail) ||
         !Shape(D, RoundAndLead, Tail.Inner).HasMatch ||
         Refuse("the part after '\\1' could run on over a later closer; give "
                "it a fixed length, or start the closer with a character that "
                "neither it nor the group repeats");
}

/// 1 + the only byte on which \p Bytes leaves \p State, or 0.
static std::uint32_t findSoleExit(const ByteDFA &Bytes, StateId State) {
  std::uint32_t Exit = 0;
  for (unsigned Byte = 0; Byte != 256; ++Byte)
    if (Bytes.step(State, Byte) != State && std::exchange(Exit, Byte + 1))
      return 0;
  return Exit;
}

/// The result depends only on what the parts match, and not on the grammar's
/// other patterns. So llgen-diff can compare two of them.
static std::vector<std::uint32_t> pack(const ByteDFA &Bytes, bool IsCaseless) {
  const DFA &D = Bytes.Machine;
  std::vector<std::uint32_t> Words(Closer::Rows);
  std::map<std::vector<StateId>, std::uint32_t> Columns;
  std::vector<unsigned> Examples;
  for (unsigned Byte = 0; Byte != 256; ++Byte) {
    std::vector<StateId> Targets;
    for (StateId From = 0; From != D.size(); ++From)
      Targets.push_back(Bytes.step(From, Byte));
    auto [Column, IsNew] = Columns.try_emplace(
        std::move(Targets), Closer::FirstClass + Examples.size());
    if (IsNew)
      Examples.push_back(Byte);
    Words[Closer::Columns + Byte] = Column->second;
  }
  copy(D.Starts, Words.begin());
  Words[Closer::IgnoresCase] = IsCaseless;
  Words[Closer::RowLength] = Closer::FirstClass + Examples.size();
  for (StateId From = 0; From != D.size(); ++From) {
    Words.insert(Words.end(), {D.Accept[From] != 0, findSoleExit(Bytes, From)});
    for (unsigned Byte : Examples)
      Words.push_back(Bytes.step(From, Byte));
  }
  return Words;
}

bool lex::buildClosers(const Grammar &G, ArrayRef<Pattern> Patterns,
                       RegexPool &Pool, const Alphabet &Letters, Automaton &Out,
                       Reporter &Report) {
  bool AllHold = true;
  for (unsigned Number = 0; Number != Patterns.size(); ++Number) {
    const Pattern &P = Patterns[Number];
    const LexRule &Rule = G.LexRules[Number];
    if (!P.Parts)
      continue;
    std::optional<DFA> D = determinizeParts(P, Rule, Pool, Letters, Report);
    std::optional<ByteDFA> Bytes;
    if (D && checkParts(*P.Parts, *D, Rule, Report)) {
      D->Starts.resize(Closer::NumParts);
      Bytes = encodeUTF8(minimize(*D), Letters, Rule, Report);
    }
    AllHold &= Bytes.has_value();
    Out.Closers.resize(Patterns.size());
    if (Bytes)
      Out.Closers[Number] = pack(*Bytes, Rule.IsCaseless);
  }
  return AllHold;
}

/// Calls \p Use with the Closer of \p Rule, which is not yet in any table.
template <typename Fn>
static auto withCloser(const Automaton &A, unsigned Rule, Fn Use) {
  const std::vector<std::uint32_t> &Words = A.Closers[Rule];
  const std::uint32_t Bounds[] = {0, static_cast<std::uint32_t>(Words.size())};
  std::string Texts;
  std::uint32_t Offsets[Closer::NumTexts + 1] = {};
  for (unsigned I = 0; I != Closer::NumTexts; ++I) {
    Texts += A.CloserTexts[size_t{Rule} * Closer::NumTexts + I];
    Offsets[I + 1] = Texts.size();
  }
  llgen::detail::CloserTables Tables{{{Words.data(), Words.size()}, Bounds},
                                     {Texts.data(), Offsets}};
  return Use(Closer(Tables, 0));
}

std::string lex::completeOpener(const Automaton &A, unsigned Rule,
                                StringRef Opener) {
  return withCloser(A, Rule, [&](Closer C) { return C.complete(Opener); });
}

bool lex::isClosedAtEnd(const Automaton &A, unsigned Rule, StringRef Text,
                        size_t OpenerLength) {
  llgen::detail::LexInput In(Text);
  llgen::detail::MatchEnd End = withCloser(
      A, Rule, [&](Closer C) { return C.find(In, 0, OpenerLength); });
  return End.IsClosed && End.Offset == Text.size();
}
