//===- Actions.h - What each event of a parse does to values ----*- C++ -*-===//
//
// Each type has a stack, and an alternative finds its symbols at depths that
// are known here. Most events do nothing: a token is pushed only if it is of a
// kind that some action comes back for, `$$` is made as late as its uses allow,
// and only the rules whose ranges are asked for have them.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_EMIT_CPP_ACTIONS_H
#define LLGEN_LIB_EMIT_CPP_ACTIONS_H

#include "Binding.h"

#include "llgen/Grammar/BNF.h"
#include "llgen/Runtime/Detail/Actions/ActionLog.h"

#include "llvm/ADT/BitVector.h"

namespace llgen::cpp {

/// A data member of the generated Semantics.
struct Member {
  std::string Type, Name;
};

struct ActionPlan {
  /// By event of a detail::Log: the terminals, and then the markers.
  std::vector<detail::ActionStep> Steps;
  /// By opcode from 1, the statements that replay it. They read operands from
  /// `llgen_in`.
  std::vector<std::string> Cases;
  /// The detail::ValueStacks that they use, and the tracker of ranges if any.
  std::vector<Member> Stacks;
  std::optional<Member> Tracker;
  /// The terminals that a step may take as the last token.
  llvm::BitVector Operands;
  bool HasCommit = false;
};

ActionPlan planActions(const Grammar &G, const BNF &Lowered,
                       const BoundGrammar &Bound);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPP_ACTIONS_H
