//===- Batch.h - How llgen-train runs a parser ------------------*- C++ -*-===//
//
// A grammar with predicates or hooks runs only as its compiled parser, so the
// trainer sends it batches of texts. The encoding is private to one version of
// llgen on one machine.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_DRIVER_BATCH_H
#define LLGEN_DRIVER_BATCH_H

#include "llgen/Driver/Driver.h"
#include "llgen/Repair/Probe.h"

namespace llgen::detail {

/// `PARSER --survey REQUEST ANSWERS` names the two files of a batch.
inline constexpr std::string_view SurveyOption = "--survey";

struct Survey {
  RepairMethod Method = RepairMethod::None;
  PackedModel Model;
  bool WantContenders = false;
  std::vector<std::string> Texts;
};

struct SurveyAnswer {
  ParseStatus Status = ParseStatus::Valid;
  std::uint64_t NumErrors = 0, Steps = 0, Nanoseconds = 0;
  /// The text with the fixes made.
  std::string Fixed;
  /// Of a valid text, without the end of input; offsets are into Fixed.
  std::vector<Lexeme> Tokens;
  std::vector<RankingProbe::Contender> Contenders;
};

std::vector<SurveyAnswer> answerSurvey(const DriverTarget &Target,
                                       const Survey &Request);

/// Answers the request in one file into another; returns the exit code.
int serveSurvey(const DriverTarget &Target, const char *RequestPath,
                const char *AnswerPath);

/// Both are tied to the terminals of \p T, so a stale parser is found out.
std::string encodeSurvey(Survey Request, const Tables &T);
std::optional<std::vector<SurveyAnswer>> decodeAnswers(std::string Bytes,
                                                       const Tables &T);

} // namespace llgen::detail

#endif // LLGEN_DRIVER_BATCH_H
