//===- Repair.cpp - Parsing with repair -----------------------------------===//

#include "llgen/Repair/Repair.h"
#include "Methods.h"
#include "Ranked/Ranked.h"
#include "Report/Describer.h"

namespace llgen::detail {
namespace {

std::optional<Proposal> proposal(std::optional<Edits> Changes) {
  if (!Changes)
    return std::nullopt;
  return Proposal{std::move(*Changes), {}, {}, std::nullopt};
}

/// Tries the grammar's `error` rules, the chosen method, least-cost repair and
/// truncation, in that order.
class Session {
public:
  Session(Machine &Stuck, BracketMatcher &Openers)
      : M(Stuck), Context(Stuck), Rules(Context), Reports(Stuck, Openers) {}

  bool repair(std::vector<Diagnostic> &Out) {
    Context.beginRepair();
    if (std::optional<Edits> Changes = byErrorRule()) {
      Out.push_back(Reports.describeResumption(Changes->front()));
      Context.apply(*Changes);
      return true;
    }
    std::optional<Proposal> Chosen = byMethod();
    if (!Chosen)
      Chosen = proposal(Context.leastCost());
    if (!Chosen)
      Chosen = byTruncation();
    if (!Chosen)
      return false;
    Reports.describe(*Chosen, Out);
    Context.apply(Chosen->Changes);
    return true;
  }

  std::uint64_t steps() const { return Context.ownSteps(); }

private:
  std::optional<Edits> byErrorRule() {
    if (!M.options().UseErrorRules || M.tables().ErrorKind == InvalidKind)
      return std::nullopt;
    return Rules.resume();
  }

  std::optional<Proposal> byMethod() {
    if (Context.isExhausted())
      return std::nullopt;
    switch (M.options().Repair) {
    case RepairMethod::Panic:
      return unlessInvalid(repairByPanic);
    case RepairMethod::FMQ:
      return unlessInvalid(repairByFMQ);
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

  std::optional<Proposal> byTruncation() {
    bool IsExhausted = Context.isExhausted();
    std::optional<Proposal> Chosen = proposal(repairByTruncation(Context));
    if (Chosen && IsExhausted && Chosen->Changes[0].NumDeleted)
      Chosen->Notes.emplace_back(
          "repair has run out of steps, so the rest of the input is dropped");
    return Chosen;
  }

  Machine &M;
  RepairContext Context;
  ErrorRules Rules;
  Describer Reports;
};

/// Sets nothing up until it is needed.
class LazyRepairer final : public Repairer {
public:
  bool repair(Machine &M, std::vector<Diagnostic> &Out) override {
    if (!Started)
      Started = std::make_unique<Session>(M, brackets(M));
    return Started->repair(Out);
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
