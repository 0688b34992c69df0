//===- StackPool.cpp - Parser stacks that share their tails ---------------===//

#include "llgen/Analysis/StackPool.h"

#include "Shortest.h"

using namespace llgen;

StackPool::StackPool(const BNF &B)
    : B(B), Lengths(ShortestStrings(B).Lengths) {}

StackPool::Id StackPool::push(Id Below, Item Symbol) {
  const Id First = Cells[Below].Above;
  if (!First) {
    Cells[Below].Above = Cells.size();
  } else if (top(First).What == Symbol.What &&
             top(First).Value == Symbol.Value) {
    return First;
  } else if (auto [Entry, IsNew] = Known.try_emplace(
                 {Below, Symbol.Value * 8 + static_cast<unsigned>(Symbol.What)},
                 Cells.size());
             !IsNew) {
    return Entry->second;
  }
  Cells.push_back({Symbol, Below, addLengths(lengthOf(Symbol), length(Below))});
  return Cells.size() - 1;
}

StackPool::Id StackPool::push(Id Below, ProductionId P) {
  const std::vector<Item> &Items = B.Productions[P].Items;
  for (std::size_t I = Items.size(); I-- != 0;)
    if (Items[I].isSymbol())
      Below = push(Below, Items[I]);
  return Below;
}
