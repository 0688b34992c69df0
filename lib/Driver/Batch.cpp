//===- Batch.cpp - How llgen-train runs a parser --------------------------===//

#include "llgen/Driver/Batch.h"
#include "llgen/Runtime/Version.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace llgen::detail {
namespace {

/// Copies values to or from bytes, so that each layout is written once.
class Archive {
public:
  Archive() = default;
  explicit Archive(std::string Input)
      : Bytes(std::move(Input)), Reading(true) {}

  /// Returns whether the bytes are a whole message for these tables.
  template <typename T> bool message(const Tables &Table, T &Body) {
    std::string Stamp = "llgen batch " LLGEN_VERSION_STRING;
    for (std::uint32_t K = 0; K != Table.NumTerminals; ++K)
      Stamp.append(" ").append(Table.TerminalNames[K]);
    std::string Found = Stamp;
    copy(Found);
    if (Found != Stamp)
      return false;
    copy(Body);
    return Good;
  }

  std::string Bytes;

private:
  template <typename... Ts> void copyAll(Ts &...Values) { (copy(Values), ...); }

  void copy(BatchRequest &S) {
    copyAll(S.Method, S.Model.Edits, S.Model.Grams, S.WantContenders, S.Texts);
  }
  void copy(BatchAnswer &A) {
    copyAll(A.Status, A.NumErrors, A.IsSure, A.Steps, A.Nanoseconds, A.Fixed,
            A.Tokens, A.Contenders);
  }
  void copy(RankingProbe::Contender &C) {
    copyAll(C.Features, C.Penalty, C.Outcome, C.Fixes);
  }
  void copy(FixIt &Fix) { copyAll(Fix.Where, Fix.Text); }
  void copy(std::string &Text) { copySequence(Text); }
  template <typename T> void copy(std::vector<T> &Items) {
    copySequence(Items);
  }
  template <typename T> void copy(T &Value) {
    static_assert(std::is_trivially_copyable_v<T>);
    copyBytes(&Value, sizeof(T));
  }

  template <typename T> void copySequence(T &Items) {
    std::size_t Size = Items.size();
    copy(Size);
    Good &= !Reading || Size <= Bytes.size() - At;
    Items.resize(Good ? Size : 0);
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>)
      copyBytes(Items.data(), Items.size() * sizeof(Items[0]));
    else
      for (auto &Item : Items)
        copy(Item);
  }

  void copyBytes(void *Data, std::size_t Size) {
    Good &= !Reading || Size <= Bytes.size() - At;
    if (!Good || !Size)
      return;
    if (Reading)
      std::memcpy(Data, Bytes.data() + At, Size);
    else
      Bytes.append(static_cast<const char *>(Data), Size);
    At += Size;
  }

  std::size_t At = 0;
  bool Reading = false, Good = true;
};

} // namespace

std::vector<BatchAnswer> answerBatch(const DriverTarget &Target,
                                     const BatchRequest &Request) {
  RankingProbe Probe;
  Probe.Model = Request.Model;
  ParseOptions Options;
  Options.Repair = Request.Method;
  Options.RunActions = Options.UseErrorRules = false;
  Options.KeepLog = Request.Method == RepairMethod::None;
  Options.Probe = &Probe;

  std::vector<BatchAnswer> Answers;
  for (const std::string &Text : Request.Texts) {
    Source Src("", Text);
    Probe.Collect = Request.WantContenders;
    auto Start = std::chrono::steady_clock::now();
    ParseResult Result = Target.Parse(0, Src, Options);
    std::chrono::nanoseconds Time = std::chrono::steady_clock::now() - Start;

    BatchAnswer &A = Answers.emplace_back();
    A.Status = Result.Status;
    A.NumErrors = Result.Diagnostics.size();
    A.IsSure = std::all_of(
        Result.Diagnostics.begin(), Result.Diagnostics.end(),
        [](const Diagnostic &D) { return D.IsSure || D.Fixes.empty(); });
    A.Steps = Result.RepairSteps;
    A.Nanoseconds = static_cast<std::uint64_t>(Time.count());
    A.Fixed = applyFixes(Src, Result.Diagnostics);
    A.Contenders.swap(Probe.Contenders);
    if (Options.KeepLog && A.Status == ParseStatus::Valid)
      A.Tokens.assign(Result.Record->Tokens.begin(),
                      Result.Record->Tokens.end() - 1);
  }
  return Answers;
}

int serveBatch(const DriverTarget &Target, const char *RequestPath,
               const char *AnswerPath) {
  std::string Error = "this parser is not built from the trainer's grammar";
  std::optional<Source> File = Source::open(RequestPath, Error);
  BatchRequest Request;
  if (std::error_code Absent;
      std::filesystem::equivalent(RequestPath, AnswerPath, Absent)) {
    Error = "the answers would replace the request";
  } else if (File && Archive(std::string(File->text()))
                         .message(*Target.Lang.Table, Request)) {
    std::vector<BatchAnswer> Answers = answerBatch(Target, Request);
    Archive Encoded;
    Encoded.message(*Target.Lang.Table, Answers);
    if (std::ofstream(AnswerPath, std::ios::binary)
        << Encoded.Bytes << std::flush)
      return 0;
    Error = "cannot write the answers";
  }
  std::cerr << "error: " << Error << '\n';
  return 2;
}

std::string encodeBatch(BatchRequest Request, const Tables &T) {
  Archive Encoded;
  Encoded.message(T, Request);
  return std::move(Encoded.Bytes);
}

std::optional<std::vector<BatchAnswer>> decodeAnswers(std::string Bytes,
                                                      const Tables &T) {
  std::vector<BatchAnswer> Answers;
  if (!Archive(std::move(Bytes)).message(T, Answers))
    return std::nullopt;
  return Answers;
}

} // namespace llgen::detail
