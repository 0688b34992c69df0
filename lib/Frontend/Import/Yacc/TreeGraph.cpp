//===- TreeGraph.cpp - Whether two parsers build the same trees -----------===//

#include "TreeGraph.h"

#include <deque>

using namespace llgen;
using namespace llgen::import;
using llvm::BitVector;

namespace {

enum class NodeId : std::uint32_t {};
enum class CallId : std::uint32_t {};
enum class Side { Yacc, LL };

/// Nothing once the walk has taken a step that llgen's parser does not have.
using MaybePosition = std::optional<LLParser::Position>;

/// A rule, as entered in one state and at one position. As in llgen's parser,
/// it is a primary and then any number of left-recursive alternatives.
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
  llvm::SmallVector<Move, 1> movesFrom(MaybePosition At, const Item *Symbol);
  void startWalks(RuleId R, bool LeftRecursive, Walk From);
  NodeId nodeBetween(const Call &Within, MaybePosition At);
  void addSteps(const Call &Within, const Walk &W);

  const Usage *Used;
  LLParser *LL;
  const std::size_t Limit;
  std::map<std::tuple<RuleId, StateId, StackPool::Id>, CallId> CallIds;
  /// These two belong to the call whose steps are being added.
  std::vector<Walk> Walks;
  std::map<StackPool::Id, NodeId> Between;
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

/// The ways in which llgen's parser reads \p Symbol or, for null, ends the
/// alternative. If it has none, the walk goes on without it.
llvm::SmallVector<Graph::Move, 1> Graph::movesFrom(MaybePosition At,
                                                   const Item *Symbol) {
  llvm::SmallVector<Move, 1> Result;
  auto Add = [&](llvm::ArrayRef<LLParser::Move> Moves) {
    for (const LLParser::Move &M : Moves)
      Result.push_back({&M.Tokens, M.To, M.Entry});
  };
  auto AddFor = [&](const auto &BySymbol, auto Id) {
    if (auto Found = BySymbol.find(Id); Found != BySymbol.end())
      Add(Found->second);
  };
  if (At) {
    const LLParser::Moves &Moves = LL->movesFrom(*At);
    if (!Symbol)
      Add(Moves.Closes);
    else if (Symbol->isTerminal())
      AddFor(Moves.Matches, Symbol->terminal());
    else
      AddFor(Moves.Calls, RuleId{Symbol->Value});
  }
  if (Result.empty())
    Result.push_back({&None, std::nullopt, std::nullopt});
  return Result;
}

void Graph::startWalks(RuleId R, bool LeftRecursive, Walk From) {
  const BNF &B = Yacc.rules();
  const NonterminalId N{index(R)};
  From.Dot = From.Count = LeftRecursive;
  for (ProductionId P : B.Nonterminals[N].Productions)
    if (startsWith(B.Productions[P].Items, N) == LeftRecursive &&
        (!Used || !(*Used)[P].empty()))
      Walks.emplace_back(From).In = P;
}

/// The node after an alternative, from which the rule returns or goes on with a
/// left-recursive one.
NodeId Graph::nodeBetween(const Call &Within, MaybePosition At) {
  auto [Entry, IsNew] = Between.try_emplace(keyOf(At));
  if (!IsNew)
    return Entry->second;
  Step &S = Steps.emplace_back();
  S.What = Step::Kind::Return;
  S.From = Entry->second = addNode();
  S.To = Within.Exit;
  S.ByYacc = &All;
  S.ByLL = At ? &LL->movesFrom(*At).Returns : &None;
  S.Rule = Within.Rule;
  S.State = Yacc.next(Within.State, callTo(Within.Rule));
  S.HasPosition = At.has_value();
  startWalks(Within.Rule, /*LeftRecursive=*/true, {S.From, S.State, At});
  return S.From;
}

void Graph::addSteps(const Call &Within, const Walk &W) {
  const BNF &B = Yacc.rules();
  Step S;
  S.From = W.From;
  S.Rule = Within.Rule;
  S.In = W.In;
  S.Count = W.Count;
  S.State = W.State;
  S.HasPosition = W.At.has_value();

  const std::vector<Item> &Items = B.Productions[W.In].Items;
  if (W.Dot == Items.size()) {
    S.What = Step::Kind::End;
    S.ByYacc = &Yacc.reduces(W.State, W.In);
    for (const Move &M : movesFrom(W.At, nullptr)) {
      S.ByLL = M.Tokens;
      S.To = nodeBetween(Within, M.To);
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
  for (const Move &M : movesFrom(W.At, &Symbol)) {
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
    startWalks(Next.Rule, /*LeftRecursive=*/false,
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

std::optional<std::vector<Difference>> import::compare(const Grammar &G,
                                                       const LALRParser &Yacc,
                                                       const Usage &Used,
                                                       LLParser &LL) {
  const Graph Trees(G, Yacc, &Used, &LL);
  if (Trees.isTooLarge())
    return std::nullopt;
  std::map<RuleId, Difference> ByRule;
  for (Side For : {Side::Yacc, Side::LL}) {
    const Liveness Flow(Trees, For);
    for (const Step &S : Trees.Steps) {
      // A walk loses its position only at a step that has one.
      if (!S.HasPosition)
        continue;
      BitVector Tokens = Flow.liveAt(S);
      if (!S.In || !hidesRecursion(Yacc, Yacc.rules().Productions[*S.In]))
        Tokens.reset(S.allowedBy(For == Side::Yacc ? Side::LL : Side::Yacc));
      else
        Tokens = Used[*S.In].front();
      if (Tokens.any())
        ByRule.try_emplace(S.Rule,
                           Difference{For == Side::Yacc, S.Rule, S.In, S.State,
                                      TerminalId(Tokens.find_first()),
                                      S.What == Step::Kind::End});
    }
  }
  std::vector<Difference> Differences;
  llvm::append_range(Differences, llvm::make_second_range(ByRule));
  return Differences;
}
