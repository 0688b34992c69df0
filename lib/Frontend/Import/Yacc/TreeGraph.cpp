//===- TreeGraph.cpp - Whether two parsers build the same trees -----------===//

#include "TreeGraph.h"

#include "llgen/Grammar/Components.h"

#include <deque>

using namespace llgen;
using namespace llgen::import;
using llvm::BitVector;

namespace {

enum class NodeId : std::uint32_t {};
enum class CallId : std::uint32_t {};

/// Nothing once the walk has taken a step that llgen's parser does not have.
using MaybePosition = std::optional<LLParser::Position>;

/// A rule, as entered in one state and at one position. As in llgen's parser,
/// it is a primary and then any number of left-recursive alternatives. With
/// indirect left recursion, these may be of any rule in its cycle.
struct Call {
  RuleId Rule{};
  StateId State{};
  MaybePosition At;
  NodeId Entry{}, Exit{};
};

struct Step {
  enum class Kind { Token, Call, Action, End, Return };
  Kind What = Kind::Token;
  NodeId From{}, To{};
  TerminalId Token{};
  CallId Callee{};
  const BitVector *ByYacc = nullptr, *ByLL = nullptr;

  /// Where the step is. Count leaves out mid-rule actions.
  RuleId Rule{};
  std::optional<ProductionId> In;
  unsigned Count = 0;
  StateId State{};
  bool HasPosition = false;

  const BitVector &allowedBy(Side S) const {
    return S == Side::Yacc ? *ByYacc : *ByLL;
  }
};

class Graph {
public:
  static constexpr NodeId Start{0}, Accept{1};

  /// Leaves out what \p Used has as unused. Both pointers may be null.
  Graph(const Grammar &G, const LALRParser &Yacc, const Usage *Used,
        LLParser *LL);
  /// The steps point at the graph's own sets.
  Graph(const Graph &) = delete;

  bool isTooLarge() const { return Steps.size() > Limit; }

  const LALRParser &Yacc;
  const BitVector All, None;
  std::uint32_t NumNodes = 2;
  std::vector<Step> Steps;
  IndexedVector<CallId, Call> Calls;

private:
  /// A node whose steps are still to be added, within an alternative.
  struct Walk {
    NodeId From{};
    StateId State{};
    MaybePosition At;
    ProductionId In{};
    unsigned Dot = 0, Count = 0;
  };
  struct Move {
    const BitVector *Tokens;
    MaybePosition To, Entry;
  };

  NodeId addNode() { return NodeId{NumNodes++}; }
  CallId callOf(RuleId R, StateId State, MaybePosition At);
  void sortAlternatives(const Grammar &G);
  llvm::ArrayRef<LLParser::Move> movesOn(LLParser::Position At, ProductionId In,
                                         unsigned Dot);
  bool canFinish(LLParser::Position At, ProductionId In, unsigned Dot);
  llvm::SmallVector<Move, 1> movesFrom(const Walk &W);
  void startWalks(llvm::ArrayRef<ProductionId> Alternatives, Walk From);
  NodeId nodeBetween(const Call &Within, RuleId Ended, MaybePosition At);
  void addSteps(const Call &Within, const Walk &W);

  const Usage *Used;
  LLParser *LL;
  const std::size_t Limit;
  std::map<std::tuple<RuleId, StateId, StackPool::Id>, CallId> CallIds;
  /// By rule, its cycle of left recursion, which may be the rule alone.
  IndexedVector<RuleId, unsigned> CycleOf;
  /// By cycle, the alternatives that start with none of its rules.
  std::vector<std::vector<ProductionId>> Primaries;
  /// By rule, the alternatives of its cycle that start with it.
  IndexedVector<RuleId, std::vector<ProductionId>> Rounds;
  /// These two belong to the call whose steps are being added.
  std::vector<Walk> Walks;
  std::map<std::pair<RuleId, StackPool::Id>, NodeId> Between;
};

/// The steps and tokens that are live for one parser.
class Liveness {
public:
  Liveness(const Graph &Of, Side For);

  BitVector liveAt(const Step &S) const;

private:
  BitVector taking(const Step &S) const;
  void flowForward(const Step &S);
  void flowBack(const Step &S);
  void solve(void (Liveness::*Flow)(const Step &));
  void add(BitVector &Set, NodeId At, const BitVector &Tokens);

  const Graph &Of;
  const Side For;
  /// By node, the next tokens with which the parser can get there, and those of
  /// them with which it can go on to accept.
  IndexedVector<NodeId, BitVector> Reached, Live;
  /// By node, the steps that read its sets.
  IndexedVector<NodeId, llvm::SmallVector<unsigned, 2>> Readers;
  std::deque<unsigned> Work;
  BitVector IsQueued;
};

} // namespace

static StackPool::Id keyOf(MaybePosition At) {
  return At ? At->Stack : ~StackPool::Id{0};
}

static Item callTo(RuleId R) { return {Item::Kind::Nonterminal, index(R)}; }

static bool startsWith(llvm::ArrayRef<Item> Items, NonterminalId N) {
  return !Items.empty() && Items[0].isNonterminal() &&
         Items[0].nonterminal() == N;
}

CallId Graph::callOf(RuleId R, StateId State, MaybePosition At) {
  auto [Entry, IsNew] = CallIds.try_emplace({R, State, keyOf(At)});
  if (IsNew)
    Entry->second = Calls.add({R, State, At, addNode(), addNode()});
  return Entry->second;
}

/// With no LL parser to follow, a rule counts as a cycle of its own. Each other
/// rule at the start of an alternative is then a call, with its own next
/// tokens.
void Graph::sortAlternatives(const Grammar &G) {
  const BNF &B = Yacc.rules();
  auto ForEachAlternative = [&](auto Visit) {
    for (RuleId R : G.Rules.ids())
      for (ProductionId P :
           B.Nonterminals[NonterminalId{index(R)}].Productions) {
        llvm::ArrayRef<Item> Items = B.Productions[P].Items;
        std::optional<RuleId> Corner;
        if (!Items.empty() && Items[0].isNonterminal() &&
            !Yacc.isAction(Items[0]))
          Corner = RuleId{Items[0].Value};
        if (!Used || !(*Used)[P].empty())
          Visit(R, P, Corner);
      }
  };
  IndexedVector<RuleId, std::vector<RuleId>> Corners(G.Rules.size());
  ForEachAlternative([&](RuleId R, ProductionId, std::optional<RuleId> Corner) {
    if (LL && Corner)
      Corners[R].push_back(*Corner);
  });
  CycleOf = findComponents(Corners).Of;
  Primaries.resize(G.Rules.size());
  Rounds.resize(G.Rules.size());
  ForEachAlternative(
      [&](RuleId R, ProductionId P, std::optional<RuleId> Corner) {
        if (Corner && CycleOf[*Corner] == CycleOf[R])
          Rounds[*Corner].push_back(P);
        else
          Primaries[CycleOf[R]].push_back(P);
      });
}

/// The ways in which llgen's parser reads a symbol of alternative \p In or, if
/// \p Dot is past them all, ends it.
llvm::ArrayRef<LLParser::Move> Graph::movesOn(LLParser::Position At,
                                              ProductionId In, unsigned Dot) {
  auto Find = [](const auto &BySymbol, auto Id) {
    auto Found = BySymbol.find(Id);
    return Found == BySymbol.end()
               ? llvm::ArrayRef<LLParser::Move>()
               : llvm::ArrayRef<LLParser::Move>(Found->second);
  };
  const LLParser::Moves &Moves = LL->movesFrom(At);
  const Production &P = Yacc.rules().Productions[In];
  if (Dot == P.Items.size())
    return Find(Moves.Closes, RuleId{index(P.Left)});
  if (P.Items[Dot].isTerminal())
    return Find(Moves.Matches, P.Items[Dot].terminal());
  return Find(Moves.Calls, RuleId{P.Items[Dot].Value});
}

/// Whether llgen's parser has moves for the rest of an alternative.
bool Graph::canFinish(LLParser::Position At, ProductionId In, unsigned Dot) {
  const std::vector<Item> &Items = Yacc.rules().Productions[In].Items;
  std::vector<LLParser::Position> Reached = {At};
  for (; Dot <= Items.size(); ++Dot)
    if (Dot == Items.size() || !Yacc.isAction(Items[Dot]))
      for (LLParser::Position From : std::exchange(Reached, {}))
        for (const LLParser::Move &M : movesOn(From, In, Dot))
          Reached.push_back(M.To);
  return !Reached.empty();
}

/// The ways in which llgen's parser takes the next step of \p W. If it has
/// none, the walk goes on without it.
llvm::SmallVector<Graph::Move, 1> Graph::movesFrom(const Walk &W) {
  llvm::SmallVector<Move, 1> Result;
  if (W.At) {
    llvm::ArrayRef<LLParser::Move> All = movesOn(*W.At, W.In, W.Dot);
    // Alternatives that start alike may not be factored. Each walk then keeps
    // to its own.
    for (const LLParser::Move &M : All)
      if (All.size() == 1 || canFinish(M.To, W.In, W.Dot + 1))
        Result.push_back({&M.Tokens, M.To, M.Entry});
  }
  if (Result.empty())
    Result.push_back({&None, std::nullopt, std::nullopt});
  return Result;
}

void Graph::startWalks(llvm::ArrayRef<ProductionId> Alternatives, Walk From) {
  for (ProductionId P : Alternatives)
    Walks.emplace_back(From).In = P;
}

/// The node after an alternative of \p Ended, from which the call returns or
/// goes on with a left-recursive one.
NodeId Graph::nodeBetween(const Call &Within, RuleId Ended, MaybePosition At) {
  auto [Entry, IsNew] = Between.try_emplace({Ended, keyOf(At)});
  if (!IsNew)
    return Entry->second;
  const NodeId Node = Entry->second = addNode();
  const StateId State = Yacc.next(Within.State, callTo(Ended));
  startWalks(Rounds[Ended], {Node, State, At, {}, 1, 1});
  if (Ended != Within.Rule)
    return Node;
  Step &S = Steps.emplace_back();
  S.What = Step::Kind::Return;
  S.From = Node;
  S.To = Within.Exit;
  S.ByYacc = &All;
  S.ByLL = At ? &LL->movesFrom(*At).Returns : &None;
  S.Rule = Within.Rule;
  S.State = State;
  S.HasPosition = At.has_value();
  return Node;
}

void Graph::addSteps(const Call &Within, const Walk &W) {
  const BNF &B = Yacc.rules();
  Step S;
  S.From = W.From;
  S.Rule = RuleId{index(B.Productions[W.In].Left)};
  S.In = W.In;
  S.Count = W.Count;
  S.State = W.State;
  S.HasPosition = W.At.has_value();

  const std::vector<Item> &Items = B.Productions[W.In].Items;
  if (W.Dot == Items.size()) {
    S.What = Step::Kind::End;
    S.ByYacc = &Yacc.reduces(W.State, W.In);
    for (const Move &M : movesFrom(W)) {
      S.ByLL = M.Tokens;
      S.To = nodeBetween(Within, S.Rule, M.To);
      Steps.push_back(S);
    }
    return;
  }

  const Item Symbol = Items[W.Dot];
  auto Add = [&](MaybePosition To, unsigned Count) {
    S.To = addNode();
    Steps.push_back(S);
    Walks.push_back(
        {S.To, Yacc.next(W.State, Symbol), To, W.In, W.Dot + 1, Count});
  };
  if (Yacc.isAction(Symbol)) {
    S.What = Step::Kind::Action;
    S.ByYacc = &Yacc.reduces(
        W.State, B.Nonterminals[Symbol.nonterminal()].Productions.front());
    S.ByLL = W.At ? &All : &None;
    return Add(W.At, W.Count);
  }
  for (const Move &M : movesFrom(W)) {
    S.ByLL = M.Tokens;
    if (Symbol.isTerminal()) {
      S.Token = Symbol.terminal();
      S.ByYacc = &Yacc.shifts(W.State);
    } else {
      S.What = Step::Kind::Call;
      S.Callee = callOf(RuleId{Symbol.Value}, W.State, M.Entry);
      S.ByYacc = &All;
    }
    Add(M.To, W.Count + 1);
  }
}

Graph::Graph(const Grammar &G, const LALRParser &Yacc, const Usage *Used,
             LLParser *LL)
    : Yacc(Yacc), All(G.Terminals.size(), true), None(G.Terminals.size()),
      Used(Used), LL(LL), Limit(sizeLimit(G)) {
  sortAlternatives(G);
  // Both parsers call a start rule, and then read the end of input.
  for (unsigned I = 0; I != G.Starts.size(); ++I) {
    Step Whole;
    Whole.ByYacc = Whole.ByLL = &All;
    Whole.Rule = G.Starts[I];
    Step End = Whole;
    Whole.What = Step::Kind::Call;
    Whole.Callee = callOf(Whole.Rule, LALRParser::initial(I),
                          LL ? MaybePosition(LL->initial(I)) : std::nullopt);
    Whole.From = Start;
    Whole.To = End.From = addNode();
    End.Token = EndTerminal;
    End.To = Accept;
    Steps.insert(Steps.end(), {Whole, End});
  }
  for (std::uint32_t I = 0; I != Calls.size() && !isTooLarge(); ++I) {
    const Call Next = Calls[CallId{I}];
    Between.clear();
    startWalks(Primaries[CycleOf[Next.Rule]],
               {Next.Entry, Next.State, Next.At});
    while (!Walks.empty() && !isTooLarge()) {
      const Walk W = Walks.back();
      Walks.pop_back();
      addSteps(Next, W);
    }
  }
}

/// The next tokens with which the parser can come to \p S and take it.
BitVector Liveness::taking(const Step &S) const {
  BitVector Tokens = Reached[S.From];
  Tokens &= S.allowedBy(For);
  if (S.What == Step::Kind::Token) {
    const bool IsNext = Tokens.test(index(S.Token));
    Tokens.reset()[index(S.Token)] = IsNext;
  } else if (S.What == Step::Kind::Call) {
    const NonterminalId Callee{index(Of.Calls[S.Callee].Rule)};
    if (!Of.Yacc.sets().Nullable[Callee])
      Tokens &= Of.Yacc.sets().First[Callee];
  }
  return Tokens;
}

BitVector Liveness::liveAt(const Step &S) const {
  if (Live[S.To].none())
    return Of.None;
  BitVector Tokens = taking(S);
  if (S.What == Step::Kind::Call) {
    // A token that the callee does not read must suit this caller.
    const Call &Callee = Of.Calls[S.Callee];
    BitVector Read = Of.Yacc.sets().First[NonterminalId{index(Callee.Rule)}];
    Tokens &= (Read |= Live[S.To]);
    Tokens &= Live[Callee.Entry];
  } else if (S.What != Step::Kind::Token) {
    Tokens &= Live[S.To];
  }
  return Tokens;
}

void Liveness::add(BitVector &Set, NodeId At, const BitVector &Tokens) {
  if (!Tokens.test(Set))
    return;
  Set |= Tokens;
  for (unsigned Reader : Readers[At])
    if (!IsQueued[Reader]) {
      IsQueued.set(Reader);
      Work.push_back(Reader);
    }
}

void Liveness::flowForward(const Step &S) {
  const BitVector Tokens = taking(S);
  if (Tokens.none())
    return;
  if (S.What != Step::Kind::Call)
    return add(Reached[S.To], S.To,
               S.What == Step::Kind::Token ? Of.All : Tokens);
  const Call &Callee = Of.Calls[S.Callee];
  add(Reached[Callee.Entry], Callee.Entry, Tokens);
  add(Reached[S.To], S.To, Reached[Callee.Exit]);
}

void Liveness::flowBack(const Step &S) {
  if (S.What == Step::Kind::Call) {
    const NodeId Exit = Of.Calls[S.Callee].Exit;
    add(Live[Exit], Exit, Live[S.To]);
  }
  add(Live[S.From], S.From, liveAt(S));
}

void Liveness::solve(void (Liveness::*Flow)(const Step &)) {
  llvm::append_range(Work, llvm::seq<unsigned>(0, Of.Steps.size()));
  IsQueued.set();
  for (; !Work.empty(); Work.pop_front()) {
    IsQueued.reset(Work.front());
    (this->*Flow)(Of.Steps[Work.front()]);
  }
}

Liveness::Liveness(const Graph &Of, Side For)
    : Of(Of), For(For), Reached(Of.NumNodes, Of.None),
      Live(Of.NumNodes, Of.None), Readers(Of.NumNodes),
      IsQueued(Of.Steps.size()) {
  for (unsigned I = 0; I != Of.Steps.size(); ++I) {
    const Step &S = Of.Steps[I];
    Readers[S.From].push_back(I);
    Readers[S.To].push_back(I);
    if (S.What == Step::Kind::Call) {
      Readers[Of.Calls[S.Callee].Entry].push_back(I);
      Readers[Of.Calls[S.Callee].Exit].push_back(I);
    }
  }
  Reached[Graph::Start] = Of.All;
  solve(&Liveness::flowForward);
  Live[Graph::Accept] = Reached[Graph::Accept];
  solve(&Liveness::flowBack);
}

std::optional<Usage> import::findUsage(const Grammar &G,
                                       const LALRParser &Yacc) {
  const Graph Trees(G, Yacc, nullptr, nullptr);
  if (Trees.isTooLarge())
    return std::nullopt;
  const Liveness Flow(Trees, Side::Yacc);
  Usage Used(Yacc.rules().Productions.size());
  for (const Step &S : Trees.Steps) {
    const BitVector Tokens = Flow.liveAt(S);
    if (!S.In || Tokens.none())
      continue;
    NextTokens &Next = Used[*S.In];
    Next.resize(Yacc.rules().Productions[*S.In].Items.size() + 1, Trees.None);
    Next[S.Count] |= Tokens;
  }
  return Used;
}

/// Without its mid-rule actions, such an alternative is left-recursive for
/// llgen but not for yacc, so the graph has no walk that both could share.
static bool hidesRecursion(const LALRParser &Yacc, const Production &P) {
  llvm::ArrayRef<Item> Rest = llvm::ArrayRef<Item>(P.Items).drop_while(
      [&](Item I) { return Yacc.isAction(I); });
  return Rest.size() != P.Items.size() && startsWith(Rest, P.Left);
}

std::optional<std::vector<Difference>>
import::findOnlyIn(Side Only, const Grammar &G, const LALRParser &Yacc,
                   const Usage &Used, LLParser &LL) {
  const Graph Trees(G, Yacc, &Used, &LL);
  if (Trees.isTooLarge())
    return std::nullopt;
  std::vector<Difference> Differences;
  const Liveness Flow(Trees, Only);
  for (const Step &S : Trees.Steps) {
    // A walk loses its position only at a step that has one.
    if (!S.HasPosition)
      continue;
    BitVector Tokens = Flow.liveAt(S);
    if (!S.In || !hidesRecursion(Yacc, Yacc.rules().Productions[*S.In]))
      Tokens.reset(S.allowedBy(Only == Side::Yacc ? Side::LL : Side::Yacc));
    else
      Tokens = Used[*S.In].front();
    if (Tokens.any())
      Differences.push_back({Only == Side::Yacc, S.Rule, S.In, S.State,
                             TerminalId(Tokens.find_first()),
                             S.What == Step::Kind::End});
  }
  return Differences;
}
