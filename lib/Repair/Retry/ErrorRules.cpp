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

static bool hasSymbolsLeft(const Tables &T, Address From) {
  IdRange<Address> Rest = T.restOf(From);
  return std::any_of(Rest.begin(), Rest.end(),
                     [&](Address Pos) { return T.op(Pos).isSymbol(); });
}

/// The frame of the stack \p Top whose symbols would consume `error` next.
std::optional<Frame> ErrorRules::findAcceptor(Frame Top) {
  Machine &M = Context.machine();
  for (unsigned I = 0; I != MaxFramesSearched && Top.Depth;
       ++I, Top = M.frame(Top.Parent)) {
    Context.charge(1);
    if (Context.fmq().route(Top.Pos, M.tables().ErrorKind).Price == 0)
      return Top;
    if (Context.fmq().restCost(Top.Pos) != 0)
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
  StackIndex &Stack = Context.indexOf(M.takenStackAt(M.errorIndex()));
  std::uint32_t Top = Stack.size() - 1;
  for (unsigned I = 0; I != MaxFramesSearched &&
                       !hasSymbolsLeft(M.tables(), Stack.position(Top));
       ++I)
    --Top;

  for (std::uint32_t Index = M.errorIndex() + 1;
       Index-- > Context.firstUnedited();) {
    // Within a guard's window, every rule of every stack counts as open.
    bool IsInWindow = Index > M.windowStart() ||
                      (Index == M.errorIndex() && M.isOpenAt(Index));
    for (const ParserStack &S : IsInWindow || M.isOpenAt(Index)
                                    ? M.stacksAt(Index)
                                    : StackSet{{M.takenStackAt(Index), {}}}) {
      std::optional<Frame> Place = findAcceptor(S.Top);
      if (!Place || Hopeless.count(Place->Pos) ||
          (!IsInWindow &&
           !Stack.hasBelow(Place->Parent, M.frame(Place->Parent), Top)))
        continue;
      if (std::optional<Edits> Changes = synchronise(Index))
        return Changes;
      Hopeless.insert(Place->Pos);
    }
  }
  return std::nullopt;
}

} // namespace llgen::detail
