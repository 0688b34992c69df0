//===- llgen.cpp - The parser generator -----------------------------------===//

#include "Standalone.h"
#include "common/Load.h"
#include "common/Output.h"
#include "common/Tool.h"

#include "llgen/Emit/Cpp.h"

using namespace llgen;
namespace cl = llvm::cl;

namespace {

struct Flags {
  cl::opt<std::string> Path{cl::Positional, cl::Required,
                            cl::desc("GRAMMAR.llg")};
  cl::opt<std::string> Directory{
      "o", cl::init("."), cl::value_desc("DIR"),
      cl::desc("Where to write NAME.h and NAME.cpp (default: .)")};
  cl::opt<ParserStyle> Style{
      "style", cl::init(ParserStyle::Direct), cl::desc("The kind of parser"),
      cl::values(
          clEnumValN(ParserStyle::Direct, "direct",
                     "Direct-coded, for speed (default)"),
          clEnumValN(ParserStyle::Table, "table", "Table-driven, for size"))};
  cl::opt<bool> Main{"main",
                     cl::desc("Add a main() with the options of llgen-parse")};
  cl::opt<bool> Standalone{"standalone",
                           cl::desc("Also write the runtime's sources")};
  cl::opt<bool> Check{"check", cl::desc("Check the grammar and write no file")};
  cl::opt<bool> Strict{
      "strict",
      cl::desc("Judge the grammar as textbook LL(1), with no rewriting")};
  cl::opt<bool> WarningsAreErrors{"Werror",
                                  cl::desc("Treat warnings as errors")};
  cl::opt<bool> NoLineDirectives{"no-line-directives",
                                 cl::desc("Write no #line directives")};
  cl::opt<DiagnosticFormat> Format{
      "diagnostics", cl::init(DiagnosticFormat::Text),
      cl::desc("The format of diagnostics"),
      cl::values(
          clEnumValN(DiagnosticFormat::Text, "text", "For people (default)"),
          clEnumValN(DiagnosticFormat::JSON, "json", "One JSON document"),
          clEnumValN(DiagnosticFormat::SARIF, "sarif", "SARIF 2.1.0"))};
};

} // namespace

static ExitCode generate(const Flags &Args, Tool &T) {
  T.setFormat(Args.Format);
  std::optional<GrammarFile> File = GrammarFile::open(Args.Path, T.printer());
  if (!File)
    return ExitTrouble;
  std::unique_ptr<Compilation> C =
      File->compile({Args.Strict, Args.WarningsAreErrors});
  if (!C)
    return ExitFinding;

  CppOptions Options{Args.Style, Args.Main, !Args.NoLineDirectives};
  std::vector<OutputFile> Outputs =
      File->run([&](Source &Src, Reporter &Report) {
        return emitCpp(*C, Src, Options, Report);
      });
  if (Outputs.empty())
    return ExitFinding;
  if (Args.Check)
    return ExitSuccess;
  if (Args.Standalone)
    llvm::append_range(Outputs, standaloneRuntime(/*WithDriver=*/Args.Main));
  return T.check(writeChangedFiles(Args.Directory, Outputs));
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen",
                 "Generates a C++ lexer and parser from a grammar", generate);
}
