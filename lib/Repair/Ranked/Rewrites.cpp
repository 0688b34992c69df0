//===- Rewrites.cpp - Candidates that edit characters ---------------------===//
//
// Each rewrite changes some characters of one line and lexes the line again, so
// the grammar's own lexer decides which tokens come of it.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <algorithm>
#include <numeric>

namespace llgen::detail {
namespace {

constexpr std::uint32_t MaxLineTokens = 96, MaxLineBytes = 400;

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
    // Out of context the line may lex otherwise, as in another lexer mode.
    Tokens = lex(Text);
    bool Agrees = Tokens.size() == Last - First;
    for (std::uint32_t I = 0; Agrees && I != Tokens.size(); ++I)
      Agrees = Tokens[I].Kind == M.lexeme(First + I).Kind &&
               !isInserted(M.lexeme(First + I));
    if (!Agrees)
      Tokens.clear();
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
  std::vector<Lexeme> lex(const std::string &Line) {
    Context.charge(Line.size() + 16);
    Source Src("", Line);
    // In the middle of the input, these bytes are no byte-order mark.
    if (Src.start())
      return {};
    std::unique_ptr<Lexer> Lex = makeTableLexer(T.Lex, Src, M.language().Hook);
    std::vector<Lexeme> Result;
    for (Lexeme L = Lex->next(); L.Kind != EndKind; L = Lex->next())
      Result.push_back(L);
    return Result;
  }

  static std::string spelling(const std::string &Line, const Lexeme &L) {
    return Line.substr(L.Offset, L.Length);
  }

  /// Offers the line with bytes [From, To) replaced by \p With.
  void offer(Rewrite How, std::size_t From, std::size_t To,
             const std::string &With, std::size_t Size = 0) {
    std::string Line = Text.substr(0, From) + With + Text.substr(To);
    std::vector<Lexeme> New = lex(Line);
    auto Same = [&](const Lexeme &A, const Lexeme &B) {
      return A.Kind == B.Kind &&
             Text.compare(A.Offset, A.Length, Line, B.Offset, B.Length) == 0;
    };
    // The tokens that are kept must lie clear of the rewritten bytes.
    std::size_t Head = 0, OldEnd = Tokens.size(), NewEnd = New.size();
    while (Head < OldEnd && Head < NewEnd &&
           rangeOf(Tokens[Head]).End <= From && Same(Tokens[Head], New[Head]))
      ++Head;
    while (Head < OldEnd && Head < NewEnd && Tokens[OldEnd - 1].Offset >= To &&
           Same(Tokens[OldEnd - 1], New[NewEnd - 1]))
      --OldEnd, --NewEnd;
    // Text that turns into a comment could swallow what follows the line.
    bool KeepsEnd =
        !New.empty() && Line.find_first_not_of(' ', rangeOf(New.back()).End) ==
                            std::string::npos;
    Edit E{FirstIndex + static_cast<std::uint32_t>(Head),
           static_cast<std::uint32_t>(OldEnd - Head),
           {}};
    if (!KeepsEnd || !E.NumDeleted || E.Index > M.errorIndex() ||
        E.Index < Context.firstEditable())
      return;
    if (How == Rewrite::Swap && Size && New.size() != Tokens.size())
      return;
    for (std::size_t I = Head; I != NewEnd; ++I) {
      if (New[I].Kind == InvalidKind)
        return;
      E.Inserted.push_back({New[I].Kind, spelling(Line, New[I])});
    }
    Range Where{Start + static_cast<std::uint32_t>(From),
                Start + static_cast<std::uint32_t>(To)};
    Out.push_back(
        {{std::move(E)}, How, {Where, With}, static_cast<int>(Size), false});
  }

  /// `retrun` to `return`, and `inti` to `int i`.
  void respell(const Lexeme &L) {
    std::string Word = spelling(Text, L);
    if (Word.size() < 2 || Word.size() > 40 ||
        !(isLetter(Word[0]) || isLetter(Word[1])))
      return;
    for (TokenKind K = 1; K < T.NumTerminals; ++K) {
      std::string_view Keyword = T.TerminalText[K];
      if (K == L.Kind || !(T.TerminalFlags[K] & IsLiteral) ||
          Keyword.size() < 2 || !isLetter(Keyword.back()))
        continue;
      if (Word.size() > Keyword.size() &&
          Word.compare(0, Keyword.size(), Keyword) == 0)
        offer(Rewrite::Split, L.Offset + Keyword.size(),
              L.Offset + Keyword.size(), " ");
      std::size_t Allowed = Keyword.size() > 5 ? 2 : 1;
      if (Word.size() > Keyword.size() + Allowed ||
          Keyword.size() > Word.size() + Allowed)
        continue;
      if (std::size_t Distance = spellingDistance(Word, Keyword);
          Distance <= Allowed)
        offer(Rewrite::Respell, L.Offset, L.Offset + L.Length,
              std::string(Keyword), Distance ? Distance - 1 : 0);
    }
  }

  /// `< =` to `<=`, and `=<` to `<=`.
  void combine(const Lexeme &A, const Lexeme &B) {
    std::string Left = spelling(Text, A), Right = spelling(Text, B);
    std::uint32_t GapBegin = A.Offset + A.Length, End = B.Offset + B.Length;
    std::string Between = Text.substr(GapBegin, B.Offset - GapBegin);
    if (Between.find_first_not_of(" \t") != std::string::npos)
      return;
    auto IsOneToken = [&](const std::string &Joined) {
      return lex(Joined).size() == 1;
    };
    // A keyword or a mark is not taken for part of a name.
    if (!Between.empty() && IsOneToken(Left + Right)) {
      if (isLiteral(lex(Left + Right)[0].Kind))
        offer(Rewrite::Join, A.Offset, End, Left + Right);
      else if (!isLiteral(A.Kind) && !isLiteral(B.Kind))
        offer(Rewrite::Join, A.Offset, End, Left + Right, 3);
    }
    if (!isWordByte(Left.back()) && !isWordByte(Right[0]) &&
        IsOneToken(Right + Left))
      offer(Rewrite::Swap, A.Offset, End, Right + Left);
    else if (Left != Right)
      offer(Rewrite::Swap, A.Offset, End, Right + Between + Left, 3);
  }

  bool isLiteral(TokenKind Kind) const {
    return Kind != InvalidKind && T.TerminalFlags[Kind] & IsLiteral;
  }

  /// Replaces them all, from the first stray character on.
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
  std::string quotes() const {
    std::string Quotes;
    for (TokenKind K = 1; K < T.NumTerminals; ++K)
      if (std::string_view Sample = T.TerminalText[K];
          !(T.TerminalFlags[K] & IsLiteral) && Sample.size() >= 2 &&
          Sample.front() == Sample.back() && !isWordByte(Sample[0]) &&
          Quotes.find(Sample[0]) == std::string::npos)
        Quotes += Sample[0];
    return Quotes;
  }

  void mendQuotes() {
    std::string Quotes = quotes();
    bool HasInvalid =
        std::any_of(Tokens.begin(), Tokens.end(),
                    [](const Lexeme &L) { return L.Kind == InvalidKind; });
    for (char Quote : Quotes) {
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

void addRewrites(RepairContext &Context, const Surroundings &Around,
                 std::vector<Candidate> &Out) {
  Machine &M = Context.machine();
  if (M.options().MakeLexer)
    return;
  std::uint32_t Error = M.errorIndex();
  auto RewriteLineOf = [&](std::uint32_t Index) {
    // Of a very long or already mended line, the part at the error.
    std::uint32_t First = std::max({Around.lineBegin(Index),
                                    Index - std::min(Index, MaxLineTokens / 2),
                                    Context.firstUnedited()});
    std::uint32_t Last = std::min(
        {Around.lineEnd(Index), Index + MaxLineTokens / 2, Around.end()});
    if (Around[Index].Kind != EndKind && First < Last)
      LineRewriter(Context, First, Last, Out).run();
  };
  RewriteLineOf(Error);
  if (std::uint32_t Start = Around.lineBegin(Error);
      Start > Around.begin() && Start + 2 >= Error)
    RewriteLineOf(Start - 1);
}

} // namespace llgen::detail
