//===- Tally.h - How well a method repairs ----------------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_TRAIN_TALLY_H
#define LLGEN_TOOLS_LLGEN_TRAIN_TALLY_H

#include "Examples.h"

namespace llgen::train {

class Tally {
public:
  /// Repairs each broken text of \p Cases. Describes misses to \p Misses if
  /// set.
  llvm::Error add(const Subject &Parser, const Examples &Cases,
                  RepairMethod Method, const Model &Using,
                  llvm::raw_ostream *Misses);

  bool empty() const { return Steps.empty(); }
  std::size_t numCases() const { return Steps.size(); }
  unsigned numExact() const { return NumExact; }
  void print(llvm::raw_ostream &OS);

private:
  unsigned NumExact = 0, NumOneMessage = 0, NumValid = 0;
  unsigned NumSure = 0, NumSureAndExact = 0;
  /// By case.
  std::vector<std::uint64_t> Steps, Nanoseconds;
};

} // namespace llgen::train

#endif // LLGEN_TOOLS_LLGEN_TRAIN_TALLY_H
