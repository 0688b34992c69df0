//===- SourceSet.cpp - The files of one grammar ---------------------------===//

#include "llgen/Grammar/SourceSet.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llgen;
using llvm::StringRef;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

std::string llgen::pathFrom(StringRef From, StringRef Path) {
  llvm::SmallString<128> Result;
  if (path::is_relative(Path))
    Result = path::parent_path(From);
  path::append(Result, Path);
  // A file named "-" is not standard input.
  return Result == "-" ? "./-" : std::string(Result);
}

/// A file that is not on disk, such as an editor's new buffer, has no links to
/// follow.
static std::string canonicalPath(StringRef Path) {
  llvm::SmallString<128> Result;
  if (fs::real_path(Path, Result)) {
    Result = Path;
    path::remove_dots(Result, /*remove_dot_dot=*/true);
  }
  return std::string(Result);
}

template <typename Function>
static void forEachFix(Diagnostic &D, Function Visit) {
  llvm::for_each(D.Fixes, Visit);
  for (Suggestion &Other : D.Suggestions)
    llvm::for_each(Other.Fixes, Visit);
}

Diagnostic SourceSet::Member::place(Diagnostic D) const {
  D.Where = place(D.Where);
  for (Note &N : D.Notes)
    N.Where = place(N.Where);
  forEachFix(D, [&](FixIt &Fix) { Fix.Where = place(Fix.Where); });
  return D;
}

SourceSet::SourceSet(Source &First, Opener Open) : Open(std::move(Open)) {
  addMember(First);
}

/// The end of a text is a place too, so the next one starts after it.
std::optional<std::uint32_t> SourceSet::reserve(std::size_t Size) {
  if (NextOffset + Size > Source::MaxSize)
    return std::nullopt;
  return static_cast<std::uint32_t>(
      std::exchange(NextOffset, NextOffset + Size + 1));
}

bool SourceSet::addMember(Source &Src) {
  std::optional<std::uint32_t> Base = reserve(Src.end());
  if (Base)
    Members.push_back({Src, *Base, path::filename(Src.name()).str()});
  return Base.has_value();
}

bool SourceSet::add(Source Src) {
  return addMember(Owned.emplace_back(std::move(Src)));
}

llvm::Expected<std::size_t> SourceSet::import(std::size_t From,
                                              StringRef Path) {
  const std::string Name = pathFrom(Members[From].Src.name(), Path);
  auto Fail = [&](const char *Why) {
    return llvm::createStringError(llvm::inconvertibleErrorCode(),
                                   "cannot read '" + Name + "': " + Why);
  };
  if (!Open)
    return Fail("this grammar cannot import files");
  if (Path.contains('\0'))
    return llvm::createStringError(llvm::inconvertibleErrorCode(),
                                   "a path cannot hold a NUL byte");
  if (Numbers.empty())
    Numbers[canonicalPath(Members.front().Src.name())] = 0;
  const std::string Key = canonicalPath(Name);
  if (auto Known = Numbers.find(Key); Known != Numbers.end())
    return Known->second;

  // Reading a pipe or a device might never end.
  if (fs::exists(Name) && !fs::is_regular_file(Name))
    return Fail("it is not a regular file");
  llvm::Expected<Source> Src = Open(Name);
  if (!Src)
    return Src.takeError();
  if (!add(std::move(*Src)))
    return Fail("with it the grammar has more than 4 GiB");
  Members.back().RelativePath = pathFrom(Members[From].RelativePath, Path);
  return Numbers[Key] = Members.size() - 1;
}

std::optional<std::uint32_t> SourceSet::addCopy(Range Original, Note Reason) {
  const std::uint32_t Size = Original.End - Original.Begin;
  std::optional<std::uint32_t> Base = reserve(Size);
  if (!Base)
    return std::nullopt;
  Copies.push_back({{*Base, *Base + Size}, Original.Begin, std::move(Reason)});
  return *Base - Original.Begin;
}

const SourceSet::Copy *SourceSet::copyAt(std::uint32_t Offset) const {
  auto Found = llvm::partition_point(
      Copies, [&](const Copy &C) { return C.Where.End < Offset; });
  return Found != Copies.end() && Found->Where.Begin <= Offset ? &*Found
                                                               : nullptr;
}

SourceSet::Location SourceSet::locate(Range Where) const {
  if (const Copy *In = copyAt(Where.Begin)) {
    const std::uint32_t Distance = In->Where.Begin - In->Original;
    Where = {Where.Begin - Distance,
             std::clamp(Where.End, Where.Begin, In->Where.End) - Distance};
  }
  const Member &File = *std::prev(llvm::partition_point(
      Members, [&](const Member &M) { return M.Base <= Where.Begin; }));
  const std::uint32_t Last = File.Base + File.Src.end();
  const std::uint32_t Begin = std::min(Where.Begin, Last);
  return {File,
          {Begin - File.Base, std::clamp(Where.End, Begin, Last) - File.Base}};
}

/// Adds the chain of uses that led to the place of \p D. Of a long one, only
/// the first links and the last are of interest.
void SourceSet::explainCopies(Diagnostic &D) const {
  constexpr std::size_t MaxLinks = 4;
  const std::size_t Limit = D.Notes.size() + MaxLinks;
  for (const Copy *In = copyAt(D.Where.Begin); In;
       In = copyAt(In->Reason.Where.Begin)) {
    if (D.Notes.size() == Limit)
      D.Notes.pop_back();
    D.Notes.push_back(In->Reason);
  }
}

const Source &SourceSet::locate(Diagnostic &D) const {
  explainCopies(D);
  const Location Own = locate(D.Where);
  D.Where = Own.Where;
  for (Note &N : D.Notes) {
    const Location Other = locate(N.Where);
    N.Where = Other.Where;
    N.File = &Other.File == &Own.File ? nullptr : &Other.File.Src;
  }
  // A fix has no way to name another file.
  bool FixesAreHere = true;
  forEachFix(D, [&](FixIt &Fix) {
    const Location Edited = locate(Fix.Where);
    Fix.Where = Edited.Where;
    FixesAreHere &= &Edited.File == &Own.File;
  });
  if (!FixesAreHere) {
    D.Fixes.clear();
    D.Suggestions.clear();
  }
  return Own.File.Src;
}
