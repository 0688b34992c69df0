//===- Builder.cpp - The actions of the grammar-file parser ---------------===//

#include "Builder.h"
#include "Literal.h"

#include "llgen/Grammar/Limits.h"

#include "llvm/ADT/StringSwitch.h"

namespace llgen::syntax {

using llvm::StringRef;
using Repeat = llgen::Element::Repeat;

/// Passes recurse on the arguments of templates.
static constexpr std::size_t MaxInstanceNesting = 32;

std::string Word::spelling() const {
  std::string Result = isLiteral() ? quoteLiteral(Text) : Text;
  const char *Lead = "!(";
  for (const Word &Argument : Arguments)
    Result += std::exchange(Lead, ", ") + Argument.spelling();
  return Arguments.empty() ? Result : Result + ")";
}

void Word::erase() {
  What = Kind::Name;
  Text = "!";
  Arguments.clear();
  Where = Whole = {Whole.Begin, Whole.Begin};
}

static Word::Kind kindOf(StringRef Text) {
  switch (Text.empty() ? '\0' : Text.front()) {
  case '"':
  case '\'':
    return Word::Kind::Literal;
  case '/':
    return Word::Kind::Pattern;
  case '{':
  case '<':
    return Word::Kind::Code;
  default:
    return Word::Kind::Name;
  }
}

Word Builder::decode(const Token &T) {
  StringRef Text = T.text();
  Word W;
  W.What = kindOf(Text);
  W.Where = W.Whole = rangeOf(T);
  if (W.What != Word::Kind::Name) {
    W.IsCaseless = Text.consume_back("i");
    Text = Text.slice(1, Text.size() - 1);
    if (!T.isInserted())
      W.Where = {W.Whole.Begin + 1, W.Whole.End - 1 - W.IsCaseless};
  }
  W.Text = Text.str();
  if (W.isLiteral() && !T.isInserted())
    W.Text = decodeLiteral(W, Report);
  return W;
}

Clause Builder::startClause(const Token &Keyword) const {
  return {StringRef(Keyword.text()).lower(), rangeOf(Keyword), {}};
}

void Builder::directive(const Token &Keyword) {
  Result.Directives.push_back({startClause(Keyword), {}, {}});
}

void Builder::clause(const Token &Keyword) {
  Result.Directives.back().Clauses.push_back(startClause(Keyword));
}

void Builder::word(const Token &T) {
  Directive &D = Result.Directives.back();
  append(D.Clauses.empty() ? D.Words : D.Clauses.back().Words, T);
}

void Builder::skipName(const Token &Name) {
  Result.Directives.back().Name = decode(Name);
}

void Builder::cost(const Token &Number) {
  Directive &D = Result.Directives.back();
  const Word &Keyword = D.Words.back();
  D.Clauses.push_back({StringRef(Keyword.Text).lower(), Keyword.Whole, {}});
  D.Words.pop_back();
  word(Number);
}

void Builder::costed(const Token &Symbol) {
  Result.Directives.back().Words.push_back(decode(Symbol));
}

static Element makeGroup(Range Where) {
  Element Group;
  Group.What = Element::Kind::Group;
  Group.Where = Where;
  return Group;
}

void Builder::beginRule(const Token &Name) {
  Result.Rules.emplace_back().Name = decode(Name);
  Open.push_back(makeGroup(rangeOf(Name)));
}

void Builder::templateParameter(const Token &Name) {
  Result.Rules.back().TemplateParameters.push_back(decode(Name));
}

void Builder::parameters(const Token &Angled) {
  Result.Rules.back().Parameters = decode(Angled);
}

void Builder::endRule(const Token &Semicolon) {
  Rule &Done = Result.Rules.back();
  Done.Extent = {Done.Name.Whole.Begin, rangeOf(Semicolon).End};
  Done.Alternatives = std::move(Open.back().Alternatives);
  Open.pop_back();
}

void Builder::beginInstance(const Token &Mark) {
  if (Instances.size() == MaxInstanceNesting)
    Report.error("nesting-limit", rangeOf(Mark),
                 "the uses of templates nest more than " +
                     llvm::Twine(MaxInstanceNesting) +
                     " deep; move some into a rule");
  Instances.push_back(Latest);
}

void Builder::templateArgument(const Token &Symbol) {
  append(Instances.back()->Arguments, Symbol);
}

void Builder::endInstance(const Token &Closer) {
  Word &Done = *Instances.back();
  Instances.pop_back();
  Done.Use = {Done.Whole.Begin, rangeOf(Closer).End};
  if (Instances.size() >= MaxInstanceNesting)
    Done.erase();
  if (!Open.empty() && !alternative().Elements.empty() &&
      &Done == &alternative().Elements.back().Operand)
    amend(Closer);
}

void Builder::beginAlternative(const Token &First) {
  std::uint32_t Begin = rangeOf(First).Begin;
  Open.back().Alternatives.emplace_back().Where = {Begin, Begin};
}

void Builder::beginCondition(const Token &Keyword) {
  using Kind = llgen::Condition::Kind;
  alternative().When.emplace_back().What =
      llvm::StringSwitch<Kind>(Keyword.text())
          .CaseLower("%not", Kind::Not)
          .CaseLower("%if", Kind::If)
          .Default(Kind::Peek);
}

void Builder::peekFurther(const Token &First) {
  alternative().When.back().Window.push_back({gapTestOf(First.text()), {}});
}

void Builder::peekAt(const Token &Symbol) {
  append(alternative().When.back().Window.back().Symbols, Symbol);
}

void Builder::predicate(const Token &Code) {
  alternative().When.back().Predicate = decode(Code);
  extendTo(Code);
}

void Builder::name(const Token &Name) {
  alternative().Name = decode(Name);
  extendTo(Name);
}

void Builder::extendTo(const Token &Last) {
  Range &Where = alternative().Where;
  Where.End = std::max(Where.End, rangeOf(Last).End);
}

Element &Builder::amend(const Token &Last) {
  extendTo(Last);
  Element &E = alternative().Elements.back();
  E.Where.End = std::max(E.Where.End, rangeOf(Last).End);
  return E;
}

void Builder::element(Element::Kind What, const Token &First,
                      const Token &Last) {
  Element &E = alternative().Elements.emplace_back();
  E.What = What;
  E.Where = rangeOf(First);
  amend(Last).Operand = decode(Last);
  Latest = &E.Operand;
}

void Builder::beginGroup(const Token &Opener) {
  if (Open.size() == limits::MaxNesting + 1)
    limits::reportNesting(rangeOf(Opener), Report);
  Open.push_back(makeGroup(rangeOf(Opener)));
  if (Opener.text() == "[")
    Open.back().Times = Repeat::Optional;
}

void Builder::endGroup(const Token &Closer) {
  Element Group = std::move(Open.back());
  Open.pop_back();
  if (Open.size() > limits::MaxNesting)
    Group.Alternatives.clear();
  alternative().Elements.push_back(std::move(Group));
  amend(Closer);
}

void Builder::labelledGroup() {
  std::vector<Element> &Elements = alternative().Elements;
  auto Label = Elements.end() - 2;
  Elements.back().Label = std::move(Label->Operand);
  Elements.erase(Label);
}

void Builder::except(const Token &Symbol) {
  amend(Symbol).Excepted.push_back(decode(Symbol));
}

void Builder::labelled(const Token &Symbol) {
  Element &E = amend(Symbol);
  E.Label = std::exchange(E.Operand, decode(Symbol));
  E.Where = rangeOf(Symbol);
  Latest = &E.Operand;
}

void Builder::arguments(const Token &Angled) {
  amend(Angled).Arguments = decode(Angled);
}

void Builder::beginBans(const Token &Keyword) {
  amend(Keyword).Bans.push_back(startClause(Keyword));
}

void Builder::ban(const Token &Name) {
  append(amend(Name).Bans.back().Words, Name);
}

void Builder::repeat(const Token &Operator) {
  Element &E = alternative().Elements.back();
  if (E.What == Element::Kind::Symbol || E.Times != Repeat::Once) {
    Element Group = makeGroup(E.Where);
    Alternative &Only = Group.Alternatives.emplace_back();
    Only.Where = E.Where;
    Only.Elements.push_back(std::move(E));
    E = std::move(Group);
  }
  char Sign = Operator.text().front();
  E.IsLazy = Operator.text().substr(1) == "?";
  amend(Operator).Times = Sign == '?'   ? Repeat::Optional
                          : Sign == '*' ? Repeat::Star
                                        : Repeat::Plus;
}

void Builder::separator(const Token &Symbol) {
  amend(Symbol).Separator = decode(Symbol);
}

} // namespace llgen::syntax
