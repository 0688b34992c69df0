//===- Build.cpp - From the syntax tree to the AST ------------------------===//
//
// A repaired tree is as complete as any other, so only the children that the
// grammar makes optional are tested for null.
//
//===----------------------------------------------------------------------===//

#include "AST.h"
#include "tiger.h"

using llgen::Node;

namespace tiger::ast {

static Token tokenAt(Node N, LabelCode Label) { return N.child(Label).token(); }

static std::optional<Token> optionalTokenAt(Node N, LabelCode Label) {
  Node Child = N.child(Label);
  return Child ? std::optional(Child.token()) : std::nullopt;
}

static ExpPtr expAt(Node N, LabelCode Label) {
  Node Child = N.child(Label);
  return Child ? build(Child) : nullptr;
}

static std::vector<ExpPtr> expsAt(Node N, LabelCode Label) {
  std::vector<ExpPtr> Exps;
  for (Node Child : N.children(Label))
    Exps.push_back(build(Child));
  return Exps;
}

static std::vector<TypedName> buildFields(Node N) {
  std::vector<TypedName> Fields;
  for (Node Child : N.children())
    if (Child.isRule(Rule_tyfield))
      Fields.push_back(
          {tokenAt(Child, Label_name), tokenAt(Child, Label_annotation)});
  return Fields;
}

static TypeDec buildTypeDec(Node N) {
  Token Name = tokenAt(N, Label_name);
  Node Type = N.child(Label_definition);
  if (Type.child(0).isToken(Tok_lbrace))
    return {Name, RecordType{buildFields(Type)}};
  if (Type.child(0).isToken(Kw_array))
    return {Name, ArrayType{tokenAt(Type, Label_target)}};
  return {Name, AliasType{tokenAt(Type, Label_target)}};
}

/// The group that \p Decs ends with, which is new if the last is another kind.
template <typename Group> static Group &lastGroup(std::vector<Dec> &Decs) {
  if (Decs.empty() || !std::holds_alternative<Group>(Decs.back()))
    Decs.emplace_back(Group());
  return std::get<Group>(Decs.back());
}

static void addDec(Node N, std::vector<Dec> &Decs) {
  Token Name = tokenAt(N, Label_name);
  std::optional<Token> Type = optionalTokenAt(N, Label_annotation);
  if (N.isRule(Rule_tydec))
    lastGroup<TypeGroup>(Decs).push_back(buildTypeDec(N));
  else if (N.isRule(Rule_fundec))
    lastGroup<FunctionGroup>(Decs).push_back(
        {Name, buildFields(N), Type, expAt(N, Label_body)});
  else
    Decs.emplace_back(VarDec{Name, Type, expAt(N, Label_value)});
}

static Let buildLet(Node N) {
  std::vector<Dec> Decs;
  for (Node Child : N.children())
    if (Child.isRule(Rule_dec))
      addDec(Child.child(0), Decs);
  return {std::move(Decs), {expsAt(N, Label_item)}};
}

static NewRecord buildRecord(Node N) {
  NewRecord Record{tokenAt(N, Label_record), {}};
  for (Node Child : N.children())
    if (Child.isRule(Rule_binding))
      Record.Fields.emplace_back(tokenAt(Child, Label_field),
                                 expAt(Child, Label_value));
  return Record;
}

static void addSelectors(Node N, Variable &Var) {
  for (Node Child : N.children()) {
    if (Child.hasLabel(Label_field))
      Var.Selectors.emplace_back(Child.token());
    else if (Child.hasLabel(Label_index))
      Var.Selectors.emplace_back(build(Child));
    else if (Child.isRule(Rule_selector))
      addSelectors(Child, Var);
  }
}

/// An expression that starts with a name, whose label tells which it is.
static Exp::Forms buildNamed(Node N, Node Name) {
  if (Name.hasLabel(Label_callee))
    return Call{Name.token(), expsAt(N, Label_argument)};
  if (Name.hasLabel(Label_record))
    return buildRecord(N);
  if (Name.hasLabel(Label_array))
    return NewArray{Name.token(), expAt(N, Label_size), expAt(N, Label_value)};
  Variable Var{Name.token(), {}};
  addSelectors(N, Var);
  if (N.child(Label_value))
    return Assign{std::move(Var), expAt(N, Label_value)};
  return Var;
}

static Exp::Forms buildForm(Node N) {
  Node First = N.child(0);
  if (First.hasLabel(Label_left))
    return Binary{N.child(1).token(), build(First), expAt(N, Label_right)};
  switch (First.kind<TokenCode>()) {
  case Tok_id:
    return buildNamed(N, First);
  case Tok_lparen:
    return Sequence{expsAt(N, Label_item)};
  case Tok_minus:
    return Negate{expAt(N, Label_operand)};
  case Kw_if:
    return If{expAt(N, Label_test), expAt(N, Label_body),
              expAt(N, Label_otherwise)};
  case Kw_while:
    return While{expAt(N, Label_test), expAt(N, Label_body)};
  case Kw_for:
    return For{tokenAt(N, Label_name), expAt(N, Label_low),
               expAt(N, Label_high), expAt(N, Label_body)};
  case Kw_let:
    return buildLet(N);
  default:
    return Atom{First.token()};
  }
}

ExpPtr build(Node N) {
  return std::make_unique<Exp>(Exp{buildForm(N), N.range()});
}

Node findTooDeep(Node Program) {
  Node Found;
  unsigned Depth = 0;
  Program.walk(
      [&](Node N) {
        if (N.isRule(Rule_exp) && ++Depth > MaxDepth && !Found)
          Found = N;
        return true;
      },
      [&](Node N) { Depth -= N.isRule(Rule_exp); });
  return Found;
}

} // namespace tiger::ast
