//===- Builder.cpp - The actions of the grammar-file parser ---------------===//

#include "Builder.h"
#include "Literal.h"

#include "llgen/Grammar/Limits.h"

#include "llvm/ADT/StringSwitch.h"

namespace llgen::syntax {

using llvm::StringRef;
using Repeat = llgen::Element::Repeat;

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
  W.Where = W.Whole = T.range();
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

static Clause startClause(const Token &Keyword) {
  return {StringRef(Keyword.text()).lower(), Keyword.range(), {}};
}

void Builder::directive(const Token &Keyword) {
  Result.Directives.push_back({startClause(Keyword), {}});
}

void Builder::clause(const Token &Keyword) {
  Result.Directives.back().Clauses.push_back(startClause(Keyword));
}

void Builder::word(const Token &T) {
  Directive &D = Result.Directives.back();
  (D.Clauses.empty() ? D.Words : D.Clauses.back().Words).push_back(decode(T));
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
  Open.push_back(makeGroup(Name.range()));
}

void Builder::parameters(const Token &Angled) {
  Result.Rules.back().Parameters = decode(Angled);
}

void Builder::endRule() {
  Result.Rules.back().Alternatives = std::move(Open.back().Alternatives);
  Open.pop_back();
}

void Builder::beginAlternative(const Token &First) {
  std::uint32_t Begin = First.range().Begin;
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
  alternative().When.back().Window.back().Symbols.push_back(decode(Symbol));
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
  Where.End = std::max(Where.End, Last.range().End);
}

Element &Builder::amend(const Token &Last) {
  extendTo(Last);
  Element &E = alternative().Elements.back();
  E.Where.End = std::max(E.Where.End, Last.range().End);
  return E;
}

void Builder::element(Element::Kind What, const Token &First,
                      const Token &Last) {
  Element &E = alternative().Elements.emplace_back();
  E.What = What;
  E.Where = First.range();
  amend(Last).Operand = decode(Last);
}

void Builder::beginGroup(const Token &Opener) {
  if (Open.size() == limits::MaxNesting + 1)
    limits::reportNesting(Opener.range(), Report);
  Open.push_back(makeGroup(Opener.range()));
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
  E.Where = Symbol.range();
}

void Builder::arguments(const Token &Angled) {
  amend(Angled).Arguments = decode(Angled);
}

void Builder::beginBans(const Token &Keyword) {
  amend(Keyword).Bans.push_back(startClause(Keyword));
}

void Builder::ban(const Token &Name) {
  amend(Name).Bans.back().Words.push_back(decode(Name));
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
