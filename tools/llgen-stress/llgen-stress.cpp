//===- llgen-stress.cpp - Writes test inputs for a grammar ----------------===//

#include "llgen/Driver/Sentences.h"
#include "llgen/Runtime/Version.h"
#include "llgen/Tables/Load.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Format.h"

#include <csignal>
#include <iostream>

using namespace llgen;
using detail::Sentence;
using detail::SentenceMaker;
namespace cl = llvm::cl;

static constexpr unsigned MaxEdits = 10000;

static cl::OptionCategory Category("llgen-stress options");

static cl::opt<std::string> Path(cl::Positional, cl::Required,
                                 cl::desc("GRAMMAR.llg"), cl::cat(Category));
static cl::opt<bool>
    Cover("cover", cl::cat(Category),
          cl::desc("Write a small set that takes every alternative"));
static cl::opt<unsigned> Count("count", cl::init(10), cl::cat(Category),
                               cl::desc("Random sentences to write (10)"));
static cl::opt<unsigned> Size("size", cl::init(30), cl::cat(Category),
                              cl::desc("Tokens to aim at in each (30)"));
static cl::opt<unsigned long long> Seed("seed", cl::cat(Category),
                                        cl::desc("The random seed (0)"));
static cl::opt<unsigned>
    Damage("damage", cl::cat(Category),
           cl::desc("Token edits that make each sentence invalid (0)"));
static cl::opt<std::string> Start("start", cl::value_desc("RULE"),
                                  cl::cat(Category),
                                  cl::desc("One of the %start rules"));
static cl::opt<std::string>
    Directory("o", cl::value_desc("DIR"), cl::cat(Category),
              cl::desc("Write one file a sentence, not one line"));
static cl::opt<std::string> Suffix("suffix", cl::init(".txt"),
                                   cl::cat(Category),
                                   cl::desc("How file names end (.txt)"));

static bool fail(const llvm::Twine &Message) {
  llvm::errs() << "llgen-stress: error: " << Message << '\n';
  return false;
}

static bool parseCommandLine(int Argc, char **Argv) {
  cl::HideUnrelatedOptions(Category);
  cl::SetVersionPrinter([](llvm::raw_ostream &OS) {
    OS << "llgen-stress " LLGEN_VERSION_STRING "\n";
  });
  if (!cl::ParseCommandLineOptions(
          Argc, Argv, "Writes test inputs for a grammar\n", &llvm::errs()))
    return false;
  if (Cover && (Count.getNumOccurrences() || Size.getNumOccurrences()))
    return fail("'--cover' excludes '--count' and '--size'");
  if (Size > SentenceMaker::MaxTokens)
    return fail("'--size' is at most " + llvm::Twine(SentenceMaker::MaxTokens));
  if (Damage > MaxEdits)
    return fail("'--damage' is at most " + llvm::Twine(MaxEdits));
  return true;
}

static void print(const Source &Src, const Reporter &Report) {
  for (const Diagnostic &D : Report.Diagnostics)
    printDiagnostic(std::cerr, Src, D, wantsColour());
}

static bool checkRunnable(const Source &Src, const Grammar &G) {
  const auto &Code = G.Predicates.empty() ? G.NowBlocks : G.Predicates;
  if (Code.empty())
    return true;
  Reporter Report;
  Report.error("needs-compiler", Code.front().Where,
               "only the compiled parser can tell the sentences of a grammar "
               "with %if or %now; its '--coverage' prints some");
  print(Src, Report);
  return false;
}

static std::optional<std::uint32_t> findEntry(const Grammar &G) {
  for (std::uint32_t I = 0; I != G.Starts.size(); ++I)
    if (Start.empty() || G.Rules[G.Starts[I]].Name == Start)
      return I;
  fail("'" + Start + "' is not a %start rule");
  return std::nullopt;
}

/// Stands in for the grammar's hooks, which cannot run here. A %value is taken
/// on trust to be one token; without them, a text that needs a hook is refused.
static detail::LexHook standInHook(const Grammar &G) {
  if (llvm::any_of(G.LexRules, [&](const LexRule &R) {
        return R.Hook &&
               (R.What != LexRule::Kind::Token || !G.Terminals[R.Yields].Value);
      }))
    return [](std::uint32_t, std::string_view, std::size_t) {
      return std::size_t{0};
    };
  return [](std::uint32_t, std::string_view Rest, std::size_t Matched) {
    return std::min(Rest.find_first_of(" \t\n", Matched), Rest.size());
  };
}

static detail::DriverTarget makeTarget(const Compilation &C) {
  detail::Language Lang;
  Lang.Table = &C.Table.View;
  Lang.Hook = standInHook(C.Written);
  return {
      Lang,
      [Lang](std::uint32_t Entry, Source &Src, const ParseOptions &Options) {
        detail::Semantics NoActions;
        return detail::runParser(Lang, Entry, Src, NoActions, Options, nullptr);
      }};
}

static bool finish(llvm::raw_fd_ostream &OS, const std::string &Name) {
  OS.flush();
  std::error_code EC = OS.error();
  OS.clear_error();
  return !EC || fail("cannot write " + Name + ": " + EC.message());
}

static bool writeText(const std::string &Text, std::size_t Number) {
  if (Directory.empty()) {
    llvm::outs() << Text << '\n';
    return finish(llvm::outs(), "the output");
  }
  std::string File;
  llvm::raw_string_ostream(File)
      << Directory << llvm::format("/%04zu", Number) << Suffix;
  std::error_code EC = llvm::sys::fs::create_directories(Directory);
  if (!EC) {
    llvm::raw_fd_ostream OS(File, EC);
    if (!EC) {
      OS << Text;
      return finish(OS, "'" + File + "'");
    }
  }
  return fail("cannot write '" + File + "': " + EC.message());
}

static bool writeSentence(SentenceMaker &Maker, std::optional<Sentence> Tokens,
                          std::size_t Number) {
  if (!Tokens)
    return fail("found no text that the parser accepts; check that each token "
                "has a pattern, and a %value if it needs a hook");
  if (Damage)
    Tokens = Maker.damage(*Tokens, Damage);
  if (!Tokens)
    return fail("found no edit that the parser refuses");
  return writeText(Maker.spell(*Tokens), Number);
}

static bool writeRandom(SentenceMaker &Maker) {
  for (std::size_t I = 0; I != Count; ++I)
    if (!writeSentence(Maker, Maker.random(Size), I + 1))
      return false;
  return true;
}

static bool writeCover(SentenceMaker &Maker, const Source &Src,
                       const Compilation &C) {
  std::vector<bool> Taken(C.Table.View.AlternativeRule.size());
  std::vector<Sentence> Set = Maker.cover(Taken);
  if (Set.empty())
    return writeSentence(Maker, std::nullopt, 1);
  Reporter Report;
  for (const Rule &R : C.Written.Rules)
    for (unsigned I = 0; I != R.Alternatives.size(); ++I)
      if (unsigned A = R.FirstAlternative + I; !Taken[A])
        Report.warning("not-covered", R.Alternatives[I].Where,
                       "found no valid input that takes " +
                           detail::describeAlternative(C.Table.View, A));
  print(Src, Report);
  for (std::size_t I = 0; I != Set.size(); ++I)
    if (!writeSentence(Maker, std::move(Set[I]), I + 1))
      return false;
  return true;
}

int main(int Argc, char **Argv) {
  std::signal(SIGPIPE, SIG_IGN);
  if (!parseCommandLine(Argc, Argv))
    return 2;

  LoadOptions Options;
  Options.Colour = wantsColour();
  LoadedGrammar Loaded = loadGrammar("llgen-stress", Path, Options, std::cerr);
  if (!Loaded.Result || !checkRunnable(*Loaded.Src, Loaded.Result->Written))
    return 2;
  std::optional<std::uint32_t> Entry = findEntry(Loaded.Result->Written);
  if (!Entry)
    return 2;

  detail::DriverTarget Target = makeTarget(*Loaded.Result);
  SentenceMaker Maker(Target, *Entry, Seed);
  bool Written = Cover ? writeCover(Maker, *Loaded.Src, *Loaded.Result)
                       : writeRandom(Maker);
  return Written ? 0 : 2;
}
