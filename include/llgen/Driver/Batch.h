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

/// `PARSER --batch REQUEST ANSWERS` names the two files of a batch.
inline constexpr std::string_view BatchOption = "--batch";

struct BatchRequest {
  RepairMethod Method = RepairMethod::None;
  PackedModel Model;
  bool WantContenders = false;
  std::vector<std::string> Texts;
};

struct BatchAnswer {
  ParseStatus Status = ParseStatus::Valid;
  std::uint64_t NumErrors = 0, Steps = 0, Nanoseconds = 0;
  /// Whether every fix is sure.
  bool IsSure = false;
  /// The text with the fixes made.
  std::string Fixed;
  /// Of a valid text, without the end of input; offsets are into Fixed.
  std::vector<Lexeme> Tokens;
  std::vector<RankingProbe::Contender> Contenders;
};

std::vector<BatchAnswer> answerBatch(const DriverTarget &Target,
                                     const BatchRequest &Request);

/// Answers the request in one file into another; returns the exit code.
int serveBatch(const DriverTarget &Target, const char *RequestPath,
               const char *AnswerPath);

/// Both are tied to the terminals of \p T, so a stale parser is found out.
std::string encodeBatch(BatchRequest Request, const Tables &T);
std::optional<std::vector<BatchAnswer>> decodeAnswers(std::string Bytes,
                                                      const Tables &T);

} // namespace llgen::detail

#endif // LLGEN_DRIVER_BATCH_H
