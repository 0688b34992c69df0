//===- Scale.h - Long inputs and long runs, for tests -----------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_SUPPORT_SCALE_H
#define LLGEN_UNITTESTS_SUPPORT_SCALE_H

#include <array>
#include <cstdlib>
#include <string>

namespace llgen {

inline unsigned fromEnvironment(const char *Name, unsigned Default) {
  const char *Value = std::getenv(Name);
  return Value ? std::atoi(Value) : Default;
}

inline std::string repeat(const std::string &Piece, std::size_t Count) {
  std::string Text;
  while (Count--)
    Text += Piece;
  return Text;
}

/// A text that nests \p Depth deep. \p Parts are its start, an opener, its
/// middle, a closer and its end.
inline std::string nest(const std::array<const char *, 5> &Parts,
                        std::size_t Depth) {
  auto [Start, Opener, Middle, Closer, End] = Parts;
  return Start + repeat(Opener, Depth) + Middle + repeat(Closer, Depth) + End;
}

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_SCALE_H
