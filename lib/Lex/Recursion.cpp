//===- Recursion.cpp - Patterns that use themselves -----------------------===//

#include "Recursion.h"

#include "NFA.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;
using llgen::detail::RecursionNode;

static_assert(Malformed == llgen::detail::RecursionTables::Malformed);

bool LeftEdges::canBeEmpty(const Regex &R) {
  if (!R.IsRecursive)
    return R.MatchesEmpty;
  // Every cycle has a Call, so only those need to be marked as open.
  if (auto Old = Known.find(&R); Old != Known.end()) {
    if (!Old->second)
      Cyclic = &R;
    return Old->second.value_or(false);
  }
  bool Result = false;
  if (R.What == Regex::Kind::Call) {
    Known[&R] = std::nullopt;
    Result = R.Callee && canBeEmpty(*R.Callee);
  } else if (R.What == Regex::Kind::Sequence) {
    Result = all_of(R.Operands, [&](const Regex *X) { return canBeEmpty(*X); });
  } else {
    for (const Regex *Operand : R.Operands)
      Result |= canBeEmpty(*Operand);
    Result |= R.What == Regex::Kind::Repeat && R.Min == 0;
  }
  Known[&R] = Result;
  return Result;
}

/// The runtime's forks have two branches, so a wider one becomes a chain. The
/// nodes that this needs are added after the others.
static std::vector<RecursionNode> encode(ArrayRef<Node> Nodes) {
  std::vector<RecursionNode> Result(Nodes.size());
  for (NodeId Id = 0; Id != Nodes.size(); ++Id) {
    const Node &N = Nodes[Id];
    RecursionNode New{RecursionNode::Accept, N.Rule, 0, 0};
    if (!N.Next.empty())
      New.Next = N.Next.front();
    switch (N.What) {
    case Node::Kind::Read:
      New.Does = RecursionNode::Read;
      New.Arg = N.Set;
      break;
    case Node::Kind::Fork:
      New.Does = N.IsPastLazy ? RecursionNode::LazyFork : RecursionNode::Fork;
      New.Arg = N.Next.back();
      for (size_t I = N.Next.size() - 1; I > 1; --I) {
        Result.push_back({RecursionNode::Fork, N.Rule, N.Next[I - 1], New.Arg});
        New.Arg = Result.size() - 1;
      }
      break;
    case Node::Kind::Call:
      New.Does = RecursionNode::Call;
      New.Arg = N.Next.back();
      break;
    case Node::Kind::Return:
      New.Does = RecursionNode::Return;
      break;
    case Node::Kind::Test:
      New.Does = RecursionNode::AtEnd;
      break;
    case Node::Kind::Accept:
    case Node::Kind::ContextEnd:
      break;
    }
    Result[Id] = New;
  }
  return Result;
}

bool lex::buildRecursion(const Grammar &G, ArrayRef<Pattern> Patterns,
                         const RegexPool &Pool, Automaton &Out,
                         Reporter &Report) {
  NFA Machine;
  std::vector<std::vector<NodeId>> Starts(G.Modes.size() + 1);
  for (unsigned Rule = 0; Rule != Patterns.size(); ++Rule) {
    if (!Patterns[Rule].Body->IsRecursive)
      continue;
    std::optional<NodeId> Entry =
        Machine.addRecursiveRule(Rule, *Patterns[Rule].Body);
    if (!Entry) {
      reportTooLarge(G.LexRules[Rule], MaxNodes, "NFA nodes", Report);
      return false;
    }
    for (unsigned Mode : G.LexRules[Rule].Modes) {
      if (!Patterns[Rule].IsAnchored)
        Starts[Mode].push_back(*Entry);
      if (Mode == 0)
        Starts.back().push_back(*Entry);
    }
  }
  if (Machine.Nodes.empty())
    return true;

  Automaton::RecursiveRules &Result = Out.Recursion;
  Result.Starts = std::move(Starts);
  // Only the sets that these rules read are kept.
  DenseMap<unsigned, unsigned> SetNumbers;
  for (RecursionNode N : encode(Machine.Nodes)) {
    if (N.Does == RecursionNode::Read) {
      auto [Entry, IsNew] = SetNumbers.try_emplace(N.Arg, Result.Sets.size());
      if (IsNew)
        Result.Sets.push_back(Pool.sets()[N.Arg]->bounds());
      N.Arg = Entry->second;
    }
    Result.Nodes.insert(Result.Nodes.end(), {N.Does, N.Rule, N.Next, N.Arg});
  }
  return true;
}
