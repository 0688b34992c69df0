//===- Lookbehind.cpp - What the last tokens rule out ---------------------===//

#include "Lookbehind.h"

#include "llgen/Runtime/Detail/Program/Choice.h"

#include <algorithm>

namespace llgen::detail {

Lookbehind::Lookbehind(const Tables &Table, std::int64_t MaxSteps)
    : T(Table), Balance(MaxSteps) {}

void Lookbehind::indexProgram() {
  Starting.assign(T.Code.size(), NoProduction);
  NextCall.resize(T.Code.size());
  FirstMet.resize(T.Code.size());
  FirstCall.assign(T.numNonterminals(), NoAddress);
  for (NonterminalId N : T.nonterminals())
    for (ProductionId P : T.productionsOf(N)) {
      Starting[T.start(P)] = P;
      Owners.push_back(N);
      Ends.push_back(T.start(P) + T.restOf(T.start(P)).size());
    }
  for (Address Pos : T.addresses())
    if (Op O = T.op(Pos); O.Code == OpCode::Call)
      NextCall[Pos] = std::exchange(FirstCall[O.callee()], Pos);

  IsLineToken.resize(T.NumTerminals);
  if (T.Lex.hasLineTokens())
    for (TokenKind Kind : T.terminals()) {
      if (T.Lex.Lines.isLayout(Kind))
        IsLineToken[Kind] = true;
      if (TokenKind Implied = T.Lex.Lines.effectOf(Kind).Implies)
        IsLineToken[Implied] = true;
    }
}

/// Whether \p O matches a token that is lexed as \p Lexed.
bool Lookbehind::fits(TokenKind Lexed, Op O) const {
  return O.Code == OpCode::Match &&
         (T.fits(Lexed, O.terminal()) || T.lexedAs(O.terminal()) == Lexed);
}

bool Lookbehind::mayLeadTo(Cell From, ProductionId P, TokenKind Kind,
                           const Place &At) {
  for (std::vector<Cell> Others;; Others.pop_back()) {
    auto MayHold = [&](const GuardedChoice &Choice) {
      std::optional<bool> Holds;
      if (Choice.When.Is == GuardTest::Gap) {
        // A %newline that holds fails all the same if some stack does without.
        bool Passes = passes(Choice.When.gap(), At.Before);
        if (!Passes || Choice.When.gap() != GapTest::Newline)
          Holds = Passes;
        else if (!At.MayPassNewline)
          Holds = false;
      } else if (Choice.When.Is == GuardTest::Peek) {
        PeekProgress Got = matchPeek(
            T, Choice.When.peek(),
            [&](std::uint32_t Ahead) {
              return Ahead ? std::nullopt : std::optional(Kind);
            },
            [&](std::uint32_t) { return At.Before; });
        if (Got.Is != PeekProgress::Open)
          Holds = Got.Is == PeekProgress::Holds;
      }
      if (Holds || Choice.Then.Does == Cell::Test) {
        if (!Holds)
          Others.push_back(Choice.Else);
        return Holds.value_or(true);
      }
      return Choice.Then && Choice.Then.production() == P;
    };
    if (choose(T, From, MayHold) == P || !charge(1))
      return true;
    if (Others.empty())
      return false;
    From = Others.back();
  }
}

/// Whether the parser may take \p P at the place \p At.
bool Lookbehind::mayChoose(ProductionId P, const Place &At) {
  // The next token may be a line token that the caller does not have.
  if (T.Lex.hasLineTokens() && At.Before == Gap::LineEnd)
    return true;
  auto MayAs = [&](TokenKind Kind) {
    return mayLeadTo(T.predict(Owners[P], Kind), P, Kind, At);
  };
  for (std::uint32_t I = 0; I != T.numRefinements(); ++I)
    if (Refinement R = T.refinement(I); R.Base == At.Next && MayAs(R.Computed))
      return true;
  return MayAs(At.Next);
}

/// Gives \p Visit the item before each call that \p Done may return to. That is
/// at the start of its production.
template <typename Fn> void Lookbehind::forEachCaller(Item Done, Fn Visit) {
  NonterminalId N = Owners[Starting[Done.Pos]];
  if (Done.Origin != Anywhere) {
    for (Item Caller : placeOf(Done.Origin).Callers[index(N)])
      Visit(Caller);
    return;
  }
  for (Address Call = FirstCall[N]; Call != NoAddress; Call = NextCall[Call])
    Visit({Call, Anywhere});
}

/// Whether the current search meets \p I for the first time.
bool Lookbehind::isNew(Item I, std::uint32_t Depth) {
  auto &[Search, First] = FirstMet[I.Pos];
  if (std::exchange(Search, NumSearches) != NumSearches)
    First = ~0U;
  for (std::uint32_t At = First; --Balance, At != ~0U; At = Met[At].Next)
    if (Met[At].Origin == I.Origin && Met[At].Depth == Depth)
      return false;
  Met.push_back({I.Origin, Depth, First});
  First = static_cast<std::uint32_t>(Met.size() - 1);
  return true;
}

/// Moves the items of \p S back over all that reads no token.
void Lookbehind::close(State S) {
  Place &At = placeOf(S);
  At.IsClosed = true;
  ++NumSearches;
  Met.clear();
  bool MayHaveLineTokens = At.Before == Gap::LineEnd;
  std::vector<bool> IsEmpty(T.numNonterminals());
  std::vector<Item> Work = std::exchange(At.Items, {});
  while (!Work.empty() && Balance >= 0) {
    Item I = Work.back();
    Work.pop_back();
    if (!isNew(I))
      continue;
    if (ProductionId P = Starting[I.Pos]; P != NoProduction) {
      if (!mayChoose(P, At))
        continue;
      if (I.Origin == S)
        IsEmpty[index(Owners[P])] = true;
      forEachCaller(I, [&](Item Caller) { Work.push_back(Caller); });
      continue;
    }
    Item Before = I;
    if (!index(I.Pos) || T.op(--Before.Pos).Code == OpCode::Return) {
      At.IsFirst = true;
      continue;
    }
    Op O = T.op(Before.Pos);
    bool Passes = !O.isSymbol();
    if (O.Code == OpCode::Match) {
      At.Items.push_back(I);
      Passes = MayHaveLineTokens && IsLineToken[O.terminal()];
    } else if (O.Code == OpCode::Call) {
      std::vector<Item> &Callers = At.Callers[O.Arg];
      if (Callers.empty())
        for (ProductionId P : T.productionsOf(O.callee()))
          Work.push_back({Ends[P], S});
      Callers.push_back(Before);
      Passes = IsEmpty[O.Arg];
    }
    if (Passes)
      Work.push_back(Before);
  }
}

/// Moves \p Items, which are before a closer, back to just after its opener.
/// Returns false if it cannot tell where that is.
bool Lookbehind::skipBrackets(std::vector<Item> &Items) {
  ++NumSearches;
  Met.clear();
  // Each item has the number of inner brackets that it is in.
  std::vector<std::pair<Item, std::uint32_t>> Work;
  for (Item I : std::exchange(Items, {}))
    Work.emplace_back(I, 0);
  while (!Work.empty() && Balance >= 0) {
    Item I = Work.back().first;
    std::uint32_t Depth = Work.back().second;
    Work.pop_back();
    if (!isNew(I, Depth))
      continue;
    if (Starting[I.Pos] != NoProduction) {
      forEachCaller(I, [&](Item Caller) { Work.emplace_back(Caller, Depth); });
      continue;
    }
    Item Before = I;
    if (!index(I.Pos) || T.op(--Before.Pos).Code == OpCode::Return)
      continue;
    Op O = T.op(Before.Pos);
    Nesting Does = O.Code == OpCode::Match ? T.bracketRole(O.terminal()).Does
                                           : Nesting::None;
    if (O.Code == OpCode::Call) {
      std::optional<std::uint32_t> Closers = T.surplusClosers(O.callee());
      if (!Closers)
        return false;
      Depth += *Closers;
    }
    if (Does == Nesting::Opens && !Depth)
      Items.push_back(I);
    else
      Work.emplace_back(Before, Depth + (Does == Nesting::Closes) -
                                    (Does == Nesting::Opens));
  }
  return true;
}

Lookbehind::State Lookbehind::add(Place New) {
  if (Balance < 0)
    return State::Unsure;
  if (New.Items.empty())
    return State::Dead;
  Places.push_back(std::move(New));
  return State{static_cast<std::uint32_t>(Places.size() + 1)};
}

Lookbehind::State Lookbehind::takeStep(State From, PastToken Last) {
  if (!placeOf(From).IsClosed)
    close(From);
  if (Last.Kind == EndKind)
    return placeOf(From).IsFirst || Balance < 0 ? State::Unsure : State::Dead;
  auto Matching = [&](const std::vector<Item> &Items, TokenKind Kind) {
    std::vector<Item> Moved;
    for (Item I : Items)
      if (fits(Kind, T.op(--I.Pos)))
        Moved.push_back(I);
    charge(static_cast<std::int64_t>(Items.size() / 4));
    return Moved;
  };
  Place New{Last.Kind, Last.Before, /*MayPassNewline=*/true};
  New.Items = Matching(placeOf(From).Items,
                       Last.Closer != EndKind ? Last.Closer : Last.Kind);
  if (Last.Closer != EndKind) {
    if (!skipBrackets(New.Items))
      return State::Unsure;
    New.Items = Matching(New.Items, Last.Kind);
  }
  return add(std::move(New));
}

std::optional<Lookbehind::PastToken>
Lookbehind::takeLast(const FastToken *&At, const FastToken *First) {
  if (--At == First)
    return First->Kind == InvalidKind
               ? std::optional(PastToken{EndKind, Gap::Empty})
               : std::nullopt;
  const FastToken *Last = At;
  if (T.bracketRole(Last->Kind).Does == Nesting::Closes)
    for (std::size_t Depth = 1; Depth;) {
      if (--At == First)
        return std::nullopt;
      Nesting Does = T.bracketRole(At->Kind).Does;
      Depth = Depth + (Does == Nesting::Closes) - (Does == Nesting::Opens);
    }
  if (!charge((Last - At) / 4))
    return std::nullopt;
  return PastToken{At->Kind, gapBefore(At), At == Last ? EndKind : Last->Kind};
}

Gap Lookbehind::gapBefore(const FastToken *At) const {
  // The first line may start with an `indent`.
  return T.Lex.hasLineTokens() && At[-1].Kind == InvalidKind
             ? Gap::LineEnd
             : gapBetween(T.Lex, At[-1], *At);
}

/// A closer's opener is always the same, so it need not be a part of the key.
static std::uint64_t keyOf(Lookbehind::State From, Lookbehind::PastToken Last) {
  return std::uint64_t{index(From)} << 32 | std::uint64_t{Last.Kind} << 3 |
         (Last.Closer != EndKind ? 4U : 0U) |
         static_cast<unsigned>(Last.Before);
}

Lookbehind::State Lookbehind::step(State From, PastToken Last) {
  if (From == State::Dead || From == State::Unsure)
    return From;
  auto [Found, IsNew] = Known.try_emplace(keyOf(From, Last), State::Unsure);
  if (IsNew && Balance >= 0)
    Found->second = takeStep(From, Last);
  return Found->second;
}

Lookbehind::State Lookbehind::start(TokenKind Next, Gap Before,
                                    bool MayPassNewline) {
  if (Next == InvalidKind)
    return State::Dead;
  MayPassNewline &= Before == Gap::LineEnd;
  auto [Found, IsNew] = Known.try_emplace(
      keyOf(MayPassNewline ? State::Unsure : State::Dead, {Next, Before}),
      State::Unsure);
  if (!IsNew || !charge(T.Code.size() / 8))
    return Found->second;
  if (Starting.empty())
    indexProgram();
  Place New{Next, Before, MayPassNewline};
  for (Address Pos : T.addresses())
    if (fits(Next, T.op(Pos)))
      New.Items.push_back({Pos, Anywhere});
  return Found->second = add(std::move(New));
}

} // namespace llgen::detail
