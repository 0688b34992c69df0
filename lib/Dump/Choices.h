//===- Choices.h - The choices that need more than one token ----*- C++ -*-===//

#ifndef LLGEN_LIB_DUMP_CHOICES_H
#define LLGEN_LIB_DUMP_CHOICES_H

#include "llgen/Analysis/Conflicts.h"
#include "llgen/Tables/Decisions.h"

namespace llgen::dump {

/// A fork, or a choice whose guards look past the next token.
struct LongChoice : Decision {
  /// Whether guards alone decide it, by at most Lookahead tokens.
  bool IsGuarded = false;
  /// For each side, on the first of Tokens.
  std::vector<std::optional<Example>> Examples = {};

  /// One word for how it is made.
  llvm::StringRef method() const;
  /// The same as a phrase, such as "by 3 tokens".
  std::string describe() const;
  /// Whether Lookahead bounds how far it looks.
  bool isBounded() const {
    return How == Method::Trust || How == Method::Fixed;
  }
};

/// In the order of the rules, and with no examples yet.
std::vector<LongChoice> findLongChoices(const Compilation &C);
void addExamples(const Compilation &C, std::vector<LongChoice> &Choices);

} // namespace llgen::dump

#endif // LLGEN_LIB_DUMP_CHOICES_H
