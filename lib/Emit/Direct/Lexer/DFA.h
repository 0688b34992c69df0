//===- DFA.h - Reading the lexer's DFA --------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_LEXER_DFA_H
#define LLGEN_LIB_EMIT_DIRECT_LEXER_DFA_H

#include "../Code.h"
#include "llgen/Runtime/Detail/Lexer/LexTables.h"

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
  for (unsigned B = 0; B != 256; ++B)
    if (unsigned To = step(T, State, B); To && Among[B])
      Result[To].set(B);
  return Result;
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
