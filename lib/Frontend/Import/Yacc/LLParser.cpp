//===- LLParser.cpp - llgen's parser, in the terms of a yacc file ---------===//

#include "LLParser.h"

#include "llvm/ADT/StringMap.h"

using namespace llgen;
using namespace llgen::import;
using llvm::BitVector;

/// For each of \p From, the one in \p To that has the same name.
template <typename Id, typename T, typename Fn>
static IndexedVector<Id, Id> matchByName(const IndexedVector<Id, T> &From,
                                         const IndexedVector<Id, T> &To,
                                         Fn NameOf) {
  llvm::StringMap<Id> Ids;
  for (Id I : To.ids())
    Ids[NameOf(To[I])] = I;
  IndexedVector<Id, Id> Result;
  for (const T &Symbol : From)
    Result.add(Ids.lookup(NameOf(Symbol)));
  return Result;
}

static Item spareTerminal(const Compilation &C, std::uint32_t Number) {
  Number += C.Written.Terminals.size();
  return {Item::Kind::Terminal, Number};
}

LLParser::LLParser(const Grammar &Yacc, const Compilation &Compiled)
    : C(Compiled), NumTokens(Yacc.Terminals.size()),
      YaccTokens(matchByName(C.Written.Terminals, Yacc.Terminals,
                             [](const Terminal &T) { return T.spelling(); })),
      YaccRules(matchByName(C.Written.Rules, Yacc.Rules,
                            [](const Rule &R) { return R.Name; })),
      Chosen(C.Lowered.Productions.size(), BitVector(NumTokens)),
      Stacks(C.Lowered), Open(spareTerminal(C, 0)), Close(spareTerminal(C, 1)) {
  // A cell holds no production whose guard refuses the cell's token, so the
  // first one is taken.
  for (NonterminalId N : C.Lowered.Nonterminals.ids())
    C.Choices.forEachCell(N, [&](TerminalId T, PredictTable::Cell Candidates) {
      Chosen[Candidates.front()].set(index(YaccTokens[T]));
    });
}

LLParser::Position LLParser::entryOf(NonterminalId N) {
  return {Stacks.push(StackPool::Empty, {Item::Kind::Nonterminal, index(N)})};
}

LLParser::Position LLParser::initial(unsigned I) {
  return entryOf(NonterminalId{index(C.Written.Starts[I])});
}

StackPool::Id LLParser::push(StackPool::Id Below, ProductionId P) {
  for (Item I : llvm::reverse(C.Lowered.Productions[P].Items)) {
    if (I.isSymbol()) {
      Below = Stacks.push(Below, I);
      continue;
    }
    const MarkerKind Kind = C.Lowered.Markers[I.Value].Kind;
    if (Kind == MarkerKind::Open || Kind == MarkerKind::Reopen)
      Below = Stacks.push(Below, Open);
    else if (Kind == MarkerKind::Close)
      Below = Stacks.push(Below, Close);
  }
  return Below;
}

/// This ends, because a grammar that compiles has no left recursion.
const LLParser::Moves &LLParser::movesFrom(Position From) {
  auto [Entry, IsNew] = Known.try_emplace(From.Stack);
  Moves &Result = Entry->second;
  if (!IsNew)
    return Result;
  Result.Returns.resize(NumTokens);
  std::vector<std::pair<Position, BitVector>> Work = {
      {From, BitVector(NumTokens, true)}};
  while (!Work.empty()) {
    auto [At, Tokens] = std::move(Work.back());
    Work.pop_back();
    if (At.Stack == StackPool::Empty) {
      Result.Returns |= Tokens;
      continue;
    }
    const Item Top = Stacks.top(At.Stack);
    const StackPool::Id Rest = Stacks.pop(At.Stack);
    if (Top.isTerminal()) {
      if (Top.Value == Open.Value)
        Work.push_back({{Rest, true}, Tokens});
      else if (Top.Value == Close.Value)
        Result.Closes.push_back({Tokens, {Rest, false}, {}});
      else
        Result.Matches[YaccTokens[Top.terminal()]].push_back(
            {Tokens, {Rest, true}, {}});
      continue;
    }
    const Nonterminal &N = C.Lowered.Nonterminals[Top.nonterminal()];
    if (At.IsInNode && (N.Is == Nonterminal::Role::Rule ||
                        N.Is == Nonterminal::Role::Operand)) {
      Result.Calls[YaccRules[N.Origin]].push_back(
          {Tokens, {Rest, true}, entryOf(Top.nonterminal())});
      continue;
    }
    for (ProductionId P : N.Productions)
      if (Chosen[P].anyCommon(Tokens)) {
        Work.push_back({{push(Rest, P), At.IsInNode}, Tokens});
        Work.back().second &= Chosen[P];
      }
  }
  return Result;
}
