//===- ErrorRules.cpp - Recovery at yacc's error token --------------------===//
//
// yacc pops states until one can shift `error`, then drops tokens until one can
// follow it. A state on an LR stack is a place in a rule that is still open, so
// here the parser goes back to the last such place that accepts `error`.
//
//===----------------------------------------------------------------------===//

#include "../Methods.h"

namespace llgen::detail {

static constexpr unsigned MaxFramesSearched = 256;

static bool hasSymbolsLeft(const Tables &T, std::uint32_t Pos) {
  for (; T.op(Pos).Code != OpCode::Return; ++Pos)
    if (T.op(Pos).Code == OpCode::Match || T.op(Pos).Code == OpCode::Call)
      return true;
  return false;
}

/// The frame whose symbols would consume `error` in place of token \p Index.
std::optional<Frame> ErrorRules::findAcceptor(std::uint32_t Index) {
  Machine &M = Context.machine();
  Frame F = M.stackAt(Index);
  for (unsigned I = 0; I != MaxFramesSearched && F.Depth;
       ++I, F = M.frame(F.Parent)) {
    Context.charge(1);
    if (Context.fmq().route(F.Pos, M.tables().ErrorKind).Price == 0)
      return F;
    if (Context.fmq().restCost(F.Pos) != 0)
      break;
  }
  return std::nullopt;
}

/// Puts `error` in place of the tokens from \p Index up to the first, from the
/// refused one on, that can follow it.
std::optional<Edits> ErrorRules::synchronise(std::uint32_t Index) {
  Machine &M = Context.machine();
  Edits Changes =
      makeEdit(Index, M.errorIndex() - Index, {M.tables().ErrorKind});
  for (; !Context.works(Changes); ++Changes[0].NumDeleted)
    if (M.lexeme(Changes[0].end()).Kind == EndKind || Context.isExhausted())
      return std::nullopt;
  return Changes;
}

std::optional<Edits> ErrorRules::resume() {
  Machine &M = Context.machine();
  // A rule that has had its last symbol is closed, though not yet popped.
  StackIndex &Stack = Context.stackAt(M.errorIndex());
  std::uint32_t Top = Stack.size() - 1;
  for (unsigned I = 0; I != MaxFramesSearched &&
                       !hasSymbolsLeft(M.tables(), Stack.position(Top));
       ++I)
    --Top;

  for (std::uint32_t Index = M.errorIndex() + 1;
       Index-- > Context.firstUnedited();) {
    std::optional<Frame> Place = findAcceptor(Index);
    if (!Place || Hopeless.count(Place->Pos) ||
        !Stack.hasBelow(Place->Parent, M.frame(Place->Parent), Top))
      continue;
    if (std::optional<Edits> Changes = synchronise(Index))
      return Changes;
    Hopeless.insert(Place->Pos);
  }
  return std::nullopt;
}

} // namespace llgen::detail
