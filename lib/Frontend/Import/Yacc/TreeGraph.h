//===- TreeGraph.h - Whether two parsers build the same trees ---*- C++ -*-===//
//
// Walk any tree of the grammar from left to right. The walk takes four kinds of
// step: it reads a token, calls a rule, ends an alternative, or returns. A
// parser builds that tree exactly if it allows each step, given the next token.
//
// What a parser allows depends on little: for yacc's on its state, and for
// llgen's on its position in the current rule. So all walks fit into one finite
// graph, whose nodes are pairs of these two, and whose edges are steps with the
// tokens on which each parser allows them. For example, take the end of
// `e "+" e` with a "*" next that binds tighter. yacc's parser does not allow
// that step. llgen's would, but its operand never returns before a "*".
//
// A step and a token are *live* for a parser if they lie on a walk that it
// allows from start to end. If each parser allows all that is live for the
// other, they accept the same sentences and give them the same trees. Liveness
// is overestimated, since the callers of a rule share its nodes. That can find
// a difference where there is none, but cannot miss one.
//
// Under `%lookahead auto` llgen's parser may allow several trees of a sentence.
// If it allows all that is live for yacc's, then yacc's tree is one of them.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_YACC_TREEGRAPH_H
#define LLGEN_LIB_FRONTEND_IMPORT_YACC_TREEGRAPH_H

#include "LALRParser.h"
#include "LLParser.h"

namespace llgen::import {

/// For each count of an alternative's symbols, up to all, the tokens that can
/// be next there in a sentence that yacc's parser accepts. It is empty for an
/// alternative that no such sentence uses.
using NextTokens = std::vector<llvm::BitVector>;
using Usage = IndexedVector<ProductionId, NextTokens>;

/// A step that only one of the parsers takes.
struct Difference {
  bool IsYaccOnly = false;
  RuleId Rule{};
  /// Nothing if the step is the return from the rule.
  std::optional<ProductionId> In;
  /// The state of yacc's parser before the step, and the next token.
  StateId State{};
  TerminalId Token{};
  bool EndsAlternative = false;
};

/// These return nothing if the graph is beyond sizeLimit().
std::optional<Usage> findUsage(const Grammar &G, const LALRParser &Yacc);

enum class Side { Yacc, LL };

/// The steps that are live for one parser and that the other does not allow.
/// The rules that \p LL can reach must have no alternative that is unused in
/// \p Used.
std::optional<std::vector<Difference>> findOnlyIn(Side Only, const Grammar &G,
                                                  const LALRParser &Yacc,
                                                  const Usage &Used,
                                                  LLParser &LL);

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_YACC_TREEGRAPH_H
