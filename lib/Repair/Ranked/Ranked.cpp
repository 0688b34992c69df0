//===- Ranked.cpp - Repair as the author would ----------------------------===//
//
// Burke and Fisher (1987) try each small edit and keep the one that parses
// furthest. Here the edits that get past the error are scored, and then tried
// far ahead in order of score until none that is left can win. A trial ends at
// the next error or at a fixed horizon, which keeps the time linear.
//
//===----------------------------------------------------------------------===//

#include "Ranked.h"
#include "Scorer.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {
namespace {

/// How many tokens before and after an error are looked at.
constexpr std::uint32_t LookBack = 600, LookAhead = 600;
/// A runner-up costs at most this much more than the winner.
constexpr int RunnerUpMargin = 3 * Nat;
constexpr int TrainingMargin = 14 * Nat;
constexpr std::size_t MaxRunnersUp = 3;
/// How many edits that soon get stuck are given a second edit.
constexpr std::size_t MaxFirstEdits = 5;
/// What a second error costs at least, however easily it is mended.
constexpr int LeastPenalty = 6 * Nat;
constexpr std::uint64_t StepsToScore = 60;
/// What a trial is allowed for each token far back.
constexpr std::uint64_t StepsToParse = 60;
/// How much better the outline must become for an earlier fault to be tried.
constexpr int EarlierFaultGain = 2 * Nat;
constexpr std::uint32_t NoLimit = ~0U / 2;

struct Contender {
  Candidate Repair;
  int Score = 0;
  /// For the error that it meets further on; unknown until it is tried.
  int Penalty = 0;
  /// The token that it is refused at, if any.
  std::optional<std::uint32_t> Stuck;
  /// Whether that is for the same slip, made again.
  bool Recurs = false;

  int total() const { return Score + Penalty; }
};

/// An edit of characters can be tried beside another only as one of tokens.
Edits asTokenEdits(Edits Changes) {
  for (Edit &E : Changes)
    E.Characters.reset();
  return Changes;
}

/// The first token that the repair of a block may edit. Text before a %commit
/// may have been dropped, and a stream must be repaired as a file is.
std::uint32_t firstInReach(RepairContext &Context) {
  return Context.machine().tables().HasCommit ? Context.firstEditable()
                                              : Context.firstRecallable();
}

/// Reads the tokens around the error, and further back if a block may have
/// gone wrong there. It has not if one that opened nearby is still open.
Surroundings readSurroundings(RepairContext &Context, const BlockRoles &Blocks,
                              std::uint32_t Horizon) {
  Machine &M = Context.machine();
  auto Before = [&](std::uint32_t Index) {
    return Index - std::min(Index - M.firstReadable(), LookBack);
  };
  std::uint32_t Error = M.errorIndex(), Near = Before(Error), Far = Near;
  std::uint32_t First = firstInReach(Context),
                To = std::max(Horizon, Error + 1);
  unsigned Tab = findTabWidth(M, Blocks, Near, To);
  if (First < Near && !Blocks.Pairs.empty() &&
      !isInBlockFrom(M, Blocks, Near, Tab) &&
      Context.extendSearch(2 * std::uint64_t{Error - First})) {
    Context.charge((Error - Before(First)) / 2);
    Far = findFarBegin(M, Blocks, Before(First), First, Near, Tab);
    Context.charge(Near - Far);
  }
  return {M, Far, Near, To, Tab};
}

class Ranking {
public:
  explicit Ranking(RepairContext &Shared)
      : Context(Shared), M(Shared.machine()), Error(M.errorIndex()),
        Horizon(Shared.horizon(LookAhead)), Blocks(M.tables()),
        Around(readSurroundings(Shared, Blocks, Horizon)),
        Lines(M, Around, Blocks), Brackets(M.tables()),
        Generator(Shared, Around, Brackets), Judge(M, Around, Brackets, Lines) {
    RankingProbe *Watcher = M.options().Probe;
    if (Watcher && std::exchange(Watcher->Collect, false))
      Probe = Watcher;
    Context.charge(std::uint64_t{8} * (Around.end() - Around.begin()));
  }

  std::optional<Proposal> run() {
    findNear();
    findFar();
    findPairs();
    lookPastNextErrors();
    if (Tried.empty())
      return std::nullopt;
    sortTried();
    if (Probe)
      report();
    preferChange();
    blameMisfit();
    if (std::optional<Edits> Earlier = findEarlierFault(Tried.front())) {
      Proposal Result{std::move(*Earlier)};
      Result.IsBeforeError = true;
      return Result;
    }
    return propose();
  }

private:
  int margin() const { return Probe ? TrainingMargin : FullLead; }
  bool canCompete(int Score) const {
    return !Best || Score <= *Best + margin();
  }

  void findNear() {
    std::vector<Candidate> Mends;
    if (!M.options().MakeLexer)
      addLiteralMends(Context, Around, Brackets, Mends);
    CanMendLiteral = !Mends.empty();
    std::uint32_t Earliest = std::min(Context.firstEditable(), Error);
    for (Near = Error + 1;
         Near > Earliest && Near + NearWindow > Error && Context.stepsLeft();) {
      Generator.addSingle(--Near, Fresh);
      screen();
    }
    std::uint32_t Line = Around.lineBegin(Error - (Error > Earliest));
    for (std::uint32_t I = std::min(Near, Line + LineHead);
         I-- > std::max(Line, Earliest);) {
      Generator.addSingle(I, Fresh);
      screen();
    }
    for (TornToken Torn : findTornTokens(Context))
      for (std::uint32_t I = std::min(Near, Torn.First + 1);
           I-- > std::max(Earliest + 1, Torn.First) - 1;)
        Generator.addSingle(I, Fresh);
    Generator.addLonger(Fresh);
    Generator.addRepeated(Fresh);
    Generator.addChanges(Fresh);
    Generator.addSeparatorRuns(Fresh);
    if (!M.options().MakeLexer) {
      addRewrites(Context, Around, Fresh);
      Fresh.insert(Fresh.end(), Mends.begin(), Mends.end());
      addStrayMends(Context, Around, Brackets, Fresh);
    }
    if (M.heedsLines())
      addLineEdits(Context, Around, Fresh);
    addBracketPairs(Context, Around, Lines, Fresh);
    screen();
    tryInOrder();
  }

  void findFar() {
    addBlockEdits(Context, Around, Lines, Fresh);
    auto IsOutOfReach = [&](const Candidate &C) {
      std::uint32_t Index = C.Changes.front().Index;
      return Index < firstInReach(Context) || Index > Error;
    };
    Fresh.erase(std::remove_if(Fresh.begin(), Fresh.end(), IsOutOfReach),
                Fresh.end());
    AtPartings = Fresh;
    if (M.tables().Lex.hasLineTokens() && M.heedsLines())
      addClosers(Context, Around, Lines, Fresh);
    addLineFinishes(Context, Around, Lines, Fresh);
    Generator.addFarBrackets(Near, Fresh);
    // So far back, a trial costs more than a score.
    for (Candidate &C : Fresh)
      if (Context.stepsLeft())
        enter(std::move(C));
    Fresh.clear();
    tryInOrder();
  }

  /// Two slips that belong together on one line are one error.
  void findPairs() {
    sortTried();
    for (const Contender &C : Tried)
      if (C.Stuck && C.Repair.Preferred)
        Generator.addRun(C.Repair, *C.Stuck, Fresh);
    screen();
    std::size_t Count = 0;
    for (std::size_t I = 0; I != Tried.size() && Count != MaxFirstEdits; ++I) {
      const Contender &C = Tried[I];
      const Edit &First = C.Repair.Changes.front();
      if (!C.Stuck || C.Repair.Changes.size() != 1 ||
          C.Repair.How != Rewrite::None ||
          !canCompete(C.Score + RunnerUpMargin + FullLead))
        continue;
      std::uint32_t LastLine = Around[std::int64_t{*C.Stuck} - 1].Line;
      if (LastLine >
              Around[std::int64_t{First.Index} -
                     (!First.NumDeleted && Around[First.Index].startsLine())]
                  .Line ||
          *C.Stuck > Error + 2 * NearWindow)
        continue;
      ++Count;

      Generator.addSecond(First, *C.Stuck, /*IsFavourite=*/I == 0, Fresh);
      screen(*C.Stuck);
    }
    tryInOrder();
  }

  /// The penalty is only a guess at the cost of the next repair. For an edit
  /// that would win if that were cheap, the simplest such repairs are tried.
  void lookPastNextErrors() {
    sortTried();
    std::size_t Count = 0;
    for (Contender &C : Tried) {
      if (!C.Stuck || C.Penalty <= LeastPenalty ||
          C.Repair.Changes.back().EndsShift ||
          *C.Stuck > Error + 2 * NearWindow || *C.Stuck + 1 >= Around.end() ||
          C.Score + LeastPenalty >= *Best || Count++ >= MaxFirstEdits)
        continue;
      for (TokenKind K : M.tables().terminals())
        if (M.tables().isLiteral(K) && !M.tables().isKeyword(K) &&
            (Around.uses(K) || M.tables().isSeparator(K)))
          tryNextRepair(C, makeEdit(*C.Stuck, 0, {K}).front());
      if (Blocks.closes(Around[*C.Stuck].Kind))
        tryNextRepair(C, {*C.Stuck, 1, {}});
    }
    for (const Contender &C : Tried)
      Best = std::min(*Best, C.total());
  }

  /// Lowers the penalty of \p C to the cost of \p Next, if that mends its
  /// error.
  void tryNextRepair(Contender &C, Edit Next) {
    Edits Both = asTokenEdits(C.Repair.Changes);
    Both.push_back(Next);
    Outcome Result =
        M.attempt(Both, std::min(Horizon, Next.end() + 2 * NearWindow),
                  Context.stepsLeft())
            .Result;
    if (Result != Outcome::Paused && Result != Outcome::Accepted)
      return;
    Context.charge(StepsToScore);
    C.Penalty = std::clamp(Judge.cost({{Next}}) + LeastPenalty, LeastPenalty,
                           C.Penalty);
  }

  /// Scores the fresh candidates that get past the error and token \p Past.
  void screen(std::uint32_t Past = 0) {
    for (Candidate &C : Fresh) {
      std::uint32_t Limit = std::max({Error, Past, C.Changes.back().end()}) + 1;
      if (Limit > Around.end() || !Context.stepsLeft())
        continue;
      Outcome Result = M.attempt(C.Changes, Limit, Context.stepsLeft()).Result;
      if (Result == Outcome::Paused || Result == Outcome::Accepted)
        enter(std::move(C));
    }
    Fresh.clear();
  }

  /// Whether \p Matches holds for the index of a token that \p C deletes.
  template <typename Fn> bool deletes(const Candidate &C, Fn Matches) const {
    for (const Edit &E : C.Changes)
      for (std::uint32_t I = E.Index; I != E.end(); ++I)
        if (Matches(I))
          return true;
    return false;
  }

  /// A block that is open at the end of the input lacks its closer. Without its
  /// keyword it may parse too, as `f()` does for `function f()`, and score well
  /// just by being shorter.
  bool dropsOpenBlock(const Candidate &C) const {
    return Around[Error].Kind == EndKind && !C.Preferred &&
           C.How != Rewrite::Join && deletes(C, [&](std::uint32_t I) {
             return I + 1 < Error && Brackets.opensBlock(Around[I].Kind);
           });
  }

  /// A broken literal that can be mended stays, however well its loss scores.
  bool dropsLiteral(const Candidate &C) const {
    return CanMendLiteral && C.How == Rewrite::None &&
           deletes(C, [&](std::uint32_t I) {
             return Around[I].Kind == InvalidKind &&
                    Context.quoting().openedBy(M.modeAt(I),
                                               M.text(M.lexeme(I)));
           });
  }

  /// A marker after the error is left to a repair of its own.
  bool cutsConflictMarker(const Candidate &C) const {
    return deletes(C, [&](std::uint32_t I) {
      return I > Error && conflictMarkerAt(M, I);
    });
  }

  /// The grammar's author has the last word: a %change wins if the parser gets
  /// as far with it as with any other repair.
  void preferChange() {
    auto Reach = [](const Contender &C) { return C.Stuck.value_or(~0U); };
    std::uint32_t Furthest = 0;
    for (const Contender &C : Tried)
      Furthest = std::max(Furthest, Reach(C));
    auto Found = std::find_if(Tried.begin(), Tried.end(), [&](auto &C) {
      return C.Repair.Preferred && (C.Recurs || Reach(C) == Furthest);
    });
    if (Found != Tried.end())
      std::rotate(Tried.begin(), Found, Found + 1);
  }

  bool isNewWord(std::uint32_t Index) const {
    for (std::uint32_t I = Around.begin(); I < Index; ++I)
      if (Around[I].TextHash == Around[Index].TextHash)
        return false;
    return true;
  }

  /// Whether the failed predicate explains the error better than \p Winner. It
  /// does if the winner loses another name or literal. Otherwise it must get as
  /// far, and the word must be new: one in use is likely meant as what it is.
  bool isLikelier(const Misfit &Suspect, const Contender &Winner) const {
    if (Winner.Repair.How != Rewrite::Swap &&
        deletes(Winner.Repair, [&](std::uint32_t I) {
          return I != Suspect.Index && Around[I].Kind != InvalidKind &&
                 !M.tables().isLiteral(Around[I].Kind);
        }))
      return true;
    return isNewWord(Suspect.Index) &&
           (Winner.Repair.Changes.size() > 1 ||
            Suspect.Reach >= Winner.Stuck.value_or(Misfit::Unrefused));
  }

  /// Puts the best fresh candidate first, whatever the others cost, if there is
  /// one that gets as far as \p Suspect would.
  bool promoteBestFresh(const Misfit &Suspect) {
    std::vector<Contender> Others = std::exchange(Tried, {});
    std::optional<int> OthersBest = std::exchange(Best, std::nullopt);
    screen(std::min({Suspect.Reach, Error + NearWindow, Around.end()}) - 1);
    tryInOrder();
    sortTried();
    bool IsFound = !Tried.empty();
    if (IsFound)
      Others.insert(Others.begin(), std::move(Tried.front()));
    else
      Best = OthersBest;
    Tried = std::move(Others);
    return IsFound;
  }

  /// Makes the repair an edit of the token that fails its predicate, if that is
  /// the likely fault. Scores cannot tell, since they go by kinds of token.
  void blameMisfit() {
    const Contender &Winner = Tried.front();
    Rewrite How = Winner.Repair.How;
    if (Winner.Repair.Preferred ||
        (How != Rewrite::None && How != Rewrite::Swap))
      return;
    // A lost closer that the margins show can make the next word look unknown.
    if (Winner.Repair.Shape == Form::MendsParting && !Winner.Stuck &&
        !Winner.Repair.Changes.front().NumDeleted)
      return;
    std::optional<Misfit> Suspect = findMisfit(M);
    if (!Suspect || Suspect->Index < Context.firstEditable())
      return;
    const Edits &Changes = Winner.Repair.Changes;
    bool IsAtSuspect = Changes.size() == 1 &&
                       Changes[0].Index == Suspect->Index &&
                       Changes[0].NumDeleted <= 1;
    if (!IsAtSuspect && !isLikelier(*Suspect, Winner))
      return;

    auto ByWord = [&](bool OnlyAlike) {
      addOtherWords(M, Around, *Suspect, OnlyAlike, Fresh);
      return promoteBestFresh(*Suspect);
    };
    auto ByAlternative = [&] {
      for (const TokenString &Offered :
           choicesOffering(M.tables(), Suspect->Wanted)) {
        auto IsOther = [&](const Candidate &C) {
          const std::vector<NewToken> &New = C.Changes[0].Inserted;
          return New.empty() || !std::binary_search(Offered.begin(),
                                                    Offered.end(), New[0].Kind);
        };
        Generator.addSingle(Suspect->Index, Fresh);
        Fresh.erase(std::remove_if(Fresh.begin(), Fresh.end(), IsOther),
                    Fresh.end());
        if (promoteBestFresh(*Suspect))
          return true;
      }
      return false;
    };
    auto ByAnyEdit = [&] {
      Generator.addSingle(Suspect->Index, Fresh);
      return promoteBestFresh(*Suspect);
    };
    if (ByWord(/*OnlyAlike=*/true) ||
        (IsAtSuspect && !isNewWord(Suspect->Index)) || ByAlternative() ||
        ByWord(/*OnlyAlike=*/false) || IsAtSuspect || ByAnyEdit())
      Blamed = Suspect;
  }

  /// How many tokens before the usual surroundings \p Changes start.
  std::uint32_t distanceBeyond(const Edits &Changes) const {
    return Around.begin() - std::min(Around.begin(), Changes.front().Index);
  }

  /// Makes ready for a trial of \p Changes, however far back they are.
  bool reachBackTo(const Edits &Changes) {
    std::uint32_t Distance = distanceBeyond(Changes);
    if (!Distance)
      return true;
    if (!Context.extendSearch(StepsToParse * Distance))
      return false;
    if (Changes.front().Index < M.barrier())
      M.recall();
    return Changes.front().Index >= Context.firstEditable();
  }

  /// No edit may go before an earlier repair. So if the margins show a block
  /// gone wrong before \p Winner, and an error further on bears that out, the
  /// block is mended first.
  std::optional<Edits> findEarlierFault(const Contender &Winner) {
    Edits Later = asTokenEdits(Winner.Repair.Changes);
    if (Later.back().EndsShift || !M.source().isComplete())
      return std::nullopt;
    std::vector<std::pair<int, Edits>> Suspects;
    int Alone = Judge.outlineCost(Later);
    for (const Candidate &C : AtPartings) {
      Edits Both = C.Changes;
      if (C.Shape != Form::MendsParting ||
          Both.back().end() + 1 >= Later.front().Index || distanceBeyond(Both))
        continue;
      Both.insert(Both.end(), Later.begin(), Later.end());
      Context.charge(StepsToScore);
      if (int Gain = Alone - Judge.outlineCost(Both); Gain >= EarlierFaultGain)
        Suspects.emplace_back(Judge.cost(C), std::move(Both));
    }
    if (Suspects.empty())
      return std::nullopt;
    Trial Without = M.attempt(Later, NoLimit, Context.stepsLeft());
    if (Without.Result != Outcome::Refused)
      return std::nullopt;
    std::stable_sort(Suspects.begin(), Suspects.end(),
                     [](auto &A, auto &B) { return A.first < B.first; });
    Suspects.resize(std::min(Suspects.size(), MaxFirstEdits));
    for (auto &[Score, Both] : Suspects) {
      Outcome With =
          M.attempt(Both, Without.Reached + NearWindow, Context.stepsLeft())
              .Result;
      Both.resize(Both.size() - Later.size());
      if ((With == Outcome::Paused || With == Outcome::Accepted) &&
          M.attempt(Both, Error, Context.stepsLeft()).Result == Outcome::Paused)
        return std::move(Both);
    }
    return std::nullopt;
  }

  void enter(Candidate C) {
    if (dropsOpenBlock(C) || dropsLiteral(C) || cutsConflictMarker(C))
      return;
    Context.charge(StepsToScore + distanceBeyond(C.Changes) / 4);
    if (int Score = Judge.cost(C); canCompete(Score) || C.Preferred)
      Waiting.push_back({std::move(C), Score, 0, std::nullopt});
  }

  /// What it costs to meet another error after \p Passed tokens. An error soon
  /// after is more likely the repair's fault than the author's.
  static int penalty(std::uint32_t Passed) {
    return 9 * Nat + std::max(0, 9 * Nat - 3 * logCost(Passed));
  }

  /// The same for \p C, which is stuck after the tokens from \p Start on.
  int penaltyOf(const Contender &C, std::uint32_t Start) const {
    // The same slip is no fault of the repair, however soon it comes again.
    if (C.Recurs)
      return C.Repair.How == Rewrite::None && !C.Repair.Preferred ? 4 * Nat
                                                                  : Nat;
    // The lines that move with a block count as passed.
    if (C.Repair.Changes.back().EndsShift)
      Start = Error;
    // A wrong margin is likelier an error of its own, however soon it comes.
    bool IsAtMargin = M.tables().Lex.Lines.hasLayout() &&
                      Around[std::int64_t{*C.Stuck} - 1].IsLine;
    return penalty(*C.Stuck - Start) / (IsAtMargin ? 3 : 1);
  }

  void tryInOrder() {
    std::stable_sort(Waiting.begin(), Waiting.end(),
                     [](const Contender &A, const Contender &B) {
                       return A.Score < B.Score;
                     });
    for (Contender &C : Waiting) {
      if ((!canCompete(C.Score) && !C.Repair.Preferred) ||
          !Context.stepsLeft() || !reachBackTo(C.Repair.Changes))
        continue;
      std::uint32_t Start = std::max(Error, C.Repair.Changes.back().end());
      Trial Result = M.attempt(C.Repair.Changes, std::max(Horizon, Start + 1),
                               Context.stepsLeft());
      if (Result.Result == Outcome::Refused && Result.PassedEdits &&
          Result.Reached > Start) {
        C.Stuck = Result.Reached;
        C.Recurs = Generator.recursAt(C.Repair, *C.Stuck);
        C.Penalty = penaltyOf(C, Start);
      } else if (Result.Result != Outcome::Accepted &&
                 Result.Result != Outcome::Paused) {
        continue;
      }
      Best = std::min(Best.value_or(C.total()), C.total());
      Tried.push_back(std::move(C));
    }
    Waiting.clear();
  }

  /// Ties go to the candidate found first: nearest the error, then a deletion,
  /// then the terminal that the grammar names first.
  void sortTried() {
    std::stable_sort(Tried.begin(), Tried.end(),
                     [](const Contender &A, const Contender &B) {
                       return A.total() < B.total();
                     });
  }

  /// A hash of the kinds of tokens [\p From, \p To) after \p Changes.
  std::uint64_t outcome(const Edits &Changes, std::uint32_t From,
                        std::uint32_t To, bool WithLines = true) {
    const LineRoles &Roles = M.writer().roles();
    std::uint64_t Hash = 0;
    auto Next = Changes.begin();
    for (std::uint32_t I = From; I < To; ++I) {
      for (; Next != Changes.end() && Next->Index == I; ++Next) {
        for (const NewToken &New : Next->Inserted)
          if (WithLines || !New.Text.empty() || !Roles.isOfLines(New.Kind))
            Hash = hashKind(Hash, New.Kind);
        I += Next->NumDeleted;
      }
      if (M.lexeme(I).Kind == EndKind)
        break;
      if (WithLines || !M.isLine(I))
        Hash = hashKind(Hash, M.lexeme(I).Kind);
    }
    return Hash;
  }

  void report() {
    for (const Contender &C : Tried) {
      Judge.cost(C.Repair);
      Probe->Contenders.push_back(
          {Judge.features(), C.Penalty,
           outcome(C.Repair.Changes, 0, ~0U, /*WithLines=*/false),
           M.fixesFor(C.Repair.Changes)});
    }
  }

  std::string explain(const char *Who, const Contender &C) {
    Judge.cost(C.Repair);
    std::string Text = Who + (" costs " + std::to_string(C.total())) + ":";
    for (const auto &[Key, Value] : Judge.features())
      if (int Part = Value * Judge.weight(Key) / Nat)
        Text += std::string(" ") + featureName(Key.Type) + " " +
                std::to_string(Part) + ",";
    return Text + " later error " + std::to_string(C.Penalty);
  }

  /// An error soon after \p Winner may be its fault. So may a search that has
  /// run out of steps before it found the runner-up.
  bool isSure(const Contender &Winner, int Lead) {
    if (Blamed || !Context.stepsLeft() ||
        (Winner.Stuck && Around[*Winner.Stuck].Line <= Around[Error].Line + 1))
      return false;
    Judge.cost(Winner.Repair);
    auto Doubts = describeDoubt(Judge.features(), Winner.Score, Lead);
    return Doubts && Judge.weigh(*Doubts) <= 0;
  }

  Proposal propose() {
    Proposal Result;
    const Contender &Winner = Tried.front();
    Result.Changes = Winner.Repair.Changes;
    Result.Blamed = Blamed;
    Result.Message = Winner.Repair.Message;
    if (M.options().ExplainRepairs)
      Result.Notes.push_back(explain("this repair", Winner));

    std::vector<std::uint64_t> Seen;
    int Lead = FullLead;
    for (const Contender &C : Tried) {
      if (Seen.size() > 1 && (C.total() > *Best + RunnerUpMargin ||
                              Result.RunnersUp.size() == MaxRunnersUp))
        break;
      std::uint64_t Hash =
          outcome(C.Repair.Changes, Around.farBegin(), Around.end());
      // Two ways to mend a literal are rivals, though their kinds are the same.
      for (const NewToken &New : C.Repair.Changes.front().Inserted)
        if (!New.Text.empty() && !M.tables().isLiteral(New.Kind))
          Hash += hashText(New.Text);
      if (std::find(Seen.begin(), Seen.end(), Hash) != Seen.end())
        continue;
      Seen.push_back(Hash);
      if (&C == &Winner)
        continue;
      Lead = std::min(Lead, C.total() - Winner.total());
      if (C.total() > *Best + RunnerUpMargin)
        break;
      Result.RunnersUp.push_back(C.Repair.Changes);
      if (M.options().ExplainRepairs)
        Result.Scores.push_back(explain(
            ("runner-up " + std::to_string(Result.RunnersUp.size())).c_str(),
            C));
    }
    Result.IsSure = isSure(Winner, Lead);
    return Result;
  }

  RepairContext &Context;
  Machine &M;
  std::uint32_t Error, Horizon;
  /// The earliest token at which every edit was tried.
  std::uint32_t Near = 0;
  BlockRoles Blocks;
  Surroundings Around;
  Outline Lines;
  BracketRoles Brackets;
  TokenEdits Generator;
  Scorer Judge;
  RankingProbe *Probe = nullptr;

  /// A candidate is fresh, then waits with its score, then has been tried.
  std::vector<Candidate> Fresh, AtPartings;
  std::vector<Contender> Waiting, Tried;
  std::optional<int> Best;
  bool CanMendLiteral = false;
  std::optional<Misfit> Blamed;
};

} // namespace

std::optional<Proposal> repairByRanking(RepairContext &Context) {
  // Reading the surroundings is of no use unless a search can follow.
  if (Context.stepsLeft() < std::uint64_t{16} * (LookBack + LookAhead))
    return std::nullopt;
  return Ranking(Context).run();
}

} // namespace llgen::detail
