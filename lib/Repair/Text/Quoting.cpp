//===- Quoting.cpp - How literals and comments are written ----------------===//

#include "Quoting.h"
#include "../Characters.h"
#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/Lexer/Closer.h"

#include <set>

namespace llgen::detail {

static constexpr std::size_t MaxOpenerBytes = 24, MaxCloserBytes = 4;
static constexpr std::size_t MaxEscapeBytes = 64;

/// The rule of the literal or comment that ends in \p State, if there is one.
LexerRule Quoting::finishedAt(DFAState State) const {
  // Either outcome of a trailing context will do, since edits are lexed again.
  LexerRule Rule = Lex.ruleAt(Lex.afterFailing(State));
  if (!Rule && Lex.ruleAt(State).isTest())
    Rule = Lex.ruleAt(Lex.follow(State, TestEdge::Holds));
  bool IsVariable =
      Rule.does(LexAction::Token) && !T.isLiteral(Rule.terminal());
  return IsVariable || Rule.does(LexAction::Skip) ? Rule : LexerRule();
}

/// The shortest text with no letter, digit or blank that finishes a token from
/// \p State. It is empty if there is none.
const std::string &Quoting::closerFrom(DFAState State) {
  auto [Known, IsNew] = Closers.try_emplace(State);
  std::set<DFAState> Seen{DeadState, State};
  std::vector<std::pair<DFAState, std::string>> Work{{State, ""}};
  for (std::size_t I = 0; IsNew && I != Work.size(); ++I) {
    auto [From, Path] = Work[I];
    for (int Value = '!'; Value != 256 && Path.size() != MaxCloserBytes;
         ++Value) {
      auto Byte = static_cast<char>(Value);
      DFAState To = Lex.step(From, Byte);
      if (isAlphanumeric(Byte) || !Seen.insert(To).second)
        continue;
      if (finishedAt(To))
        return Known->second = Path + Byte;
      Work.emplace_back(To, Path + Byte);
    }
  }
  return Known->second;
}

std::optional<Quotes> Quoting::openedFrom(DFAState State,
                                          std::string_view Text) {
  std::optional<Quotes> Found;
  for (std::size_t Size = 1; Size <= std::min(Text.size(), MaxOpenerBytes);
       ++Size) {
    char Last = Text[Size - 1];
    if ((State = Lex.step(State, Last)) == DeadState)
      break;
    std::string Opener(Text.substr(0, Size));
    LexerRule Rule = Lex.ruleAt(State);
    if (Rule.does(LexAction::Nested))
      return Quotes{Opener, std::string(Rule.closer()), DeadState, true};
    if (Rule.hasCloser())
      return Quotes{Opener, Closer(Lex.Closers, Rule.number()).spell(Opener),
                    DeadState, Rule.does(LexAction::Skip)};
    // Only more of the same mark makes a longer opener, as in `"""`.
    if (Found && Last != Found->Opener.back() &&
        static_cast<unsigned char>(Last) > ' ')
      break;
    DFAState Body = Lex.step(State, 'x');
    if (isAlphanumeric(Last) || Last == '_' || !Body || !Lex.step(State, ' ') ||
        finishedAt(Body))
      continue;
    const std::string &End = closerFrom(Body);
    if (End.size() > (Found ? Found->Closer.size() : 0))
      Found = {Opener, End, State,
               finishedAt(Lex.step(Body, End)).does(LexAction::Skip)};
  }
  return Found;
}

std::optional<Quotes> Quoting::openedBy(std::uint32_t Mode,
                                        std::string_view Text) {
  std::optional<Quotes> Found = openedFrom(Lex.ModeStart[Mode], Text);
  std::uint32_t Count = Lex.Contextual.size();
  for (std::uint32_t I = 0; !Found && I != Count; ++I)
    Found = openedFrom(Lex.Contextual.Starts[Mode * Count + I], Text);
  return Found;
}

const std::vector<Quotes> &Quoting::strings(std::uint32_t Mode) {
  auto [Known, IsNew] = Strings.try_emplace(Mode);
  std::vector<Quotes> &All = Known->second;
  if (!IsNew)
    return All;
  auto Add = [&](std::string_view Text) {
    std::optional<Quotes> Found = openedFrom(Lex.ModeStart[Mode], Text);
    if (Found && !Found->IsComment && Found->Start &&
        std::none_of(All.begin(), All.end(), [&](const Quotes &Other) {
          return Other.Opener == Found->Opener;
        }))
      All.push_back(std::move(*Found));
  };
  for (char Byte = '!'; Byte != 0x7F; ++Byte)
    Add({&Byte, 1});
  // The usual text of a token shows an opener that is no ASCII mark.
  for (TokenKind Kind : T.terminals())
    if (std::string_view Text = T.TerminalText[Kind];
        !T.isLiteral(Kind) && !Text.empty() && Text.front() & 0x80)
      Add(Text);
  for (std::uint32_t I = 0; I != Lex.numRules(); ++I)
    if (std::string_view Text = Lex.rule(I).sample();
        !Text.empty() && Text.front() & 0x80)
      Add(Text);
  std::stable_partition(All.begin(), All.end(),
                        [&](const Quotes &Q) { return isInside(Q, Q.Start); });
  return All;
}

std::string Quoting::lineComment(std::uint32_t Mode) const {
  for (std::uint32_t I = 0; I != Lex.numRules(); ++I) {
    if (!Lex.rule(I).does(LexAction::Skip))
      continue;
    std::string Opener(Lex.rule(I).sample());
    Opener.erase(Opener.find_last_not_of(" \t\r\n") + 1);
    DFAState State = Lex.step(Lex.ModeStart[Mode], Opener + " x (1).");
    if (!Opener.empty() && State && !Lex.step(State, "\nx") &&
        (Lex.ruleAt(State).does(LexAction::Skip) ||
         Lex.ruleAt(Lex.step(State, '\n')).does(LexAction::Skip)))
      return Opener;
  }
  return {};
}

std::optional<Quotes> Quoting::blockComment(std::uint32_t Mode) {
  for (std::uint32_t I = 0; I != Lex.numRules(); ++I) {
    LexerRule Rule = Lex.rule(I);
    bool IsNested = Rule.does(LexAction::Nested);
    if (!IsNested && !Rule.does(LexAction::Skip))
      continue;
    std::optional<Quotes> Found = openedFrom(
        Lex.ModeStart[Mode], IsNested ? Rule.opener() : Rule.sample());
    if (Found && Found->IsComment && !hasAlphanumeric(Found->Opener))
      return Found;
  }
  return std::nullopt;
}

std::vector<std::string> Quoting::modeClosers() const {
  std::set<std::string> Texts;
  for (std::uint32_t I = 0; I != Lex.numRules(); ++I) {
    LexerRule Rule = Lex.rule(I);
    std::string_view Text = Rule.sample();
    if (Text.empty() && Rule.does(LexAction::Token))
      Text = T.TerminalText[Rule.terminal()];
    Rule.forEachChange([&](ModeChange Change) {
      if (Change.Does != ModeChange::Push && !Text.empty())
        Texts.emplace(Text);
    });
  }
  return {Texts.begin(), Texts.end()};
}

/// Whether \p State is between two characters of a literal, and not in the
/// middle of an escape.
bool Quoting::isInside(const Quotes &Around, DFAState State) const {
  return State && !finishedAt(State) &&
         finishedAt(Lex.step(State, Around.Closer));
}

bool Quoting::startsEscape(const Quotes &Around, char Byte) const {
  if (!isMark(Byte) || Byte == Around.Closer.front())
    return false;
  DFAState State = Lex.step(Around.Start, Byte);
  return State && !isInside(Around, State);
}

/// The length of the character or escape that starts \p Text, or 0 if the
/// literal does not allow it.
std::size_t Quoting::unitLength(const Quotes &Around, DFAState State,
                                std::string_view Text) const {
  std::size_t Least = firstCodePoint(Text).Length;
  if (Lex.StrictUTF8 && !Least)
    return 0;
  for (std::size_t I = 0; State && I != std::min(Text.size(), MaxEscapeBytes);)
    if (isInside(Around, State = Lex.step(State, Text[I++])) && I >= Least)
      return I;
  return 0;
}

/// A pattern says which escapes there are, but not what they mean. So a control
/// character is tried under ASCII's usual letter for it, and then by its code.
std::optional<std::string> Quoting::escape(const Quotes &Around, DFAState State,
                                           char Byte) const {
  constexpr std::string_view Controls = "\a\b\t\n\v\f\r", Letters = "abtnvfr";
  constexpr std::string_view Digits = "0123456789ABCDEF";
  std::string Code{Digits[Byte >> 4 & 15], Digits[Byte & 15]};
  std::vector<std::string> Names{"x" + Code, "u00" + Code};
  if (std::size_t At = Controls.find(Byte); At != std::string_view::npos)
    Names.insert(Names.begin(), {Letters[At]});
  else if (isMark(Byte))
    Names.insert(Names.begin(), {Byte});

  for (char Mark = '!'; Mark != 0x7F; ++Mark)
    if (Mark == Byte || startsEscape(Around, Mark))
      for (const std::string &Name : Names)
        if (unitLength(Around, State, Mark + Name) == Name.size() + 1)
          return Mark + Name;
  return std::nullopt;
}

bool Quoting::hasBadEscape(const Quotes &Around,
                           std::string_view Content) const {
  while (!Content.empty()) {
    std::size_t Size = unitLength(Around, Around.Start, Content);
    if (!Size && startsEscape(Around, Content[0]) &&
        hasAlphanumeric(Content.substr(1, 1)))
      return true;
    Content.remove_prefix(std::max<std::size_t>(Size, 1));
  }
  return false;
}

std::optional<std::string> Quoting::enclose(const Quotes &Around,
                                            std::string_view Content) const {
  // Once `\w` shows that the author was not escaping, the `\t` of `\temp` is
  // more likely two characters than a tab.
  bool IsPlain = hasBadEscape(Around, Content);
  auto StartsWord = [](std::string_view Text) {
    return Text.size() > 2 && isLetter(Text[1]) && Text[2] >= 'a' &&
           Text[2] <= 'z';
  };
  std::string Text = Around.Opener;
  DFAState State = Around.Start;
  while (State && !Content.empty()) {
    std::size_t Size = unitLength(Around, State, Content);
    bool IsEscape = startsEscape(Around, Content[0]);
    std::optional<std::string> Unit(Content.substr(0, Size));
    if (IsEscape && IsPlain && Size == 2 && StartsWord(Content))
      Size = 0;
    // An escape that other quotes needed goes, and so does the CR of a CRLF.
    bool IsDropped = hasPrefix(Content, "\r\n") ||
                     (IsEscape && quotationMarks(Content.substr(1)));
    if (!Size && !IsDropped && !(Unit = escape(Around, State, Content[0])))
      return std::nullopt;
    Text += *Unit;
    State = Lex.step(State, *Unit);
    Content.remove_prefix(std::max<std::size_t>(Size, 1));
  }
  if (!isInside(Around, State))
    return std::nullopt;
  return Text + Around.Closer;
}

std::optional<Quotes> quotationMarks(std::string_view Text) {
  static constexpr std::string_view Pairs[][2] = {
      {"\"", "\""},
      {"'", "'"},
      {"`", "`"},
      {"\xC2\xB4", "\xC2\xB4"},          // Acute accents.
      {"\xC2\xAB", "\xC2\xBB"},          // Guillemets.
      {"\xE2\x80\x98", "\xE2\x80\x99"},  // Single curly quotes.
      {"\xE2\x80\x99", "\xE2\x80\x99"},  // The same, both closing.
      {"\xE2\x80\x9C", "\xE2\x80\x9D"},  // Double curly quotes.
      {"\xE2\x80\x9D", "\xE2\x80\x9D"},  // The same, both closing.
      {"\xE2\x80\x9E", "\xE2\x80\x9C"},  // German quotes.
      {"\xE3\x80\x8C", "\xE3\x80\x8D"}}; // Corner brackets.
  for (const auto &[Opener, End] : Pairs)
    if (hasPrefix(Text, Opener))
      return Quotes{std::string(Opener), std::string(End)};
  return std::nullopt;
}

} // namespace llgen::detail
