//===- Conditions.h - Tests of tokens, as C++ -------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_CONDITIONS_H
#define LLGEN_LIB_EMIT_DIRECT_CONDITIONS_H

#include "../Legend.h"

#include "llvm/ADT/ArrayRef.h"

#include <map>
#include <string>
#include <vector>

namespace llgen::direct {

using detail::Refinement;

/// A direct parser knows only how a token was lexed. It runs the predicate of a
/// computed token where that decides something, and not for every token.
class Conditions {
public:
  /// The next token is `*At` if \p IsQueued, and otherwise `Tok`.
  Conditions(const detail::Tables &T, const Legend &Names, bool IsQueued);

  /// The kind of the token that is \p Ahead of the next one.
  std::string kind(unsigned Ahead = 0) const;
  static std::string holds(unsigned Predicate, unsigned Ahead = 0);
  /// Whether the next token can stand for \p Terminal.
  std::string matches(unsigned Terminal) const {
    return isAmong(Matching[Terminal], 0);
  }
  /// Whether \p Test holds, given that the next token is one of \p Known.
  std::string passes(detail::GuardTest Test,
                     llvm::ArrayRef<unsigned> Known) const;

  /// By base, in the order of testing.
  std::map<unsigned, std::vector<Refinement>> Refinements;

private:
  std::string memberTest(llvm::ArrayRef<unsigned> Kinds, unsigned Ahead) const;
  std::string isAmong(llvm::ArrayRef<unsigned> Kinds, unsigned Ahead) const;

  const detail::Tables &T;
  const Legend &Names;
  bool IsQueued;
  /// By terminal, itself and those that may stand for it.
  std::vector<std::vector<unsigned>> Matching;
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_CONDITIONS_H
