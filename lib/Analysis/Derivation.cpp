//===- Derivation.cpp - Derivations, and their trees as text --------------===//

#include "llgen/Analysis/Derivation.h"

#include <map>
#include <set>

using namespace llgen;
using Role = Nonterminal::Role;

namespace {
enum class Detail { Rules, Groups, Choices };
enum class NodeId : std::uint32_t {};

/// Builds the trees of derivations of one sentence. Equal nodes over the same
/// tokens get the same number. The markers give the written rules, whatever
/// lowering has made of them.
class Forest {
public:
  Forest(const Grammar &G, const BNF &B, llvm::ArrayRef<std::string> Leaves,
         Detail Level)
      : G(G), B(B), Leaves(Leaves), Level(Level) {}

  NodeId add(const Derivation &Steps);
  /// Moves \p Both down to the smallest rule that holds their difference.
  void descend(std::array<NodeId, 2> &Both) const;
  /// If there is an \p Other tree, leaves out what the two have in common.
  std::string write(NodeId Root, std::optional<NodeId> Other) const;

private:
  struct Node {
    enum class Kind { Token, Rule, Group };
    Kind What = Kind::Token;
    RuleId Rule{};
    /// The alternative, from 1, or 0 if it is not shown.
    unsigned Choice = 0;
    /// Its tokens.
    std::uint32_t Begin = 0, End = 0;
    std::vector<NodeId> Children = {};

    auto head() const { return std::tie(What, Rule, Begin, End); }
    bool operator<(const Node &Other) const {
      return std::tuple_cat(head(), std::tie(Choice, Children)) <
             std::tuple_cat(Other.head(),
                            std::tie(Other.Choice, Other.Children));
    }
  };
  struct Frame {
    ProductionId Id;
    unsigned Next;
    bool IsBracketed;
  };

  /// What is under the root of a tree.
  struct Parts {
    std::set<NodeId> Nodes;
    /// By rule and first token, where the nodes end.
    std::map<std::pair<RuleId, std::uint32_t>, std::set<std::uint32_t>> Ends;
  };

  Parts partsUnder(NodeId Root) const;
  NodeId skipChain(NodeId Id, const Parts &Other) const;
  void enter(ProductionId P);
  void leave();
  void mark(const Marker &M);
  void open(Node::Kind What) { Open.push_back({What, {}, 0, NumRead}); }
  void close(unsigned Choice);

  const Grammar &G;
  const BNF &B;
  llvm::ArrayRef<std::string> Leaves;
  Detail Level;
  std::map<Node, NodeId> Ids;
  IndexedVector<NodeId, const Node *> Nodes;

  std::vector<Frame> Stack;
  /// The nodes that are not closed yet. The first only holds the root.
  std::vector<Node> Open;
  std::uint32_t NumRead = 0;
};
} // namespace

void Forest::close(unsigned Choice) {
  Node Closed = std::move(Open.back());
  Open.pop_back();
  Closed.End = NumRead;
  if (Level == Detail::Choices)
    Closed.Choice = Choice;
  auto [Entry, IsNew] = Ids.try_emplace(std::move(Closed));
  if (IsNew)
    Entry->second = Nodes.add(&Entry->first);
  Open.back().Children.push_back(Entry->second);
}

void Forest::enter(ProductionId P) {
  NonterminalId Left = B.Productions[P].Left;
  Role Is = B.Nonterminals[Left].Is;
  bool IsGroup = Is == Role::Group || Is == Role::Option || Is == Role::Loop;
  bool IsRound = !Stack.empty() && B.Productions[Stack.back().Id].Left == Left;
  bool IsBracketed = IsGroup && (Level == Detail::Choices ||
                                 (Level == Detail::Groups && !IsRound));
  if (IsBracketed)
    open(Node::Kind::Group);
  Stack.push_back({P, 0, IsBracketed});
}

void Forest::leave() {
  Frame Top = Stack.back();
  Stack.pop_back();
  const Nonterminal &N = B.Nonterminals[B.Productions[Top.Id].Left];
  if (Top.IsBracketed)
    close(1 + index(Top.Id) - index(N.Productions.front()));
}

void Forest::mark(const Marker &M) {
  if (M.Kind == MarkerKind::Open) {
    open(Node::Kind::Rule);
  } else if (M.Kind == MarkerKind::Reopen) {
    const NodeId First = Open.back().Children.back();
    Open.back().Children.pop_back();
    Open.push_back({Node::Kind::Rule, {}, 0, Nodes[First]->Begin, 0, {First}});
  } else if (M.Kind == MarkerKind::Close) {
    // One Open may serve several rules, so only the Close can name the node.
    Open.back().Rule = G.ruleOfAlternative(M.Arg);
    close(1 + M.Arg - G.Rules[Open.back().Rule].FirstAlternative);
  }
}

NodeId Forest::add(const Derivation &Steps) {
  Open.assign(1, Node());
  NumRead = 0;
  auto Next = Steps.begin();
  for (enter(*Next++); !Stack.empty();) {
    const std::vector<Item> &Items = B.Productions[Stack.back().Id].Items;
    if (Stack.back().Next == Items.size()) {
      leave();
      continue;
    }
    Item I = Items[Stack.back().Next++];
    if (I.isNonterminal()) {
      enter(*Next++);
    } else if (I.isTerminal()) {
      open(Node::Kind::Token);
      ++NumRead;
      close(0);
    } else if (I.What == Item::Kind::Marker) {
      mark(B.Markers[I.Value]);
    }
  }
  return Open.front().Children.front();
}

void Forest::descend(std::array<NodeId, 2> &Both) const {
  for (std::array<NodeId, 2> At = Both; At[0] != At[1];) {
    const Node &X = *Nodes[At[0]], &Y = *Nodes[At[1]];
    if (X.head() != Y.head())
      return;
    if (X.What == Node::Kind::Rule)
      Both = At;
    if (X.Choice != Y.Choice || X.Children.size() != Y.Children.size())
      return;
    auto [P, Q] =
        std::mismatch(X.Children.begin(), X.Children.end(), Y.Children.begin());
    if (!std::equal(P + 1, X.Children.end(), Q + 1))
      return;
    At = {*P, *Q};
  }
}

Forest::Parts Forest::partsUnder(NodeId Root) const {
  Parts Found;
  for (std::vector<NodeId> Work = {Root}; !Work.empty();) {
    const NodeId Id = Work.back();
    Work.pop_back();
    for (NodeId Child : Nodes[Id]->Children) {
      if (!Found.Nodes.insert(Child).second)
        continue;
      Work.push_back(Child);
      if (const Node &N = *Nodes[Child]; N.What == Node::Kind::Rule)
        Found.Ends[{N.Rule, N.Begin}].insert(N.End);
    }
  }
  return Found;
}

/// A rule for each level of precedence makes long chains of only children. This
/// passes over those from \p Id on that \p Other also has, but of another
/// length.
NodeId Forest::skipChain(NodeId Id, const Parts &Other) const {
  constexpr unsigned MinSkipped = 3;
  NodeId Last = Id;
  unsigned NumSkipped = 0;
  for (;; ++NumSkipped) {
    const Node &N = *Nodes[Last];
    auto Like = Other.Ends.find({N.Rule, N.Begin});
    if (N.What != Node::Kind::Rule || N.Children.size() != 1 ||
        Nodes[N.Children.front()]->What != Node::Kind::Rule ||
        Like == Other.Ends.end() || Like->second.count(N.End))
      return NumSkipped < MinSkipped ? Id : Last;
    Last = N.Children.front();
  }
}

std::string Forest::write(NodeId Root, std::optional<NodeId> Other) const {
  const Parts Shared = Other ? partsUnder(*Other) : Parts();
  std::string Text;
  auto Add = [&](const std::string &Word) {
    Text += (Text.empty() || Text.back() == '[' ? "" : " ") + Word;
  };
  // Each node is visited twice: to open it, and then to close it.
  std::vector<std::pair<NodeId, bool>> Work = {{Root, false}};
  while (!Work.empty()) {
    auto [Id, IsDone] = Work.back();
    Work.pop_back();
    const Node &N = *Nodes[Id];
    const bool IsRule = N.What == Node::Kind::Rule;
    if (IsDone) {
      Text += IsRule ? ')' : ']';
      if (N.Choice)
        Text += "#" + std::to_string(N.Choice);
      continue;
    }
    if (N.What != Node::Kind::Token) {
      Add(IsRule ? "(" + G.Rules[N.Rule].Name : "[");
      Work.emplace_back(Id, true);
    }
    if (N.What == Node::Kind::Token || (Id != Root && Shared.Nodes.count(Id))) {
      for (const std::string &Leaf : Leaves.slice(N.Begin, N.End - N.Begin))
        Add(quoteLiteral(Leaf));
    } else if (N.Children.size() == 1) {
      Work.emplace_back(skipChain(N.Children.front(), Shared), false);
      if (Work.back().first != N.Children.front())
        Add("...");
    } else {
      for (NodeId Child : llvm::reverse(N.Children))
        Work.emplace_back(Child, false);
    }
  }
  return Text;
}

static std::array<std::string, 2> show(const Grammar &G, const BNF &B,
                                       const DerivationPair &Both,
                                       llvm::ArrayRef<std::string> Leaves,
                                       bool CutsDown) {
  std::array<std::string, 2> Texts;
  for (Detail Level : {Detail::Rules, Detail::Groups, Detail::Choices}) {
    Forest Trees(G, B, Leaves, Level);
    std::array<NodeId, 2> Roots = {Trees.add(Both[0]), Trees.add(Both[1])};
    if (CutsDown)
      Trees.descend(Roots);
    for (unsigned I : {0, 1})
      Texts[I] = Trees.write(Roots[I], CutsDown ? std::optional(Roots[1 - I])
                                                : std::nullopt);
    if (Roots[0] != Roots[1])
      break;
  }
  return Texts;
}

std::array<std::string, 2>
llgen::showTrees(const Grammar &G, const BNF &B, const DerivationPair &Both,
                 llvm::ArrayRef<std::string> Leaves) {
  return show(G, B, Both, Leaves, /*CutsDown=*/false);
}

std::array<std::string, 2>
llgen::showDifference(const Grammar &G, const BNF &B,
                      const DerivationPair &Both,
                      llvm::ArrayRef<std::string> Leaves) {
  return show(G, B, Both, Leaves, /*CutsDown=*/true);
}
