//===- ComposeFuzzer.cpp - Imports and templates --------------------------===//
//
// Form feeds part the input into the files "0" to "3", of which the first is
// the grammar. No file on disk is read.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"

#include "llgen/Emit/Cpp.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Print.h"

#include <map>

using namespace llgen;
using fuzz::require;

/// By rule, the number of its alternatives.
static std::map<std::string, std::size_t> outlineOf(const Grammar &G) {
  std::map<std::string, std::size_t> Outline;
  for (const Rule &R : G.Rules)
    Outline[R.Name] = R.Alternatives.size();
  require(Outline.size() == G.Rules.size(), "no two rules have one name");
  return Outline;
}

static void checkPrinted(const Grammar &G, const SourceSet &Files) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printGrammar(G, OS, &Files);
  Source Printed("fuzz.llg", Text);
  Reporter Report;
  std::optional<Grammar> Again = readGrammar(Printed, Report);
  require(Again && outlineOf(*Again) == outlineOf(G),
          "this output reads back:\n" + Text);
}

void fuzz::testInput(std::string_view Input) {
  llvm::SmallVector<llvm::StringRef> Texts;
  llvm::StringRef(Input).split(Texts, '\f', /*MaxSplit=*/3);
  SourceSet Files([&](const std::string &Path) -> llvm::Expected<Source> {
    std::size_t Number = 0;
    if (llvm::StringRef(Path).getAsInteger(10, Number) ||
        Number >= Texts.size())
      return llvm::createStringError(llvm::inconvertibleErrorCode(),
                                     "no such file");
    return Source(Path, Texts[Number].str());
  });
  Files.add(Source("0", Texts.front().str()));

  Reporter Report;
  std::optional<Grammar> G = readGrammar(Files, Report);
  require(!G == Report.hasErrors(), "there is a grammar or an error");
  if (G) {
    checkPrinted(*G, Files);
    std::unique_ptr<Compilation> C = compile(std::move(*G), {}, Report);
    const bool HasCpp = C && !emitCpp(*C, Files, {}, Report).empty();
    require(HasCpp != Report.hasErrors(), "there is C++ or an error");
  }
  for (Diagnostic &D : Report.Diagnostics) {
    const Source &Src = Files.locate(D);
    checkDiagnostics(Src, {D});
  }
}
