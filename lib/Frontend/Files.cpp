//===- Files.cpp - The syntax of each file of a grammar -------------------===//

#include "Files.h"
#include "Builder.h"
#include "CppText.h"
#include "Generated/llg.h"

#include "llgen/Frontend/Frontend.h"

namespace llgen::syntax {

/// Adds the names in \p Edit, and those that only blanks part from it.
static void addNamesAround(Range Edit, llvm::StringRef Text,
                           llvm::StringSet<> &Names) {
  auto IsName = isNameCharacter;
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

static void addPlaced(std::vector<Diagnostic> &Own,
                      const SourceSet::Member &From,
                      std::vector<Diagnostic> &To) {
  for (Diagnostic &D : Own)
    To.push_back(From.place(std::move(D)));
}

/// Kept out of the function that recurses on imports, whose frame must be
/// small.
LLVM_ATTRIBUTE_NOINLINE static void parse(ParsedFile &Out, Reporter &Report) {
  Source &Src = Out.From.Src;
  Reporter Refusal, Found;
  if (!checkEncoding(Src, Refusal))
    return addPlaced(Refusal.Diagnostics, Out.From, Out.Errors);
  std::optional<Builder> Build(std::in_place, Found, Out.From.Base);
  ParseOptions Options;
  Options.BuildTree = true;
  ParseResult Parse = llg::parse(Src, *Build, Options);

  if (Parse.Status != ParseStatus::Valid) {
    if (reportOtherNotation(Src, Refusal))
      return addPlaced(Refusal.Diagnostics, Out.From, Out.Errors);
    Out.Unknown.emplace(Parse.Syntax.root(), Out.From);
    if (std::optional<Source> Blanked = Out.Unknown->blankOut()) {
      Found.Diagnostics.clear();
      Parse = llg::parse(*Blanked, Build.emplace(Found, Out.From.Base));
    }
    for (Range Extent : Out.Unknown->extents())
      addNamesAround(Extent, Src.text(), Out.Disturbed);
    for (const Diagnostic &D : Parse.Diagnostics)
      for (const FixIt &Fix : D.Fixes)
        addNamesAround(Fix.Where, Src.text(), Out.Disturbed);
    addPlaced(Parse.Diagnostics, Out.From, Out.Errors);
  }
  Out.Syntax = Build->takeFile();
  Out.IsWhole = Parse.Status != ParseStatus::Failed;
  llvm::move(Found.Diagnostics, std::back_inserter(Report.Diagnostics));
}

namespace {

/// Follows imports depth first.
class Loader {
public:
  Loader(SourceSet &Sources, Reporter &Report)
      : Sources(Sources), Report(Report) {}

  /// Takes the number of a file in Sources, and returns that in Parsed.
  std::size_t load(std::size_t Member);

  std::vector<ParsedFile> Parsed;

private:
  /// A file that is being loaded, and the path in it that is being followed.
  struct Link {
    std::size_t Member;
    Range Path;
  };

  LLVM_ATTRIBUTE_NOINLINE std::optional<std::size_t> find(const Word &Path);
  void reportCycle(llvm::ArrayRef<Link> Cycle);

  SourceSet &Sources;
  Reporter &Report;
  std::vector<Link> Chain;
  std::map<std::size_t, std::size_t> Numbers;
};

} // namespace

void Loader::reportCycle(llvm::ArrayRef<Link> Cycle) {
  auto NameOf = [&](const Link &L) { return Sources[L.Member].Src.name(); };
  std::string Names;
  for (const Link &L : Cycle)
    Names += NameOf(L) + " -> ";
  Diagnostic &D =
      Report.error("import-cycle", Cycle.back().Path,
                   "a file imports itself: " + Names + NameOf(Cycle.front()));
  for (std::size_t I = 1; I != Cycle.size(); ++I)
    D.Notes.push_back(
        {Cycle[I - 1].Path, "'" + NameOf(Cycle[I]) + "' is imported here"});
}

/// The member of Sources that \p Path names, if it can be loaded.
std::optional<std::size_t> Loader::find(const Word &Path) {
  constexpr std::size_t MaxDepth = 64;
  Chain.back().Path = Path.Whole;
  if (Path.isMadeUp())
    return std::nullopt;
  if (Chain.size() > MaxDepth) {
    Report.error("nesting-limit", Path.Whole,
                 "imports nest more than " + llvm::Twine(MaxDepth) + " deep");
    return std::nullopt;
  }
  llvm::Expected<std::size_t> Member =
      Sources.import(Chain.back().Member, Path.Text);
  if (!Member) {
    Report.error("bad-import", Path.Whole, llvm::toString(Member.takeError()));
    return std::nullopt;
  }
  llvm::ArrayRef<Link> Cycle = llvm::ArrayRef<Link>(Chain).drop_until(
      [&](const Link &L) { return L.Member == *Member; });
  if (Cycle.empty())
    return *Member;
  reportCycle(Cycle);
  return std::nullopt;
}

std::size_t Loader::load(std::size_t Member) {
  if (auto Known = Numbers.find(Member); Known != Numbers.end())
    return Known->second;
  ParsedFile Out(Sources[Member]);
  parse(Out, Report);
  Chain.push_back({Member, {}});
  for (const Directive &D : Out.Syntax.all("%import")) {
    std::optional<std::size_t> Named =
        D.Words.empty() ? std::nullopt : find(D.Words.front());
    if (!Named) {
      Out.IsWhole = false;
      continue;
    }
    const std::size_t Number = load(*Named);
    const ParsedFile &Imported = Parsed[Number];
    Out.IsWhole &= Imported.IsWhole;
    Out.Imports[D.Where.Begin] = Number;
    if (Out.Below.insert(Number).second)
      Out.Below.insert(Imported.Below.begin(), Imported.Below.end());
  }
  Chain.pop_back();
  Parsed.push_back(std::move(Out));
  return Numbers[Member] = Parsed.size() - 1;
}

std::vector<ParsedFile> parseFiles(SourceSet &Sources, Reporter &Report) {
  Loader Files(Sources, Report);
  Files.load(0);
  return std::move(Files.Parsed);
}

} // namespace llgen::syntax
