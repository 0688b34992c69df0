//===- InsertionSearch.cpp - Insertions that the tables do not find -------===//
//
// The FMQ tables know the rules, but not what conflicts, guards and the lexer
// forbid, so the parser may refuse their string. This is an A* search (Hart,
// Nilsson and Raphael, 1968) for one that it accepts, with those tables as the
// estimate. It adds a token at a time, forks at each guard as the machine does,
// and follows the writer to see that the token can be written there. So it puts
// line tokens only where lines can give them. At a gap test it tries each gap,
// and asks the writer for that one.
//
// Only the user's predicates are beyond it, so it takes both ways at those. A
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

/// How far below the refuted insertion's frame a search may end.
constexpr std::uint32_t ExtraLevels = 64;
/// The search for a dead end mostly examines only the frames that are new since
/// the last repair, and a few that were examined then.
constexpr std::uint32_t MaxFrames = 256, NumOldFrames = 8;
constexpr std::uint64_t DeadEndSteps = 100'000;
constexpr std::size_t MaxLivePlaces = 256;
/// How much more a greedy search minds what is left than what is spent.
constexpr Cost GreedyWeight = 4;
/// How many more levels and suspending brackets a string may have open than its
/// start has. A loop could open any number, and the search would never finish.
constexpr int MaxOpened = 4;
/// With more stacks than this, a string that one of them takes is believed.
constexpr std::size_t MaxTogether = 24;
/// What one node of the search costs, in steps of the parser.
constexpr std::uint64_t NodeSteps = 4;

/// A token of an insertion, and how it is written.
struct Spaced {
  TokenKind Kind;
  GapNeed Before;
  /// Whether it gets its text even where a line end could imply it.
  bool IsSpelt;
  /// As in NewToken.
  ContextualSet Rivals;

  std::string_view text(const Tables &T) const {
    return IsSpelt ? T.TerminalText[Kind] : std::string_view();
  }
  bool operator<(const Spaced &Other) const {
    return std::tie(Kind, Before, IsSpelt, Rivals) <
           std::tie(Other.Kind, Other.Before, Other.IsSpelt, Other.Rivals);
  }
};

/// The strings derived so far, as a trie. String 0 is empty.
class StringTrie {
public:
  std::uint32_t extend(std::uint32_t String, Spaced Last) {
    auto [Child, IsNew] = Children.insert({{String, Last}, size()});
    if (IsNew)
      Nodes.push_back({String, Last, false});
    return Child->second;
  }

  std::vector<NewToken> spell(const Tables &T, std::uint32_t String) const {
    std::vector<NewToken> Result;
    for (; String; String = Nodes[String].Parent) {
      const Spaced &Last = Nodes[String].Last;
      Result.push_back(
          {Last.Kind, std::string(Last.text(T)), Last.Before, Last.Rivals});
    }
    std::reverse(Result.begin(), Result.end());
    return Result;
  }

  /// Rules out all that start with \p String less its last \p Spare tokens.
  /// Returns the steps taken.
  std::uint64_t ruleOut(std::uint32_t String, std::size_t Spare) {
    while (Spare--)
      String = Nodes[String].Parent;
    Nodes[String].IsRuledOut = true;
    for (std::uint32_t I = String + 1; I < size(); ++I)
      Nodes[I].IsRuledOut |= Nodes[Nodes[I].Parent].IsRuledOut;
    return size() - String;
  }

  bool isRuledOut(std::uint32_t String) const {
    return Nodes[String].IsRuledOut;
  }

private:
  struct Node {
    std::uint32_t Parent;
    Spaced Last;
    bool IsRuledOut;
  };
  std::uint32_t size() const {
    return static_cast<std::uint32_t>(Nodes.size());
  }

  std::vector<Node> Nodes{{0, {}, false}};
  std::map<std::pair<std::uint32_t, Spaced>, std::uint32_t> Children;
};

/// Numbers distinct values, in the order in which they are met.
template <typename Value> class Pool {
public:
  std::uint32_t intern(Value New) {
    auto [At, IsNew] = Numbers.try_emplace(
        std::move(New), static_cast<std::uint32_t>(Values.size()));
    if (IsNew)
      Values.push_back(&At->first);
    return At->second;
  }
  const Value &operator[](std::uint32_t Number) const {
    return *Values[Number];
  }

private:
  std::map<Value, std::uint32_t> Numbers;
  std::vector<const Value *> Values;
};

class InsertionSearch {
public:
  /// Looks for a way to \p Goal. \p Text is the lexer's side of the start, or
  /// null if any tokens will do.
  InsertionSearch(RepairContext &Shared, FMQTables &Estimates, TokenKind Goal,
                  const TokenWriter::Context *Text, bool Greedy)
      : Context(Shared), M(Shared.machine()), T(M.tables()), Costs(Estimates),
        Target(Goal), Weight(Greedy ? GreedyWeight : 1),
        MustLex(Text && !M.options().MakeLexer), HasGaps(M.hasGaps()) {
    Guesses.intern({});
    if (MustLex) {
      M.writer().Here = *Text;
      First = internText();
    }
  }

  /// Whether the lexer starts in its first mode, with no scan that matters, and
  /// no token asks for a trailing context or gives a line token.
  bool isLexerFree() const {
    return !MustLex || (Texts[First.Parted] == TokenWriter::keyOf({}) &&
                        !T.Lex.hasTests() && !T.Lex.hasLineTokens() &&
                        !T.Lex.hasContextual());
  }

  /// Counts it as reaching the target to complete all the frames copied.
  void stopAtBottom() { Links[0].Estimate = 0; }

  /// Starts from \p From, with at most \p NumFrames of the frames under it.
  void start(const ParserStack &From, std::uint32_t NumFrames) {
    std::vector<Address> Below;
    for (std::uint32_t Id = From.Top.Parent; Id && Below.size() != NumFrames;
         Id = M.frame(Id).Parent)
      Below.push_back(M.frame(Id).Pos);
    std::uint32_t Top = 0;
    for (auto I = Below.rbegin(); I != Below.rend(); ++I)
      Top = link(*I, Top, /*IsPushed=*/false);
    enqueue({{From.Top.Pos, Top, Guesses.intern(From.Assumed), First.Parted},
             First.Exact});
    NumStarts = Nodes.size();
  }

  /// The search follows one stack at a time. But %newline yields to any stack,
  /// and any stack may ask for a contextual token. So this moves them all over
  /// \p Tokens, and returns how many are enough to leave none, if any.
  std::optional<std::size_t>
  refuseTogether(const std::vector<NewToken> &Tokens) {
    if (!T.HasForks || !(T.Lex.hasContextual() || heedsLines(T)))
      return std::nullopt;
    std::vector<Node> Live(Nodes.data(), Nodes.data() + NumStarts);
    for (std::size_t I = 0; I != Tokens.size(); ++I) {
      if (Live.size() > MaxTogether)
        return std::nullopt;
      Live = insertTogether(Live, Tokens[I]);
      if (Context.spent() >= Limit)
        return std::nullopt;
      if (Live.empty())
        return I + 1;
    }
    for (const Node &N : Live)
      if (!gapsToTarget(N).empty() || Context.spent() >= Limit)
        return std::nullopt;
    return Tokens.size() + 1;
  }

  /// Whether FMQ's own completion of some start gets there.
  bool followTables() {
    Limit = T.HasForks ? Context.spent() + DeadEndSteps : Machine::NoStepLimit;
    return std::any_of(Nodes.rbegin(), Nodes.rend(), [&](const Node &Start) {
      TokenString Tokens;
      Costs.appendCheapest(Start.At.Pos, Tokens);
      for (std::uint32_t L = Start.At.Stack; L; L = Links[L].Parent)
        if (Costs.restCost(Links[L].Pos) != NoCost)
          Costs.appendCheapest(Links[L].Pos, Tokens);
      return follows(Start, Tokens);
    });
  }

  /// Returns \p Place with the first string that gets there and that \p Check
  /// allows. Check returns how many of an edit's tokens are enough to refuse
  /// it, if any.
  template <typename Fn>
  std::optional<Edits> run(const Edit &Place, std::uint64_t MaxSteps,
                           Fn Check) {
    Limit = Context.spent() + MaxSteps;
    while (!Queue.empty() && Context.spent() < Limit) {
      Node Next = Nodes[~std::get<2>(Queue.top())];
      Queue.pop();
      if (Strings.isRuledOut(Next.String) || isRepeat(Next))
        continue;
      for (GapNeed After : gapsToTarget(Next)) {
        Edits Changes{Place};
        Changes[0].After = After;
        std::size_t Size =
            (Changes[0].Inserted = Strings.spell(T, Next.String)).size();
        Context.charge(Size);
        std::optional<std::size_t> Refused = Check(Changes);
        if (!Refused)
          return Changes;
        if (*Refused <= Size)
          Context.charge(Strings.ruleOut(Next.String, Size - *Refused));
      }
      if (!Strings.isRuledOut(Next.String))
        expand(Next);
    }
    return std::nullopt;
  }

private:
  /// A frame, with the cheapest way to the target from it down.
  struct Link {
    Address Pos;
    std::uint32_t Parent;
    Cost Estimate;
    /// Whether the search has pushed it, and not the parser.
    bool IsPushed;
  };
  /// All that decides what may come next. The last two are numbers in Guesses
  /// and Texts.
  struct Situation {
    Address Pos;
    std::uint32_t Stack, Assumed, Text;

    bool operator<(const Situation &Other) const {
      return std::tie(Pos, Stack, Assumed, Text) <
             std::tie(Other.Pos, Other.Stack, Other.Assumed, Other.Text);
    }
  };
  /// Where a string leads.
  struct Node {
    Situation At;
    /// The context for a token that must touch the last. The last token decides
    /// it, and At nearly always tells which that is.
    std::uint32_t ExactText = 0;
    /// What the gap tests on the way to the last token have asked for.
    GapNeed Before = GapNeed::Any;
    std::uint32_t String = 0;
    /// Whether it took on trust a predicate, or that it yields to no stack.
    bool IsTrusting = false;
    /// Whether it passed %newline on the way to the last token.
    bool Yields = false;
    /// How many levels and suspending brackets the string leaves open.
    int NumOpened = 0;
    Cost Spent = 0;
  };
  /// The numbers in Texts of one context: as it is, and with what a gap would
  /// end left out.
  struct TextIds {
    std::uint32_t Exact = 0, Parted = 0;
  };
  /// Priority, estimate and complemented number: the newest wins a tie, so the
  /// search dives.
  using Key = std::tuple<Cost, Cost, std::size_t>;

  Cost estimate(Address Pos, std::uint32_t Stack) {
    Context.charge(NodeSteps);
    return std::min(Costs.route(Pos, Target).Price,
                    addCosts(Costs.restCost(Pos), Links[Stack].Estimate));
  }

  /// Equal stacks get the same link.
  std::uint32_t link(Address Pos, std::uint32_t Parent, bool IsPushed) {
    if (T.op(Pos).Code == OpCode::Return)
      return Parent;
    auto [Found, IsNew] = LinkIds.insert(
        {{Pos, Parent}, static_cast<std::uint32_t>(Links.size())});
    if (IsNew)
      Links.push_back({Pos, Parent, estimate(Pos, Parent), IsPushed});
    return Found->second;
  }

  /// Nesting a call more often than a guard can see changes nothing. Leaving
  /// those strings out lets the search of a dead end finish.
  bool nestsTooOften(Address Pos, std::uint32_t Stack) const {
    std::uint32_t Count = 0;
    for (; Links[Stack].IsPushed; Stack = Links[Stack].Parent)
      Count += Links[Stack].Pos == Pos;
    return Count > T.Lookahead;
  }

  void enqueue(const Node &New) {
    Cost Estimate = estimate(New.At.Pos, New.At.Stack);
    if (Estimate == NoCost)
      return;
    Queue.emplace(New.Spent + Weight * Estimate, Estimate, ~Nodes.size());
    Nodes.push_back(New);
  }

  Gap testGap() {
    IsGapTested = true;
    return TriedGap;
  }

  /// Takes the side of \p Choice on which it holds, if the token \p Kind allows
  /// that. If it allows both, the other side goes to Sides.
  bool split(Node &N, const GuardedChoice &Choice, TokenKind Kind) {
    if (Choice.When.Is == GuardTest::Gap) {
      bool Holds = passes(Choice.When.gap(), testGap());
      N.Yields |= Holds && Choice.When.gap() == GapTest::Newline;
      N.IsTrusting |= N.Yields && T.HasForks;
      return Holds;
    }
    if (Choice.When.Is != GuardTest::Peek) {
      N.IsTrusting |= Choice.When.Is != GuardTest::Fork;
      if (Choice.Else)
        Sides.emplace_back(N, Choice.Else);
      return true;
    }
    PeekId Peek = Choice.When.peek();
    PeekProgress Got = matchPeek(
        T, Peek,
        [Kind](std::uint32_t Ahead) {
          return Ahead ? std::nullopt : std::optional(Kind);
        },
        [&](std::uint32_t) { return testGap(); });
    if (Got.Is != PeekProgress::Open)
      return Got.Is == PeekProgress::Holds;
    if (std::optional<bool> Holds = Guesses[N.At.Assumed].find(Peek, 1))
      return *Holds;
    auto Assuming = [&](bool Holds) {
      Assumptions More = Guesses[N.At.Assumed];
      More.add(Peek, 1, Holds);
      return Guesses.intern(std::move(More));
    };
    if (Choice.Else)
      Sides.emplace_back(N, Choice.Else).first.At.Assumed = Assuming(false);
    N.At.Assumed = Assuming(true);
    return true;
  }

  /// Runs \p N until it has consumed a \p Kind, and returns whether it has. If
  /// \p Call is not empty, it starts with the choice at that cell.
  bool runSide(Node &N, Cell Call, TokenKind Kind) {
    for (Situation &At = N.At; Context.spent() < Limit; Context.charge(1)) {
      if (Call) {
        std::optional<ProductionId> Chosen =
            choose(T, Call, [&](const GuardedChoice &Choice) {
              return split(N, Choice, Kind);
            });
        if (!Chosen)
          return false;
        At.Pos = T.start(*Chosen);
        Call = {};
      }
      Op O = T.op(At.Pos);
      ++At.Pos;
      if (O.Code == OpCode::Match)
        return T.fits(Kind, O.terminal());
      if (O.Code == OpCode::Return) {
        if (!At.Stack)
          return false;
        At.Pos = Links[At.Stack].Pos;
        At.Stack = Links[At.Stack].Parent;
      } else if (O.Code == OpCode::Call) {
        Call = firstCell(T, O.callee(), Kind);
        if (!Call || nestsTooOften(At.Pos, At.Stack))
          return false;
        At.Stack = link(At.Pos, At.Stack, /*IsPushed=*/true);
      }
    }
    return false;
  }

  /// The nodes that a \p Kind after TriedGap may turn \p Start into.
  std::vector<Node> consumeAfterGap(Node Start, TokenKind Kind) {
    std::vector<Node> Result;
    Context.charge(1);
    Start.Yields = false;
    if (Start.At.Assumed) {
      Assumptions Left = Guesses[Start.At.Assumed];
      if (!Left.pass(T, Kind, HasGaps ? testGap() : TriedGap))
        return Result;
      Start.At.Assumed = Guesses.intern(std::move(Left));
    }
    for (Sides = {{Start, Cell()}}; !Sides.empty();) {
      auto [N, Call] = Sides.back();
      Sides.pop_back();
      if (runSide(N, Call, Kind))
        Result.push_back(N);
    }
    dropYielding(Result);
    return Result;
  }

  static void dropYielding(std::vector<Node> &All) {
    auto Yields = [](const Node &N) { return N.Yields; };
    if (!std::all_of(All.begin(), All.end(), Yields))
      All.erase(std::remove_if(All.begin(), All.end(), Yields), All.end());
  }

  /// The same for any gap. Each node has the gaps that lead to it.
  std::vector<Node> consume(Node Start, TokenKind Kind) {
    std::vector<Node> Result;
    IsGapTested = false;
    Start.Before = GapNeed::Any;
    for (Gap Each : AllGaps) {
      TriedGap = Each;
      std::vector<Node> Found = consumeAfterGap(Start, Kind);
      if (!IsGapTested)
        return Found;
      for (Node &N : Found) {
        auto Same =
            std::find_if(Result.begin(), Result.end(), [&](const Node &Old) {
              return !(Old.At < N.At || N.At < Old.At) &&
                     Old.IsTrusting == N.IsTrusting;
            });
        N.Before = exactly(Each);
        if (Same == Result.end())
          Result.push_back(N);
        else
          Same->Before = Same->Before | N.Before;
      }
    }
    return Result;
  }

  TextIds internText() {
    TokenWriter &Writer = M.writer();
    auto Intern = [&] { return Texts.intern(TokenWriter::keyOf(Writer.Here)); };
    std::uint32_t Exact = Intern();
    Writer.simplify();
    return {Exact, Intern()};
  }

  TokenWriter &writerIn(std::uint32_t Text) {
    TokenWriter &Writer = M.writer();
    Writer.Here = TokenWriter::contextOf(Texts[Text]);
    Writer.Out.clear();
    // Each opener of a recursive token may leave one more scan open.
    Context.charge(NodeSteps +
                   (T.Lex.hasRecursion() ? Writer.Here.Scans.size() : 0));
    return Writer;
  }

  /// The context in which the gap that \p N asks for is written.
  static std::uint32_t textBefore(const Node &N) {
    return N.Before == GapNeed::None ? N.ExactText : N.At.Text;
  }

  /// Moves the text of \p N over \p New, if that can be written there.
  bool write(Node &N, Spaced New) {
    if (!MustLex || !M.hasText(New.Kind))
      return true;
    auto [Known, IsNew] = Written.try_emplace({textBefore(N), New});
    if (IsNew && writerIn(textBefore(N))
                     .write(New.Kind, New.text(T), New.Before, New.Rivals))
      Known->second = internText();
    if (Known->second) {
      N.ExactText = Known->second->Exact;
      N.At.Text = Known->second->Parted;
    }
    return Known->second.has_value();
  }

  /// The contextual tokens that the lexer will try after \p From.
  ContextualSet rivalsAt(const Node &From) {
    if (!MustLex || !T.Lex.hasContextual())
      return 0;
    auto [Known, IsNew] = RivalsAt.try_emplace(From.At);
    for (std::uint32_t I = 0; IsNew && I != T.Lex.Contextual.size(); ++I)
      for (const Node &N : consume(From, T.Lex.Contextual.terminal(I)))
        if (!N.Yields)
          Known->second |= onlyContextual(I);
    return Known->second;
  }

  std::vector<Node> insert(const Node &From, TokenKind Kind,
                           bool IsSpelt = false) {
    std::vector<Node> Result;
    ContextualSet Rivals = rivalsAt(From);
    for (Node &N : consume(From, Kind))
      if (Spaced New{Kind, N.Before, IsSpelt, Rivals}; write(N, New)) {
        N.String = Strings.extend(From.String, New);
        Result.push_back(N);
      }
    return Result;
  }

  std::vector<Node> insertTogether(const std::vector<Node> &Live,
                                   const NewToken &New) {
    Spaced Wanted{New.Kind, New.Before, !New.Text.empty(), 0};
    for (const Node &N : Live)
      Wanted.Rivals |= rivalsAt(N);
    std::vector<Node> Result;
    std::set<std::pair<Situation, bool>> Seen;
    TriedGap =
        allows(New.Before, Gap::Blank) ? Gap::Blank : leastGap(New.Before);
    for (const Node &From : Live)
      for (Node &N : consumeAfterGap(From, New.Kind))
        if (N.Before = New.Before;
            write(N, Wanted) && Seen.insert({N.At, N.Yields}).second)
          Result.push_back(N);
    dropYielding(Result);
    return Result;
  }

  /// Whether the input may end after \p N. It may not where a token still waits
  /// for its trailing context, or where the end would give other line tokens.
  bool mayEnd(const Node &N) {
    if (!MustLex || (N.Before == GapNeed::Any && !T.Lex.hasLineTokens() &&
                     std::get<OpenScans>(Texts[N.At.Text]).empty()))
      return true;
    return writerIn(textBefore(N)).finish(N.Before);
  }

  /// The gaps after \p From with which the parser consumes the target.
  std::set<GapNeed> gapsToTarget(const Node &From) {
    std::set<GapNeed> Gaps;
    if (Links[0].Estimate == 0) {
      if (estimate(From.At.Pos, From.At.Stack) == 0)
        Gaps.insert(GapNeed::Any);
      return Gaps;
    }
    for (const Node &N : consume(From, Target))
      if (!Gaps.count(N.Before) && (Target != EndKind || mayEnd(N)))
        Gaps.insert(N.Before);
    return Gaps;
  }

  /// Whether \p Tokens lead from \p Start to the target. Of the sides of a
  /// guard only the last is tried, which is the plainest, but any side of a
  /// fork may be the one that these tokens were derived by.
  bool follows(const Node &Start, const TokenString &Tokens) {
    std::set<std::pair<Situation, std::size_t>> Tried;
    for (std::vector Work{std::pair(Start, std::size_t{0})}; !Work.empty();) {
      auto [N, Count] = Work.back();
      Work.pop_back();
      if (Count == Tokens.size()) {
        if (!gapsToTarget(N).empty())
          return !refuseTogether(Strings.spell(T, N.String));
      } else if (!T.HasForks || Tried.insert({N.At, Count}).second) {
        std::vector<Node> Next = insert(N, Tokens[Count]);
        for (const Node &Side : Next)
          if (T.HasForks || &Side == &Next.back())
            Work.emplace_back(Side, Count + 1);
      }
    }
    return false;
  }

  int nestingOf(TokenKind Kind) const {
    const LineTables &Lines = T.Lex.Lines;
    if (!MustLex || !Lines.hasLayout())
      return 0;
    LineEffect Effect = Lines.effectOf(Kind);
    return (Effect.Opens || Kind == Lines.Indent) -
           (Effect.Closes || Kind == Lines.Dedent);
  }

  void expand(const Node &From) {
    for (auto Kind = static_cast<TokenKind>(T.NumTerminals - 1);
         Kind != EndKind; --Kind) {
      Cost Price = Costs.insertCost(Kind);
      int NumOpened = From.NumOpened + nestingOf(Kind);
      if (Price == NoCost || NumOpened > MaxOpened)
        continue;
      auto Add = [&](bool IsSpelt) {
        for (Node &Next : insert(From, Kind, IsSpelt)) {
          Next.Spent += Price;
          Next.NumOpened = NumOpened;
          enqueue(Next);
        }
      };
      if (MustLex &&
          std::get<LexState>(Texts[From.At.Text]).Lines.Implied == Kind &&
          !M.writer().roles().isOnlyOfLines(Kind))
        Add(/*IsSpelt=*/true);
      Add(/*IsSpelt=*/false);
    }
  }

  /// Whether a string that is known to be good has already led where \p N is.
  bool isRepeat(const Node &N) {
    return N.IsTrusting ? Visited.count(N.At) != 0
                        : !Visited.insert(N.At).second;
  }

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  FMQTables &Costs;
  TokenKind Target;
  Cost Weight;
  bool MustLex, HasGaps;
  std::uint64_t Limit = 0;

  /// Link 0 is the bottom.
  std::vector<Link> Links{{{}, 0, NoCost, false}};
  std::map<std::pair<Address, std::uint32_t>, std::uint32_t> LinkIds;
  Pool<Assumptions> Guesses;
  Pool<TokenWriter::Key> Texts;
  TextIds First;
  std::map<std::pair<std::uint32_t, Spaced>, std::optional<TextIds>> Written;
  std::map<Situation, ContextualSet> RivalsAt;
  std::vector<Node> Nodes;
  /// The first nodes are the stacks that it starts from.
  std::size_t NumStarts = 0;
  std::vector<std::pair<Node, Cell>> Sides;
  /// The gap that consume() is trying, and whether any side has tested it.
  Gap TriedGap = Gap::Empty;
  bool IsGapTested = false;
  std::set<Situation> Visited;
  StringTrie Strings;
  std::priority_queue<Key, std::vector<Key>, std::greater<>> Queue;
};

} // namespace

std::optional<Edits> searchInsertion(RepairContext &Context, const Edit &Place,
                                     const ParserStack &From,
                                     const Insertion &Refuted, bool Greedy,
                                     std::uint64_t MaxSteps) {
  Machine &M = Context.machine();
  TokenWriter::Context Text = M.writerAt(Place).Here;
  InsertionSearch Search(Context, Context.fmq(), Refuted.Target,
                         Place.How == Writing::Unchecked ? nullptr : &Text,
                         Greedy);
  Search.start(From, From.Top.Depth - 1 - Refuted.Level + ExtraLevels);
  return Search.run(
      Place, MaxSteps, [&](const Edits &Changes) -> std::optional<std::size_t> {
        Trial Run = M.attempt(Changes, Place.end() + 1);
        if (Run.Result == Outcome::Accepted || Run.Reached > Place.end())
          return std::nullopt;
        return std::max(Run.ReachedAfter, Place.Index) - Place.Index + 1;
      });
}

static PlaceKey keyOf(const Machine &M, const Prospect &Place,
                      std::uint32_t NumFrames) {
  Frame Top = Place.Stacks[0].Top;
  std::vector<Address> Positions;
  Positions.reserve(NumFrames + std::size_t{1});
  for (Frame F = Top;; F = M.frame(F.Parent)) {
    Positions.push_back(F.Pos);
    if (!F.Parent || Positions.size() > NumFrames)
      break;
  }
  return {std::move(Positions), Top.Depth > NumFrames + 1,
          TokenWriter::keyOf(Place.Text)};
}

bool isDeadEnd(RepairContext &Context, const Prospect &Place) {
  InsertionSearch Search(Context, Context.lenientFMQ(), EndKind, &Place.Text,
                         /*Greedy=*/true);
  // An open scan, a mode or an assumption may forbid what the old frames need.
  bool IsFree = Search.isLexerFree();
  auto NumExamined = [&](const ParserStack &S) {
    return IsFree && S.Assumed.empty()
               ? Context.countNewFrames(S.Top, MaxFrames) + NumOldFrames
               : MaxFrames;
  };
  std::optional<PlaceKey> Key;
  if (Place.Stacks.size() == 1 && Place.Stacks[0].Assumed.empty()) {
    Key = keyOf(Context.machine(), Place, NumExamined(Place.Stacks[0]));
    if (auto Known = Context.LivePlaces.find(*Key);
        Known != Context.LivePlaces.end()) {
      // The budget must not depend on what happens to be remembered.
      Context.charge(Known->second);
      return false;
    }
  }

  std::uint64_t Start = Context.ownSteps();
  for (const ParserStack &From : Place.Stacks)
    if (From.Top.Depth > NumExamined(From) + 1)
      Search.stopAtBottom();
  for (const ParserStack &From : Place.Stacks)
    Search.start(From, NumExamined(From));
  if (Search.followTables()) {
    if (Context.LivePlaces.size() == MaxLivePlaces)
      Context.LivePlaces.clear();
    if (Key)
      Context.LivePlaces.emplace(std::move(*Key), Context.ownSteps() - Start);
    return false;
  }
  // A search that is cut short would condemn good repairs.
  return Context.canAfford(DeadEndSteps) &&
         !Search.run({}, DeadEndSteps, [&](const Edits &Changes) {
           return Search.refuseTogether(Changes[0].Inserted);
         });
}

bool isDeadEndAt(RepairContext &Context, std::uint32_t Index) {
  Machine &M = Context.machine();
  return isDeadEnd(Context,
                   {M.stacksAt(Index), M.writerAt({Index, 0, {}}).Here});
}

} // namespace llgen::detail
