//===- Lower.cpp - Written rules to plain productions ---------------------===//
//
// Loops are tail calls, so they take no stack:
//
//   x*         L ::= x L | %empty
//   x ++ ","   G ::= x L              L ::= "," x L | %empty
//   x ** ","   G ::= x L | %empty
//
// A left-recursive rule is its primaries and then a loop over its operators.
// The operand at the end of an alternative is the same with fewer operators:
//
//   E ::= P L                L ::= "+" E' L | "*" P L | %empty
//   E' ::= P L'              L' ::= "*" P L' | %empty
//
// Under `%lookahead auto`, LeftCorners.cpp takes over left recursion.
//
//===----------------------------------------------------------------------===//

#include "Lowering.h"

#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"

using namespace llgen;
using namespace llgen::transform;

static Item match(TerminalId T) { return {Item::Kind::Terminal, index(T)}; }

static Production plain(std::vector<Item> Items, Range Where) {
  return {{}, std::move(Items), {}, Where};
}

static Productions followedBy(Productions Choice, NonterminalId N) {
  for (Production &P : Choice)
    P.Items.push_back(call(N));
  return Choice;
}

NonterminalId Lowering::addHelper(RuleId Origin, Role Is, Range Where) {
  std::string Name =
      G.Rules[Origin].Name + "." + std::to_string(++Rules[Origin].NumHelpers);
  Bodies.emplace_back();
  return Result.Nonterminals.add({std::move(Name), Is, Origin, Where, {}, {}});
}

Item Lowering::marker(Marker M) {
  llvm::SmallVector<unsigned, 8> Key = {static_cast<unsigned>(M.Kind), M.Arg,
                                        M.Back};
  for (Item Symbol : M.Symbols)
    Key.push_back(2 * Symbol.Value + Symbol.isTerminal());
  auto [Entry, IsNew] =
      MarkerIds.try_emplace(std::move(Key), Result.Markers.size());
  if (IsNew)
    Result.Markers.push_back(std::move(M));
  return {Item::Kind::Marker, Entry->second};
}

static Role roleOf(const Part &S) {
  const Element &Group = *S.Written;
  if (S.IsLaterRounds ||
      (Group.Times == Element::Repeat::Star && !Group.Separator))
    return Role::Loop;
  return isOptional(Group) ? Role::Option : Role::Group;
}

NonterminalId Lowering::group(const Part &S) {
  Binding Ending = S.Ending.value_or(Binding());
  auto [Entry, IsNew] =
      Groups.try_emplace({S.Written, Ending.Prec ? Ending.Prec->Level : 0,
                          Ending.IsExplicit, S.IsLaterRounds});
  if (IsNew) {
    Entry->second = addHelper(Current, roleOf(S), S.Written->Where);
    Queue.push_back({Entry->second, S, {}});
  }
  return Entry->second;
}

/// The helper for an %eof or a gap test, which reads nothing but may refuse.
NonterminalId Lowering::test(const Element &E) {
  auto [Entry, IsNew] = Groups.try_emplace({&E, 0, false, false});
  if (!IsNew)
    return Entry->second;
  Entry->second = addHelper(Current, Role::Group, E.Where);
  Production &Empty = Bodies[Entry->second].emplace_back(plain({}, E.Where));
  if (E.What == Element::Kind::Eof)
    Empty.IsEof = true;
  else
    Empty.When = {Condition::gap(E.Test)};
  return Entry->second;
}

NonterminalId Lowering::enter(RuleId R) {
  if (std::exchange(Rules[R].AwaitsCall, false))
    Goals.push_back(nonterminalOf(R));
  return nonterminalOf(R);
}

NonterminalId Lowering::callee(const Part &S) {
  RuleId R = S.Written->Rule;
  if (!S.IsLimited)
    return enter(R);
  const Precedence &Context = *S.Ending->Prec;
  auto [Entry, IsNew] = Rules[R].Operands.try_emplace(Context.Level);
  if (IsNew) {
    Entry->second = {Context, addHelper(R, Role::Operand, G.Rules[R].Where)};
    Result.Nonterminals.back().Context = Context;
    if (Result.IsAuto)
      Goals.push_back(Entry->second.second);
  }
  return Entry->second.second;
}

void Lowering::append(const Part &S, std::vector<Item> &Items) {
  if (!S.Written)
    return Items.push_back(marker(S.Mark));
  const Element &E = *S.Written;
  switch (E.What) {
  case Element::Kind::Terminal:
    return Items.push_back(match(E.Term));
  case Element::Kind::Group:
    return Items.push_back(call(group(S)));
  case Element::Kind::Action:
    return Items.push_back(marker({MarkerKind::Action, E.Code}));
  case Element::Kind::Now:
    return Items.push_back({Item::Kind::Now, E.Code});
  case Element::Kind::Commit:
    return Items.push_back({Item::Kind::Commit, 0});
  case Element::Kind::Eof:
  case Element::Kind::Gap:
    return Items.push_back(call(test(E)));
  case Element::Kind::Rule:
    if (E.Arguments)
      Items.push_back(marker({MarkerKind::Args, *E.Arguments}));
    Items.push_back(call(Bans.add(callee(S), E.Bans)));
    if (E.Arguments)
      Items.push_back(marker({MarkerKind::EndArgs, *E.Arguments}));
  }
}

/// Precedence limits an operand only where its operators could also follow
/// \p Owner. Elsewhere yacc has no conflict to settle, and shifts.
bool Lowering::mayLimit(const Element &E, RuleId Owner) {
  if (E.What == Element::Kind::Rule)
    return Rules[E.Rule].HasOperators && Edges.canEndWith(E.Rule, Owner);
  return llvm::any_of(E.Alternatives, [&](const Alternative &A) {
    return llvm::any_of(A.Elements, [&](const Element &Inner) {
      return mayLimit(Inner, Owner);
    });
  });
}

void Lowering::bindAndLimit(Sequence &D, const std::optional<Binding> &Outer) {
  bind(G, D, Outer);
  for (Part &S : D.Parts)
    S.IsLimited = S.Ending && S.Ending->Prec && mayLimit(*S.Written, D.Owner);
}

std::vector<Branch> Lowering::branches(std::vector<Sequence> Sequences) const {
  if (!Options.Strict)
    return factor(G, std::move(Sequences));
  std::vector<Branch> Branches;
  for (Sequence &D : Sequences)
    Branches.push_back({std::move(D), {}});
  return Branches;
}

Production Lowering::produce(Branch B) {
  Production P{{}, {}, std::move(B.Prefix.When), B.Prefix.Where};
  // With no fork to fall back on, a leading gap test has to make the choice.
  for (std::size_t I = 0, Head = B.Prefix.head(); I != Head; ++I)
    if (!Result.IsAuto && B.Prefix.Parts[I].is(Element::Kind::Gap))
      P.When.push_back(Condition::gap(B.Prefix.Parts[I].Written->Test));
  Current = B.Prefix.Owner;
  for (const Part &S : B.Prefix.Parts)
    append(S, P.Items);
  llvm::append_range(P.Items, B.Prefix.Then);
  if (!B.Rests.empty()) {
    NonterminalId N = addHelper(Current, Role::Factored, P.Where);
    Queue.push_back({N, {}, std::move(B.Rests)});
    P.Items.push_back(call(N));
  }
  return P;
}

Productions Lowering::produce(std::vector<Sequence> Sequences) {
  Productions Choice;
  for (Branch &B : branches(std::move(Sequences)))
    Choice.push_back(produce(std::move(B)));
  return Choice;
}

/// A production for all of \p Choice that can be copied without copying the
/// choice, and so any conflict in it.
Production Lowering::asOne(Productions Choice, Role Is, Range Where) {
  if (Choice.size() == 1 && Choice.front().When.empty())
    return std::move(Choice.front());
  NonterminalId N = addHelper(Current, Is, Where);
  Bodies[N] = std::move(Choice);
  return plain({call(N)}, Where);
}

/// Marks the productions of \p N that yacc would shift rather than take the
/// last one, which reads nothing. This is how %prec settles a dangling else.
void Lowering::settle(NonterminalId N, const Binding &WayOut) {
  if (Options.Strict)
    return;
  for (Production &P : Bodies[N]) {
    auto Head = llvm::find_if(P.Items, [](Item I) { return I.isSymbol(); });
    if (Head != P.Items.end() && Head->isTerminal())
      P.WinsByPrecedence =
          decide(WayOut.Prec, G.Terminals[Head->terminal()].Prec) ==
          Decision::Shift;
  }
}

void Lowering::addWayOut(NonterminalId N, const Part &Group) {
  Production WayOut = plain({}, Result.Nonterminals[N].Where);
  WayOut.IsWayOut = true;
  const bool IsLazy = Group.Written && Group.Written->IsLazy;
  Bodies[N].insert(IsLazy ? Bodies[N].begin() : Bodies[N].end(),
                   std::move(WayOut));
  if (Group.Ending && !IsLazy)
    settle(N, *Group.Ending);
}

void Lowering::lowerRests(NonterminalId N, std::vector<Sequence> Rests) {
  bool HasWayOut = !Rests.back().reads();
  Binding WayOut = Rests.back().Binds;
  Productions Choice = produce(std::move(Rests));
  Bodies[N] = std::move(Choice);
  if (HasWayOut)
    settle(N, WayOut);
}

void Lowering::lowerGroup(NonterminalId N, const Part &S) {
  const Element &Group = *S.Written;
  std::vector<Sequence> Sequences;
  Current = Result.Nonterminals[N].Origin;
  for (const Alternative &A : Group.Alternatives)
    bindAndLimit(Sequences.emplace_back(expandMember(A, Current)), S.Ending);
  Productions Members = produce(std::move(Sequences));

  if (Group.Times == Element::Repeat::Plus || Group.Separator)
    lowerList(N, S, std::move(Members));
  else if (Group.Times == Element::Repeat::Star)
    Bodies[N] = followedBy(std::move(Members), N);
  else
    Bodies[N] = std::move(Members);
  if (S.isOptional())
    addWayOut(N, S);
}

/// A list whose first round differs from the later ones. A guard has to stand
/// in the choice that has the way out, so guarded members are not shared there.
void Lowering::lowerList(NonterminalId N, const Part &S, Productions Members) {
  const Element &Group = *S.Written;
  bool IsGuarded = llvm::any_of(
      Members, [](const Production &P) { return !P.When.empty(); });
  if (!IsGuarded)
    Members = {asOne(std::move(Members), Role::Group, Group.Where)};

  Productions Rounds = Members;
  if (Group.Separator) {
    Production Round = asOne(Members, Role::Group, Group.Where);
    Item Separator = match(*Group.Separator);
    Round.Items.insert(Round.Items.begin(),
                       {Separator, marker(popOf({Separator}))});
    Rounds = {std::move(Round)};
  }
  if (S.IsLaterRounds) {
    Bodies[N] = followedBy(std::move(Rounds), N);
    return;
  }
  NonterminalId Loop = addHelper(Current, Role::Loop, Group.Where);
  Bodies[N] = followedBy(std::move(Members), Loop);
  Bodies[Loop] = followedBy(std::move(Rounds), Loop);
  addWayOut(Loop, S);
}

void Lowering::lowerPending() {
  for (; !Queue.empty(); Queue.pop_front()) {
    Pending &Next = Queue.front();
    if (Next.Rests.empty())
      lowerGroup(Next.Id, Next.Group);
    else
      lowerRests(Next.Id, std::move(Next.Rests));
  }
}

void Lowering::lowerRule(RuleId R, Recursion Split) {
  std::vector<Sequence> &Rounds = Split.Rounds[R];
  for (Sequence &D : llvm::concat<Sequence>(Split.Primaries, Rounds))
    bindAndLimit(D, Binding());
  Productions Primaries = produce(std::move(Split.Primaries));
  if (Rounds.empty()) {
    Bodies[nonterminalOf(R)] = std::move(Primaries);
    return;
  }

  RuleState &State = Rules[R];
  State.Primary = asOne(std::move(Primaries), Role::Operand, G.Rules[R].Where);
  for (Branch &B : branches(std::move(Rounds))) {
    Operator &Op = State.Operators.emplace_back();
    Op.Tokens = Edges.first(B);
    if (B.Prefix.Binds.IsExplicit)
      Op.Fallback = B.Prefix.Binds.Prec;
    Op.Round = produce(std::move(B));
  }
}

void Lowering::defineOperand(NonterminalId N, Productions Rounds,
                             std::vector<TerminalId> Refused) {
  RuleId R = Result.Nonterminals[N].Origin;
  Bodies[N] = {Rules[R].Primary};
  if (Rounds.empty() && Refused.empty())
    return;
  NonterminalId Loop = addHelper(R, Role::Operators, G.Rules[R].Where);
  Bodies[N].front().Items.push_back(call(Loop));
  Bodies[Loop] = followedBy(std::move(Rounds), Loop);
  Result.Nonterminals[Loop].Refused = std::move(Refused);
  addWayOut(Loop);
}

/// The rule itself takes every operator, and none of them wins by precedence:
/// if one can follow the rule, that is a real conflict.
void Lowering::defineOperands(RuleId R) {
  const RuleState &State = Rules[R];
  Productions All;
  for (const Operator &Op : State.Operators)
    All.push_back(Op.Round);
  defineOperand(nonterminalOf(R), std::move(All), {});

  for (const auto &[Context, N] : llvm::make_second_range(State.Operands)) {
    std::vector<TerminalId> Refused;
    Productions Rounds =
        selectOperators(G, Edges, State.Operators, Context, Refused);
    defineOperand(N, std::move(Rounds), std::move(Refused));
  }
}

void Lowering::lowerForOneToken() {
  IndexedVector<RuleId, Recursion> Splits;
  for (RuleId R : G.Rules.ids()) {
    Splits.add(Options.Strict ? Recursion{expandRule(G, R), {}}
                              : splitRecursion(G, R));
    Rules[R].HasOperators = !Splits[R].Rounds.empty();
  }
  for (RuleId R : G.Rules.ids()) {
    lowerRule(R, std::move(Splits[R]));
    lowerPending();
  }
  // Only now is it known at which precedences each rule is entered.
  for (RuleId R : G.Rules.ids())
    if (Rules[R].HasOperators)
      defineOperands(R);
}

std::optional<BNF> Lowering::run() {
  Result.IsAuto = G.AutoLookahead && !Options.Strict;
  Rules.resize(G.Rules.size());
  Bodies.resize(G.Rules.size());
  for (RuleId R : G.Rules.ids())
    Result.Nonterminals.add(
        {G.Rules[R].Name, Role::Rule, R, G.Rules[R].Where, {}, {}});
  if (!Result.IsAuto)
    lowerForOneToken();
  else if (!lowerByLeftCorners(*this))
    return std::nullopt;
  if (!applyBans(G, Bans, Result, Bodies, Report))
    return std::nullopt;

  for (NonterminalId N : Bodies.ids())
    for (Production &P : Bodies[N]) {
      P.Left = N;
      Result.Nonterminals[N].Productions.push_back(
          Result.Productions.add(std::move(P)));
    }
  return std::move(Result);
}

/// With one token of lookahead, a lazy loop would end wherever the next token
/// can follow it in any context, and so lose input that it appears to match.
static bool checkNothingIsLazy(const Grammar &G, Reporter &Report) {
  bool Found = false;
  for (const Rule &R : G.Rules)
    forEachElement(R.Alternatives, [&](const Element &E) {
      if (!E.IsLazy)
        return;
      Found = true;
      Report.error("needs-lookahead", E.Where,
                   "'" + spellRepetition(E) +
                       "' needs %lookahead auto, since only the input after it "
                       "can tell where it ends");
    });
  return !Found;
}

std::optional<BNF> llgen::lower(const Grammar &G, const LowerOptions &Options,
                                Reporter &Report) {
  if (!G.AutoLookahead && !Options.Strict && !checkNothingIsLazy(G, Report))
    return std::nullopt;
  return Lowering(G, Options, Report).run();
}

BNF llgen::lower(const Grammar &G, const LowerOptions &Options) {
  Reporter Unread;
  return lower(G, Options, Unread).value();
}
