//===- Memory.cpp - What the machine forgets ------------------------------===//
//
// Configurations are dropped once repair cannot come back to them: at a
// %commit, and otherwise when they are far behind. Tokens, events and text are
// dropped only if the caller asks. The last few committed tokens stay even
// then, because ranked repair learns from them, and a stream must be repaired
// as a file is.
//
// An input that is mostly errors may never reach a %commit. But no repair edits
// the tokens before an earlier repair, so with ParseOptions::BoundMemory those
// are dropped as if they were committed.
//
//===----------------------------------------------------------------------===//

#include "StackGraph.h"
#include "llgen/Runtime/Detail/Assert.h"
#include "llgen/Runtime/Detail/Machine/Machine.h"

#include <algorithm>
#include <iterator>

namespace llgen::detail {

/// MaxHistory committed tokens stay, or fewer if they take up more than
/// HistoryBytes of text, but never fewer than MinHistory.
static constexpr std::size_t MinHistory = 8, MaxHistory = 1024;
static constexpr std::uint32_t HistoryBytes = 1 << 20;
/// So many repairs in a row count as a %commit. One would be enough, but then a
/// single slip would make the actions of a long statement run early.
static constexpr std::uint32_t MaxUnsettled = 1024;
/// How many tokens before a repair that place may be.
static constexpr std::uint32_t MaxSettleDistance = 64;

void Machine::startAfresh() {
  Barrier = Initial.Index;
  Configs.resize(0);
  Configs.push(Initial.At);
  Frames.resize(Initial.Stack.size());
  std::copy(Initial.Stack.begin(), Initial.Stack.end(), Frames.begin());
  forgetFramesFrom(1);
  if (Graph)
    Graph->truncate(0);
}

bool Machine::recall() {
  if (Barrier == Initial.Index || FirstToken > Initial.Index ||
      (Acting && !Sliding))
    return false;
  Sliding = Committing = false;
  if (Initial.Index == 0) {
    // A %commit empties the journal, so the state is made anew.
    Sem.resetState();
    if ((UserState = Sem.state())) {
      UserState->start(Src);
      Initial.At.StateMark = UserState->mark();
    }
  } else if (UserState) {
    UserState->rollBack(Initial.At.StateMark);
  }
  startAfresh();
  Out.Events.clear();
  run();
  return true;
}

void Machine::forgetFramesFrom(std::uint32_t Id) {
  NumStable = std::min(NumStable, Id);
  Passes.forgetFrom(Id);
}

/// Drops the configurations before \p Index, and the frames that only they use.
/// The old frames that stay are one stack, and each is renumbered to its depth.
/// A frame that has that number already does not move, nor do those below it,
/// so a deep stack is not copied each time.
void Machine::raiseBarrier(std::uint32_t Index) {
  if (Listener)
    Listener->beforeDropping(*this, Index);
  if (Graph) {
    LLGEN_ASSERT(Index == lastIndex() && !Configs.back().IsOpen,
                 "no open choice is kept");
    Graph->truncate(Configs.back().NumSets = 0);
  }
  Config First = configAt(Index);
  std::uint32_t Depth = Frames[First.Stack].Depth;
  std::uint32_t NumDead = First.NumFrames - (Depth + 1);
  auto Renumber = [&](std::uint32_t Id) {
    return Id < First.NumFrames ? Frames[Id].Depth : Id - NumDead;
  };
  Config *End = Configs.begin();
  for (const Config *C = &configAt(Index); C != Configs.end(); ++C, ++End) {
    *End = *C;
    End->Stack = Renumber(End->Stack);
    End->NumFrames -= NumDead;
  }
  Configs.resize(static_cast<std::size_t>(End - Configs.begin()));
  Barrier = Index;
  for (std::uint32_t Id = First.NumFrames; Id != numFrames(); ++Id)
    Frames[Id].Parent = Renumber(Frames[Id].Parent);

  // Frames move to lower numbers, so the lowest must move first. Reversing
  // their links gives that order without extra memory.
  std::uint32_t Id = First.Stack, Above = 0;
  while (Frames[Id].Depth != Id)
    Above = std::exchange(Id, std::exchange(Frames[Id].Parent, Above));
  forgetFramesFrom(Id + 1);
  for (; Above; ++Id) {
    Frame Moved = Frames[Above];
    Frames[Id + 1] = {Moved.Pos, Id, Id + 1};
    Above = Moved.Parent;
  }
  if (NumDead)
    std::copy(Frames.begin() + First.NumFrames, Frames.end(), &Frames[Id + 1]);
  Frames.resize(Frames.size() - NumDead);
}

/// Keeps the texts of Edited's tokens, and drops the others that follow the
/// first \p NumOld. A text reuses the slot of one whose place in the source has
/// been dropped, so that a stream's texts do not pile up.
void Machine::keepTexts(std::size_t NumOld) {
  std::size_t End = NumOld;
  // In a run of joins each token replaces the last, and so does its text.
  if (Lexeme Old = lexeme(Edited.From);
      Edited.From != Edited.To && isInserted(Old) && !Spelt.empty() &&
      Old.Length == Spelt.back().Length && Old.Length + 1 == NumOld) {
    Spelt.pop_back();
    --End;
  }
  for (Lexeme &L : Edited.Tokens) {
    if (!isInserted(L) || L.Length < NumOld)
      continue;
    std::string Kept = std::move(Out.Texts[L.Length]);
    if (!Spelt.empty() && Spelt.front().Offset < Src.origin()) {
      L.Length = Spelt.front().Length;
      Spelt.pop_front();
    } else {
      L.Length = static_cast<std::uint32_t>(End++);
    }
    Out.Texts[L.Length] = std::move(Kept);
    Spelt.push_back(L);
  }
  Out.Texts.resize(End);
}

/// How many committed tokens to drop. A drop costs the stack's depth, so this
/// is 0 until that many have gathered.
std::size_t Machine::countDroppable() const {
  std::size_t NumHeld = Barrier - FirstToken;
  if (NumHeld <= MinHistory)
    return 0;
  auto BytesFrom = [&](std::size_t I) {
    return Out.Tokens[NumHeld - 1].Offset - Out.Tokens[I].Offset;
  };
  if (NumHeld < 4 * MaxHistory + numFrames() &&
      BytesFrom(0) < 2 * HistoryBytes + numFrames())
    return 0;
  std::size_t Count = NumHeld - std::min(NumHeld, MaxHistory);
  while (Count + MinHistory < NumHeld && BytesFrom(Count) > HistoryBytes)
    ++Count;
  // An edit among line tokens starts from the token before them.
  while (Count && OwnLexer && isLineToken(Out.Tokens[Count]))
    --Count;
  return Count;
}

bool Machine::settle() {
  if (++NumUnsettled < MaxUnsettled && !(Cut && Cut->Index == Edited.EditedEnd))
    return false;
  // As with a %commit, no guard may have looked past the place, and no choice
  // may be open. An error there would need the configurations before it.
  std::uint32_t Index = lastIndex();
  for (; configAt(Index).Consulted || configAt(Index).IsOpen; --Index)
    if (Index == Barrier || lastIndex() - Index == MaxSettleDistance)
      return false;
  NumUnsettled = 0;
  Sliding &= !Acting;
  rewind(Index);
  raiseBarrier(Index);
  return true;
}

void Machine::dropTokens(std::size_t NumTokens, std::size_t NumEvents) {
  auto DropFront = [](auto &Items, std::size_t Count) {
    if (Count)
      std::copy(Items.begin() + static_cast<std::ptrdiff_t>(Count), Items.end(),
                Items.begin());
    Items.resize(Items.size() - Count);
  };
  DropFront(Out.Tokens, NumTokens);
  DropFront(Out.Events, NumEvents);
  Out.Deleted.clear();
  FirstToken += static_cast<std::uint32_t>(NumTokens);
  Configs.back().NumEvents -= static_cast<std::uint32_t>(NumEvents);
  if (Options.BoundMemory && !Logging) {
    Initial = {Barrier,
               Configs[0],
               {Frames.begin(), Frames.begin() + Configs[0].NumFrames}};
    Initial.At.CommitPending = false;
  }
}

/// Drops the text of the first \p NumTokens. If \p PassesCut, the text of the
/// partial deletion goes too, and the source copies the tokens in between.
void Machine::dropText(std::size_t NumTokens, bool PassesCut, Repairer *Mend) {
  const Lexeme *First = Out.Tokens.begin() + NumTokens;
  const Lexeme *Last =
      PassesCut ? Out.Tokens.begin() + (Cut->Index - FirstToken) : First;
  // An inserted token loses its text when its place is dropped.
  if (std::any_of(First, Last, isInserted)) {
    Last = First;
    PassesCut = false;
  }
  std::uint32_t Offset = PassesCut ? Cut->Offset : First->Offset;
  std::vector<Range> Kept;
  if (Mend)
    Kept = Mend->citable(*this, Offset);
  while (First != Last && !Kept.empty() && Kept.back().Begin >= First->Offset)
    Kept.pop_back();
  std::transform(First, Last, std::back_inserter(Kept), rangeOf);
  Src.dropBefore(Offset, Kept);
}

bool Machine::release(std::size_t NumFinished, Repairer *Mend) {
  // Repair reads nothing before a partial deletion, except the last token.
  bool PassesCut = Cut && Cut->Index == barrier() &&
                   Cut->Offset > std::uint64_t{Src.origin()} + numFrames();
  std::size_t NumEvents = 0;
  std::size_t NumTokens =
      PassesCut ? std::max(Barrier - FirstToken, 1U) - 1 : countDroppable();
  if (NumTokens && Logging) {
    std::size_t NumMatched = 0;
    for (; NumEvents != NumFinished; ++NumEvents)
      if (Out.Events[NumEvents] < T.NumTerminals && NumMatched++ == NumTokens)
        break;
    NumTokens = std::min(NumTokens, NumMatched);
  }
  if (!NumTokens && !PassesCut)
    return false;

  if (NumTokens && Logging)
    Sem.release(Src, NumEvents, NumTokens);
  dropText(NumTokens, PassesCut, Mend);
  if (NumTokens)
    dropTokens(NumTokens, NumEvents);
  return true;
}

void Machine::releaseTokens() {
  if (std::size_t NumTokens = Logging ? 0 : countDroppable())
    dropTokens(NumTokens, 0);
}

} // namespace llgen::detail
