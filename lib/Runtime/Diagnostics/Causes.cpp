//===- Causes.cpp - Errors whose cause can be named -----------------------===//

#include "llgen/Runtime/Detail/Machine/Causes.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

#include <algorithm>

namespace llgen::detail {

static bool isUnchained(const Tables &T, NonterminalId N, TokenKind Kind) {
  for (std::uint32_t I = 0; I != T.Unchained.size(); I += 2)
    if (T.Unchained[I] == index(N) &&
        T.lexedAs(static_cast<TokenKind>(T.Unchained[I + 1])) == Kind)
      return true;
  return false;
}

/// The frame of the stack \p F at which %nonassoc refuses a \p Kind. That token
/// is known to be refused, so each rule that predicts it must match nothing.
static std::optional<Frame> findChain(Machine &M, Frame F, TokenKind Kind) {
  constexpr unsigned MaxFrames = 256;
  const Tables &T = M.tables();
  for (unsigned I = 0; I != MaxFrames && F.Depth; ++I, F = M.frame(F.Parent))
    for (Address Pos : T.restOf(F.Pos)) {
      Op O = T.op(Pos);
      if (O.Code == OpCode::Match)
        return std::nullopt;
      if (O.Code == OpCode::Call && !T.predict(O.callee(), Kind))
        return isUnchained(T, O.callee(), Kind) ||
                       isUnchained(T, O.callee(), T.base(Kind))
                   ? std::optional(F)
                   : std::nullopt;
    }
  return std::nullopt;
}

/// The literal right before the operand that \p Caller waits for, if any.
static std::optional<TokenKind> operatorOf(const Tables &T, Frame Caller) {
  unsigned NumCalls = 0;
  for (Address Pos = Caller.Pos; index(Pos) != 0;) {
    Op O = T.op(--Pos);
    if (O.Code == OpCode::Match && T.isLiteral(O.terminal()))
      return O.terminal();
    if (O.Code == OpCode::Return || (O.isSymbol() && NumCalls++))
      break;
  }
  return std::nullopt;
}

std::string describeChain(Machine &M) {
  const Tables &T = M.tables();
  Lexeme Refused = M.lexeme(M.errorIndex());
  if (T.Unchained.size() == 0 || Refused.Kind == InvalidKind)
    return {};
  for (const ParserStack &S : M.stacksAt(M.errorIndex())) {
    std::optional<Frame> Operand = findChain(M, S.Top, Refused.Kind);
    if (!Operand)
      continue;
    std::string Second = quoteText(M.text(Refused));
    if (std::optional<TokenKind> First =
            operatorOf(T, M.frame(Operand->Parent)))
      return "the operators " + quoteText(T.TerminalText[*First]) + " and " +
             Second + " do not chain";
    return Second + " and the operator before it do not chain";
  }
  return {};
}

std::string describeGap(Machine &M, std::uint32_t Index, GapNeed Wanted) {
  Lexeme Next = M.lexeme(Index);
  const char *Fault = "no space is allowed before ";
  if (Wanted == GapNeed::LineEnd)
    Fault = "expected the end of the line before ";
  else if (M.gapBefore(Index) == Gap::Empty)
    Fault = "expected a space before ";
  else if (allows(Wanted, Gap::Blank))
    Fault = "the line may not end before ";
  return Fault +
         (Next.Kind == EndKind ? "the end of input" : quoteText(M.text(Next)));
}

static constexpr std::uint32_t MarkerWidth = 7, MaxLineBytes = 512;

static bool startsLine(const Source &Src, const Lexeme &L) {
  return !isInserted(L) &&
         (L.Offset == Src.start() ||
          Src.text({L.Offset - 1, L.Offset}).find_first_of("\r\n") == 0);
}

static bool startsWithSign(std::string_view Text) {
  return Text.substr(0, 1).find_first_of("<|=>") == 0;
}

/// Whether \p Line is seven of one sign, with a label if they are not `=`.
static bool isMarkerLine(std::string_view Line) {
  Line = Line.substr(0, Line.find_last_not_of(" \t\r\n") + 1);
  if (!startsWithSign(Line) ||
      std::min(Line.find_first_not_of(Line[0]), Line.size()) != MarkerWidth)
    return false;
  return Line.size() == MarkerWidth ||
         (Line[0] != '=' && Line[MarkerWidth] == ' ');
}

/// What has been read of the line from \p Begin on, with its line end.
static Range lineFrom(const Source &Src, std::uint32_t Begin) {
  std::string_view Text = Src.textFrom(Begin).substr(0, MaxLineBytes);
  std::size_t Length = std::min(Text.find_first_of("\r\n"), Text.size());
  Length += Text.substr(Length, 2) == "\r\n" ? 2 : Length != Text.size();
  return {Begin, Begin + static_cast<std::uint32_t>(Length)};
}

Diagnostic describeConflictMarker(const Source &Src, Range Line) {
  Diagnostic D;
  D.Code = "conflict-marker";
  D.Where = {Line.Begin, Line.Begin + MarkerWidth};
  D.Message = "merge-conflict marker " + quoteText(Src.text(D.Where));
  return D;
}

std::optional<ConflictMarker> conflictMarkerAt(Machine &M,
                                               std::uint32_t Index) {
  const Source &Src = M.source();
  Lexeme First = M.lexeme(Index);
  if (!startsWithSign(M.text(First)) || !startsLine(Src, First))
    return std::nullopt;

  // Lexing is what reads more of a stream, so the line's end is looked for
  // again after each token.
  for (std::uint32_t End = Index + 1;; ++End) {
    Lexeme Next = M.isAvailable(End) ? M.lexeme(End) : Lexeme();
    Range Line = lineFrom(Src, First.Offset);
    std::string_view Text = Src.text(Line), Signs = Text.substr(0, MarkerWidth);
    if (Text.size() == MaxLineBytes ||
        Signs.find_first_not_of(Signs[0]) != Signs.npos)
      return std::nullopt;
    if (Next.Kind != EndKind && Next.Offset < Line.End)
      continue;
    if (!isMarkerLine(Text))
      return std::nullopt;
    return ConflictMarker{Index, End, Line};
  }
}

std::vector<Range> hiddenConflictMarkers(Machine &M,
                                         const ConflictMarker &Marker) {
  const Source &Src = M.source();
  std::vector<Range> Lines;
  for (Range Line = Marker.Line;
       Line.End < rangeOf(M.lexeme(Marker.End - 1)).End;) {
    Line = lineFrom(Src, Line.End);
    if (startsLine(Src, {Line.Begin}) && Line.End - Line.Begin < MaxLineBytes &&
        isMarkerLine(Src.text(Line)))
      Lines.push_back(Line);
  }
  return Lines;
}

std::optional<ConflictMarker> refusedConflictMarker(Machine &M) {
  // The signs may be a token each, and a word or two of the label may parse.
  constexpr std::uint32_t MaxParsed = 2 * MarkerWidth;
  std::uint32_t Error = M.errorIndex();
  // A marker has no margin, so it may close blocks too soon.
  while (M.isLine(Error) && !M.isLineEnd(Error))
    ++Error;
  std::uint32_t First = Error - std::min(Error - M.firstReadable(), MaxParsed);
  for (std::uint32_t I = Error + 1; I-- > First;)
    if (std::optional<ConflictMarker> Marker = conflictMarkerAt(M, I))
      return Error < Marker->End ? Marker : std::nullopt;
  return std::nullopt;
}

Note Misfit::note(Machine &M) const {
  Lexeme L = M.lexeme(Index);
  return {rangeOf(L), quoteText(M.text(L)) + " would fit as " +
                          std::string(M.tables().TerminalDisplay[Wanted]) +
                          ", but is not one"};
}

std::optional<Misfit> findMisfit(Machine &M) {
  constexpr std::uint32_t MaxBack = 6, MinPassed = 2, MaxPassed = 32;
  constexpr std::uint64_t MaxSteps = 10'000;
  const Tables &T = M.tables();
  if (!T.numRefinements())
    return std::nullopt;
  std::uint32_t Error = M.errorIndex(), Limit = Error + 1;
  while (Limit != Error + MaxPassed && M.isAvailable(Limit))
    ++Limit;

  std::optional<Misfit> Best;
  std::uint32_t First = std::max(M.barrier(), Error - std::min(Error, MaxBack));
  for (std::uint32_t I = Error + 1; I-- > First;)
    for (std::uint32_t Number = 0; Number != T.numRefinements(); ++Number) {
      Refinement R = T.refinement(Number);
      if (M.lexeme(I).Kind != R.Base || isInserted(M.lexeme(I)))
        continue;
      std::uint32_t Reach = M.reachAs(I, R.Computed, Limit, MaxSteps);
      if (Reach == Limit)
        Reach = Misfit::Unrefused;
      if (Reach >= Error + MinPassed && (!Best || Reach > Best->Reach))
        Best = Misfit{I, R.Computed, Reach};
    }
  return Best;
}

} // namespace llgen::detail
