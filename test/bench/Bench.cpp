//===- Bench.cpp - Times the JSON parser beside its peer ------------------===//
//
// Usage: bench-json [GOOGLE BENCHMARK FLAGS] FILE...
//
// Repetitions of all the benchmarks run in random order, so that a busy spell
// of the machine falls on every parser alike. Ratios are of median CPU times.
//
//===----------------------------------------------------------------------===//

#include "Peer.h"
#include "json.h"
#include "llgen/Repair/Repair.h"

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdio>
#include <deque>
#include <map>

using namespace llgen;

namespace {

bool accepts(Source &Src, const ParseOptions &Options) {
  return json::parse(Src, Options).Status == ParseStatus::Valid;
}

bool byPeer(Source &Src) { return peerAccepts(Src.text()); }

bool byDefault(Source &Src) { return accepts(Src, {}); }

bool withoutRepair(Source &Src) {
  ParseOptions Options;
  Options.Repair = RepairMethod::None;
  return accepts(Src, Options);
}

bool withTree(Source &Src) {
  ParseOptions Options;
  Options.BuildTree = true;
  return accepts(Src, Options);
}

/// --style=table is the same parser without its direct code.
bool byTable(Source &Src) {
  detail::Language Lang = json::language();
  Lang.Direct = nullptr;
  detail::Semantics Sem;
  return detail::parse(Lang, 0, Src, Sem, {}).Status == ParseStatus::Valid;
}

struct Parser {
  const char *Name;
  bool (*Accepts)(Source &);
};

constexpr Parser Parsers[] = {{"bison+re2c", byPeer},
                              {"llgen", byDefault},
                              {"repair=none", withoutRepair},
                              {"tree", withTree},
                              {"style=table", byTable}};
constexpr const Parser &Peer = Parsers[0], &Default = Parsers[1],
                       &NoRepair = Parsers[2];

std::string baseName(const Source &Src) {
  return Src.name().substr(Src.name().find_last_of('/') + 1);
}

std::string benchmarkName(const Parser &P, const Source &Src) {
  return baseName(Src) + "/" + P.Name;
}

/// Whether all parsers accept \p Src, and agree with the peer on copies of its
/// text with one byte changed.
bool allAgree(Source &Src) {
  std::size_t Size = Src.text().size(), Step = 0;
  for (const Parser &P : Parsers)
    if (!P.Accepts(Src))
      return false;
  for (char Damage : {'"', ',', '}', '0', '\\', '\n', '\xFF'}) {
    std::string Text(Src.text());
    Text[Size * ++Step / 8] = Damage;
    Source Damaged(Src.name(), std::move(Text));
    if (withoutRepair(Damaged) != byPeer(Damaged))
      return false;
  }
  return true;
}

class Summary : public benchmark::BenchmarkReporter {
public:
  bool ReportContext(const Context &Machine) override {
    PrintBasicContext(&GetOutputStream(), Machine);
    return true;
  }

  void ReportRuns(const std::vector<Run> &Runs) override {
    for (const Run &R : Runs)
      if (R.aggregate_name == "median" || R.repetitions == 1)
        Nanoseconds[R.run_name.function_name] = R.GetAdjustedCPUTime();
  }

  void print(const std::deque<Source> &Files) const {
    if (Nanoseconds.size() != Files.size() * std::size(Parsers))
      return;
    std::printf("\n%-12s", "MB/s (ratio)");
    for (const Source &Src : Files)
      std::printf("%20s", baseName(Src).c_str());
    std::printf("%18s\n", "geometric mean");
    for (const Parser &P : Parsers) {
      std::printf("%-12s", P.Name);
      for (const Source &Src : Files)
        std::printf("%12.0f (%.2fx)", speed(P, Src),
                    speed(P, Src) / speed(Peer, Src));
      std::printf("%17.2fx\n", meanRatio(P, Peer, Files));
    }
    std::printf("\nRepair changes the time of valid input by %+.1f%%.\n",
                100 * (meanRatio(NoRepair, Default, Files) - 1));
  }

private:
  double speed(const Parser &P, const Source &Src) const {
    return 1e3 * static_cast<double>(Src.text().size()) /
           Nanoseconds.at(benchmarkName(P, Src));
  }

  double meanRatio(const Parser &P, const Parser &Base,
                   const std::deque<Source> &Files) const {
    double Sum = 0;
    for (const Source &Src : Files)
      Sum += std::log(speed(P, Src) / speed(Base, Src));
    return std::exp(Sum / static_cast<double>(Files.size()));
  }

  std::map<std::string, double> Nanoseconds;
};

void registerFile(Source &Src) {
  for (const Parser &P : Parsers)
    benchmark::RegisterBenchmark(benchmarkName(P, Src).c_str(),
                                 [&](benchmark::State &State) {
                                   while (State.KeepRunning())
                                     benchmark::DoNotOptimize(P.Accepts(Src));
                                 });
}

} // namespace

int main(int Argc, char **Argv) {
  benchmark::Initialize(&Argc, Argv);
  if (Argc < 2) {
    std::fprintf(stderr, "usage: %s [FLAGS] FILE...\n", Argv[0]);
    return 2;
  }
  std::deque<Source> Files;
  for (int I = 1; I != Argc; ++I) {
    std::string Error;
    std::optional<Source> Src = Source::open(Argv[I], Error);
    if (!Src || !allAgree(*Src)) {
      std::fprintf(stderr, "%s: %s\n", Argv[I],
                   Src ? "not JSON, or the parsers disagree" : Error.c_str());
      return 1;
    }
    registerFile(Files.emplace_back(std::move(*Src)));
  }
  Summary Results;
  benchmark::RunSpecifiedBenchmarks(&Results);
  Results.print(Files);
}
