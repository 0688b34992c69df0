//===- ImportBNF.cpp - Reading textbook BNF -------------------------------===//

#include "Assembler.h"
#include "import_bnf.h"

#include "llgen/Analysis/Conflicts.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Limits.h"
#include "llgen/Tables/Compile.h"
#include "llgen/Transform/Lower.h"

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
  void checkNotation(Node Choice);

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

static bool isBare(Node N, std::initializer_list<StringRef> Texts) {
  return N.isToken(Tok_bare) && llvm::is_contained(Texts, StringRef(N.text()));
}

/// Books differ in their notation. This warns where a sign most likely has a
/// meaning that it does not have here.
void BNFReader::checkNotation(Node Choice) {
  auto Literal = [&](Node N, StringRef Meant) {
    Report.warning("doubtful-notation", N.range(),
                   "'" + StringRef(N.text()) + "' is read as a literal; " +
                       Meant + ", or quote it");
  };
  Node Bar, Unclosed;
  for (Node Written : Choice.children()) {
    if (!Written.isRule()) {
      if (Bar && Bar.range().End == Written.range().Begin)
        Report.warning(
            "doubtful-notation", {Bar.range().Begin, Written.range().End},
            "'||' is read as an empty alternative; quote it for a literal");
      Bar = Written;
      continue;
    }
    const std::vector<Node> Parts(Written.children().begin(),
                                  Written.children().end());
    auto Touches = [&](std::size_t I) {
      return I != 0 && I != Parts.size() &&
             Parts[I - 1].range().End == Parts[I].range().Begin;
    };
    std::vector<Node> Open;
    for (std::size_t I = 0; I != Parts.size(); ++I) {
      const Node N = Parts[I];
      if (isBare(N, {"::="}))
        Literal(N, "write <name> to start a rule");
      else if (isBare(N, {"*", "+", "?"}) && Touches(I) && !Touches(I + 1) &&
               (!Parts[I - 1].isToken(Tok_bare) || isBare(Parts[I - 1], {")"})))
        Literal(N, "write { } for a loop and [ ] for an option");
      else if (isBare(N, {"λ"}) && Parts.size() == 1)
        Literal(N, "write ε for the empty string");
      else if (isBare(N, {"...", ".."}) && Parts.size() == 1 && Bar)
        Literal(N, "write out a range");
      else if (N.isRule() &&
               StringRef(N.text()).drop_front().ltrim().size() == 1)
        Report.warning(
            "doubtful-notation", N.range(),
            "this is read as an empty group; quote the brackets for literals");
      else if (isBare(N, {"("}))
        Open.push_back(N);
      else if (isBare(N, {")"}) && !Open.empty())
        Open.pop_back();
      else if (isBare(N, {")"}) && Unclosed && Parts.size() > 1)
        Literal(std::exchange(Unclosed, {}), "give a choice a rule of its own");
    }
    if (!Open.empty() && Parts.size() > 1)
      Unclosed = Open.back();
  }
}

std::vector<Alternative> BNFReader::readChoice(Node Choice, unsigned Depth) {
  checkNotation(Choice);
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

/// The order of alternatives means nothing in BNF, but in llgen the first wins.
/// So an empty one goes last if it would keep a later one from a token, as it
/// would keep an `else` from being read.
static void putEmptyLast(Grammar &G) {
  constexpr std::size_t MaxCells = 1 << 28;
  const BNF B = lower(G, {/*Strict=*/true});
  if (B.Nonterminals.size() * G.Terminals.size() > MaxCells)
    return;
  const Sets S = computeSets(G, B);
  for (RuleId R : G.Rules.ids()) {
    const NonterminalId N{index(R)};
    llvm::ArrayRef<ProductionId> Choice = B.Nonterminals[N].Productions;
    auto IsSymbol = [](Item I) { return I.isSymbol(); };
    auto IsEmpty = [&](ProductionId P) {
      return llvm::none_of(B.Productions[P].Items, IsSymbol);
    };
    // A left-recursive alternative comes after the empty one in any case.
    auto Loses = [&](ProductionId Id) {
      const Production &P = B.Productions[Id];
      const auto Head = llvm::find_if(P.Items, IsSymbol);
      return firstOf(S, P).anyCommon(S.Follow[N]) &&
             (Head->isTerminal() || Head->nonterminal() != N);
    };
    if (llvm::none_of(Choice.drop_until(IsEmpty), Loses))
      continue;
    std::vector<Alternative> &Alternatives = G.Rules[R].Alternatives;
    std::stable_partition(
        Alternatives.begin(), Alternatives.end(),
        [](const Alternative &Alt) { return !Alt.Elements.empty(); });
  }
}

/// Whether only `%lookahead auto` makes the parser accept all that \p G
/// derives.
static bool needsLookahead(const Grammar &G) {
  CompileOptions Options;
  Options.ChecksChoices = false;
  Reporter Errors;
  if (std::unique_ptr<Compilation> C = compile(G, Options, Errors))
    return !findConflicts(C->Lowered, C->Analysis, C->Choices).empty();
  return llvm::any_of(Errors.Diagnostics, [](const Diagnostic &D) {
    return D.Code == "left-recursion" || D.Code == "dead-end";
  });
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
  std::optional<Grammar> G = Out.finish();
  if (G) {
    putEmptyLast(*G);
    G->AutoLookahead = needsLookahead(*G);
  }
  return G;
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
  // The token of a rule for a bracket includes the line end, so the last line
  // needs one too.
  Source Ended(Src.name(), std::string(Src.text()) + '\n');
  ParseResult Parse = import_bnf::parse(Ended, treeOptions());
  std::optional<Grammar> G;
  if (isValid(Parse, Report))
    G = BNFReader(Src, Report).read(Parse.Syntax.root());
  for (Diagnostic &D : Report.Diagnostics)
    clip(D, Src.text().size());
  return G;
}
