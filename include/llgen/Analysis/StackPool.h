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

private:
  struct Cell {
    Item Top;
    Id Below = Empty;
    std::uint32_t Length = 0;
  };

  const BNF &B;
  IndexedVector<NonterminalId, std::uint32_t> Lengths;
  std::vector<Cell> Cells = {Cell()};
  llvm::DenseMap<std::pair<Id, std::uint32_t>, Id> Known;
};

} // namespace llgen

#endif // LLGEN_ANALYSIS_STACKPOOL_H
