//===- Threads.cpp - Parsers and trees on many threads --------------------===//

#include "c.h"
#include "json.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <iostream>
#include <sstream>
#include <thread>

using namespace llgen;

namespace {

struct Input {
  ParseResult (*Parse)(Source &, const ParseOptions &);
  const char *Text;
};

const Input Inputs[] = {
    {json::parse, "{\"a\": [1, 2.5, \"\xC3\xA9\"], \"b\": null}"},
    {json::parse, "{\"a\": [1 2],\n \"b\": ture}"},
    {c::parse, "typedef int T;\nT f(T *p) { return *p + (T)2; }"},
    {c::parse, "typedef int T\nT f(T n) {\n  if (n =< 1)\n    return 1;\n}"}};

/// Each input, parsed to a tree that nothing has looked at yet.
struct Forest {
  Forest() {
    ParseOptions Options;
    Options.BuildTree = true;
    for (const Input &In : Inputs)
      Results.push_back(
          In.Parse(Sources.emplace_back("input", In.Text), Options));
  }

  std::string describe() const {
    std::ostringstream OS;
    for (const ParseResult &Result : Results) {
      Tree Copy = Result.Syntax;
      for (Node N : Copy.root().subtree())
        OS << N.name() << ' ' << N.text() << ' ' << N.children().size() << ' '
           << (N.parent() ? N.parent().index() : 0) << '\n';
    }
    return OS.str();
  }

  std::deque<Source> Sources;
  std::vector<ParseResult> Results;
};

std::string parseAll() {
  std::ostringstream OS;
  for (const Input &In : Inputs) {
    Source Src("input", In.Text);
    for (const Diagnostic &D : In.Parse(Src, {}).Diagnostics)
      printDiagnostic(OS, Src, D);
  }
  return OS.str() + Forest().describe();
}

/// Starts \p Work on all threads at once, and only then runs \p Serial.
template <typename WorkFn, typename SerialFn>
void compare(const char *What, WorkFn Work, SerialFn Serial) {
  constexpr int NumThreads = 4;
  std::atomic<int> Ready = 0;
  std::vector<std::string> Outputs(NumThreads);
  std::vector<std::thread> Threads;
  for (std::string &Output : Outputs)
    Threads.emplace_back([&] {
      for (++Ready; Ready != NumThreads;)
        std::this_thread::yield();
      Output = Work();
    });
  for (std::thread &T : Threads)
    T.join();
  std::cout << What << ": "
            << std::count(Outputs.begin(), Outputs.end(), Serial()) << " of "
            << NumThreads << " threads match a serial run\n";
}

} // namespace

int main() {
  compare("cold start", parseAll, parseAll);

  Forest Shared;
  compare(
      "shared trees", [&] { return Shared.describe(); },
      [] { return Forest().describe(); });

  std::cout << "errors:";
  for (const ParseResult &Result : Shared.Results)
    std::cout << ' ' << Result.Diagnostics.size();
  std::cout << '\n';
}
