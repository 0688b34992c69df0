//===- Linker.cpp - One grammar from several files ------------------------===//

#include "Linker.h"
#include "Reader.h"

#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Path.h"

using namespace llgen;
using namespace llgen::import::antlr;
using llvm::StringRef;
namespace path = llvm::sys::path;

namespace {

/// A file and all that it imports, in the order in which their rules count.
using Family = llvm::SetVector<const File *>;

class Linker {
public:
  Linker(SourceSet &Sources, const ANTLROptions &Options,
         std::deque<File> &Files, Reporter &Report)
      : Sources(Sources), Options(Options), Files(Files), Report(Report) {}

  std::optional<Linked> run();

private:
  bool read(std::size_t Index);
  const File *find(const Snippet &Name, const File &User);
  Family familyOf(const File &Root);
  const File *chooseParser();
  const File *chooseLexer(const Family &Parser);
  void addRules(const Family &From, bool Lexical);
  void addDeclarations(const File &From);

  SourceSet &Sources;
  const ANTLROptions &Options;
  std::deque<File> &Files;
  Reporter &Report;
  /// By a grammar's name and by its file's. Null if it could not be read.
  llvm::StringMap<const File *> Known;
  llvm::StringSet<> Modes = {DefaultMode};
  Linked Result;
};

} // namespace

static bool hasRule(const Family &In,
                    llvm::function_ref<bool(const WrittenRule &)> Test) {
  return llvm::any_of(In,
                      [&](const File *F) { return any_of(F->Rules, Test); });
}

bool Linker::read(std::size_t Index) {
  std::optional<File> Read = readFile(Sources[Index], Report);
  if (!Read)
    return false;
  const File &F = Files.emplace_back(std::move(*Read));
  Known.try_emplace(F.Name.Text, &F);
  Known.try_emplace(path::stem(F.Path), &F);
  return true;
}

/// Looks among the files that have been read, and then beside \p User.
const File *Linker::find(const Snippet &Name, const File &User) {
  const StringRef Stem = path::filename(Name.Text);
  if (auto Found = Known.find(Stem); Found != Known.end())
    return Found->second;
  llvm::SmallString<128> Path = path::parent_path(User.Path);
  path::append(Path, Name.Text + ".g4");
  const File *Found = nullptr;
  if (!Options.Open || !Options.Open(Path.str().str()))
    Report.error("missing-grammar", Name.Where,
                 "cannot find the grammar '" + codeOnOneLine(Stem) +
                     "'; put its file beside this one, or name it on the "
                     "command line");
  else if (read(Sources.size() - 1))
    Found = &Files.back();
  return Known[Stem] = Found;
}

/// ANTLR searches imports depth first.
Family Linker::familyOf(const File &Root) {
  Family All;
  for (std::vector<const File *> Work = {&Root}; !Work.empty();) {
    const File *F = Work.back();
    Work.pop_back();
    if (F && All.insert(F))
      for (const Snippet &Name : llvm::reverse(F->Imports))
        Work.push_back(find(Name, *F));
  }
  return All;
}

/// Of the files that no other imports, the first that has the start rule.
const File *Linker::chooseParser() {
  llvm::StringSet<> Imported;
  for (const File &F : Files)
    for (const Snippet &Name : F.Imports)
      Imported.insert(Name.Text);
  std::vector<const File *> Parsers;
  for (const File &F : Files)
    if (F.What != File::Kind::Lexer)
      Parsers.push_back(&F);
  std::stable_partition(Parsers.begin(), Parsers.end(), [&](const File *F) {
    return !Imported.count(F->Name.Text);
  });
  if (Parsers.empty()) {
    Report.error("missing-grammar", Files.front().Name.Where,
                 "this is only a lexer; name its parser's file too");
    return nullptr;
  }
  for (const File *F : Parsers)
    if (hasRule(familyOf(*F), [&](const WrittenRule &R) {
          return Options.Start.empty() || R.Name.Text == Options.Start;
        }))
      return F;
  return Parsers.front();
}

const File *Linker::chooseLexer(const Family &Parser) {
  const File &Root = *Parser.front();
  if (hasRule(Parser, [](const WrittenRule &R) { return R.IsLexical; }))
    return &Root;
  if (Root.Vocabulary)
    return find(*Root.Vocabulary, Root);
  if (Root.What == File::Kind::Combined)
    return &Root;

  // With no tokenVocab, the lexer is the given one that no other imports.
  std::vector<const File *> Lexers;
  for (const File &F : Files)
    if (F.What == File::Kind::Lexer)
      Lexers.push_back(&F);
  for (const File *F : Lexers) {
    const Family All = familyOf(*F);
    if (llvm::all_of(Lexers, [&](const File *L) { return All.count(L); }))
      return F;
  }
  Report.error("missing-grammar", Root.Name.Where,
               "this parser has no tokenVocab, so name the file of just one "
               "lexer with it");
  return nullptr;
}

/// A rule hides the imported ones of its name.
void Linker::addRules(const Family &From, bool Lexical) {
  llvm::StringSet<> Taken;
  for (const File *F : From) {
    llvm::StringMap<Range> Own;
    for (const WrittenRule &R : F->Rules) {
      if (R.IsLexical != Lexical)
        continue;
      auto [First, IsNew] = Own.try_emplace(R.Name.Text, R.Name.Where);
      if (!IsNew)
        Report
            .error("duplicate-rule", R.Name.Where,
                   "rule '" + R.Name.Text + "' is defined twice")
            .Notes.push_back({First->second, "the first definition is here"});
      if (Taken.insert(R.Name.Text).second)
        (Lexical ? Result.LexerRules : Result.ParserRules).push_back(&R);
    }
  }
}

/// Files often open with the same licence, which is kept once.
static void addComments(const CommentList &From, CommentList &To) {
  if (std::search(To.begin(), To.end(), From.begin(), From.end()) != To.end() ||
      From.empty())
    return;
  if (!To.empty())
    To.emplace_back();
  llvm::append_range(To, From);
}

void Linker::addDeclarations(const File &From) {
  llvm::append_range(Result.Tokens, From.Tokens);
  for (const Snippet &Mode : From.Modes)
    if (Modes.insert(Mode.Text).second)
      Result.Modes.push_back(Mode);
  addComments(From.Header, Result.Header);
  addComments(From.Footer, Result.Footer);
}

std::optional<Linked> Linker::run() {
  for (std::size_t I = 0; I != Sources.size(); ++I)
    read(I);
  const File *Parser = Report.hasErrors() ? nullptr : chooseParser();
  if (!Parser)
    return std::nullopt;
  Family Used = familyOf(*Parser);
  const File *Lexer = Report.hasErrors() ? nullptr : chooseLexer(Used);
  if (!Lexer)
    return std::nullopt;
  const Family Lexical = familyOf(*Lexer);

  Result.Name = Parser->Name;
  Result.IsCombined = Parser->What == File::Kind::Combined;
  Result.IgnoresCase = Lexer->IgnoresCase;
  addRules(Used, /*Lexical=*/false);
  addRules(Lexical, /*Lexical=*/true);
  Used.set_union(Lexical);
  for (const File *F : Used)
    addDeclarations(*F);
  if (Report.hasErrors())
    return std::nullopt;
  for (const File &F : Files)
    if (!Used.count(&F))
      Report.warning("not-imported", F.Name.Where,
                     "this grammar is left out, since '" + Parser->Name.Text +
                         "' does not use it");
  return std::move(Result);
}

std::optional<Linked> import::antlr::link(SourceSet &Sources,
                                          const ANTLROptions &Options,
                                          std::deque<File> &Files,
                                          Reporter &Report) {
  return Linker(Sources, Options, Files, Report).run();
}
