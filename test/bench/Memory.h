//===- Memory.h - What a tree costs, as the system sees it ------*- C++ -*-===//

#ifndef LLGEN_TEST_BENCH_MEMORY_H
#define LLGEN_TEST_BENCH_MEMORY_H

#include "Peers/Peers.h"

#include <functional>

namespace bench {

/// Bytes over what the process had before the parse, so without the text.
struct Footprint {
  Census Size;
  /// Allocated or mapped for writing while the tree lives, touched or not.
  long Held = 0;
  /// The most that was resident.
  long Peak = 0;
};

/// Runs \p Parse in a child process. Fails unless it accepts and builds a tree.
bool measure(const std::function<Outcome()> &Parse, Footprint &Result);

} // namespace bench

#endif // LLGEN_TEST_BENCH_MEMORY_H
