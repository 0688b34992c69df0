//===- Tally.cpp - How well a method repairs ------------------------------===//

#include "Tally.h"
#include "llgen/Runtime/Detail/Text.h"

#include "llvm/Support/Format.h"

using namespace llgen;
using namespace llgen::train;
using namespace llvm;

/// Prints the first line of \p Text that differs from \p Other.
static void printChange(raw_ostream &OS, StringRef Title, StringRef Text,
                        StringRef Other) {
  std::size_t At =
      std::mismatch(Text.begin(), Text.end(), Other.begin(), Other.end())
          .first -
      Text.begin();
  StringRef Before = Text.take_front(At);
  StringRef Line = Text.substr(Before.find_last_of('\n') + 1).split('\n').first;
  OS << "  " << Title << format("%5zu", Before.count('\n') + 1) << " | "
     << llgen::detail::visibleText(Line.trim().take_front(160).str()) << '\n';
}

Error Tally::add(const Subject &Parser, const Examples &Cases,
                 RepairMethod Method, const Model &Using, raw_ostream *Misses) {
  auto Repairs = Parser.parse(brokenTexts(Cases), Method, Using);
  if (!Repairs)
    return Repairs.takeError();
  // What counts is the fixed text, read afresh.
  std::vector<std::string> Fixed;
  for (const BatchAnswer &Repair : *Repairs)
    Fixed.push_back(Repair.Fixed);
  auto Rereads = Parser.parse(std::move(Fixed));
  if (!Rereads)
    return Rereads.takeError();

  std::size_t Number = 0;
  for (const Example *Case : Cases)
    for (const std::string &Broken : Case->Broken) {
      const BatchAnswer &Repair = (*Repairs)[Number],
                        &Reread = (*Rereads)[Number++];
      bool Valid = Repair.Status == ParseStatus::Repaired &&
                   Reread.Status == ParseStatus::Valid;
      bool Exact = Valid && Case->isMetBy(Reread);
      NumValid += Valid;
      NumExact += Exact;
      NumSure += Repair.IsSure && Valid;
      NumSureAndExact += Repair.IsSure && Exact;
      NumOneMessage += Repair.NumErrors == 1;
      Steps.push_back(Repair.Steps);
      Nanoseconds.push_back(Repair.Nanoseconds);
      if (Exact || !Misses)
        continue;
      *Misses << llgen::detail::visibleText(Case->Name)
              << ": messages: " << Repair.NumErrors
              << (Repair.IsSure ? ", sure" : "")
              << (Valid ? "\n" : ", not mended\n");
      printChange(*Misses, "broken  ", Broken, Case->Valid);
      printChange(*Misses, "meant   ", Case->Valid, Broken);
      printChange(*Misses, "repaired", Repair.Fixed, Broken);
    }
  return Error::success();
}

void Tally::print(raw_ostream &OS) {
  std::size_t Count = Steps.size();
  auto ShareOf = [](unsigned Part, std::size_t Whole) {
    return format("%.1f%%", 100.0 * Part / Whole);
  };
  auto Share = [&](unsigned Part) { return ShareOf(Part, Count); };
  OS << Count << " cases: exact " << Share(NumExact) << ", one message "
     << Share(NumOneMessage) << ", valid " << Share(NumValid) << '\n';
  sort(Steps);
  sort(Nanoseconds);
  std::size_t Median = Count / 2, High = Count * 99 / 100;
  OS << "steps: median " << Steps[Median] << ", 99th percentile " << Steps[High]
     << '\n';
  OS << format("time: median %.2f ms, 99th percentile %.2f ms\n",
               Nanoseconds[Median] / 1e6, Nanoseconds[High] / 1e6);
  OS << "sure: " << NumSure << " cases, " << Share(NumSure);
  if (NumSure)
    OS << "; of those, exact " << NumSureAndExact << ", "
       << ShareOf(NumSureAndExact, NumSure);
  OS << '\n';
}
