//===- NFA.cpp - Expressions to a graph of nodes --------------------------===//

#include "NFA.h"

#include "llvm/ADT/DenseMap.h"

using namespace llgen::lex;
using namespace llvm;

NodeId NFA::addRule(unsigned Index, const Regex &Body) {
  Rule = Index;
  LazyForks.clear();
  NodeId First = add(Node::Kind::Accept, {});
  NodeId Entry = build(Body, First);
  if (LazyForks.empty())
    return Entry;

  NodeId Count = Nodes.size() - First;
  for (NodeId Id = First; Id != First + Count; ++Id) {
    Node Copy = Nodes[Id];
    Copy.IsPastLazy = true;
    for (NodeId &To : Copy.Next)
      To += Count;
    Nodes.push_back(std::move(Copy));
  }
  for (NodeId Fork : LazyForks)
    Nodes[Fork].Next = {Fork + Count};
  return Entry;
}

std::optional<NodeId> NFA::addRecursiveRule(unsigned Index, const Regex &Body) {
  Rule = Index;
  LazyForks.clear();
  NodeId Entry = build(Body, add(Node::Kind::Accept, {}));
  // Each rule has its own copy of a callee, so that a node tells its rule.
  DenseMap<const Regex *, NodeId> Callees;
  while (!Calls.empty()) {
    auto [Caller, Callee] = Calls.back();
    Calls.pop_back();
    if (Nodes.size() > MaxNodes)
      return std::nullopt;
    auto [First, IsNew] = Callees.try_emplace(Callee);
    if (IsNew)
      First->second = build(*Callee, add(Node::Kind::Return, {}));
    Nodes[Caller].Next.push_back(First->second);
  }
  for (NodeId Fork : LazyForks)
    Nodes[Fork].IsPastLazy = true;
  return Entry;
}

NodeId NFA::build(const Regex &R, NodeId Then) {
  if (R.What == Regex::Kind::Set)
    return add(Node::Kind::Read, {Then}, R.Set);
  if (R.What == Regex::Kind::Repeat)
    return buildRepeat(R, Then);
  if (R.What == Regex::Kind::Ahead)
    return buildTest(R, Then);
  if (R.What == Regex::Kind::Call)
    return Calls.emplace_back(add(Node::Kind::Call, {Then}), R.Callee).first;
  if (R.What == Regex::Kind::Sequence) {
    for (const Regex *Operand : reverse(R.Operands))
      Then = build(*Operand, Then);
    return Then;
  }
  SmallVector<NodeId, 2> Choices;
  for (const Regex *Operand : R.Operands)
    Choices.push_back(build(*Operand, Then));
  return add(Node::Kind::Fork, std::move(Choices));
}

NodeId NFA::buildTest(const Regex &R, NodeId Then) {
  IsInContext = true;
  NodeId Context = build(*R.Operands[0], add(Node::Kind::ContextEnd, {}));
  IsInContext = false;
  NodeId Test = add(Node::Kind::Test, {Then, Context});
  Nodes[Test].IsNegated = R.IsNegated;
  return Test;
}

void NFA::setBranches(NodeId Fork, const Regex &Repeat, NodeId Round,
                      NodeId Exit) {
  if (Repeat.IsLazy && !IsInContext) {
    Nodes[Fork].Next = {Exit, Round};
    LazyForks.push_back(Fork);
  } else {
    Nodes[Fork].Next = {Round, Exit};
  }
}

NodeId NFA::buildRepeat(const Regex &R, NodeId Then) {
  const Regex &Body = *R.Operands[0];
  NodeId Entry = Then;
  unsigned Required = R.Min;
  if (R.Max == Regex::Unbounded) {
    NodeId Loop = add(Node::Kind::Fork, {});
    NodeId Round = build(Body, Loop);
    setBranches(Loop, R, Round, Then);
    if (Required == 0)
      return Loop;
    Entry = Round;
    --Required;
  } else {
    for (unsigned I = R.Min; I < R.Max; ++I) {
      NodeId Round = build(Body, Entry);
      Entry = add(Node::Kind::Fork, {});
      setBranches(Entry, R, Round, Then);
    }
  }
  for (; Required > 0; --Required)
    Entry = build(Body, Entry);
  return Entry;
}
