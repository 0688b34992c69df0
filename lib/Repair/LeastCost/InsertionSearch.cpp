//===- InsertionSearch.cpp - Insertions that the tables do not find -------===//
//
// The FMQ tables know the grammar but not how its conflicts are resolved, so
// the parser may refuse their string. This is an A* search (Hart, Nilsson and
// Raphael, 1968) for one that it accepts, with those tables as the estimate. It
// adds a token at a time by the predict table, taking both ways at a guard. A
// trial has the last word, and a refusal rules out all strings that start
// alike.
//
//===----------------------------------------------------------------------===//

#include "../Methods.h"

#include <algorithm>
#include <map>
#include <queue>
#include <tuple>

namespace llgen::detail {
namespace {

/// How far below the refuted insertion's frame the search may end.
constexpr std::uint32_t ExtraLevels = 64;
/// How much more a greedy search minds what is left than what is spent.
constexpr Cost GreedyWeight = 4;
/// What one node of the search costs, in steps of the parser.
constexpr std::uint64_t NodeSteps = 4;

/// The strings derived so far, as a trie. String 0 is empty.
class StringTrie {
public:
  std::uint32_t extend(std::uint32_t Word, TokenKind Kind) {
    auto [Child, IsNew] = Children.insert({{Word, Kind}, size()});
    if (IsNew)
      Nodes.push_back({Word, Kind, false});
    return Child->second;
  }

  TokenString spell(std::uint32_t Word) const {
    TokenString Result;
    for (; Word; Word = Nodes[Word].Parent)
      Result.push_back(Nodes[Word].Last);
    std::reverse(Result.begin(), Result.end());
    return Result;
  }

  /// Rules out all that start with \p Word less its last \p Spare tokens.
  /// Returns the steps taken.
  std::uint64_t ruleOut(std::uint32_t Word, std::size_t Spare) {
    while (Spare--)
      Word = Nodes[Word].Parent;
    Nodes[Word].IsRuledOut = true;
    for (std::uint32_t I = Word + 1; I < size(); ++I)
      Nodes[I].IsRuledOut |= Nodes[Nodes[I].Parent].IsRuledOut;
    return size() - Word;
  }

  bool isRuledOut(std::uint32_t Word) const { return Nodes[Word].IsRuledOut; }

private:
  struct Node {
    std::uint32_t Parent;
    TokenKind Last;
    bool IsRuledOut;
  };
  std::uint32_t size() const {
    return static_cast<std::uint32_t>(Nodes.size());
  }

  std::vector<Node> Nodes{{0, EndKind, false}};
  std::map<std::pair<std::uint32_t, TokenKind>, std::uint32_t> Children;
};

class InsertionSearch {
public:
  InsertionSearch(RepairContext &Shared, std::uint32_t At,
                  std::uint32_t Deleted, const Insertion &Refuted, bool Greedy)
      : Context(Shared), M(Shared.machine()), T(M.tables()),
        Costs(Shared.fmq()), Index(At), NumDeleted(Deleted),
        Target(Refuted.Target), Weight(Greedy ? GreedyWeight : 1) {
    StackIndex &Stack = Context.stackAt(Index);
    std::uint32_t Top = 0;
    for (std::uint32_t Level =
             Refuted.Level - std::min(Refuted.Level, ExtraLevels);
         Level + 1 < Stack.size(); ++Level)
      Top = link(Stack.position(Level), Top);
    enqueue({Stack.position(Stack.size() - 1), Top, 0, false, 0});
  }

  std::optional<TokenString> run(std::uint64_t MaxSteps) {
    Limit = spent() + MaxSteps;
    while (!Queue.empty() && spent() < Limit) {
      Form Next = Forms[~std::get<2>(Queue.top())];
      Queue.pop();
      if (Strings.isRuledOut(Next.Word) || isRepeat(Next))
        continue;
      if (!consume(Next, Target).empty() && check(Next.Word))
        return Strings.spell(Next.Word);
      if (!Strings.isRuledOut(Next.Word))
        expand(Next);
    }
    return std::nullopt;
  }

private:
  /// A frame, with the cheapest way to the target from it down.
  struct Link {
    std::uint32_t Pos, Parent;
    Cost Estimate;
  };
  /// The parser after the string Word: at Pos, with Stack below.
  struct Form {
    std::uint32_t Pos, Stack, Word;
    /// Whether it took a guard on trust.
    bool IsGuess;
    Cost Spent;
  };
  /// Priority, estimate and complemented number: the newest wins a tie, so the
  /// search dives.
  using Key = std::tuple<Cost, Cost, std::size_t>;

  std::uint64_t spent() const { return Context.ownSteps() + M.trialSteps(); }

  Cost estimate(std::uint32_t Pos, std::uint32_t Stack) {
    Context.charge(NodeSteps);
    return std::min(Costs.route(Pos, Target).Price,
                    addCosts(Costs.restCost(Pos), Links[Stack].Estimate));
  }

  /// Equal stacks get the same link.
  std::uint32_t link(std::uint32_t Pos, std::uint32_t Parent) {
    if (T.op(Pos).Code == OpCode::Return)
      return Parent;
    auto [Found, IsNew] = LinkIds.insert(
        {{Pos, Parent}, static_cast<std::uint32_t>(Links.size())});
    if (IsNew)
      Links.push_back({Pos, Parent, estimate(Pos, Parent)});
    return Found->second;
  }

  void enqueue(const Form &New) {
    Cost Estimate = estimate(New.Pos, New.Stack);
    if (Estimate == NoCost)
      return;
    Queue.emplace(New.Spent + Weight * Estimate, Estimate, ~Forms.size());
    Forms.push_back(New);
  }

  /// Adds to Branches each production that \p Cell may pick.
  void branch(Form F, std::uint32_t Cell) {
    for (; Cell > T.numProductions();
         Cell = T.GuardedChoices[3 * (Cell - T.numProductions()) - 1]) {
      F.IsGuess = true;
      branch(F, T.GuardedChoices[3 * (Cell - T.numProductions()) - 2]);
    }
    if (Cell != 0) {
      F.Pos = T.ProductionStart[Cell - 1];
      Branches.push_back(F);
    }
  }

  /// The forms that consuming \p Kind may turn \p Start into.
  std::vector<Form> consume(const Form &Start, TokenKind Kind) {
    std::vector<Form> Result;
    for (Branches = {Start}; !Branches.empty() && spent() < Limit;) {
      Context.charge(1);
      Form &F = Branches.back();
      Op Symbol = T.op(F.Pos++);
      if (Symbol.Code == OpCode::Return && F.Stack != 0) {
        F.Pos = Links[F.Stack].Pos;
        F.Stack = Links[F.Stack].Parent;
      } else if (Symbol.Code == OpCode::Call) {
        Form Caller = F;
        Branches.pop_back();
        if (std::uint32_t Cell = T.predict(Symbol.Arg, Kind)) {
          Caller.Stack = link(Caller.Pos, Caller.Stack);
          branch(Caller, Cell);
        }
      } else if (Symbol.Code == OpCode::Match ||
                 Symbol.Code == OpCode::Return) {
        if (Symbol.Code == OpCode::Match && Symbol.Arg == Kind)
          Result.push_back(F);
        Branches.pop_back();
      }
    }
    return Result;
  }

  void expand(const Form &F) {
    for (auto Kind = static_cast<TokenKind>(T.NumTerminals - 1);
         Kind != EndKind; --Kind) {
      Cost Price = Costs.insertCost(Kind);
      if (Price == NoCost)
        continue;
      for (const Form &Next : consume(F, Kind))
        enqueue({Next.Pos, Next.Stack, Strings.extend(F.Word, Kind),
                 Next.IsGuess, F.Spent + Price});
    }
  }

  /// Whether a string known to be good has already led where \p F is.
  bool isRepeat(const Form &F) {
    return F.IsGuess ? Visited.count({F.Pos, F.Stack}) != 0
                     : !Visited.insert({F.Pos, F.Stack}).second;
  }

  bool check(std::uint32_t Word) {
    TokenString Inserted = Strings.spell(Word);
    Context.charge(Inserted.size());
    std::uint32_t Next = Index + NumDeleted;
    Trial Run = M.attempt(makeEdit(Index, NumDeleted, Inserted), Next + 1);
    if (Run.Result == Outcome::Accepted || Run.Reached > Next)
      return true;
    // The refusal depends on no token past the parser's lookahead.
    std::size_t Seen =
        std::max(Run.ReachedAfter, Index) - Index + std::size_t{T.Lookahead};
    if (Seen <= Inserted.size())
      Context.charge(Strings.ruleOut(Word, Inserted.size() - Seen));
    return false;
  }

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  FMQTables &Costs;
  std::uint32_t Index, NumDeleted;
  TokenKind Target;
  Cost Weight;
  std::uint64_t Limit = 0;

  /// Link 0 is the bottom.
  std::vector<Link> Links{{0, 0, NoCost}};
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> LinkIds;
  std::vector<Form> Forms, Branches;
  std::set<std::pair<std::uint32_t, std::uint32_t>> Visited;
  StringTrie Strings;
  std::priority_queue<Key, std::vector<Key>, std::greater<>> Queue;
};

} // namespace

std::optional<TokenString>
searchInsertion(RepairContext &Context, std::uint32_t Index,
                std::uint32_t NumDeleted, const Insertion &Refuted, bool Greedy,
                std::uint64_t MaxSteps) {
  return InsertionSearch(Context, Index, NumDeleted, Refuted, Greedy)
      .run(MaxSteps);
}

} // namespace llgen::detail
