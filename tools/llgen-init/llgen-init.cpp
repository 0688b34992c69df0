//===- llgen-init.cpp - Starting a project --------------------------------===//
//
// Each file of Project/ is written without its `.in`, and with these filled in:
//
//   @NAME@       the project's name, such as `my-lang`
//   @STEM@       the grammar's name, `my_lang`
//   @NAMESPACE@  the parser's namespace: the same, unless C++ reserves it
//   @VERSION@    llgen's major and minor version
//
//===----------------------------------------------------------------------===//

#include "common/EmbeddedFiles.h"
#include "common/Output.h"
#include "common/Tool.h"

#include "llgen/Grammar/Spelling.h"
#include "llgen/Runtime/Version.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llgen;
using llvm::Error;
using llvm::StringRef;
namespace cl = llvm::cl;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

namespace {
struct Flags {
  cl::opt<std::string> Folder{cl::Positional, cl::Required, cl::desc("NAME")};
};
} // namespace

/// The last part of \p Folder, which for `.` is that of the working directory.
static std::string nameOf(StringRef Folder) {
  llvm::SmallString<128> Path(Folder.rtrim('/'));
  if (StringRef Last = path::filename(Path); Last == "." || Last == "..")
    (void)fs::real_path(Folder, Path);
  return path::filename(Path).str();
}

/// Why \p Name cannot be in the names of files, CMake targets and a namespace,
/// or nothing if it can.
static StringRef findFlaw(StringRef Name) {
  constexpr std::size_t MaxLength = 64;
  if (Name.empty() || !llvm::isAlpha(Name.front()))
    return "it must start with an ASCII letter";
  if (!llvm::all_of(Name, [](char C) {
        return llvm::isAlnum(C) || C == '_' || C == '-';
      }))
    return "it may have only ASCII letters, digits, '_' and '-'";
  if (Name.size() > MaxLength)
    return "it may have at most 64 characters";
  if (Name.split('-').first == "llgen")
    return "llgen's own CMake targets have such names";
  if (Name == "llg" || Name == "expected")
    return "llgen-test takes no file with that extension for a sample";
  return "";
}

static Error checkIsFree(StringRef Folder) {
  fs::file_status Status;
  if (fs::status(Folder, Status, /*Follow=*/false)) {
    // `new/../old` does not exist yet, but it would lead into `old`.
    StringRef Parent = path::parent_path(Folder.rtrim('/'));
    if (Parent.empty() || fs::is_directory(Parent))
      return Error::success();
    return failure("there is no folder '" + Parent + "'");
  }
  if (!fs::is_directory(Folder))
    return failure("'" + Folder + "' exists, and is not a folder");
  std::error_code EC;
  fs::directory_iterator First(Folder, EC);
  if (EC)
    return failure("cannot read '" + Folder + "': " + EC.message());
  if (First != fs::directory_iterator())
    return failure("'" + Folder + "' is not empty: it has '" +
                   path::filename(First->path()) + "'");
  return Error::success();
}

static std::vector<OutputFile> makeProject(const std::string &Name) {
  const std::string Stem = identifierLike(Name);
  const std::pair<StringRef, std::string> Values[] = {
      {"@NAME@", Name},
      {"@STEM@", Stem},
      {"@NAMESPACE@", namespaceFor(Stem)},
      {"@VERSION@", StringRef(LLGEN_VERSION_STRING).rsplit('.').first.str()}};
  auto Fill = [&](std::string Text) {
    for (const auto &[Key, Value] : Values)
      Text = llvm::join(llvm::split(Text, Key), Value);
    return Text;
  };
  std::vector<OutputFile> Files;
  for (const EmbeddedFile *File = EmbeddedFiles; File->Path; ++File)
    Files.push_back({Fill(StringRef(File->Path).rsplit('.').first.str()),
                     Fill(File->Text)});
  return Files;
}

static ExitCode initialize(const Flags &Args, Tool &T) {
  const std::string Name = nameOf(Args.Folder);
  if (StringRef Flaw = findFlaw(Name); !Flaw.empty())
    return T.fail("'" + Name + "' cannot name a project: " + Flaw);
  if (Error E = checkIsFree(Args.Folder))
    return T.check(std::move(E));
  auto Refuse = [](StringRef Path, const OutputFile &) {
    return failure("'" + Path + "' exists");
  };
  if (Error E = writeChangedFiles(Args.Folder, makeProject(Name), Refuse))
    return T.check(std::move(E));
  llvm::outs() << "Made the project " << Name
               << "; its README.md says how to build it.\n";
  return ExitSuccess;
}

int main(int Argc, char **Argv) {
  return runTool(Argc, Argv, "llgen-init",
                 "Makes a project with a grammar, a front end and tests",
                 initialize);
}
