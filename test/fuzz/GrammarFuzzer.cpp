//===- GrammarFuzzer.cpp - From grammar text to C++ -----------------------===//
//
// An input is a grammar and then, after a form feed, a text to parse with it.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"

#include "llgen/Dump/Dump.h"
#include "llgen/Emit/Cpp.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Repair/Repair.h"

#include "llvm/Support/JSON.h"

using namespace llgen;
using fuzz::require;

static void checkPlaces(const SourceSet &Files, Reporter &Report) {
  for (Diagnostic &D : Report.Diagnostics) {
    const Source &Src = Files.locate(D);
    fuzz::checkDiagnostics(Src, {D});
  }
}

/// Leaves out the model, which would open any file that the input names.
static std::unique_ptr<Compilation> compileAlone(SourceSet &Files) {
  Reporter Report;
  std::optional<Grammar> G =
      readGrammar(Files, Report, [](const Grammar &Broken, Reporter &R) {
        buildAutomaton(Broken, R);
      });
  std::unique_ptr<Compilation> C;
  if (G)
    C = compile(std::move(*G), {}, Report);
  require(!C == Report.hasErrors(), "a grammar compiles or has an error");
  checkPlaces(Files, Report);
  return C;
}

static void emit(const Compilation &C, const SourceSet &Files,
                 ParserStyle Style) {
  CppOptions Options;
  Options.Style = Style;
  Reporter Report;
  bool IsRefused = emitCpp(C, Files, Options, Report).empty();
  require(IsRefused == Report.hasErrors(), "there is C++ or an error");
  checkPlaces(Files, Report);
}

static void dump(const Compilation &C) {
  DumpOptions All;
  for (int View = 0; View <= static_cast<int>(DumpView::Stats); ++View)
    All.Views.insert(static_cast<DumpView>(View));
  dumpText(C, All, llvm::nulls());
  dumpHTML(C, All, llvm::nulls());
  dumpDOT(C, All, llvm::nulls());

  std::string JSON;
  llvm::raw_string_ostream OS(JSON);
  dumpJSON(C, All, OS);
  require(!llvm::errorToBool(llvm::json::parse(JSON).takeError()),
          "the dump is JSON");
}

static void run(const Compilation &C, llvm::StringRef Text) {
  Source Src("input", Text.str());
  detail::Semantics None;
  ParseOptions Options;
  Options.BuildTree = true;
  ParseResult Result = detail::parse({&C.Table.View}, 0, Src, None, Options);
  // Guards may block every repair.
  if (Result.Status != ParseStatus::Failed)
    fuzz::checkTree(Src, Result);
}

void fuzz::testInput(std::string_view Input) {
  auto [Rules, Text] = llvm::StringRef(Input).split('\f');
  Source Src("fuzz.llg", Rules.str());
  SourceSet Files(Src);
  std::unique_ptr<Compilation> C = compileAlone(Files);
  if (!C)
    return;
  emit(*C, Files, ParserStyle::Direct);
  emit(*C, Files, ParserStyle::Table);
  dump(*C);
  if (!C->Written.needsCompiler())
    run(*C, Text);
}
