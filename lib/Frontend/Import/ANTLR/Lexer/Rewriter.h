//===- Rewriter.h - Patterns in forms that llgen takes ----------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_REWRITER_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_REWRITER_H

#include "Pattern.h"

namespace llgen::import::antlr {

/// ANTLR lets EOF stand anywhere in a lexer rule, and lets a rule match the
/// empty string. llgen does neither, so this finds equal patterns that it
/// takes.
class Rewriter {
public:
  explicit Rewriter(PatternSet &Patterns) : Patterns(Patterns) {}

  /// \p P with nothing after an EOF, provided its callees are rewritten too.
  const Pattern *withEndLast(const Pattern *P);

  /// \p P without its match of the empty string. Keeps each EOF last.
  const Pattern *nonEmpty(const Pattern *P);

private:
  using Function = const Pattern *(Rewriter::*)(const Pattern *);

  /// The matches of \p P that do not use EOF, and those that do.
  const Pattern *withoutEnd(const Pattern *P);
  const Pattern *onlyEnd(const Pattern *P);
  LLVM_ATTRIBUTE_NOINLINE const Pattern *callWithoutEnd(unsigned Callee);

  /// Counts steps, and returns whether depth and time are within their bounds.
  bool spend(std::size_t Count);
  /// Every recursive step goes through this.
  const Pattern *apply(Function F, const Pattern *P);
  std::vector<const Pattern *> applyAll(Function F, const Pattern *Parent);

  PatternSet &Patterns;
  /// By recursive rule, its copy that has no EOF.
  std::map<unsigned, unsigned> Copies;
  std::size_t Depth = 0, Steps = 0;
};

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_REWRITER_H
