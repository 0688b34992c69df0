//===- Node.cpp - Reading the syntax tree ---------------------------------===//

#include "llgen/Runtime/Tree.h"

namespace llgen {

std::uint32_t Node::alternative() const {
  // The alternatives of a rule are consecutive.
  const detail::Packed &RuleOf = Store->Table->AlternativeRule;
  std::uint32_t First = entry().kind();
  while (First > 0 && RuleOf[First - 1] == RuleOf[First])
    --First;
  return entry().kind() - First;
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
  return entry().Label ? Store->Table->LabelNames[entry().Label - 1] : "";
}

std::string_view Node::text() const {
  if (isInserted())
    return Store->Record->Texts[entry().Link];
  return Store->Src->text(range());
}

std::string_view Node::leadingTrivia() const {
  std::uint32_t I = Index;
  while (I > 0 && Store->Entries[I - 1].role() == Role::Rule)
    --I;
  std::uint32_t Begin = I ? Store->Entries[I - 1].Extent.End : 0;
  return Store->Src->text({Begin, range().Begin});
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
    return At.entry().Label == 1 + Label;
  case Pick::Subtree:
  case Pick::AllChildren:
    break;
  }
  return true;
}

} // namespace llgen
