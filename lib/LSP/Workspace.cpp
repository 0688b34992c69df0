//===- Workspace.cpp - The files in the editor and on disk ----------------===//

#include "Workspace.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/Path.h"

namespace llgen::lsp {

namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

std::string Buffer::trouble() const {
  return IsOutOfStep ? "a change to the document was lost; close it and open "
                       "it again"
                     : describeTooLarge();
}

/// A buffer that is not saved yet has no file, but its folder may be a link.
static std::string identityOf(StringRef Path) {
  llvm::SmallString<128> Real;
  if (!fs::real_path(Path, Real))
    return std::string(Real);
  if (fs::real_path(path::parent_path(Path), Real))
    return Path.str();
  path::append(Real, path::filename(Path));
  return std::string(Real);
}

void Workspace::open(const std::string &URI, std::string Text,
                     std::int64_t Version) {
  const std::string Path = pathOfURI(URI).value_or(URI);
  const FileName Name{URI, Path, identityOf(Path)};
  Buffers[URI] = {std::make_shared<const Document>(Name, std::move(Text), Unit),
                  Version};
  Opened[Name.Identity] = URI;
  touchListing();
}

static llvm::Error applyChanges(Buffer &To, const json::Value &Params) {
  const json::Value &Changes = member(Params, "contentChanges");
  if (!Changes.getAsArray())
    return fail(ErrorCode::InvalidParams, "'contentChanges' is not an array");
  if (llvm::Error Malformed =
          readMember(Params, "textDocument.version", To.Version))
    return Malformed;
  llvm::Expected<Snapshot> Text = To.Text->changed(itemsOf(Changes));
  if (!Text)
    return Text.takeError();
  To.Text = std::move(*Text);
  for (const json::Value &Change : itemsOf(Changes))
    if (member(Change, "range") == nullptr)
      To.IsOutOfStep = false;
  return llvm::Error::success();
}

llvm::Error Workspace::change(const std::string &URI,
                              const json::Value &Params) {
  auto Found = Buffers.find(URI);
  if (Found == Buffers.end())
    return fail(ErrorCode::InvalidParams, "'" + URI + "' is not open");
  ++Revision;
  llvm::Error Malformed = applyChanges(Found->second, Params);
  if (Malformed)
    Found->second.IsOutOfStep = true;
  return Malformed;
}

void Workspace::close(const std::string &URI) {
  Buffers.erase(URI);
  for (auto At = Opened.begin(); At != Opened.end();)
    At = At->second == URI ? Opened.erase(At) : std::next(At);
  touchListing();
}

static std::string cannotRead(StringRef Path, StringRef Why) {
  return ("cannot read '" + Path + "': " + Why).str();
}

llvm::Expected<Snapshot> Workspace::read(StringRef Path) {
  auto Found = Buffers.find(Path.str());
  if (auto URI = Opened.find(identityOf(Path)); URI != Opened.end())
    Found = Buffers.find(URI->second);
  if (Found == Buffers.end())
    return readSaved(Path);
  if (Found->second.isUsable())
    return Found->second.Text;
  return fail(ErrorCode::RequestFailed,
              cannotRead(Path, Found->second.trouble()));
}

std::optional<Workspace::Stamp> Workspace::stampOf(StringRef Path) {
  fs::file_status Status;
  if (fs::status(Path, Status))
    return std::nullopt;
  return Stamp(Status.getUniqueID(), Status.getSize(),
               Status.getLastModificationTime(), Status.permissions());
}

Workspace::SavedFile Workspace::load(const std::string &Path) const {
  // The stamp is taken first, so a write during the read shows as a change.
  SavedFile File{stampOf(Path), nullptr, {}};
  if (File.ReadAt && !fs::is_regular_file(Path)) {
    File.Trouble = cannotRead(Path, "it is not a regular file");
  } else if (File.ReadAt && std::get<1>(*File.ReadAt) > Document::MaxSize) {
    File.Trouble = cannotRead(Path, describeTooLarge());
  } else if (std::optional<Source> Src = Source::open(Path, File.Trouble)) {
    llvm::SmallString<128> Shown(Path);
    fs::make_absolute(Shown);
    path::remove_dots(Shown, /*remove_dot_dot=*/true);
    // After a link, ".." may lead elsewhere than it appears to.
    if (identityOf(Shown) != identityOf(Path))
      Shown = identityOf(Path);
    // An editor does not count a byte-order mark as part of the text.
    File.Text = std::make_shared<const Document>(
        FileName{uriOfPath(Shown), Path, identityOf(Path)},
        std::string(Src->textFrom(Src->start())), Unit);
  }
  return File;
}

llvm::Expected<Snapshot> Workspace::readSaved(StringRef Path) {
  auto [Entry, IsNew] = Saved.try_emplace(Path.str());
  if (IsNew)
    Entry->second = load(Entry->first);
  if (Entry->second.Text)
    return Entry->second.Text;
  return fail(ErrorCode::RequestFailed, Entry->second.Trouble);
}

void Workspace::checkDisk() {
  for (auto At = Saved.begin(); At != Saved.end();) {
    if (stampOf(At->first) == At->second.ReadAt) {
      ++At;
    } else {
      At = Saved.erase(At);
      ++Revision;
    }
  }
}

llvm::Expected<Snapshot> Dependencies::current(StringRef Path) const {
  return Preferred == From::Editor ? Files.read(Path) : Files.readSaved(Path);
}

llvm::Expected<Snapshot> Dependencies::read(const std::string &Path) {
  if (Snapshot Known = (*this)[Path])
    return Known;
  llvm::Expected<Snapshot> Text = current(Path);
  Seen[Path] = Text ? *Text : nullptr;
  return Text;
}

llvm::Expected<Source> Dependencies::readSource(const std::string &Path) {
  llvm::Expected<Snapshot> Text = read(Path);
  if (!Text)
    return Text.takeError();
  return Source(Path, (*Text)->text().str());
}

bool Dependencies::areFresh() const {
  for (const auto &[Path, Before] : Seen) {
    llvm::Expected<Snapshot> Now = current(Path);
    const bool IsSame = Before == (Now ? *Now : nullptr);
    llvm::consumeError(Now.takeError());
    if (!IsSame)
      return false;
  }
  return true;
}

} // namespace llgen::lsp
