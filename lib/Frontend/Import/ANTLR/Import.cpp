//===- Import.cpp - Grammars of ANTLR 4 -----------------------------------===//
//
// The stages of the import:
//
//   Reader     one file to its rules as written (Syntax.h), with their comments
//   Linker     finds the parser, its lexer and their imports, and merges them
//   Rules      parser rules to llgen's; Vocabulary gives literals their tokens
//   Lexer/     lexer rules to patterns, and those to directives
//   Start      the start rule, and its EOF
//   Precedence the order of operator alternatives to levels
//
//===----------------------------------------------------------------------===//

#include "../../../Transform/Passes/Editor.h"
#include "../../Resolve.h"
#include "Lexer/Lexer.h"
#include "Linker.h"
#include "Rules.h"

#include "llgen/Grammar/Spelling.h"
#include "llgen/Transform/Passes.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;

static void expandWildcards(Grammar &G, Reporter &Report) {
  const syntax::Composition None;
  syntax::Resolution R(None, Report);
  std::swap(R.G, G);
  syntax::expandWildcards(R);
  std::swap(R.G, G);
}

/// ANTLR refuses these loops too.
static void checkLoops(const Grammar &G, Reporter &Report) {
  using passes::Goal;
  const passes::RuleSet IsEmpty = rulesThatDerive(G, Goal::EmptyString);
  for (const Rule &R : G.Rules)
    forEachElement(R.Alternatives, [&](const Element &E) {
      if ((E.Times == Repeat::Star || E.Times == Repeat::Plus) &&
          llvm::any_of(E.Alternatives, [&](const Alternative &Round) {
            return derives(Round, Goal::EmptyString, IsEmpty);
          }))
        Report.error("empty-loop", E.Where,
                     "the body of this loop can be empty or just EOF, so it "
                     "could repeat for ever");
    });
}

std::optional<Grammar> llgen::importANTLR(SourceSet &Sources,
                                          const ANTLROptions &Options,
                                          Reporter &Report,
                                          Annotations &Notes) {
  std::deque<File> Files;
  const std::optional<Linked> From = link(Sources, Options, Files, Report);
  if (!From)
    return std::nullopt;
  if (From->ParserRules.empty()) {
    Report.error("empty-grammar", From->Name.Where,
                 "the grammar has no parser rules");
    return std::nullopt;
  }

  Assembler Out(Sources[0].Src, Report);
  Grammar &G = Out.G;
  G.Name = identifierLike(From->Name.Text);
  G.AutoLookahead = true;
  Notes.Header = From->Header;
  Notes.Footer = From->Footer;

  Vocabulary Words(*From, Out, Report);
  importRules(*From, Words, Out, Report, Notes);
  importLexer(*From, Words, Out, Report, Notes);
  if (Report.hasErrors())
    return std::nullopt;
  Words.keepLiterals(Notes);
  chooseStart(Options.Start, From->Name.Where, Out, Report);
  expandWildcards(G, Report);
  checkLoops(G, Report);
  // ANTLR takes a rule that recurses without end, and llgen does not.
  if (!Out.finishRules() || !removeUnproductive(G, Report))
    return std::nullopt;
  addPrecedence(Out);
  return std::move(G);
}
