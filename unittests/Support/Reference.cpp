//===- Reference.cpp - A slow parser that follows the manual --------------===//

#include "Support/Reference.h"

#include <map>

using namespace llgen;
using detail::Gap;

static constexpr Gap EachGap[] = {Gap::Empty, Gap::Blank, Gap::LineEnd};

static bool isAsWanted(GapTest Test, Gap Found) {
  return Test == GapTest::Adjacent   ? Found == Gap::Empty
         : Test == GapTest::SameLine ? Found != Gap::LineEnd
                                     : Found == Gap::LineEnd;
}

template <typename Fn> static bool hasCondition(const BNF &B, Fn Matches) {
  return llvm::any_of(B.Productions, [&](const Production &P) {
    return llvm::any_of(P.When, Matches);
  });
}

Reference::Verdict Reference::matches(const Condition &Test,
                                      const Sentence &Tokens,
                                      std::size_t At) const {
  if (Test.isGap())
    return isAsWanted(Test.Test, Gaps.at(At)) &&
                   !(Test.isNewline() && Barred.count(At))
               ? Verdict::Yes
               : Verdict::No;
  bool IsPastEnd = false;
  for (const PeekSet &Set : Test.Window) {
    if (At == Tokens.size())
      return Verdict::NeedsMore;
    if (Tokens[At] == Invalid ||
        !peekTokens(C.Analysis, Set)[index(Tokens[At])])
      return Verdict::No;
    if (Set.Before &&
        !isAsWanted(*Set.Before, IsPastEnd ? Gap::Empty : Gaps.at(At)))
      return Verdict::No;
    IsPastEnd = Tokens[At] == EndTerminal;
    At += !IsPastEnd;
  }
  return Verdict::Yes;
}

Reference::Verdict Reference::holds(const Guard &When, const Sentence &Tokens,
                                    std::size_t At) const {
  for (const Condition &Test : When) {
    Verdict Found = matches(Test, Tokens, At);
    if (Found == Verdict::NeedsMore)
      return Found;
    if ((Found == Verdict::Yes) == Test.isNot())
      return Verdict::No;
  }
  return Verdict::Yes;
}

/// Lists the productions to try. A soft keyword is tried as itself, and then as
/// its base. Returns NeedsMore if a guard does, and otherwise Yes.
Reference::Verdict Reference::choose(NonterminalId Id, const Sentence &Tokens,
                                     std::size_t At,
                                     std::vector<ProductionId> &Chosen) const {
  const Nonterminal &N = C.Lowered.Nonterminals[Id];
  TerminalId Next = Tokens[At];
  bool Forks = C.Lowered.IsAuto && !llvm::is_contained(N.Unforked, Next);
  for (TerminalId As : {Next, C.Written.Terminals[Next].Base.value_or(Next)}) {
    if (!C.Lowered.IsAuto && llvm::is_contained(N.Refused, As))
      break;
    for (ProductionId P : N.Productions) {
      const Production &Side = C.Lowered.Productions[P];
      if (Side.IsEof ? Next != EndTerminal : !predicts(C.Analysis, As, Side))
        continue;
      Verdict Holds = holds(Side.When, Tokens, At);
      if (Holds == Verdict::NeedsMore)
        return Holds;
      if (Holds == Verdict::No)
        continue;
      Chosen.push_back(P);
      if (!Forks || Side.hasWrittenGuard())
        return Verdict::Yes;
    }
  }
  return Verdict::Yes;
}

bool Reference::fits(TerminalId Next, Item Wanted) const {
  return Next == Wanted.terminal() ||
         C.Written.Terminals[Next].Base == Wanted.terminal();
}

/// Finds all the places where symbols can end. It stops at the goal.
class Reference::Search {
public:
  using Places = std::set<std::size_t>;

  Search(const Reference &Parser, const Sentence &Tokens, std::size_t Goal)
      : Parser(Parser), Tokens(Tokens), Goal(Goal) {}

  template <typename Items> Places after(const Items &Symbols, Places Starts) {
    for (Item Symbol : Symbols) {
      Places Ends;
      for (std::size_t At : Starts) {
        if (At == Goal || !Symbol.isSymbol())
          Ends.insert(At);
        else if (Tokens[At] == Invalid)
          continue;
        else if (Symbol.isNonterminal())
          Ends.merge(endsOf(Symbol.nonterminal(), At));
        else if (Parser.fits(Tokens[At], Symbol))
          Ends.insert(At + 1);
      }
      Starts = std::move(Ends);
    }
    return Starts;
  }

  /// Whether a guard has looked past the tokens.
  bool NeedsMore = false;

private:
  Places endsOf(NonterminalId N, std::size_t At) {
    auto [Found, IsNew] = Known.try_emplace({N, At});
    std::vector<ProductionId> Sides;
    if (IsNew)
      NeedsMore |= Parser.choose(N, Tokens, At, Sides) == Verdict::NeedsMore;
    for (ProductionId P : Sides)
      Found->second.merge(after(Parser.C.Lowered.Productions[P].Items, {At}));
    return Found->second;
  }

  const Reference &Parser;
  const Sentence &Tokens;
  std::size_t Goal;
  std::map<std::pair<NonterminalId, std::size_t>, Places> Known;
};

/// Parses until \p Goal of the tokens are consumed.
Reference::Verdict Reference::run(const Sentence &Tokens, std::size_t Goal,
                                  Parse &Found) const {
  std::vector<Item> Stack = {
      {Item::Kind::Terminal, index(EndTerminal)},
      {Item::Kind::Nonterminal, index(C.Written.Starts.front())}};
  Search Ahead(*this, Tokens, Goal);
  for (std::size_t At = 0; At != Goal;) {
    if (Stack.empty() || Tokens[At] == Invalid)
      return Verdict::No;
    Item Top = Stack.back();
    Stack.pop_back();
    if (Top.What == Item::Kind::Now) {
      Found.Nows.emplace_back(Top.Value, At);
    } else if (Top.What == Item::Kind::Marker) {
      Found.Events.push_back(C.Written.Terminals.size() + Top.Value);
    } else if (Top.isTerminal()) {
      if (!fits(Tokens[At++], Top))
        return Verdict::No;
      Found.Events.push_back(Top.Value);
    } else if (Top.isNonterminal()) {
      std::vector<ProductionId> Sides;
      if (choose(Top.nonterminal(), Tokens, At, Sides) == Verdict::NeedsMore)
        return Verdict::NeedsMore;
      auto Taken = llvm::find_if(Sides, [&](ProductionId P) {
        return Sides.size() == 1 ||
               Ahead
                   .after(llvm::reverse(Stack),
                          Ahead.after(C.Lowered.Productions[P].Items, {At}))
                   .count(Goal);
      });
      if (Taken == Sides.end())
        return Ahead.NeedsMore ? Verdict::NeedsMore : Verdict::No;
      if (At + 1 != Goal)
        Found.Choices.emplace_back(
            !predicts(C.Analysis, Tokens[At], C.Lowered.Productions[*Taken]),
            *Taken);
      llvm::append_range(Stack,
                         llvm::reverse(C.Lowered.Productions[*Taken].Items));
    }
  }
  return Verdict::Yes;
}

/// Settles first, from left to right, where a stack that passes %newline has to
/// yield.
Reference::Verdict Reference::runAfterYields(const Sentence &Tokens,
                                             std::size_t Goal, Parse &Found) {
  const Item Whole[] = {
      {Item::Kind::Nonterminal, index(C.Written.Starts.front())},
      {Item::Kind::Terminal, index(EndTerminal)}};
  Barred.clear();
  if (hasCondition(C.Lowered, std::mem_fn(&Condition::isNewline)))
    for (std::size_t At = 0; At != Goal; ++At) {
      if (Gaps.at(At) != Gap::LineEnd)
        continue;
      Barred.insert(At);
      Search Plain(*this, Tokens, At + 1);
      if (Plain.after(Whole, {0}).count(At + 1))
        continue;
      if (Plain.NeedsMore)
        return Verdict::NeedsMore;
      Barred.erase(At);
    }
  return run(Tokens, Goal, Found);
}

std::optional<Reference::Parse> Reference::parse(Sentence Tokens) const {
  Tokens.push_back(EndTerminal);
  Parse Found;
  if (Reference(*this).runAfterYields(Tokens, Tokens.size(), Found) !=
      Verdict::Yes)
    return std::nullopt;
  return Found;
}

bool Reference::consumes(Sentence &Tokens, std::size_t Goal,
                         std::optional<Rank> *First) {
  Parse Way;
  Verdict Found = runAfterYields(Tokens, Goal, Way);
  if (Found == Verdict::Yes && First) {
    Rank Own{Gaps.at(Goal - 1) == Gap::LineEnd && !Barred.count(Goal - 1) &&
                 hasCondition(C.Lowered, std::mem_fn(&Condition::isNewline)),
             std::move(Way.Choices)};
    *First = std::min(First->value_or(Own), Own);
  }
  if (Found != Verdict::NeedsMore)
    return Found == Verdict::Yes;
  const bool LooksAtGaps = hasCondition(C.Lowered, [](const Condition &Test) {
    return Test.testsGap() && !Test.isGap();
  });
  Tokens.push_back(Invalid);
  Gaps.resize(Tokens.size());
  bool Does = consumes(Tokens, Goal, First);
  for (TerminalId T : C.Written.Terminals.ids())
    for (Gap Before : llvm::ArrayRef<Gap>(EachGap, LooksAtGaps ? 3 : 1)) {
      Tokens.back() = T;
      Gaps[Tokens.size() - 1] = Before;
      Does |= (First || !Does) && consumes(Tokens, Goal, First);
    }
  Tokens.pop_back();
  return Does;
}

bool Reference::survives(Sentence Prefix) const {
  return Reference(*this).consumes(Prefix, Prefix.size());
}

std::optional<Reference::Rank> Reference::rankOf(Sentence Prefix) const {
  std::optional<Rank> First;
  Reference(*this).consumes(Prefix, Prefix.size(), &First);
  return First;
}

std::size_t Reference::numSurvived(Sentence Tokens) const {
  Tokens.push_back(EndTerminal);
  while (!survives(Tokens))
    Tokens.pop_back();
  return Tokens.size();
}

std::vector<std::string>
Reference::expectedAfter(const Sentence &Prefix) const {
  const bool TestsGaps =
      hasCondition(C.Lowered, std::mem_fn(&Condition::testsGap));
  auto Fits = [&](TerminalId T) {
    Sentence Longer = Prefix;
    Longer.push_back(T);
    Reference Spaced = *this;
    Spaced.Gaps.resize(Longer.size());
    return T != C.Written.ErrorTerminal &&
           llvm::any_of(llvm::ArrayRef<Gap>(EachGap, TestsGaps ? 3 : 1),
                        [&](Gap Before) {
                          Spaced.Gaps.back() = Before;
                          return Spaced.survives(Longer);
                        });
  };
  std::set<std::string> Names;
  for (TerminalId T : C.Written.Terminals.ids())
    if (std::optional<TerminalId> Base = C.Written.Terminals[T].Base;
        Fits(T) && !(Base && Fits(*Base)))
      Names.emplace(C.Table.View.TerminalDisplay[index(T)]);
  return {Names.begin(), Names.end()};
}
