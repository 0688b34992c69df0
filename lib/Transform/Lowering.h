//===- Lowering.h - The state that lowering shares --------------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_LOWERING_H
#define LLGEN_LIB_TRANSFORM_LOWERING_H

#include "Bans.h"
#include "Operators.h"
#include "Recursion.h"
#include "llgen/Transform/Lower.h"

#include <tuple>

namespace llgen::transform {

using Role = Nonterminal::Role;
using Productions = std::vector<Production>;

inline Item call(NonterminalId N) {
  return {Item::Kind::Nonterminal, index(N)};
}

/// Turns sequences into productions, and makes the helpers that they call.
class Lowering {
public:
  Lowering(const Grammar &G, const LowerOptions &Options, Reporter &Report)
      : G(G), Options(Options), Report(Report), Edges(G) {}

  std::optional<BNF> run();

private:
  friend class LeftCorners;

  /// A helper that is referred to but has no productions yet: a group, or what
  /// is left after a common prefix.
  struct Pending {
    NonterminalId Id;
    Part Group;
    std::vector<Sequence> Rests;
  };

  struct RuleState {
    unsigned NumHelpers = 0;
    /// Whether it is left-recursive in a way that precedence can limit.
    bool HasOperators = false;
    /// Whether it gets no productions until something calls it.
    bool AwaitsCall = false;
    /// The production that parses one primary.
    Production Primary;
    std::vector<Operator> Operators;
    /// By level, the operands that end an alternative of that precedence.
    std::map<unsigned, std::pair<Precedence, NonterminalId>> Operands;
  };

  NonterminalId addHelper(RuleId Origin, Role Is, Range Where);
  Item marker(Marker M);
  NonterminalId group(const Part &S);
  NonterminalId test(const Element &E);
  NonterminalId enter(RuleId R);
  NonterminalId callee(const Part &S);
  void append(const Part &S, std::vector<Item> &Items);

  bool mayLimit(const Element &E, RuleId Owner);
  void bindAndLimit(Sequence &D, const std::optional<Binding> &Outer);
  std::vector<Branch> branches(std::vector<Sequence> Sequences) const;
  Production produce(Branch B);
  Productions produce(std::vector<Sequence> Sequences);
  Production asOne(Productions Choice, Role Is, Range Where);
  void addWayOut(NonterminalId N, const Part &Group = {});
  void settle(NonterminalId N, const Binding &WayOut);

  void lowerRule(RuleId R, Recursion Split);
  void lowerRests(NonterminalId N, std::vector<Sequence> Rests);
  void lowerGroup(NonterminalId N, const Part &S);
  void lowerList(NonterminalId N, const Part &S, Productions Members);
  void lowerPending();
  void defineOperand(NonterminalId N, Productions Rounds,
                     std::vector<TerminalId> Refused);
  void defineOperands(RuleId R);
  void lowerForOneToken();

  const Grammar &G;
  const LowerOptions &Options;
  Reporter &Report;
  Corners Edges;
  /// It has no productions until the end. They are in Bodies.
  BNF Result;
  IndexedVector<NonterminalId, Productions> Bodies;
  IndexedVector<RuleId, RuleState> Rules;
  /// The rule of the sequence or the group that is being lowered.
  RuleId Current{};
  std::deque<Pending> Queue;
  /// Under `%lookahead auto`, the left-recursive rules and operands that are
  /// called but have no productions yet.
  std::deque<NonterminalId> Goals;
  BannedCalls Bans;
  /// By a marker's fields, as a list of numbers.
  std::map<llvm::SmallVector<unsigned, 8>, unsigned> MarkerIds;
  /// By group, its Ending and IsLaterRounds, so that copies of a sequence share
  /// their helpers.
  std::map<std::tuple<const Element *, unsigned, bool, bool>, NonterminalId>
      Groups;
};

/// Lowers every rule under `%lookahead auto`. Returns false after an error.
bool lowerByLeftCorners(Lowering &Out);

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_LOWERING_H
