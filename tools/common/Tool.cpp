//===- Tool.cpp - How every tool starts and ends --------------------------===//

#include "Tool.h"
#include "Inputs.h"

#include "llgen/Runtime/Detail/Text.h"
#include "llgen/Runtime/Version.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/StringSaver.h"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <ostream>

using namespace llgen;
namespace cl = llvm::cl;

namespace {

/// Writes to llvm::errs(). Unlike std::cerr, that tries again when a
/// non-blocking standard error is full.
class ErrorStream final : private std::streambuf, public std::ostream {
public:
  ErrorStream() : std::ostream(this) {}

private:
  std::streamsize xsputn(const char *Bytes, std::streamsize Count) override {
    llvm::errs().write(Bytes, Count);
    return Count;
  }
  int overflow(int Byte) override {
    llvm::errs() << static_cast<char>(Byte);
    return Byte;
  }
};

using Arguments = llvm::SmallVector<const char *, 16>;

} // namespace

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

/// LLVM replaces the argument \@FILE with the words in that file.
static void rememberResponseFiles(llvm::ArrayRef<const char *> Words) {
  for (const char *Word : Words)
    if (Word && Word[0] == '@')
      rememberInput(Word + 1);
}

static void expandResponseFiles(Arguments &Words, llvm::StringSaver &Saver) {
  auto Split = [](llvm::StringRef Text, llvm::StringSaver &Strings,
                  llvm::SmallVectorImpl<const char *> &Inner, bool MarkEOLs) {
    cl::TokenizeGNUCommandLine(Text, Strings, Inner, MarkEOLs);
    rememberResponseFiles(Inner);
  };
  rememberResponseFiles(Words);
  cl::ExpandResponseFiles(Saver, Split, Words);
}

/// LLVM's messages quote an argument as it is, control characters included. So
/// the words are first parsed in their escaped form, which has the same errors.
static bool parseOptions(const Arguments &Words, llvm::StringRef Overview,
                         llvm::StringSaver &Saver) {
  auto Parse = [&](const Arguments &These) {
    return cl::ParseCommandLineOptions(These.size(), These.data(), Overview,
                                       &llvm::errs());
  };
  Arguments Escaped;
  for (const char *Word : Words)
    Escaped.push_back(Saver.save(detail::visibleText(Word)).data());
  if (!Parse(Escaped))
    return false;
  for (cl::Option *Named : namedOptions())
    Named->reset();
  for (cl::SubCommand *Command : cl::getRegisteredSubcommands())
    for (cl::Option *Positional : Command->PositionalOpts)
      Positional->reset();
  return Parse(Words);
}

static std::ostream &errors() {
  static ErrorStream Stream;
  return Stream;
}

Tool::Tool(llvm::StringRef Name, llvm::StringRef Overview)
    : Name(Name), Overview(Overview),
      Printer(std::in_place, errors(), DiagnosticFormat::Text, Name.str(),
              wantsColour()) {
  // With these signals ignored, a closed pipe or a file size limit makes the
  // write fail, as a full disk does.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (cl::Option *Theirs : namedOptions())
    Theirs->removeArgument();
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
  llvm::BumpPtrAllocator Storage;
  llvm::StringSaver Saver(Storage);
  Arguments Words(Argv, Argv + Argc);
  expandResponseFiles(Words, Saver);
  return parseOptions(Words, Overview, Saver);
}

void Tool::setFormat(DiagnosticFormat Format) {
  Printer.emplace(errors(), Format, Name.str(), wantsColour());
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
  return takeError(llvm::errs()) ? ExitTrouble : Code;
}

llvm::Error llgen::failure(const llvm::Twine &Message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), Message);
}
