//===- StackPool.h - Parser stacks that share their tails -------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_STACKPOOL_H
#define LLGEN_ANALYSIS_STACKPOOL_H

#include "llgen/Grammar/BNF.h"

#include "llvm/ADT/DenseMap.h"

namespace llgen {

/// Immutable stacks of symbols, for searches over a parser's states. Equal
/// stacks have equal numbers.
class StackPool {
public:
  using Id = std::uint32_t;
  static constexpr Id Empty = 0;

  explicit StackPool(const BNF &B);

  Id push(Id Below, Item Symbol);
  /// Pushes the symbols of \p P, the first on top.
  Id push(Id Below, ProductionId P);

  Item top(Id Stack) const { return Cells[Stack].Top; }
  Id pop(Id Stack) const { return Cells[Stack].Below; }
  /// The length of the shortest string that \p Stack derives.
  std::uint32_t length(Id Stack) const { return Cells[Stack].Length; }
  std::uint32_t lengthOf(Item I) const {
    return I.isNonterminal() ? Lengths[I.nonterminal()] : I.isTerminal();
  }

private:
  struct Cell {
    Item Top;
    Id Below = Empty;
    std::uint32_t Length = 0;
    /// The first stack that was made on this one. Most get no second, so this
    /// saves most look-ups in Known, which miss the cache.
    Id Above = Empty;
  };

  const BNF &B;
  IndexedVector<NonterminalId, std::uint32_t> Lengths;
  std::vector<Cell> Cells = {Cell()};
  /// By the stack below and the top, each stack that is no cell's Above.
  llvm::DenseMap<std::pair<Id, std::uint32_t>, Id> Known;
};

} // namespace llgen

#endif // LLGEN_ANALYSIS_STACKPOOL_H
