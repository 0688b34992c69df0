//===- Agenda.cpp - Which state to build next -----------------------------===//

#include "Agenda.h"

#include "llvm/ADT/MapVector.h"

#include <cmath>

using namespace llgen;
using namespace llgen::lookahead;

/// Enough for most states.
static constexpr std::uint64_t FirstAllowance = 2000;
/// A state that the parser is less likely to come to is not worth its row.
static constexpr double MinChance = 1e-6;

/// A sign or a keyword that many rules have tends to be common in the input. A
/// name or a number is taken to be as common as the commonest of those.
Agenda::Agenda(const detail::Tables &T, const Outline &Program,
               const Graph &Built)
    : Program(Program), Built(Built), Weights(T.NumTerminals) {
  for (Address At : T.addresses())
    if (T.op(At).Code == OpCode::Match)
      ++Weights[T.op(At).terminal()];
  const double Most = *std::max_element(Weights.begin(), Weights.end());
  for (TokenKind Kind : T.terminals()) {
    bool HasPattern = !T.isLiteral(Kind) && Kind != EndKind;
    Weights[Kind] = std::sqrt(HasPattern ? Most : std::max(Weights[Kind], 1.0));
  }
}

void Agenda::add(unsigned State) {
  Entries.resize(Built.States.size());
  Entries[State].Allowance = FirstAllowance;
}

/// A nonterminal with many callers tends to be parsed often, and so does one
/// that only such a nonterminal calls.
void Agenda::addStart(unsigned State, NonterminalId Forking) {
  constexpr unsigned MaxLevels = 4;
  llvm::SmallVector<NonterminalId> Callers = {Forking};
  for (unsigned I = 0; I != MaxLevels && Callers.size() == 1; ++I) {
    const NonterminalId Callee = Callers.pop_back_val();
    for (Outline::CallSite Site : Program.callSites(Callee))
      if (Site.Owner != Callee)
        Callers.push_back(Site.Owner);
  }
  addChance(State, std::max<std::size_t>(Callers.size(), 1));
}

void Agenda::addChance(unsigned State, double Chance) {
  while (Built.States[State].Does == LookState::Skip)
    State = Built.States[State].Next.front();
  if (State >= Entries.size() || !Entries[State].Allowance)
    return;
  if ((Entries[State].Chance += Chance) >= MinChance)
    Queue.emplace(Entries[State].priority(), -static_cast<int>(State));
}

std::optional<Agenda::Task> Agenda::next() {
  while (!Queue.empty()) {
    const double Priority = Queue.top().first;
    const unsigned State = -Queue.top().second;
    Queue.pop();
    // A state that was put off may have left entries that are now too high.
    if (const Entry &Own = Entries[State];
        Own.Allowance && Priority < 2 * Own.priority())
      return Task{State, Own.Allowance};
  }
  return std::nullopt;
}

void Agenda::finish(unsigned State) {
  Entries[State].Allowance = 0;
  const Graph::State &From = Built.States[State];
  const bool Reads = From.Does == LookState::Read;
  llvm::SmallMapVector<unsigned, double, 16> Shares;
  double Total = 0;
  for (unsigned On = 0; On != From.Next.size(); ++On) {
    if (!From.Next[On])
      continue;
    const double Weight = Reads && On < Weights.size() ? Weights[On] : 1;
    Shares[From.Next[On]] += Weight;
    Total += Weight;
  }
  // A few callers make most calls, and nothing says which. So each answer to an
  // Ask gets more than an even share.
  for (auto [To, Share] : Shares)
    addChance(To, Entries[State].Chance *
                      (Reads ? Share / Total : std::sqrt(Share / Total)));
}

void Agenda::postpone(unsigned State) {
  Entries[State].Allowance *= 4;
  addChance(State, 0);
}
