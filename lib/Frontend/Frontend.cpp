//===- Frontend.cpp - Grammar text to Grammar -----------------------------===//

#include "llgen/Frontend/Frontend.h"
#include "File.h"
#include "Resolve.h"

#include "llgen/Grammar/Limits.h"

using namespace llgen;
using syntax::ParsedFile;

static Grammar resolve(const syntax::Composition &Written, const Source &Src,
                       Reporter &Report) {
  syntax::Resolution R(Written, Report);
  R.G.Name = syntax::defaultName(Src);
  R.G.Templates = Written.Templates;
  for (const syntax::Rule &Rule : Written.Rules)
    R.Symbols.declareRule(Rule.Name);
  resolveTokens(R);
  resolveRules(R);
  resolveDirectives(R);
  resolveContext(R);
  expandWildcards(R);
  addDefaultLexRules(R);
  checkActions(R);
  limits::checkCounts(R.G, Report);
  return std::move(R.G);
}

/// Drops the errors that earlier ones may have caused: those in a word that is
/// made up, and undefined names whose definition a repair may have removed.
static void dropFollowUps(std::vector<Diagnostic> &Semantic,
                          llvm::ArrayRef<ParsedFile> Files,
                          const SourceSet &Sources) {
  llvm::erase_if(Semantic, [&](const Diagnostic &D) {
    if (D.Where.Begin == D.Where.End)
      return true;
    if (D.Code != "undefined-symbol")
      return false;
    const SourceSet::Location Name = Sources.locate(D.Where);
    return llvm::any_of(Files, [&](const ParsedFile &File) {
      return File.Disturbed.count(Name.File.Src.text(Name.Where));
    });
  });
}

static void add(std::vector<Diagnostic> &From, Reporter &Report) {
  llvm::move(From, std::back_inserter(Report.Diagnostics));
}

std::optional<Grammar> llgen::readGrammar(SourceSet &Sources, Reporter &Report,
                                          TokenCheck CheckTokens) {
  const Source &Src = Sources[0].Src;
  Reporter Found;
  std::vector<ParsedFile> Files = syntax::parseFiles(Sources, Found);
  const bool IsRepaired = llvm::any_of(
      Files, [](const ParsedFile &File) { return File.Unknown.has_value(); });

  // With a file missing, most names would be undefined.
  std::optional<Grammar> Result;
  bool HasMadeUpWords = IsRepaired;
  if (Files.back().IsWhole) {
    syntax::Composition Whole = mergeFiles(Files, Found);
    expandTemplates(Whole, Sources, Found);
    HasMadeUpWords |= Found.hasErrors();
    if (!Whole.Rules.empty())
      Result = resolve(Whole, Src, Found);
    else if (!HasMadeUpWords)
      syntax::reportNoRules(Src, Found);
  }

  if (Result && CheckTokens && (IsRepaired || Found.hasErrors())) {
    // An empty literal has had its error.
    llvm::erase_if(Result->LexRules, [](const LexRule &Rule) {
      return Rule.Pattern.Text.empty();
    });
    if (!Result->LexRules.empty())
      CheckTokens(*Result, Found);
  }
  if (HasMadeUpWords)
    dropFollowUps(Found.Diagnostics, Files, Sources);
  for (ParsedFile &File : Files) {
    add(File.Errors, Found);
    if (File.Unknown)
      File.Unknown->report(Found);
  }
  if (Found.hasErrors())
    Result.reset();

  llvm::stable_sort(Found.Diagnostics,
                    [](const Diagnostic &A, const Diagnostic &B) {
                      return A.Where.Begin < B.Where.Begin;
                    });
  add(Found.Diagnostics, Report);
  return Result;
}

std::optional<Grammar> llgen::readGrammar(Source &Src, Reporter &Report,
                                          TokenCheck CheckTokens) {
  SourceSet Sources(Src);
  return readGrammar(Sources, Report, CheckTokens);
}
