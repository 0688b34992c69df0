//===- Actions.cpp - Running deferred actions -----------------------------===//

#include "llgen/Runtime/Detail/Actions/Actions.h"

namespace llgen::detail {

ActionLog::Position ActionLog::reserve(std::size_t Size) {
  constexpr std::size_t Batch = 4096, Word = sizeof(std::uint64_t);
  constexpr std::size_t Slack =
      sizeOf(ActionStep::of(LongOpcode, true, true)) + 1;
  Words.reserve((std::max(Size, 2 * Batch) + Slack) / Word + 2);
  Limit = begin() + Words.capacity() * Word - Slack;
  Due = begin() + Batch;
  return begin() + Size;
}

void ActionLog::supplyNext(TokenOperand Next, TokenKind Kind) {
  while (Waiting) {
    Position Blank = begin() + Waiting - NextSize;
    Waiting = ActionReader(Blank).read<std::size_t>();
    put(put(Blank, Next), Kind);
  }
}

ActionLog::Position ActionLog::seal(Position End) {
  End = append(End, {}, {});
  Sealed = offsetOf(End);
  return End;
}

ActionLog::Position ActionLog::dropSealed(Position End) {
  std::size_t Rest = offsetOf(End) - Sealed;
  std::memmove(begin(), begin() + Sealed, Rest);
  Sealed = 0;
  return begin() + Rest;
}

Token ActionRunner::tokenOfLog(TokenOperand T, TokenKind Kind) const {
  if (T.Offset == TokenOperand::Inserted)
    return Parse->token(*Input, Parse->Tokens[T.Length], Kind);
  return {*Input, Kind, {T.Offset, T.Offset + T.Length}};
}

TokenOperand ActionRunner::operand(std::size_t Index) const {
  const Lexeme &L = Parse->Tokens[Index];
  if (isInserted(L))
    return {TokenOperand::Inserted, static_cast<std::uint32_t>(Index)};
  return {L.Offset, L.Length};
}

ActionLog::Position ActionRunner::replayAll(Position End) {
  // A seal that is already there ends the first of two runs.
  if (Pending.isSealed()) {
    replay(Pending.sealed());
    End = Pending.dropSealed(End);
  }
  End = Pending.seal(End);
  replay(Pending.sealed());
  return Pending.dropSealed(End);
}

/// The table driver's %commit takes effect only once the token that led to it
/// is consumed. So one commit seals the steps, and a later one replays them. A
/// step that waits for `$next` is not final at either.
ActionLog::Position ActionRunner::commit(Position End, bool Advanced) {
  if (Pending.isWaiting())
    return End;
  if (!Pending.isSealed())
    return Pending.seal(End);
  if (!Advanced)
    return End;
  Ahead += Pending.sealedSize();
  replay(Pending.sealed());
  return Pending.dropSealed(End);
}

/// Whether the token after NextEvent is consumed, and so final. The search goes
/// on from where it ended, to stay linear in the log.
bool ActionRunner::findNextShift() {
  const auto &Events = Parse->Events;
  NextShift = std::max(NextShift, NextEvent);
  while (NextShift < Events.size() && Events[NextShift] >= NumTerminals)
    ++NextShift;
  return NextShift < Events.size();
}

std::size_t ActionRunner::act(const Source &Src, const Log &Record) {
  Input = &Src;
  Parse = &Record;
  Position End = Pending.restart();
  for (; NextEvent < Record.Events.size(); ++NextEvent) {
    std::uint32_t Event = Record.Events[NextEvent];
    if (Event < NumTerminals) {
      LastShift = NextEvent;
      ++NextToken;
    }
    ActionStep Step{Steps[Event]};
    if (!Step.opcode())
      continue;
    if (Ahead) {
      Ahead -= ActionLog::sizeOf(Step);
      continue;
    }
    if (Step.takesNext() && !findNextShift())
      break;
    End = Pending.append(
        End, Step, Step.takesLast() ? operand(NextToken - 1) : TokenOperand());
    if (Step.takesNext()) {
      Pending.awaitNext(End);
      Pending.supplyNext(operand(NextToken),
                         static_cast<TokenKind>(Record.Events[NextShift]));
    }
    if (Pending.isDue(End))
      End = replayAll(End);
  }
  replayAll(End);
  // A step that is still to come may take the last token.
  return LastShift;
}

void ActionRunner::release(const Source &, std::size_t NumEvents,
                           std::size_t NumTokens) {
  NextShift = std::max(NextShift, NextEvent) - NumEvents;
  NextEvent -= NumEvents;
  LastShift -= NumEvents;
  NextToken -= NumTokens;
  keepTextBefore(Parse->Tokens[NumTokens].Offset);
}

/// All is copied anew each time, since actions may have moved tokens about.
void ActionRunner::keepTextBefore(std::uint32_t Offset) {
  std::vector<Token *> Live;
  findTokens(Live);
  auto IsSafe = [&](const Token *T) { return T->range().Begin >= Offset; };
  Live.erase(std::remove_if(Live.begin(), Live.end(), IsSafe), Live.end());

  std::size_t Size = 0;
  for (const Token *T : Live)
    Size += T->text().size();
  std::vector<char> Copies(Size);
  char *Copy = Copies.data();
  for (Token *T : Live) {
    T->MadeUp = {Copy, T->text().copy(Copy, T->text().size())};
    Copy += T->MadeUp.size();
  }
  std::uint32_t Lease = Input->lease(std::move(Copies));
  for (Token *T : Live) {
    T->Src = Input;
    T->Lease = Lease;
  }
}

} // namespace llgen::detail
