//===- ProfileView.cpp - What lookahead costs on some files ---------------===//

#include "ProfileView.h"
#include "llgen/Runtime/Detail/Text.h"

#include <algorithm>
#include <iomanip>
#include <ostream>

namespace llgen::detail {

static std::string placeName(const std::string &File, Position At) {
  return visibleText(File) + ':' + std::to_string(At.Line) + ':' +
         std::to_string(At.Column);
}

static const char *reasonFor(FastPathProfile::Failure Why, bool HasErrors) {
  if (Why == FastPathProfile::Failure::OutOfSteps)
    return "lookahead has used up its steps";
  if (Why == FastPathProfile::Failure::TooDeep)
    return "nesting is too deep";
  if (Why == FastPathProfile::Failure::Encoding)
    return "the input is not UTF-8";
  return HasErrors ? "the input has an error"
                   : "an earlier choice was taken on trust, and was wrong";
}

void ProfileView::add(const Source &Src, const FastPathProfile &File,
                      bool HasErrors) {
  ++NumFiles;
  Sum.NumTokens += File.NumTokens;
  Sum.Steps += File.Steps;
  for (const auto &[N, Counts] : File.Choices) {
    ChoiceCounts &Total = Sum.Choices[N];
    for (int How = 0; How != ChoiceCounts::NumMethods; ++How)
      Total.Made[How] += Counts.Made[How];
    Total.Distance += Counts.Distance;
    Total.MaxDistance = std::max(Total.MaxDistance, Counts.MaxDistance);
  }
  if (File.GaveUp)
    Failures.push_back(
        placeName(Src.name(),
                  Src.position(std::max(File.Offset, Src.start()))) +
        ": the fast path gives up: " + reasonFor(*File.GaveUp, HasErrors));
}

/// \p Sum over \p Count, to one decimal place.
static std::string meanOf(std::uint64_t Sum, std::uint64_t Count) {
  std::uint64_t Tenths = (10 * Sum + Count / 2) / Count;
  return std::to_string(Tenths / 10) + '.' + std::to_string(Tenths % 10);
}

static std::string methodsOf(const ChoiceCounts &Counts) {
  constexpr const char *Names[] = {"guard", "trust", "automaton", "trial"};
  std::string Text;
  for (int How = 0; How != ChoiceCounts::NumMethods; ++How) {
    if (Counts.Made[How] == Counts.total())
      return Names[How];
    if (Counts.Made[How])
      Text += (Text.empty() ? "" : ", ") + std::string(Names[How]) + ' ' +
              std::to_string(Counts.Made[How]);
  }
  return Text;
}

void ProfileView::print(std::ostream &OS, const DriverTarget &Target) const {
  std::vector<std::pair<NonterminalId, ChoiceCounts>> Rows(Sum.Choices.begin(),
                                                           Sum.Choices.end());
  std::stable_sort(Rows.begin(), Rows.end(), [](const auto &A, const auto &B) {
    return A.second.Distance > B.second.Distance;
  });
  auto Columns = [&](const auto &Made, const auto &Mean, const auto &Most) {
    OS << std::setw(9) << Made << ' ' << std::setw(7) << Mean << ' '
       << std::setw(7) << Most << "  ";
  };
  if (!Rows.empty()) {
    Columns("made", "mean", "most");
    OS << "choice\n";
  }
  for (const auto &[N, Counts] : Rows) {
    auto [Name, File, Where] = Target.Locate(N);
    Columns(Counts.total(), meanOf(Counts.Distance, Counts.total()),
            Counts.MaxDistance);
    OS << placeName(File, Where) << ": " << visibleText(Name) << ", by "
       << methodsOf(Counts) << '\n';
  }
  for (const std::string &Line : Failures)
    OS << Line << '\n';
  OS << "profile: " << Sum.NumTokens << " tokens, " << Sum.Steps
     << " steps of lookahead; the fast path gives up on " << Failures.size()
     << " of " << NumFiles << " files\n";
}

} // namespace llgen::detail
