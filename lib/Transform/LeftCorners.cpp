//===- LeftCorners.cpp - Left recursion through several rules -------------===//
//
// The left-corner transform of Rosenkrantz and Lewis, "Deterministic left
// corner parsing" (1970), applied to each cycle of rules on its own. For
//
//   Var    ::= name | Prefix "." name ;
//   Call   ::= Prefix "(" ")" ;
//   Prefix ::= Var | Call ;
//
// a call of Var, the goal, parses a primary of any of the three. It then wraps
// the node that it has in another, round by round, and may stop at a Var:
//
//   Var         ::= name AfterVar
//   AfterVar    ::= <Prefix> AfterPrefix | %empty
//   AfterPrefix ::= "." name <Var> AfterVar | "(" ")" <Call> AfterCall
//   AfterCall   ::= <Prefix> AfterPrefix
//
// Here <R> stands for the markers that make the node of rule R. All these calls
// are tail calls. Each goal has its own After helpers, since they differ in
// where they may stop. An operand that precedence limits is a goal too. Direct
// left recursion is the case of a cycle of one rule.
//
//===----------------------------------------------------------------------===//

#include "Lowering.h"

#include "llgen/Grammar/Walk.h"

using namespace llgen;
using namespace llgen::transform;

namespace llgen::transform {

class LeftCorners {
public:
  explicit LeftCorners(Lowering &Out)
      : Out(Out), G(Out.G), CycleOf(G.Rules.size()) {
    for (const Terminal &T : G.Terminals)
      HaveLevel.push_back(T.Prec.has_value());
  }

  bool run();

private:
  /// Rules that can start one another.
  struct Cycle : Recursion {
    std::vector<RuleId> Members;
    /// If all the primaries are of one rule, the production that parses one.
    std::optional<Production> Primary;
  };

  /// A member of a cycle, as something other than a left operand calls it.
  struct Goal {
    Cycle &In;
    RuleId Rule;
    /// For an operand, what precedence leaves of the rounds after Rule.
    std::optional<Selection> Limit;
    /// By member, what can come after it.
    std::map<RuleId, NonterminalId> After;
    std::deque<RuleId> Undefined;
  };

  bool checkParameters(const Cycle &C);
  bool hasLevels(const std::vector<Sequence> &Rounds);
  bool addCycle(std::vector<RuleId> Members);
  void prepare(Cycle &C);

  std::vector<Item> after(Goal &For, RuleId Member);
  Productions produce(Goal &For, std::vector<Sequence> Sequences,
                      const llvm::BitVector *Undecided = nullptr);
  Productions start(Goal &For);
  void defineAfter(Goal &For, RuleId Member);
  void defineGoal(Cycle &C, NonterminalId N);
  bool defineGoals();

  void breakCycle(const Cycle &C);
  void defineUncalled(RuleId R);

  Lowering &Out;
  const Grammar &G;
  std::deque<Cycle> Cycles;
  IndexedVector<RuleId, Cycle *> CycleOf;
  /// The tokens that have a precedence.
  llvm::BitVector HaveLevel;
  /// The symbols and markers that the goals have copied so far.
  std::size_t Size = 0;
};

} // namespace llgen::transform

/// Whether no code of \p R runs before its node is complete, so that it does
/// not matter whose marker opens that node.
static bool runsCodeOnlyAtEnd(const Rule &R) {
  return llvm::all_of(R.Alternatives, [](const Alternative &A) {
    bool IsEarly = false;
    llvm::ArrayRef<Alternative> Whole = A;
    forEachElement(Whole, [&](const Element &E) {
      IsEarly |= E.Arguments ||
                 (E.What == Element::Kind::Action && &E != &A.Elements.back());
    });
    return !IsEarly;
  });
}

/// Whether messages about the input speak of \p R.
static bool isNamed(const Rule &R) { return R.Display || R.Message; }

/// Whether \p D only wraps its left operand in another node.
static bool onlyWraps(const Sequence &D) {
  return !D.reads() && D.When.empty();
}

static bool haveOneOwner(const std::vector<Sequence> &Sequences) {
  return llvm::all_of(Sequences, [&](const Sequence &D) {
    return D.Owner == Sequences.front().Owner;
  });
}

bool LeftCorners::checkParameters(const Cycle &C) {
  auto Found = llvm::find_if(
      C.Members, [&](RuleId R) { return !G.Rules[R].Parameters.empty(); });
  if (C.Members.size() == 1 || Found == C.Members.end())
    return true;
  const Rule &Other = G.Rules[C.Members[Found == C.Members.begin()]];
  Out.Report
      .error("left-operand-arguments", G.Rules[*Found].Where,
             "rule '" + G.Rules[*Found].Name +
                 "' cannot have parameters, since it is left-recursive through "
                 "other rules")
      .Notes.push_back({Other.Where, "'" + Other.Name + "' is one of them"});
  return false;
}

/// Whether precedence can keep an operand from any of \p Rounds.
bool LeftCorners::hasLevels(const std::vector<Sequence> &Rounds) {
  return llvm::any_of(Rounds, [&](Sequence D) {
    bind(G, D, Binding());
    return D.Binds.Prec ||
           (HaveLevel.any() && Out.Edges.first(D).anyCommon(HaveLevel));
  });
}

bool LeftCorners::addCycle(std::vector<RuleId> Members) {
  Recursion Split = splitRecursion(G, Members);
  if (Split.Rounds.empty())
    return true;
  Cycle &C = Cycles.emplace_back(Cycle{std::move(Split), Members, {}});
  for (RuleId R : Members) {
    CycleOf[R] = &C;
    Out.Rules[R].AwaitsCall = true;
    Out.Rules[R].HasOperators = hasLevels(C.Rounds[R]);
  }
  return checkParameters(C);
}

/// Comes after HasOperators is known for all rules.
void LeftCorners::prepare(Cycle &C) {
  std::map<RuleId, bool> IsShareable;
  for (RuleId R : C.Members)
    IsShareable[R] = C.Members.size() > 1 && !isNamed(G.Rules[R]) &&
                     runsCodeOnlyAtEnd(G.Rules[R]);
  auto Prepare = [&](Sequence &D) {
    Out.bindAndLimit(D, Binding());
    D.Parts.front().IsShareable = IsShareable[D.Owner];
  };
  llvm::for_each(C.Primaries, Prepare);
  for (std::vector<Sequence> &Rounds : llvm::make_second_range(C.Rounds)) {
    llvm::for_each(Rounds, Prepare);
    // Reading on comes before wrapping, as a shift does before a reduction.
    std::stable_partition(Rounds.begin(), Rounds.end(),
                          [](const Sequence &D) { return D.reads(); });
  }
}

/// What a production ends with once it has closed a node of \p Member.
std::vector<Item> LeftCorners::after(Goal &For, RuleId Member) {
  // Where there is no choice but to wrap the node, a call would only cost time.
  constexpr unsigned MaxInlined = 4;
  std::vector<Item> Items;
  for (unsigned I = 0; I != MaxInlined && Member != For.Rule; ++I) {
    const std::vector<Sequence> &Rounds = For.In.Rounds[Member];
    if (Rounds.size() != 1 || !onlyWraps(Rounds.front()))
      break;
    Member = Out.Current = Rounds.front().Owner;
    for (const Part &S : Rounds.front().Parts)
      Out.append(S, Items);
  }
  if (Member == For.Rule && For.Limit && For.Limit->Rounds.empty() &&
      For.Limit->Bars.empty())
    return Items;
  auto [Entry, IsNew] = For.After.try_emplace(Member);
  if (IsNew) {
    Entry->second = Out.addHelper(
        Member, For.In.Members.size() == 1 ? Role::Operators : Role::Suffixes,
        G.Rules[Member].Where);
    For.Undefined.push_back(Member);
  }
  Items.push_back(call(Entry->second));
  return Items;
}

/// If \p Undecided is given, a production that starts with none of those tokens
/// wins by precedence.
Productions LeftCorners::produce(Goal &For, std::vector<Sequence> Sequences,
                                 const llvm::BitVector *Undecided) {
  Productions Choice;
  for (const Sequence &D : Sequences)
    Size += D.Parts.size();
  for (Branch &B : Out.branches(std::move(Sequences))) {
    const bool Wins = Undecided && B.Prefix.reads() &&
                      !Out.Edges.first(B).anyCommon(*Undecided);
    std::vector<Item> Then;
    if (haveOneOwner(B.Rests))
      Then = after(For, B.Prefix.Owner);
    else
      for (Sequence &Rest : B.Rests)
        Rest.Then = after(For, Rest.Owner);
    Production &P = Choice.emplace_back(Out.produce(std::move(B)));
    llvm::append_range(P.Items, Then);
    P.WinsByPrecedence = Wins;
  }
  return Choice;
}

/// The productions of a goal: each primary, and what can come after it.
Productions LeftCorners::start(Goal &For) {
  Cycle &C = For.In;
  const Rule &Wanted = G.Rules[For.Rule];
  // A message names the rules that a token would open. The goal's own node may
  // open only later, so its marker stands in for that of the primary.
  const bool LendsName =
      C.Members.size() > 1 && isNamed(Wanted) && runsCodeOnlyAtEnd(Wanted);
  if (!LendsName && (C.Primary || haveOneOwner(C.Primaries))) {
    const RuleId Owner = C.Primaries.front().Owner;
    if (!C.Primary)
      C.Primary = Out.asOne(Out.produce(C.Primaries), Role::Operand,
                            G.Rules[Owner].Where);
    Productions Only = {*C.Primary};
    llvm::append_range(Only.front().Items, after(For, Owner));
    return Only;
  }

  std::vector<Sequence> Primaries = C.Primaries;
  for (Sequence &D : Primaries)
    if (Part &Open = D.Parts.front();
        LendsName && (Open.IsShareable || D.Owner == For.Rule)) {
      Open.Mark.Arg = index(For.Rule);
      Open.IsShareable = true;
      involve(Open.Mark, D.Owner);
    }
  return produce(For, std::move(Primaries));
}

void LeftCorners::defineAfter(Goal &For, RuleId Member) {
  const NonterminalId N = For.After[Member];
  Productions Choice =
      Member == For.Rule && For.Limit
          ? produce(For, For.Limit->Rounds, &For.Limit->Undecided)
          : produce(For, For.In.Rounds[Member]);
  Out.Bodies[N] = std::move(Choice);
  if (Member != For.Rule)
    return;

  Nonterminal &Loop = Out.Result.Nonterminals[N];
  Loop.Family = 1 + index(Member);
  Out.addWayOut(N);
  if (!For.Limit)
    return;
  const Selection &Chosen = *For.Limit;
  Loop.Ranked = Chosen.Ranked;
  Loop.Refused = Chosen.Refused;
  if (Chosen.Tested.empty())
    return;
  // A token that starts a barred operator may be something else, so there is a
  // second way out for it. The first takes all other tokens with no test.
  Production Guarded = Out.Bodies[N].back();
  Out.Bodies[N].back().Outranked = Chosen.Tested;
  Guarded.When = {{Condition::Kind::Peek, {{Chosen.Tested, {}}}}};
  llvm::append_range(Guarded.When, Chosen.Bars);
  Out.Bodies[N].push_back(std::move(Guarded));
}

void LeftCorners::defineGoal(Cycle &C, NonterminalId N) {
  const Nonterminal &Called = Out.Result.Nonterminals[N];
  Goal For{C, Called.Origin, {}, {}, {}};
  if (Called.Context)
    For.Limit = selectRounds(G, Out.Edges, C.Rounds[For.Rule], *Called.Context);
  Productions Starts = start(For);
  Out.Bodies[N] = std::move(Starts);
  for (; !For.Undefined.empty(); For.Undefined.pop_front())
    defineAfter(For, For.Undefined.front());
  Out.lowerPending();
}

bool LeftCorners::defineGoals() {
  constexpr std::size_t MaxSize = 1 << 21;
  for (; !Out.Goals.empty(); Out.Goals.pop_front()) {
    const RuleId R = Out.Result.Nonterminals[Out.Goals.front()].Origin;
    defineGoal(*CycleOf[R], Out.Goals.front());
    if (Size > MaxSize) {
      Out.Report.error(
          "recursion-limit", G.Rules[R].Where,
          "a copy of the left-recursive rules for each rule and level of "
          "precedence that they are called at needs more than " +
              llvm::Twine(MaxSize) + " symbols");
      return false;
    }
  }
  return true;
}

/// A member that is only ever a left operand is never called, but its
/// nonterminal still has to be true to it. It can keep its written form and
/// call the goals, so this adds goals until each loop of calls passes one.
void LeftCorners::breakCycle(const Cycle &C) {
  // By member that is no goal, its rounds whose left operand is not yet known
  // to lead only to goals.
  std::map<RuleId, unsigned> NumOpen;
  for (const auto &[Operand, Rounds] : C.Rounds)
    for (const Sequence &D : Rounds)
      if (D.Owner != Operand && Out.Rules[D.Owner].AwaitsCall &&
          Out.Rules[Operand].AwaitsCall)
        ++NumOpen[D.Owner];
  auto Close = [&](RuleId First) {
    for (std::vector<RuleId> Work = {First}; !Work.empty();) {
      const RuleId Operand = Work.back();
      Work.pop_back();
      NumOpen.erase(Operand);
      for (const Sequence &D : C.Rounds.at(Operand))
        if (auto Open = NumOpen.find(D.Owner);
            Open != NumOpen.end() && --Open->second == 0)
          Work.push_back(D.Owner);
    }
  };

  std::vector<RuleId> Closed;
  for (RuleId R : C.Members)
    if (Out.Rules[R].AwaitsCall && !NumOpen.count(R))
      Closed.push_back(R);
  llvm::for_each(Closed, Close);
  while (!NumOpen.empty()) {
    Out.enter(NumOpen.begin()->first);
    Close(NumOpen.begin()->first);
  }
}

/// Lowers \p R as if it were left-recursive only by itself, if at all.
void LeftCorners::defineUncalled(RuleId R) {
  Cycle Alone{splitRecursion(G, R), {R}, {}};
  if (Alone.Rounds.empty()) {
    Out.lowerRule(R, std::move(Alone));
    return Out.lowerPending();
  }
  prepare(Alone);
  defineGoal(Alone, nonterminalOf(R));
}

bool LeftCorners::run() {
  bool IsSound = true;
  for (std::vector<RuleId> &Members : findRecursiveRules(G))
    IsSound &= addCycle(std::move(Members));
  if (!IsSound)
    return false;
  for (Cycle &C : Cycles)
    prepare(C);

  for (RuleId R : G.Starts)
    Out.enter(R);
  for (RuleId R : G.Rules.ids())
    if (!CycleOf[R]) {
      Out.lowerRule(R, {expandRule(G, R), {}});
      Out.lowerPending();
    }
  if (!defineGoals())
    return false;

  for (const Cycle &C : Cycles)
    breakCycle(C);
  std::vector<RuleId> Uncalled;
  for (RuleId R : G.Rules.ids())
    if (std::exchange(Out.Rules[R].AwaitsCall, false))
      Uncalled.push_back(R);
  for (RuleId R : Uncalled)
    defineUncalled(R);
  return defineGoals();
}

bool transform::lowerByLeftCorners(Lowering &Out) {
  return LeftCorners(Out).run();
}
