//===- Modes.cpp - How the lexer reads edited text ------------------------===//
//
// The text after an edit is lexed again if, and only if, the edit leaves
// another stack of modes than the one that the text was read with. Repair goes
// on counting in the tokens from before the edit.
//
//===----------------------------------------------------------------------===//

#include "Interpreter.h"

namespace llgen::detail {

static Relexer::Piece pieceOf(const Tables &T, const NewToken &New,
                              ModeStack Stack) {
  return {New.Text.empty() ? T.TerminalText[New.Kind]
                           : std::string_view(New.Text),
          New.Kind, Stack};
}

/// Whether a match that starts with \p First, as one of /end\s+if/ may, would
/// run over a blank and end in \p Second.
static bool spansBlank(const LexTables &T, std::string_view First,
                       std::string_view Second) {
  // Only short tokens are checked, so that a trial's cost stays in its steps.
  constexpr std::size_t MaxLength = 64;
  if (First.empty() || First.size() > MaxLength)
    return false;
  std::uint32_t State =
      stateAfter(T, stateAfter(T, T.ModeStart[0], First), ' ');
  for (char Byte : Second.substr(0, State ? MaxLength : 0))
    if (T.Accept[State = stateAfter(T, State, Byte)])
      return true;
  return false;
}

void Machine::TrialInput::findJoin(const Edits &Changes, std::uint32_t Limit) {
  // The tokens inserted so far less those deleted, modulo 2^32.
  std::uint32_t Shift = 0;
  for (const Edit &E : Changes) {
    auto NumInserted = static_cast<std::uint32_t>(E.Inserted.size());
    std::uint32_t First = E.Index + Shift;
    std::uint32_t Past = First + NumInserted + (E.end() < Limit);
    for (std::uint32_t I = std::max(First, 1U); I < Past; ++I) {
      if (spansBlank(M.T.Lex, M.text(at(I - 1)), M.text(at(I)))) {
        Misread = I;
        return;
      }
    }
    Shift += NumInserted - E.NumDeleted;
  }
}

std::uint32_t Machine::modeAt(std::uint32_t Offset) const {
  return Modal ? Modal->top(Modal->stackAt(Offset)) : 0;
}

std::vector<std::uint32_t> Machine::modesThrough(const Edit &Change) {
  if (!Modal)
    return std::vector<std::uint32_t>(Change.Inserted.size() + 1);
  ModeStack Stack = Modal->stackAt(offsetOf(Change));
  std::vector<std::uint32_t> Modes{Modal->top(Stack)};
  for (const NewToken &New : Change.Inserted) {
    Stack = Modal->stackAfter(pieceOf(T, New, Stack));
    Modes.push_back(Modal->top(Stack));
  }
  return Modes;
}

LexerPlace Machine::placeAfter(const Edit &Change) {
  LexerPlace Place{offsetOf(Change), 0};
  Place.Stack = Modal->stackAt(Place.Offset);
  for (const NewToken &New : Change.Inserted)
    Place.Stack = Modal->stackAfter(pieceOf(T, New, Place.Stack));
  if (Change.NumDeleted)
    Place.Offset = rangeOf(lexeme(Change.end() - 1)).End;
  return Place;
}

/// Of the tokens that \p Change inserts and then \p Next, if that touches them,
/// the position of the first that the edited text would not be lexed into.
std::optional<std::uint32_t> Machine::findMisread(const Edit &Change,
                                                  std::optional<Lexeme> Next) {
  std::uint32_t Offset = offsetOf(Change), Position = 0;
  Relexer::Piece Last;
  if (Change.Index)
    if (Lexeme L = lexeme(Change.Index - 1);
        !isInserted(L) && rangeOf(L).End == Offset)
      Last = {text(L), L.Kind, Modal->stackAt(L.Offset)};
  ModeStack Stack = Modal->stackAt(Offset);
  for (const NewToken &New : Change.Inserted) {
    Relexer::Piece This = pieceOf(T, New, Stack);
    if (Modal->isOutOfMode(This) || Modal->runsInto(Last, This))
      return Position;
    Stack = Modal->stackAfter(Last = This);
    ++Position;
  }
  if (Next && Modal->runsInto(Last, {text(*Next), Next->Kind, Stack}))
    return Position;
  return std::nullopt;
}

/// Sets \p In up to read what the lexer would make of the edited text, as far
/// as token \p Limit.
void Machine::followModes(TrialInput &In, const Edits &Changes,
                          std::uint32_t Limit) {
  // The tokens inserted so far less those deleted, modulo 2^32.
  std::uint32_t Shift = 0;
  for (const Edit &E : Changes) {
    auto NumInserted = static_cast<std::uint32_t>(E.Inserted.size());
    LexerPlace Place = placeAfter(E);
    In.Relexed = Place.Stack != Modal->stackAt(Place.Offset);
    if (In.Relexed)
      Modal->beginTrial(Place);
    std::optional<Lexeme> Next;
    if (E.end() < Limit)
      Next = In.Relexed ? Modal->trialToken(0) : lexeme(E.end());
    if (Next && Next->Offset != Place.Offset)
      Next.reset();
    std::optional<std::uint32_t> Misread = findMisread(E, Next);
    // A later edit would name tokens that are no longer there.
    if (!Misread && In.Relexed && &E != &Changes.back())
      Misread = NumInserted;
    if (Misread) {
      In.Misread = E.Index + Shift + *Misread;
      In.Relexed = false;
      return;
    }
    Shift += NumInserted - E.NumDeleted;
  }
  if (In.Relexed && Limit > In.To)
    In.Goal = lexeme(Limit - 1).Offset;
}

/// The index before the edits that stands for \p Index, which is in relexed
/// text. An old token counts as passed when the parser is past its first byte,
/// which ensures progress, but a new token passes only one, so an edit gains
/// nothing by turning the text after it into one long string.
std::uint32_t Machine::indexBeforeRelexing(TrialInput &In,
                                           std::uint32_t Index) {
  std::uint32_t Old = In.To, Reached = rangeOf(In.at(Index - 1)).End;
  while (Old - In.To < Index - In.End && lexeme(Old).Offset < Reached)
    ++Old;
  return Old;
}

/// Drops the tokens after \p Last if it changes the modes that they are in.
void Machine::relexAfter(const Edit &Last) {
  LexerPlace Place = placeAfter(Last);
  if (Place.Stack == Modal->stackAt(Place.Offset))
    return;
  Out.Tokens.resize(Last.end() - FirstToken);
  PutBack.resize(0);
  Modal->restart(Place);
}

} // namespace llgen::detail
