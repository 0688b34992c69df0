//===- Rewriter.cpp - From edits of characters to candidates --------------===//

#include "Rewriter.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

namespace llgen::detail {

/// How much of a line is looked at, on each side of a place in it.
static constexpr std::uint32_t LineReachBytes = 400, LineReachTokens = 48;

std::uint32_t Rewriter::lineEndFrom(std::uint32_t Offset) const {
  std::string_view Rest = M.source().textFrom(Offset);
  std::size_t Size = Rest.substr(0, LineReachBytes).find_first_of("\r\n");
  Size = std::min({Size, Rest.size(), std::size_t{LineReachBytes}});
  while (Size && Size != Rest.size() && isContinuation(Rest[Size]))
    --Size;
  return Offset + static_cast<std::uint32_t>(Size);
}

std::uint32_t Rewriter::firstOnLine() const {
  std::uint32_t First = Error, Offset = placeOf(Error).Begin;
  for (; First > Earliest && First + LineReachTokens > Error; --First) {
    std::uint32_t Begin = placeOf(First - 1).Begin;
    if (Around[First - 1].IsLine || isInserted(M.lexeme(First - 1)) ||
        Offset - Begin > 2 * LineReachBytes ||
        hasLineEnd(M.source().text({Begin, placeOf(First).Begin})))
      break;
  }
  return First;
}

static void trimToChange(FixIt &Fix, std::string_view Old) {
  std::string_view New = Fix.Text;
  auto IsBoundary = [&](std::size_t InOld, std::size_t InNew) {
    return (InOld == Old.size() || !isContinuation(Old[InOld])) &&
           (InNew == New.size() || !isContinuation(New[InNew]));
  };
  std::size_t Most = std::min(Old.size(), New.size()), Head = 0, Tail = 0;
  while (Head != Most && Old[Head] == New[Head])
    ++Head;
  while (Head && !IsBoundary(Head, Head))
    --Head;
  while (Head + Tail != Most && Old.rbegin()[Tail] == New.rbegin()[Tail])
    ++Tail;
  while (Tail && !IsBoundary(Old.size() - Tail, New.size() - Tail))
    --Tail;
  Fix.Where.Begin += static_cast<std::uint32_t>(Head);
  Fix.Where.End -= static_cast<std::uint32_t>(Tail);
  Fix.Text = std::string(New.substr(Head, New.size() - Head - Tail));
}

std::optional<Edit> Rewriter::effectOf(const FixIt &Fix, bool Relexes) {
  constexpr std::uint64_t SetupSteps = 16;
  if (!Context.stepsLeft())
    return std::nullopt;
  Context.charge(SetupSteps);
  // The edit starts at the first token that ends after the start of the fix.
  std::uint32_t Index = Error;
  if (placeOf(Error).Begin < Fix.Where.Begin || Around[Error].IsLine)
    Index += Around[Error].Kind != EndKind;
  while (Index > Earliest && (placeOf(Index - 1).End > Fix.Where.Begin ||
                              (M.isLineEnd(Index - 1) &&
                               placeOf(Index - 1).End == Fix.Where.Begin)))
    --Index;
  // A token past the surroundings may not have been typed yet.
  if (Index >= Around.end() || Fix.Where.Begin < placeOf(Earliest).Begin ||
      (placeOf(Index).Begin < Fix.Where.Begin &&
       placeOf(Index).End <= Fix.Where.Begin))
    return std::nullopt;
  // A word against a broken literal may be its prefix, as in `r"abc`.
  if (Index >= Error && Error > Earliest && Around[Error].Kind == InvalidKind &&
      Around[Error].Before == Whitespace::None && !Around[Error].IsLine &&
      !Around[Error - 1].IsLine &&
      isLetter(M.text(M.lexeme(Error - 1)).front()) &&
      !T.isLiteral(Around[Error - 1].Kind) &&
      quotationMarks(M.text(M.lexeme(Error))))
    Index = Error - 1;
  std::uint32_t End = std::max(Fix.Where.End, placeOf(Error).End);
  std::optional<Edit> E =
      M.editFor(Fix, Index, lineEndFrom(End) + LineReachBytes, Relexes);
  if (!E || !E->NumDeleted || E->Index > Error || E->Index < Earliest ||
      E->end() >= Around.end())
    return std::nullopt;
  return E;
}

Trial Rewriter::attempt(const Edit &Change, std::uint32_t Count) {
  return M.attempt({Change}, std::max(Error, Change.end()) + Count,
                   Context.stepsLeft());
}

bool Rewriter::passes(const Edit &Change, std::uint32_t Count) {
  Outcome Result = attempt(Change, Count).Result;
  return Result == Outcome::Paused || Result == Outcome::Accepted;
}

bool Rewriter::append(Candidate &C, const TokenString &Kinds) {
  const Edit &E = C.Changes.front();
  std::string Added;
  int Price = 0;
  for (TokenKind Kind : Kinds) {
    if (M.writer().roles().isOfLines(Kind))
      continue;
    Added.append(T.isKeyword(Kind) || !T.isLiteral(Kind), ' ');
    Added += T.TerminalText[Kind];
    Price = std::min(Price + static_cast<int>(T.InsertCost[Kind]), 16);
  }
  FixIt Fix = *E.Characters;
  std::uint32_t End = std::max(Fix.Where.End, placeOf(E.end() - 1).End);
  Fix.Text += textOf({std::exchange(Fix.Where.End, End), End});
  bool IsSpaced = !Fix.Text.empty() && isAllBlank({&Fix.Text.back(), 1});
  Fix.Text += Added.substr(IsSpaced && hasPrefix(Added, " "));
  std::optional<Edit> Longer = effectOf(Fix);
  if (Added.empty() || !Longer || !passes(*Longer))
    return false;
  C.Prior += Price * Nat / 2 + (Around[E.end()].Kind == EndKind ? 0 : 2 * Nat);
  if (!C.Message.empty())
    C.Message += (C.Message.back() == '?' ? " Also" : "; also") +
                 (" expected " + quoteText(Added.substr(Added[0] == ' ')));
  C.Changes = {std::move(*Longer)};
  return true;
}

bool Rewriter::complete(Candidate &C) {
  // More than this is only needed where the input ends.
  constexpr Cost MaxPrice = 8;
  const Edit E = C.Changes.front();
  if (E.end() < Error || !attempt(E).PassedEdits)
    return false;
  const Place &Next = Around[E.end()];
  for (const ParserStack &From : M.stacksAfter(E)) {
    // At a line end, a statement is more likely finished than continued.
    TokenString Ending = Context.indexOf(From.Top).completion(1);
    if (Next.startsLine() && !Ending.empty() && T.isSeparator(Ending[0]) &&
        append(C, {Ending[0]}))
      return true;
    for (TokenKind Kind : Context.readings(E.end())) {
      StackIndex &Stack = Context.indexOf(From.Top);
      Context.charge(Stack.querySteps());
      Insertion Found = Stack.cheapest(Kind);
      if (Found.Price <= (Kind == EndKind ? Context.stepsLeft() : MaxPrice) &&
          append(C, Stack.spell(Found)))
        return true;
    }
  }
  return false;
}

bool Rewriter::offer(Candidate C, FixIt Fix, bool MayComplete) {
  if (!C.Message.empty() && C.How != Rewrite::MendNumber)
    trimToChange(Fix, M.source().text(Fix.Where));
  std::optional<Edit> E = effectOf(Fix);
  if (!E)
    return false;
  C.Changes = {std::move(*E)};
  if (!passes(C.Changes.front()) && !(MayComplete && complete(C)))
    return false;
  Out.push_back(std::move(C));
  return true;
}

} // namespace llgen::detail
