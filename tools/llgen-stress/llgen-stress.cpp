//===- llgen-stress.cpp - Writes test inputs for a grammar ----------------===//

#include "common/Load.h"
#include "common/Output.h"
#include "common/Tool.h"

#include "llgen/Analysis/Forks.h"
#include "llgen/Driver/Sentences.h"
#include "llgen/Runtime/Detail/Text.h"

#include "llvm/Support/Format.h"

using namespace llgen;
using detail::Sentence;
using detail::SentenceMaker;
namespace cl = llvm::cl;

static std::optional<TerminalId> findTokenWithNoPattern(const Grammar &G) {
  IndexedVector<TerminalId, bool> IsLexed(G.Terminals.size());
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      IsLexed[R.Yields] = true;
  for (const ImpliedToken &Implied : G.Implied)
    IsLexed[Implied.Kind] = true;
  for (TerminalId T : G.Terminals.ids())
    if (!IsLexed[T] && !G.isLayout(T) && T != EndTerminal &&
        T != G.ErrorTerminal)
      return T;
  return std::nullopt;
}

/// Whether \p R has a hook that the stand-in cannot take on trust.
static bool needsHook(const Grammar &G, const LexRule &R) {
  return R.Hook &&
         (R.What != LexRule::Kind::Token || !G.Terminals[R.Yields].Value);
}

static std::string whyNoSentence(const Grammar &G, const SentenceMaker &Maker) {
  if (std::optional<TerminalId> T = findTokenWithNoPattern(G);
      T && !Maker.hasDerivation())
    return "a token such as " + G.Terminals[*T].spelling() + " has no pattern";
  if (llvm::any_of(G.LexRules,
                   [&](const LexRule &R) { return needsHook(G, R); }))
    return "hooks do not run here, so each must be a token's, with a %value";
  if (!Maker.hasDerivation())
    return "each sentence has the 'error' token, or too long a derivation";
  return "a guard, a conflict or the lexer made it refuse each one that was "
         "tried";
}

namespace {

struct Flags {
  cl::opt<std::string> Path{cl::Positional, cl::Required,
                            cl::desc("GRAMMAR.llg")};
  cl::opt<bool> Cover{
      "cover", cl::desc("Write a small set that takes every alternative")};
  cl::opt<unsigned> Count{"count", cl::init(10), cl::value_desc("N"),
                          cl::desc("Random sentences to write (default: 10)")};
  cl::opt<unsigned> Size{"size", cl::init(30), cl::value_desc("N"),
                         cl::desc("Tokens to aim at in each (default: 30)")};
  cl::opt<unsigned long long> Seed{"seed", cl::value_desc("N"),
                                   cl::desc("The random seed (default: 0)")};
  cl::opt<unsigned> Damage{
      "damage", cl::value_desc("N"),
      cl::desc("Make each sentence invalid by N token edits")};
  LookaheadFlag Lookahead;
  cl::opt<std::string> Start{"start", cl::value_desc("RULE"),
                             cl::desc("One of the %start rules")};
  cl::opt<std::string> Directory{
      "o", cl::value_desc("DIR"),
      cl::desc("Write one file a sentence, not one line")};
  cl::opt<std::string> Suffix{"suffix", cl::init(".txt"),
                              cl::value_desc("TEXT"),
                              cl::desc("How file names end (default: .txt)")};
};

/// Damages, spells and writes sentences, one by one.
class SentenceWriter {
public:
  SentenceWriter(const Flags &Args, SentenceMaker &Maker, Tool &T)
      : Args(Args), Maker(Maker), T(T) {}

  ExitCode write(const Sentence &Tokens) {
    if (Maker.WronglyRefused)
      return reportRefusal();
    if (!Args.Damage)
      return writeText(Maker.spell(Tokens));
    if (std::optional<Sentence> Damaged = Maker.damage(Tokens, Args.Damage))
      return writeText(Maker.spell(*Damaged));
    return T.fail("found no edit that the parser refuses");
  }

  /// Says why no sentence of \p G was found.
  ExitCode reportNoSentence(const Grammar &G) {
    if (Maker.WronglyRefused)
      return reportRefusal();
    return T.fail("found no text that the parser accepts; " +
                  whyNoSentence(G, Maker));
  }

private:
  ExitCode reportRefusal() {
    T.fail("the parser refuses a sentence that the rules derive, which is a "
           "bug in llgen: " +
           Maker.spell(*Maker.WronglyRefused));
    return ExitFinding;
  }

  ExitCode writeText(std::string Text) {
    if (Args.Directory.empty()) {
      if (llvm::outs().is_displayed())
        Text = detail::visibleText(Text);
      (llvm::outs() << Text << '\n').flush();
      return llvm::outs().has_error() ? ExitTrouble : ExitSuccess;
    }
    OutputFile File{"", std::move(Text)};
    llvm::raw_string_ostream(File.Path)
        << llvm::format("%04zu", ++NumFiles) << Args.Suffix;
    return T.check(writeChangedFiles(Args.Directory, File));
  }

  const Flags &Args;
  SentenceMaker &Maker;
  Tool &T;
  std::size_t NumFiles = 0;
};

} // namespace

static ExitCode checkFlags(const Flags &Args, Tool &T) {
  constexpr unsigned MaxEdits = 10000;
  if (Args.Cover &&
      (Args.Count.getNumOccurrences() || Args.Size.getNumOccurrences()))
    return T.fail("'--cover' excludes '--count' and '--size'");
  if (Args.Size > SentenceMaker::MaxTokens)
    return T.fail("'--size' is at most " +
                  llvm::Twine(SentenceMaker::MaxTokens));
  if (Args.Damage > MaxEdits)
    return T.fail("'--damage' is at most " + llvm::Twine(MaxEdits));
  return ExitSuccess;
}

static bool checkRunnable(GrammarFile &File, const Grammar &G) {
  const auto &Code = G.Predicates.empty() ? G.NowBlocks : G.Predicates;
  if (Code.empty())
    return true;
  Reporter Report;
  Report.error("needs-compiler", Code.front().Where,
               "only the compiled parser can tell the sentences of a grammar "
               "with %if or %now; its '--coverage' prints some");
  File.print(Report);
  return false;
}

static std::optional<std::uint32_t> findEntry(const Grammar &G,
                                              llvm::StringRef Start) {
  for (std::uint32_t I = 0; I != G.Starts.size(); ++I)
    if (Start.empty() || G.Rules[G.Starts[I]].Name == Start)
      return I;
  return std::nullopt;
}

/// Stands in for the grammar's hooks, which cannot run here. A %value is taken
/// on trust to be one token; without them, a text that needs a hook is refused.
static detail::LexHook standInHook(const Grammar &G) {
  if (llvm::any_of(G.LexRules,
                   [&](const LexRule &R) { return needsHook(G, R); }))
    return [](std::uint32_t, std::string_view, std::size_t) {
      return std::size_t{0};
    };
  return [](std::uint32_t, std::string_view Rest, std::size_t Matched) {
    return std::min(Rest.find_first_of(" \t\n", Matched), Rest.size());
  };
}

static void warnOfUntaken(GrammarFile &File, const Compilation &C,
                          const std::vector<bool> &Taken) {
  Reporter Report;
  for (const Rule &R : C.Written.Rules)
    for (unsigned I = 0; I != R.Alternatives.size(); ++I)
      if (unsigned A = R.FirstAlternative + I; !Taken[A])
        Report.warning("not-covered", R.Alternatives[I].Where,
                       "found no valid input that takes " +
                           detail::describeAlternative(C.Table.View, A) +
                           (R.Alternatives[I].Name.empty()
                                ? ""
                                : " (#" + R.Alternatives[I].Name + ")"));
  File.print(Report);
}

static ExitCode writeCover(GrammarFile &File, const Compilation &C,
                           SentenceMaker &Maker, SentenceWriter &Writer) {
  std::vector<bool> Taken(C.Table.View.AlternativeRule.size());
  std::vector<Sentence> Set = Maker.cover(Taken);
  if (Set.empty())
    return Writer.reportNoSentence(C.Written);
  warnOfUntaken(File, C, Taken);
  for (const Sentence &Tokens : Set)
    if (ExitCode Failed = Writer.write(Tokens))
      return Failed;
  return ExitSuccess;
}

static ExitCode writeRandom(const Flags &Args, const Grammar &G,
                            SentenceMaker &Maker, SentenceWriter &Writer) {
  for (unsigned I = 0; I != Args.Count; ++I) {
    std::optional<Sentence> Tokens = Maker.random(Args.Size);
    if (!Tokens)
      return Writer.reportNoSentence(G);
    if (ExitCode Failed = Writer.write(*Tokens))
      return Failed;
  }
  return ExitSuccess;
}

static ExitCode stress(const Flags &Args, Tool &T) {
  if (ExitCode Failed = checkFlags(Args, T))
    return Failed;
  std::optional<GrammarFile> File = GrammarFile::open(Args.Path, T.printer());
  std::unique_ptr<Compilation> C =
      File ? File->compile(Args.Lookahead.addTo()) : nullptr;
  if (!C || !checkRunnable(*File, C->Written))
    return ExitTrouble;
  std::optional<std::uint32_t> Entry = findEntry(C->Written, Args.Start);
  if (!Entry)
    return T.fail("'" + Args.Start + "' is not a %start rule");

  detail::DriverTarget Target =
      tableTarget(C->Table.View, standInHook(C->Written));
  SentenceMaker Maker(Target, *Entry, Args.Seed);
  if (C->Lowered.IsAuto)
    Maker.MustTry = [&](ProductionId P, TokenKind Next) {
      return mustTry(C->Lowered, C->Choices, P, TerminalId{Next});
    };
  SentenceWriter Writer(Args, Maker, T);
  return Args.Cover ? writeCover(*File, *C, Maker, Writer)
                    : writeRandom(Args, C->Written, Maker, Writer);
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen-stress", "Writes test inputs for a grammar",
                 stress);
}
