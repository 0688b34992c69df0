//===- DerivationView.cpp - Printing derivations and traces ---------------===//
//
// Both replay the tree with a stack of pending nodes. A line shows only the
// symbols near the step, so the output stays linear in the input.
//
//===----------------------------------------------------------------------===//

#include "Views.h"
#include "llgen/Runtime/Detail/Text.h"

#include <algorithm>
#include <ostream>

namespace llgen::detail {
namespace {

using NodeStack = std::vector<Node>;

/// The names of at most \p Limit nodes from the top of \p Stack, each after a
/// space.
std::string namesAtTop(const NodeStack &Stack, std::size_t Limit,
                       bool TopFirst) {
  std::vector<std::string_view> Names;
  for (auto It = Stack.rbegin(); It != Stack.rend() && Names.size() < Limit;
       ++It)
    Names.push_back(It->name());
  if (Stack.size() > Limit)
    Names.emplace_back("...");
  if (!TopFirst)
    std::reverse(Names.begin(), Names.end());
  std::string Out;
  for (std::string_view Name : Names)
    (Out += ' ') += Name;
  return Out;
}

/// Replaces the top of \p Stack with its children.
void expandTop(NodeStack &Stack, bool FirstOnTop) {
  NodeRange Children = Stack.back().children();
  Stack.pop_back();
  auto First = Stack.insert(Stack.end(), Children.begin(), Children.end());
  if (FirstOnTop)
    std::reverse(First, Stack.end());
}

std::string productionOf(Node Rule) {
  std::string Out = std::string(Rule.name()) + " ::=";
  for (Node Child : Rule.children())
    (Out += ' ') += Child.name();
  return Rule.children().empty() ? Out + " %empty" : Out;
}

void printStep(std::ostream &OS, std::string Stack, std::string Input,
               const std::string &Action) {
  constexpr std::size_t StackWidth = 32, InputWidth = 28;
  Stack.resize(std::max(Stack.size(), StackWidth), ' ');
  Input.resize(std::max(Input.size(), InputWidth), ' ');
  OS << Stack << " | " << Input << " | " << Action << '\n';
}

} // namespace

void printDerivation(std::ostream &OS, const Tree &Syntax,
                     DerivationOrder Order) {
  constexpr std::size_t Limit = 40;
  bool IsLeftmost = Order == DerivationOrder::Leftmost;
  // The form is these two stacks, top to top.
  NodeStack Done, Pending = {Syntax.root()};
  const NodeStack &Left = IsLeftmost ? Done : Pending;
  const NodeStack &Right = IsLeftmost ? Pending : Done;
  OS << Syntax.root().name() << '\n';
  while (!Pending.empty() && OS) {
    if (!Pending.back().isRule()) {
      Done.push_back(Pending.back());
      Pending.pop_back();
      continue;
    }
    expandTop(Pending, IsLeftmost);
    std::string Form =
        namesAtTop(Left, Limit, false) + namesAtTop(Right, Limit, true);
    OS << "=>" << (Form.empty() ? " %empty" : Form) << '\n';
  }
}

void printTrace(std::ostream &OS, const Tree &Syntax) {
  constexpr std::size_t StackLimit = 8, InputLimit = 5;
  NodeRange Leaves = Syntax.root().leaves();
  NodeStack Input(Leaves.begin(), Leaves.end());
  NodeStack Stack = {Input.back(), Syntax.root()};
  std::reverse(Input.begin(), Input.end());
  printStep(OS, "stack", "input", "action");
  while (!Stack.empty() && OS) {
    Node Top = Stack.back(), Next = Input.back();
    auto Step = [&](const std::string &Action) {
      printStep(OS, namesAtTop(Stack, StackLimit, false).substr(1),
                namesAtTop(Input, InputLimit, true).substr(1), Action);
    };
    if (Next.isDeleted()) {
      Step("delete " + quoteJSON(Next.text()));
      Input.pop_back();
    } else if (Top.isRule()) {
      Step(productionOf(Top));
      expandTop(Stack, true);
    } else {
      Step(Top.isEnd() ? "accept"
                       : (Top.isInserted() ? "insert " : "match ") +
                             quoteJSON(Top.text()));
      Stack.pop_back();
      Input.pop_back();
    }
  }
}

} // namespace llgen::detail
