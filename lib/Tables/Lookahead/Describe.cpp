//===- Describe.cpp - What each automaton does ----------------------------===//

#include "Subsets.h"
#include "llgen/Grammar/Components.h"
#include "llgen/Tables/Decisions.h"

#include "llvm/ADT/SetVector.h"

using namespace llgen;
using namespace llgen::lookahead;

static llvm::SetVector<std::uint32_t> successorsOf(const detail::Tables &T,
                                                   LookState S) {
  llvm::SetVector<std::uint32_t> Words;
  if (S.Does == LookState::Read)
    for (unsigned Column = 0; Column != T.LookWidth; ++Column)
      Words.insert(T.lookNext(S, Column).encode());
  else if (S.Does == LookState::Skip)
    Words.insert(T.LookSkips[S.Arg]);
  else if (S.Does == LookState::Ask)
    for (unsigned I = T.LookAsks.begin(S.Arg) + 1; I < T.LookAsks.end(S.Arg);
         I += 2)
      Words.insert(T.LookAsks.Items[I]);
  return Words;
}

/// Describes the automaton that is in state \p Second after the first token.
static Decision describeFrom(const detail::Tables &T, LookState Second) {
  Decision D;
  if (Second.Does == LookState::Stop) {
    if (Second.verdict() != Verdict::Unknown)
      D.How = Decision::Method::Trust;
    return D;
  }

  std::vector<LookState> States = {Second};
  llvm::DenseMap<std::uint32_t, unsigned> NumberOf = {{Second.encode(), 0}};
  std::vector<std::vector<unsigned>> Edges;
  for (std::size_t I = 0; I != States.size(); ++I) {
    LookState S = States[I];
    D.NumStates += S.Does != LookState::Stop;
    D.SkipsGroups |= S.Does == LookState::Skip;
    D.ReadsStack |= S.Does == LookState::Ask;
    D.MayNeedTrial |=
        S.Does == LookState::Stop && S.verdict() == Verdict::Unknown;
    Edges.emplace_back();
    for (std::uint32_t Word : successorsOf(T, S)) {
      auto [Entry, IsNew] = NumberOf.try_emplace(Word, States.size());
      if (IsNew)
        States.push_back(LookState::decode(Word));
      Edges.back().push_back(Entry->second);
    }
  }

  D.How = Decision::Method::Automaton;
  std::vector<unsigned> Rank = numberComponents(Edges), ByRank(States.size());
  for (unsigned I = 0; I != States.size(); ++I) {
    if (D.SkipsGroups || D.MayNeedTrial ||
        llvm::any_of(Edges[I],
                     [&](unsigned To) { return Rank[To] == Rank[I]; }))
      return D;
    ByRank[Rank[I]] = I;
  }
  std::vector<unsigned> Reads(States.size());
  for (unsigned I : ByRank) {
    for (unsigned To : Edges[I])
      Reads[I] = std::max(Reads[I], Reads[To]);
    Reads[I] += States[I].Does == LookState::Read;
  }
  D.How = Decision::Method::Fixed;
  D.Lookahead = 1 + Reads.front();
  return D;
}

static auto methodOf(const Decision &D) {
  return std::tie(D.How, D.Lookahead, D.SkipsGroups, D.ReadsStack,
                  D.MayNeedTrial);
}

std::vector<Decision> llgen::describeDecisions(const Compilation &C) {
  const detail::Tables &T = C.Table.View;
  std::vector<Decision> All;
  llvm::DenseMap<std::uint32_t, Decision> BySecondState;
  for (const auto &[Fork, Tokens] : findForks(C)) {
    std::size_t First = All.size();
    for (TokenKind Kind : Tokens) {
      LookState Second = T.lookNext(T.lookStart(Fork), T.lexedAs(Kind));
      auto [Entry, IsNew] = BySecondState.try_emplace(Second.encode());
      if (IsNew)
        Entry->second = describeFrom(T, Second);
      const Decision &Own = Entry->second;
      auto Alike =
          std::find_if(All.begin() + First, All.end(), [&](const Decision &D) {
            return methodOf(D) == methodOf(Own);
          });
      if (Alike == All.end()) {
        Alike = All.insert(Alike, Own);
        Alike->Nonterminal = T.guardedChoice(Fork).When.forking();
        Alike->Sides = productionsUnder(T, Cell::test(Fork));
      }
      Alike->NumStates = std::max(Alike->NumStates, Own.NumStates);
      Alike->Tokens.push_back(TerminalId{Kind});
    }
  }
  return All;
}
