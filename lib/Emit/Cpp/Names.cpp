//===- Names.cpp - C++ names for the parts of a grammar -------------------===//

#include "Names.h"

#include "llgen/Emit/Cpp.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llgen;

static bool isPlain(char C) { return llvm::isAlnum(C) || C == '_'; }

std::string llgen::namespaceFor(const std::string &GrammarName) {
  return cpp::isReserved(GrammarName) ? GrammarName + "_" : GrammarName;
}

cpp::Names::Names(const Grammar &G)
    : Namespace(namespaceFor(G.Name)), Tokens(G.Terminals.size()) {
  llvm::StringSet<> Used;
  auto Claim = [&](const std::string &Wanted) {
    std::string Name = Wanted;
    for (unsigned N = 2; !Used.insert(Name).second; ++N)
      Name = Wanted + "_" + std::to_string(N);
    return Name;
  };

  // Named tokens come first, so that a literal never takes their names.
  for (bool Literals : {false, true})
    for (TerminalId Id : llvm::drop_begin(G.Terminals.ids())) {
      const Terminal &T = G.Terminals[Id];
      bool IsKeyword = T.IsLiteral && llvm::all_of(T.Name, isPlain);
      if (T.IsLiteral == Literals)
        Tokens[index(Id)] =
            Claim((IsKeyword ? "Kw_" : "Tok_") + spellOut(T.Name));
    }
  Tokens[index(EndTerminal)] = "EndOfInput";

  for (const Rule &R : G.Rules)
    Rules.push_back(Claim("Rule_" + identifierOf(R.Name)));
  for (const std::string &Label : G.Labels)
    Labels.push_back(Claim("Label_" + spellOut(Label)));
  for (RuleId Start : G.Starts) {
    std::string Name = identifierOf(G.Rules[Start].Name);
    Name[0] = llvm::toUpper(Name[0]);
    Entries.push_back(Claim("parse" + Name));
  }
}
