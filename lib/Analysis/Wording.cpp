//===- Wording.cpp - Lowered parts in terms of the written rules ----------===//

#include "Wording.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;

bool llgen::isWayOut(const BNF &B, ProductionId P) {
  return B.Productions[P].IsWayOut;
}

std::string llgen::quoteRule(const Grammar &G, const Nonterminal &N) {
  return "'" + G.Rules[N.Origin].Name + "'";
}

std::string llgen::listTokens(const Grammar &G,
                              llvm::ArrayRef<TerminalId> Tokens) {
  constexpr std::size_t MaxShown = 6;
  std::vector<std::string> Names;
  for (TerminalId T : Tokens.take_front(MaxShown))
    Names.push_back(T == EndTerminal ? "end of input"
                                     : G.Terminals[T].spelling());
  if (Tokens.size() > MaxShown)
    Names.back() = std::to_string(Tokens.size() - MaxShown + 1) + " others";
  if (Names.size() == 1)
    return Names.front();
  return llvm::join(Names.begin(), Names.end() - 1, ", ") + " or " +
         Names.back();
}
