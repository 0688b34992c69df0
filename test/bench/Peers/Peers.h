//===- Peers.h - The parsers that llgen is compared with --------*- C++ -*-===//

#ifndef LLGEN_TEST_BENCH_PEERS_PEERS_H
#define LLGEN_TEST_BENCH_PEERS_PEERS_H

#include <cmath>
#include <cstddef>
#include <memory>

namespace bench {

/// A file in memory. A peer may write to it, but leaves it as it was.
struct Text {
  /// How many NUL bytes follow: flex needs 2 and simdjson 64.
  static constexpr std::size_t Padding = 64;

  char *Begin;
  std::size_t Size;
};

/// The leaves of a tree, and its other nodes.
struct Census {
  std::size_t Tokens = 0, Nodes = 0;
};

/// Keeps a tree alive.
struct Built {
  virtual ~Built() = default;
  virtual Census count() const = 0;
};

struct Outcome {
  bool Valid = false;
  /// What the actions compute, if there are any.
  double Value = 0;
  std::unique_ptr<Built> Tree = nullptr;

  bool agreesWith(const Outcome &Other) const {
    return Valid == Other.Valid &&
           (!Valid || Value == Other.Value ||
            (std::isnan(Value) && std::isnan(Other.Value)));
  }
};

Outcome jsonByRe2c(Text In);
/// Reads standard input if the text is null.
Outcome jsonByFlex(Text In);
Outcome jsonByCoco(Text In);
Outcome jsonByRapidJSON(Text In);
Outcome jsonBySimdjson(Text In);
Outcome jsonByTreeSitter(Text In);
Outcome cByRe2c(Text In);
Outcome cByFlex(Text In);
Outcome cByTreeSitter(Text In);
Outcome javaByTreeSitter(Text In);
Outcome calcByRe2c(Text In);

} // namespace bench

#endif // LLGEN_TEST_BENCH_PEERS_PEERS_H
