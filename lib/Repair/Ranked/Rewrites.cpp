//===- Rewrites.cpp - Candidates that edit characters ---------------------===//
//
// Each rewrite changes some characters of one line. The machine lexes the
// result and says which edit of tokens that is.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"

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
    {"\xC3\x97", "*"},       {"\xCD\xBE", ";"},      {"\xEF\xBC\x88", "("},
    {"\xEF\xBC\x89", ")"},   {"\xEF\xBC\x8C", ","},  {"\xEF\xBC\x9A", ":"},
    {"\xEF\xBC\x9B", ";"},   {"\xEF\xBC\x9D", "="}};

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

class LineRewriter {
public:
  /// The line is tokens [First, Last).
  LineRewriter(RepairContext &Shared, std::uint32_t First, std::uint32_t Last,
               std::vector<Candidate> &Found)
      : Context(Shared), M(Shared.machine()), T(M.tables()), FirstIndex(First),
        Out(Found) {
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
      respell(Tokens[I]);
      if (I + 1 != Tokens.size())
        combine(Tokens[I], Tokens[I + 1]);
    }
    if (Tokens.empty())
      return;
    replaceLookAlikes();
    mendQuotes();
  }

private:
  std::string spelling(const Lexeme &L) const {
    return Text.substr(L.Offset, L.Length);
  }

  /// The edit that puts \p With in place of the line's bytes [From, To), if it
  /// is one that may mend the error and stays within the line.
  std::optional<Edit> effectOf(std::size_t From, std::size_t To,
                               const std::string &With) {
    // The lexer looks a little past the end of a token.
    constexpr std::uint32_t Lookahead = 2;
    constexpr std::uint64_t SetupSteps = 16;
    std::uint32_t Index = FirstIndex;
    for (const Lexeme &L : Tokens)
      Index += rangeOf(L).End <= From;
    if (Index > M.errorIndex() + 1)
      return std::nullopt;
    Context.charge(SetupSteps);
    Range Where{Start + static_cast<std::uint32_t>(From),
                Start + static_cast<std::uint32_t>(To)};
    std::optional<Edit> E =
        M.editFor({Where, With}, Index,
                  Start + static_cast<std::uint32_t>(Text.size()) + Lookahead);
    if (!E || !E->NumDeleted || E->Index > M.errorIndex() ||
        E->Index < FirstIndex || E->end() > FirstIndex + Tokens.size() ||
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

  /// Replaces every look-alike from the first stray character on.
  void replaceLookAlikes() {
    auto Stray =
        std::find_if(Tokens.begin(), Tokens.end(),
                     [](const Lexeme &L) { return L.Kind == InvalidKind; });
    if (Stray == Tokens.end())
      return;
    std::size_t From = std::string::npos, To = 0;
    std::string Plain;
    for (std::size_t At = Stray->Offset; At < Text.size(); ++At)
      for (const auto &[Typed, Meant] : LookAlikes)
        if (Text.compare(At, Typed.size(), Typed) == 0) {
          Plain += From == std::string::npos ? "" : Text.substr(To, At - To);
          Plain += Meant;
          From = std::min(From, At);
          To = At + Typed.size();
        }
    if (To)
      offer(Rewrite::LookAlike, From, To, Plain);
  }

  /// The characters that start and end some token of variable text.
  std::string quotes(bool WithContextual) const {
    std::string Quotes;
    for (TokenKind K = 1; K < T.NumTerminals; ++K)
      if (std::string_view Sample = T.TerminalText[K];
          !T.isLiteral(K) && (WithContextual || !T.Lex.Contextual.setOf(K)) &&
          Sample.size() >= 2 && Sample.front() == Sample.back() &&
          !isWordByte(Sample[0]) && Quotes.find(Sample[0]) == std::string::npos)
        Quotes += Sample[0];
    return Quotes;
  }

  void mendQuotes() {
    // The delimiter of a contextual token is also an operator, so text that has
    // none was not meant as such a token.
    std::string Quotes = quotes(true), Enclosing = quotes(false);
    bool HasInvalid =
        std::any_of(Tokens.begin(), Tokens.end(),
                    [](const Lexeme &L) { return L.Kind == InvalidKind; });
    for (char Quote : Quotes) {
      if (Enclosing.find(Quote) != std::string::npos)
        enclose(Quote);
      for (std::size_t At = 0; HasInvalid && At <= Text.size(); ++At)
        mendQuoteAt(At, Quote, Quotes);
    }
  }

  void mendQuoteAt(std::size_t At, char Quote, const std::string &Quotes) {
    // A quote that starts a word was most likely meant.
    if (Text[At] == Quote)
      offer(Rewrite::DropQuote, At, At + 1, "",
            isWordByte(Text[At + 1]) ? 2 : 0);
    else if (Quotes.find(Text[At]) != std::string::npos)
      offer(Rewrite::ChangeQuote, At, At + 1, {Quote});
    else if (Text[At] == '\\' && Text[At + 1] == Quote)
      offer(Rewrite::DropCharacter, At, At + 1, "");
    // Not inside a word, nor just after a blank: those give the same tokens.
    if (At == 0 || (!(isWordByte(Text[At - 1]) && isWordByte(Text[At])) &&
                    !(Text[At - 1] == ' ' && Text[At] == ' ')))
      offer(Rewrite::AddQuote, At, At, {Quote});
  }

  /// Quotes a run of tokens that starts at or just before the error.
  void enclose(char Quote) {
    for (std::uint32_t I = 0;
         I != Tokens.size() && FirstIndex + I <= M.errorIndex(); ++I) {
      if (FirstIndex + I + 1 < M.errorIndex())
        continue;
      for (std::uint32_t J = std::max(I, M.errorIndex() - FirstIndex);
           J < Tokens.size() && J < I + 8; ++J) {
        std::uint32_t From = Tokens[I].Offset, To = rangeOf(Tokens[J]).End;
        offer(Rewrite::Enclose, From, To,
              Quote + Text.substr(From, To - From) + Quote,
              J - I + (Tokens[I].Kind == InvalidKind ? 0 : 5));
      }
    }
  }

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  std::uint32_t FirstIndex, Start = 0;
  std::vector<Candidate> &Out;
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
  if (M.options().MakeLexer)
    return;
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
      LineRewriter(Context, First, Last, Out).run();
  };
  RewriteLineOf(Error);
  if (std::uint32_t Start = Around.lineBegin(Error);
      Start > Around.begin() && Start + 2 >= Error)
    RewriteLineOf(Start - 1);
}

} // namespace llgen::detail
