//===- Tool.cpp - How every tool starts and ends --------------------------===//

#include "Tool.h"

#include "llgen/Runtime/Version.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/Process.h"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>

using namespace llgen;
namespace cl = llvm::cl;

static llvm::SmallPtrSet<cl::Option *, 32> namedOptions() {
  llvm::SmallPtrSet<cl::Option *, 32> Options;
  for (const auto &Entry : cl::getRegisteredOptions())
    Options.insert(Entry.second);
  return Options;
}

static bool wantsColour() {
  const char *Declined = std::getenv("NO_COLOR");
  return llvm::sys::Process::StandardErrHasColors() && !(Declined && *Declined);
}

/// LLVM ends the process if a stream is destroyed with its error still set.
static std::error_code takeError(llvm::raw_fd_ostream &OS) {
  OS.flush();
  std::error_code EC = OS.error();
  OS.clear_error();
  return EC;
}

Tool::Tool(llvm::StringRef Name, llvm::StringRef Overview)
    : Name(Name), Overview(Overview) {
  // A closed pipe and a file size limit then fail the write, as a full disk
  // does.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (cl::Option *Theirs : namedOptions())
    Theirs->removeArgument();
  setFormat(DiagnosticFormat::Text);
}

void Tool::printVersion() const {
  llvm::outs() << Name << (Name == "llgen" ? " " : " (llgen) ")
               << LLGEN_VERSION_STRING "\n";
}

bool Tool::parseCommandLine(int Argc, char **Argv) {
  auto PrintHelp = [this] {
    cl::PrintHelpMessage();
    std::exit(finish(ExitSuccess));
  };
  cl::opt<bool> Help("help", cl::ValueDisallowed, cl::desc("Print this text"),
                     cl::callback([&](const bool &) { PrintHelp(); }));
  // LLVM reads an unknown --header as a group of letters that starts with -h.
  cl::opt<bool> ShortHelp(
      "h", cl::ValueDisallowed, cl::Hidden, cl::callback([&](const bool &) {
        if (std::count(Argv, Argv + Argc, llvm::StringRef("-h")))
          PrintHelp();
      }));
  cl::opt<bool> Version("version", cl::ValueDisallowed,
                        cl::desc("Print llgen's version"),
                        cl::callback([this](const bool &) {
                          printVersion();
                          std::exit(finish(ExitSuccess));
                        }));
  // The last of a repeated option wins. LLVM 14 alone would refuse it.
  for (cl::Option *Ours : namedOptions())
    Ours->setNumOccurrencesFlag(cl::ZeroOrMore);
  return cl::ParseCommandLineOptions(Argc, Argv, Overview, &llvm::errs());
}

void Tool::setFormat(DiagnosticFormat Format) {
  Printer.emplace(std::cerr, Format, Name.str(), wantsColour());
}

ExitCode Tool::fail(const llvm::Twine &Message) {
  Printer->printTrouble(Message.str());
  return ExitTrouble;
}

ExitCode Tool::check(llvm::Error E) {
  return E ? fail(llvm::toString(std::move(E))) : ExitSuccess;
}

ExitCode Tool::finish(ExitCode Code) {
  if (std::error_code EC = takeError(llvm::outs()))
    Code = fail("cannot write to standard output: " + EC.message());
  Printer->finish();
  return takeError(llvm::errs()) || !std::cerr ? ExitTrouble : Code;
}

llvm::Error llgen::failure(const llvm::Twine &Message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), Message);
}
