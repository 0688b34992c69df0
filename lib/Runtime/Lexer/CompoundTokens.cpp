//===- CompoundTokens.cpp - Tokens that one scan cannot find --------------===//
//
// With %more a token is several matches, and a recursive rule competes with the
// DFA for each match. Either way the lexer's users see one lexeme, so repair
// never starts lexing in the middle of one.
//
//===----------------------------------------------------------------------===//

#include "InvalidLexeme.h"
#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

namespace llgen::detail {

/// How far the recursive rules may read in vain, in all. Their states differ by
/// depth, so remembering where scans have failed would not keep that linear.
static constexpr std::uint64_t MinOverread = 1 << 20, OverreadPerByte = 16;

/// How much of the start of \p Text a message quotes as its opener: the signs
/// before the first letter or blank, or else one byte.
static std::size_t countOpeningSigns(std::string_view Text) {
  constexpr std::size_t MaxSigns = 8;
  return std::clamp<std::size_t>(
      Text.find_first_not_of("!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~"), 1,
      std::min(Text.size(), MaxSigns));
}

/// Reads the longest match of the DFA and the recursive rules, and sets \p Rule
/// to its rule. If there is none, it reads nothing and returns nothing, unless
/// the text is the start of a recursive token.
std::optional<Lexeme> TableLexer::readPart(LexerRule &Rule) {
  std::size_t Begin = Pos;
  Match M = scan(Begin);
  Rule = M.Rule;
  if (!T.hasRecursion())
    return Rule ? take(M) : std::nullopt;

  LexState Before = state();
  RecursiveMatch Deep = Rules.matchRecursive(Before, In, Begin);
  if (Deep.beats(T, M.Rule, M.End)) {
    Rule = Deep.Rule;
    // The DFA's scan is open as far as it has come, with the tests that it has
    // made on the way.
    DFAState State = FirstState;
    for (std::size_t At = Begin; At != Deep.End && State != DeadState; ++At)
      State = Rules.passTests(T.step(State, In[At]), In, At + 1, Contexts);
    M = {Rule, State, Deep.End, true, HasTests};
  }
  std::size_t Wasted = Rule ? Deep.Reach - std::min(Deep.Reach, M.End) : 0;
  Overread += Wasted;
  Reread += Wasted;
  if (Deep.IsTooCostly ||
      (Wasted && Overread > MinOverread + OverreadPerByte * Begin)) {
    while (In.has(In.end()))
      continue;
    Rule = {};
    return takeInvalid(In.end(), Flaw::Rare,
                       static_cast<std::size_t>(RareFlaw::TooCostly));
  }
  if (!Rule && Deep.Reach > Begin + characterLength(Begin) &&
      !In.has(Deep.Reach))
    return takeInvalid(Deep.Reach, Flaw::Unclosed,
                       countOpeningSigns(In.from(Begin)));
  if (!Rule)
    return std::nullopt;

  std::optional<Lexeme> Found = take(M);
  if (Deep.Reach >= Pos && !Deep.NeedsEnd) {
    OpenScans Open;
    Open.addRecursive(Rules, Before, In.from(Begin).substr(0, Pos - Begin));
    addScans(Open);
  }
  return Found;
}

/// Gives up the token from \p Begin on, and the modes that it has entered.
Lexeme TableLexer::abandon(std::size_t Begin, std::size_t OpenerEnd,
                           LexState Before) {
  LastState = DeadState;
  LastRule = {};
  setState(Before.pastStart());
  return makeInvalid(Begin, Pos, Flaw::Unclosed, OpenerEnd - Begin);
}

/// After %more, text that no rule matches is handled as in any other string. It
/// is passed over up to the closer, unless it is a line end.
std::optional<Lexeme> TableLexer::readCompound() {
  std::size_t Begin = Pos;
  LexState Before = state();
  LexerRule Rule;
  std::optional<Lexeme> Found = readPart(Rule);
  if (!Rule)
    return Found ? Found : recover();

  std::size_t OpenerEnd = Pos;
  std::optional<std::size_t> Bad;
  while (Rule.does(LexAction::More) || (!Rule && !Found)) {
    if (!In.has(Pos))
      return abandon(Begin, OpenerEnd, Before);
    Found = readPart(Rule);
    if (Rule || Found)
      continue;
    if (In[Pos] == '\n' || In[Pos] == '\r')
      return abandon(Begin, OpenerEnd, Before);
    Bad = Bad.value_or(Pos);
    takeInvalid(Pos + std::max<std::size_t>(characterLength(Pos), 1),
                Flaw::Stray);
  }
  if (Pos == OpenerEnd)
    return Found;
  if (T.StrictUTF8 && findMalformedUTF8(In.from(Begin).substr(
                          0, Pos - Begin)) != std::string_view::npos)
    return makeInvalid(Begin, Pos, Flaw::Encoding);
  if (Bad)
    return makeInvalid(Begin, Pos, Flaw::BadCharacter, *Bad - Begin);
  if (Found) {
    Found->Offset = static_cast<std::uint32_t>(Begin);
    Found->Length = static_cast<std::uint32_t>(Pos - Begin);
  }
  return Found;
}

} // namespace llgen::detail
