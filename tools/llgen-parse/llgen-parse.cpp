//===- llgen-parse.cpp - Check files against a grammar --------------------===//
//
// Runs the table driver on a grammar's tables, so it needs no C++ compiler.
//
//===----------------------------------------------------------------------===//

#include "General.h"
#include "llgen/Driver/Driver.h"
#include "llgen/Repair/Repair.h"
#include "llgen/Tables/Compile.h"

#include "llvm/ADT/BitVector.h"

using namespace llgen;
using detail::GrammarMode;

static void refuseCode(const Grammar &G, Reporter &Report) {
  for (const auto &[Name, Blocks] :
       {std::pair("%if", &G.Predicates), std::pair("%now", &G.NowBlocks),
        std::pair("%hook", &G.Hooks)})
    if (!Blocks->empty()) {
      Report.error("needs-compiler", Blocks->front().Where,
                   llvm::Twine("a grammar with ") + Name +
                       " needs its compiled parser; build it with "
                       "'llgen --main'");
      return;
    }
}

static void refusePatternless(const Grammar &G, Reporter &Report) {
  llvm::BitVector Lexed(G.Terminals.size());
  Lexed.set(EndKind);
  if (G.ErrorTerminal)
    Lexed.set(index(*G.ErrorTerminal));
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      Lexed.set(index(R.Yields));
  for (unsigned I : Lexed.flip().set_bits())
    if (const Terminal &T = G.Terminals[TerminalId{I}]; !T.Predicate)
      Report.error("no-pattern", T.Where,
                   "terminal '" + T.Name +
                       "' has no pattern, so the built-in lexer cannot run");
}

static detail::DriverTarget makeTarget(std::shared_ptr<Compilation> Compiled) {
  detail::Language Lang;
  Lang.Table = &Compiled->Table.View;
  // The capture keeps the tables alive.
  return {Lang, [Lang, Compiled](std::uint32_t Entry, Source &Src,
                                 const ParseOptions &Options) {
            detail::Semantics NoActions;
            return detail::parse(Lang, Entry, Src, NoActions, Options);
          }};
}

static detail::DriverTarget
makeGeneralTarget(std::shared_ptr<Compilation> Compiled) {
  detail::DriverTarget Target;
  Target.Lang.Table = &Compiled->Table.View;
  Target.Parse = [Compiled](std::uint32_t Entry, Source &Src,
                            const ParseOptions &Options) {
    return parseGeneralText(*Compiled, Entry, Src, Options, 0);
  };
  Target.OtherTree = [Compiled](std::uint32_t Entry, Source &Src) {
    ParseOptions Options;
    Options.BuildTree = true;
    return parseGeneralText(*Compiled, Entry, Src, Options, 1).Syntax;
  };
  return Target;
}

static std::optional<detail::DriverTarget>
loadTarget(const std::string &Path, GrammarMode Mode,
           DiagnosticPrinter &Printer) {
  std::string Error;
  std::optional<Source> Src = Source::open(Path, Error);
  if (!Src) {
    Printer.printTrouble(Error);
    return std::nullopt;
  }
  CompileOptions Options;
  Options.Strict = Mode == GrammarMode::Strict;
  Reporter Report;
  std::unique_ptr<Compilation> Compiled = Mode == GrammarMode::General
                                              ? compileGeneral(*Src, Report)
                                              : compile(*Src, Options, Report);
  if (Compiled) {
    refuseCode(Compiled->Written, Report);
    refusePatternless(Compiled->Written, Report);
  }
  for (const Diagnostic &D : Report.Diagnostics)
    Printer.print(*Src, D);
  if (!Compiled || Report.hasErrors())
    return std::nullopt;
  if (Mode == GrammarMode::General)
    return makeGeneralTarget(std::move(Compiled));
  std::vector<Position> Alternatives;
  for (const Rule &R : Compiled->Written.Rules)
    for (const Alternative &A : R.Alternatives)
      Alternatives.push_back(Src->position(A.Where.Begin));
  detail::DriverTarget Target = makeTarget(std::move(Compiled));
  Target.GrammarFile = Src->name();
  Target.Alternatives = std::move(Alternatives);
  return Target;
}

int main(int Argc, char **Argv) {
  return detail::runMainWithGrammar(Argc, Argv, loadTarget);
}
