//===- Repair.cpp - Parsing with repair -----------------------------------===//

#include "llgen/Repair/Repair.h"
#include "Methods.h"
#include "Ranked/Ranked.h"
#include "Report/Describer.h"
#include "Text/Spacing.h"

#include <algorithm>

namespace llgen::detail {
namespace {

std::optional<Proposal> proposal(std::optional<Edits> Changes) {
  if (!Changes)
    return std::nullopt;
  return Proposal{std::move(*Changes)};
}

/// A repair that rests on an unsure one is unsure too. It does if it comes soon
/// after, or if both change the blocks, which reach any distance.
class EarlierDoubts {
public:
  explicit EarlierDoubts(Machine &Stuck) : M(Stuck), Blocks(M.tables()) {}

  /// Takes note of \p Chosen, which is about to be applied.
  bool isSure(const Proposal &Chosen) {
    constexpr std::uint32_t Reach = 32;
    const Edits &Changes = Chosen.Changes;
    bool MovesBlocks = movesBlocks(M, Blocks, Changes) || movesLines(Changes);
    if (Chosen.IsSure && Changes.front().Index >= FirstClear &&
        !(MovesBlocks && HasMovedBlocks))
      return true;
    FirstClear = std::max(M.errorIndex(), Changes.back().end()) + Reach;
    HasMovedBlocks |= MovesBlocks;
    return false;
  }

private:
  bool movesLines(const Edits &Changes) const {
    const LineTables &Lines = M.tables().Lex.Lines;
    const Edit &First = Changes.front();
    auto IsStep = [&](TokenKind Kind) {
      return Lines.hasLayout() &&
             (Kind == Lines.Indent || Kind == Lines.Dedent);
    };
    return (First.NumDeleted && IsStep(M.lexeme(First.Index).Kind)) ||
           std::any_of(First.Inserted.begin(), First.Inserted.end(),
                       [&](const NewToken &New) { return IsStep(New.Kind); });
  }

  Machine &M;
  BlockRoles Blocks;
  /// The first token that is well past the last unsure repair.
  std::uint32_t FirstClear = 0;
  bool HasMovedBlocks = false;
};

/// Mends the errors of one parse.
class Session {
public:
  Session(Machine &Stuck, BracketMatcher &Openers)
      : M(Stuck), Context(Stuck), Rules(Context), Brackets(Openers),
        Reports(Stuck, Openers), Doubts(Stuck) {}

  bool repair(std::vector<Diagnostic> &Out) {
    Context.beginRepair();
    std::optional<Proposal> Chosen = choose();
    if (!Chosen)
      return false;
    finish(*Chosen);
    std::size_t Number = Out.size();
    Reports.describe(*Chosen, Out);
    Out[Number].IsSure = Doubts.isSure(*Chosen);
    Context.apply(Chosen->Spaced);
    return true;
  }

  std::uint64_t steps() const { return Context.ownSteps(); }

private:
  /// Adds to \p Chosen what does not depend on the method that has found it.
  void finish(Proposal &Chosen) {
    Chosen.Spaced = Chosen.Changes;
    if (!Chosen.Markers.empty() || IsDoomed || IsInDeadEnd)
      return;
    Chosen.Change = changeBehind(Context, Chosen.Changes.front());
    if (std::optional<Edits> Spaced =
            spaceLikeFile(Context, Brackets, Chosen.Changes);
        Spaced && !isDeadAfter(*Spaced))
      Chosen.Spaced = std::move(*Spaced);
  }

  /// A repair is final once it is reported, and truncation goes back only as
  /// far as the last one. So a repair is taken only if the parse can still be
  /// completed after it, which is why every input gets a tree.
  std::optional<Proposal> choose() {
    IsInDeadEnd = isDeadAt(M.errorIndex());
    std::optional<Proposal> Doomed;
    for (auto Stage :
         {&Session::byConflictMarker, &Session::byErrorRule, &Session::byGap,
          &Session::byMethod, &Session::byLeastCost}) {
      std::optional<Proposal> Found = (this->*Stage)();
      if (Found && Found->Markers.empty())
        if (std::optional<Proposal> Wider =
                widenOverConflictMarker(Context, Found->Changes))
          Found = std::move(Wider);
      if (Found && !isDeadAfter(Found->Changes))
        return Found;
      if (!Doomed)
        Doomed = std::move(Found);
    }
    if (std::optional<Proposal> Found = byTruncation(/*MustLex=*/true))
      return Found;
    IsDoomed = true;
    return Doomed ? Doomed : byTruncation(/*MustLex=*/false);
  }

  bool isDeadAt(std::uint32_t Index) {
    return !IsDoomed && isDeadEndAt(Context, Index);
  }

  bool isDeadAfter(const Edits &Changes) {
    std::optional<Prospect> After;
    return !IsDoomed && (After = M.prospectAfter(Changes)) &&
           isDeadEnd(Context, *After);
  }

  std::optional<Proposal> byConflictMarker() {
    return repairConflictMarker(Context);
  }

  std::optional<Proposal> byErrorRule() {
    if (!M.options().UseErrorRules || M.tables().ErrorKind == InvalidKind)
      return std::nullopt;
    return proposal(Rules.resume());
  }

  /// Changes the gap before the refused token, if that is all that is wrong
  /// nearby. It keeps every token, so no method could do better. A line break
  /// can hide a misspelt keyword, though, so ranked repair weighs that itself.
  std::optional<Proposal> byGap() {
    std::optional<GapNeed> Wanted = M.gapWanted();
    if (!Wanted || (Wanted == GapNeed::LineEnd &&
                    M.options().Repair == RepairMethod::Ranked &&
                    M.lexeme(M.errorIndex()).Kind != EndKind))
      return std::nullopt;
    Edits Changes = makeEdit(M.errorIndex(), 0, {});
    Changes[0].After = *Wanted;
    std::uint32_t Limit =
        Context.horizon(std::max(M.options().RetryDistance, 1U));
    if (Context.progress(Changes, Limit, Context.stepsLeft()) <
        Limit - M.errorIndex())
      return std::nullopt;
    return Proposal{std::move(Changes)};
  }

  /// Backs out of a dead end first, by 1, 2, 4, ... tokens.
  std::optional<Proposal> byLeastCost() {
    if (!IsInDeadEnd)
      return proposal(Context.leastCost());
    std::uint32_t MaxBack = M.errorIndex() - Context.firstEditable();
    for (std::uint32_t Back = 0; Back != MaxBack;) {
      Back += std::clamp(Back, 1U, MaxBack - Back);
      if (!isDeadAt(M.errorIndex() - Back))
        return proposal(Context.leastCost(Back));
    }
    return std::nullopt;
  }

  std::optional<Proposal> byMethod() {
    if (Context.isExhausted())
      return std::nullopt;
    // Ranked repair weighs such an edit against its others.
    if (M.options().Repair != RepairMethod::Ranked)
      if (std::optional<Edits> Changes = repairTornToken(Context))
        return proposal(std::move(Changes));
    switch (M.options().Repair) {
    case RepairMethod::Panic:
      return IsInDeadEnd ? std::nullopt : unlessInvalid(repairByPanic);
    case RepairMethod::FMQ:
      return IsInDeadEnd ? std::nullopt : unlessInvalid(repairByFMQ);
    case RepairMethod::BurkeFisher:
      return unlessInvalid(repairByBurkeFisher);
    case RepairMethod::Ranked:
      if (std::optional<Proposal> Likeliest = repairByRanking(Context))
        return Likeliest;
      return unlessInvalid(repairByBurkeFisher);
    case RepairMethod::LeastCost:
    case RepairMethod::None:
      break;
    }
    return unlessInvalid(nullptr);
  }

  /// Uses \p Method, if there is one, on a syntax error. A lexical error is
  /// mended the same way whatever the method.
  std::optional<Proposal>
  unlessInvalid(std::optional<Edits> (*Method)(RepairContext &)) {
    if (M.lexeme(M.errorIndex()).Kind == InvalidKind)
      Method = repairInvalid;
    return Method ? proposal(Method(Context)) : std::nullopt;
  }

  std::optional<Proposal> byTruncation(bool MustLex) {
    bool IsExhausted = Context.isExhausted();
    std::optional<Proposal> Chosen =
        proposal(repairByTruncation(Context, MustLex));
    if (Chosen && IsExhausted && Chosen->Changes[0].NumDeleted)
      Chosen->Notes.emplace_back(
          "repair has run out of steps, so the rest of the input is dropped");
    return Chosen;
  }

  Machine &M;
  RepairContext Context;
  ErrorRules Rules;
  BracketMatcher &Brackets;
  Describer Reports;
  EarlierDoubts Doubts;
  /// Whether the error cannot be mended without editing the tokens before it.
  bool IsInDeadEnd = false;
  /// Whether no text is known to complete the sentence, wherever it is cut.
  bool IsDoomed = false;
};

/// Sets nothing up until it is needed.
class LazyRepairer final : public Repairer {
public:
  bool repair(Machine &M, std::vector<Diagnostic> &Out) override {
    if (!Started)
      Started = std::make_unique<Session>(M, brackets(M));
    return Started->repair(Out);
  }

  void beforeDropping(Machine &M, std::uint32_t Index) override {
    brackets(M).readUpTo(Index);
  }

  std::vector<Range> citable(Machine &M, std::uint32_t Offset) override {
    return brackets(M).keepBefore(Offset);
  }

  std::uint64_t steps() const override {
    return Started ? Started->steps() : 0;
  }

private:
  BracketMatcher &brackets(Machine &M) {
    return Brackets ? *Brackets : Brackets.emplace(M);
  }

  std::optional<BracketMatcher> Brackets;
  std::unique_ptr<Session> Started;
};

} // namespace

ParseResult parse(const Language &Lang, std::uint32_t Entry, Source &Src,
                  Semantics &Sem, const ParseOptions &Options) {
  LazyRepairer Mend;
  return runParser(Lang, Entry, Src, Sem, Options,
                   Options.Repair == RepairMethod::None ? nullptr : &Mend);
}

} // namespace llgen::detail
