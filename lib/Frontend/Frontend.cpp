//===- Frontend.cpp - Grammar text to Grammar -----------------------------===//

#include "llgen/Frontend/Frontend.h"
#include "Builder.h"
#include "CppText.h"
#include "Resolve.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llgen;

bool parseStage0(Source &Src, syntax::Builder &Build, Reporter &Report);

/// The file's stem, made into an identifier.
static std::string defaultName(const Source &Src) {
  std::string Name = llvm::sys::path::stem(Src.name()).str();
  if (Name.empty() || Src.name() == "<stdin>")
    return "grammar";
  std::replace_if(Name.begin(), Name.end(),
                  std::not_fn(syntax::isNameCharacter), '_');
  return llvm::isDigit(Name.front()) ? "_" + Name : Name;
}

static Grammar resolve(const syntax::File &Written, const Source &Src,
                       Reporter &Report) {
  syntax::Resolution R(Written, Report);
  R.G.Name = defaultName(Src);
  for (const syntax::Rule &Rule : Written.Rules)
    R.Symbols.declareRule(Rule.Name);
  resolveTokens(R);
  resolveRules(R);
  resolveDirectives(R);
  addDefaultLexRules(R);
  return std::move(R.G);
}

std::optional<Grammar> llgen::readGrammar(Source &Src, Reporter &Report) {
  Reporter Found;
  syntax::Builder Build(Found);
  std::optional<Grammar> Result;
  if (parseStage0(Src, Build, Found)) {
    if (!Build.file().Rules.empty())
      Result = resolve(Build.file(), Src, Found);
    else if (!Found.hasErrors())
      Found.error("empty-grammar", {Src.start(), Src.start()},
                  "the grammar has no rules");
  }
  if (Found.hasErrors())
    Result.reset();

  llvm::stable_sort(Found.Diagnostics,
                    [](const Diagnostic &A, const Diagnostic &B) {
                      return A.Where.Begin < B.Where.Begin;
                    });
  llvm::move(Found.Diagnostics, std::back_inserter(Report.Diagnostics));
  return Result;
}
