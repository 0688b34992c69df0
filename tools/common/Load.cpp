//===- Load.cpp - A grammar file to a parser in memory --------------------===//

#include "Load.h"
#include "Inputs.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Repair/Repair.h"

#include "llvm/ADT/BitVector.h"

using namespace llgen;

std::optional<GrammarFile> GrammarFile::open(const std::string &Path,
                                             DiagnosticPrinter &Printer) {
  llvm::Expected<Source> Src = readInput(Path);
  if (Src)
    return GrammarFile(std::move(*Src), Printer);
  Printer.printTrouble(llvm::toString(Src.takeError()));
  return std::nullopt;
}

GrammarFile::GrammarFile(Source Src, DiagnosticPrinter &Printer)
    : Files(readInput), Printer(&Printer) {
  Files.add(std::move(Src));
}

std::unique_ptr<Compilation>
GrammarFile::compile(const CompileOptions &Options) {
  Reporter Report;
  std::unique_ptr<Compilation> C = llgen::compile(Files, Options, Report);
  print(Report);
  if (C && C->Written.ModelPath)
    rememberInput(pathFrom(Files[0].Src.name(), C->Written.ModelPath->Text));
  return C;
}

void GrammarFile::print(const Reporter &Report) {
  for (Diagnostic D : Report.Diagnostics)
    Printer->print(Files.locate(D), D);
}

std::unique_ptr<Compilation>
llgen::compileWithoutModel(SourceSet &Files, Reporter &Report,
                           const CompileOptions &Options) {
  std::optional<Grammar> G = readGrammar(Files, Report);
  return G ? compile(std::move(*G), Options, Report) : nullptr;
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

void llgen::refusePatternless(const Grammar &G, Reporter &Report) {
  llvm::BitVector Lexed(G.Terminals.size());
  Lexed.set(EndKind);
  if (G.ErrorTerminal)
    Lexed.set(index(*G.ErrorTerminal));
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      Lexed.set(index(R.Yields));
  for (const ImpliedToken &Implied : G.Implied)
    Lexed.set(index(Implied.Kind));
  for (unsigned I : Lexed.flip().set_bits())
    if (const Terminal &T = G.Terminals[TerminalId{I}];
        !T.Predicate && !G.isLayout(TerminalId{I}))
      Report.error("no-pattern", T.Where,
                   "terminal '" + T.Name +
                       "' has no pattern, so the built-in lexer cannot run");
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
