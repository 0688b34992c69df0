//===- Detour.cpp - Insertions that the tables do not find ----------------===//
//
// The FMQ tables know the grammar but not how its conflicts are resolved, so
// the parser may refuse their string. This is an A* search (Hart, Nilsson and
// Raphael, 1968) over leftmost derivations for one that it accepts. The tables
// are its estimate, and each refusal rules out every string that starts alike.
//
//===----------------------------------------------------------------------===//

#include "Methods.h"

#include <algorithm>
#include <map>
#include <queue>
#include <tuple>

namespace llgen::detail {
namespace {

/// How far below the refuted insertion's frame a detour may end.
constexpr std::uint32_t ExtraLevels = 64;
/// How much more a greedy search minds what is left than what is spent.
constexpr Cost GreedyWeight = 4;
/// What one node of the search costs, in steps of the parser.
constexpr std::uint64_t NodeSteps = 4;

/// The strings derived so far, as a trie. String 0 is empty.
class Words {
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

class DetourSearch {
public:
  DetourSearch(RepairContext &Shared, std::uint32_t At, std::uint32_t Deleted,
               const Insertion &Refuted, bool Greedy)
      : Context(Shared), M(Shared.machine()), T(M.tables()),
        Costs(Shared.fmq()), Index(At), NumDeleted(Deleted),
        Target(Refuted.Target), Weight(Greedy ? GreedyWeight : 1) {
    StackIndex &Stack = Context.stackAt(Index);
    std::uint32_t Top = 0;
    for (std::uint32_t Level =
             Refuted.Level - std::min(Refuted.Level, ExtraLevels);
         Level + 1 < Stack.size(); ++Level)
      Top = link(Stack.position(Level), Top);
    enqueue({Stack.position(Stack.size() - 1), Top, 0, 0});
  }

  std::optional<TokenString> run(std::uint64_t MaxSteps) {
    std::uint64_t Limit = spent() + MaxSteps;
    while (!Queue.empty() && spent() < Limit) {
      Form Next = Forms[~std::get<2>(Queue.top())];
      Queue.pop();
      if (!Strings.isRuledOut(Next.Word) && expand(Next))
        return Strings.spell(Next.Word);
    }
    return std::nullopt;
  }

private:
  /// A frame, with the cheapest way to the target from it down.
  struct Link {
    std::uint32_t Pos, Parent;
    Cost Estimate;
  };
  /// A sentential form: the string Word, then the symbols at Pos and on Stack.
  struct Form {
    std::uint32_t Pos, Stack, Word;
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

  std::uint32_t link(std::uint32_t Pos, std::uint32_t Parent) {
    Links.push_back({Pos, Parent, estimate(Pos, Parent)});
    return static_cast<std::uint32_t>(Links.size() - 1);
  }

  void enqueue(const Form &New) {
    Cost Estimate = estimate(New.Pos, New.Stack);
    if (Estimate == NoCost)
      return;
    Queue.emplace(New.Spent + Weight * Estimate, Estimate, ~Forms.size());
    Forms.push_back(New);
  }

  /// Rewrites the first symbol of \p F; returns whether its string is a repair.
  bool expand(const Form &F) {
    Op Symbol = T.op(F.Pos);
    if (Symbol.Code == OpCode::Return) {
      enqueue({Links[F.Stack].Pos, Links[F.Stack].Parent, F.Word, F.Spent});
    } else if (Symbol.Code == OpCode::Call) {
      std::uint32_t Caller = link(F.Pos + 1, F.Stack);
      for (auto P = T.FirstProduction[Symbol.Arg + 1];
           P-- > T.FirstProduction[Symbol.Arg];)
        enqueue({T.ProductionStart[P], Caller, F.Word, F.Spent});
    } else if (Symbol.Code != OpCode::Match) {
      enqueue({F.Pos + 1, F.Stack, F.Word, F.Spent});
    } else {
      auto Kind = static_cast<TokenKind>(Symbol.Arg);
      if (Cost Price = Costs.insertCost(Kind); Price != NoCost)
        enqueue({F.Pos + 1, F.Stack, Strings.extend(F.Word, Kind),
                 F.Spent + Price});
      return Kind == Target && check(F.Word);
    }
    return false;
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

  /// Link 0 is the bottom.
  std::vector<Link> Links{{0, 0, NoCost}};
  std::vector<Form> Forms;
  Words Strings;
  std::priority_queue<Key, std::vector<Key>, std::greater<>> Queue;
};

} // namespace

std::optional<TokenString> findDetour(RepairContext &Context,
                                      std::uint32_t Index,
                                      std::uint32_t NumDeleted,
                                      const Insertion &Refuted, bool Greedy,
                                      std::uint64_t MaxSteps) {
  return DetourSearch(Context, Index, NumDeleted, Refuted, Greedy)
      .run(MaxSteps);
}

} // namespace llgen::detail
