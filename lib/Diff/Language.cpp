//===- Language.cpp - Texts that only one of two parsers accepts ----------===//
//
// Runs both parsers in step, in an A* search over pairs of their states that is
// ordered by the length of our shortest sentence through each. There are
// exponentially many pairs, so two narrow searches come first. They leave the
// shortest way to the end only once for each summary of the two stacks, and so
// reach every part of a large grammar. The full search then looks for a shorter
// witness, and gives the length up to which the answer is certain.
//
//===----------------------------------------------------------------------===//

#include "Simulation.h"
#include "Stepper.h"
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
  GapNeed Before = GapNeed::Any;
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
  WitnessSearch(Side Ours, Side Theirs, const Alphabet &A,
                const SearchLimits &Limits)
      : Ours(Ours), Theirs(Theirs), A(A), Limits(Limits), Our(Ours.Compiled),
        Their(Theirs.Compiled),
        NeedsCompiler(Ours.Compiled.Written.needsCompiler() ||
                      Theirs.Compiled.Written.needsCompiler()),
        TestsGaps(testsGaps(Ours.Compiled.Lowered) ||
                  testsGaps(Theirs.Compiled.Lowered)) {}

  Inclusion run();

private:
  using Key = std::pair<std::uint64_t, std::uint64_t>;
  struct Node {
    Stepper::State Our, Their;
    std::uint32_t Length, Parent;
    Piece By;
  };
  static constexpr std::uint64_t Exhausted = ~std::uint64_t{0};
  /// A state of a parser that forks may have hundreds of stacks, so the states
  /// alone do not bound the time.
  static constexpr std::uint64_t ChoicesPerState = 200;

  std::uint64_t numChoices() const {
    return Our.numChoices() + Their.numChoices();
  }

  std::uint64_t search(std::optional<unsigned> SummaryDepth);
  std::uint64_t estimate(const Node &N) const {
    return std::uint64_t{N.Length} + Our.distance(N.Our);
  }
  std::optional<Node> follow(std::uint32_t From, Piece By);
  llvm::SmallVector<Node, 2> followEachGap(std::uint32_t From, const Letter *L);
  void expand(std::uint32_t From, bool MayStray);
  void offer(const Node &N);
  bool confirm(const Node &End);
  std::optional<std::string> spell(llvm::ArrayRef<Piece> Word) const;

  Side Ours, Theirs;
  const Alphabet &A;
  const SearchLimits &Limits;
  Stepper Our, Their;
  bool NeedsCompiler, TestsGaps;
  bool Forks =
      Ours.Compiled.Table.View.HasForks || Theirs.Compiled.Table.View.HasForks;

  std::vector<Node> Nodes;
  /// By pair of states, the fewest tokens that lead there.
  llvm::DenseMap<Key, std::uint32_t> Fewest;
  /// By estimate, then the nearest to its end, then the oldest.
  using Rank = std::tuple<std::uint64_t, std::uint32_t, std::uint32_t>;
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> Queue;

  std::optional<std::string> Witness;
  /// A witness has to be shorter than this.
  std::uint64_t Bound = Limits.MaxLength + std::uint64_t{1};
  /// Whether the parsers disagreed on a list of tokens, but not on its text.
  bool Misspelt = false;
  /// The least estimate of a node that has a child with too many stacks.
  std::uint64_t Abandoned = Exhausted;
};
} // namespace

/// Asks the real parser, which reads \p Tokens if given and else \p Text.
static bool parses(Side Parser, const std::string &Text,
                   const std::vector<TerminalId> *Tokens = nullptr) {
  ParseOptions Options;
  if (Tokens)
    Options.MakeLexer = [&](Source &) {
      return std::make_unique<ListLexer>(*Tokens);
    };
  Source Src("", Text);
  detail::Semantics NoActions;
  return detail::runParser({&Parser.Compiled.Table.View}, Parser.Entry, Src,
                           NoActions, Options, nullptr)
             .Status == ParseStatus::Valid;
}

static std::string write(Side Parser, llvm::ArrayRef<Piece> Word, Spacing How) {
  const detail::Tables &T = Parser.Compiled.Table.View;
  detail::TokenSource Rules(T.Lex, nullptr);
  detail::TokenWriter Writer(T, Rules, How);
  for (auto [L, Before] : Word) {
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
std::optional<std::string>
WitnessSearch::spell(llvm::ArrayRef<Piece> Word) const {
  if (NeedsCompiler)
    return write(Ours, Word, Spacing::Loose);
  if (A.NeedsUserLexer) {
    std::vector<TerminalId> OurTokens, TheirTokens;
    for (Piece P : Word.drop_back()) {
      if (P.Is->Ours)
        OurTokens.push_back(*P.Is->Ours);
      llvm::append_range(TheirTokens, P.Is->Theirs);
    }
    if (parses(Ours, "", &OurTokens) &&
        (llvm::is_contained(TheirTokens, NoTerminal) ||
         !parses(Theirs, "", &TheirTokens)))
      return write(Ours, Word, Spacing::Loose);
    return std::nullopt;
  }
  for (Spacing How : {Spacing::Loose, Spacing::Tight})
    if (std::string Text = write(Ours, Word, How);
        parses(Ours, Text) && !parses(Theirs, Text))
      return Text;
  return std::nullopt;
}

bool WitnessSearch::confirm(const Node &End) {
  std::vector<Piece> Word = {End.By};
  for (std::uint32_t I = End.Parent; I != 0; I = Nodes[I].Parent)
    Word.push_back(Nodes[I].By);
  std::reverse(Word.begin(), Word.end());
  std::optional<std::string> Text = spell(Word);
  if (Text) {
    Witness = Text;
    Bound = Word.size() - 1;
  }
  Misspelt |= !Text;
  return Text.has_value();
}

void WitnessSearch::offer(const Node &N) {
  auto [Entry, IsNew] =
      Fewest.try_emplace({N.Our.key(), N.Their.key()}, N.Length);
  if (!IsNew && Entry->second <= N.Length)
    return;
  Entry->second = N.Length;
  Queue.emplace(estimate(N), Our.distance(N.Our), Nodes.size());
  Nodes.push_back(N);
}

/// Feeds \p By to both parsers. Returns nothing if ours refuses it.
std::optional<WitnessSearch::Node> WitnessSearch::follow(std::uint32_t From,
                                                         Piece By) {
  const Node &Parent = Nodes[From];
  std::optional<Stepper::State> OurNext = Parent.Our, TheirNext = Parent.Their;
  Gap Before = By.Before == GapNeed::None ? Gap::Empty : Gap::Blank;
  if (auto Token = By.Is ? By.Is->Ours : EndTerminal)
    OurNext = Our.feed(Parent.Our, {*Token, Before});
  if (OurNext && OurNext->isDead())
    return std::nullopt;
  for (TerminalId T : By.Is ? llvm::makeArrayRef(By.Is->Theirs)
                            : llvm::makeArrayRef(EndTerminal))
    if (TheirNext)
      TheirNext =
          Their.feed(*TheirNext, {T, std::exchange(Before, Gap::Empty)});
  if (OurNext && TheirNext)
    return Node{*OurNext, *TheirNext, Parent.Length + 1, From, By};
  Abandoned = std::min(Abandoned, estimate(Parent));
  return std::nullopt;
}

/// The nodes that \p L, or for null the end of input, leads to. There are two
/// if the gap before it matters.
llvm::SmallVector<WitnessSearch::Node, 2>
WitnessSearch::followEachGap(std::uint32_t From, const Letter *L) {
  llvm::SmallVector<Node, 2> Children;
  if (std::optional<Node> N = follow(From, {L, GapNeed::Some}))
    Children.push_back(*N);
  const bool MayMatter = TestsGaps && (Our.askedGap() || Their.askedGap() ||
                                       (L && L->Theirs.size() > 1));
  if (auto N = MayMatter ? follow(From, {L, GapNeed::None}) : std::nullopt)
    Children.push_back(*N);
  if (Children.size() == (MayMatter ? 2U : 1U) &&
      Children.front().Our == Children.back().Our &&
      Children.front().Their == Children.back().Their) {
    Children.truncate(1);
    Children.front().By.Before = GapNeed::Any;
  }
  return Children;
}

void WitnessSearch::expand(std::uint32_t From, bool MayStray) {
  const std::uint64_t Estimate = estimate(Nodes[From]);
  const llvm::BitVector Candidates = MayStray ? Our.candidates(Nodes[From].Our)
                                              : Our.shortcuts(Nodes[From].Our);
  for (const Letter &L : A.Letters)
    if (!L.Ours || Candidates[index(*L.Ours)])
      for (const Node &N : followEachGap(From, &L))
        if (MayStray || estimate(N) <= Estimate)
          offer(N);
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
  offer({Our.start(Ours.start()), Their.start(Theirs.start()), 0, 0, {}});
  while (!Queue.empty()) {
    auto [Estimate, Distance, I] = Queue.top();
    Queue.pop();
    const Node N = Nodes[I];
    if (Estimate >= Bound || Nodes.size() > Limits.MaxStates ||
        (Forks && numChoices() > MaxChoices))
      return Estimate;
    if (Fewest[{N.Our.key(), N.Their.key()}] < N.Length)
      continue;
    if (!Distance)
      for (const Node &End : followEachGap(I, nullptr))
        if (End.Their.isDead() && confirm(End))
          return Estimate;
    expand(I, !SummaryDepth ||
                  Summaries
                      .insert({Our.summary(N.Our, *SummaryDepth).key(),
                               Their.summary(N.Their, *SummaryDepth).key()})
                      .second);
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
  Result.CoversAllTexts = A.IsComplete && !Misspelt;
  Result.NumChoices = numChoices();
  if (NeedsCompiler)
    Result.Is = Inclusion::Verdict::Unsure;
  else if (Witness)
    Result.Is = Inclusion::Verdict::Refuted;
  else if (Reached == Exhausted && Result.CoversAllTexts)
    Result.Is = Inclusion::Verdict::Proved;
  return Result;
}

static Inclusion checkInclusion(Side Ours, Side Theirs, const Alphabet &A,
                                const SearchLimits &Limits) {
  if (!simulates(Ours.Compiled, Ours.start(), Theirs.Compiled, Theirs.start(),
                 A))
    return WitnessSearch(Ours, Theirs, A, Limits).run();
  Inclusion Result;
  Result.Is = Inclusion::Verdict::Proved;
  return Result;
}

std::vector<LanguageComparison>
llgen::compareLanguages(const Compilation &Old, const Compilation &New,
                        const SearchLimits &Limits) {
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
    Results.push_back({NameOf(B), checkInclusion(A, B, OldLetters, Limits),
                       checkInclusion(B, A, NewLetters, Limits)});
  };
  Compare({Old, 0}, {New, 0});
  for (Side A{Old, 0}; A.Entry != Old.Written.Starts.size(); ++A.Entry)
    if (auto Same = NewEntries.find(NameOf(A));
        Same != NewEntries.end() && (A.Entry || Same->second))
      Compare(A, {New, Same->second});
  return Results;
}
