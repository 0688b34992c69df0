//===- LALRParser.cpp - The parser that yacc would generate ---------------===//
//
// The lookahead sets follow Bermudez and Logothetis (1989). Give each
// nonterminal a copy for each LR(0) state that it starts in. The FOLLOW sets of
// those copies are the LALR(1) sets, so computeSets() does the work.
//
//===----------------------------------------------------------------------===//

#include "LALRParser.h"

using namespace llgen;
using namespace llgen::import;
using llvm::BitVector;

Precedence import::levelInYacc(const Grammar &G, const Alternative &Alt) {
  if (Alt.Prec)
    return *Alt.Prec;
  for (const Element &E : llvm::reverse(Alt.Elements))
    if (E.What == Element::Kind::Terminal)
      return G.Terminals[E.Term].Prec.value_or(NoLevel);
  return NoLevel;
}

std::size_t import::sizeLimit(const Grammar &G) {
  return (1 << 20) / (1 + G.Terminals.size() / 512);
}

class LALRParser::Builder {
public:
  Builder(const Grammar &G, const YaccOptions &Options, LALRParser &Out)
      : G(G), Options(Options), Out(Out), B(Out.Rules) {}

  void addRules();
  bool addStates();
  bool addLookaheads();
  void settleConflicts(State &S);
  bool reachesConflict() const;

private:
  /// Productions, each with how many of its symbols have been read.
  using ItemSet = std::vector<std::pair<ProductionId, unsigned>>;

  ProductionId addProduction(Production P, Precedence Level);
  ItemSet closure(ItemSet Items) const;
  void keepFirstReduction(State &S, llvm::ArrayRef<ProductionId> Order);
  void applyPrecedence(State &S, ProductionId P, BitVector &Errors);

  const Grammar &G;
  const YaccOptions &Options;
  LALRParser &Out;
  BNF &B;
  IndexedVector<ProductionId, Precedence> Levels;
  /// For each start rule, the production that reads it and the end of input.
  std::vector<ProductionId> Accepting;
};

ProductionId LALRParser::Builder::addProduction(Production P,
                                                Precedence Level) {
  const NonterminalId Left = P.Left;
  if (index(Left) >= B.Nonterminals.size())
    B.Nonterminals.resize(index(Left) + 1);
  Levels.add(Level);
  return B.Nonterminals[Left].Productions.emplace_back(
      B.Productions.add(std::move(P)));
}

void LALRParser::Builder::addRules() {
  std::uint32_t NumNonterminals = Out.NumWritten = G.Rules.size();
  std::vector<Production> Actions;
  for (RuleId R : G.Rules.ids())
    for (const Alternative &Alt : G.Rules[R].Alternatives) {
      Production P{NonterminalId{index(R)}, {}, {}, Alt.Where};
      for (const Element &E : Alt.Elements) {
        if (E.isSymbol()) {
          P.Items.push_back(Item::of(E));
          continue;
        }
        P.Items.push_back({Item::Kind::Nonterminal, NumNonterminals++});
        Actions.push_back({P.Items.back().nonterminal(), {}, {}, E.Where});
      }
      addProduction(std::move(P), levelInYacc(G, Alt));
    }
  for (Production &P : Actions)
    addProduction(std::move(P), NoLevel);
  for (RuleId Start : G.Starts) {
    std::vector<Item> Items = {{Item::Kind::Nonterminal, index(Start)},
                               {Item::Kind::Terminal, index(EndTerminal)}};
    Accepting.push_back(addProduction(
        {NonterminalId{NumNonterminals}, std::move(Items), {}, {}}, NoLevel));
  }
  Out.Analysis = computeSets(G, B);
}

LALRParser::Builder::ItemSet LALRParser::Builder::closure(ItemSet Items) const {
  std::set<NonterminalId> Started;
  for (std::size_t I = 0; I != Items.size(); ++I) {
    const auto [P, Dot] = Items[I];
    const std::vector<Item> &Right = B.Productions[P].Items;
    if (Dot != Right.size() && Right[Dot].isNonterminal() &&
        Started.insert(Right[Dot].nonterminal()).second)
      for (ProductionId Q :
           B.Nonterminals[Right[Dot].nonterminal()].Productions)
        Items.emplace_back(Q, 0);
  }
  return Items;
}

bool LALRParser::Builder::addStates() {
  std::map<ItemSet, StateId> ByKernel;
  IndexedVector<StateId, const ItemSet *> Kernels;
  auto StateOf = [&](ItemSet Kernel, decltype(State::Origin) Origin) {
    llvm::sort(Kernel);
    auto [Entry, IsNew] = ByKernel.try_emplace(std::move(Kernel));
    if (IsNew) {
      Entry->second = Kernels.add(&Entry->first);
      Out.States.add({{}, BitVector(G.Terminals.size()), {}, Origin});
    }
    return Entry->second;
  };
  for (ProductionId P : Accepting)
    StateOf({{P, 0}}, std::nullopt);

  std::size_t NumItems = 0;
  for (std::uint32_t I = 0; I != Kernels.size(); ++I) {
    const StateId From{I};
    std::map<std::uint32_t, std::pair<Item, ItemSet>> Successors;
    for (auto [P, Dot] : closure(*Kernels[From])) {
      if (++NumItems > sizeLimit(G))
        return false;
      const std::vector<Item> &Right = B.Productions[P].Items;
      if (Dot == Right.size())
        continue;
      auto &[Symbol, Kernel] = Successors[keyOf(Right[Dot])];
      Symbol = Right[Dot];
      Kernel.emplace_back(P, Dot + 1);
    }
    for (auto &[Symbol, Kernel] : llvm::make_second_range(Successors)) {
      const StateId To = StateOf(std::move(Kernel), {{From, Symbol}});
      Out.States[From].Next[keyOf(Symbol)] = To;
      if (Symbol.isTerminal())
        Out.States[From].Shifts.set(Symbol.Value);
    }
  }
  return true;
}

bool LALRParser::Builder::addLookaheads() {
  using Copy = std::pair<StateId, NonterminalId>;
  IndexedVector<NonterminalId, Copy> Copies;
  std::map<Copy, NonterminalId> Numbers;
  auto NumberOf = [&](StateId In, NonterminalId N) {
    auto [Entry, IsNew] = Numbers.try_emplace({In, N});
    if (IsNew)
      Entry->second = Copies.add(Entry->first);
    return index(Entry->second);
  };
  Grammar Header;
  Header.Terminals = G.Terminals;
  for (unsigned I = 0; I != G.Starts.size(); ++I)
    Header.Starts.push_back(
        RuleId{NumberOf(initial(I), NonterminalId{index(G.Starts[I])})});

  BNF Split;
  // For each production of a copy, where it ends and what it is a copy of.
  IndexedVector<ProductionId, std::pair<StateId, ProductionId>> Ends;
  std::size_t NumItems = 0;
  for (std::uint32_t I = 0; I != Copies.size(); ++I) {
    const auto [Start, N] = Copies[NonterminalId{I}];
    Nonterminal &Left = Split.Nonterminals.emplace_back();
    for (ProductionId P : B.Nonterminals[N].Productions) {
      Production Copied{NonterminalId{I}, B.Productions[P].Items, {}, {}};
      if ((NumItems += 1 + Copied.Items.size()) > sizeLimit(G))
        return false;
      StateId At = Start;
      for (Item &Symbol : Copied.Items) {
        const StateId Before = std::exchange(At, Out.next(At, Symbol));
        if (Symbol.isNonterminal())
          Symbol.Value = NumberOf(Before, Symbol.nonterminal());
      }
      Left.Productions.push_back(Split.Productions.add(std::move(Copied)));
      Ends.add({At, P});
    }
  }

  const Sets SplitSets = computeSets(Header, Split);
  for (ProductionId P : Ends.ids())
    Out.States[Ends[P].first].Reductions[Ends[P].second] |=
        SplitSets.Follow[Split.Productions[P].Left];
  return true;
}

void LALRParser::Builder::keepFirstReduction(
    State &S, llvm::ArrayRef<ProductionId> Order) {
  BitVector Taken;
  for (ProductionId P : Order) {
    BitVector &Tokens = S.Reductions[P];
    S.HadConflict |= Tokens.anyCommon(Taken);
    Taken |= Tokens.reset(Taken);
  }
}

void LALRParser::Builder::applyPrecedence(State &S, ProductionId P,
                                          BitVector &Errors) {
  const unsigned Level = Levels[P].Level;
  BitVector &Reduces = S.Reductions[P], Contested = Reduces;
  Contested &= S.Shifts;
  for (unsigned T : Contested.set_bits()) {
    const std::optional<Precedence> &Token = G.Terminals[TerminalId{T}].Prec;
    if (!Token || Level == NoLevel.Level)
      continue;
    if (Token->Level != Level) {
      (Token->Level < Level ? S.Shifts : Reduces).reset(T);
    } else if (Token->Assoc == Associativity::None) {
      S.Shifts.reset(T);
      Reduces.reset(T);
      Errors.set(T);
    } else if (!Options.UnassociativeLevels.count(Level)) {
      (Token->Assoc == Associativity::Left ? S.Shifts : Reduces).reset(T);
    }
  }
}

/// Where precedence leaves a conflict, a shift wins, or else the rule that
/// comes first in the file.
void LALRParser::Builder::settleConflicts(State &S) {
  std::vector<ProductionId> Order;
  llvm::append_range(Order, llvm::make_first_range(S.Reductions));
  // Sorting by the end puts a mid-rule action before its rule, as yacc does.
  llvm::stable_sort(Order, [&](ProductionId X, ProductionId Y) {
    return B.Productions[X].Where.End < B.Productions[Y].Where.End;
  });
  if (Options.IsML)
    keepFirstReduction(S, Order);
  BitVector Errors(G.Terminals.size());
  for (ProductionId P : Order)
    applyPrecedence(S, P, Errors);
  keepFirstReduction(S, Order);
  for (BitVector &Tokens : llvm::make_second_range(S.Reductions)) {
    S.HadConflict |= Tokens.anyCommon(S.Shifts);
    Tokens.reset(S.Shifts).reset(Errors);
  }
}

/// Bison reports no conflict in a state that precedence has cut off.
bool LALRParser::Builder::reachesConflict() const {
  IndexedVector<StateId, bool> Reached(Out.States.size());
  std::vector<StateId> Work;
  for (unsigned I = 0; I != Accepting.size(); ++I)
    Work.push_back(initial(I));
  while (!Work.empty()) {
    const State &S = Out.States[Work.back()];
    Work.pop_back();
    if (S.HadConflict)
      return true;
    for (StateId To : llvm::make_second_range(S.Next)) {
      // All transitions to a state are on the same symbol.
      const Item Symbol = Out.States[To].Origin->second;
      if (!Reached[To] && (!Symbol.isTerminal() || S.Shifts[Symbol.Value])) {
        Reached[To] = true;
        Work.push_back(To);
      }
    }
  }
  return false;
}

std::optional<LALRParser> LALRParser::build(const Grammar &G,
                                            const YaccOptions &Options) {
  // Rules that no state uses need sets of tokens too.
  std::size_t NumItems = 0;
  for (const Rule &R : G.Rules)
    for (const Alternative &Alt : R.Alternatives)
      NumItems += 1 + Alt.Elements.size();
  if (NumItems > sizeLimit(G))
    return std::nullopt;
  LALRParser Parser;
  Builder Build(G, Options, Parser);
  Build.addRules();
  if (!Build.addStates() || !Build.addLookaheads())
    return std::nullopt;
  for (State &S : Parser.States)
    Build.settleConflicts(S);
  Parser.HasConflicts = Build.reachesConflict();
  return Parser;
}

std::vector<Item> LALRParser::pathTo(StateId To) const {
  std::vector<Item> Path;
  for (; States[To].Origin; To = States[To].Origin->first)
    Path.push_back(States[To].Origin->second);
  std::reverse(Path.begin(), Path.end());
  return Path;
}
