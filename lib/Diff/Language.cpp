//===- Language.cpp - Texts on which two parsers disagree -----------------===//
//
// Runs both parsers in step, in an A* search over pairs of their states that is
// ordered by the length of our shortest sentence through each. There are
// exponentially many pairs, so two narrow searches come first. They leave the
// shortest way to the end only once for each summary of the two stacks, and so
// reach every part of a large grammar. The full search then looks for a shorter
// witness, and gives the length up to which the answer is certain.
//
// The same searches look for a text whose tree changes. The states do not hold
// trees, so each sentence of both is parsed, and texts that lead to the same
// pair of states are not merged.
//
//===----------------------------------------------------------------------===//

#include "LineStepper.h"
#include "Simulation.h"
#include "Trees.h"
#include "llgen/Diff/Diff.h"
#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"
#include "llgen/Runtime/Parse.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringMap.h"

#include <queue>

using namespace llgen;
using namespace llgen::diff;
using detail::Gap;
using detail::GapNeed;
using Spacing = detail::TokenWriter::Spacing;

static bool testsGaps(const BNF &B) {
  return llvm::any_of(B.Productions, [](const Production &P) {
    return llvm::any_of(P.When, std::mem_fn(&Condition::testsGap));
  });
}

namespace {
/// A parser with one of its start rules.
struct Side {
  const Compilation &Compiled;
  std::uint32_t Entry;

  RuleId start() const { return Compiled.Written.Starts[Entry]; }
};

/// A token of a witness or, with no letter, its end.
struct Piece {
  const Letter *Is = nullptr;
  GapShape Before = {};
  /// Whether an empty gap would do as well as that blank one.
  bool MayTouch = false;
};

/// Stands in for a user's lexer.
class ListLexer final : public Lexer {
public:
  explicit ListLexer(llvm::ArrayRef<TerminalId> Tokens) : Rest(Tokens) {}

  Lexeme next() override {
    Lexeme L;
    if (!Rest.empty()) {
      L.Kind = static_cast<TokenKind>(Rest.front());
      Rest = Rest.drop_front();
    }
    return L;
  }

private:
  llvm::ArrayRef<TerminalId> Rest;
};

class WitnessSearch {
public:
  /// A witness is a text that only we accept or, given \p Trees, one that both
  /// accept with different trees.
  WitnessSearch(Side Ours, Side Theirs, const Alphabet &A,
                const SearchLimits &Limits, TreeMatcher *Trees = nullptr)
      : Ours(Ours), Theirs(Theirs), A(A), Limits(Limits), Trees(Trees),
        Our(Ours.Compiled), Their(Theirs.Compiled),
        NeedsCompiler(Ours.Compiled.Written.needsCompiler() ||
                      Theirs.Compiled.Written.needsCompiler()),
        TestsGaps(testsGaps(Ours.Compiled.Lowered) ||
                  testsGaps(Theirs.Compiled.Lowered)) {}

  Inclusion run();

  /// The trees of the witness.
  std::optional<TreeChange> Change;

private:
  using Key = std::tuple<std::uint64_t, std::uint64_t, std::uint32_t>;
  struct Node {
    LineStepper::State Our, Their;
    std::uint32_t Parent;
    Piece By;

    std::uint32_t length() const { return Our.Length; }
  };
  static constexpr std::uint64_t Exhausted = ~std::uint64_t{0};
  /// A state of a parser that forks may have hundreds of stacks, so the states
  /// alone do not bound the time.
  static constexpr std::uint64_t ChoicesPerState = 200;

  /// A narrow search for trees has nodes for each way to the end, which would
  /// otherwise be shared.
  static constexpr std::uint64_t NodesPerState = 10;

  std::uint64_t numChoices() const {
    return Our.Parser.numChoices() + Their.Parser.numChoices();
  }

  std::uint64_t search(std::optional<unsigned> SummaryDepth);
  std::uint64_t estimate(const Node &N) const {
    return std::uint64_t{N.length()} + Our.Parser.distance(N.Our.Parser);
  }
  std::optional<Node> follow(std::uint32_t From, Piece By);
  llvm::SmallVector<Node, 2> followEachGap(std::uint32_t From, const Letter *L);
  std::vector<GapShape> lineBreaksAt(std::uint32_t From) const;
  Key keyOf(const Node &N);
  void tryEnding(std::uint32_t From);
  std::string write(llvm::ArrayRef<Piece> Word, Spacing How) const;
  void expand(std::uint32_t From, bool MayStray);
  void offer(const Node &N);
  void confirm(const Node &End);
  std::optional<std::string> spell(llvm::ArrayRef<Piece> Word);

  Side Ours, Theirs;
  const Alphabet &A;
  const SearchLimits &Limits;
  TreeMatcher *Trees;
  LineStepper Our, Their;
  bool NeedsCompiler, TestsGaps;
  bool Forks =
      Ours.Compiled.Table.View.HasForks || Theirs.Compiled.Table.View.HasForks;
  bool HasLineTokens = Ours.Compiled.Table.View.Lex.hasLineTokens() ||
                       Theirs.Compiled.Table.View.Lex.hasLineTokens();
  bool HeedsLines = detail::heedsLines(Ours.Compiled.Table.View) ||
                    detail::heedsLines(Theirs.Compiled.Table.View);

  std::vector<Node> Nodes;
  /// Numbers the pairs of line states.
  std::map<std::pair<detail::LineState, detail::LineState>, std::uint32_t>
      LineNumbers;
  /// By pair of states, the fewest tokens that lead there.
  llvm::DenseMap<Key, std::uint32_t> Fewest;
  /// By estimate, then the nearest to its end, then the oldest.
  using Rank = std::tuple<std::uint64_t, std::uint32_t, std::uint32_t>;
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> Queue;

  std::optional<std::string> Witness;
  /// A witness has to be shorter than this.
  std::uint64_t Bound = Limits.MaxLength + std::uint64_t{1};
  /// Whether the parsers answered a list of tokens otherwise than its text.
  bool Misspelt = false;
  /// The least estimate of a node that has a child with too many stacks.
  std::uint64_t Abandoned = Exhausted;
};
} // namespace

/// Asks the real parser, which reads \p Tokens if given and else \p Src.
static ParseResult parse(Side Parser, Source &Src, bool BuildTree,
                         const std::vector<TerminalId> *Tokens) {
  ParseOptions Options;
  Options.BuildTree = BuildTree;
  if (Tokens && llvm::is_contained(*Tokens, NoTerminal)) {
    ParseResult Refusal;
    Refusal.Status = ParseStatus::Failed;
    return Refusal;
  }
  if (Tokens)
    Options.MakeLexer = [&](Source &) {
      return std::make_unique<ListLexer>(*Tokens);
    };
  detail::Semantics NoActions;
  return detail::runParser({&Parser.Compiled.Table.View}, Parser.Entry, Src,
                           NoActions, Options, nullptr);
}

std::string WitnessSearch::write(llvm::ArrayRef<Piece> Word,
                                 Spacing How) const {
  const detail::Tables &T = Ours.Compiled.Table.View;
  detail::TokenSource Rules(T.Lex, nullptr);
  detail::TokenWriter Writer(T, Rules, How);
  for (auto [L, Shape, MayTouch] : Word) {
    GapNeed Before = detail::exactly(Shape.Is);
    if (Shape.Is == Gap::Blank && !HeedsLines)
      Before = GapNeed::Some;
    if (MayTouch)
      Before = Before | GapNeed::None;
    Writer.Style.Margin.assign(Shape.Margin.value_or(0), ' ');
    detail::LineState Lines = Writer.Here.State.Lines;
    detail::DueTokens Due;
    if (T.Lex.hasLineTokens())
      Due = LineStepper::lineTokensOf(Rules.lines(), Lines, Shape, !L);
    while (!Due.empty()) {
      const GapNeed Own =
          Due.endsLine() ? GapNeed::Any : std::exchange(Before, GapNeed::Any);
      Writer.ask(Due.take(T.Lex.Lines), Own);
    }
    if (!L)
      Writer.finish(Before);
    else if (L->Ours)
      Writer.write(index(*L->Ours), L->Text, Before);
    else
      Writer.append(L->Text, Before);
  }
  return std::move(Writer.Out);
}

/// A text for \p Word on which the real parsers disagree.
std::optional<std::string> WitnessSearch::spell(llvm::ArrayRef<Piece> Word) {
  if (NeedsCompiler)
    return write(Word, Spacing::Loose);
  std::vector<TerminalId> OurTokens, TheirTokens;
  for (Piece P : Word.drop_back()) {
    if (P.Is->Ours)
      OurTokens.push_back(*P.Is->Ours);
    llvm::append_range(TheirTokens, P.Is->Theirs);
  }
  for (Spacing How : {Spacing::Loose, Spacing::Tight}) {
    std::string Text = write(Word, How);
    Source Src("", A.NeedsUserLexer ? "" : Text);
    auto Parse = [&](Side Parser, const std::vector<TerminalId> &Tokens) {
      return parse(Parser, Src, Trees, A.NeedsUserLexer ? &Tokens : nullptr);
    };
    const ParseResult First = Parse(Ours, OurTokens);
    if (First.Status != ParseStatus::Valid)
      continue;
    const ParseResult Second = Parse(Theirs, TheirTokens);
    const bool BothAccept = Second.Status == ParseStatus::Valid;
    if (!Trees && !BothAccept)
      return Text;
    if (Trees && BothAccept) {
      std::optional<TreeChange> Found =
          Trees->compare(First.Syntax, Second.Syntax);
      if (!Found)
        return std::nullopt;
      Change = std::move(Found);
      return Text;
    }
  }
  Misspelt = true;
  return std::nullopt;
}

void WitnessSearch::confirm(const Node &End) {
  std::vector<Piece> Word = {End.By};
  for (std::uint32_t I = End.Parent; I != 0; I = Nodes[I].Parent)
    Word.push_back(Nodes[I].By);
  std::reverse(Word.begin(), Word.end());
  if (std::optional<std::string> Text = spell(Word)) {
    Witness = Text;
    Bound = End.length() - 1;
  }
}

WitnessSearch::Key WitnessSearch::keyOf(const Node &N) {
  const std::uint32_t Lines =
      LineNumbers.try_emplace({N.Our.Lines, N.Their.Lines}, LineNumbers.size())
          .first->second;
  return {N.Our.Parser.key(), N.Their.Parser.key(), Lines};
}

void WitnessSearch::offer(const Node &N) {
  if (!Trees) {
    auto [Entry, IsNew] = Fewest.try_emplace(keyOf(N), N.length());
    if (!IsNew && Entry->second <= N.length())
      return;
    Entry->second = N.length();
  }
  Queue.emplace(estimate(N), Our.Parser.distance(N.Our.Parser), Nodes.size());
  Nodes.push_back(N);
}

/// Feeds \p By to both parsers. Returns nothing if ours refuses it.
std::optional<WitnessSearch::Node> WitnessSearch::follow(std::uint32_t From,
                                                         Piece By) {
  auto Feed = [&](LineStepper &Reader, LineStepper::State &At,
                  llvm::ArrayRef<TerminalId> Tokens) {
    GapShape Before = By.Before;
    return Tokens.empty() ||
           (Reader.passGap(At, Before, !By.Is) &&
            llvm::all_of(Tokens, [&](TerminalId T) {
              return Reader.feed(At, T, std::exchange(Before.Is, Gap::Empty));
            }));
  };
  Node Next{Nodes[From].Our, Nodes[From].Their, From, By};
  ++Next.Our.Length;
  const std::optional<TerminalId> Token = By.Is ? By.Is->Ours : EndTerminal;
  const bool IsKnown = !Token || Feed(Our, Next.Our, *Token);
  if (IsKnown && Next.Our.Parser.isDead())
    return std::nullopt;
  if (IsKnown && Feed(Their, Next.Their,
                      By.Is ? llvm::ArrayRef<TerminalId>(By.Is->Theirs)
                            : llvm::ArrayRef<TerminalId>(EndTerminal)))
    return Next;
  Abandoned = std::min(Abandoned, estimate(Nodes[From]));
  return std::nullopt;
}

/// The nodes that \p L, or for null the end of input, leads to on the same
/// line. There are two if the gap before it matters.
llvm::SmallVector<WitnessSearch::Node, 2>
WitnessSearch::followEachGap(std::uint32_t From, const Letter *L) {
  llvm::SmallVector<Node, 2> Children;
  if (std::optional<Node> N = follow(From, {L, {Gap::Blank}}))
    Children.push_back(*N);
  const bool MayMatter =
      TestsGaps && (Our.Parser.askedGap() || Their.Parser.askedGap() ||
                    HasLineTokens || (L && L->Theirs.size() > 1));
  if (auto N = MayMatter ? follow(From, {L, {Gap::Empty}}) : std::nullopt)
    Children.push_back(*N);
  if (Children.size() == (MayMatter ? 2U : 1U) &&
      keyOf(Children.front()) == keyOf(Children.back())) {
    Children.truncate(1);
    Children.front().By.MayTouch = true;
  }
  return Children;
}

/// The other gaps that the parsers could tell apart after a node.
std::vector<GapShape> WitnessSearch::lineBreaksAt(std::uint32_t From) const {
  std::vector<GapShape> Shapes;
  if (!HeedsLines)
    return Shapes;
  std::set<std::uint32_t> Widths = {0};
  Our.addMargins(Nodes[From].Our, Widths);
  Their.addMargins(Nodes[From].Their, Widths);
  for (std::uint32_t Width : Widths) {
    // The first line needs no line end before it.
    if (From == 0 && Width)
      Shapes.push_back({Gap::Blank, Width});
    Shapes.push_back({Gap::LineEnd, Width});
  }
  // Unicode's line separator ends a line for the gap tests only.
  if (TestsGaps && HasLineTokens)
    Shapes.push_back({Gap::LineEnd});
  return Shapes;
}

void WitnessSearch::expand(std::uint32_t From, bool MayStray) {
  const std::uint64_t Estimate = estimate(Nodes[From]);
  auto CandidatesAt = [&](Stepper::State At) {
    return MayStray ? Our.Parser.candidates(At) : Our.Parser.shortcuts(At);
  };
  // For trees, one way to the end is enough.
  const std::size_t NumBefore = Nodes.size();
  auto IsDone = [&] { return Trees && !MayStray && Nodes.size() != NumBefore; };
  auto Offer = [&](const Node &N) {
    if (Trees && (N.Their.Parser.isDead() || IsDone()))
      return;
    if (MayStray || estimate(N) <= Estimate)
      offer(N);
  };
  llvm::BitVector Candidates = CandidatesAt(Nodes[From].Our.Parser);
  for (const Letter &L : A.Letters)
    if ((!L.Ours || Candidates[index(*L.Ours)]) && !IsDone())
      for (const Node &N : followEachGap(From, &L))
        Offer(N);

  for (GapShape Break : lineBreaksAt(From)) {
    LineStepper::State At = Nodes[From].Our;
    if (GapShape Rest = Break; !Our.passGap(At, Rest, /*IsEnd=*/false))
      Abandoned = std::min(Abandoned, Estimate);
    if (At.Parser.isDead())
      continue;
    Candidates = CandidatesAt(At.Parser);
    for (const Letter &L : A.Letters)
      if (L.Ours && Candidates[index(*L.Ours)])
        if (std::optional<Node> N = follow(From, {&L, Break}))
          Offer(*N);
  }
}

/// Takes the text so far as a witness, if it is one when it ends there.
void WitnessSearch::tryEnding(std::uint32_t From) {
  llvm::SmallVector<Node, 2> Ends = followEachGap(From, nullptr);
  if (auto N = TestsGaps && HeedsLines
                   ? follow(From, {nullptr, {Gap::LineEnd, 0}})
                   : std::nullopt)
    Ends.push_back(*N);
  for (const Node &End : Ends) {
    if (End.Their.Parser.isDead() == (Trees != nullptr))
      continue;
    if (End.length() <= Bound)
      confirm(End);
    else if (!Witness)
      Abandoned = std::min(Abandoned, Bound);
  }
}

/// Returns the estimated sentence length at which the search stops. The full
/// search, which has no \p SummaryDepth, has then seen every shorter sentence.
std::uint64_t WitnessSearch::search(std::optional<unsigned> SummaryDepth) {
  Nodes.clear();
  Fewest.clear();
  Queue = {};
  llvm::DenseSet<Key> Summaries;
  Abandoned = Exhausted;
  const std::uint64_t MaxChoices =
      numChoices() + std::uint64_t{Limits.MaxStates} * ChoicesPerState;
  const std::uint64_t MaxNodes =
      Limits.MaxStates * (Trees && SummaryDepth ? NodesPerState : 1);
  offer({{Our.Parser.start(Ours.start())},
         {Their.Parser.start(Theirs.start())},
         0,
         {}});
  while (!Queue.empty()) {
    auto [Estimate, Distance, I] = Queue.top();
    Queue.pop();
    Node N = Nodes[I];
    if (Estimate >= Bound || Nodes.size() > MaxNodes ||
        (Forks && numChoices() > MaxChoices))
      return Estimate;
    if (!Trees && Fewest[keyOf(N)] < N.length())
      continue;
    // The end of input may bring the line tokens that are still missing.
    if (!Distance || HasLineTokens)
      tryEnding(I);
    if (Estimate >= Bound)
      return Estimate;
    if (SummaryDepth) {
      N.Our.Parser = Our.Parser.summary(N.Our.Parser, *SummaryDepth);
      N.Their.Parser = Their.Parser.summary(N.Their.Parser, *SummaryDepth);
      for (detail::LineState *Lines : {&N.Our.Lines, &N.Their.Lines}) {
        Lines->Levels = std::min(Lines->Levels, 1U);
        Lines->NumOpen = std::min(Lines->NumOpen, 1U);
      }
    }
    expand(I, !SummaryDepth || Summaries.insert(keyOf(N)).second);
  }
  return Exhausted;
}

Inclusion WitnessSearch::run() {
  for (unsigned Depth = 1; Depth <= 2 && !Witness; ++Depth)
    search(Depth);
  Misspelt = false;
  std::uint64_t Reached = search(std::nullopt);
  Reached = std::min(Reached, Abandoned);

  Inclusion Result;
  Result.Witness = Witness;
  Result.Length = std::max<std::uint64_t>(std::min(Reached, Bound), 1) - 1;
  Result.IsShortest = Witness && Reached >= Bound;
  Result.CoversAllTexts =
      A.IsComplete && !Misspelt && !Their.Parser.isTooLenient();
  Result.NumChoices = numChoices();
  if (NeedsCompiler)
    Result.Is = Inclusion::Verdict::Unsure;
  else if (Witness)
    Result.Is = Inclusion::Verdict::Refuted;
  else if (Reached == Exhausted && Result.CoversAllTexts)
    Result.Is = Inclusion::Verdict::Proved;
  return Result;
}

/// \p Reverse is the alphabet of their lexer.
static Inclusion checkInclusion(Side Ours, Side Theirs, const Alphabet &A,
                                const Alphabet &Reverse,
                                const SearchLimits &Limits) {
  auto Follows = [](Side Leader, Side Follower, const Alphabet &Letters) {
    return simulates(Leader.Compiled, Leader.start(), Follower.Compiled,
                     Follower.start(), Letters);
  };
  // A stack that passes %newline might yield to one that only they have.
  if (!Follows(Ours, Theirs, A) ||
      (hasNewline(Theirs.Compiled.Lowered) && !Follows(Theirs, Ours, Reverse)))
    return WitnessSearch(Ours, Theirs, A, Limits).run();
  Inclusion Result;
  Result.Is = Inclusion::Verdict::Proved;
  return Result;
}

static TreeComparison compareTrees(Side Old, Side New, const Alphabet &A,
                                   const SearchLimits &Limits) {
  const Grammar &Before = Old.Compiled.Written, &After = New.Compiled.Written;
  TreeComparison Result;
  if (keepsTrees(Old.Compiled, Old.start(), New.Compiled, New.start(), A)) {
    Result.Is = Inclusion::Verdict::Proved;
  } else if (Before.needsCompiler() || After.needsCompiler()) {
    Result.Is = Inclusion::Verdict::Unsure;
  } else {
    TreeMatcher Matcher(Before, After);
    WitnessSearch Search(Old, New, A, Limits, &Matcher);
    Result = {Search.run(), std::move(Search.Change)};
  }
  return Result;
}

std::vector<LanguageComparison>
llgen::compareLanguages(const Compilation &Old, const Compilation &New,
                        const SearchLimits &Limits, bool WithTrees) {
  auto NameOf = [](Side S) -> const std::string & {
    return S.Compiled.Written.Rules[S.start()].Name;
  };
  llvm::StringMap<std::uint32_t> NewEntries;
  for (Side B{New, 0}; B.Entry != New.Written.Starts.size(); ++B.Entry)
    NewEntries[NameOf(B)] = B.Entry;

  const Alphabet OldLetters = buildAlphabet(Old, New);
  const Alphabet NewLetters = buildAlphabet(New, Old);
  std::vector<LanguageComparison> Results;
  auto Compare = [&](Side A, Side B) {
    Results.push_back(
        {NameOf(B), checkInclusion(A, B, OldLetters, NewLetters, Limits),
         checkInclusion(B, A, NewLetters, OldLetters, Limits), std::nullopt});
    if (WithTrees)
      Results.back().Trees = compareTrees(A, B, OldLetters, Limits);
  };
  Compare({Old, 0}, {New, 0});
  for (Side A{Old, 0}; A.Entry != Old.Written.Starts.size(); ++A.Entry)
    if (auto Same = NewEntries.find(NameOf(A));
        Same != NewEntries.end() && (A.Entry || Same->second))
      Compare(A, {New, Same->second});
  return Results;
}
