//===- Branches.h - Where each token leads ----------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_BRANCHES_H
#define LLGEN_LIB_EMIT_DIRECT_BRANCHES_H

#include "Plan.h"

namespace llgen::direct {

/// What a choice does on some terminals: it pushes, and goes to a cell.
struct Branch {
  std::vector<Push> Pushes;
  Cell Target;
  std::vector<unsigned> Terminals;
  /// Whether terminals with no branch may take this one, and fail later.
  bool IsDefault = false;
};

class Brancher {
public:
  Brancher(const Compilation &C, const Choices &Table, const Program &Prog,
           const Plan &Flow);

  /// Where a production starts with a call, the callee's choice is made here as
  /// well, so that a token is looked at once.
  std::vector<Branch> branchesOf(NonterminalId N) const;

private:
  Branch descend(Cell From, unsigned Terminal) const;
  void chooseDefault(NonterminalId N, std::vector<Branch> &Branches) const;

  const Compilation &C;
  const detail::Tables &T;
  const Choices &Table;
  const Program &Prog;
  const Plan &Flow;
  /// A %now that reads $next must not see a token that the Machine refuses.
  bool AllowsDefaults;
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_BRANCHES_H
