//===- Digraph.cpp - Graph algorithms over dense node numbers -------------===//
//
// closeOver is the Digraph algorithm of DeRemer and Pennello, "Efficient
// Computation of LALR(1) Look-Ahead Sets" (1982), with the components found
// beforehand and without recursion.
//
//===----------------------------------------------------------------------===//

#include "Digraph.h"

#include "llvm/ADT/GraphTraits.h"
#include "llvm/ADT/SCCIterator.h"

using namespace llgen;

namespace {
struct Node {
  std::vector<const Node *> Successors;
};
} // namespace

template <> struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = std::vector<NodeRef>::const_iterator;

  static NodeRef getEntryNode(NodeRef N) { return N; }
  static ChildIteratorType child_begin(NodeRef N) {
    return N->Successors.begin();
  }
  static ChildIteratorType child_end(NodeRef N) { return N->Successors.end(); }
};

Components llgen::findComponents(const Digraph &Graph) {
  // scc_iterator wants one entry, so a root leads to every node.
  IndexedVector<NonterminalId, Node> Nodes(Graph.size());
  Node Root;
  for (NonterminalId N : Graph.ids()) {
    Root.Successors.push_back(&Nodes[N]);
    for (NonterminalId To : Graph[N])
      Nodes[N].Successors.push_back(&Nodes[To]);
  }

  Components Result;
  Result.Of.resize(Graph.size());
  for (auto It = llvm::scc_begin<const Node *>(&Root); It->front() != &Root;
       ++It) {
    std::vector<NonterminalId> &Members = Result.Members.emplace_back();
    for (const Node *Member : *It) {
      Members.push_back(static_cast<NonterminalId>(Member - Nodes.data()));
      Result.Of[Members.back()] = Result.Members.size() - 1;
    }
  }
  return Result;
}

void llgen::closeOver(const Digraph &Graph, TokenSets &Values) {
  for (const auto &Members : findComponents(Graph).Members) {
    llvm::BitVector Union = Values[Members.front()];
    // In a cycle, each member is the successor of another.
    for (NonterminalId N : Members)
      for (NonterminalId To : Graph[N])
        Union |= Values[To];
    for (NonterminalId N : Members)
      Values[N] = Union;
  }
}

IndexedVector<NonterminalId, bool>
llgen::reachableFrom(const Digraph &Graph, const std::vector<RuleId> &Roots) {
  IndexedVector<NonterminalId, bool> Seen(Graph.size(), false);
  std::vector<NonterminalId> Work;
  auto Visit = [&](NonterminalId N) {
    if (!Seen[N])
      Work.push_back(N);
    Seen[N] = true;
  };
  for (RuleId Root : Roots)
    Visit(nonterminalOf(Root));
  while (!Work.empty()) {
    NonterminalId N = Work.back();
    Work.pop_back();
    llvm::for_each(Graph[N], Visit);
  }
  return Seen;
}
