//===- Precedence.cpp - The order of alternatives as levels ---------------===//
//
// In a left-recursive rule of ANTLR's, an earlier alternative binds tighter. So
// each operator gets a level, from the last to the first:
//
//   e : '-' e | e '*' e | e ('+' | '-') e | N ;
//
//   %left "+" "-"
//   %left "*"
//   %right E_1
//   e ::= "-" e %prec E_1 | e "*" e | e ( "+" | "-" ) e | N ;
//
// The level goes to the operator's tokens where that has no other effect, and
// otherwise to a name for %prec.
//
//===----------------------------------------------------------------------===//

#include "../../../Transform/Corners.h"
#include "Rules.h"

#include "llgen/Grammar/Walk.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::import;

namespace {

/// Which ends of an alternative are calls of its own rule.
enum class Shape { Primary, Prefix, Suffix, Binary };

struct Operator {
  RuleId In;
  Alternative *Alt;
  Shape Is;
  Precedence Prec;
};

class LevelBuilder {
public:
  explicit LevelBuilder(Assembler &Out)
      : Out(Out), G(Out.G), Edges(G), HasLevels(G.Rules.size()),
        IsBarred(G.Terminals.size()) {}

  void run();

private:
  void findOperators(RuleId R);
  void barTokens(const Alternative &Alt, bool MayEndInOne);
  bool giveToTokens(const Operator &Op);
  void giveName(const Operator &Op);
  void freeOperands(RuleId In, Alternative &Alt, bool IsTop);
  LLVM_ATTRIBUTE_NOINLINE void freeLast(Alternative &Alt, Element &Call,
                                        bool IsTop);

  Assembler &Out;
  Grammar &G;
  transform::Corners Edges;
  std::vector<Operator> Operators;
  IndexedVector<RuleId, char> HasLevels;
  /// The tokens whose level would act on an alternative that it is not for.
  IndexedVector<TerminalId, char> IsBarred;
  /// Level 1 is kept for the operands that take every operator.
  static constexpr Precedence Lowest = {1, Associativity::Left};
  unsigned NumLevels = Lowest.Level;
  std::map<unsigned, std::string> Names;
};

} // namespace

static Shape shapeOf(const Alternative &Alt, RuleId R) {
  auto Calls = [&](const Element &E) {
    return E.What == Element::Kind::Rule && E.Rule == R;
  };
  if (Alt.Elements.size() < 2)
    return Shape::Primary;
  if (Calls(Alt.Elements.front()))
    return Calls(Alt.Elements.back()) ? Shape::Binary : Shape::Suffix;
  return Calls(Alt.Elements.back()) ? Shape::Prefix : Shape::Primary;
}

/// The tokens of an operator that is one token or a choice of them, as in
/// `e ("+" | "-") e`. Empty for any other.
static std::vector<TerminalId> tokensOf(const Alternative &Alt, Shape Is) {
  if (Is == Shape::Primary ||
      Alt.Elements.size() != (Is == Shape::Binary ? 3U : 2U))
    return {};
  const Element &Sign = Alt.Elements[Is != Shape::Prefix];
  if (Sign.What == Element::Kind::Terminal)
    return {Sign.Term};
  if (Sign.Times != Element::Repeat::Once || Sign.isWildcard())
    return {};
  std::vector<TerminalId> Tokens;
  for (const Alternative &One : Sign.Alternatives) {
    if (One.Elements.size() != 1 ||
        One.Elements.front().What != Element::Kind::Terminal)
      return {};
    Tokens.push_back(One.Elements.front().Term);
  }
  return Tokens;
}

/// A rule needs levels if it has an operator loop and an operand to limit. A
/// run of prefix operators can share a level, and so can a run of suffix ones.
void LevelBuilder::findOperators(RuleId R) {
  std::vector<Operator> Own;
  bool Loops = false, Limits = false;
  for (Alternative &Alt : llvm::reverse(G.Rules[R].Alternatives)) {
    const Shape Is = shapeOf(Alt, R);
    const bool GroupsRight =
        std::exchange(Alt.Prec, std::nullopt) || Is == Shape::Prefix;
    Loops |= Is == Shape::Binary || Is == Shape::Suffix;
    Limits |= Is == Shape::Binary || Is == Shape::Prefix;
    if (Is == Shape::Primary)
      continue;
    const bool Shares =
        Is != Shape::Binary && !Own.empty() && Own.back().Is == Is;
    Own.push_back(
        {R, &Alt, Is,
         Shares ? Own.back().Prec
                : Precedence{++NumLevels, GroupsRight ? Associativity::Right
                                                      : Associativity::Left}});
  }
  HasLevels[R] = Loops && Limits;
  if (HasLevels[R])
    llvm::append_range(Operators, Own);
}

/// A token gives its level to any alternative that holds it. That does no harm
/// where nothing follows the token.
void LevelBuilder::barTokens(const Alternative &Alt, bool MayEndInOne) {
  for (const Element &E : Alt.Elements) {
    const bool IsHarmless = MayEndInOne && &E == &Alt.Elements.back() &&
                            E.Times == Element::Repeat::Once;
    if (E.What == Element::Kind::Terminal && !IsHarmless)
      IsBarred[E.Term] = true;
    for (const Alternative &Inner : E.Alternatives)
      barTokens(Inner, IsHarmless);
  }
}

bool LevelBuilder::giveToTokens(const Operator &Op) {
  const std::vector<TerminalId> Tokens = tokensOf(*Op.Alt, Op.Is);
  if (Tokens.empty() || llvm::any_of(Tokens, [&](TerminalId T) {
        return IsBarred[T] || G.Terminals[T].Prec;
      }))
    return false;
  for (TerminalId T : Tokens)
    G.Terminals[T].Prec = Op.Prec;
  return true;
}

/// `mulExpr` becomes `MUL_EXPR`.
static std::string inCapitals(llvm::StringRef Name) {
  return llvm::StringRef(llvm::convertToSnakeFromCamelCase(Name)).upper();
}

/// A level is called after its alternative: by its name, or else its number.
void LevelBuilder::giveName(const Operator &Op) {
  const Rule &R = G.Rules[Op.In];
  std::string &Name = Names[Op.Prec.Level];
  if (Name.empty())
    Name = Out.freshName(
        !Op.Alt->Name.empty()
            ? inCapitals(Op.Alt->Name)
            : inCapitals(R.Name) + "_" +
                  llvm::itostr(Op.Alt - R.Alternatives.data() + 1));
  Op.Alt->Prec = Op.Prec;
  Op.Alt->PrecName = Name;
}

/// Gives \p Call the lowest level, in a group unless it ends one already.
void LevelBuilder::freeLast(Alternative &Alt, Element &Call, bool IsTop) {
  Alternative *Holder = &Alt;
  if (IsTop) {
    Element Group;
    Group.What = Element::Kind::Group;
    Group.Where = Group.Alternatives.emplace_back().Where = Call.Where;
    Group.Alternatives.front().Elements.push_back(std::move(Call));
    Call = std::move(Group);
    Holder = &Call.Alternatives.front();
  }
  std::string &Name = Names[Lowest.Level];
  if (Name.empty())
    Name = Out.freshName("LOWEST");
  Holder->Prec = Lowest;
  Holder->PrecName = Name;
}

/// llgen limits each operand that can end an operator, such as both in
/// `e "like" e [ "escape" e ]`. ANTLR limits none in a suffix operator.
void LevelBuilder::freeOperands(RuleId In, Alternative &Alt, bool IsTop) {
  for (Element &E : llvm::reverse(Alt.Elements)) {
    if (IsTop && &E == &Alt.Elements.front())
      return;
    const bool IsOptional = transform::isOptional(E);
    for (Alternative &Inner : E.Alternatives)
      freeOperands(In, Inner, /*IsTop=*/false);
    if (E.What == Element::Kind::Rule && HasLevels[E.Rule] &&
        Edges.canEndWith(E.Rule, In))
      freeLast(Alt, E, IsTop);
    if (!IsOptional)
      return;
  }
}

void LevelBuilder::run() {
  for (RuleId R : G.Rules.ids()) {
    findOperators(R);
    for (const Alternative &Alt : G.Rules[R].Alternatives)
      if (!HasLevels[R] || tokensOf(Alt, shapeOf(Alt, R)).empty())
        barTokens(Alt, /*MayEndInOne=*/!HasLevels[R]);
  }
  // A token such as "-" gets the level of its binary operator.
  llvm::stable_sort(Operators, [](const Operator &A, const Operator &B) {
    return A.Is > B.Is;
  });
  for (const Operator &Op : Operators) {
    if (!giveToTokens(Op))
      giveName(Op);
    if (Op.Is == Shape::Suffix)
      freeOperands(Op.In, *Op.Alt, /*IsTop=*/true);
  }
}

void antlr::addPrecedence(Assembler &Out) { LevelBuilder(Out).run(); }
