//===- Legend.h - What generated code calls a grammar's parts ---*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_LEGEND_H
#define LLGEN_LIB_EMIT_LEGEND_H

#include "Cpp/Names.h"
#include "llgen/Tables/Compile.h"

namespace llgen {

/// Gives identifiers and descriptions in place of numbers, so that a generated
/// parser reads like its grammar.
class Legend {
public:
  explicit Legend(const Compilation &C);

  /// The enumerator that the header also has, such as `Kw_while`.
  const std::string &token(unsigned Kind) const { return Public.Tokens[Kind]; }
  std::vector<std::string> tokens(llvm::ArrayRef<unsigned> Kinds) const;
  /// An identifier that no other nonterminal has.
  const std::string &nonterminal(NonterminalId N) const {
    return Nonterminals[N];
  }

  /// Such as `Expr ::= "(" Expr ")" ;`.
  std::string describe(ProductionId P) const;
  /// Such as `close Expr, alternative 2`.
  std::string describe(detail::MarkerId M) const;
  /// Such as `%peek(identifier ":")`.
  std::string describe(detail::GuardTest Test) const;

private:
  const Compilation &C;
  cpp::Names Public;
  IndexedVector<NonterminalId, std::string> Nonterminals;
};

/// \p Text as a line comment that no compiler warns of.
std::string lineComment(llvm::StringRef Text);

} // namespace llgen

#endif // LLGEN_LIB_EMIT_LEGEND_H
