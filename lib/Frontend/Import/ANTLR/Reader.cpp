//===- Reader.cpp - Reading one .g4 file ----------------------------------===//

#include "Reader.h"
#include "../Assembler.h"
#include "../Omissions.h"
#include "import_antlr.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Limits.h"
#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using llvm::StringRef;

namespace {

class Reader {
public:
  Reader(const SourceSet::Member &From, Reporter &Report)
      : From(From), Report(Report) {}

  File read(Node Root);

private:
  bool checkNesting(Node Root);
  void readDeclaration(Node Part);
  void readOptions(Node Options, WrittenRule *Owner);
  void readRule(Node Written);
  void readChoice(Node Choice, std::vector<Branch> &Branches);
  void readElement(Node Element, Term &Out);
  void readAtom(Node Atom, Term &Out);

  // These are kept out of the functions that recurse on groups, whose frames
  // must be small.
  LLVM_ATTRIBUTE_NOINLINE void readOtherPart(Node Part, Branch &Out);
  LLVM_ATTRIBUTE_NOINLINE void readLeaf(Node Leaf, Term &Out);
  LLVM_ATTRIBUTE_NOINLINE void readAtomExtras(Node Atom);
  LLVM_ATTRIBUTE_NOINLINE void flattenSet(Term &Not);

  void readAssociativity(Node Settings, Branch &Out);
  void readCommand(Node Written);
  void drop(const llvm::Twine &What, Node Where);
  Range place(Node N) const { return From.place(N.range()); }
  Snippet word(Node N) const { return {std::string(N.text()), place(N)}; }

  const SourceSet::Member &From;
  Reporter &Report;
  File Result;
  Omissions Dropped;
};

} // namespace

static bool is(Node N, std::string_view Name) { return N.name() == Name; }

static bool isBlankCode(Node Code) {
  return StringRef(Code.text()).trim("{} \t\r\n").empty();
}

void Reader::drop(const llvm::Twine &What, Node Where) {
  // The first character of a piece of code is enough to point at.
  Range First = place(Where.leaves().front());
  if (StringRef("{[").contains(Where.text().front()))
    First.End = First.Begin + 1;
  Dropped.add(What.str(), First);
}

/// \p Owner is the rule that has the options, or null for the grammar's.
void Reader::readOptions(Node Options, WrittenRule *Owner) {
  for (Node Setting : Options.children()) {
    if (!is(Setting, "Setting"))
      continue;
    const StringRef Name = Setting.child("name").text();
    const Node Value = Setting.child("value");
    const StringRef Text = Value ? StringRef(Value.text()).trim('\'') : "";
    if (Name == "caseInsensitive") {
      if (Text != "true" && Text != "false")
        Report.error("bad-option", place(Setting),
                     "caseInsensitive is either true or false");
      if (Owner)
        Owner->IgnoresCase = Text == "true";
      else
        Result.IgnoresCase = Text == "true";
    } else if (Name == "tokenVocab" && !Owner && !Text.empty()) {
      Result.Vocabulary = {Text.str(), place(Value)};
    } else {
      drop("the option " + Name, Setting);
    }
  }
}

void Reader::readAssociativity(Node Settings, Branch &Out) {
  for (Node Setting : Settings.children()) {
    if (!is(Setting, "Setting"))
      continue;
    const StringRef Name = Setting.child("name").text();
    const Node Value = Setting.child("value");
    if (Name != "assoc")
      drop("the option " + Name, Setting);
    else if (Value && (Value.text() == "left" || Value.text() == "right"))
      Out.GroupsRight = Value.text() == "right";
    else
      Report.error("bad-option", place(Setting),
                   "assoc is either left or right");
  }
}

void Reader::readCommand(Node Written) {
  const Node Choice = Written.parent().parent();
  if (!is(Choice.parent(), "Rule") || Choice.child(1)) {
    Report.error("bad-command", place(Written),
                 "a command must end the only alternative of its rule; put the "
                 "alternatives in parentheses");
    return;
  }
  Command &C = Result.Rules.back().Commands.emplace_back();
  C.Name = word(Written.child("name"));
  if (Node Argument = Written.child("argument"))
    C.Argument = word(Argument);
}

/// Reads a part of an alternative that is no element.
void Reader::readOtherPart(Node Part, Branch &Out) {
  if (is(Part, "Settings"))
    readAssociativity(Part, Out);
  else if (is(Part, "Command"))
    readCommand(Part);
  else if (is(Part, "Name"))
    Out.Name = Part.text();
  else if (Part.child("predicate"))
    Report.warning("not-imported", {place(Part).Begin, place(Part).Begin + 1},
                   "this predicate is not carried over, and is taken to hold");
  else if (is(Part, "Code") && !isBlankCode(Part))
    drop(Result.Rules.back().IsLexical ? "a lexer action" : "an action", Part);
}

void Reader::readLeaf(Node Leaf, Term &Out) {
  Out.What = llvm::StringSwitch<Term::Kind>(Leaf.name())
                 .Case("upper", Term::Kind::Token)
                 .Case("lower", Term::Kind::Rule)
                 .Case("literal", Term::Kind::Literal)
                 .Case("set", Term::Kind::Set)
                 .Default(Term::Kind::Any);
  Out.Where = place(Leaf);
  StringRef Text = Leaf.text();
  if (Out.What == Term::Kind::Literal || Out.What == Term::Kind::Set) {
    Text = Text.drop_front().drop_back();
    if (Text.empty())
      Report.error("empty-literal", Out.Where,
                   "a literal or a set cannot be empty");
  }
  Out.Text = Text.str();
}

void Reader::readAtomExtras(Node Atom) {
  for (Node Part : Atom.children())
    if (is(Part, "arguments"))
      drop("an argument of a rule", Part);
    else if (is(Part, "Settings") || is(Part, "Options"))
      drop("an element's option", Part);
    else if (is(Part, "Action"))
      drop("an action", Part);
}

/// Replaces the group in `~( a | b )` with its members.
void Reader::flattenSet(Term &Not) {
  if (Not.Operands.front().What != Term::Kind::Group)
    return;
  std::vector<Term> Members;
  for (Branch &B : Not.Operands.front().Branches) {
    if (B.Terms.size() == 1 && B.Terms.front().Times == Repeat::Once)
      Members.push_back(std::move(B.Terms.front()));
    else
      Report.error("bad-set", B.Where,
                   "each alternative after '~' must be one character or token");
  }
  Not.Operands = std::move(Members);
}

void Reader::readAtom(Node Atom, Term &Out) {
  Out.Where = place(Atom);
  if (Node Body = Atom.child("body")) {
    Out.What = Term::Kind::Group;
    readChoice(Body, Out.Branches);
  } else if (Node Operand = Atom.child("operand")) {
    Out.What = Term::Kind::Not;
    readAtom(Operand, Out.Operands.emplace_back());
    flattenSet(Out);
  } else if (Node Last = Atom.child("last")) {
    Out.What = Term::Kind::Range;
    readLeaf(Atom.child(0), Out.Operands.emplace_back());
    readLeaf(Last, Out.Operands.emplace_back());
  } else {
    readLeaf(Atom.child(0), Out);
  }
  readAtomExtras(Atom);
}

void Reader::readElement(Node Element, Term &Out) {
  readAtom(Element.child("atom"), Out);
  if (Node Label = Element.child("label"))
    Out.Label = Label.text();
  if (Node Times = Element.child("times"))
    Out.Times = Times.text() == "?"   ? Repeat::Optional
                : Times.text() == "*" ? Repeat::Star
                                      : Repeat::Plus;
  Out.IsLazy = static_cast<bool>(Element.child("lazy"));
}

void Reader::readChoice(Node Choice, std::vector<Branch> &Branches) {
  for (Node Alt : Choice.children()) {
    if (!Alt.isRule())
      continue;
    Branch &Out = Branches.emplace_back();
    Out.Where = place(Alt);
    for (Node Part : Alt.children())
      if (is(Part, "Element"))
        readElement(Part, Out.Terms.emplace_back());
      else
        readOtherPart(Part, Out);
  }
}

void Reader::readRule(Node Written) {
  WrittenRule &R = Result.Rules.emplace_back();
  R.Name = word(Written.child("name"));
  R.Extent = place(Written);
  R.IsLexical = is(Written.child("name"), "upper");
  R.IsFragment = static_cast<bool>(Written.child("fragment"));
  if (!Result.Modes.empty())
    R.Mode = Result.Modes.back().Text;

  if (Result.What == (R.IsLexical ? File::Kind::Parser : File::Kind::Lexer))
    Report.error("misplaced-rule", R.Name.Where,
                 R.IsLexical ? "a parser grammar cannot have a lexer rule"
                             : "a lexer grammar cannot have a parser rule");
  else if (R.IsFragment && !R.IsLexical)
    Report.error("misplaced-rule", R.Name.Where,
                 "the name of a fragment starts with a capital letter");
  else if (R.Name.Text == "EOF")
    Report.error("misplaced-rule", R.Name.Where,
                 "EOF is the end of input, and cannot have a rule");

  for (Node Part : Written.children())
    if (is(Part, "Choice"))
      readChoice(Part, R.Branches);
    else if (is(Part, "Options"))
      readOptions(Part, &R);
    else if (is(Part, "Signature"))
      drop("a rule's parameter, result or variable", Part);
    else if (is(Part, "Action"))
      drop("an action", Part);
    else if (is(Part, "Handler"))
      drop("an exception handler", Part);
}

void Reader::readDeclaration(Node Part) {
  if (is(Part, "Options")) {
    readOptions(Part, nullptr);
  } else if (is(Part, "Imports")) {
    // In `import Alias = Name`, the grammar is the last name.
    for (Node Import : Part.children())
      if (Import.isRule())
        Result.Imports.push_back(
            word(Import.child(Import.children().size() - 1)));
  } else if (is(Part, "Tokens")) {
    for (Node Name : Part.subtree())
      if (is(Name, "Name"))
        Result.Tokens.push_back(word(Name));
  } else if (is(Part, "Mode")) {
    Result.Modes.push_back(word(Part.child(1)));
  } else if (is(Part, "Action") && !isBlankCode(Part.child(1))) {
    drop("the code of " + codeOnOneLine(Part.child(0).text()), Part);
  }
}

/// Reading recurses on groups and on `~`, so this comes first.
bool Reader::checkNesting(Node Root) {
  // One level is left for a group that precedence may need.
  constexpr std::size_t MaxDepth = limits::MaxNesting - 1;
  std::size_t Depth = 0;
  Node TooDeep;
  Root.walk(
      [&](Node N) {
        if (!TooDeep && is(N, "Atom") && ++Depth > MaxDepth)
          TooDeep = N;
        return !TooDeep;
      },
      [&](Node N) { Depth -= is(N, "Atom"); });
  if (TooDeep)
    Report.error("nesting-limit", place(TooDeep.leaves().front()),
                 "elements nest more than " + llvm::Twine(MaxDepth) + " deep");
  return !TooDeep;
}

File Reader::read(Node Root) {
  Result.Path = From.Src.name();
  Result.Name = word(Root.child("name"));
  if (Node Kind = Root.child("kind"))
    Result.What =
        Kind.text() == "lexer" ? File::Kind::Lexer : File::Kind::Parser;
  if (!checkNesting(Root))
    return std::move(Result);
  for (Node Part : Root.children())
    if (is(Part, "Rule"))
      readRule(Part);
    else
      readDeclaration(Part);
  Dropped.report(Report);
  attachComments(Root, From, Result);
  return std::move(Result);
}

std::optional<File> antlr::readFile(SourceSet::Member &From, Reporter &Report) {
  Reporter Own;
  std::optional<File> Result;
  if (checkEncoding(From.Src, Own)) {
    ParseResult Parse = import_antlr::parse(From.Src, treeOptions());
    if (isValid(Parse, Own))
      Result = Reader(From, Report).read(Parse.Syntax.root());
  }
  for (Diagnostic &D : Own.Diagnostics)
    Report.Diagnostics.push_back(From.place(std::move(D)));
  return Result;
}
