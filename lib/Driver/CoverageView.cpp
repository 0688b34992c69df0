//===- CoverageView.cpp - The alternatives that no input takes ------------===//

#include "Views.h"
#include "llgen/Driver/Sentences.h"
#include "llgen/Runtime/Detail/Text.h"

#include <algorithm>
#include <ostream>

namespace llgen::detail {

static void printInput(std::ostream &OS, SentenceMaker &Maker,
                       std::uint32_t Alternative) {
  std::optional<Sentence> Tokens = Maker.reaching(Alternative);
  if (!Tokens)
    OS << "  no input found that takes it\n";
  else if (Tokens->empty())
    OS << "  the empty input takes it\n";
  else
    OS << "  this input takes it: " << visibleText(Maker.spell(*Tokens))
       << '\n';
}

void printCoverage(std::ostream &OS, const DriverTarget &Target,
                   std::uint32_t Entry, const std::vector<bool> &Taken) {
  SentenceMaker Maker(Target, Entry);
  for (std::uint32_t A = 0; A != Taken.size() && OS; ++A) {
    if (Taken[A])
      continue;
    auto Imported = Target.AlternativeFiles.find(A);
    if (A < Target.Alternatives.size())
      OS << visibleText(Imported == Target.AlternativeFiles.end()
                            ? Target.GrammarFile
                            : Imported->second)
         << ':' << Target.Alternatives[A].Line << ':'
         << Target.Alternatives[A].Column << ": ";
    OS << describeAlternative(*Target.Lang.Table, A);
    if (auto Named = Target.AlternativeNames.find(A);
        Named != Target.AlternativeNames.end())
      OS << " (#" << Named->second << ')';
    OS << " is never taken\n";
    printInput(OS, Maker, A);
  }
  OS << "coverage: " << std::count(Taken.begin(), Taken.end(), true) << " of "
     << Taken.size() << " alternatives\n";
}

} // namespace llgen::detail
