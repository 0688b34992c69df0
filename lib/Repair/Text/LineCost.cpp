//===- LineCost.cpp - Which way of reading a line is likelier -------------===//

#include "LineCost.h"
#include "../Characters.h"
#include "Quoting.h"

namespace llgen::detail {

/// The costs of a character in a literal, a comment or a name that is new.
static constexpr int LetterCost = 14, BlankCost = 12, MarkCost = Nat;

LineCost::LineCost(Machine &M, const Surroundings &Text,
                   const BracketRoles &Roles, std::uint32_t Skip,
                   std::uint32_t SkipEnd)
    : T(M.tables()), Around(Text), Brackets(Roles),
      Rules(T.Lex, M.language().Hook),
      Gaps(M, Roles, Text.begin(), Text.end(), Skip, SkipEnd) {
  for (std::uint32_t I = Around.begin(); I != Around.end(); ++I)
    if ((I < Skip || I >= SkipEnd) && !T.isLiteral(Around[I].Kind))
      Known.insert(Around[I].TextHash);
}

/// A new name that is a plain word is more likely prose than code.
int LineCost::ofName(std::string_view Name, char Next) const {
  if (Known.count(hashText(Name)))
    return Nat / 2;
  auto IsLower = [](char C) { return C >= 'a' && C <= 'z'; };
  bool IsPlain = std::all_of(Name.begin() + 1, Name.end(), IsLower);
  // Prose has no operator or opening bracket right after a word.
  for (TokenKind Kind : T.terminals())
    if (T.isLiteral(Kind) && T.TerminalText[Kind] == std::string_view(&Next, 1))
      IsPlain &= T.isSeparator(Kind) || Brackets.closes(Kind);
  return ofProse(Name) + (IsPlain ? 5 * Nat / 2 : Nat / 4);
}

/// Prose often speaks of the names that the code uses.
int LineCost::ofProse(std::string_view Text) const {
  int Price = 0;
  while (!Text.empty()) {
    auto Size = static_cast<std::size_t>(
        std::find_if_not(Text.begin(), Text.end(), isWordByte) - Text.begin());
    if (!Size)
      Price += isMark(Text.front()) ? MarkCost : BlankCost;
    else if (Size > 4 && Known.count(hashText(Text.substr(0, Size))))
      Price += 4 * LetterCost;
    else
      Price += static_cast<int>(std::min<std::size_t>(Size, 4096)) * LetterCost;
    Text.remove_prefix(std::max<std::size_t>(Size, 1));
  }
  return Price;
}

int LineCost::ofQuoted(std::string_view Text) const {
  if (Known.count(hashText(Text)))
    return Nat / 2;
  int Price = ofProse(Text) - MarkCost;
  std::string_view Content = Text.substr(0, Text.size() - 1);
  std::string_view Trimmed =
      Content.substr(0, Content.find_last_not_of(' ') + 1);
  std::string Open;
  for (char C : Content)
    for (std::uint32_t I = 0; isMark(C) && I != T.Brackets.size(); I += 2) {
      std::string_view Left = T.TerminalText[T.Brackets[I]],
                       Right = T.TerminalText[T.Brackets[I + 1]];
      if (Left.size() != 1 || Right.size() != 1 ||
          (C != Left[0] && C != Right[0]))
        continue;
      if (C == Right[0] && !Open.empty() && Open.back() == Left[0])
        Open.pop_back();
      else
        Open += C;
      break;
    }
  Price += 3 * Nat / 2 * static_cast<int>(Open.size());
  // Quotation marks come in pairs too, and blanks seldom do.
  std::map<std::string, int> NumQuotes;
  for (std::size_t I = 1; I < Content.size(); ++I) {
    if (std::optional<Quotes> Marks = quotationMarks(Content.substr(I));
        Marks && Marks->Opener == Marks->Closer &&
        !(isLetter(Text[I - 1]) && isLetter(Text[I + 1])))
      Price += ++NumQuotes[Marks->Opener] % 2 ? Nat : -Nat;
    if (I > 1 && Text.substr(I, 2) == "  " && Text[I - 1] != ' ')
      Price += 2 * Nat;
  }
  // A literal that ends in a separator has probably swallowed it.
  for (std::uint32_t I = 0; I != T.Separators.size(); ++I)
    if (Trimmed.size() > 2 &&
        T.TerminalText[T.Separators[I]] == Trimmed.substr(Trimmed.size() - 1))
      Price += Nat;
  return Price;
}

int LineCost::ofGap(TokenKind Left, TokenKind Right,
                    std::string_view Between) const {
  if (!isAllBlank(Between))
    return ofProse(Between) * 3 / 4 + (isBlank(Between.front()) ? 0 : 4 * Nat);
  if (Left == InvalidKind || Right == InvalidKind)
    return 0;
  if (!T.isLiteral(Left) && !T.isLiteral(Right) && T.Lex.ModeStart.size() == 1)
    return Between.empty() ? 5 * Nat : Nat;
  std::optional<bool> Usual = Gaps.hasBlank(Left, Right);
  return (Usual && *Usual == Between.empty() ? 3 * Nat / 2 : 0) +
         (Between.size() > 1 ? Nat : 0);
}

/// What it costs that \p Next follows a literal of kind \p Last. Few kinds of
/// token ever do, and a mark between two words, as in `a.b`, seldom ends one.
int LineCost::ofSequel(TokenKind Older, TokenKind Last, const Lexeme &Next,
                       std::string_view Line) const {
  if (T.isSeparator(Next.Kind) || Brackets.closes(Next.Kind))
    return 0;
  std::size_t End = Next.Offset + Next.Length;
  bool IsInWord = Next.Length == 1 && isMark(Line[Next.Offset - 1]) &&
                  End != Line.size() && isWordByte(Line[End]);
  int Price =
      std::clamp(Around.kindCost(Older, Last, Next.Kind) - Nat, 0, 4 * Nat) / 2;
  // The more often the mark comes again, the more it looks like a path.
  for (; IsInWord; ++End) {
    Price += 2 * Nat;
    while (End != Line.size() && isWordByte(Line[End]))
      ++End;
    IsInWord = End != Line.size() && Line[End] == Line[Next.Offset];
  }
  return Price;
}

int LineCost::of(std::string_view Line, std::uint32_t Mode, bool IsCut) {
  LexInput In(Line);
  TableLexer Scanner(Rules, In);
  Scanner.restartOnNewText({0, {Mode}, {}});
  int Price = 0;
  std::size_t End = 0;
  TokenKind Older = InvalidKind, Last = InvalidKind;
  bool FollowsQuoted = false;
  for (Lexeme L; (L = Scanner.next()).Kind != EndKind;) {
    if (!L.Length)
      continue;
    // The lexer reports a comment that a mode has left open from its start.
    End = std::min<std::size_t>(End, L.Offset);
    Price += ofGap(Last, L.Kind, Line.substr(End, L.Offset - End));
    std::string_view Text = Line.substr(L.Offset, L.Length);
    End = L.Offset + L.Length;

    if (std::exchange(FollowsQuoted, false) && L.Kind != InvalidKind)
      Price += ofSequel(Older, Last, L, Line);
    if (L.Kind == InvalidKind) {
      Price += ofProse(Text) + (IsCut && End == Line.size() ? 0 : InvalidCost);
    } else if (T.isLiteral(L.Kind)) {
      Price += 3 * Nat / 8;
    } else if (isDigit(Text.front())) {
      Price += ofProse(Text);
    } else if (std::all_of(Text.begin(), Text.end(), isWordByte)) {
      Price += ofName(Text, End == Line.size() ? '\n' : Line[End]);
    } else {
      Price += ofQuoted(Text);
      FollowsQuoted = true;
    }
    Older = std::exchange(Last, L.Kind);
  }
  return Price + ofGap(Last, InvalidKind, Line.substr(End)) +
         (!IsCut && Rules.mode(Scanner.state()) != Mode ? InvalidCost : 0);
}

} // namespace llgen::detail
