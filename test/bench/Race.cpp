//===- Race.cpp - Times parsers side by side ------------------------------===//
//
// Each round gives every parser a turn on every file, in a new order, so that a
// busy spell of the machine falls on all alike. A time is the median over the
// rounds of the CPU time of a parse, the kernel's share included.
//
//===----------------------------------------------------------------------===//

#include "Race.h"
#include "Memory.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <deque>
#include <fstream>
#include <random>

using namespace bench;

namespace {

constexpr const char *Usage = R"(usage: %s [OPTION]... FILE...
  --quick        few rounds and few damaged copies
  --only=A,B     only parsers whose names contain A or B, and the first
  --rounds=N     default 21
  --damage=N     how many damaged copies of each file to check; default 40
  --record=FILE  also write the figures, as lines of tab-separated fields
  --once=NAME    only print the seconds and the verdict of one parse a file
)";

/// A turn repeats its parse for at least this many seconds.
constexpr double TurnLength = 0.01;
/// A parser stops taking turns on a file once it has used this many seconds a
/// round, and has had three turns.
constexpr double RoundBudget = 0.1;

struct Options {
  unsigned Rounds = 21, Damage = 40;
  std::vector<std::string> Only, Files;
  std::string Record, Once;

  bool wants(std::string_view Name) const {
    return Only.empty() ||
           std::any_of(Only.begin(), Only.end(), [&](const std::string &Part) {
             return Name.find(Part) != Name.npos;
           });
  }
};

/// One parser on one file.
struct Lane {
  const Parser *Who;
  Input *In;
  std::vector<double> Turns = {};
  double Spent = 0;
  Footprint Memory = {};

  double seconds() const {
    std::vector<double> Sorted = Turns;
    std::sort(Sorted.begin(), Sorted.end());
    return Sorted[Sorted.size() / 2];
  }
};

/// A row for each parser and a column for each file.
using Grid = std::vector<std::vector<Lane>>;

struct LlgenTree : Built {
  explicit LlgenTree(llgen::ParseResult Parsed) : Result(std::move(Parsed)) {}

  Census count() const override {
    Census Total;
    for (llgen::Node N : Result.Syntax.root().subtree())
      ++(N.isRule() ? Total.Nodes : Total.Tokens);
    return Total;
  }

  llgen::ParseResult Result;
};

bool readOptions(int Argc, char **Argv, Options &Opts) {
  for (int I = 1; I != Argc; ++I) {
    std::string Word = Argv[I];
    std::string Name = Word.substr(0, Word.find('=') + 1);
    std::string Value = Word.substr(Name.size());
    if (Word == "--quick") {
      Opts.Rounds = 7;
      Opts.Damage = 2;
    } else if (Name == "--rounds=") {
      Opts.Rounds = std::max(1, std::atoi(Value.c_str()));
    } else if (Name == "--damage=") {
      Opts.Damage = std::max(0, std::atoi(Value.c_str()));
    } else if (Name == "--record=") {
      Opts.Record = Value;
    } else if (Name == "--once=") {
      Opts.Once = Value;
    } else if (Name == "--only=") {
      for (std::size_t At = 0, End; At < Value.size(); At = End + 1) {
        End = std::min(Value.find(',', At), Value.size());
        Opts.Only.push_back(Value.substr(At, End - At));
      }
    } else if (Word[0] == '-') {
      return false;
    } else {
      Opts.Files.push_back(Word);
    }
  }
  return !Opts.Files.empty();
}

bool complain(const Parser &P, Input &In, const char *Fault) {
  std::fprintf(stderr, "%s: error: %s %s\n", In.source().name().c_str(), P.Name,
               Fault);
  return false;
}

bool allAccept(const std::vector<Parser> &Parsers, Input &In) {
  Outcome Wanted = Parsers.front().Parse(In);
  for (const Parser &P : Parsers) {
    Outcome Got = P.Parse(In);
    if (!Got.Valid)
      return complain(P, In, "refuses the file");
    if (!Got.agreesWith(Wanted))
      return complain(P, In, "computes another value");
  }
  return true;
}

/// Whether the exact parsers agree on copies of \p In with one byte changed.
bool agreeOnDamage(const std::vector<Parser> &Parsers, Input &In,
                   unsigned Copies) {
  constexpr std::string_view Bytes = "\",}0\\\n\xFF(]; *x.:-";
  std::mt19937 Random;
  for (unsigned I = 0; I != Copies; ++I) {
    std::string Changed(In.source().text());
    std::size_t At = Random() % Changed.size();
    Changed[At] = Bytes[I % Bytes.size()];
    Input Damaged(In.source().name() + " with byte " + std::to_string(At) +
                      " set to " + std::to_string(Changed[At] & 0xFF),
                  Changed);
    Outcome Wanted = Parsers.front().Parse(Damaged);
    for (const Parser &P : Parsers)
      if (P.Is == Parser::Exact && !P.Parse(Damaged).agreesWith(Wanted))
        return complain(P, Damaged, "disagrees with the first parser");
  }
  return true;
}

bool measureTrees(Grid &Lanes) {
  for (std::vector<Lane> &Row : Lanes)
    for (Lane &L : Row)
      if (L.Who->Is == Parser::Builds &&
          !measure([&] { return L.Who->Parse(*L.In); }, L.Memory))
        return complain(*L.Who, *L.In, "refuses the file, or crashes");
  return true;
}

double cpuSeconds() {
  timespec Now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &Now);
  return static_cast<double>(Now.tv_sec) +
         1e-9 * static_cast<double>(Now.tv_nsec);
}

void takeTurn(Lane &L) {
  double Start = cpuSeconds(), Elapsed = 0;
  unsigned Parses = 0;
  for (; Elapsed < TurnLength; Elapsed = cpuSeconds() - Start, ++Parses)
    L.Who->Parse(*L.In);
  L.Turns.push_back(Elapsed / Parses);
  L.Spent += Elapsed;
}

int runOnce(const std::vector<Parser> &Parsers, const std::string &Name,
            std::deque<Input> &Inputs) {
  auto P = std::find_if(Parsers.begin(), Parsers.end(),
                        [&](const Parser &Each) { return Each.Name == Name; });
  if (P == Parsers.end()) {
    std::fprintf(stderr, "error: no parser is named '%s'\n", Name.c_str());
    return 2;
  }
  for (Input &In : Inputs) {
    double Start = cpuSeconds();
    bool Valid = P->Parse(In).Valid;
    std::printf("%g %s\n", cpuSeconds() - Start, Valid ? "valid" : "invalid");
  }
  return 0;
}

void runRounds(Grid &Lanes, unsigned Rounds) {
  std::vector<Lane *> Order;
  for (std::vector<Lane> &Row : Lanes)
    for (Lane &L : Row)
      Order.push_back(&L);
  std::mt19937 Random;
  for (unsigned Round = 0; Round != Rounds; ++Round) {
    std::shuffle(Order.begin(), Order.end(), Random);
    for (Lane *L : Order)
      if (L->Turns.size() < 3 || L->Spent < RoundBudget * Rounds)
        takeTurn(*L);
  }
}

void printSpeeds(const Grid &Lanes) {
  std::printf("%-18s", "MB/s (ratio)");
  for (const Lane &L : Lanes.front())
    std::printf(" %18s", L.In->source().name().c_str());
  std::printf(" %15s\n", "geometric mean");
  for (const std::vector<Lane> &Row : Lanes) {
    std::printf("%-18s", Row.front().Who->Name);
    double Product = 1;
    for (std::size_t I = 0; I != Row.size(); ++I) {
      double Seconds = Row[I].seconds();
      double Ratio = Lanes.front()[I].seconds() / Seconds;
      std::printf(" %11.0f (%.2f)", Row[I].In->text().Size / Seconds / 1e6,
                  Ratio);
      Product *= Ratio;
    }
    std::printf(" %15.3f\n", std::pow(Product, 1.0 / Row.size()));
  }
}

void printMemory(const Grid &Lanes) {
  for (const std::vector<Lane> &Row : Lanes)
    for (const Lane &L : Row)
      if (const Footprint &M = L.Memory; L.Who->Is == Parser::Builds)
        std::printf("%s, %s: %zu tokens, %zu nodes, %.1f MB held, %.1f MB "
                    "resident at the peak\n",
                    L.Who->Name, L.In->source().name().c_str(), M.Size.Tokens,
                    M.Size.Nodes, M.Held / 1e6, M.Peak / 1e6);
}

bool record(const Grid &Lanes, const std::string &Path) {
  std::ofstream Out(Path);
  Out << "parser\tfile\tbytes\tseconds\ttokens\tnodes\theld\tpeak\n";
  for (const std::vector<Lane> &Row : Lanes)
    for (const Lane &L : Row)
      Out << L.Who->Name << '\t' << L.In->source().name() << '\t'
          << L.In->text().Size << '\t' << L.seconds() << '\t'
          << L.Memory.Size.Tokens << '\t' << L.Memory.Size.Nodes << '\t'
          << L.Memory.Held << '\t' << L.Memory.Peak << '\n';
  return Out.flush().good();
}

bool load(const std::string &Path, std::deque<Input> &Inputs) {
  std::string Error = "'" + Path + "' is empty";
  std::optional<llgen::Source> Src = llgen::Source::open(Path, Error);
  if (!Src || Src->text().empty()) {
    std::fprintf(stderr, "error: %s\n", Error.c_str());
    return false;
  }
  Inputs.emplace_back(Path.substr(Path.find_last_of('/') + 1),
                      std::string(Src->text()));
  return true;
}

} // namespace

Outcome bench::treeOf(llgen::ParseResult Result) {
  bool Valid = Result.Status == llgen::ParseStatus::Valid;
  return {Valid, 0, std::make_unique<LlgenTree>(std::move(Result))};
}

int bench::race(int Argc, char **Argv, std::vector<Parser> Parsers) {
  Options Opts;
  if (!readOptions(Argc, Argv, Opts)) {
    std::fprintf(stderr, Usage, Argv[0]);
    return 2;
  }
  Parsers.erase(
      std::remove_if(Parsers.begin() + 1, Parsers.end(),
                     [&](const Parser &P) { return !Opts.wants(P.Name); }),
      Parsers.end());
  std::deque<Input> Inputs;
  for (const std::string &Path : Opts.Files)
    if (!load(Path, Inputs))
      return 2;
  if (!Opts.Once.empty())
    return runOnce(Parsers, Opts.Once, Inputs);

  Grid Lanes(Parsers.size());
  for (std::size_t I = 0; I != Parsers.size(); ++I)
    for (Input &In : Inputs)
      Lanes[I].push_back({&Parsers[I], &In});
  // Memory comes first, while no parser has left anything on the heap.
  if (!measureTrees(Lanes))
    return 1;
  for (Input &In : Inputs)
    if (!allAccept(Parsers, In) || !agreeOnDamage(Parsers, In, Opts.Damage))
      return 1;

  runRounds(Lanes, Opts.Rounds);
  // A parser that spoilt its input would have had an easy time.
  for (Input &In : Inputs)
    if (!allAccept(Parsers, In))
      return 1;
  printSpeeds(Lanes);
  printMemory(Lanes);
  return Opts.Record.empty() || record(Lanes, Opts.Record) ? 0 : 2;
}
