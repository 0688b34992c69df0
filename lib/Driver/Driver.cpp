//===- Driver.cpp - The command line of a parser --------------------------===//

#include "llgen/Driver/Driver.h"
#include "BlockStream.h"
#include "CommandLine.h"
#include "Console.h"
#include "InOrder.h"
#include "ProfileView.h"
#include "Verify.h"
#include "Views.h"
#include "llgen/Driver/Batch.h"
#include "llgen/Driver/FrontEnd.h"
#include "llgen/Driver/OutOfMemory.h"
#include "llgen/Driver/Sentences.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"
#include "llgen/Runtime/Detail/Text.h"
#include "llgen/Runtime/Version.h"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <system_error>

namespace llgen::detail {
namespace {

/// Ordered, so that a run's status is the greatest of those of its files.
enum ExitStatus { ExitSuccess, ExitFinding, ExitTrouble };

/// This is set up before main(), which allocates before it calls runMain().
[[maybe_unused]] const bool HandlesOutOfMemory =
    (OnOutOfMemory::install(), true);

/// Runs \p Work, and describes the exception that ends it, if any. An action
/// may throw, and memory may run out.
template <typename Fn> std::optional<std::string> whatEscapes(Fn Work) {
#ifdef __cpp_exceptions
  try {
    Work();
  } catch (const std::bad_alloc &) {
    return "out of memory";
  } catch (const std::exception &Error) {
    return Error.what();
  } catch (...) {
    return "it is not a std::exception";
  }
#else
  Work();
#endif
  return std::nullopt;
}

/// SARIF lists the errors that are found apart from whether the run succeeded.
/// So an error that cuts the run short needs a second entry there.
void noteUnfinished(const CommandLine &Args, DiagnosticPrinter &Printer,
                    const std::string &Message) {
  if (Args.Format == DiagnosticFormat::SARIF)
    Printer.printTrouble(Message);
}

/// One input, from its path to its result. It stays in place, because the tree
/// points to the source.
struct FileJob {
  std::optional<Source> Src;
  ParseResult Result;
  /// Why there is no result.
  std::string Trouble;
  /// Whether the earlier files are done with, so that this one may print.
  bool IsLive = false;
  /// Waits for that. Returns false if the run ends first.
  std::function<bool()> AwaitTurn;

  /// How many diagnostics have been found, and whether one is an error.
  std::size_t NumFound = 0;
  bool HasError = false;
  /// Those that wait for the file's turn, and about how much memory they take.
  std::vector<Diagnostic> Waiting;
  std::size_t WaitingBytes = 0;
  /// The place of the first diagnostic that the error limit has silenced, and
  /// the last such diagnostic.
  Range FirstSilenced;
  Diagnostic LastSilenced;
  /// For --fix, one diagnostic with the fixes of all.
  std::vector<Diagnostic> AllFixes{1};
  /// The views, if they are made ahead of their turn.
  std::optional<std::string> Views;
  FastPathProfile Profile;

  std::size_t weight() const {
    return sizeof(*this) + (Src ? Src->text().size() : 0) +
           (Views ? Views->size() : 0) + WaitingBytes +
           Result.Diagnostics.size() * sizeof(Diagnostic);
  }
};

/// A file with more diagnostics than fit in this stops until its turn comes.
constexpr std::size_t MaxWaitingBytes = 1 << 20;

std::size_t weightOf(const Diagnostic &D) {
  return sizeof(D) + D.Message.size() + D.Fixes.size() * sizeof(FixIt) +
         D.Expected.size() * sizeof(std::string);
}

/// Parses the files of a command line, and reports on them in their order.
class FileChecker {
public:
  FileChecker(const CommandLine &Line, const DriverTarget &Parser,
              std::uint32_t StartEntry, DiagnosticPrinter &Errors)
      : Args(Line), Target(Parser), Entry(StartEntry), Printer(Errors) {}

  ExitStatus run() {
    if (!runInParallel())
      runInTurn();
    if (Args.Coverage)
      printCoverage(std::cout, Target, Entry, Taken);
    if (Args.Profile)
      Profiles.print(std::cout, Target);
    return Status;
  }

private:
  void runInTurn();
  bool runInParallel();
  bool streamsStdin() const;
  void parseFile(const std::string &Path, FileJob &Job);
  void parseFileOrThrow(const std::string &Path, FileJob &Job);
  bool deliver(FileJob &Job);
  void report(FileJob &Job);
  void take(FileJob &Job, Diagnostic D);
  void printWaiting(FileJob &Job);
  void reportSilenced(const FileJob &Job);
  void printViews(FileJob &Job, BlockStream::Sink Write) const;
  void printTreeViews(std::ostream &OS, const Tree &Syntax) const;
  void escalate(ExitStatus To) { Status = std::max(Status, To); }

  const CommandLine &Args;
  const DriverTarget &Target;
  std::uint32_t Entry;
  DiagnosticPrinter &Printer;
  ExitStatus Status = ExitSuccess;
  StdinStream Stdin;
  ProfileView Profiles;
  /// By written alternative, whether a valid file takes it.
  std::vector<bool> Taken =
      std::vector<bool>(Target.Lang.Table->AlternativeRule.size());
};

void FileChecker::runInTurn() {
  for (const std::string &Path : Args.Files) {
    FileJob Job;
    Job.IsLive = true;
    parseFile(Path, Job);
    if (!deliver(Job))
      return;
  }
}

/// Returns false, and does nothing, if there is only one thread to use.
bool FileChecker::runInParallel() {
#ifdef LLGEN_HAS_THREADS
  constexpr std::size_t MaxThreads = 256;
  std::size_t Cores = std::max(1U, std::thread::hardware_concurrency());
  std::size_t NumThreads = std::min<std::size_t>(
      {Args.Jobs ? Args.Jobs : Cores, Args.Files.size(), MaxThreads});
  if (NumThreads < 2)
    return false;
  auto Check = [&](std::size_t I,
                   const InOrder::AwaitTurn &AwaitTurn) -> InOrder::Delivery {
    auto Job = std::make_shared<FileJob>();
    Job->AwaitTurn = AwaitTurn;
    parseFile(Args.Files[I], *Job);
    if (Job->Trouble.empty() && !Job->NumFound &&
        Job->Result.Diagnostics.empty() && !Args.needsWholeInput())
      return {};
    return {[this, Job] { return deliver(*Job); }, Job->weight()};
  };
  InOrder(Args.Files.size(), Check).run(NumThreads);
  return true;
#else
  return false;
#endif
}

bool FileChecker::streamsStdin() const {
  return !Args.needsWholeInput() && !Args.General &&
         (stdinIsTerminal() || (stdinIsPipe() && Target.Lang.Table->HasCommit));
}

void FileChecker::parseFile(const std::string &Path, FileJob &Job) {
  if (auto Reason = whatEscapes([&] { parseFileOrThrow(Path, Job); }))
    Job.Trouble = "an exception ends the parse of '" +
                  (Job.Src ? Job.Src->name() : Path) + "': " + *Reason;
}

void FileChecker::parseFileOrThrow(const std::string &Path, FileJob &Job) {
  if (Args.printsViews() && isStdoutFile(Path)) {
    Job.Trouble = "the input '" + (Path == "-" ? "<stdin>" : Path) +
                  "' is also standard output";
    return;
  }
  bool Streams = Job.IsLive && Path == "-" && streamsStdin();
  Job.Src = Streams ? Stdin.source() : Source::open(Path, Job.Trouble);
  if (!Job.Src)
    return;
  ParseOptions Options = Args.Parsing;
  Options.DropCommitted = Streams;
  // In UTF-32 or unmarked UTF-16 most bytes are errors, and repairing them all
  // would bury the one message that names the encoding.
  if (!unreadEncoding(*Job.Src).empty())
    Options.Repair = RepairMethod::None;
  Options.BoundMemory = true;
  Options.KeepDiagnostics = Args.Verify;
  if (!Args.Verify)
    Options.OnDiagnostic = [&](Diagnostic &D) {
      // A failed write cuts a stream short, which is no fault of the input.
      if (!Job.IsLive || flushStdout())
        take(Job, std::move(D));
    };
  Job.Result = Target.Check ? Target.Check(*Job.Src, Options)
                            : Target.Parse(Entry, *Job.Src, Options);
  if (Semantics NoCode; Args.Profile && !Job.Src->isTooLarge())
    Job.Profile = profileFastPath(
        {Target.Lang, *Job.Src, Entry, NoCode, Options.MaxDepth});
  if (!Job.IsLive && Args.printsViews()) {
    printViews(Job, [&Views = Job.Views.emplace()](std::string_view Block) {
      Views += Block;
      return true;
    });
    Job.Result.Syntax = {};
  }
  if (Streams && Stdin.problem())
    Job.Trouble = "cannot read '<stdin>': " +
                  std::generic_category().message(Stdin.problem());
}

/// Returns whether standard output still works.
bool FileChecker::deliver(FileJob &Job) {
  if (auto Reason = whatEscapes([&] { report(Job); })) {
    Printer.printTrouble(*Reason);
    escalate(ExitTrouble);
  }
  return flushStdout();
}

void FileChecker::report(FileJob &Job) {
  Job.IsLive = true;
  printWaiting(Job);
  if (!Job.Trouble.empty()) {
    Printer.printTrouble(Job.Trouble);
    return escalate(ExitTrouble);
  }
  // Only --verify and --general leave diagnostics in the result.
  const std::vector<Diagnostic> &Found = Job.Result.Diagnostics;
  for (Diagnostic &D : Args.Verify ? verifyDiagnostics(*Job.Src, Found)
                                   : std::vector<Diagnostic>(Found))
    take(Job, std::move(D));
  reportSilenced(Job);
  if (Job.HasError)
    escalate(ExitFinding);
  if (Job.Result.Status == ParseStatus::Failed) {
    noteUnfinished(Args, Printer,
                   "'" + Job.Src->name() + "' is not checked to its end");
    escalate(ExitTrouble);
  }
  if (Args.Coverage && Job.Result.Status == ParseStatus::Valid &&
      Job.Result.Record)
    markAlternatives(*Target.Lang.Table, Job.Result.Record->Events, Taken);
  if (Args.Profile)
    Profiles.add(*Job.Src, Job.Profile,
                 Job.Result.Status != ParseStatus::Valid);
  if (Job.Views)
    writeStdout(*Job.Views);
  else if (Args.printsViews())
    printViews(Job, writeStdout);
}

/// Prints \p D if it is the file's turn, and keeps only what is needed later.
void FileChecker::take(FileJob &Job, Diagnostic D) {
  Job.HasError |= D.Severity == Diagnostic::Level::Error;
  if (std::vector<FixIt> &All = Job.AllFixes[0].Fixes;
      Args.Fix && (D.IsSure || !Args.FixesOnlySure))
    All.insert(All.end(), D.Fixes.begin(), D.Fixes.end());
  std::size_t Limit = Args.errorLimit();
  if (++Job.NumFound > Limit && Limit) {
    if (Job.NumFound == Limit + 1)
      Job.FirstSilenced = D.Where;
    Job.LastSilenced = std::move(D);
    return;
  }
  Job.WaitingBytes += weightOf(D);
  Job.Waiting.push_back(std::move(D));
  if (!Job.IsLive && Job.WaitingBytes > MaxWaitingBytes &&
      !(Job.IsLive = Job.AwaitTurn()))
    Job.Waiting.clear();
  if (Job.IsLive)
    printWaiting(Job);
}

void FileChecker::printWaiting(FileJob &Job) {
  for (const Diagnostic &D : Job.Waiting)
    Printer.print(*Job.Src, D);
  Job.Waiting.clear();
  Job.WaitingBytes = 0;
}

void FileChecker::reportSilenced(const FileJob &Job) {
  std::size_t Limit = Args.errorLimit();
  if (!Limit || Job.NumFound <= Limit)
    return;
  std::size_t Count = Job.NumFound - Limit;
  // The reason for giving up is never silenced.
  if (Job.Result.Status == ParseStatus::Failed) {
    Printer.print(*Job.Src, Job.LastSilenced);
    if (--Count == 0)
      return;
  }
  Diagnostic D;
  D.Severity = Diagnostic::Level::Warning;
  D.Code = "error-limit";
  D.Where = Job.FirstSilenced;
  D.Message =
      std::to_string(Count) + " more not shown; --error-limit=0 shows all";
  if (Args.Format == DiagnosticFormat::Text)
    std::cerr << visibleText(Job.Src->name()) + ": note: " + D.Message + '\n';
  else
    Printer.print(*Job.Src, D);
}

void FileChecker::printViews(FileJob &Job, BlockStream::Sink Write) const {
  BlockStream OS(std::move(Write));
  // By default the stream would swallow a std::bad_alloc from the sink.
  if (Job.Views)
    OS.exceptions(std::ios::badbit);
  if (Args.Fix)
    printFixed(OS, *Job.Src, Job.AllFixes, stdoutIsTerminal());
  if (Args.Tokens)
    printTokens(OS, Target, Entry, *Job.Src);
  if (!Job.Result.Syntax.empty()) {
    printTreeViews(OS, Job.Result.Syntax);
    if (Target.OtherTree && !Job.Result.Diagnostics.empty())
      printTreeViews(OS, Target.OtherTree(Entry, *Job.Src));
  }
  OS.drain();
}

void FileChecker::printTreeViews(std::ostream &OS, const Tree &Syntax) const {
  if (Args.Trace)
    printTrace(OS, Syntax);
  if (Args.Derivation)
    printDerivation(OS, Syntax, *Args.Derivation);
  if (Args.TreeAs)
    printTree(OS, Syntax, *Args.TreeAs);
}

std::optional<std::uint32_t> findEntry(const Tables &T, const CommandLine &Args,
                                       DiagnosticPrinter &Printer) {
  if (!Args.Start)
    return 0;
  std::string Known;
  for (std::uint32_t I = 0; I < T.Entries.size(); ++I) {
    std::string Name(T.RuleNames[T.ruleOf(T.op(T.entry(I)).callee())]);
    if (Name == *Args.Start)
      return I;
    Known += (I ? ", '" : "'") + Name + "'";
  }
  Printer.printTrouble("'" + *Args.Start +
                       "' is not a %start rule; the grammar has " + Known);
  return std::nullopt;
}

/// A pipe has no size, and is taken to be a long source file. A profile is of
/// the parser that llgen would generate, which is made for any input.
std::uint64_t expectedSize(const CommandLine &Args) {
  constexpr std::uint64_t SizeOfStream = 1 << 16;
  if (Args.Profile)
    return UINT64_MAX;
  std::uint64_t Total = 0;
  for (const std::string &Path : Args.Files) {
    std::error_code Error;
    std::uint64_t Size = std::filesystem::file_size(Path, Error);
    Total += Error || Path == "-" ? SizeOfStream : Size;
  }
  return Total;
}

ExitStatus loadAndCheck(const CommandLine &Args, const TargetLoader &Load,
                        DiagnosticPrinter &Printer) {
  GrammarMode Mode = Args.Strict          ? GrammarMode::Strict
                     : Args.AutoLookahead ? GrammarMode::Auto
                                          : GrammarMode::Rewritten;
  std::optional<DriverTarget> Target = Load(
      Args.GrammarPath, Args.General ? GrammarMode::General : Mode, Printer);
  if (!Target) {
    noteUnfinished(Args, Printer,
                   "the grammar is unusable; no file is checked");
    return ExitTrouble;
  }
  if (Target->Prepare)
    Target->Prepare(Target->Lang.Table->HasForks ? expectedSize(Args) : 0);
  std::optional<std::uint32_t> Entry =
      findEntry(*Target->Lang.Table, Args, Printer);
  return Entry ? FileChecker(Args, *Target, *Entry, Printer).run()
               : ExitTrouble;
}

int runCommand(int Argc, char **Argv, ProgramKind Kind,
               const TargetLoader &Load) {
  CommandLine Args;
  Args.Kind = Kind;
  if (std::string Misuse = Args.read(Argc, Argv); !Misuse.empty()) {
    DiagnosticPrinter(std::cerr, DiagnosticFormat::Text, Args.Tool)
        .printTrouble(Misuse + "; see --help");
    return ExitTrouble;
  }

  DiagnosticPrinter Printer(std::cerr, Args.Format, Args.Tool,
                            Args.Colour.value_or(stderrWantsColour()));
  OnOutOfMemory Report([&] {
    flushStdout();
    Printer.printTrouble("out of memory");
    Printer.finish();
  });
  ExitStatus Status = ExitSuccess;
  if (Args.Help)
    std::cout << Args.helpText();
  else if (Args.Version)
    std::cout << Args.Tool << " (llgen) " LLGEN_VERSION_STRING "\n";
  else
    Status = loadAndCheck(Args, Load, Printer);

  if (!flushStdout()) {
    Printer.printTrouble("cannot write to standard output");
    Status = ExitTrouble;
  }
  Printer.finish();
  return std::cerr ? Status : ExitTrouble;
}

int runCompiled(int Argc, char **Argv, ProgramKind Kind,
                const DriverTarget &Target) {
  prepareStandardStreams();
  if (Argc == 4 && Argv[1] == BatchOption)
    return serveBatch(Target, Argv[2], Argv[3]);
  return runCommand(Argc, Argv, Kind,
                    [&](const std::string &, GrammarMode, DiagnosticPrinter &) {
                      return std::optional(Target);
                    });
}

} // namespace

int runMain(int Argc, char **Argv, const DriverTarget &Target) {
  return runCompiled(Argc, Argv, ProgramKind::Parser, Target);
}

int runMainWithGrammar(int Argc, char **Argv, const TargetLoader &Load) {
  prepareStandardStreams();
  return runCommand(Argc, Argv, ProgramKind::Interpreter, Load);
}

} // namespace llgen::detail

int llgen::runFrontEnd(int Argc, char **Argv, const FrontEnd &Checker) {
  detail::DriverTarget Target;
  Target.Lang = Checker.Lang;
  Target.Parse = [&](std::uint32_t, Source &Src, const ParseOptions &Options) {
    return Checker.Parse(Src, Options);
  };
  Target.Check = [&](Source &Src, const ParseOptions &Options) {
    ParseResult Result = Checker.run(Src, Options);
    if (!Options.BuildTree)
      Result.Syntax = {};
    return Result;
  };
  return detail::runCompiled(Argc, Argv, detail::ProgramKind::FrontEnd, Target);
}
