//===- FrontEnd.cpp - A parser with the user's own checks -----------------===//

#include "llgen/Driver/FrontEnd.h"

#include <algorithm>
#include <set>

namespace llgen {

Diagnostic &DiagnosticList::error(std::string Code, Range Where,
                                  std::string Message) {
  Diagnostic &D = Found.emplace_back();
  D.Code = std::move(Code);
  D.Where = Where;
  D.Message = std::move(Message);
  return D;
}

Diagnostic &DiagnosticList::warning(std::string Code, Range Where,
                                    std::string Message) {
  Diagnostic &D = error(std::move(Code), Where, std::move(Message));
  D.Severity = Diagnostic::Level::Warning;
  return D;
}

bool DiagnosticList::hasErrors() const {
  return std::any_of(Found.begin(), Found.end(), [](const Diagnostic &D) {
    return D.Severity == Diagnostic::Level::Error;
  });
}

namespace {

void clampTo(const Source &Src, Range &R) {
  R.Begin = std::clamp(R.Begin, Src.start(), Src.end());
  R.End = std::clamp(R.End, R.Begin, Src.end());
}

/// Gives \p D what printers rely on: ranges in the source, and fixes in order.
void normalize(const Source &Src, Diagnostic &D) {
  auto Order = [&](std::vector<FixIt> &Fixes) {
    for (FixIt &Fix : Fixes)
      clampTo(Src, Fix.Where);
    std::stable_sort(Fixes.begin(), Fixes.end(),
                     [](const FixIt &A, const FixIt &B) {
                       return std::pair(A.Where.Begin, A.Where.End) <
                              std::pair(B.Where.Begin, B.Where.End);
                     });
  };
  clampTo(Src, D.Where);
  for (Note &N : D.Notes)
    clampTo(N.File ? *N.File : Src, N.Where);
  Order(D.Fixes);
  for (Suggestion &Other : D.Suggestions)
    Order(Other.Fixes);
}

/// The parts of a source that fixes replace.
class FixedRanges {
public:
  /// Adds all of \p Fixes, which are in order, or none if two would overlap.
  bool add(const std::vector<FixIt> &Fixes) {
    std::uint32_t Done = 0;
    for (const FixIt &Fix : Fixes) {
      // The ranges are disjoint, so this is the first that could overlap.
      auto Next = Taken.upper_bound({Fix.Where.Begin, UINT32_MAX});
      if (Fix.Where.Begin < Done ||
          (Next != Taken.end() && Next->second < Fix.Where.End))
        return false;
      Done = Fix.Where.End;
    }
    for (const FixIt &Fix : Fixes)
      Taken.emplace(Fix.Where.End, Fix.Where.Begin);
    return true;
  }

private:
  /// Pairs of an end and a beginning.
  std::set<std::pair<std::uint32_t, std::uint32_t>> Taken;
};

/// Adds \p Own to the parser's diagnostics, whose fixes take priority.
void mergeDiagnostics(const Source &Src, std::deque<Diagnostic> Own,
                      std::vector<Diagnostic> &All) {
  if (Own.empty())
    return;
  FixedRanges Fixed;
  for (const Diagnostic &D : All)
    Fixed.add(D.Fixes);
  for (Diagnostic &D : Own) {
    normalize(Src, D);
    if (!Fixed.add(D.Fixes))
      D.Fixes.clear();
    All.push_back(std::move(D));
  }
  std::stable_sort(All.begin(), All.end(),
                   [](const Diagnostic &A, const Diagnostic &B) {
                     return A.Where.Begin < B.Where.Begin;
                   });
}

} // namespace

ParseResult FrontEnd::run(Source &Src, const ParseOptions &Options) const {
  // No diagnostic can be passed on before the check has had its say.
  ParseOptions Collecting = Options;
  Collecting.BuildTree = Collecting.KeepDiagnostics = true;
  Collecting.OnDiagnostic = nullptr;
  ParseResult Result = Parse(Src, Collecting);

  if (Check && !Result.Syntax.empty()) {
    DiagnosticList Own(Src);
    Check(Result.Syntax.root(), Own);
    mergeDiagnostics(Src, std::move(Own.Found), Result.Diagnostics);
  }
  if (Options.OnDiagnostic)
    for (Diagnostic &D : Result.Diagnostics)
      Options.OnDiagnostic(D);
  if (!Options.KeepDiagnostics)
    Result.Diagnostics.clear();
  return Result;
}

} // namespace llgen
