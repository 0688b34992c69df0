//===- Components.cpp - The cycles of a graph -----------------------------===//

#include "llgen/Grammar/Components.h"

#include "llvm/ADT/SCCIterator.h"

namespace {
struct Vertex {
  std::vector<const Vertex *> Successors;
};
} // namespace

template <> struct llvm::GraphTraits<const Vertex *> {
  using NodeRef = const Vertex *;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;
  static NodeRef getEntryNode(NodeRef V) { return V; }
  static auto child_begin(NodeRef V) { return V->Successors.begin(); }
  static auto child_end(NodeRef V) { return V->Successors.end(); }
};

std::vector<unsigned>
llgen::numberComponents(const std::vector<std::vector<unsigned>> &Successors) {
  // scc_iterator wants one entry, so a root leads to every node.
  std::vector<Vertex> Graph(Successors.size());
  Vertex Root;
  for (std::size_t From = 0; From != Graph.size(); ++From) {
    Root.Successors.push_back(&Graph[From]);
    for (unsigned To : Successors[From])
      Graph[From].Successors.push_back(&Graph[To]);
  }
  std::vector<unsigned> Numbers(Graph.size());
  unsigned Number = 0;
  for (auto It = llvm::scc_begin<const Vertex *>(&Root); It->front() != &Root;
       ++It, ++Number)
    for (const Vertex *V : *It)
      Numbers[V - Graph.data()] = Number;
  return Numbers;
}
