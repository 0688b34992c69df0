//===- Simulation.h - A proof that one parser follows another ---*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_SIMULATION_H
#define LLGEN_LIB_DIFF_SIMULATION_H

#include "Alphabet.h"

namespace llgen::diff {

/// Whether, from the given start rules, their parser answers each move of ours
/// with a like move, or takes a like alternative for each of ours. It then
/// accepts all that ours does.
bool simulates(const Compilation &Ours, RuleId OurStart,
               const Compilation &Theirs, RuleId TheirStart, const Alphabet &A);

/// Whether, on any text that both accept, the two parsers make like moves and
/// open, label and close like nodes. \p A is the alphabet of the old lexer.
bool keepsTrees(const Compilation &Old, RuleId OldStart, const Compilation &New,
                RuleId NewStart, const Alphabet &A);

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_SIMULATION_H
