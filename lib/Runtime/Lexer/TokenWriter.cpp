//===- TokenWriter.cpp - Tokens as text -----------------------------------===//

#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"

#include <utility>

namespace llgen::detail {

static constexpr std::string_view Blanks[] = {" ", "\n", "\t"};

/// How much of the text to come is looked at. This bounds the time. A match
/// that would end later is found when the text is lexed again.
static constexpr std::size_t MaxAhead = 64;

TokenWriter::TokenWriter(const Tables &Table, TokenSource &Lexing,
                         Spacing Spaces)
    : Here{Lexing.initial(), {}, std::nullopt}, T(Table), Rules(Lexing),
      How(Spaces), HasLines(T.Lex.hasLineTokens() && How != Spacing::Guessed),
      HeedsLines(heedsLines(T)), Roles(T), Scanner(Rules, Passed) {}

TokenWriter::Key TokenWriter::keyOf(const Context &At) {
  const DueTokens &Due = At.Open.Asked;
  return {At.State,   At.Scans,       Due.Implied,  Due.Newline,
          Due.Indent, Due.NumDedents, At.Open.Need, At.Open.Levels};
}

TokenWriter::Context TokenWriter::contextOf(const Key &Saved) {
  Context At;
  DueTokens &Due = At.Open.Asked;
  std::tie(At.State, At.Scans, Due.Implied, Due.Newline, Due.Indent,
           Due.NumDedents, At.Open.Need, At.Open.Levels) = Saved;
  return At;
}

bool TokenWriter::skips(char Byte) const {
  LexerRule Rule = T.Lex.ruleAt(T.Lex.step(Rules.firstState(Here.State), Byte));
  return Rule.does(LexAction::Skip) && Rule.isSimple();
}

/// Whether \p Byte is a blank, a bracket or a separator. A longer token is
/// unlikely to have one of those in it.
bool TokenWriter::standsAlone(char Byte) const {
  std::string_view Text(&Byte, 1);
  for (const Packed &Marks : {T.Brackets, T.Separators})
    for (std::uint32_t I = 0; I != Marks.size(); ++I)
      if (T.TerminalText[Marks[I]] == Text)
        return true;
  return isAllBlank(Text);
}

bool TokenWriter::needsSeparator(char Next) const {
  if (!Here.Last || Here.Open.SoFar != Gap::Empty)
    return false;
  if (How == Spacing::Guessed)
    return !standsAlone(*Here.Last) && !standsAlone(Next);
  return How == Spacing::Loose || Here.Scans.takes(Rules, Next) ||
         (isWordByte(*Here.Last) && isWordByte(Next));
}

/// Whether \p Rule yields \p Kind or, if there is none, skips.
static bool gives(LexerRule Rule, std::optional<TokenKind> Kind) {
  return Kind ? Rule.yields(*Kind) : Rule.does(LexAction::Skip);
}

/// Chooses how the tests at \p State come out, so that the match there gives
/// \p Kind, and adds to \p Scans what that asks of the text to come. Returns
/// the state after the tests, or DeadState if no outcome will do.
static DFAState chooseTests(const LexTables &T, DFAState State,
                            std::optional<TokenKind> Kind, OpenScans &Scans) {
  LexerRule Rule = T.ruleAt(State);
  if (!Rule.isTest())
    return gives(Rule, Kind) ? State : DeadState;
  // It is easier to avoid a context than to supply one.
  bool IfAbsent = Rule.does(LexAction::TestAgainst);
  for (bool Holds : {IfAbsent, !IfAbsent}) {
    DFAState To = T.follow(State, Holds ? TestEdge::Holds : TestEdge::Fails);
    if (DFAState Last = chooseTests(T, To, Kind, Scans)) {
      Scans.addTest(T, State, Holds);
      return Last;
    }
  }
  return DeadState;
}

/// Takes the longest match from \p State off the front of \p Rest, and returns
/// its rule. The scans that it starts join those of \p At, as they are at the
/// end of \p Rest.
LexerRule TokenWriter::matchPart(Context &At, DFAState State,
                                 std::string_view &Rest,
                                 std::optional<TokenKind> Kind) const {
  LexInput Alone(Rest);
  ContextFinder Contexts;
  LexerRule Longest;
  std::size_t Length = 0;
  for (std::size_t Read = 1; Read <= Rest.size() && State; ++Read) {
    State = T.Lex.step(State, Rest[Read - 1]);
    if (T.Lex.ruleAt(State).isTest())
      State = Read == Rest.size()
                  ? chooseTests(T.Lex, State, Kind, At.Scans)
                  : Rules.passTests(State, Alone, Read, Contexts);
    if (LexerRule Rule = T.Lex.ruleAt(State)) {
      Longest = Rule;
      Length = Read;
    }
  }
  At.Scans.add(State);
  if (T.Lex.hasRecursion()) {
    RecursiveMatch Deep = Rules.matchRecursive(At.State, Alone, 0);
    At.Scans.addRecursive(Rules, At.State, Rest);
    if (!Deep.NeedsEnd && Deep.beats(T.Lex, Longest, Length)) {
      Longest = Deep.Rule;
      Length = Deep.End;
    }
  }
  if (!Longest)
    return {};
  if (Longest.hasCloser()) {
    MatchEnd End = Rules.finishMatch(Longest, Alone, 0, Length);
    if (!End.IsClosed)
      return {};
    Length = End.Offset;
  }
  // A hook is trusted to read the rest of the text.
  Rest.remove_prefix(Longest.hook() ? Rest.size() : Length);
  At.State = Rules.after(At.State, Longest);
  return Longest;
}

/// The same for the match that starts a lexeme. It has no rule if one of Rivals
/// beats it, and their scans stay open.
LexerRule TokenWriter::matchFirstPart(Context &At, DFAState State,
                                      std::string_view &Rest,
                                      std::optional<TokenKind> Kind) const {
  const LexState Before = At.State;
  const std::string_view Whole = Rest;
  const LexerRule Rule = matchPart(At, State, Rest, Kind);
  ContextualSet Own = Rivals && Kind ? T.Lex.Contextual.setOf(*Kind) : 0;
  bool IsBeaten = false;
  if (Own || Rule.isContested())
    forEachContextual(Rivals & ~Own, [&](std::uint32_t I) {
      LexState After = std::exchange(At.State, Before);
      std::string_view Left = Whole;
      LexerRule Rival = matchPart(At, Rules.firstState(Before, I), Left,
                                  T.Lex.Contextual.terminal(I));
      IsBeaten |= T.Lex.beats(Rival, Whole.size() - Left.size(), Rule,
                              Whole.size() - Rest.size());
      At.State = After;
    });
  return IsBeaten ? LexerRule() : Rule;
}

/// It is taken that the parser asks for a contextual token where one is
/// written.
bool TokenWriter::matchContextual(Context &At, std::string_view Piece,
                                  TokenKind Kind) const {
  LexState Before = At.State;
  std::string_view Rest = Piece;
  LexerRule Ordinary = matchPart(At, Rules.firstState(Before), Rest, Kind), Own;
  std::size_t Length = Piece.size() - Rest.size();
  At.State = Before;
  forEachContextual(T.Lex.Contextual.setOf(Kind), [&](std::uint32_t I) {
    Own = matchFirstPart(At, Rules.firstState(Before, I), Rest = Piece, Kind);
  });
  return Rest.empty() && Own.yields(Kind) &&
         T.Lex.beats(Own, Piece.size(), Ordinary, Length);
}

bool TokenWriter::matchSkips(Context &At, std::string_view Rest) const {
  while (!Rest.empty()) {
    std::string_view Skipped = Rest;
    LexerRule Rule =
        matchFirstPart(At, Rules.firstState(At.State), Rest, std::nullopt);
    while (Rule.does(LexAction::More))
      Rule = matchPart(At, Rules.firstState(At.State), Rest, std::nullopt);
    if (!Rule.does(LexAction::Skip))
      return false;
    Skipped.remove_suffix(Rest.size());
    At.Open.SoFar = std::max(At.Open.SoFar, hasLineEnd(Skipped) && !Rule.joins()
                                                ? Gap::LineEnd
                                                : Gap::Blank);
    if (HasLines && Rule.joins())
      LineRules::join(At.State.Lines);
    else if (HasLines)
      Rules.lines().skip(At.State.Lines, Skipped, At.Open.Given);
  }
  return true;
}

/// Moves \p At over \p Piece. Returns whether that is one lexeme which gives
/// \p Kind or, with no kind, is all skipped. It must leave the earlier lexemes
/// as they are.
bool TokenWriter::match(Context &At, std::string_view Piece,
                        std::optional<TokenKind> Kind) const {
  if (Piece.empty() || At.Scans.advance(Rules, Piece) ||
      (Kind && !startToken(At)))
    return false;
  At.Last = Piece.back();
  if (!Kind)
    return matchSkips(At, Piece);
  if (HasLines)
    Rules.lines().passToken(At.State.Lines, *Kind);
  if (T.Lex.Contextual.setOf(*Kind))
    return matchContextual(At, Piece, *Kind);
  LexerRule Rule = matchFirstPart(At, Rules.firstState(At.State), Piece, Kind);
  while (Rule.does(LexAction::More))
    Rule = matchPart(At, Rules.firstState(At.State), Piece, Kind);
  return Piece.empty() && gives(Rule, Kind);
}

/// Appends the first separator after which \p Fits is true of Tried, which then
/// becomes the context. Comments come last, since they are the ugliest.
template <typename Fn>
bool TokenWriter::separateSoThat(char Next, GapNeed Wanted, bool AllowsComments,
                                 Fn Fits) {
  Wanted = Here.Open.needFor(Wanted);
  auto Try = [&](std::string_view First, std::string_view Second = {}) {
    Tried = Here;
    for (std::string_view Piece : {First, Second})
      if (!Piece.empty() && !match(Tried, Piece, std::nullopt))
        return false;
    if (!allows(Wanted, Tried.Open.SoFar) || !Fits())
      return false;
    std::swap(Here, Tried);
    Out.append(First).append(Second);
    return true;
  };
  if ((Wanted & GapNeed::Some) == GapNeed::Impossible)
    return Try({});
  bool IsNeeded = needsSeparator(Next);
  if (!IsNeeded && Try({}))
    return true;
  auto TryBreaks = [&](std::string_view First) {
    std::vector<std::string> Breaks = lineBreaks();
    return std::any_of(Breaks.begin(), Breaks.end(),
                       [&](const std::string &B) { return Try(First, B); });
  };
  if ((!Here.Open.Asked.empty() || Wanted == GapNeed::LineEnd) && TryBreaks({}))
    return true;
  for (std::string_view Blank : Blanks)
    if (skips(Blank[0]) && Try(Blank))
      return true;
  if (IsNeeded && Try({}))
    return true;
  for (std::uint32_t I = 0; AllowsComments && I != T.Lex.numRules(); ++I)
    if (LexerRule Rule = T.Lex.rule(I);
        Rule.does(LexAction::Skip) && !Rule.sample().empty() &&
        (Try(Rule.sample()) || TryBreaks(Rule.sample())))
      return true;
  return false;
}

bool TokenWriter::writeAs(TokenKind Lexed, std::string_view Text,
                          GapNeed Before) {
  if (Text.empty() ||
      !separateSoThat(Text.front(), Before, /*AllowsComments=*/true,
                      [&] { return match(Tried, Text, Lexed); }))
    return false;
  LastToken = Out.size();
  Out += Text;
  return true;
}

/// Writes the sample of one of the terminal's rules. If none can stand here,
/// that of a %more rule may lead to a mode where one can.
bool TokenWriter::writeSample(TokenKind Lexed, GapNeed Before) {
  auto WriteAfter = [&](std::string_view Prefix) {
    if (!Prefix.empty() &&
        writeAs(Lexed, std::string(Prefix).append(T.TerminalText[Lexed]),
                Before))
      return true;
    for (std::uint32_t I = 0; I != T.Lex.numRules(); ++I)
      if (LexerRule Rule = T.Lex.rule(I);
          Rule.yields(Lexed) && !Rule.sample().empty() &&
          writeAs(Lexed, std::string(Prefix).append(Rule.sample()), Before))
        return true;
    return false;
  };
  if (WriteAfter({}))
    return true;
  for (std::uint32_t I = 0; I != T.Lex.numRules(); ++I)
    if (LexerRule Rule = T.Lex.rule(I);
        Rule.does(LexAction::More) && WriteAfter(Rule.sample()))
      return true;
  return false;
}

bool TokenWriter::writeText(TokenKind Kind, std::string_view Text,
                            GapNeed Before) {
  TokenKind Lexed = T.lexedAs(Kind);
  if (!Text.empty())
    return writeAs(Lexed, Text, Before);
  return writeAs(Lexed, T.TerminalText[Kind], Before) ||
         writeSample(Lexed, Before);
}

bool TokenWriter::write(TokenKind Kind, std::string_view Text, GapNeed Before,
                        ContextualSet Taken) {
  Rivals = Taken;
  bool ReadsBack = writeToken(Kind, Text, Before);
  Rivals = 0;
  return ReadsBack;
}

bool TokenWriter::writeToken(TokenKind Kind, std::string_view Text,
                             GapNeed Before) {
  if (Text.empty() && ask(Kind, Before))
    return true;
  if (HasLines && Roles.isOnlyOfLines(Kind))
    return false;
  if (How != Spacing::Guessed && writeText(Kind, Text, Before))
    return true;
  if (spellImplied())
    return writeToken(Kind, Text, Before);
  append(Text.empty() ? T.TerminalText[Kind] : Text, Before);
  return How == Spacing::Guessed;
}

void TokenWriter::append(std::string_view Text, GapNeed Before) {
  if (!Here.Open.Asked.empty() && Here.Open.SoFar == Gap::Empty)
    reuseGap({}, Before, Sequel::Token);
  separate(Text, Before);
  LastToken = Out.size();
  Out += Text;
  pass(Text);
}

void TokenWriter::separate(std::string_view Next, GapNeed Before) {
  if (Next.empty()) {
    finish(Before);
    return;
  }
  GapNeed Wanted = Here.Open.needFor(Before);
  bool IsEnough = allows(Wanted, Here.Open.SoFar);
  if (Wanted == GapNeed::None || (IsEnough && !needsSeparator(Next.front())))
    return;
  if (How == Spacing::Guessed) {
    Out += *(Here.Last = Wanted == GapNeed::LineEnd ? '\n' : ' ');
  } else if (!skips(Next.front())) {
    // Two texts that were parted by a stray character are better joined than
    // parted by a comment.
    separateSoThat(Next.front(), Before,
                   /*AllowsComments=*/!IsEnough, [&] {
                     OpenScans Scans = Tried.Scans;
                     return Tried.State.Modes == Here.State.Modes &&
                            Tried.Open.Given.endsLine() ==
                                Here.Open.Given.endsLine() &&
                            !Scans.advance(Rules, Next.substr(0, MaxAhead));
                   });
  }
}

void TokenWriter::pad(std::string_view Text, GapNeed Before) {
  if (Text.empty())
    return;
  Tried = Here;
  if (!Here.Open.Asked.empty() || !match(Tried, Text, std::nullopt) ||
      Tried.State.Modes != Here.State.Modes || !Tried.Open.Given.empty() ||
      !allows(Before, Tried.Open.SoFar))
    return;
  std::swap(Here, Tried);
  Out += Text;
}

bool TokenWriter::finish(GapNeed Before) {
  if (How == Spacing::Guessed) {
    Out.append(!allows(Before, Here.Open.SoFar),
               Before == GapNeed::LineEnd ? '\n' : ' ');
    return true;
  }
  auto CanEnd = [&](const Context &At) {
    return !At.Scans.needsMore(Rules) && endsAsAsked(At);
  };
  return (allows(Here.Open.needFor(Before), Here.Open.SoFar) && CanEnd(Here)) ||
         (endsAsAsked(Here) &&
          separateSoThat(' ', Before, /*AllowsComments=*/true,
                         [&] { return CanEnd(Tried); }));
}

void TokenWriter::pass(std::string_view Text, std::string_view After,
                       TokenKind Last) {
  if (Text.empty())
    return;
  Here.Last = Text.back();
  Here.Open = {};
  if (How == Spacing::Guessed)
    return;
  Passed = LexInput(Text);
  if (T.Lex.hasTests() || T.Lex.hasRecursion())
    Passed = LexInput(Joined.assign(Text).append(After.substr(0, MaxAhead)));
  if (T.Lex.hasContextual())
    Scanner.setArbiter(
        [Wanted = T.Lex.Contextual.setOf(Last)](const Contest &Asked) {
          return Asked.Rivals & Wanted;
        });
  Scanner.restartOnNewText({0, Here.State, Here.Scans});
  while (Scanner.offset() < Text.size())
    Scanner.nextMatch();
  Here.State = Scanner.state();
  Here.Scans = Scanner.scans();
  Here.Scans.add(Scanner.lastState());
}

std::vector<bool> terminalsWithText(const Tables &T) {
  std::vector<bool> HasText(T.NumTerminals);
  LineRoles Roles(T);
  for (std::uint32_t I = 0; I != T.Lex.numRules(); ++I) {
    LexerRule Rule = T.Lex.rule(I);
    // With no text to offer, the tables repeat the terminal's name.
    if (Rule.does(LexAction::Token) &&
        (!Rule.hook() ||
         T.TerminalText[Rule.terminal()] != T.TerminalNames[Rule.terminal()]))
      HasText[Rule.terminal()] = true;
  }
  for (TokenKind Kind : T.terminals())
    HasText[Kind] = HasText[T.lexedAs(Kind)] || Roles.isOfLines(Kind);
  return HasText;
}

/// Where a blank can end every scan, it does not matter which ones are open. If
/// lines matter, that must be so both within a line and at its end.
void TokenWriter::simplify() {
  auto EndsScans = [&](std::string_view Blank) {
    return skips(Blank[0]) && !Here.Scans.takes(Rules, Blank[0]);
  };
  if (How != Spacing::Guessed && !Here.Scans.empty() &&
      (HeedsLines
           ? EndsScans(" ") && EndsScans("\n")
           : std::any_of(std::begin(Blanks), std::end(Blanks), EndsScans)))
    Here.Scans = {};
  Here.Last.reset();
}

std::string writeSentence(const Tables &T, const std::vector<TokenKind> &Kinds,
                          std::vector<Range> *Places,
                          const std::vector<GapNeed> &Gaps) {
  TokenSource Rules(T.Lex, nullptr);
  TokenWriter Writer(T, Rules, TokenWriter::Spacing::Loose);
  auto GapAt = [&](std::size_t I) {
    return I < Gaps.size() ? Gaps[I] : GapNeed::Any;
  };
  for (std::size_t I = 0; I != Kinds.size(); ++I) {
    Writer.write(Kinds[I], {}, GapAt(I));
    if (Places)
      Places->push_back({static_cast<std::uint32_t>(Writer.lastToken()),
                         static_cast<std::uint32_t>(Writer.Out.size())});
  }
  Writer.finish(GapAt(Kinds.size()));
  return std::move(Writer.Out);
}

} // namespace llgen::detail
