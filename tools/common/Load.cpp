//===- Load.cpp - A grammar file to a parser in memory --------------------===//

#include "Load.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Repair/Repair.h"

using namespace llgen;

std::optional<GrammarFile> GrammarFile::open(const std::string &Path,
                                             DiagnosticPrinter &Printer) {
  std::string Problem;
  if (std::optional<Source> Src = Source::open(Path, Problem))
    return GrammarFile(std::move(*Src), Printer);
  Printer.printTrouble(Problem);
  return std::nullopt;
}

std::unique_ptr<Compilation>
GrammarFile::compile(const CompileOptions &Options) {
  Reporter Report;
  std::unique_ptr<Compilation> C = llgen::compile(Src, Options, Report);
  print(Report);
  return C;
}

void GrammarFile::print(const Reporter &Report) {
  for (const Diagnostic &D : Report.Diagnostics)
    Printer->print(Src, D);
}

std::unique_ptr<Compilation> llgen::compileWithoutModel(Source &Src,
                                                        Reporter &Report) {
  std::optional<Grammar> G = readGrammar(Src, Report);
  return G ? compile(std::move(*G), {}, Report) : nullptr;
}

void llgen::refuseCode(const Grammar &G, llvm::StringRef Remedy,
                       Reporter &Report) {
  for (const auto &[Name, Blocks] :
       {std::pair("%if", &G.Predicates), std::pair("%now", &G.NowBlocks),
        std::pair("%hook", &G.Hooks)})
    if (!Blocks->empty()) {
      Report.error("needs-compiler", Blocks->front().Where,
                   llvm::Twine("a grammar with ") + Name +
                       " needs its compiled parser; " + Remedy);
      return;
    }
}

detail::DriverTarget llgen::tableTarget(const detail::Tables &Table,
                                        detail::LexHook Hook) {
  detail::DriverTarget Target;
  Target.Lang.Table = &Table;
  Target.Lang.Hook = Hook;
  Target.Parse = [Lang = Target.Lang](std::uint32_t Entry, Source &Src,
                                      const ParseOptions &Options) {
    detail::Semantics NoActions;
    return detail::parse(Lang, Entry, Src, NoActions, Options);
  };
  return Target;
}
