//===- Output.cpp - Writing generated files -------------------------------===//

#include "Output.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

using namespace llgen;
using namespace llvm;

static bool holds(const Twine &Path, StringRef Text) {
  if (!sys::fs::is_regular_file(Path))
    return false;
  auto Old = MemoryBuffer::getFile(Path);
  return Old && (*Old)->getBuffer() == Text;
}

/// Writes \p Text to a new file beside \p Path. Sets \p Temporary to its name
/// if it comes to exist.
static std::error_code stage(StringRef Path, StringRef Text,
                             std::string &Temporary) {
  if (sys::fs::is_directory(Path))
    return std::make_error_code(std::errc::is_a_directory);
  if (std::error_code EC = sys::fs::create_directories(
          sys::path::parent_path(Path), /*IgnoreExisting=*/true,
          sys::fs::all_all))
    return EC;
  // createUniqueFile would also replace each '%' in the directory's name.
  SmallString<32> Suffix;
  sys::fs::createUniquePath(".%%%%%%%%.tmp", Suffix, /*MakeAbsolute=*/false);
  std::string Name = (Path + Suffix).str();
  std::error_code EC;
  raw_fd_ostream OS(Name, EC, sys::fs::CD_CreateNew);
  if (EC)
    return EC;
  Temporary = Name;
  OS << Text;
  OS.close();
  EC = OS.error();
  OS.clear_error();
  return EC;
}

static Error cannotWrite(const std::string &Path, std::error_code EC) {
  return createStringError(EC, "cannot write '" + Path + "': " + EC.message());
}

Error llgen::writeChangedFiles(StringRef Directory,
                               ArrayRef<OutputFile> Files) {
  struct Staged {
    std::string Path, Temporary;
  };
  std::vector<Staged> Pending;
  auto CleanUp = make_scope_exit([&] {
    for (const Staged &File : Pending)
      if (!File.Temporary.empty())
        (void)sys::fs::remove(File.Temporary);
  });

  for (const OutputFile &File : Files) {
    SmallString<128> Path(Directory.empty() ? "." : Directory);
    sys::path::append(Path, File.Path);
    if (holds(Path, File.Text))
      continue;
    Staged &New = Pending.emplace_back(Staged{std::string(Path), ""});
    if (std::error_code EC = stage(Path, File.Text, New.Temporary))
      return cannotWrite(New.Path, EC);
  }
  for (Staged &File : Pending) {
    if (std::error_code EC = sys::fs::rename(File.Temporary, File.Path))
      return cannotWrite(File.Path, EC);
    File.Temporary.clear();
  }
  return Error::success();
}
