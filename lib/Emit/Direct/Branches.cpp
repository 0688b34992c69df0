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

Branch Brancher::descend(Cell From, unsigned Terminal) const {
  // Without a bound, a chain of rules would take quadratic code.
  constexpr unsigned MaxCalls = 6;
  Branch B{{}, From, {}};
  for (unsigned I = 0; I != MaxCalls && B.Target.Does == Cell::Take; ++I) {
    unsigned Pos = Prog.Starts[B.Target.production()];
    if (Prog.Steps[Pos].Does != Instruction::Call)
      break;
    Cell Inner = settledCell(T, Prog.Steps[Pos].callee(), Terminal);
    if (!Inner)
      break;
    if (std::optional<Push> Return = Flow.pushAt(Pos))
      B.Pushes.push_back(*Return);
    B.Target = Inner;
  }
  return B;
}

std::vector<Branch> Brancher::branchesOf(NonterminalId N) const {
  std::vector<Branch> Branches;
  std::map<std::tuple<bool, unsigned, std::vector<Push>>, unsigned> Known;
  for (const Choice &Own : Table.Rows[N]) {
    for (unsigned K : Own.Terminals) {
      Branch B = descend(Own.Target, K);
      bool IsGuard = B.Target.Does == Cell::Test;
      auto [It, IsNew] = Known.try_emplace(
          {IsGuard, IsGuard ? B.Target.Arg : Prog.Starts[B.Target.production()],
           B.Pushes},
          Branches.size());
      if (IsNew)
        Branches.push_back(std::move(B));
      Branches[It->second].Terminals.push_back(K);
    }
  }
  chooseDefault(N, Branches);
  return Branches;
}

/// A token that is not in the row may take an empty production, or an only one
/// that starts with a call, since it is sure to be refused later. That saves
/// tests. It does not hold if %nonassoc, %eof or a %not of one token is what
/// keeps the token out of the row.
void Brancher::chooseDefault(NonterminalId N,
                             std::vector<Branch> &Branches) const {
  const Nonterminal &Lowered = C.Lowered.Nonterminals[N];
  auto BarsTokens = [&](ProductionId Id) {
    const Production &P = C.Lowered.Productions[Id];
    return P.IsEof || any_of(P.When, [](const Condition &Test) {
             return Test.barsTokens();
           });
  };
  if (!AllowsDefaults || !Lowered.Refused.empty() ||
      any_of(Lowered.Productions, BarsTokens))
    return;
  for (Branch &B : Branches) {
    if (B.Target.Does == Cell::Test ||
        Prog.Owners[Prog.Starts[B.Target.production()]] != N)
      continue;
    const Instruction *First = &Prog.Steps[Prog.Starts[B.Target.production()]];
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
