//===- Components.h - The cycles of a graph ---------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_COMPONENTS_H
#define LLGEN_GRAMMAR_COMPONENTS_H

#include "llgen/Grammar/Index.h"

#include <vector>

namespace llgen {

/// Numbers the strongly connected components of a graph from 0, so that no edge
/// leads to a higher number. Returns that of each node.
std::vector<unsigned>
numberComponents(const std::vector<std::vector<unsigned>> &Successors);

template <typename Id> struct Components {
  /// Each comes after all that it leads to, and its members are in order.
  std::vector<std::vector<Id>> Members;
  /// By node, an index into Members.
  IndexedVector<Id, unsigned> Of;
};

template <typename Id>
Components<Id> findComponents(const IndexedVector<Id, std::vector<Id>> &Graph) {
  std::vector<std::vector<unsigned>> Successors(Graph.size());
  for (Id From : Graph.ids())
    for (Id To : Graph[From])
      Successors[index(From)].push_back(index(To));
  Components<Id> Result;
  for (unsigned Number : numberComponents(Successors)) {
    if (Number >= Result.Members.size())
      Result.Members.resize(Number + 1);
    Result.Members[Number].push_back(Result.Of.add(Number));
  }
  return Result;
}

} // namespace llgen

#endif // LLGEN_GRAMMAR_COMPONENTS_H
