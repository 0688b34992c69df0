//===- Branches.cpp - Where a direct parser goes on each token ------------===//

#include "Branches.h"
#include "llgen/Tables/Compile.h"

#include <map>

using namespace llvm;

namespace llgen::direct {

Brancher::Brancher(const Compilation &C, const Choices &Table,
                   const Program &Prog, const Plan &Flow)
    : C(C), T(C.Table.View), Table(Table), Prog(Prog), Flow(Flow),
      AllowsDefaults(none_of(C.Written.NowBlocks, [](const Snippet &Code) {
        StringRef Text = Code.Text;
        return Text.contains("$next") || Text.contains("@next");
      })) {}

Branch Brancher::descend(unsigned Cell, unsigned Terminal) const {
  // Without a bound, a chain of rules would take quadratic code.
  constexpr unsigned MaxCalls = 6;
  Branch B{{}, Cell, {}};
  for (unsigned I = 0; I != MaxCalls && B.Cell <= T.numProductions(); ++I) {
    unsigned Pos = Prog.Starts[B.Cell - 1];
    if (Prog.Steps[Pos].Does != Instruction::Call)
      break;
    unsigned Inner =
        T.predict(Prog.Steps[Pos].Arg, static_cast<TokenKind>(Terminal));
    if (!Inner)
      break;
    if (std::optional<unsigned> Return = Flow.pushAt(Pos))
      B.Pushes.push_back(*Return);
    B.Cell = Inner;
  }
  return B;
}

std::vector<Branch> Brancher::branchesOf(unsigned Nonterminal) const {
  std::vector<Branch> Branches;
  std::map<std::tuple<bool, unsigned, std::vector<unsigned>>, unsigned> Known;
  for (const Choice &Own : Table.Rows[Nonterminal]) {
    for (unsigned K : Own.Terminals) {
      Branch B = descend(Own.Cell, K);
      bool IsGuard = B.Cell > T.numProductions();
      auto [It, IsNew] = Known.try_emplace(
          {IsGuard, IsGuard ? B.Cell : Prog.Starts[B.Cell - 1], B.Pushes},
          Branches.size());
      if (IsNew)
        Branches.push_back(std::move(B));
      Branches[It->second].Terminals.push_back(K);
    }
  }
  chooseDefault(Nonterminal, Branches);
  return Branches;
}

/// A token that is not in the row cannot be matched after an empty production,
/// nor by the callee that starts an only one, unless it is %nonassoc that keeps
/// it out of the row. A default saves the tests that would fail sooner.
void Brancher::chooseDefault(unsigned N, std::vector<Branch> &Branches) const {
  const Nonterminal &Lowered = C.Lowered.Nonterminals[NonterminalId{N}];
  if (!AllowsDefaults || !Lowered.Refused.empty())
    return;
  for (Branch &B : Branches) {
    if (B.Cell > T.numProductions() ||
        Prog.Owners[Prog.Starts[B.Cell - 1]] != N)
      continue;
    const Instruction *First = &Prog.Steps[Prog.Starts[B.Cell - 1]];
    while (First->Does == Instruction::Now ||
           (First->Does != Instruction::Return && !First->reads()))
      ++First;
    B.IsDefault =
        First->Does == Instruction::Return ||
        (First->Does == Instruction::Call && Lowered.Productions.size() == 1);
    if (B.IsDefault)
      return;
  }
}

} // namespace llgen::direct
