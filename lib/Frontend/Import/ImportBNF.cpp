//===- ImportBNF.cpp - Reading textbook BNF -------------------------------===//

#include "Assembler.h"
#include "import_bnf.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Limits.h"

using namespace llgen;
using namespace llgen::import;
using namespace import_bnf;
using llvm::StringRef;

namespace {

class BNFReader {
public:
  BNFReader(const Source &Src, Reporter &Report)
      : Report(Report), Out(Src, Report) {}

  std::optional<Grammar> read(Node File);

private:
  RuleId ruleOf(Node Head);
  std::vector<Alternative> readChoice(Node Choice, unsigned Depth);
  Element readGroup(Node Group, unsigned Depth);
  Element readSymbol(Node Symbol);

  Reporter &Report;
  Assembler Out;
};

} // namespace

/// What stands in the angle brackets that start \p Leaf.
static StringRef nameOf(Node Leaf) {
  return StringRef(Leaf.text()).drop_front().split('>').first.rtrim();
}

RuleId BNFReader::ruleOf(Node Head) {
  std::uint32_t Begin = Head.range().Begin + 1;
  StringRef Name = nameOf(Head);
  return Out.rule(Name,
                  {Begin, Begin + static_cast<std::uint32_t>(Name.size())});
}

/// A nonterminal with no rule is left to the lexer.
Element BNFReader::readSymbol(Node Symbol) {
  const Range Where = Symbol.range();
  StringRef Text = Symbol.text();
  if (Symbol.isToken(Tok_quoted))
    Text = Text.drop_front().drop_back();
  if (!Symbol.isToken(Tok_nonterminal))
    return elementOf(Out.literal(Text, Where), Where);
  if (std::optional<RuleId> R = Out.findRule(nameOf(Symbol)))
    return elementOf(*R, Where);
  return elementOf(Out.token(nameOf(Symbol), Where), Where);
}

Element BNFReader::readGroup(Node Group, unsigned Depth) {
  Element E;
  E.What = Element::Kind::Group;
  E.Where = Group.range();
  E.Times = Group.text().front() == '[' ? Element::Repeat::Optional
                                        : Element::Repeat::Star;
  if (Depth > limits::MaxNesting)
    limits::reportNesting(Group.children().front().range(), Report);
  else
    E.Alternatives = readChoice(Group.child(1), Depth);
  return E;
}

std::vector<Alternative> BNFReader::readChoice(Node Choice, unsigned Depth) {
  std::vector<Alternative> Result;
  for (Node Written : Choice.children()) {
    if (!Written.isRule())
      continue;
    Alternative &Alt = Result.emplace_back();
    Alt.Where = Written.range();
    for (Node Part : Written.children())
      if (!Part.isToken(Tok_empty))
        Alt.Elements.push_back(Part.isRule() ? readGroup(Part, Depth + 1)
                                             : readSymbol(Part));
  }
  return Result;
}

std::optional<Grammar> BNFReader::read(Node File) {
  auto HeadOf = [](Node N) { return N.isRule() ? N.children().front() : N; };
  for (Node Written : File.children())
    ruleOf(HeadOf(Written));
  for (Node Written : File.children()) {
    std::vector<Alternative> Alternatives(1);
    if (Written.isRule()) {
      Alternatives = readChoice(Written.child(1), 0);
    } else {
      StringRef Bracket = StringRef(Written.text()).rtrim().take_back();
      Alternatives[0].Elements = {
          elementOf(Out.literal(Bracket, Written.range()), Written.range())};
    }
    llvm::append_range(Out.G.Rules[ruleOf(HeadOf(Written))].Alternatives,
                       Alternatives);
  }
  return Out.finish();
}

/// Cuts the ranges of \p D off at \p End.
static void clip(Diagnostic &D, std::uint32_t End) {
  auto Clip = [&](Range &R) {
    R = {std::min(R.Begin, End), std::min(R.End, End)};
  };
  Clip(D.Where);
  for (Note &N : D.Notes)
    Clip(N.Where);
  for (FixIt &Fix : D.Fixes)
    Clip(Fix.Where);
}

std::optional<Grammar> llgen::importBNF(Source &Src, Reporter &Report) {
  if (!checkEncoding(Src, Report))
    return std::nullopt;
  // A rule for a bracket takes its line end, which the last line may lack.
  Source Ended(Src.name(), std::string(Src.text()) + '\n');
  ParseResult Parse = import_bnf::parse(Ended, treeOptions());
  std::optional<Grammar> G;
  if (isValid(Parse, Report))
    G = BNFReader(Src, Report).read(Parse.Syntax.root());
  for (Diagnostic &D : Report.Diagnostics)
    clip(D, Src.text().size());
  return G;
}
