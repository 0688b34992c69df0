//===- Probes.cpp - Which reading the stacks take -------------------------===//
//
// The earliest stack that takes any reading of a token decides, and it prefers
// the best match. A stack that has to pass %newline for that comes after all
// the rest.
//
// A probe supposes one reading, and moves a copy of the stacks over it. If a
// guard is what looks at the token, the probe first moves them up to that
// token, with both outcomes of each guard that looks further. Nearly always
// just one reading is taken. Only otherwise are the stacks ranked, by a second
// round of probes.
//
//===----------------------------------------------------------------------===//

#include "Interpreter.h"

#include <map>

namespace llgen::detail {

/// TokenStep::enter() for a probe, which does not run the user's code, so it
/// takes both ways at a %if. Before the last token a history also records what
/// the guards chose, since a probe compares stacks whose guards came out
/// differently. At the last token it records nothing, since the stacks rank as
/// they came to that token.
bool TokenStep::enterOnProbe(Branch &B, Cell From) {
  bool Records = Task->Ranks && Task->Probing == Probe::OnTheWay;
  bool HasTested = bool(B.Rest);
  auto RecordGuards = [&](ProductionId Chosen) {
    if (std::exchange(HasTested, false) && Records)
      B.Past = Pasts.afterEvent(B.Past, ~index(Chosen));
  };
  auto TakeFork = [&](const GuardedChoice &Fork) {
    RecordGuards(Fork.Then.production());
    History Before = B.Past;
    bool Enters = takesEarlier(B, Fork);
    if (!Records)
      B.Past = Before;
    if (!Records && Enters)
      Waiting.back().Past = Before;
    return Enters;
  };
  std::optional<ProductionId> Chosen =
      choose(T, From, [&](const GuardedChoice &Choice) {
        if (Choice.When.Is == GuardTest::Fork)
          return TakeFork(Choice);
        Passes.endDescent();
        HasTested = true;
        if (Choice.When.Is != GuardTest::Predicate)
          return Task->Holds(Choice);
        if (Choice.Else)
          Waiting.push_back({B, Choice.Else, B.Left});
        return true;
      });
  if (!Chosen)
    return refuse();
  RecordGuards(*Chosen);
  B.Pos = T.start(*Chosen);
  B.Rest = {};
  return true;
}

/// Stacks can be compared only in one frame. So this moves the newest of them
/// down to its callers, and keeps the best in each frame, until all that are
/// left have one label.
std::optional<std::uint64_t>
StackGraph::firstOf(const std::vector<LabelledHead> &All, std::uint64_t &Steps,
                    std::uint64_t MaxSteps) {
  struct Best {
    History Past;
    std::uint64_t Label;
    bool IsWaiting;
  };
  std::map<std::uint32_t, Best> ByFrame;
  std::priority_queue<std::uint32_t> Waiting;
  /// By label, the number of frames in Waiting that have it.
  std::map<std::uint64_t, std::size_t> Labels;
  auto StopWaiting = [&](Best &B) {
    if (std::exchange(B.IsWaiting, false) && !--Labels[B.Label])
      Labels.erase(B.Label);
  };
  auto Offer = [&](Head H, std::uint64_t Label) {
    // The old frames are one stack, and add nothing to a history.
    std::uint32_t Top = H.Top < Opened.NumOld ? 0 : H.Top;
    auto [At, IsNew] = ByFrame.try_emplace(Top, Best{H.Past, Label, false});
    Best &Known = At->second;
    if (!IsNew && !Pasts.outranks(H.Past, Known.Past, Steps)) {
      if (Pasts.outranks(Known.Past, H.Past, Steps) ||
          (Label |= Known.Label) == Known.Label)
        return;
    }
    if (!Known.IsWaiting)
      Waiting.push(Top);
    StopWaiting(Known);
    Known = {H.Past, Label, true};
    ++Labels[Label];
  };

  for (const LabelledHead &H : All)
    Offer(H, H.Label);
  while (Labels.size() > 1) {
    if (Steps > MaxSteps)
      return std::nullopt;
    std::uint32_t Top = Waiting.top();
    Waiting.pop();
    StopWaiting(ByFrame[Top]);
    Best Done = ByFrame[Top];
    for (std::uint32_t Id = Top; Id; Id = siblingOf(Id), ++Steps)
      Offer(resume(Id, Done.Past, /*Ranks=*/true), Done.Label);
  }
  return Labels.begin()->first;
}

/// Tries the readings of one token. It borrows the machine's graph and frames,
/// and leaves them as they were.
class Machine::Contests::Probe {
public:
  Probe(Contests &Owner, TrialInput &Tokens, std::uint32_t I,
        const Parser &Asking, Gap Before)
      : Shared(Owner), M(Owner.M), From(Asking), GapBefore(Before),
        In(Tokens.upTo(I + 1, Untried)), NumFrames(M.Frames.size()) {
    In.Supposed.Index = I;
    swapParts();
    Saved = M.Graph->position();
    if (!From.At.IsOpen)
      M.Graph->open(From.Index, From.At.Pos, From.At.Stack);
    Start = M.Graph->position();
    Config Closed = From.At;
    Closed.IsOpen = false;
    Stacks.emplace(M, In, From.Index, Closed);
    Stacks->becomeProbe(From.At.NumFrames, From.ForkBalance);
  }
  Probe(const Probe &) = delete;
  ~Probe() {
    From.Steps += Stacks->Steps;
    From.ForkBalance = Stacks->forkBalance();
    Stacks.reset();
    M.Graph->histories().shareEqual(false);
    M.Frames.resize(NumFrames);
    M.Graph->moveTo(Saved);
    swapParts();
  }

  /// How a token that is lexed as \p Kind fares.
  Fate fateOf(TokenKind Kind) {
    Fate Best = Fate::Refused;
    if (Kind != InvalidKind)
      forEachOutcome(Kind, [&](Fate Found) {
        Best = std::min(Best, Found);
        return Best != Fate::Taken;
      });
    return Best;
  }

  /// Those of \p Rivals that the earliest stack takes, among the stacks that
  /// take one of them or \p Ordinary with the fate \p Wanted.
  ContextualSet rank(ContextualSet Rivals, TokenKind Ordinary, Fate Wanted) {
    In.Supposed.Ranks = true;
    M.Graph->histories().shareEqual(true);
    std::vector<StackGraph::LabelledHead> Heads;
    auto Add = [&](TokenKind Kind, ContextualSet Label) {
      forEachOutcome(Kind, [&](Fate Found) {
        if (Found == Wanted)
          for (const StackGraph::Head &H : M.Graph->heads())
            Heads.push_back({H, Label});
        return true;
      });
    };
    forEachContextual(Rivals, [&](std::uint32_t I) {
      Add(M.T.Lex.Contextual.terminal(I), onlyContextual(I));
    });
    if (Ordinary != InvalidKind)
      Add(Ordinary, 0);
    if (HasHitLimit || Heads.empty())
      return Rivals;
    std::uint64_t Steps = 0, &Balance = Stacks->forkBalance();
    std::optional<ContextualSet> First =
        M.Graph->firstOf(Heads, Steps, Balance);
    Balance -= std::min(Balance, Steps);
    Stacks->Steps += Steps;
    From.IsTooAmbiguous |= !First;
    return First.value_or(Rivals);
  }

private:
  void swapParts() {
    std::swap(M.Forks, Shared.OwnStep);
    if (!M.T.HasForks)
      std::swap(M.Graph, Shared.OwnGraph);
  }

  /// Calls \p Visit, while it returns true, for each terminal that a \p Lexed
  /// may be and each outcome of the guards that look past it, if some stack
  /// then takes it. The graph has those stacks.
  template <typename Fn> void forEachOutcome(TokenKind Lexed, Fn Visit) {
    bool GoesOn = forEachOutcomeOf(Lexed, Visit);
    for (std::uint32_t I = 0; GoesOn && I != M.T.numRefinements(); ++I)
      if (Refinement R = M.T.refinement(I); R.Base == Lexed)
        GoesOn = forEachOutcomeOf(R.Computed, Visit);
  }

  template <typename Fn> bool forEachOutcomeOf(TokenKind Kind, Fn &Visit) {
    In.Supposed.Token = withGap(Lexeme{0, 0, Kind}, GapBefore);
    Untried.assign(1, {});
    for (unsigned I = 0; I != MaxSides && !Untried.empty(); ++I) {
      Stacks->Assumed = std::move(Untried.back());
      Untried.pop_back();
      M.Graph->moveTo(Start);
      Outcome Result = Stacks->probe(From.Index);
      // The real step will meet the limit too, and report it.
      HasHitLimit |= Result != Outcome::Paused && Result != Outcome::Refused;
      if (Result != Outcome::Refused && Stacks->Assumed.arePossible(M.T) &&
          !Visit(Stacks->hasPassedNewline() ? Fate::TakenAfterNewline
                                            : Fate::Taken))
        return false;
    }
    return true;
  }

  Contests &Shared;
  Machine &M;
  const Parser &From;
  Gap GapBefore;
  std::vector<Assumptions> Untried;
  TrialInput In;
  std::size_t NumFrames;
  StackGraph::Position Saved, Start;
  std::optional<Interpreter<TrialInput>> Stacks;
  bool HasHitLimit = false;
};

ContextualSet Machine::Contests::choose(TrialInput &In, std::uint32_t I,
                                        const Parser &From,
                                        const Contest &Asked, Gap Before) {
  Probe Readings(*this, In, I, From, Before);
  Fate Best = Fate::Refused;
  ContextualSet Wanted = 0;
  forEachContextual(Asked.Rivals, [&](std::uint32_t Rival) {
    Fate Found = Readings.fateOf(T.Lex.Contextual.terminal(Rival));
    if (Found < Best)
      Wanted = 0;
    if ((Best = std::min(Best, Found)) == Found)
      Wanted |= onlyContextual(Rival);
  });
  if (Best == Fate::Refused)
    return 0;
  Fate Ordinary = Readings.fateOf(Asked.Ordinary);
  if (Ordinary < Best)
    return 0;
  bool HasOneStack = !From.At.IsOpen && I == From.Index;
  bool HasOneReading = Ordinary != Best && !(Wanted & (Wanted - 1));
  if (HasOneStack || HasOneReading)
    return Wanted;
  return Readings.rank(Wanted, Ordinary == Best ? Asked.Ordinary : InvalidKind,
                       Best);
}

} // namespace llgen::detail
