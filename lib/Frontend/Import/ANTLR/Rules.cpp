//===- Rules.cpp - Parser rules to llgen's --------------------------------===//

#include "Rules.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;

namespace {

class RuleImporter {
public:
  RuleImporter(Vocabulary &Words, Assembler &Out, Reporter &Report)
      : Words(Words), Out(Out), Report(Report) {}

  void convert(const std::vector<Branch> &Branches,
               std::vector<Alternative> &Alternatives);

private:
  // These are kept out of convert(), which recurses on groups.
  LLVM_ATTRIBUTE_NOINLINE void convertLeaf(const Term &T, Element &E);
  LLVM_ATTRIBUTE_NOINLINE void finish(const Term &T, Element &E);
  void convertWildcard(const Term &T, Element &E);
  bool label(Element &E, unsigned Label);

  Vocabulary &Words;
  Assembler &Out;
  Reporter &Report;
};

} // namespace

static bool isToken(const Term &T) {
  return T.What == Term::Kind::Token || T.What == Term::Kind::Literal;
}

/// Neither ANTLR's wildcards nor llgen's match the end of input.
void RuleImporter::convertWildcard(const Term &T, Element &E) {
  E.What = Element::Kind::Group;
  E.Shape = Element::Form::Wildcard;
  for (const Term &Member : T.Operands)
    if (!isToken(Member))
      Report.error("bad-set", Member.Where,
                   "in a parser rule, '~' takes only tokens");
    else if (!Member.isEnd())
      E.Excepted.push_back(Words.tokenOf(Member));
  Alternative &Model = E.Alternatives.emplace_back();
  Model.Where = Model.Elements.emplace_back().Where = T.Where;
}

void RuleImporter::convertLeaf(const Term &T, Element &E) {
  if (T.isEnd()) {
    E.What = Element::Kind::Eof;
  } else if (isToken(T)) {
    E.Term = Words.tokenOf(T);
  } else if (T.What == Term::Kind::Any || T.What == Term::Kind::Not) {
    convertWildcard(T, E);
  } else if (T.What != Term::Kind::Rule) {
    Report.error("bad-set", T.Where,
                 "only a lexer rule can have a range of characters");
  } else if (std::optional<RuleId> R = Out.findRule(T.Text)) {
    E = elementOf(*R, T.Where);
  } else {
    Report.error("undefined-symbol", T.Where,
                 "no rule is called '" + T.Text + "'");
  }
}

/// The label of a group goes to the one symbol of each alternative.
bool RuleImporter::label(Element &E, unsigned Label) {
  if (E.isSymbol())
    E.Label = Label;
  else if (E.What == Element::Kind::Group && !E.isWildcard())
    E.Shape = Element::Form::Labelled;
  return llvm::all_of(E.Alternatives, [&](Alternative &Alt) {
    return Alt.Elements.size() == 1 && label(Alt.Elements.front(), Label);
  });
}

/// Gives \p E the label and the quantifier of \p T.
void RuleImporter::finish(const Term &T, Element &E) {
  E.Where = T.Where;
  if (!T.Label.empty() && !label(E, Out.label(T.Label)))
    Report.error("labelled-group", T.Where,
                 "a group with a label must be a choice of single symbols");
  for (const Branch &B : T.Branches)
    if (!B.Name.empty())
      Report.error("misplaced-name", B.Where,
                   "an alternative in a group cannot have a name");
  if (T.Times != Repeat::Once && E.What != Element::Kind::Group) {
    Alternative Only;
    Only.Where = T.Where;
    Only.Elements.push_back(std::exchange(E, {}));
    E.What = Element::Kind::Group;
    E.Where = T.Where;
    E.Alternatives.push_back(std::move(Only));
  }
  E.Times = T.Times;
  E.IsLazy = T.IsLazy;
}

void RuleImporter::convert(const std::vector<Branch> &Branches,
                           std::vector<Alternative> &Alternatives) {
  for (const Branch &B : Branches) {
    Alternative &Alt = Alternatives.emplace_back();
    Alt.Where = B.Where;
    for (const Term &T : B.Terms) {
      Element &E = Alt.Elements.emplace_back();
      if (T.What == Term::Kind::Group) {
        E.What = Element::Kind::Group;
        convert(T.Branches, E.Alternatives);
      } else {
        convertLeaf(T, E);
      }
      finish(T, E);
    }
  }
}

void antlr::importRules(const Linked &From, Vocabulary &Words, Assembler &Out,
                        Reporter &Report, Annotations &Notes) {
  // Alternatives may share a name in ANTLR. In llgen they cannot, and cannot
  // have that of a rule.
  NameSet Names;
  for (const WrittenRule *R : From.ParserRules)
    Names.fresh(Out.G.Rules[Out.rule(R->Name.Text, R->Name.Where)].Name);

  auto Attach = [&](Range Where, const Comments &Remarks) {
    if (!Remarks.empty())
      Notes.Attached[Where.Begin] = Remarks;
  };
  RuleImporter Importer(Words, Out, Report);
  for (auto [Written, R] : llvm::zip(From.ParserRules, Out.G.Rules)) {
    Importer.convert(Written->Branches, R.Alternatives);
    Attach(R.Where, Written->Remarks);
    for (auto [B, Alt] : llvm::zip(Written->Branches, R.Alternatives)) {
      Attach(B.Where, B.Remarks);
      if (!B.Name.empty())
        Alt.Name = Names.fresh(B.Name);
      if (B.GroupsRight)
        Alt.Prec = Precedence{0, Associativity::Right};
    }
  }
}
