//===- LALRParser.h - The parser that yacc would generate -------*- C++ -*-===//
//
// A yacc file means what its LALR(1) parser does once precedence and the
// defaults have settled each conflict. The importer builds that parser's tables
// in order to compare llgen's parser with them.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_LALRPARSER_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_LALRPARSER_H

#include "llgen/Analysis/Sets.h"

#include <map>
#include <set>

namespace llgen::import {

/// The level of a rule that has none. It is below all others, because yacc then
/// shifts whatever token comes next.
inline constexpr Precedence NoLevel{0, Associativity::Right};

/// What a yacc file says and a Grammar cannot.
struct YaccOptions {
  /// The levels of %precedence. The Grammar has them as %right.
  std::set<unsigned> UnassociativeLevels;
  /// ML-Yacc picks one reduction before it looks at precedence.
  bool IsML = false;
  /// A free name for NoLevel.
  std::string NoLevelName;
};

/// yacc's level for \p Alt: that of its %prec, or else of its last token, even
/// if that token has none.
Precedence levelInYacc(const Grammar &G, const Alternative &Alt);

/// How many items or nodes one analysis of \p G may make. Each holds sets of
/// tokens, so a grammar with many tokens gets fewer.
std::size_t sizeLimit(const Grammar &G);

enum class StateId : std::uint32_t {};

class LALRParser {
public:
  /// The rules of \p G must all derive a string, and hold only symbols and
  /// mid-rule actions. Returns nothing if the parser is beyond sizeLimit().
  static std::optional<LALRParser> build(const Grammar &G,
                                         const YaccOptions &Options);

  /// Production I is the grammar's alternative I. As in yacc, each mid-rule
  /// action is a further nonterminal with one empty production.
  const BNF &rules() const { return Rules; }
  const Sets &sets() const { return Analysis; }
  bool isAction(Item I) const {
    return I.isNonterminal() && I.Value >= NumWritten;
  }

  /// The state in which the grammar's start rule number \p I begins.
  static StateId initial(unsigned I) { return StateId{I}; }
  /// The state after \p Symbol, also if precedence has ruled out its shift.
  StateId next(StateId From, Item Symbol) const {
    return States[From].Next.at(keyOf(Symbol));
  }

  const llvm::BitVector &shifts(StateId In) const { return States[In].Shifts; }
  const llvm::BitVector &reduces(StateId In, ProductionId P) const {
    return States[In].Reductions.at(P);
  }

  /// Whether precedence leaves a conflict, which yacc would report.
  bool hasConflicts() const { return HasConflicts; }

  /// A shortest sequence of symbols that leads to \p To.
  std::vector<Item> pathTo(StateId To) const;

private:
  class Builder;

  static std::uint32_t keyOf(Item Symbol) {
    return 2 * Symbol.Value + Symbol.isTerminal();
  }

  /// No token is in two of a state's sets.
  struct State {
    std::map<std::uint32_t, StateId> Next;
    llvm::BitVector Shifts;
    std::map<ProductionId, llvm::BitVector> Reductions;
    /// The transition that first led here.
    std::optional<std::pair<StateId, Item>> Origin;
    bool HadConflict = false;
  };

  BNF Rules;
  Sets Analysis;
  std::size_t NumWritten = 0;
  IndexedVector<StateId, State> States;
  bool HasConflicts = false;
};

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_LALRPARSER_H
