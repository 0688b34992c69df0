//===- Output.cpp - Writing files whole or not at all ---------------------===//

#include "Output.h"
#include "Inputs.h"

#include "llgen/Driver/OutOfMemory.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>

using namespace llgen;
using llvm::Error;
using llvm::StringRef;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

static Error cannotWrite(StringRef Path, std::error_code EC) {
  return llvm::createStringError(EC, "cannot write '" + Path +
                                         "': " + EC.message());
}

static bool holds(StringRef Path, StringRef Text) {
  auto Old = llvm::MemoryBuffer::getFile(Path);
  return Old && (*Old)->getBuffer() == Text;
}

static std::error_code writeText(StringRef Path, StringRef Text,
                                 fs::CreationDisposition How) {
  std::error_code EC;
  llvm::raw_fd_ostream OS(Path, EC, How);
  if (EC)
    return EC;
  OS << Text;
  OS.close();
  EC = OS.error();
  OS.clear_error();
  return EC;
}

/// A fresh name in the directory of \p Path. createUniqueFile would also
/// replace each '%' in the directory's name.
static std::string nameBeside(StringRef Path) {
  llvm::SmallString<32> Name;
  fs::createUniquePath(".llgen-%%%%%%%%%%%%", Name, /*MakeAbsolute=*/false);
  return (path::parent_path(Path) + "/" + Name).str();
}

namespace {

/// Replaces several files together. Unless commit() succeeds, the destructor
/// undoes every step. Signals that would end the tool are blocked until then.
class Transaction {
public:
  Transaction();
  Transaction(const Transaction &) = delete;
  Transaction &operator=(const Transaction &) = delete;
  ~Transaction();

  /// Creates \p Directory and its parents, where they are missing.
  std::error_code createDirectories(StringRef Directory);
  /// Writes \p Text under a temporary name beside \p Path.
  std::error_code stage(StringRef Path, StringRef Text);
  Error commit();

private:
  struct Entry {
    std::string Path, Temporary;
    /// Another name for the old file, if there is one.
    std::string Backup = {};
    bool IsPlaced = false;
  };

  void rollBack();
  static std::error_code place(Entry &File);
  static void undo(const Entry &File);

  std::vector<Entry> Files;
  /// Parents come first.
  std::vector<std::string> NewDirectories;
  sigset_t OldMask;
  detail::OnOutOfMemory RollsBack{[this] { rollBack(); }};
};

} // namespace

Transaction::Transaction() {
  sigset_t Interrupts;
  sigemptyset(&Interrupts);
  for (int Signal : {SIGHUP, SIGINT, SIGTERM})
    sigaddset(&Interrupts, Signal);
  sigprocmask(SIG_BLOCK, &Interrupts, &OldMask);
}

Transaction::~Transaction() {
  rollBack();
  sigprocmask(SIG_SETMASK, &OldMask, nullptr);
}

void Transaction::rollBack() {
  for (const Entry &File : llvm::reverse(Files))
    undo(File);
  for (const std::string &Directory : llvm::reverse(NewDirectories))
    (void)fs::remove(Directory);
}

std::error_code Transaction::createDirectories(StringRef Directory) {
  std::vector<StringRef> Missing;
  for (; !Directory.empty() && !fs::exists(Directory);
       Directory = path::parent_path(Directory))
    Missing.push_back(Directory);
  for (StringRef New : llvm::reverse(Missing)) {
    // Recording it comes first, because that may run out of memory.
    NewDirectories.push_back(New.str());
    if (std::error_code EC =
            fs::create_directory(New, /*IgnoreExisting=*/false, fs::all_all)) {
      NewDirectories.pop_back();
      if (EC != std::errc::file_exists)
        return EC;
    }
  }
  return {};
}

std::error_code Transaction::stage(StringRef Path, StringRef Text) {
  llvm::SmallString<128> Real;
  if (fs::is_symlink_file(Path) && !fs::real_path(Path, Real))
    Path = Real;
  if (fs::is_directory(Path))
    return std::make_error_code(std::errc::is_a_directory);
  Files.push_back({Path.str(), nameBeside(Path)});
  return writeText(Files.back().Temporary, Text, fs::CD_CreateNew);
}

std::error_code Transaction::place(Entry &File) {
  if (fs::exists(File.Path)) {
    std::string Backup = nameBeside(File.Path);
    // A hard link keeps the old file at its path until the new one replaces it.
    // Some file systems have none.
    if (fs::create_hard_link(File.Path, Backup))
      if (std::error_code EC = fs::rename(File.Path, Backup))
        return EC;
    File.Backup = std::move(Backup);
  }
  std::error_code EC = fs::rename(File.Temporary, File.Path);
  File.IsPlaced = !EC;
  return EC;
}

void Transaction::undo(const Entry &File) {
  if (!File.IsPlaced)
    (void)fs::remove(File.Temporary);
  else if (File.Backup.empty())
    (void)fs::remove(File.Path);
  // Renaming one link to a file onto another leaves both.
  if (!File.Backup.empty() && (fs::equivalent(File.Backup, File.Path) ||
                               !fs::rename(File.Backup, File.Path)))
    (void)fs::remove(File.Backup);
}

Error Transaction::commit() {
  for (Entry &File : Files)
    if (std::error_code EC = place(File))
      return cannotWrite(File.Path, EC);
  NewDirectories.clear();
  for (const Entry &File : std::exchange(Files, {}))
    if (!File.Backup.empty())
      (void)fs::remove(File.Backup);
  return Error::success();
}

Error llgen::writeChangedFiles(StringRef Directory,
                               llvm::ArrayRef<OutputFile> Files,
                               ReplacementCheck Check) {
  std::vector<std::pair<std::string, const OutputFile *>> Changed;
  for (const OutputFile &File : Files) {
    llvm::SmallString<128> Path(Directory.empty() ? "." : Directory);
    path::append(Path, File.Path);
    if (fs::file_status Old; !fs::status(Path, Old) && fs::is_other(Old)) {
      // A pipe may block, so this is no part of the transaction.
      if (std::error_code EC = writeText(Path, File.Text, fs::CD_OpenExisting))
        return cannotWrite(Path, EC);
    } else if (!holds(Path, File.Text)) {
      Changed.emplace_back(std::string(Path), &File);
    }
  }

  Transaction Update;
  for (const auto &[Path, File] : Changed) {
    // The checks come after this, since new/../old names no file before.
    if (std::error_code EC = Update.createDirectories(path::parent_path(Path)))
      return cannotWrite(Path, EC);
    if (Error E = checkIsNotInput(Path))
      return E;
    if (Check && fs::is_regular_file(Path))
      if (Error E = Check(Path, *File))
        return E;
    if (std::error_code EC = Update.stage(Path, File->Text))
      return cannotWrite(Path, EC);
  }
  return Update.commit();
}
