//===- LLParser.cpp - llgen's parser, in the terms of a yacc file ---------===//

#include "LLParser.h"

#include "llgen/Analysis/Forks.h"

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

/// Adds \p New, or only its tokens if there is a move to the same place.
static void addMove(std::vector<LLParser::Move> &Moves, LLParser::Move New) {
  auto Same = llvm::find_if(Moves, [&](const LLParser::Move &M) {
    return M.To.Stack == New.To.Stack && M.Entry.Stack == New.Entry.Stack;
  });
  if (Same == Moves.end())
    Moves.push_back(std::move(New));
  else
    Same->Tokens |= New.Tokens;
}

LLParser::LLParser(const Grammar &Yacc, const Compilation &Compiled,
                   Taking Which)
    : C(Compiled), NumTokens(Yacc.Terminals.size()),
      YaccTokens(matchByName(C.Written.Terminals, Yacc.Terminals,
                             [](const Terminal &T) { return T.spelling(); })),
      YaccRules(matchByName(C.Written.Rules, Yacc.Rules,
                            [](const Rule &R) { return R.Name; })),
      Chosen(C.Lowered.Productions.size(), BitVector(NumTokens)),
      Stacks(C.Lowered) {
  for (NonterminalId N : C.Lowered.Nonterminals.ids())
    C.Choices.forEachCell(N, [&](TerminalId T, PredictTable::Cell Candidates) {
      choose(Candidates, T, Which);
    });
}

/// A cell holds no production whose guard refuses the cell's token.
void LLParser::choose(PredictTable::Cell Candidates, TerminalId T,
                      Taking Which) {
  for (ProductionId P : Candidates) {
    const bool IsSure =
        llvm::all_of(C.Lowered.Productions[P].When, [](const Condition &Test) {
          return Test.Window.size() == 1;
        });
    if (IsSure || Which == Taking::Possible)
      Chosen[P].set(index(YaccTokens[T]));
    if (Which == Taking::First || !forksAt(C.Lowered, P, T))
      return;
  }
}

LLParser::Position LLParser::entryOf(NonterminalId N) {
  return {Stacks.push(StackPool::Empty, {Item::Kind::Nonterminal, index(N)})};
}

LLParser::Position LLParser::initial(unsigned I) {
  return entryOf(NonterminalId{index(C.Written.Starts[I])});
}

/// Pushes the symbols of \p P, and the markers that open and close its nodes.
StackPool::Id LLParser::push(StackPool::Id Below, ProductionId P) {
  auto IsOfNode = [](MarkerKind Kind) {
    return Kind == MarkerKind::Open || Kind == MarkerKind::Reopen ||
           Kind == MarkerKind::Close;
  };
  for (Item I : llvm::reverse(C.Lowered.Productions[P].Items))
    if (I.isSymbol() || IsOfNode(C.Lowered.Markers[I.Value].Kind))
      Below = Stacks.push(Below, I);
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
      addMove(Result.Matches[YaccTokens[Top.terminal()]],
              {Tokens, {Rest, true}, {}});
      continue;
    }
    if (!Top.isNonterminal()) {
      const Marker &M = C.Lowered.Markers[Top.Value];
      if (M.Kind == MarkerKind::Close)
        addMove(Result.Closes[YaccRules[C.Written.ruleOfAlternative(M.Arg)]],
                {Tokens, {Rest, false}, {}});
      else
        Work.push_back({{Rest, true}, Tokens});
      continue;
    }
    const Nonterminal &N = C.Lowered.Nonterminals[Top.nonterminal()];
    if (At.IsInNode && (N.Is == Nonterminal::Role::Rule ||
                        N.Is == Nonterminal::Role::Operand)) {
      addMove(Result.Calls[YaccRules[N.Origin]],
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
