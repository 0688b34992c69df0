//===- Legend.cpp - What generated code calls a grammar's parts -----------===//

#include "Legend.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llgen;

Legend::Legend(const Compilation &C) : C(C), Public(C.Written) {
  llvm::StringSet<> Used;
  for (const Nonterminal &N : C.Lowered.Nonterminals) {
    const std::string &Origin = C.Written.Rules[N.Origin].Name;
    std::string Name = N.Name;
    if (Name.rfind(Origin, 0) == 0)
      Name.replace(0, Origin.size(), identifierOf(Origin));
    llvm::for_each(Name,
                   [](char &Byte) { Byte = llvm::isAlnum(Byte) ? Byte : '_'; });
    if (!llvm::isAlpha(Name.front()))
      Name.insert(0, "Rule");
    while (!Used.insert(Name).second)
      Name += "_" + std::to_string(Nonterminals.size());
    Nonterminals.add(std::move(Name));
  }
}

std::vector<std::string> Legend::tokens(llvm::ArrayRef<unsigned> Kinds) const {
  std::vector<std::string> Names;
  for (unsigned Kind : Kinds)
    Names.push_back(token(Kind));
  return Names;
}

std::string Legend::describe(ProductionId P) const {
  const BNF &B = C.Lowered;
  std::string Text = B.Nonterminals[B.Productions[P].Left].Name + " ::=";
  std::size_t Head = Text.size();
  for (const Item &I : B.Productions[P].Items) {
    if (I.isTerminal())
      Text.append(" ").append(C.Table.View.TerminalNames[I.Value]);
    else if (I.isNonterminal())
      Text.append(" ").append(B.Nonterminals[I.nonterminal()].Name);
  }
  if (Text.size() == Head)
    Text += B.Productions[P].IsEof ? " %eof" : " %empty";
  if (llvm::StringRef Name = alternativeName(C.Written, B, P); !Name.empty())
    Text.append(" #").append(Name);
  return Text + " ;";
}

std::string Legend::describe(detail::MarkerId M) const {
  const Grammar &G = C.Written;
  auto [Kind, Arg, Back] = C.Table.View.marker(M);
  switch (Kind) {
  case MarkerKind::Open:
    return "open " + G.Rules[RuleId{Arg}].Name;
  case MarkerKind::Reopen:
    return "reopen " + G.Rules[RuleId{Arg}].Name;
  case MarkerKind::Close: {
    const Rule &R = G.Rules[RuleId{C.Table.View.AlternativeRule[Arg]}];
    const std::string &Name = R.Alternatives[Arg - R.FirstAlternative].Name;
    return "close " + R.Name + ", alternative " +
           std::to_string(Arg - R.FirstAlternative + 1) +
           (Name.empty() ? "" : " #" + Name);
  }
  case MarkerKind::Label:
    return "label " + G.Labels[Arg];
  case MarkerKind::Action:
    return "action " + std::to_string(Arg);
  case MarkerKind::Pop:
    return "end of a group";
  case MarkerKind::Args:
    return "arguments " + std::to_string(Arg);
  case MarkerKind::EndArgs:
    return "end of arguments " + std::to_string(Arg);
  }
  llvm_unreachable("unknown kind of marker");
}

std::string Legend::describe(detail::GuardTest Test) const {
  if (Test.Is == detail::GuardTest::Predicate)
    return "%if, predicate " + std::to_string(Test.Arg);
  if (Test.Is == detail::GuardTest::Fork)
    return "a fork in " + C.Lowered.Nonterminals[Test.forking()].Name;
  if (Test.Is == detail::GuardTest::Gap)
    return keywordOf(Test.gap());
  constexpr std::size_t MaxNamed = 4;
  const detail::Tables &T = C.Table.View;
  std::vector<std::string> Places;
  for (unsigned Ahead = 0; Ahead != T.peekLength(Test.peek()); ++Ahead) {
    if (std::optional<GapTest> Before = T.peekPlace(Test.peek(), Ahead).Before)
      Places.emplace_back(keywordOf(*Before));
    std::vector<std::string> Names;
    for (TokenKind Kind : T.peekSet(Test.peek(), Ahead))
      if (Names.size() <= MaxNamed)
        Names.emplace_back(Names.size() == MaxNamed ? "..."
                                                    : T.TerminalNames[Kind]);
    Places.push_back(Names.size() == 1 ? Names[0]
                                       : "(" + llvm::join(Names, " | ") + ")");
  }
  return "%peek(" + llvm::join(Places, " ") + ")";
}

std::string llgen::lineComment(llvm::StringRef Text) {
  // Compilers warn of trigraphs, and of characters that reorder text.
  std::string Safe = "// ";
  for (char C : Text) {
    if (C == '?' && Safe.back() == '?')
      Safe += '\\';
    if (llvm::isPrint(C))
      Safe += C;
    else
      Safe += "\\x" + llvm::toHex(llvm::StringRef(&C, 1));
  }
  return Safe;
}
