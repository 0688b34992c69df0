//===- Predictor.cpp - Deciding forks on the fast path --------------------===//

#include "llgen/Runtime/Detail/FastPath/Predictor.h"
#include "Recognizer.h"

namespace llgen::detail {

/// With more steps, lookahead would take longer than the Machine's parse.
static constexpr std::int64_t StepsPerToken = 256, StepsPerParse = 1 << 16;

Predictor::Predictor(const FastJob &Job, const TokenArray &Array)
    : T(*Job.Lang.Table), Tokens(Array),
      Allowance(StepsPerParse +
                StepsPerToken * static_cast<std::int64_t>(Array.size())),
      Balance(Allowance) {}

Predictor::~Predictor() = default;

LookState Predictor::ask(std::uint32_t Number, ForkFrame *Top) const {
  const Packed &Items = T.LookAsks.Items;
  std::uint32_t At = T.LookAsks.begin(Number), End = T.LookAsks.end(Number);
  // The entry points' code comes first, and their frames have none under them.
  const std::uint32_t PastEntries = index(T.start(ProductionId{0}));
  std::uint32_t Depth = Items[At];
  do
    Top = ForkFrame::under(Top);
  while (--Depth && Top->Rest >= PastEntries);
  for (std::uint32_t Pair = At + 2; Pair != End; Pair += 2)
    if (Items[Pair] == Top->Rest)
      return LookState::decode(Items[Pair + 1]);
  return LookState::decode(Items[At + 1]);
}

/// The end of input leads to no Read and no Skip, so this stays in the array.
template <typename Entry>
LLGEN_INLINE Verdict Predictor::walk(LookState State, const FastToken *Next,
                                     ForkFrame *Top) {
  const auto *Rows = static_cast<const Entry *>(T.LookRows.data());
  const std::size_t Width = T.LookWidth;
  const bool HasNewlines = Width != T.NumTerminals;
  std::int64_t Steps = 0;
  for (; State.Does != LookState::Stop; ++Steps) {
    if (State.Does == LookState::Read) {
      const Entry *Row = Rows + State.Arg * Width;
      const bool Passes = LLGEN_UNLIKELY(HasNewlines) && Row[Width - 1] &&
                          Tokens.passesNewline(Next);
      State = LookState::decode(Row[Passes ? Width - 1 : Next->Kind]);
      ++Next;
    } else if (State.Does == LookState::Skip) {
      Next = Tokens.closerAfter(Next - 1) + 1;
      State = LookState::decode(T.LookSkips[State.Arg]);
    } else {
      State = ask(State.Arg, Top);
    }
  }
  Reach = Next;
  Balance -= Steps;
  return isSpent() ? Verdict::GiveUp : State.verdict();
}

LLGEN_NOINLINE Verdict Predictor::runTrial(GuardedChoiceId Fork,
                                           const FastToken *At,
                                           ForkFrame *Top) {
  if (!Trials)
    Trials = std::make_unique<Recognizer>(T, Tokens, Balance);
  ++NumTrials;
  Verdict Found = Trials->decide(Fork, At, Top);
  Reach = std::max(Reach, Trials->reach());
  return Found;
}

Verdict Predictor::decide(GuardedChoiceId Fork, const FastToken *At,
                          ForkFrame *Top) {
  LookState State = T.lookStart(Fork);
  Verdict Found = T.LookRows.width() == 2 ? walk<std::uint16_t>(State, At, Top)
                  : T.LookRows.width() == 1
                      ? walk<std::uint8_t>(State, At, Top)
                      : walk<std::uint32_t>(State, At, Top);
  return Found == Verdict::Unknown ? runTrial(Fork, At, Top) : Found;
}

} // namespace llgen::detail
