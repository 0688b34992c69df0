//===- Stepper.cpp - A parser that is fed one token at a time -------------===//

#include "Stepper.h"

#include "llgen/Runtime/Detail/Program/Choice.h"

using namespace llgen;
using namespace llgen::diff;

Stepper::Stepper(const Compilation &C) : C(C), Stacks(C.Lowered) {}

/// The end of input lies at the bottom, so a live stack is never empty.
Stepper::State Stepper::start(RuleId Rule) {
  StackPool::Id End = Stacks.push(
      StackPool::Empty, Item{Item::Kind::Terminal, index(EndTerminal)});
  return {Stacks.push(End, Item{Item::Kind::Nonterminal, index(Rule)}), 0};
}

/// Replaces the nonterminal on top of \p Stack by the production that is taken.
Stepper::Answer Stepper::expand(StackPool::Id &Stack,
                                llvm::ArrayRef<TerminalId> Ahead) {
  const detail::Tables &T = C.Table.View;
  auto KindAt = [&](std::uint32_t I) {
    return I < Ahead.size() ? std::optional<TokenKind>(index(Ahead[I]))
                            : std::nullopt;
  };
  bool MustWait = false;
  std::optional<ProductionId> Chosen = detail::choose(
      T, detail::firstCell(T, Stacks.top(Stack).nonterminal(), *KindAt(0)),
      [&](const detail::GuardedChoice &Choice) {
        if (Choice.When.Is != detail::GuardTest::Peek)
          return !Choice.Else;
        auto Verdict = detail::matchPeek(T, Choice.When.peek(), KindAt).Is;
        MustWait |= Verdict == detail::PeekProgress::Open;
        return Verdict == detail::PeekProgress::Holds;
      });
  if (MustWait || !Chosen)
    return MustWait ? Answer::Wait : Answer::No;
  Stack = Stacks.push(Stacks.pop(Stack), *Chosen);
  return Answer::Yes;
}

Stepper::Answer Stepper::match(StackPool::Id &Stack, TerminalId Token) const {
  if (!fits(C.Written, Token, Stacks.top(Stack).terminal()))
    return Answer::No;
  Stack = Stacks.pop(Stack);
  return Answer::Yes;
}

/// Picks about one stack in eight, by Fibonacci hashing. Picking by number
/// makes all reads look at the same stacks, and picking few saves memory.
static bool isCheckpoint(StackPool::Id Stack) {
  return (Stack * std::uint32_t{0x9E3779B9}) >> 29 == 0;
}

/// Reads the first token of \p Ahead.
///
/// A token may pass many empty symbols, as in `a? b? c? ...`, and the search
/// feeds it to each tail of that stack in turn. So the outcome is remembered at
/// checkpoints on the way, and a later read stops at the first that it meets.
Stepper::Answer Stepper::read(StackPool::Id &Stack,
                              llvm::ArrayRef<TerminalId> Ahead) {
  // Most reads are this short, and cost less than a look-up would.
  constexpr unsigned ShortRead = 8;
  // With more tokens ahead, a %peek could make the outcome differ.
  bool Remembers = Ahead.size() == 1;
  std::uint32_t Token = index(Ahead.front());
  llvm::SmallVector<StackPool::Id> Passed;
  Answer Read = Answer::Yes;
  for (unsigned NumExpanded = 0; Read == Answer::Yes; ++NumExpanded) {
    if (Stacks.top(Stack).isTerminal()) {
      Read = match(Stack, Ahead.front());
      break;
    }
    if (Remembers && NumExpanded >= ShortRead && isCheckpoint(Stack)) {
      if (auto Known = Outcomes.find({Stack, Token}); Known != Outcomes.end()) {
        std::tie(Read, Stack) = Known->second;
        break;
      }
      Passed.push_back(Stack);
    }
    ++NumChoices;
    Read = expand(Stack, Ahead);
  }
  for (StackPool::Id From : Passed)
    Outcomes[{From, Token}] = {Read, Stack};
  return Read;
}

/// Reads as many tokens as it can, and leaves the others in \p Ahead.
Stepper::Answer Stepper::readAll(StackPool::Id &Stack,
                                 llvm::ArrayRef<TerminalId> &Ahead) {
  for (; !Ahead.empty(); Ahead = Ahead.drop_front())
    if (Answer Read = read(Stack, Ahead); Read != Answer::Yes)
      return Read;
  return Answer::Yes;
}

Stepper::State Stepper::feed(State From, TerminalId Token) {
  if (From.isDead() || Token == NoTerminal)
    return {};
  llvm::ArrayRef<TerminalId> Ahead(Token);
  std::vector<TerminalId> Queue;
  if (From.Waiting) {
    Queue = Queues[From.Waiting];
    Queue.push_back(Token);
    Ahead = Queue;
  }
  Answer Read = readAll(From.Stack, Ahead);
  if (Read != Answer::Wait)
    return {Read == Answer::Yes ? From.Stack : StackPool::Empty, 0};
  auto [Entry, IsNew] = QueueIds.try_emplace(Ahead.vec(), Queues.size());
  if (IsNew)
    Queues.push_back(Entry->first);
  return {From.Stack, Entry->second};
}

llvm::BitVector Stepper::candidates(State At) const {
  llvm::BitVector Tokens(C.Written.Terminals.size(), At.Waiting != 0);
  for (StackPool::Id S = At.Stack; S; S = Stacks.pop(S)) {
    Item Top = Stacks.top(S);
    if (Top.isTerminal())
      Tokens.set(Top.Value);
    else
      Tokens |= C.Analysis.First[Top.nonterminal()];
    if (!C.Analysis.isNullable(Top))
      break;
  }
  return withRefinements(C.Analysis, std::move(Tokens));
}

bool Stepper::accepts(State At) {
  std::vector<TerminalId> Queue = Queues[At.Waiting];
  Queue.push_back(EndTerminal);
  llvm::ArrayRef<TerminalId> Ahead = Queue;
  return !At.isDead() && readAll(At.Stack, Ahead) == Answer::Yes;
}

std::uint32_t Stepper::distance(State At) const {
  std::uint32_t Needed = Stacks.length(At.Stack) - 1;
  return Needed - std::min<std::uint32_t>(Needed, Queues[At.Waiting].size());
}

/// A run of one symbol, such as the optional `else` of nested `if`s, is cut
/// down to two, so that deeper nesting gives no new summary.
Stepper::State Stepper::summary(State At, unsigned Depth) {
  StackPool::Id Cut = StackPool::Empty;
  auto Repeats = [&](StackPool::Id Stack, Item Top) {
    return Stack && Stacks.top(Stack).What == Top.What &&
           Stacks.top(Stack).Value == Top.Value;
  };
  for (StackPool::Id S = At.Stack; S && Depth; S = Stacks.pop(S)) {
    Item Top = Stacks.top(S);
    if (!C.Analysis.isNullable(Top))
      --Depth;
    if (!Repeats(Cut, Top) || !Repeats(Stacks.pop(Cut), Top))
      Cut = Stacks.push(Cut, Top);
  }
  return {Cut, At.Waiting};
}
