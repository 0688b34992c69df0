//===- Placements.cpp - Where in the program tokens were matched ----------===//
//
// A token's kind does not tell its part: `<` opens a list of types in one
// production and compares in another. The address that matched it does, and the
// configuration saved after the token has that address. So the parser's loop
// records nothing for the sake of messages.
//
//===----------------------------------------------------------------------===//

#include "Interpreter.h"

namespace llgen::detail {

static Placement placementBefore(std::uint32_t Index, Frame Top) {
  return {Index - 1, --Top.Pos, Top.Depth};
}

/// Saved frames are never overwritten, and are numbered in the order of their
/// making. So a production is still on the stack if its frame is.
std::uint32_t Machine::placeOpen(std::uint32_t From, std::uint32_t To,
                                 const IndexedVector<Address, bool> &Wanted,
                                 std::vector<Placement> &Open) {
  LLGEN_ASSERT(Barrier <= From && From <= To && To <= lastIndex(),
               "the tokens have configurations");
  const Config *First = &configAt(From);
  std::uint32_t Survivor = configAt(To).Stack;
  for (const Config *C = &configAt(To);; --C) {
    while (Survivor >= C->NumFrames)
      Survivor = Frames[Survivor].Parent;
    if (C == First)
      return Frames[Survivor].Depth + 1;
    Config Own = *C;
    if (C->IsOpen) {
      Graph->restore(C->NumSets);
      for (const StackGraph::Head &H : Graph->heads())
        if (H.Top == Survivor && Own.Stack != Survivor)
          Own = {H.Pos, H.Top};
    }
    if (Own.Stack == Survivor && Wanted[Address{index(Own.Pos) - 1}])
      Open.push_back(placementBefore(
          From + static_cast<std::uint32_t>(C - First), topOf(Own)));
  }
}

std::vector<Placement> Machine::placeInserted(const Edits &Changes) {
  const Edit &First = Changes.front();
  editor();
  std::size_t NumTexts = Out.Texts.size(), NumFrames = Frames.size();
  propose(Changes);
  std::uint32_t Start = restartFor(First.Index);
  seekState(Start);
  TrialInput In(*this, Edited);
  Interpreter<TrialInput> Parser(*this, In, Start);
  std::vector<Placement> Places;
  while (Parser.Index < First.Index + First.Inserted.size() &&
         Parser.run(Parser.Index + 1, NoStepLimit) == Outcome::Paused)
    Places.push_back(placementBefore(Parser.Index, topOf(Parser.config())));
  TrialSteps += Parser.Steps;
  Frames.resize(NumFrames);
  seekState(Start);
  Out.Texts.resize(NumTexts);
  return Places;
}

std::uint32_t Machine::reachAs(std::uint32_t Index, TokenKind Kind,
                               std::uint32_t Limit, std::uint64_t MaxSteps) {
  propose({{Index, 1, {{Kind, {}}}}});
  Edited.Tokens.front() = lexeme(Index);
  Edited.Tokens.front().Kind = Kind;
  Edited.NextGap.reset();
  TrialInput In(*this, Edited);
  Trial Run = runTrial(In, Limit, MaxSteps);
  return Run.Result == Outcome::Accepted ? Limit : Run.ReachedAfter;
}

} // namespace llgen::detail
