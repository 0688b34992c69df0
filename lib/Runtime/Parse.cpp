//===- Parse.cpp - One parse, from text to result -------------------------===//

#include "llgen/Runtime/Parse.h"
#include "Quick.h"
#include "llgen/Runtime/Refusal.h"

#include <algorithm>

namespace llgen::detail {
namespace {

class ParseRun {
public:
  ParseRun(const Language &L, std::uint32_t Start, Source &Input,
           Semantics &Code, const ParseOptions &Asked)
      : Lang(L), Entry(Start), Src(Input), Sem(Code), Options(Asked),
        Acting(Asked.RunActions && Code.hasActions()) {}

  ParseResult run(Repairer *Mend) {
    if (Src.isTooLarge() ||
        !parseQuickly({Lang, Src, Entry, Sem, Options.MaxDepth}, Options,
                      *Record, Result.Syntax))
      parseWithRetry(Mend);
    Result.Record = std::move(Record);
    return std::move(Result);
  }

private:
  void parseWithRetry(Repairer *Mend) {
    if (State *UserState = Sem.state())
      UserState->start(Src);
    parseByTable(Mend);
    if (Src.isTooLarge())
      fail("too-large", {}, "the input is too large: the limit is 4 GiB");
    if (Result.Status == ParseStatus::Valid ||
        Result.Status == ParseStatus::Repaired)
      finish();
  }

  void parseByTable(Repairer *Mend) {
    Machine M(Lang, Entry, Src, Sem, Options, *Record);
    for (bool Going = true; Going;) {
      switch (M.run()) {
      case Outcome::Paused:
        act();
        break;
      case Outcome::Refused:
        Going = recover(M, Mend);
        break;
      case Outcome::TooDeep:
        fail("too-deep", rangeOf(M.lexeme(M.errorIndex())),
             "nesting is too deep: more than " +
                 std::to_string(Options.MaxDepth) + " rules are open");
        Going = false;
        break;
      case Outcome::Accepted:
      case Outcome::OutOfSteps:
        Going = false;
        break;
      }
    }
    if (Mend)
      Result.RepairSteps = M.trialSteps() + Mend->steps();
  }

  bool recover(Machine &M, Repairer *Mend) {
    std::vector<Diagnostic> Found;
    if (Mend && Mend->repair(M, Found)) {
      Result.Status = ParseStatus::Repaired;
      for (Diagnostic &D : Found)
        report(std::move(D));
      return true;
    }
    Diagnostic D = RefusalDescriber(M).describe();
    if (Mend)
      D.Notes.push_back({D.Where, "no repair is possible here; parsing stops"});
    Result.Status = Mend ? ParseStatus::Failed : ParseStatus::Stopped;
    report(std::move(D));
    return false;
  }

  void fail(const char *Code, Range Where, std::string Message) {
    Diagnostic D;
    D.Code = Code;
    D.Where = Where;
    D.Message = std::move(Message);
    Result.Status = ParseStatus::Failed;
    report(std::move(D));
  }

  void report(Diagnostic D) {
    if (Options.OnDiagnostic)
      Options.OnDiagnostic(D);
    Result.Diagnostics.push_back(std::move(D));
  }

  void act() {
    if (Acting)
      Sem.act(Src, *Record);
  }

  void finish() {
    std::sort(Record->Deleted.begin(), Record->Deleted.end(),
              [](const Lexeme &A, const Lexeme &B) {
                return std::pair(A.Offset, A.Length) <
                       std::pair(B.Offset, B.Length);
              });
    if (Options.BuildTree)
      Result.Syntax = Tree(*Lang.Table, Src, *Record);
    act();
  }

  const Language &Lang;
  std::uint32_t Entry;
  Source &Src;
  Semantics &Sem;
  const ParseOptions &Options;
  bool Acting;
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
