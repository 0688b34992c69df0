//===- TokenWriter.cpp - Tokens as text -----------------------------------===//

#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"

namespace llgen::detail {

static constexpr std::string_view Blanks[] = {" ", "\n", "\t"};

/// How much of the text to come is looked at. This bounds the time. A match
/// that would end later is found when the text is lexed again.
static constexpr std::size_t MaxAhead = 64;

/// Whether \p C is a byte that no longer token is likely to have in it.
static bool standsAlone(char C) {
  return std::string_view("()[]{},; \t\r\n").find(C) != std::string_view::npos;
}

TokenWriter::TokenWriter(const Tables &Table, TokenSource &Lexing,
                         Spacing Style)
    : Here{Lexing.initial(), {}, std::nullopt}, T(Table), Rules(Lexing),
      How(Style), Scanner(Rules, Passed) {}

bool TokenWriter::skips(char Byte) const {
  return T.Lex.ruleAt(T.Lex.step(Rules.firstState(Here.State), Byte))
      .onlyDoes(LexAction::Skip);
}

bool TokenWriter::needsSeparator(char Next) const {
  if (!Here.Last)
    return false;
  if (How == Spacing::Guessed)
    return !standsAlone(*Here.Last) && !standsAlone(Next);
  return How == Spacing::Loose || Here.Scans.takes(T.Lex, Next) ||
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

/// Moves \p At over \p Piece. Returns whether that is one match which gives
/// \p Kind, and leaves the earlier matches as they are.
bool TokenWriter::match(Context &At, std::string_view Piece,
                        std::optional<TokenKind> Kind) const {
  if (Piece.empty() || At.Scans.advance(T.Lex, Piece))
    return false;
  LexInput Alone(Piece);
  ContextFinder Contexts;
  DFAState State = Rules.firstState(At.State);
  LexerRule Longest;
  for (std::size_t Read = 1; Read <= Piece.size(); ++Read) {
    State = T.Lex.step(State, Piece[Read - 1]);
    if (T.Lex.ruleAt(State).isTest())
      State = Read == Piece.size()
                  ? chooseTests(T.Lex, State, Kind, At.Scans)
                  : Rules.passTests(State, Alone, Read, Contexts);
    if (LexerRule Rule = T.Lex.ruleAt(State))
      Longest = Rule;
  }
  // A hook is trusted to read the rest of the piece.
  if (!gives(Longest, Kind) || (!T.Lex.ruleAt(State) && !Longest.hook()))
    return false;
  At.Scans.add(State);
  At.State = Rules.after(At.State, Longest);
  At.Last = Piece.back();
  return true;
}

/// Appends the first separator after which \p Fits is true of Tried, which then
/// becomes the context. Comments come last, since they are the ugliest.
template <typename Fn>
bool TokenWriter::separateSoThat(char Next, bool AllowsComments, Fn Fits) {
  auto Try = [&](std::string_view First, std::string_view Second = {}) {
    Tried = Here;
    for (std::string_view Piece : {First, Second})
      if (!Piece.empty() && !match(Tried, Piece, std::nullopt))
        return false;
    if (!Fits())
      return false;
    std::swap(Here, Tried);
    Out.append(First).append(Second);
    return true;
  };
  bool IsNeeded = needsSeparator(Next);
  if (!IsNeeded && Try({}))
    return true;
  for (std::string_view Blank : Blanks)
    if (skips(Blank[0]) && Try(Blank))
      return true;
  if (IsNeeded && Try({}))
    return true;
  for (std::uint32_t I = 0; AllowsComments && I != T.Lex.numRules(); ++I)
    if (LexerRule Rule = T.Lex.rule(I);
        Rule.does(LexAction::Skip) && !Rule.sample().empty() &&
        (Try(Rule.sample()) || Try(Rule.sample(), "\n")))
      return true;
  return false;
}

bool TokenWriter::writeAs(TokenKind Lexed, std::string_view Text) {
  if (Text.empty() ||
      !separateSoThat(Text.front(), /*AllowsComments=*/true,
                      [&] { return match(Tried, Text, Lexed); }))
    return false;
  LastToken = Out.size();
  Out += Text;
  return true;
}

bool TokenWriter::write(TokenKind Kind, std::string_view Text) {
  bool IsFree = Text.empty();
  if (IsFree)
    Text = T.TerminalText[Kind];
  if (How != Spacing::Guessed) {
    TokenKind Lexed = T.lexedAs(Kind);
    if (writeAs(Lexed, Text))
      return true;
    for (std::uint32_t I = 0; IsFree && I != T.Lex.numRules(); ++I)
      if (LexerRule Rule = T.Lex.rule(I);
          Rule.yields(Lexed) && writeAs(Lexed, Rule.sample()))
        return true;
  }
  append(Text);
  return How == Spacing::Guessed;
}

void TokenWriter::append(std::string_view Text) {
  separate(Text);
  LastToken = Out.size();
  Out += Text;
  pass(Text);
}

void TokenWriter::separate(std::string_view Next) {
  if (Next.empty())
    return finish();
  if (!needsSeparator(Next.front()))
    return;
  if (How == Spacing::Guessed) {
    Out += *(Here.Last = ' ');
  } else if (!skips(Next.front())) {
    // Two texts that were parted by a stray character are better joined than
    // parted by a comment.
    separateSoThat(Next.front(), /*AllowsComments=*/false, [&] {
      OpenScans Scans = Tried.Scans;
      return Tried.State.Modes == Here.State.Modes &&
             !Scans.advance(T.Lex, Next.substr(0, MaxAhead));
    });
  }
}

void TokenWriter::finish() {
  if (Here.Scans.needsMore(T.Lex))
    separateSoThat(' ', /*AllowsComments=*/true,
                   [&] { return !Tried.Scans.needsMore(T.Lex); });
}

void TokenWriter::pass(std::string_view Text, std::string_view After) {
  if (Text.empty())
    return;
  Here.Last = Text.back();
  if (How == Spacing::Guessed)
    return;
  Passed = LexInput(Text);
  if (T.Lex.hasTests())
    Passed = LexInput(Joined.assign(Text).append(After.substr(0, MaxAhead)));
  Scanner.restartOnNewText({0, Here.State, Here.Scans});
  while (Scanner.offset() < Text.size())
    Scanner.nextMatch();
  Here.State = Scanner.state();
  Here.Scans = Scanner.scans();
  Here.Scans.add(Scanner.lastState());
}

std::vector<bool> terminalsWithText(const Tables &T) {
  std::vector<bool> HasText(T.NumTerminals);
  for (std::uint32_t I = 0; I != T.Lex.numRules(); ++I) {
    LexerRule Rule = T.Lex.rule(I);
    // With no text to offer, the tables repeat the terminal's name.
    if (Rule.does(LexAction::Token) &&
        (!Rule.hook() ||
         T.TerminalText[Rule.terminal()] != T.TerminalNames[Rule.terminal()]))
      HasText[Rule.terminal()] = true;
  }
  for (TokenKind Kind : T.terminals())
    HasText[Kind] = HasText[T.lexedAs(Kind)];
  return HasText;
}

/// Where a blank can end every scan, it does not matter which ones are open.
void TokenWriter::simplify() {
  for (std::string_view Blank : Blanks)
    if (How != Spacing::Guessed && skips(Blank[0]) &&
        !Here.Scans.takes(T.Lex, Blank[0]))
      Here.Scans = {};
  Here.Last.reset();
}

std::string writeSentence(const Tables &T, const std::vector<TokenKind> &Kinds,
                          std::vector<Range> *Places) {
  TokenSource Rules(T.Lex, nullptr);
  TokenWriter Writer(T, Rules, TokenWriter::Spacing::Loose);
  for (TokenKind Kind : Kinds) {
    Writer.write(Kind);
    if (Places)
      Places->push_back({static_cast<std::uint32_t>(Writer.lastToken()),
                         static_cast<std::uint32_t>(Writer.Out.size())});
  }
  Writer.finish();
  return std::move(Writer.Out);
}

} // namespace llgen::detail
