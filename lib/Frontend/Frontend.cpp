//===- Frontend.cpp - Grammar text to Grammar -----------------------------===//

#include "llgen/Frontend/Frontend.h"
#include "Builder.h"
#include "CppText.h"
#include "File.h"
#include "Generated/llg.h"
#include "Resolve.h"
#include "UnknownDirectives.h"

#include "llgen/Grammar/Limits.h"

using namespace llgen;

static Grammar resolve(const syntax::File &Written, const Source &Src,
                       Reporter &Report) {
  syntax::Resolution R(Written, Report);
  R.G.Name = syntax::defaultName(Src);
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

/// Adds the names in \p Edit, and those that only blanks part from it.
static void addNamesAround(Range Edit, llvm::StringRef Text,
                           llvm::StringSet<> &Names) {
  auto IsName = syntax::isNameCharacter;
  std::size_t Begin = Text.take_front(Edit.Begin).rtrim().size();
  while (Begin && IsName(Text[Begin - 1]))
    --Begin;
  std::size_t End =
      Text.size() - Text.substr(Edit.End).ltrim().drop_while(IsName).size();
  for (llvm::StringRef Rest = Text.slice(Begin, End); !Rest.empty();
       Rest = Rest.drop_while(IsName)) {
    Rest = Rest.drop_until(IsName);
    Names.insert(Rest.take_while(IsName));
  }
}

/// Drops the errors that repair may have caused: those in a word that it
/// inserted, and undefined names whose definition it may have removed.
static void dropFollowUps(std::vector<Diagnostic> &Semantic,
                          const std::vector<Diagnostic> &Repairs,
                          const syntax::UnknownDirectives &Unknown,
                          const Source &Src) {
  llvm::StringSet<> Disturbed;
  for (Range Extent : Unknown.extents())
    addNamesAround(Extent, Src.text(), Disturbed);
  for (const Diagnostic &D : Repairs)
    for (const FixIt &Fix : D.Fixes)
      addNamesAround(Fix.Where, Src.text(), Disturbed);
  llvm::erase_if(Semantic, [&](const Diagnostic &D) {
    return D.Where.Begin == D.Where.End ||
           (D.Code == "undefined-symbol" && Disturbed.count(Src.text(D.Where)));
  });
}

/// Returns whether \p Src, which does not parse, is for llgen-opt to import.
static bool reportOtherNotation(const Source &Src, Reporter &Report) {
  llvm::StringRef Text = Src.text();
  if (Text.contains_insensitive("%productions"))
    return false;
  auto Blame = [&](std::size_t At, const char *Notation, const char *Flag) {
    auto Begin = static_cast<std::uint32_t>(At);
    Report.error("other-notation", {Begin, Begin + 1},
                 "this looks like " + llvm::Twine(Notation) +
                     "; 'llgen-opt --from=" + Flag + "' converts it");
    return true;
  };
  std::size_t First = Text.find_first_not_of(" \t\r\n", Src.start());
  if (Text.substr(First, 1) == "<")
    return Blame(First, "BNF", "bnf");
  for (std::size_t At = 0; (At = Text.find("%%", At)) != Text.npos; ++At)
    if (Src.lineAround(At).Begin == At)
      return Blame(At, "a yacc grammar", "yacc");
  return false;
}

static void add(std::vector<Diagnostic> &From, Reporter &Report) {
  llvm::move(From, std::back_inserter(Report.Diagnostics));
}

std::optional<Grammar> llgen::readGrammar(SourceSet &Files, Reporter &Report,
                                          TokenCheck CheckTokens) {
  return readGrammar(Files[0].Src, Report, CheckTokens);
}

std::optional<Grammar> llgen::readGrammar(Source &Src, Reporter &Report,
                                          TokenCheck CheckTokens) {
  if (!checkEncoding(Src, Report))
    return std::nullopt;
  Reporter Found;
  std::optional<syntax::Builder> Build(std::in_place, Found);
  ParseOptions Options;
  Options.BuildTree = true;
  ParseResult Parse = llg::parse(Src, *Build, Options);
  const bool IsRepaired = Parse.Status != ParseStatus::Valid;
  if (IsRepaired && reportOtherNotation(Src, Report))
    return std::nullopt;

  const syntax::UnknownDirectives Unknown(
      IsRepaired ? Parse.Syntax.root() : Node(), Src);
  if (std::optional<Source> Blanked = Unknown.blankOut()) {
    Found.Diagnostics.clear();
    Parse = llg::parse(*Blanked, Build.emplace(Found));
  }

  std::optional<Grammar> Result;
  if (Parse.Status != ParseStatus::Failed && !Build->file().Rules.empty())
    Result = resolve(Build->file(), Src, Found);
  else if (!IsRepaired)
    syntax::reportNoRules(Src, Found);

  if (Result && CheckTokens && (IsRepaired || Found.hasErrors())) {
    // An empty literal has had its error.
    llvm::erase_if(Result->LexRules, [](const LexRule &Rule) {
      return Rule.Pattern.Text.empty();
    });
    if (!Result->LexRules.empty())
      CheckTokens(*Result, Found);
  }
  if (IsRepaired) {
    dropFollowUps(Found.Diagnostics, Parse.Diagnostics, Unknown, Src);
    add(Parse.Diagnostics, Found);
    Unknown.report(Found);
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
