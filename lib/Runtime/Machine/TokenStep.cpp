//===- TokenStep.cpp - Moves a graph of stacks over a token ---------------===//

#include "TokenStep.h"

namespace llgen::detail {

TokenStep::TokenStep(const Tables &Program, StackGraph &Stacks,
                     Shortcuts &Known, std::size_t DepthLimit)
    : T(Program), Graph(Stacks), Frames(Graph.Frames), Links(Graph.Links),
      Pasts(Graph.Pasts), Passes(Known), MaxDepth(DepthLimit), Visits(256),
      Callees(T.numNonterminals()) {}

Outcome TokenStep::run(const Job &Asked) {
  Task = &Asked;
  ++ThisRun;
  Steps = NumVisits = NumSpreads = 0;
  IsTooDeep = false;
  FirstNew = static_cast<std::uint32_t>(Frames.size());
  Links.resize(FirstNew);
  Matched.clear();
  Waiting.clear();
  Overtakers = {};
  SharedCallees.clear();
  for (auto H = Graph.Heads.rbegin(); H != Graph.Heads.rend(); ++H)
    Waiting.push_back({*H});

  while (!Waiting.empty() || resumeOvertaker()) {
    Branch B = Waiting.back();
    Waiting.pop_back();
    if (B.Rest ? enter(B, B.Rest) : arrive(index(B.Pos), B))
      while (++Steps <= Task->MaxSteps && execute(B))
        continue;
    Passes.endDescent();
    if (IsTooDeep || Steps > Task->MaxSteps)
      return IsTooDeep ? Outcome::TooDeep : Outcome::OutOfSteps;
  }
  if (Matched.empty())
    return Outcome::Refused;
  dropCovered();
  dropDeadFrames();
  Graph.Heads.swap(Matched);
  return Outcome::Paused;
}

/// The entry for a place. Its Run is not this one if the place is new.
TokenStep::Visit &TokenStep::visit(std::uint32_t Where, std::uint32_t Top) {
  auto Find = [&](std::uint64_t Place) -> Visit & {
    for (std::uint64_t I = Place * 0x9E3779B97F4A7C15 >> 32;; ++I)
      if (Visit &V = Visits[I & (Visits.size() - 1)];
          V.Run != ThisRun || V.Place == Place)
        return V;
  };
  if (2 * NumVisits >= Visits.size())
    for (const Visit &V :
         std::exchange(Visits, std::vector<Visit>(2 * Visits.size())))
      if (V.Run == ThisRun)
        Find(V.Place) = V;
  std::uint64_t Place = std::uint64_t{Where} << 32 | Top;
  Visit &Found = Find(Place);
  Found.Place = Place;
  return Found;
}

/// Returns whether \p B is the best so far to come to \p Where with its frame.
bool TokenStep::arrive(std::uint32_t Where, const Branch &B) {
  Visit &V = visit(Where, B.Top);
  if (V.Run != ThisRun) {
    V.Run = ThisRun;
    V.Slot = static_cast<std::uint32_t>(Matched.size());
    ++NumVisits;
  } else if (!Task->Ranks || !Pasts.outranks(B.Past, V.Best, Steps)) {
    return false;
  }
  V.Best = B.Past;
  return true;
}

bool TokenStep::execute(Branch &B) {
  Op O = T.op(B.Pos);
  ++B.Pos;
  switch (O.Code) {
  case OpCode::Match:
    return match(B, O.terminal());
  case OpCode::Call:
    return call(B, O.callee());
  case OpCode::Return:
    return leave(B);
  case OpCode::Mark:
    trace(B, T.eventOf(O.marker()));
    break;
  case OpCode::Now:
  case OpCode::Commit:
    Passes.endDescent();
    Graph.Opened.HasPutOff = true;
    break;
  }
  return true;
}

void TokenStep::trace(Branch &B, std::uint32_t Event) {
  if (Task->Traces)
    B.Past = Pasts.afterEvent(B.Past, Event);
}

bool TokenStep::refuse() {
  Passes.endDescent(/*Refused=*/true);
  return false;
}

bool TokenStep::match(Branch &B, TokenKind Wanted) {
  if (!T.fits(Task->Next, Wanted))
    return refuse();
  trace(B, Wanted);
  noteSpread(B);
  if (arrive(matchedBefore(B.Pos), B)) {
    std::uint32_t Slot = visit(matchedBefore(B.Pos), B.Top).Slot;
    Matched.resize(std::max<std::size_t>(Matched.size(), Slot + 1));
    Matched[Slot] = B;
  }
  return false;
}

std::uint32_t TokenStep::pushFrame(const Branch &Caller) {
  std::uint32_t Depth = Frames[Caller.Top].Depth + 1;
  IsTooDeep |= Depth > MaxDepth;
  Frames.push({Caller.Pos, Caller.Top, Depth});
  Links.push({0, Caller.Past, false});
  return static_cast<std::uint32_t>(Frames.size() - 1);
}

static bool isWayOut(const Tables &T, Cell Side) {
  if (Side.Does != Cell::Take)
    return false;
  IdRange<Address> Ops = T.restOf(T.start(Side.production()));
  return std::none_of(Ops.begin(), Ops.end(),
                      [&](Address Pos) { return T.op(Pos).isSymbol(); });
}

bool TokenStep::call(Branch &B, NonterminalId N) {
  Cell From = firstCell(T, N, Task->Next);
  if (!From)
    return refuse();
  if (B.Left != Shortcuts::NoNonterminal && B.Left != index(N) &&
      (!T.isFreelyEmpty(N) || NumSpreads > MaxSpreads)) {
    Passes.endDescent();
    noteSpread(B);
    B.Left = Shortcuts::NoNonterminal;
  }
  if (T.op(B.Pos).Code == OpCode::Return)
    return arrive(jumpedTo(N), B) && enter(B, From);

  std::uint32_t Id = pushFrame(B);
  // A callee that skips some productions is of no use to other callers. Sharing
  // one that is just empty would save nothing, and would end every shortcut.
  if (B.Left == Shortcuts::NoNonterminal && !isWayOut(T, From)) {
    Callee &Shared = Callees[N];
    if (Shared.Run == ThisRun) {
      if (Shared.Last == Shared.First)
        SharedCallees.push_back(Shared.First);
      Links[std::exchange(Shared.Last, Id)].Sibling = Id;
      // The callee may already have returned, having read nothing.
      if (const Visit &V = visit(returned(), Shared.First); V.Run == ThisRun)
        Waiting.push_back(resume(Id, {{{}, Shared.First, V.Best}}));
      return false;
    }
    Shared = {ThisRun, Id, Id};
  }
  B.Top = Id;
  B.Past = History::Empty;
  return enter(B, From);
}

bool TokenStep::enter(Branch &B, Cell From) {
  if (LLGEN_UNLIKELY(Task->Probing != Probe::No))
    return enterOnProbe(B, From);
  std::optional<ProductionId> Chosen =
      choose(T, From, [&](const GuardedChoice &Choice) {
        if (Choice.When.Is == GuardTest::Fork)
          return takesEarlier(B, Choice);
        Passes.endDescent();
        return Task->Holds(Choice);
      });
  if (!Chosen)
    return refuse();
  B.Pos = T.start(*Chosen);
  B.Rest = {};
  return true;
}

/// If it does, the later side waits for its turn.
bool TokenStep::takesEarlier(Branch &B, const GuardedChoice &Fork) {
  auto After = [&](bool TookEarlier) {
    return Task->Ranks ? Pasts.afterFork(B.Past, TookEarlier) : B.Past;
  };
  bool Enters = B.Left != Fork.When.Arg;
  if (Enters) {
    Passes.endDescent();
    noteSpread(B);
    Branch Later{{B.Pos, B.Top, After(false)}, Fork.Else, B.Left};
    if (B.Left == Shortcuts::NoNonterminal &&
        T.isFreelyEmpty(Fork.When.forking()) && isWayOut(T, Fork.Else))
      Later.Left = Fork.When.Arg;
    Waiting.push_back(Later);
  }
  B.Past = After(Enters);
  return Enters;
}

/// The stack that goes on in frame \p Caller, now that \p Done has returned.
TokenStep::Branch TokenStep::resume(std::uint32_t Caller, const Branch &Done) {
  return {Graph.resume(Caller, Done.Past, Task->Ranks), {}, Done.Left};
}

bool TokenStep::leave(Branch &B) {
  if (B.Top < Task->NumLasting && Shortcuts::mayStartAt(Frames[B.Top]) &&
      !Passes.pass(B.Top, {Task->Next, B.Left}, /*MaySkip=*/!Task->Ranks))
    return refuse();
  bool IsShared = Graph.siblingOf(B.Top) != 0;
  bool Overtakes = IsShared && visit(returned(), B.Top).Run == ThisRun;
  if ((IsShared || B.Top >= FirstNew) && !arrive(returned(), B))
    return false;
  if (!IsShared) {
    B = resume(B.Top, B);
    return arrive(index(B.Pos), B);
  }
  if (Overtakes)
    Overtakers.push(B);
  else
    resumeCallers(B);
  return false;
}

void TokenStep::resumeCallers(const Branch &Done) {
  auto NumBefore = static_cast<std::ptrdiff_t>(Waiting.size());
  for (std::uint32_t Id = Done.Top; Id; Id = Links[Id].Sibling, ++Steps)
    Waiting.push_back(resume(Id, Done));
  std::reverse(Waiting.begin() + NumBefore, Waiting.end());
}

/// Returns whether there was one that has not been overtaken itself.
bool TokenStep::resumeOvertaker() {
  for (; Waiting.empty() && !Overtakers.empty(); Overtakers.pop())
    if (const Branch &B = Overtakers.top();
        visit(returned(), B.Top).Best == B.Past)
      resumeCallers(B);
  return !Waiting.empty();
}

/// Stacks that are alike for many frames and then differ are costly to compare,
/// so that may waste only about as many steps as the token has taken.
bool TokenStep::covers(const Stack &Better, const Stack &Worse) {
  if (!MayWaste)
    return false;
  std::uint64_t Before = Steps;
  if (Graph.covers(Better, Worse, Task->Ranks, Steps))
    return true;
  MayWaste -= std::min(MayWaste, Steps - Before);
  return false;
}

/// Adds \p Later to Kept unless a stack there covers it, and takes the place of
/// those that it covers. Of very many rivals only the first few are compared,
/// which are the likeliest to outrank it.
void TokenStep::keep(const Stack &Later) {
  constexpr std::size_t MaxSearched = 64, MaxCompared = 4;
  bool IsKept = false;
  for (std::size_t I = 0, NumCompared = 0;
       I < std::min(Kept.size(), MaxSearched) && NumCompared != MaxCompared;
       ++I) {
    if (Kept[I].Pos != Later.Pos)
      continue;
    ++NumCompared;
    if (!IsKept && covers(Kept[I], Later))
      return;
    // Without ranks, the earlier of two equal stacks has covered the later.
    if (!Task->Ranks || !covers(Later, Kept[I]))
      continue;
    if (std::exchange(IsKept, true))
      Kept.erase(Kept.begin() + static_cast<std::ptrdiff_t>(I--));
    else
      Kept[I] = Later;
  }
  if (!IsKept)
    Kept.push_back(Later);
}

/// Leaves in the list at \p First only the callers that no other covers.
void TokenStep::dropCoveredCallers(std::uint32_t First) {
  Kept.clear();
  for (std::uint32_t Id = First; Id; Id = Links[Id].Sibling)
    keep({{Frames[Id].Pos, Frames[Id].Parent, Links[Id].Past}, Id});

  // The first frame stands for the callee, so it stays. A better caller moves
  // into it, unless that would give it a parent that is newer than itself.
  std::uint32_t Best = Kept.front().Caller, Last = First;
  if (Frames[Best].Parent < First) {
    Frames[First] = Frames[Best];
    Links[First].Past = Links[Best].Past;
    Kept.front().Caller = First;
  }
  for (const Stack &S : Kept)
    if (S.Caller != First)
      Last = Links[Last].Sibling = S.Caller;
  Links[Last].Sibling = 0;
}

/// Merges the stacks that are equal, although they have not met in one frame.
/// The callers of a callee are stacks too, as they were at the call.
void TokenStep::dropCovered() {
  MayWaste = 2048 + Steps;
  for (std::uint32_t First : SharedCallees)
    dropCoveredCallers(First);
  Kept.clear();
  for (const StackGraph::Head &H : Matched)
    keep({H});
  Matched.assign(Kept.begin(), Kept.end());
}

/// Most new frames belong to sides that were refused. This drops them, closes
/// the gaps, and sets Link::IsSingle for the rest.
void TokenStep::dropDeadFrames() {
  constexpr std::uint32_t Dead = 0, Alive = 1;
  NewIds.assign(Frames.size() - FirstNew, Dead);
  for (const StackGraph::Head &H : Matched)
    Work.push_back(H.Top);
  while (!Work.empty()) {
    std::uint32_t Id = Work.back();
    Work.pop_back();
    if (Id >= FirstNew && std::exchange(NewIds[Id - FirstNew], Alive) == Dead)
      Work.insert(Work.end(), {Frames[Id].Parent, Links[Id].Sibling});
  }

  std::uint32_t End = FirstNew;
  for (std::uint32_t &Id : NewIds)
    if (Id != Dead)
      Id = End++;
  auto Renumber = [&](std::uint32_t &Id) {
    Id = Id < FirstNew ? Id : NewIds[Id - FirstNew];
  };
  for (StackGraph::Head &H : Matched)
    Renumber(H.Top);
  for (std::uint32_t I = 0; I != NewIds.size(); ++I) {
    if (NewIds[I] == Dead)
      continue;
    Frame &F = Frames[NewIds[I]] = Frames[FirstNew + I];
    StackGraph::Link &L = Links[NewIds[I]] = Links[FirstNew + I];
    Renumber(F.Parent);
    Renumber(L.Sibling);
    // A frame's parent is older, so it has been done.
    L.IsSingle = !L.Sibling && Graph.isSingle(F.Parent);
  }
  Frames.resize(End);
}

} // namespace llgen::detail
