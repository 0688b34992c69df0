//===- Parse.cpp - One parse, from text to result -------------------------===//

#include "llgen/Runtime/Parse.h"
#include "FastPath/FastPath.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"
#include "llgen/Runtime/Detail/Text.h"

#include <algorithm>

namespace llgen::detail {
namespace {

class ParseRun {
public:
  ParseRun(const Language &L, std::uint32_t Start, Source &Input,
           Semantics &Code, const ParseOptions &Asked)
      : Lang(L), Entry(Start), Src(Input), Sem(Code), Options(Asked),
        Acting(Asked.RunActions && Code.hasActions()),
        Dropping(Asked.DropCommitted && !Src.isComplete() && !Asked.BuildTree &&
                 !Asked.KeepLog) {}

  ParseResult run(Repairer *Mend) {
    if (Src.isTooLarge() ||
        !parseOnFastPath({Lang, Src, Entry, Sem, Options.MaxDepth}, Options,
                         *Record, Result.Syntax))
      parseWithRetry(Mend);
    Result.Record = std::move(Record);
    return std::move(Result);
  }

private:
  void parseWithRetry(Repairer *Mend) {
    if (State *UserState = Sem.state())
      UserState->start(Src);
    Machine M(Lang, Entry, Src, Sem, Options, *Record);
    M.setListener(Mend);
    while (advance(M, Mend))
      continue;
    if (Mend)
      Result.RepairSteps = M.trialSteps() + Mend->steps();
    if (Result.Status == ParseStatus::Valid ||
        Result.Status == ParseStatus::Repaired)
      finish();
  }

  /// Parses up to the next %commit or error; returns whether to go on.
  bool advance(Machine &M, Repairer *Mend) {
    Outcome Reached = M.run();
    // Text that is cut short must cause neither an error nor an action.
    if (Src.isTooLarge() || Reached == Outcome::OutOfSteps)
      return fail("too-large", {Src.end(), Src.end()},
                  "an input must be smaller than 4 GiB");
    if (Reached == Outcome::TooDeep)
      return fail("too-deep", rangeOf(M.lexeme(M.errorIndex())),
                  "nesting is too deep: more than " +
                      std::to_string(Options.MaxDepth) + " rules are open");
    if (Reached == Outcome::TooAmbiguous)
      return fail("too-ambiguous", rangeOf(M.lexeme(M.errorIndex())),
                  "the input up to here has too many possible readings");
    if (Reached == Outcome::Refused)
      return recover(M, Mend);
    if (Reached == Outcome::Accepted)
      return false;
    std::size_t NumFinished = act();
    if (Dropping && M.release(NumFinished, Mend) && Options.OnDiagnostic)
      Result.Diagnostics.clear();
    return true;
  }

  bool recover(Machine &M, Repairer *Mend) {
    if (Options.StopsAtError && Options.StopsAtError(M)) {
      Result.Status = ParseStatus::Stopped;
      return false;
    }
    std::vector<Diagnostic> Found;
    if (Mend && Mend->repair(M, Found)) {
      Result.Status = ParseStatus::Repaired;
      for (Diagnostic &D : Found)
        report(std::move(D));
      if (Options.BoundMemory)
        releaseRepaired(M, *Mend);
      return true;
    }
    Diagnostic D = SyntaxError(M).describe();
    if (Mend)
      D.Notes.push_back({D.Where, "no repair is possible here; parsing stops"});
    Result.Status = Mend ? ParseStatus::Failed : ParseStatus::Stopped;
    report(std::move(D));
    return false;
  }

  /// Drops what lies before the repair that has just been made. A stream can do
  /// so only by running its actions, which predicates must not notice.
  void releaseRepaired(Machine &M, Repairer &Mend) {
    bool IsSettled = M.settle();
    if (!Dropping)
      M.releaseTokens();
    else if (IsSettled && !(Acting && Sem.observesCommits()))
      M.release(act(), &Mend);
  }

  bool fail(const char *Code, Range Where, std::string Message) {
    Diagnostic D;
    D.Code = Code;
    D.Where = Where;
    D.Message = std::move(Message);
    Result.Status = ParseStatus::Failed;
    report(std::move(D));
    return false;
  }

  /// Reads as much of the lines of \p D as it shows, if that means no wait.
  void readLinesOf(const Diagnostic &D) {
    std::uint32_t Last = D.Where.Begin;
    for (const Note &N : D.Notes)
      Last = std::max(Last, N.Where.Begin);
    while (!Src.isComplete() && Src.end() - Last < ExcerptReach &&
           Src.lineAround(Last).End == Src.end() && Src.isReady())
      Src.readMore();
  }

  void report(Diagnostic D) {
    readLinesOf(D);
    if (!std::exchange(HasReported, true))
      noteUnreadEncoding(Src, D);
    if (Options.OnDiagnostic)
      Options.OnDiagnostic(D);
    if (Options.KeepDiagnostics)
      Result.Diagnostics.push_back(std::move(D));
  }

  /// Returns the number of events that actions are done with.
  std::size_t act() { return Acting ? Sem.act(Src, *Record) : 0; }

  void finish() {
    std::sort(Record->Deleted.begin(), Record->Deleted.end(),
              [](const Lexeme &A, const Lexeme &B) {
                return std::pair(A.Offset, A.Length) <
                       std::pair(B.Offset, B.Length);
              });
    if (Options.BuildTree)
      Result.Syntax = Tree(*Lang.Table, Src, *Record, Lang.Hook);
    act();
  }

  const Language &Lang;
  std::uint32_t Entry;
  Source &Src;
  Semantics &Sem;
  const ParseOptions &Options;
  bool Acting, Dropping;
  bool HasReported = false;
  std::shared_ptr<Log> Record = std::make_shared<Log>();
  ParseResult Result;
};

} // namespace

ParseResult runParser(const Language &Lang, std::uint32_t Entry, Source &Src,
                      Semantics &Sem, const ParseOptions &Options,
                      Repairer *Mend) {
  return ParseRun(Lang, Entry, Src, Sem, Options).run(Mend);
}

} // namespace llgen::detail
