//===- Rewrites.cpp - Candidates that edit characters ---------------------===//
//
// Each rewrite changes some characters of one line. The machine lexes the
// result and says which edit of tokens that is.
//
//===----------------------------------------------------------------------===//

#include "../Text/Rewriter.h"
#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

#include <algorithm>
#include <numeric>

namespace llgen::detail {
namespace {

constexpr std::uint32_t MaxLineTokens = 96, MaxLineBytes = 400;
/// Only words of these lengths are taken for misspellings.
constexpr std::size_t MinWordBytes = 2, MaxWordBytes = 40;

struct LookAlike {
  std::string_view Typed, Meant;
};

/// What word processors and input methods put in place of ASCII, in UTF-8.
constexpr LookAlike LookAlikes[] = {
    {"\xE2\x80\x98", "'"},   {"\xE2\x80\x99", "'"},  {"\xE2\x80\x9C", "\""},
    {"\xE2\x80\x9D", "\""},  {"\xE2\x80\x9E", "\""}, {"\xE2\x80\x90", "-"},
    {"\xE2\x80\x93", "-"},   {"\xE2\x80\x94", "-"},  {"\xE2\x88\x92", "-"},
    {"\xE2\x80\xA6", "..."}, {"\xE2\x89\xA4", "<="}, {"\xE2\x89\xA5", ">="},
    {"\xC2\xA0", " "},       {"\xE3\x80\x80", " "},  {"\xE2\x80\x8B", ""},
    {"\xC3\x97", "*"},       {"\xCD\xBE", ";"},      {"\xC3\xB7", "/"},
    {"\xE3\x80\x81", ","},   {"\xE3\x80\x82", "."},  {"\xE3\x80\x90", "["},
    {"\xE3\x80\x91", "]"}};

/// If \p Text starts with a look-alike, returns its length and what it is for.
std::optional<std::pair<std::size_t, std::string>>
findLookAlike(std::string_view Text) {
  // Unicode has a full-width copy of ASCII's visible characters.
  constexpr std::uint32_t FullWidthOffset = 0xFEE0;
  CodePoint C = firstCodePoint(Text);
  if (C.Value > FullWidthOffset + ' ' && C.Value < FullWidthOffset + 0x7F)
    return {{C.Length, {static_cast<char>(C.Value - FullWidthOffset)}}};
  for (const auto &[Typed, Meant] : LookAlikes)
    if (hasPrefix(Text, Typed))
      return {{Typed.size(), std::string(Meant)}};
  return std::nullopt;
}

/// Damerau's distance (optimal string alignment), ignoring case.
std::size_t spellingDistance(std::string_view A, std::string_view B) {
  std::vector<std::size_t> Older(B.size() + 1), Old(Older), Row(Older);
  std::iota(Row.begin(), Row.end(), 0);
  auto Same = [&](std::size_t I, std::size_t J) {
    return foldCase(A[I - 1]) == foldCase(B[J - 1]);
  };
  for (std::size_t I = 1; I <= A.size(); ++I) {
    Older.swap(Old);
    Old.swap(Row);
    Row[0] = I;
    for (std::size_t J = 1; J <= B.size(); ++J) {
      Row[J] = std::min({Old[J] + 1, Row[J - 1] + 1, Old[J - 1] + !Same(I, J)});
      if (I > 1 && J > 1 && Same(I, J - 1) && Same(I - 1, J))
        Row[J] = std::min(Row[J], Older[J - 2] + 1);
    }
  }
  return Row.back();
}

/// The spelling distance, if it is small for a word as long as \p Meant.
std::optional<std::size_t> countSlips(std::string_view Typed,
                                      std::string_view Meant) {
  std::size_t Allowed = Meant.size() > 5 ? 2 : 1;
  if (Typed.size() > Meant.size() + Allowed ||
      Meant.size() > Typed.size() + Allowed)
    return std::nullopt;
  std::size_t Distance = spellingDistance(Typed, Meant);
  return Distance <= Allowed ? std::optional(Distance) : std::nullopt;
}

class LineRewriter : Rewriter {
public:
  /// The line is tokens [First, Last).
  LineRewriter(RepairContext &Shared, const Surroundings &Near,
               std::uint32_t First, std::uint32_t Last,
               std::vector<Candidate> &Found)
      : Rewriter(Shared, Near, Found), FirstIndex(First) {
    Start = M.lexeme(First).Offset;
    std::uint32_t End = rangeOf(M.lexeme(Last - 1)).End;
    if (End <= Start || End - Start > MaxLineBytes)
      return;
    Text = M.source().text({Start, End});
    for (std::uint32_t I = First; I != Last; ++I) {
      Tokens.push_back(M.lexeme(I));
      Tokens.back().Offset -= Start;
    }
  }

  void run() {
    for (std::uint32_t I = 0;
         I != Tokens.size() && FirstIndex + I <= M.errorIndex(); ++I) {
      if (I >= LineHead && FirstIndex + I + NearWindow < M.errorIndex())
        continue;
      if (Tokens[I].Kind == InvalidKind)
        respellStray(I);
      else
        respell(Tokens[I]);
      if (I + 1 != Tokens.size())
        combine(Tokens[I], Tokens[I + 1]);
    }
    if (Tokens.empty())
      return;
    replaceLookAlikes();
  }

private:
  std::string spelling(const Lexeme &L) const {
    return Text.substr(L.Offset, L.Length);
  }

  /// The edit that puts \p With in place of the line's bytes [From, To), if it
  /// is one that may mend the error and stays within the line.
  std::optional<Edit> effectOf(std::size_t From, std::size_t To,
                               const std::string &With) {
    std::optional<Edit> E =
        Rewriter::effectOf({{Start + static_cast<std::uint32_t>(From),
                             Start + static_cast<std::uint32_t>(To)},
                            With});
    if (!E || E->Index < FirstIndex || E->end() > FirstIndex + Tokens.size() ||
        std::any_of(E->Inserted.begin(), E->Inserted.end(),
                    [](const NewToken &New) { return New.Text.empty(); }))
      return std::nullopt;

    // Text must not be lost by turning into a comment.
    std::size_t Begin = Tokens[E->Index - FirstIndex].Offset;
    std::size_t End = rangeOf(Tokens[E->end() - 1 - FirstIndex]).End;
    std::string New = Text.substr(Begin, std::max(Begin, From) - Begin) + With +
                      Text.substr(To, std::max(End, To) - To);
    New.erase(New.find_last_not_of(' ') + 1);
    std::string_view Last =
        E->Inserted.empty() ? std::string_view() : E->Inserted.back().Text;
    bool KeepsEnd = Last.empty() ? New.empty()
                                 : New.size() >= Last.size() &&
                                       New.compare(New.size() - Last.size(),
                                                   Last.size(), Last) == 0;
    return KeepsEnd ? E : std::nullopt;
  }

  void offer(Rewrite How, std::optional<Edit> E, std::size_t Size = 0) {
    if (E)
      Out.push_back({{std::move(*E)}, How, static_cast<int>(Size), false});
  }
  void offer(Rewrite How, std::size_t From, std::size_t To,
             const std::string &With, std::size_t Size = 0) {
    offer(How, effectOf(From, To, With), Size);
  }

  /// `retrun` to `return`, and `inti` to `int i`.
  void respell(const Lexeme &L) {
    std::string Word = spelling(L);
    if (Word.size() < MinWordBytes || Word.size() > MaxWordBytes ||
        !(isLetter(Word[0]) || isLetter(Word[1])))
      return;
    for (TokenKind K = 1; K < T.NumTerminals; ++K) {
      std::string_view Keyword = T.TerminalText[K];
      if (K == L.Kind || !T.isLiteral(K) || Keyword.size() < 2 ||
          !isLetter(Keyword.back()))
        continue;
      if (Word.size() > Keyword.size() &&
          Word.compare(0, Keyword.size(), Keyword) == 0)
        offer(Rewrite::Split, L.Offset + Keyword.size(),
              L.Offset + Keyword.size(), " ");
      if (std::optional<std::size_t> Distance = countSlips(Word, Keyword))
        offer(Rewrite::Respell, L.Offset, L.Offset + L.Length,
              std::string(Keyword), *Distance ? *Distance - 1 : 0);
    }
  }

  /// The same for a word that starts no token, and so may be cut in pieces. It
  /// may also be the start of a keyword that the end of input has cut off.
  void respellStray(std::uint32_t I) {
    std::size_t Begin = Tokens[I].Offset, End = Begin + 1;
    while (End < Text.size() && isLetter(Text[End]))
      ++End;
    if (quotationMarks(spelling(Tokens[I])))
      return;
    if (!isLetter(Text[Begin]) || isWordByte(Text[End]))
      return respell(Tokens[I]);
    while (Begin && isLetter(Text[Begin - 1]))
      --Begin;
    std::string Word = Text.substr(Begin, End - Begin);
    Range Where{Start + static_cast<std::uint32_t>(Begin),
                Start + static_cast<std::uint32_t>(End)};
    bool IsLast = isAllBlank(M.source().textFrom(Where.End));
    for (TokenKind K : T.terminals()) {
      std::string Keyword(T.TerminalText[K]);
      if (!T.isKeyword(K))
        continue;
      std::optional<std::size_t> Slips = countSlips(Word, Keyword);
      if (!Slips && !(IsLast && hasPrefix(Keyword, Word)))
        continue;
      // With one letter in place of another, it may well be another word.
      bool IsOtherWord =
          Slips == 1U && Word.size() == Keyword.size() &&
          !std::is_permutation(Word.begin(), Word.end(), Keyword.begin());
      Rewriter::offer(rewriteAs(Rewrite::Respell, IsOtherWord ? 5 * Nat : 0,
                                "invalid token " + quoteText(Word) +
                                    "; did you mean " + quoteText(Keyword) +
                                    "?"),
                      {Where, Keyword});
    }
  }

  /// `< =` to `<=`, and `=<` to `<=`.
  void combine(const Lexeme &A, const Lexeme &B) {
    std::string Left = spelling(A), Right = spelling(B);
    std::uint32_t GapBegin = A.Offset + A.Length, End = B.Offset + B.Length;
    std::string Between = Text.substr(GapBegin, B.Offset - GapBegin);
    if (Between.find_first_not_of(" \t") != std::string::npos)
      return;
    auto AsOneToken = [&](const std::string &Joined) {
      std::optional<Edit> E = effectOf(A.Offset, End, Joined);
      return E && E->Inserted.size() == 1 ? E : std::nullopt;
    };
    // A keyword or a mark is not taken for part of a name.
    if (std::optional<Edit> E =
            Between.empty() ? std::nullopt : AsOneToken(Left + Right)) {
      if (T.isLiteral(E->Inserted[0].Kind))
        offer(Rewrite::Join, std::move(E));
      else if (!T.isLiteral(A.Kind) && !T.isLiteral(B.Kind))
        offer(Rewrite::Join, std::move(E), 3);
    }
    std::optional<Edit> E;
    if (!isWordByte(Left.back()) && !isWordByte(Right[0]) &&
        (E = AsOneToken(Right + Left)))
      offer(Rewrite::Swap, std::move(E));
    else if (Left != Right &&
             (E = effectOf(A.Offset, End, Right + Between + Left)) &&
             E->Inserted.size() == E->NumDeleted)
      offer(Rewrite::Swap, std::move(E), 3);
  }

  /// Replaces the look-alikes from the first stray character on: all of them,
  /// and all that are outside valid tokens, since a string may hold some.
  void replaceLookAlikes() {
    auto IsInvalid = [](const Lexeme &L) { return L.Kind == InvalidKind; };
    auto Stray = std::find_if(Tokens.begin(), Tokens.end(), IsInvalid);
    if (Stray == Tokens.end())
      return;
    std::string Offered;
    for (bool InTokens : {false, true}) {
      std::size_t From = std::string::npos, To = 0;
      std::string Plain;
      for (auto L = Stray; L != Tokens.end(); ++L)
        for (std::size_t At = L->Offset;
             (InTokens || IsInvalid(*L)) && At < rangeOf(*L).End; ++At)
          if (auto Found = findLookAlike(std::string_view(Text).substr(At))) {
            Plain += From == std::string::npos ? "" : Text.substr(To, At - To);
            Plain += Found->second;
            From = std::min(From, At);
            To = At + Found->first;
          }
      if (To && (!InTokens || Plain != Offered))
        if (std::optional<Edit> E = effectOf(From, To, Offered = Plain)) {
          // The author has typed the right thing on the wrong keyboard.
          offer(Rewrite::LookAlike, std::move(E));
          Out.back().Prior = InTokens ? -2 * Nat : -3 * Nat;
        }
    }
  }

  std::uint32_t FirstIndex, Start = 0;
  std::string Text;
  /// With offsets into Text; empty if the line cannot be rewritten.
  std::vector<Lexeme> Tokens;
};

} // namespace

bool isMisspelling(std::string_view Typed, std::string_view Meant) {
  return Typed.size() >= MinWordBytes && Typed.size() <= MaxWordBytes &&
         countSlips(Typed, Meant);
}

void addRewrites(RepairContext &Context, const Surroundings &Around,
                 std::vector<Candidate> &Out) {
  Machine &M = Context.machine();
  std::uint32_t Error = M.errorIndex();
  auto RewriteLineOf = [&](std::uint32_t Index) {
    // A very long or already mended line is cut to the part at the error.
    std::uint32_t First = std::max({Around.lineBegin(Index),
                                    Index - std::min(Index, MaxLineTokens / 2),
                                    Context.firstEditable()});
    std::uint32_t Last = std::min(
        {Around.lineEnd(Index), Index + MaxLineTokens / 2, Around.end()});
    while (First < Last && Around[Last - 1].IsLine)
      --Last;
    while (First < Last && Around[First].IsLine)
      ++First;
    if (Around[Index].Kind != EndKind && First < Last)
      LineRewriter(Context, Around, First, Last, Out).run();
  };
  RewriteLineOf(Error);
  if (std::uint32_t Start = Around.lineBegin(Error);
      Start > Around.begin() && Start + 2 >= Error)
    RewriteLineOf(Start - 1);
}

} // namespace llgen::detail
