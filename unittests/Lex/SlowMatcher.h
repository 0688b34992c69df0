//===- SlowMatcher.h - Patterns by their definition -------------*- C++ -*-===//
//
// The slow matcher has no automaton. It lists every path through a pattern in
// order of rank, by backtracking, and then plays the paths off byte by byte.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_UNITTESTS_LEX_SLOWMATCHER_H
#define LLGEN_UNITTESTS_LEX_SLOWMATCHER_H

#include <algorithm>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace llgen::slow {

/// One way through a pattern, as far as it gets.
struct Path {
  size_t End = 0;
  /// How much it had read when it first met a lazy quantifier.
  size_t LazyFrom = std::string::npos;
  bool HasFailed = false;
};
using Paths = std::vector<Path>;

struct Expression {
  std::string Text;
  bool MatchesEmpty = false;
  /// The ways to go on with a path that has not failed, the best first.
  std::function<Paths(const std::string &, Path)> Extend;
};

inline Paths extendAll(const Expression &E, const std::string &Input,
                       const Paths &Starts) {
  Paths Result;
  for (Path P : Starts)
    for (Path Longer : P.HasFailed ? Paths{P} : E.Extend(Input, P))
      Result.push_back(Longer);
  return Result;
}

inline Expression oneOf(const std::string &Members) {
  return {"[" + Members + "]", false, [=](const std::string &Input, Path P) {
            P.HasFailed = P.End == Input.size() ||
                          Members.find(Input[P.End]) == std::string::npos;
            P.End += !P.HasFailed;
            return Paths{P};
          }};
}

inline Expression sequence(const Expression &A, const Expression &B) {
  return {A.Text + B.Text, A.MatchesEmpty && B.MatchesEmpty,
          [=](const std::string &Input, Path P) {
            return extendAll(B, Input, A.Extend(Input, P));
          }};
}

inline Paths join(Paths First, const Paths &Second) {
  First.insert(First.end(), Second.begin(), Second.end());
  return First;
}

inline Expression choice(const Expression &A, const Expression &B) {
  return {"(" + A.Text + "|" + B.Text + ")", A.MatchesEmpty || B.MatchesEmpty,
          [=](const std::string &Input, Path P) {
            return join(A.Extend(Input, P), B.Extend(Input, P));
          }};
}

/// \p Sign is one of `?*+`.
inline Expression repeat(const Expression &E, char Sign, bool IsLazy) {
  std::string Text = "(" + E.Text + ")" + Sign + (IsLazy ? "?" : "");
  if (Sign == '+')
    return {Text, false, sequence(E, repeat(E, '*', IsLazy)).Extend};
  return {Text, true, [=](const std::string &Input, Path P) {
            if (IsLazy)
              P.LazyFrom = std::min(P.LazyFrom, P.End);
            Paths More = E.Extend(Input, P);
            if (Sign == '*')
              More = extendAll(repeat(E, '*', IsLazy), Input, More);
            return IsLazy ? join({P}, More) : join(More, {P});
          }};
}

/// Trailing context: a path goes no further, and fails if the test does.
inline Expression ahead(const Expression &E, bool IsNegated) {
  return {(IsNegated ? "(?!" : "(?=") + E.Text + ")", true,
          [=](const std::string &Input, Path P) {
            bool IsFound = false;
            for (Path Context : E.Extend(Input, P))
              IsFound |= !Context.HasFailed;
            P.HasFailed = IsFound == IsNegated;
            return Paths{P};
          }};
}

/// A use of the fragment \p Name, whose pattern is put in \p Body later.
inline Expression fragment(const std::string &Name, const Expression &Body) {
  return {"{" + Name + "}", false, [&Body](const std::string &Input, Path P) {
            return Body.Extend(Input, P);
          }};
}

/// The length of the longest match that no better path cuts off, or 0.
inline size_t slowMatch(const Expression &E, const std::string &Input) {
  Paths Live = E.Extend(Input, {});
  size_t Longest = 0;
  for (size_t At = 1; At <= Input.size(); ++At) {
    Paths Kept;
    for (Path P : Live) {
      if (!P.HasFailed && P.End == At)
        Longest = At;
      else if (P.End > At && (Longest != At || P.LazyFrom > At))
        Kept.push_back(P);
    }
    Live = Kept;
  }
  return Longest;
}

/// \p Call, if given, is one more kind of leaf.
inline Expression randomExpression(std::mt19937 &Random, unsigned Depth,
                                   const Expression *Call = nullptr) {
  const char *Classes[] = {"a", "b", "c", "ab", "abc"};
  unsigned Kind = Depth ? Random() % 6 : 0;
  if (Kind == 0 && Call && Random() % 3 == 0)
    return *Call;
  if (Kind == 0)
    return oneOf(Classes[Random() % 5]);
  Expression Left = randomExpression(Random, Depth - 1, Call);
  if (Kind <= 2) {
    // A loop on the empty string would have no end of paths.
    char Sign = Left.MatchesEmpty ? '?' : "?*+"[Random() % 3];
    return repeat(Left, Sign, Random() % 3 != 0);
  }
  return (Kind == 3 ? choice : sequence)(
      Left, randomExpression(Random, Depth - 1, Call));
}

} // namespace llgen::slow

#endif // LLGEN_UNITTESTS_LEX_SLOWMATCHER_H
