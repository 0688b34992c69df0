//===- Describer.h - Repairs as diagnostics ---------------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_REPORT_DESCRIBER_H
#define LLGEN_LIB_REPAIR_REPORT_DESCRIBER_H

#include "../Brackets.h"
#include "../Methods.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

namespace llgen::detail {

class Describer {
public:
  Describer(Machine &Stuck, BracketMatcher &Openers)
      : M(Stuck), T(Stuck.tables()), Error(Stuck), Brackets(Openers) {}

  /// Describes \p Chosen, which is about to be applied, in one diagnostic. Each
  /// other lexical error or conflict marker that it deletes gets its own.
  void describe(const Proposal &Chosen, std::vector<Diagnostic> &Out);

private:
  Diagnostic describeResumption(const Edit &Change);
  void describeMarkers(const Proposal &Chosen, std::vector<Diagnostic> &Out);
  Range placeOf(const Edit &Change);
  const char *codeOf(const Edit &Change);
  std::optional<Lexeme> firstInvalid(const Edit &Change);
  std::string textBefore(std::uint32_t Index);
  std::string insertedText(const Edit &Change);
  std::string deletedText(const Edit &Change);
  std::string insertedPhrase(const Edit &Change,
                             const std::vector<RuleSpan> &Spans,
                             std::uint32_t Start);
  std::string phrase(const Edit &Change, const std::vector<RuleSpan> &Spans,
                     std::uint32_t Start);
  std::string phrase(const Edits &Changes);
  std::string phrase(const Edit &Change, const Misfit &Blamed);
  std::string phrase(const Edit &Change, const FixIt &Characters);
  std::string phraseOfText(const Edit &Change);
  std::vector<FixIt> fixesOf(const Proposal &Chosen);
  std::string advice(const Edits &Changes);
  void noteOpeners(const Edits &Changes, Diagnostic &D);
  void notePlaces(const Edits &Changes, Diagnostic &D);
  void describeOtherFaults(const Edit &Change, std::vector<Diagnostic> &Out);

  Machine &M;
  const Tables &T;
  SyntaxError Error;
  BracketMatcher &Brackets;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_REPORT_DESCRIBER_H
