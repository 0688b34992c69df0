//===- Stepper.cpp - A parser that is fed one token at a time -------------===//

#include "Stepper.h"

#include "llvm/ADT/DenseSet.h"

using namespace llgen;
using namespace llgen::diff;

static constexpr Item End{Item::Kind::Terminal, index(EndTerminal)};

static bool passesNewline(const Production &P) {
  return llvm::any_of(P.When, std::mem_fn(&Condition::isNewline));
}

bool diff::hasNewline(const BNF &B) {
  return llvm::any_of(B.Productions, passesNewline);
}

/// A spare end of input lies at the bottom, so a live stack is never empty.
Stepper::Stepper(const Compilation &C)
    : C(C), Stacks(C.Lowered), Accepted(Stacks.push(StackPool::Empty, End)),
      HasNewline(hasNewline(C.Lowered)) {
  findOpenings();
}

void Stepper::findOpenings() {
  const BNF &B = C.Lowered;
  Openings.resize(B.Nonterminals.size());
  // By nonterminal, those that have a shortest string that starts with it.
  IndexedVector<NonterminalId, std::vector<NonterminalId>> Users(
      Openings.size());
  std::vector<NonterminalId> Work;
  for (const Production &P : B.Productions) {
    std::uint64_t Length = 0;
    for (Item I : P.Items)
      Length += Stacks.lengthOf(I);
    if (!Length ||
        Length != Stacks.lengthOf({Item::Kind::Nonterminal, index(P.Left)}))
      continue;
    const Item First =
        *llvm::find_if(P.Items, [&](Item I) { return Stacks.lengthOf(I); });
    if (First.isNonterminal())
      Users[First.nonterminal()].push_back(P.Left);
    else
      Openings[P.Left].set(First.Value);
  }
  llvm::append_range(Work, Openings.ids());
  while (!Work.empty()) {
    const NonterminalId N = Work.back();
    Work.pop_back();
    for (NonterminalId User : Users[N])
      if ((Openings[User] |= Openings[N]))
        Work.push_back(User);
  }
}

Stepper::State Stepper::start(RuleId Rule) {
  return {Stacks.push(Stacks.push(Accepted, End),
                      Item{Item::Kind::Nonterminal, index(Rule)})};
}

llvm::ArrayRef<Stepper::State> Stepper::stacksOf(const State &At) const {
  if (At.isDead() || At.Waiting == State::IsSet)
    return Sets[At.Stack];
  return At;
}

Stepper::State Stepper::unite(llvm::SmallVectorImpl<State> &Members) {
  llvm::sort(Members);
  Members.erase(std::unique(Members.begin(), Members.end()), Members.end());
  if (Members.size() < 2)
    return Members.empty() ? State() : Members.front();
  auto [Entry, IsNew] =
      SetIds.try_emplace({Members.begin(), Members.end()}, Sets.size());
  if (IsNew)
    Sets.emplace_back(Entry->first);
  return {Entry->second, State::IsSet};
}

std::uint32_t Stepper::nameOf(Tokens Waiting) {
  auto [Entry, IsNew] = QueueIds.try_emplace(Waiting.vec(), Queues.size());
  if (IsNew)
    Queues.push_back(Entry->first);
  return Entry->second;
}

/// Replaces the nonterminal on top of \p Stack by the first production that may
/// be taken. The others go to Forked.
Stepper::Answer Stepper::expand(StackPool::Id &Stack, Tokens Ahead) {
  Candidates Next =
      findCandidates(C.Table.View, Stacks.top(Stack).nonterminal(), Ahead);
  if (BarsNewline)
    llvm::erase_if(Next.Productions, [&](ProductionId P) {
      return passesNewline(C.Lowered.Productions[P]);
    });
  AskedGap |= Next.AsksGap || Next.NeedsMoreTokens;
  if (Next.NeedsMoreTokens || Next.Productions.empty())
    return Next.NeedsMoreTokens ? Answer::Wait : Answer::No;
  const StackPool::Id Rest = Stacks.pop(Stack);
  for (ProductionId P : llvm::drop_begin(Next.Productions))
    Forked.emplace_back(Stacks.push(Rest, P), Ahead.size());
  Stack = Stacks.push(Rest, Next.Productions.front());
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
Stepper::Answer Stepper::read(StackPool::Id &Stack, Tokens Ahead) {
  // Most reads are this short, and cost less than a look-up would.
  constexpr unsigned ShortRead = 8;
  // With more tokens ahead, a %peek could make the outcome differ.
  bool Remembers = Ahead.size() == 1;
  std::uint32_t Token = 8 * index(Ahead.front().Kind) + 4 * BarsNewline +
                        static_cast<unsigned>(Ahead.front().Before);
  llvm::SmallVector<StackPool::Id> Passed;
  Answer Read = Answer::Yes;
  for (unsigned NumExpanded = 0; Read == Answer::Yes; ++NumExpanded) {
    if (Stacks.top(Stack).isTerminal()) {
      Read = match(Stack, Ahead.front().Kind);
      break;
    }
    if (Remembers && NumExpanded >= ShortRead && isCheckpoint(Stack)) {
      if (auto Known = Outcomes.find({Stack, Token}); Known != Outcomes.end()) {
        std::tie(Read, Stack) = Known->second;
        AskedGap = true;
        break;
      }
      Passed.push_back(Stack);
    }
    ++NumChoices;
    const std::size_t NumForked = Forked.size();
    Read = expand(Stack, Ahead);
    // A stack before a fork has more than one outcome.
    if (Forked.size() != NumForked)
      Passed.clear();
  }
  for (StackPool::Id From : Passed)
    Outcomes[{From, Token}] = {Read, Stack};
  return Read;
}

/// Adds to \p Out each stack that survives \p Ahead, having read as much of it
/// as it can. Returns false if there are too many forks.
bool Stepper::readAll(StackPool::Id Stack, Tokens Ahead,
                      llvm::SmallVectorImpl<State> &Out) {
  llvm::SmallDenseSet<std::pair<StackPool::Id, std::size_t>> Seen;
  for (Forked = {{Stack, Ahead.size()}}; !Forked.empty();) {
    auto [At, NumLeft] = Forked.back();
    Forked.pop_back();
    if (!Seen.insert({At, NumLeft}).second)
      continue;
    if (Seen.size() > MaxForks)
      return false;
    Answer Read = Answer::Yes;
    while (NumLeft &&
           (Read = read(At, Ahead.take_back(NumLeft))) == Answer::Yes)
      --NumLeft;
    if (Read != Answer::No)
      Out.push_back({At, NumLeft ? nameOf(Ahead.take_back(NumLeft)) : 0});
  }
  return true;
}

bool Stepper::isWaiting(State At) const {
  return llvm::any_of(stacksOf(At), [](State One) { return One.Waiting != 0; });
}

/// A stack that passes %newline yields to any that takes the token without it.
std::optional<Stepper::State> Stepper::feed(State From, InputToken Token) {
  AskedGap = false;
  if (Token.Kind == NoTerminal)
    return State();
  if (!HasNewline || Token.Before != detail::Gap::LineEnd)
    return feedAll(From, Token);
  std::optional<State> All = feedAll(From, Token);
  BarsNewline = true;
  std::optional<State> Plain = feedAll(From, Token);
  BarsNewline = false;
  if (!All || !Plain)
    return std::nullopt;
  if (!isWaiting(From) && !isWaiting(*All))
    return Plain->isDead() ? All : Plain;
  IsTooLenient = true;
  return All;
}

std::optional<Stepper::State> Stepper::feedAll(State From, InputToken Token) {
  llvm::SmallVector<State> Next;
  for (State One : stacksOf(From)) {
    llvm::SmallVector<InputToken> Ahead(Queues[One.Waiting].begin(),
                                        Queues[One.Waiting].end());
    Ahead.push_back(Token);
    if (!readAll(One.Stack, Ahead, Next) || Next.size() > MaxForks)
      return std::nullopt;
  }
  return unite(Next);
}

llvm::BitVector Stepper::candidates(State At) const {
  llvm::BitVector Possible(C.Written.Terminals.size());
  for (State One : stacksOf(At)) {
    if (One.Waiting)
      return Possible.set();
    for (StackPool::Id S = One.Stack; S; S = Stacks.pop(S)) {
      Item Top = Stacks.top(S);
      if (Top.isTerminal())
        Possible.set(Top.Value);
      else
        Possible |= C.Analysis.First[Top.nonterminal()];
      if (!C.Analysis.isNullable(Top))
        break;
    }
  }
  return withRefinements(C.Analysis, std::move(Possible));
}

llvm::BitVector Stepper::shortcuts(State At) const {
  llvm::BitVector Possible(C.Written.Terminals.size());
  const std::uint32_t Least = distance(At);
  for (State One : stacksOf(At)) {
    if (One.Waiting)
      return Possible.set();
    if (distance(One) != Least)
      continue;
    StackPool::Id S = One.Stack;
    while (!Stacks.lengthOf(Stacks.top(S)))
      S = Stacks.pop(S);
    if (const Item Top = Stacks.top(S); Top.isTerminal())
      Possible.set(Top.Value);
    else
      for (unsigned Token : Openings[Top.nonterminal()])
        Possible.set(Token);
  }
  return withRefinements(C.Analysis, std::move(Possible));
}

std::uint32_t Stepper::distance(State At) const {
  std::uint32_t Least = ~0U;
  for (State One : stacksOf(At)) {
    std::uint32_t Needed = Stacks.length(One.Stack) - 2;
    Needed -= std::min<std::uint32_t>(Needed, Queues[One.Waiting].size());
    Least = std::min(Least, Needed);
  }
  return Least;
}

/// A run of one symbol, such as the optional `else` of nested `if`s, is cut
/// down to two, so that deeper nesting gives no new summary.
Stepper::State Stepper::summary(State At, unsigned Depth) {
  auto Repeats = [&](StackPool::Id Stack, Item Top) {
    return Stack && Stacks.top(Stack).What == Top.What &&
           Stacks.top(Stack).Value == Top.Value;
  };
  llvm::SmallVector<State> Cuts;
  for (State One : stacksOf(At)) {
    StackPool::Id Cut = StackPool::Empty;
    unsigned NumLeft = Depth;
    for (auto S = One.Stack; S != Accepted && NumLeft; S = Stacks.pop(S)) {
      Item Top = Stacks.top(S);
      if (!C.Analysis.isNullable(Top))
        --NumLeft;
      if (!Repeats(Cut, Top) || !Repeats(Stacks.pop(Cut), Top))
        Cut = Stacks.push(Cut, Top);
    }
    Cuts.push_back({Cut, One.Waiting});
  }
  return unite(Cuts);
}
