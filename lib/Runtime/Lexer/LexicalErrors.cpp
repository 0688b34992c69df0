//===- LexicalErrors.cpp - Cutting out text that is no token --------------===//
//
// Each mistake becomes one invalid lexeme, so that it gets one message. What
// counts as one mistake is worked out from the DFA, not from any language.
//
//===----------------------------------------------------------------------===//

#include "InvalidLexeme.h"
#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

namespace llgen::detail {

/// The length of the code point at \p At, or 0 if it is malformed.
std::size_t TableLexer::characterLength(std::size_t At) {
  if (std::size_t Length = sequenceLength(static_cast<unsigned char>(In[At])))
    In.has(At + Length - 1);
  return firstCodePoint(In.from(At)).Length;
}

/// Ends the input. A mode that skipped text has pushed and not popped is an
/// unclosed comment, which the parser cannot see. A mode that a token has
/// pushed is left to the parser, which can insert its closer.
Lexeme TableLexer::finish() {
  auto Open = Opened.begin();
  if (Open != Opened.end() && canLeave(Open->Mode))
    return makeInvalid(Open->Begin, Pos, Flaw::Unclosed,
                       Open->End - Open->Begin);
  return {static_cast<std::uint32_t>(Pos), 0, EndKind, 0};
}

/// Whether \p Inner, or a mode that it switches to, has a rule that pops it.
bool TableLexer::canLeave(std::uint32_t Inner) const {
  std::vector<bool> Seen(T.Accept.size());
  std::vector<DFAState> Work;
  auto Reach = [&](DFAState State) {
    if (!Seen[State])
      Work.push_back(State);
    Seen[State] = true;
  };
  Reach(T.ModeStart[Inner]);
  bool Pops = false;
  while (!Pops && !Work.empty()) {
    DFAState State = Work.back();
    Work.pop_back();
    T.ruleAt(State).forEachChange([&](ModeChange Change) {
      Pops |= Change.Does == ModeChange::Pop;
      if (Change.Does == ModeChange::Switch)
        Reach(T.ModeStart[Change.Mode]);
    });
    for (std::size_t Class = 0; Class < T.NumClasses; ++Class)
      Reach(T.Next[std::size_t{State} * T.NumClasses + Class]);
  }
  return Pops;
}

/// Makes one lexeme of text that no rule matches. It covers what the DFA reads,
/// so no byte is read again. A state that loops on a blank is taken to be the
/// inside of a string or a comment.
Lexeme TableLexer::recover() {
  std::size_t At = Pos;
  for (DFAState State = FirstState; In.has(At); ++At) {
    State = T.step(State, In[At]);
    if (State == DeadState)
      break;
    if (T.step(State, ' ') == State)
      return recoverString(State, At + 1);
  }
  return recoverStray(At);
}

/// Reads on from the state \p Body, over characters that do not belong there,
/// to the closer or to a line end that the string cannot hold.
Lexeme TableLexer::recoverString(DFAState Body, std::size_t At) {
  std::size_t OpenerLength = At - Pos, Character = At;
  std::optional<std::size_t> Bad;
  for (DFAState State = Body; In.has(At); ++At) {
    char Byte = In[At];
    if (At >= Character + std::max<std::size_t>(characterLength(Character), 1))
      Character = At;
    State = T.step(State, Byte);
    if (State == DeadState) {
      Bad = Bad.value_or(Character);
      State = T.step(Body, Byte);
    }
    if (State == DeadState && (Byte == '\n' || Byte == '\r'))
      break;
    if (State == DeadState)
      State = Body;
    else if (T.ruleAt(State))
      return takeInvalid(At + 1, Flaw::BadCharacter, Bad.value_or(Pos) - Pos);
  }
  return takeInvalid(At, Flaw::Unclosed, OpenerLength);
}

/// Takes the whole characters before \p Reached, or at least one. A run of
/// malformed bytes is one mistake, and so is a word in which no token starts.
Lexeme TableLexer::recoverStray(std::size_t Reached) {
  auto HasLetter = [&](std::size_t At) {
    return (In[At] | 0x20) >= 'a' && (In[At] | 0x20) <= 'z';
  };
  std::size_t End = Pos + characterLength(Pos);
  if (End == Pos) {
    do
      ++End;
    while (In.has(End) && characterLength(End) == 0);
    return takeInvalid(End, Flaw::Encoding);
  }
  while (End < Reached && End + characterLength(End) <= Reached)
    End += std::max<std::size_t>(characterLength(End), 1);
  // The patterns for the start of the input do not apply inside the word.
  FirstState = Rules.firstState(state().pastStart());
  while (HasLetter(End - 1) && In.has(End) && HasLetter(End) &&
         scan(End).State == DeadState)
    ++End;
  return takeInvalid(End, Flaw::Stray);
}

} // namespace llgen::detail
