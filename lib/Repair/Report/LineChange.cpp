//===- LineChange.cpp - What an edit does to lines ------------------------===//

#include "LineChange.h"
#include "llgen/Runtime/Detail/Machine/Causes.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

namespace llgen::detail {

LineChange::LineChange(Machine &Stuck, const Edit &Change)
    : M(Stuck), E(Change), Next(Change.end()) {
  const Tables &T = M.tables();
  const LineTables &Kinds = T.Lex.Lines;
  bool HasLines = T.Lex.hasLineTokens() && M.heedsLines();
  auto Count = [&](TokenKind Kind, int Sign) {
    if (Kind == Kinds.Indent)
      (Sign > 0 ? AddsIndent : DropsIndent) = true;
    if (Kind == Kinds.Indent || Kind == Kinds.Dedent)
      NumLevels += Kind == Kinds.Indent ? Sign : -Sign;
    else if (Kind != InvalidKind)
      NumLineEnds += Sign;
  };
  for (std::uint32_t I = E.Index; I != E.end(); ++I) {
    if (M.isLine(I))
      Count(M.lexeme(I).Kind, -1);
    else
      Deleted.push_back(I);
  }

  TokenKind Implied = EndKind;
  if (HasLines && E.Index && !M.isLine(E.Index - 1))
    Implied = Kinds.effectOf(M.lexeme(E.Index - 1).Kind).Implies;
  for (const NewToken &New : E.Inserted) {
    bool Is = HasLines && (M.writer().roles().isOnlyOfLines(New.Kind) ||
                           (New.Kind == Implied && New.Text.empty()));
    IsLine.push_back(Is);
    NumInserted += !Is;
    if (Is)
      Count(New.Kind, 1);
    Implied = HasLines && !Is ? Kinds.effectOf(New.Kind).Implies : EndKind;
  }
  while (M.isAvailable(Next) && M.isLine(Next) && M.isAvailable(Next + 1))
    ++Next;
}

const char *LineChange::code() const {
  if (E.NumDeleted || !E.Inserted.empty())
    return breaksLine() || (!joinsLines() && !DropsIndent &&
                            E.Inserted.size() > E.NumDeleted)
               ? "missing-token"
               : "extra-token";
  return M.gapBefore(E.Index) < leastGap(E.After) ? "missing-token"
                                                  : "extra-token";
}

/// A margin is shown at the token after it, and any other gap at its start.
Range LineChange::place() const {
  bool IsOfMargin =
      !breaksLine() && !joinsLines() && (E.NumDeleted || !E.Inserted.empty());
  std::uint32_t At = IsOfMargin ? M.lexeme(Next).Offset : M.offsetOf(E);
  return {At, At};
}

std::string LineChange::next() const {
  Lexeme L = M.lexeme(Next);
  return L.Kind == EndKind ? "the end of input" : quoteText(M.text(L));
}

std::string LineChange::fault() const {
  if (!E.NumDeleted && E.Inserted.empty())
    return describeGap(M, E.Index, E.After);
  if (breaksLine())
    return "expected " + std::string(EndOfLine) + " before " + next();
  if (joinsLines())
    return "unexpected end of line before " + next();
  if (NumLevels > 0)
    return AddsIndent && !DropsIndent ? "expected an indented block"
                                      : "expected more indentation";
  return DropsIndent || !NumLevels ? "unexpected indentation"
                                   : "expected less indentation";
}

std::string LineChange::advice() const {
  bool IsOfTest = !E.NumDeleted && E.Inserted.empty();
  if (breaksLine() || (IsOfTest && E.After == GapNeed::LineEnd))
    return "break the line before " + next();
  if (joinsLines() || IsOfTest)
    return "join the lines before " + next();
  return (NumLevels > 0 ? "indent the line of " : "dedent the line of ") +
         next();
}

} // namespace llgen::detail
