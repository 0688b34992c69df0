//===- Node.cpp - Reading the syntax tree ---------------------------------===//

#include "llgen/Runtime/Tree.h"

#include <algorithm>

namespace llgen {

bool Node::isRepaired() const {
  if (!Store)
    return false;
  const std::vector<std::uint32_t> &Repairs = Store->Repairs;
  auto Next = std::lower_bound(Repairs.begin(), Repairs.end(), Index);
  return Next != Repairs.end() && *Next < past();
}

std::uint32_t Node::alternative() const {
  // The alternatives of a rule are consecutive.
  const detail::Packed &RuleOf = Store->Table->AlternativeRule;
  std::uint32_t First = entry().alternative();
  while (First > 0 && RuleOf[First - 1] == RuleOf[First])
    --First;
  return entry().alternative() - First;
}

Token Node::token() const {
  if (isInserted())
    return {text(), kind(), range().Begin};
  return {*Store->Src, kind(), range()};
}

std::string_view Node::name() const {
  if (isRule())
    return Store->Table->RuleNames[rule()];
  return kind() == InvalidKind ? "%invalid"
                               : Store->Table->TerminalNames[kind()];
}

std::string_view Node::label() const {
  return entry().label() ? Store->Table->LabelNames[entry().label() - 1] : "";
}

std::string_view Node::text() const {
  if (isInserted())
    return Store->Texts[leaf().Text];
  return Store->Src->text(range());
}

std::string_view Node::leadingTrivia() const {
  return Store->Src->text({Store->offsetBefore(Index), range().Begin});
}

Range Node::ruleRange() const {
  // The root's last leaf is the end of input, which its range stops short of.
  std::uint32_t Past = past() - (Index == 0), First = Store->nextLeaf(Index);
  std::uint32_t End = Store->offsetBefore(Past);
  return {First < Past ? Store->leaf(First).Extent.Begin : End, End};
}

NodeRange Node::children() const { return {*this, NodeRange::Pick::Children}; }

NodeRange Node::allChildren() const {
  return {*this, NodeRange::Pick::AllChildren};
}

NodeRange Node::subtree() const { return {*this, NodeRange::Pick::Subtree}; }

NodeRange Node::leaves() const { return {*this, NodeRange::Pick::Leaves}; }

NodeRange Node::labelled(std::uint32_t Label) const {
  return {*this, NodeRange::Pick::Labelled, Label};
}

NodeRange Node::children(std::string_view Label) const {
  if (!Store)
    return children();
  const detail::PackedStrings &Names = Store->Table->LabelNames;
  std::uint32_t I = 0;
  while (I < Names.size() && Names[I] != Label)
    ++I;
  return labelled(I);
}

Node Node::child(std::string_view Label) const {
  return children(Label).front();
}

Node Node::child(std::size_t N) const {
  for (Node Child : children())
    if (N-- == 0)
      return Child;
  return {};
}

NodeRange::NodeRange(Node Top, Pick Which, std::uint32_t Label) {
  First.At = Top;
  First.Limit = Top.past();
  First.Label = Label;
  First.Which = Which;
  if (Top && Which != Pick::Subtree && Which != Pick::Leaves)
    ++First.At.Index;
  First.settle();
}

bool NodeRange::iterator::isWanted() const {
  switch (Which) {
  case Pick::Leaves:
    return !At.isRule();
  case Pick::Children:
    return At.isRule() || At.isToken();
  case Pick::Labelled:
    return At.entry().label() == 1 + Label;
  case Pick::Subtree:
  case Pick::AllChildren:
    break;
  }
  return true;
}

} // namespace llgen
