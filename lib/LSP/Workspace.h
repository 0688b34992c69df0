//===- Workspace.h - The files in the editor and on disk --------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_WORKSPACE_H
#define LLGEN_LIB_LSP_WORKSPACE_H

#include "Document.h"

#include "llvm/Support/FileSystem.h"

#include <map>

namespace llgen::lsp {

/// A document that the editor has open.
struct Buffer {
  Snapshot Text;
  std::int64_t Version = 0;
  /// Whether a change was malformed, so that Text is not the editor's text.
  bool IsOutOfStep = false;

  bool isUsable() const { return !IsOutOfStep && !Text->isTooLarge(); }
  /// Why it is not usable.
  std::string trouble() const;
};

class Workspace {
public:
  ColumnUnit Unit = ColumnUnit::UTF16;
  /// The paths of the editor's folders.
  std::vector<std::string> Folders;

  /// Changes whenever any text may have.
  std::uint64_t revision() const { return Revision; }
  /// Changes whenever a folder may have gained or lost a file.
  std::uint64_t listingRevision() const { return ListingRevision; }
  void touchListing() { ListingRevision = ++Revision; }

  /// \name The editor's buffers, by URI.
  /// @{
  const std::map<std::string, Buffer> &buffers() const { return Buffers; }
  void open(const std::string &URI, std::string Text, std::int64_t Version);
  llvm::Error change(const std::string &URI, const json::Value &Params);
  void close(const std::string &URI);
  /// @}

  /// The editor's text of \p Path if it has one, and else the saved text.
  llvm::Expected<Snapshot> read(StringRef Path);
  /// Reads \p Path from disk, and watches it even if that fails.
  llvm::Expected<Snapshot> readSaved(StringRef Path);
  /// Forgets the saved files that have changed since they were read.
  void checkDisk();

private:
  /// Tells the versions of a file apart: its inode, size, time and permissions.
  using Stamp = std::tuple<llvm::sys::fs::UniqueID, std::uint64_t,
                           llvm::sys::TimePoint<>, llvm::sys::fs::perms>;
  struct SavedFile {
    std::optional<Stamp> ReadAt;
    /// If this is null, Trouble says why.
    Snapshot Text;
    std::string Trouble;
  };

  static std::optional<Stamp> stampOf(StringRef Path);
  SavedFile load(const std::string &Path) const;

  std::map<std::string, Buffer> Buffers;
  /// By identity, the URI of a buffer.
  std::map<std::string, std::string> Opened;
  /// By the path that was asked for, so that a link is watched too.
  std::map<std::string, SavedFile> Saved;
  std::uint64_t Revision = 1, ListingRevision = 1;
};

/// Reads files, and tells later whether they are still the same.
class Dependencies {
public:
  enum class From { Editor, Disk };

  Dependencies(Workspace &Files, From Preferred)
      : Files(Files), Preferred(Preferred) {}

  /// Gives a path the same text each time.
  llvm::Expected<Snapshot> read(const std::string &Path);
  void add(const Snapshot &Text) { Seen[Text->path()] = Text; }
  /// A copy of the text that has \p Path for its name, as a SourceSet needs.
  llvm::Expected<Source> readSource(const std::string &Path);
  /// What read() has given for \p Path, or null.
  Snapshot operator[](const std::string &Path) const {
    auto Found = Seen.find(Path);
    return Found == Seen.end() ? nullptr : Found->second;
  }
  bool areFresh() const;

private:
  llvm::Expected<Snapshot> current(StringRef Path) const;

  Workspace &Files;
  From Preferred;
  /// By path. It is null for a file that could not be read.
  std::map<std::string, Snapshot> Seen;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_WORKSPACE_H
