//===- llgen.cpp - The parser generator -----------------------------------===//

#include "Output.h"
#include "Standalone.h"

#include "llgen/Emit/Cpp.h"
#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Version.h"
#include "llgen/Tables/Load.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/raw_ostream.h"

#include <iostream>

using namespace llgen;
namespace cl = llvm::cl;

static cl::OptionCategory Category("Generator options");

static cl::opt<std::string> GrammarPath(cl::Positional, cl::Required,
                                        cl::desc("<grammar.llg>"),
                                        cl::cat(Category));

static cl::opt<std::string>
    Directory("o", cl::init("."), cl::value_desc("directory"),
              cl::desc("Where to write NAME.h and NAME.cpp (default: .)"),
              cl::cat(Category));

static cl::opt<ParserStyle>
    Style("style", cl::init(ParserStyle::Direct),
          cl::desc("The kind of parser"),
          cl::values(clEnumValN(ParserStyle::Direct, "direct",
                                "Direct-coded, for speed (default)"),
                     clEnumValN(ParserStyle::Table, "table",
                                "Table-driven, for size")),
          cl::cat(Category));

static cl::opt<bool>
    Main("main", cl::desc("Add a main() with the options of llgen-parse"),
         cl::cat(Category));

static cl::opt<bool> Standalone("standalone",
                                cl::desc("Also write the runtime's sources"),
                                cl::cat(Category));

static cl::opt<bool> Check("check",
                           cl::desc("Check the grammar and write no file"),
                           cl::cat(Category));

static cl::opt<bool>
    Strict("strict",
           cl::desc("Judge the grammar as textbook LL(1), with no rewriting"),
           cl::cat(Category));

static cl::opt<bool> WarningsAreErrors("Werror",
                                       cl::desc("Treat warnings as errors"),
                                       cl::cat(Category));

static cl::opt<bool> NoLineDirectives("no-line-directives",
                                      cl::desc("Write no #line directives"),
                                      cl::cat(Category));

static cl::opt<DiagnosticFormat> Format(
    "diagnostics", cl::init(DiagnosticFormat::Text),
    cl::desc("The format of diagnostics"),
    cl::values(clEnumValN(DiagnosticFormat::Text, "text",
                          "For people (default)"),
               clEnumValN(DiagnosticFormat::JSON, "json", "One JSON document"),
               clEnumValN(DiagnosticFormat::SARIF, "sarif", "SARIF 2.1.0")),
    cl::cat(Category));

enum ExitCode { Success, BadGrammar, Trouble };

/// Returns no files if the grammar has an error.
static std::vector<OutputFile> translate(Source &Src, Reporter &Report) {
  std::unique_ptr<Compilation> C =
      compile(Src, {Strict, WarningsAreErrors}, Report);
  if (!C)
    return {};
  return emitCpp(*C, Src, {Style, Main, !NoLineDirectives}, Report);
}

static ExitCode generate(DiagnosticPrinter &Printer) {
  std::string Problem;
  std::optional<Source> Src = Source::open(GrammarPath, Problem);
  if (!Src) {
    Printer.printTrouble(Problem);
    return Trouble;
  }

  Reporter Report;
  std::vector<OutputFile> Files = translate(*Src, Report);
  for (const Diagnostic &D : Report.Diagnostics)
    Printer.print(*Src, D);
  if (Files.empty())
    return BadGrammar;
  if (Check)
    return Success;

  if (Standalone)
    llvm::append_range(Files, standaloneRuntime(/*WithDriver=*/Main));
  if (llvm::Error E = writeChangedFiles(Directory, Files)) {
    Printer.printTrouble(llvm::toString(std::move(E)));
    return Trouble;
  }
  return Success;
}

int main(int Argc, char **Argv) {
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter(
      [](llvm::raw_ostream &OS) { OS << "llgen " LLGEN_VERSION_STRING "\n"; });
  if (!cl::ParseCommandLineOptions(
          Argc, Argv, "Generates a C++ lexer and parser from a grammar\n",
          &llvm::errs()))
    return Trouble;

  DiagnosticPrinter Printer(std::cerr, Format, "llgen", wantsColour());
  ExitCode Result = generate(Printer);
  Printer.finish();
  return Result;
}
