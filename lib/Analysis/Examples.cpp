//===- Examples.cpp - Shortest sentences through a production -------------===//
//
// An example is a path from a start rule down to the choice and a path from
// there down to the next token, with every other symbol replaced by its
// shortest string. Each is a shortest path, as in the nonunifying examples of
// Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts"
// (2015), but over nonterminals and not LR items.
//
//===----------------------------------------------------------------------===//

#include "Examples.h"

#include <map>

using namespace llgen;

ExampleFinder::ExampleFinder(const Grammar &G, const BNF &B, const Sets &S)
    : G(G), B(B), S(S), Shortest(B),
      Contexts(shortestContexts(G, B, Shortest)) {
  for (ProductionId P : B.Productions.ids()) {
    llvm::ArrayRef<Item> Items = items(P);
    NumItems += Items.size();
    std::vector<Sides> &Of = Around.emplace_back(Items.size(), Sides{0, 0});
    for (unsigned I = 1, J = Items.size() - 1; I < Items.size(); ++I, --J) {
      Of[I].Before =
          addLengths(Of[I - 1].Before, Shortest.lengthOf(Items[I - 1]));
      Of[J - 1].After = addLengths(Of[J].After, Shortest.lengthOf(Items[J]));
    }
  }
}

void ExampleFinder::findLeads() {
  std::vector<PathEdge> Steps;
  for (ProductionId P : B.Productions.ids()) {
    NonterminalId Left = B.Productions[P].Left;
    for (unsigned I = 0; I != items(P).size() && !Around[P][I].Before; ++I) {
      const Item &Head = items(P)[I];
      Length Rest = Around[P][I].After;
      if (Head.isNonterminal())
        Steps.push_back({Head.nonterminal(), Left, Rest, Site{P, I}});
      else if (Head.isTerminal() && Head.terminal() == Token)
        Steps.push_back({std::nullopt, Left, addLengths(1, Rest), Site{P, I}});
    }
  }
  Leads = shortestPaths(B, Steps);
}

/// The length of a production from \p At on, if that item starts with Token.
Length ExampleFinder::leadLength(Site At) const {
  const Item &Head = items(At.In)[At.Index];
  Length Own = NoString;
  if (Head.isNonterminal())
    Own = Leads[Head.nonterminal()].Cost;
  else if (Head.isTerminal() && Head.terminal() == Token)
    Own = 1;
  return addLengths(Own, Around[At.In][At.Index].After);
}

/// By position, the length of the shortest rest that starts with Token.
std::vector<Length> ExampleFinder::leadLengths(ProductionId P) const {
  std::vector<Length> Rests(items(P).size() + 1, NoString);
  for (unsigned I = items(P).size(); I-- != 0;) {
    Rests[I] = leadLength({P, I});
    if (Shortest.lengthOf(items(P)[I]) == 0)
      Rests[I] = std::min(Rests[I], Rests[I + 1]);
  }
  return Rests;
}

/// A path starts at the call that Token follows, and goes on through calls that
/// nothing need follow.
void ExampleFinder::findFollowedContexts() {
  std::vector<PathEdge> Steps;
  if (Token == EndTerminal)
    Steps = startSteps(G);
  for (ProductionId P : B.Productions.ids()) {
    NonterminalId Left = B.Productions[P].Left;
    std::vector<Length> Rests = leadLengths(P);
    for (unsigned I = 0; I != items(P).size(); ++I) {
      if (!items(P)[I].isNonterminal())
        continue;
      NonterminalId Callee = items(P)[I].nonterminal();
      auto [Before, After] = Around[P][I];
      Length Cost =
          addLengths(Contexts[Left].Cost, addLengths(Before, Rests[I + 1]));
      Steps.push_back({std::nullopt, Callee, Cost, Site{P, I}});
      if (After == 0)
        Steps.push_back({Left, Callee, Before, Site{P, I}});
    }
  }
  FollowedContexts = shortestPaths(B, Steps);
}

void ExampleFinder::appendShortest(llvm::ArrayRef<Item> Items,
                                   Example &Out) const {
  std::vector<Item> Stack(Items.rbegin(), Items.rend());
  while (!Stack.empty()) {
    Item Top = Stack.back();
    Stack.pop_back();
    if (Top.isTerminal())
      Out.Tokens.push_back(Top.terminal());
    else if (Shortest.lengthOf(Top) != 0)
      llvm::append_range(
          Stack,
          llvm::reverse(B.Productions[Shortest.Via[Top.nonterminal()]].Items));
  }
}

/// Appends the shortest string from \p From on that starts with Token.
void ExampleFinder::appendLead(Site From, Example &Out) {
  Length Best = leadLengths(From.In)[From.Index];
  while (leadLength(From) != Best)
    ++From.Index;

  std::vector<Site> Path = {From};
  while (items(From.In)[From.Index].isNonterminal()) {
    From = *Leads[items(From.In)[From.Index].nonterminal()].At;
    Path.push_back(From);
    Readers.push_back(From.In);
  }
  Out.Tokens.push_back(*Token);
  for (Site At : llvm::reverse(Path))
    appendShortest(items(At.In).drop_front(At.Index + 1), Out);
}

/// Makes \p Next the Token, if there are steps left.
bool ExampleFinder::turnTo(TerminalId Next) {
  if (NumSteps > MaxSteps)
    return false;
  if (std::exchange(Token, Next) != Next) {
    findLeads();
    findFollowedContexts();
    NumSteps += NumItems;
  }
  return true;
}

std::optional<Example> ExampleFinder::find(ProductionId P, TerminalId Next) {
  NumSteps += Readers.size() + Calls.size();
  Readers.clear();
  Calls.clear();
  if (G.Terminals[Next].Base && !predicts(S, Next, B.Productions[P]))
    Next = *G.Terminals[Next].Base;
  if (!turnTo(Next))
    return std::nullopt;

  NonterminalId Left = B.Productions[P].Left;
  Length Own = leadLengths(P).front();
  bool IsEmpty = Own == NoString;
  const PathEdge *Up = IsEmpty ? &FollowedContexts[Left] : &Contexts[Left];
  if (addLengths(Up->Cost, IsEmpty ? 0 : Own) > MaxLength)
    return std::nullopt;

  // How many of the calls end before the one that Token follows.
  std::size_t NumEnded = 0;
  for (bool Ending = IsEmpty; Up->At;) {
    Calls.push_back(*Up->At);
    Ending &= Up->From.has_value();
    NumEnded += Ending;
    Up =
        &(Ending ? FollowedContexts : Contexts)[B.Productions[Up->At->In].Left];
  }

  Example Out;
  for (Site At : llvm::reverse(Calls))
    appendShortest(items(At.In).take_front(At.Index), Out);
  Out.Position = Out.Tokens.size();
  if (!IsEmpty)
    appendLead({P, 0}, Out);
  for (std::size_t I = NumEnded; I != Calls.size(); ++I) {
    Site Rest{Calls[I].In, Calls[I].Index + 1};
    if (IsEmpty && I == NumEnded)
      appendLead(Rest, Out);
    else
      appendShortest(items(Rest.In).drop_front(Rest.Index), Out);
  }
  return Out;
}

std::vector<std::optional<Example>> llgen::findExamples(
    const Grammar &G, const BNF &B, const Sets &S,
    llvm::ArrayRef<std::pair<ProductionId, TerminalId>> Wanted) {
  // The examples for one token share a pass over the grammar.
  std::multimap<TerminalId, std::size_t> ByToken;
  for (std::size_t I = 0; I != Wanted.size(); ++I)
    ByToken.emplace(Wanted[I].second, I);
  std::vector<std::optional<Example>> Found(Wanted.size());
  ExampleFinder Examples(G, B, S);
  for (auto [Token, I] : ByToken)
    Found[I] = Examples.find(Wanted[I].first, Token);
  return Found;
}
