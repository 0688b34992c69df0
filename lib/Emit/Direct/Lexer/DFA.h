//===- DFA.h - Reading the lexer's DFA --------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_LEXER_DFA_H
#define LLGEN_LIB_EMIT_DIRECT_LEXER_DFA_H

#include "../Code.h"
#include "llgen/Runtime/Detail/Lexer/TokenSource.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace llgen::direct {

inline unsigned step(const detail::LexTables &T, unsigned State,
                     unsigned Byte) {
  return T.step(State, static_cast<char>(Byte));
}

/// By target, the bytes that lead there.
using Transitions = llvm::MapVector<unsigned, Bytes>;

inline Transitions transitionsOf(const detail::LexTables &T, unsigned State,
                                 const Bytes &Among = Bytes().set()) {
  Transitions Result;
  // Neighbouring bytes mostly have one target, which is looked up once.
  unsigned LastTo = 0;
  Bytes *Last = nullptr;
  for (unsigned B = 0; B != 256; ++B)
    if (unsigned To = step(T, State, B); To && Among[B]) {
      if (std::exchange(LastTo, To) != To)
        Last = &Result[To];
      Last->set(B);
    }
  return Result;
}

/// The bytes that may start a match of a recursive rule, of which the DFA knows
/// nothing.
inline Bytes recursiveBytes(const detail::LexTables &T) {
  detail::TokenSource Rules(T, nullptr);
  Bytes First;
  for (unsigned B = 0; T.hasRecursion() && B != 256; ++B)
    First[B] = Rules.startsRecursive(static_cast<char>(B));
  return First;
}

/// Includes \p State.
inline llvm::SetVector<unsigned> reachableFrom(const detail::LexTables &T,
                                               unsigned State) {
  llvm::SetVector<unsigned> States;
  States.insert(State);
  for (std::size_t I = 0; I != States.size(); ++I)
    for (unsigned Class = 0; Class != T.NumClasses; ++Class)
      if (unsigned To = T.Next[States[I] * T.NumClasses + Class])
        States.insert(To);
  return States;
}

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_LEXER_DFA_H
