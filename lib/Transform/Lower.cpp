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
//===----------------------------------------------------------------------===//

#include "llgen/Transform/Lower.h"

#include "Operators.h"

#include <tuple>

using namespace llgen;
using namespace llgen::transform;

namespace {

using Role = Nonterminal::Role;
using Productions = std::vector<Production>;

class Lowering {
public:
  Lowering(const Grammar &G, const LowerOptions &Options)
      : G(G), Options(Options), Edges(G) {}

  BNF run();

private:
  /// A helper that is referred to but has no productions yet: a group, or what
  /// is left after a common prefix.
  struct Pending {
    NonterminalId Id;
    Part Group;
    std::vector<Sequence> Rests;
  };

  struct RuleState {
    unsigned NumHelpers = 0;
    bool IsLeftRecursive = false;
    /// The production that parses one primary.
    Production Primary;
    std::vector<Operator> Operators;
    /// By level, the operands that end an alternative of that precedence.
    std::map<unsigned, std::pair<Precedence, NonterminalId>> Operands;
  };

  NonterminalId addHelper(RuleId Origin, Role Is, Range Where);
  Item marker(Marker M);
  NonterminalId group(const Part &S);
  NonterminalId test(const Element &E);
  NonterminalId callee(const Part &S);
  void append(const Part &S, std::vector<Item> &Items);

  std::vector<Branch> branches(std::vector<Sequence> Sequences) const;
  Production produce(Branch B);
  Productions produce(std::vector<Sequence> Sequences);
  Production asOne(Productions Choice, Role Is, Range Where);
  void addWayOut(NonterminalId N, const Part &Group = {});
  void settle(NonterminalId N, const Binding &WayOut);

  void lowerRule(SplitRule Split);
  void lowerRests(NonterminalId N, std::vector<Sequence> Rests);
  void lowerGroup(NonterminalId N, const Part &S);
  void lowerList(NonterminalId N, const Part &S, Productions Members);
  void lowerPending();
  void defineOperand(NonterminalId N, Productions Rounds,
                     std::vector<TerminalId> Refused);
  void defineOperands(RuleId R);
  BNF finish();

  const Grammar &G;
  const LowerOptions &Options;
  Corners Edges;
  BNF Result;
  IndexedVector<NonterminalId, Productions> Bodies;
  IndexedVector<RuleId, RuleState> Rules;
  /// The rule whose alternatives are being lowered.
  RuleId Current{};
  std::deque<Pending> Queue;
  /// By a marker's fields, as a list of numbers.
  std::map<llvm::SmallVector<unsigned, 8>, unsigned> MarkerIds;
  /// By group and its Ending, so that copies of a sequence share their helpers.
  std::map<std::tuple<const Element *, unsigned, bool>, NonterminalId> Groups;
};

} // namespace

static Item call(NonterminalId N) {
  return {Item::Kind::Nonterminal, index(N)};
}
static Item match(TerminalId T) { return {Item::Kind::Terminal, index(T)}; }
static NonterminalId nonterminalOf(RuleId R) { return NonterminalId{index(R)}; }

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

static Role roleOf(const Element &Group) {
  if (Group.Times == Element::Repeat::Star && !Group.Separator)
    return Role::Loop;
  return isOptional(Group) ? Role::Option : Role::Group;
}

NonterminalId Lowering::group(const Part &S) {
  Binding Ending = S.Ending.value_or(Binding());
  auto [Entry, IsNew] = Groups.try_emplace(
      {S.Written, Ending.Prec ? Ending.Prec->Level : 0, Ending.IsExplicit});
  if (IsNew) {
    Entry->second = addHelper(Current, roleOf(*S.Written), S.Written->Where);
    Queue.push_back({Entry->second, S, {}});
  }
  return Entry->second;
}

/// The helper for an %eof or an %adjacent, which reads nothing but may refuse.
NonterminalId Lowering::test(const Element &E) {
  auto [Entry, IsNew] = Groups.try_emplace({&E, 0, false});
  if (!IsNew)
    return Entry->second;
  Entry->second = addHelper(Current, Role::Group, E.Where);
  Production &Empty = Bodies[Entry->second].emplace_back(plain({}, E.Where));
  if (E.What == Element::Kind::Eof)
    Empty.IsEof = true;
  else
    Empty.When = {{Condition::Kind::Adjacent, {}}};
  return Entry->second;
}

/// Precedence limits an operand only where its operators could also follow the
/// current rule. Elsewhere yacc has no conflict to settle, and shifts.
NonterminalId Lowering::callee(const Part &S) {
  RuleId R = S.Written->Rule;
  if (!Rules[R].IsLeftRecursive || !S.Ending || !S.Ending->Prec ||
      !Edges.canEndWith(R, Current))
    return nonterminalOf(R);
  const Precedence &Context = *S.Ending->Prec;
  auto [Entry, IsNew] = Rules[R].Operands.try_emplace(Context.Level);
  if (IsNew) {
    Entry->second = {Context, addHelper(R, Role::Operand, G.Rules[R].Where)};
    Result.Nonterminals.back().Context = Context;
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
  case Element::Kind::Adjacent:
    return Items.push_back(call(test(E)));
  case Element::Kind::Rule:
    if (E.Arguments)
      Items.push_back(marker({MarkerKind::Args, *E.Arguments}));
    Items.push_back(call(callee(S)));
    if (E.Arguments)
      Items.push_back(marker({MarkerKind::EndArgs, *E.Arguments}));
  }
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
  for (const Part &S : B.Prefix.Parts)
    append(S, P.Items);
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
  for (const Alternative &A : Group.Alternatives)
    bind(G, Sequences.emplace_back(expandMember(A)), S.Ending);
  Productions Members = produce(std::move(Sequences));

  if (Group.Times == Element::Repeat::Plus || Group.Separator)
    lowerList(N, S, std::move(Members));
  else if (Group.Times == Element::Repeat::Star)
    Bodies[N] = followedBy(std::move(Members), N);
  else
    Bodies[N] = std::move(Members);
  if (isOptional(Group))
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

void Lowering::lowerRule(SplitRule Split) {
  for (Sequence &D : llvm::concat<Sequence>(Split.Primaries, Split.Operators))
    bind(G, D, Binding());
  Productions Primaries = produce(std::move(Split.Primaries));
  RuleState &State = Rules[Current];
  if (!State.IsLeftRecursive) {
    Bodies[nonterminalOf(Current)] = std::move(Primaries);
    return;
  }

  State.Primary =
      asOne(std::move(Primaries), Role::Operand, G.Rules[Current].Where);
  for (Branch &B : branches(std::move(Split.Operators))) {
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

BNF Lowering::finish() {
  for (NonterminalId N : Bodies.ids())
    for (Production &P : Bodies[N]) {
      P.Left = N;
      Result.Nonterminals[N].Productions.push_back(
          Result.Productions.add(std::move(P)));
    }
  return std::move(Result);
}

BNF Lowering::run() {
  Result.IsAuto = G.AutoLookahead && !Options.Strict;
  Rules.resize(G.Rules.size());
  Bodies.resize(G.Rules.size());
  IndexedVector<RuleId, SplitRule> Splits;
  for (RuleId R : G.Rules.ids()) {
    Result.Nonterminals.add(
        {G.Rules[R].Name, Role::Rule, R, G.Rules[R].Where, {}, {}});
    Splits.add(Options.Strict ? SplitRule{expandRule(G, R), {}}
                              : splitLeftRecursion(G, R));
    Rules[R].IsLeftRecursive = !Splits[R].Operators.empty();
  }
  for (RuleId R : G.Rules.ids()) {
    Current = R;
    lowerRule(std::move(Splits[R]));
    lowerPending();
  }
  // Only now is it known at which precedences each rule is entered.
  for (RuleId R : G.Rules.ids())
    if (Rules[R].IsLeftRecursive)
      defineOperands(R);
  return finish();
}

BNF llgen::lower(const Grammar &G, const LowerOptions &Options) {
  return Lowering(G, Options).run();
}
