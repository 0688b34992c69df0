//===- Derivation.cpp - Derivations, and their trees as text --------------===//

#include "llgen/Analysis/Derivation.h"

using namespace llgen;
using Role = Nonterminal::Role;

namespace {
enum class Detail { Rules, Groups, Choices };

/// Replays a derivation. The markers give the written rules, whatever lowering
/// has made of them.
class TreeWriter {
public:
  TreeWriter(const Grammar &G, const BNF &B, Detail Level)
      : G(G), B(B), Level(Level) {}

  std::string write(const Derivation &Steps,
                    llvm::ArrayRef<std::string> Leaves);

private:
  struct Frame {
    ProductionId Id;
    unsigned Next;
    bool IsBracketed;
  };
  /// A rule's node, and the word that opens it.
  struct Node {
    RuleId Rule{};
    std::size_t Word = 0;
  };

  void enter(ProductionId P);
  void leave();
  void mark(const Marker &M);
  void close(char Closer, unsigned Choice);

  const Grammar &G;
  const BNF &B;
  Detail Level;
  std::vector<std::string> Words;
  std::vector<Frame> Stack;
  std::vector<Node> Open;
  Node LastClosed;
};
} // namespace

void TreeWriter::enter(ProductionId P) {
  NonterminalId Left = B.Productions[P].Left;
  Role Is = B.Nonterminals[Left].Is;
  bool IsGroup = Is == Role::Group || Is == Role::Option || Is == Role::Loop;
  bool IsRound = !Stack.empty() && B.Productions[Stack.back().Id].Left == Left;
  bool IsBracketed = IsGroup && (Level == Detail::Choices ||
                                 (Level == Detail::Groups && !IsRound));
  if (IsBracketed)
    Words.emplace_back("[");
  Stack.push_back({P, 0, IsBracketed});
}

void TreeWriter::leave() {
  Frame Top = Stack.back();
  Stack.pop_back();
  const Nonterminal &N = B.Nonterminals[B.Productions[Top.Id].Left];
  if (Top.IsBracketed)
    close(']', index(Top.Id) - index(N.Productions.front()));
}

void TreeWriter::close(char Closer, unsigned Choice) {
  Words.back() += Closer;
  if (Level == Detail::Choices)
    Words.back() += "#" + std::to_string(Choice + 1);
}

void TreeWriter::mark(const Marker &M) {
  if (M.Kind == MarkerKind::Open) {
    Open.push_back({RuleId{M.Arg}, Words.size()});
    Words.push_back("(" + G.Rules[RuleId{M.Arg}].Name);
  } else if (M.Kind == MarkerKind::Reopen) {
    Open.push_back(LastClosed);
    Words[LastClosed.Word].insert(0, "(" + G.Rules[LastClosed.Rule].Name + " ");
  } else if (M.Kind == MarkerKind::Close) {
    LastClosed = Open.back();
    Open.pop_back();
    close(')', M.Arg - G.Rules[LastClosed.Rule].FirstAlternative);
  }
}

std::string TreeWriter::write(const Derivation &Steps,
                              llvm::ArrayRef<std::string> Leaves) {
  auto PathEdge = Steps.begin();
  const std::string *Leaf = Leaves.begin();
  for (enter(*PathEdge++); !Stack.empty();) {
    const std::vector<Item> &Items = B.Productions[Stack.back().Id].Items;
    if (Stack.back().Next == Items.size()) {
      leave();
      continue;
    }
    Item I = Items[Stack.back().Next++];
    if (I.isNonterminal())
      enter(*PathEdge++);
    else if (I.isTerminal())
      Words.push_back(quoteLiteral(*Leaf++));
    else if (I.What == Item::Kind::Marker)
      mark(B.Markers[I.Value]);
  }
  std::string Text;
  for (const std::string &Word : Words)
    Text += (Text.empty() || Text.back() == '[' ? "" : " ") + Word;
  return Text;
}

std::array<std::string, 2>
llgen::showTrees(const Grammar &G, const BNF &B, const DerivationPair &Both,
                 llvm::ArrayRef<std::string> Leaves) {
  std::array<std::string, 2> Trees;
  for (Detail Level : {Detail::Rules, Detail::Groups, Detail::Choices}) {
    Trees = {TreeWriter(G, B, Level).write(Both[0], Leaves),
             TreeWriter(G, B, Level).write(Both[1], Leaves)};
    if (Trees[0] != Trees[1])
      break;
  }
  return Trees;
}
