//===- PairSearch.h - Both sides of a choice, on the same input -*- C++ -*-===//
//
// Two parsers take one side of a choice each, and then read the same tokens.
// This is the search of Isradisaikul and Myers, "Finding Counterexamples from
// Parsing Conflicts" (2015), for a top-down parser.
//
// The stacks start with the two productions and nothing under them. When one
// runs out, the search picks a caller and puts the rest of it under both. For
// the option in `S ::= "if" S [ "else" S ]`, the sides are `"else" S` and
// nothing. The second is empty, so both return to the end of an outer S. There
// the second takes that S's option, and both read `"else" S`.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_ANALYSIS_PAIRSEARCH_H
#define LLGEN_LIB_ANALYSIS_PAIRSEARCH_H

#include "Shortest.h"
#include "llgen/Analysis/PredictTable.h"
#include "llgen/Analysis/StackPool.h"

#include "llvm/ADT/DenseSet.h"

#include <array>
#include <deque>

namespace llgen {

class PairSearch {
public:
  enum class Purpose {
    /// To make the stacks meet soon. The search takes short cuts, and so may
    /// miss states. A soft keyword stands only for itself.
    Ambiguity,
    /// To see every state. The stacks also hold each %now.
    Reach,
  };

  /// How a state comes from its parent.
  struct Move {
    enum class Kind : std::uint8_t {
      Expand, ///< Parser Side takes production At.In.
      Read,   ///< Both read the terminal on top.
      Skip,   ///< Both read the shortest string of the nonterminal on top.
      Return, ///< Both go on after the call at At.
      Finish, ///< Both go on to the end of input.
    };
    Kind What = Kind::Expand;
    std::uint8_t Side = 0;
    Site At = {};
  };

  /// Names a set of tokens.
  enum class SetId : std::uint32_t { All };

  struct State {
    std::array<StackPool::Id, 2> Stack;
    /// The nonterminal whose end is at the bottom of both stacks. Nothing once
    /// that is the end of the input.
    std::optional<NonterminalId> Within;
    /// The next tokens that agree with the choices since the last token.
    SetId Next = SetId::All;
    bool HasRead = false;
    /// The tokens so far, and a fine for each unpromising move.
    Length Cost = 0;
    Move By = {};
    const State *Parent = nullptr;

    /// Whether the parsers are alike from here on.
    bool isMerged() const {
      return Stack[0] == Stack[1] && Next == SetId::All && HasRead;
    }
  };

  /// With a \p Table, the parsers take only the productions in its cells.
  /// Guards may go either way.
  PairSearch(const Grammar &G, const BNF &B, const Sets &S,
             const PredictTable *Table, Purpose For);

  /// Starts where the parsers take one of \p Sides each, on one of \p Tokens.
  void start(std::array<ProductionId, 2> Sides,
             llvm::ArrayRef<TerminalId> Tokens);

  /// The next state, the cheapest first. It lives until the next start().
  /// Returns null if there is none, or once \p Steps is used up.
  const State *next(std::size_t &Steps);
  /// Whether next() has returned every state.
  bool isComplete() const { return !IsCutShort && !Current && Queue.empty(); }

  const ShortestStrings &shortest() const { return Shortest; }
  const StackPool &stacks() const { return Stacks; }

private:
  using Ranked = std::pair<Length, std::uint32_t>;

  StackPool::Id push(StackPool::Id Below, llvm::ArrayRef<Item> Items);
  StackPool::Id putUnder(StackPool::Id Stack, StackPool::Id Below);
  SetId intern(const llvm::BitVector &Tokens);
  SetId narrow(SetId Next, ProductionId P);
  void findFirst(const State &At, unsigned Side, llvm::BitVector &Out);
  bool findCommon(const State &At);
  bool fitsCommon(llvm::ArrayRef<Item> Items) const;
  unsigned sideToExpand(const State &At) const;

  State childOf(const State &From, Move By) const;
  void offer(const State &To);
  void addMoves(const State &From);
  void addExpansions(const State &From, unsigned Side, Length Fine);
  void addSkip(const State &From);
  void addReturns(const State &From);

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  const PredictTable *Table;
  const Purpose For;
  const ShortestStrings Shortest;
  StackPool Stacks;
  /// By nonterminal, where reachable productions call it.
  const IndexedVector<NonterminalId, std::vector<Site>> Calls;
  /// By nonterminal, a number above that of each one that it can start with.
  const IndexedVector<NonterminalId, unsigned> Heights;

  IndexedVector<SetId, llvm::BitVector> TokenSets;
  llvm::DenseMap<llvm::BitVector, SetId> SetIds;
  llvm::DenseMap<std::pair<unsigned, unsigned>, SetId> Narrowed;
  /// The tokens that both parsers can read next in the current state, and
  /// scratch space for finding them.
  llvm::BitVector Common, Scratch;

  std::deque<State> States;
  /// A heap, with the least cost and then the newest state on top.
  std::vector<Ranked> Queue;
  llvm::DenseSet<std::pair<std::uint64_t, std::uint64_t>> Seen;
  /// The state that next() has returned, whose moves are still to be added.
  const State *Current = nullptr;
  /// The work since next() last took it off its steps, and those steps.
  std::size_t Work = 0, MaxWork = 0;
  /// Whether the steps ran out, perhaps among the moves of one state.
  bool IsCutShort = false;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_PAIRSEARCH_H
