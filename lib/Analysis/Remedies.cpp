//===- Remedies.cpp - Advice on settling a conflict -----------------------===//

#include "Remedies.h"

#include "Wording.h"
#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"

#include <set>

using namespace llgen;
using Role = Nonterminal::Role;

static constexpr const char *ExpectIt =
    "if the winner is the one you mean, count this conflict in %expect; if "
    "not, ";

/// Precedence settles only whether an operand or the expression around it takes
/// an operator. This looks outwards from the operator loop of \p C for another
/// reader of its token, and prefers one in the middle of an alternative.
std::optional<Remedies::Follower> Remedies::findFollower(const Clash &C) const {
  const RuleId Rule = choiceOf(C).Origin;
  const unsigned Token = index(C.Tokens.front());
  std::optional<Follower> Found;
  std::vector<NonterminalId> Work = {B.Productions[C.Loser].Left};
  std::set<NonterminalId> Seen = {Work.front()};
  for (std::size_t Next = 0; Next != Work.size(); ++Next) {
    for (Site At : Ahead.callsOf(Work[Next])) {
      const Production &P = B.Productions[At.In];
      bool Reads = false, CanEnd = true;
      for (const Item &I : llvm::drop_begin(P.Items, At.Index + 1)) {
        if (I.isTerminal())
          Reads |= I.Value == Token;
        else if (I.isNonterminal() &&
                 (B.Nonterminals[I.nonterminal()].Is != Role::Operators ||
                  B.Nonterminals[I.nonterminal()].Origin != Rule))
          Reads |= S.First[I.nonterminal()][Token];
        CanEnd = S.isNullable(I);
        if (!CanEnd)
          break;
      }
      if (Reads && !CanEnd)
        return Follower{At, true};
      // Precedence does apply to an operand that can end the rule itself.
      if (Reads && !Found && B.Nonterminals[P.Left].Origin != Rule)
        Found = {At, false};
      if (CanEnd && Seen.insert(P.Left).second)
        Work.push_back(P.Left);
    }
  }
  return Found;
}

Note Remedies::forOperator(const Clash &C) {
  const Nonterminal &N = choiceOf(C);
  const std::string Rule = quoteRule(G, N);
  const std::string Token = listTokens(G, C.Tokens.front());
  std::optional<Follower> After = findFollower(C);
  if (!After)
    return {N.Where,
            "declare the operators' precedence with %left, %right or "
            "%nonassoc, and give %prec to an alternative that ends in " +
                Rule + " and has none"};

  llvm::BitVector GoingOn = Ahead.secondTokens(C.Winner, C.Tokens.front());
  if (!GoingOn.anyCommon(Ahead.secondTokens(C.Loser, C.Tokens.front())) &&
      !Ahead.isExhausted())
    return {B.Productions[C.Winner].Where,
            (C.NeverMatches ? "" : ExpectIt) +
                ("start this alternative with a %peek of " + Token +
                 " and what may follow it there")};

  std::string Advice = Token + " can also follow " + Rule +
                       " here, where precedence does not apply; ";
  if (After->IsInMiddle)
    Advice += "move the operators that bind tighter than " + Token +
              ", and the primaries, to a new rule, and call that rule here";
  else
    Advice +=
        ExpectIt + ("require a token, such as a separator, after " + Rule);
  return {B.Productions[After->At.In].Where, Advice};
}

/// The advice for leaving `X ++ ","` or `X ** ","` on its separator.
std::optional<std::string> Remedies::forList(const Clash &C) const {
  const Nonterminal &N = choiceOf(C);
  if (N.Is != Role::Loop || !isWayOut(B, C.Loser))
    return std::nullopt;
  const Element *List = nullptr;
  forEachElement(G.Rules[N.Origin].Alternatives, [&](const Element &E) {
    if (E.Separator && placeOf(E.Where) == placeOf(N.Where))
      List = &E;
  });
  if (!List)
    return std::nullopt;

  std::string Member = "ITEM";
  if (List->isWildcard()) {
    return std::string(C.NeverMatches ? "" : ExpectIt) +
           "write the loop out, and guard it with %peek or %not";
  }
  if (!needsBrackets(*List)) {
    const Element &Only = List->Alternatives.front().Elements.front();
    Member = Only.What == Element::Kind::Rule
                 ? G.Rules[Only.Rule].Name
                 : G.Terminals[Only.Term].spelling();
  }
  std::string Round = G.Terminals[*List->Separator].spelling() + " " + Member;
  std::string Loop = Member + " ( %peek(" + Round + ") " + Round + " )*";
  return std::string(C.NeverMatches ? "" : ExpectIt) +
         (needsBrackets(*List) ? "make the item a rule, ITEM, and " : "") +
         "let the list look past its separator by writing it as: " +
         (List->Times == Element::Repeat::Star ? "[ " + Loop + " ]" : Loop);
}

Note Remedies::find(const Clash &C) {
  const Nonterminal &N = choiceOf(C);
  if (N.Is == Role::Operators && isWayOut(B, C.Loser))
    return forOperator(C);
  if (C.What == Clash::Kind::BothEmpty)
    return {N.Where, "let only one of them be empty"};
  if (std::optional<std::string> Advice = forList(C))
    return {N.Where, *Advice};
  if (C.What == Clash::Kind::FirstFollow)
    return {N.Where, ExpectIt + std::string("guard it with %peek or %if")};
  if (const Guard &When = B.Productions[C.Loser].When;
      !When.empty() && !isException(When))
    return {N.Where, "put the guarded alternative first"};
  return {N.Where, "left-factor the common start by writing both alternatives "
                   "out in one rule, or guard the first with %peek or %if"};
}

std::string Remedies::forAmbiguity(const Clash &C) const {
  const Nonterminal &N = choiceOf(C);
  if (N.Is == Role::Operators && isWayOut(B, C.Loser) && !findFollower(C))
    return "declare the operators' precedence with %left, %right or %nonassoc";
  if (C.What == Clash::Kind::BothEmpty)
    return N.Is == Role::Suffixes || N.Is == Role::Factored
               ? "let only one alternative match this phrase"
               : "let only one side be empty";
  if (C.What == Clash::Kind::FirstFollow)
    return "to get the other tree, guard this choice with %peek or %not";
  return "to get the other tree, reorder the alternatives or guard the first";
}
