//===- LLParser.h - llgen's parser, in the terms of a yacc file -*- C++ -*-===//
//
// Lowering adds helpers, and copies a rule for each level of precedence. This
// view of the compiled import skips over all that. From each position it gives
// the next steps that show in the tree: read a symbol, end the node, or return.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_LLPARSER_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_LLPARSER_H

#include "llgen/Analysis/StackPool.h"
#include "llgen/Tables/Compile.h"

#include <map>

namespace llgen::import {

class LLParser {
public:
  /// What is left to do in the current call of a rule. Between two nodes, that
  /// is to take another operator or to return.
  struct Position {
    StackPool::Id Stack = StackPool::Empty;
    bool IsInNode = false;
  };

  struct Move {
    /// The next tokens on which the parser makes it.
    llvm::BitVector Tokens;
    Position To;
    /// For a call, where the callee starts.
    Position Entry;
  };

  struct Moves {
    std::map<TerminalId, std::vector<Move>> Matches;
    std::map<RuleId, std::vector<Move>> Calls;
    /// By the rule of the node.
    std::map<RuleId, std::vector<Move>> Closes;
    llvm::BitVector Returns;
  };

  /// Which productions of a cell count as taken. These differ only under
  /// `%lookahead auto`, where a cell may fork, and a guard that lowering has
  /// made for %nonassoc may look past the next token.
  enum class Taking {
    First,    ///< The first, if it is sure to be tried.
    Sure,     ///< All that are sure to be tried.
    Possible, ///< All that may be.
  };

  /// Tokens and rules get the numbers that their names have in \p Yacc. The
  /// written guards of \p Compiled must look at one token only.
  LLParser(const Grammar &Yacc, const Compilation &Compiled, Taking Which);

  /// Where start rule number \p I begins.
  Position initial(unsigned I);
  /// The result lives as long as the parser.
  const Moves &movesFrom(Position At);

private:
  Position entryOf(NonterminalId N);
  void choose(PredictTable::Cell Candidates, TerminalId T, Taking Which);
  StackPool::Id push(StackPool::Id Below, ProductionId P);

  const Compilation &C;
  const std::size_t NumTokens;
  IndexedVector<TerminalId, TerminalId> YaccTokens;
  IndexedVector<RuleId, RuleId> YaccRules;
  /// The tokens on which each production is chosen.
  IndexedVector<ProductionId, llvm::BitVector> Chosen;
  StackPool Stacks;
  std::map<StackPool::Id, Moves> Known;
};

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_LLPARSER_H
