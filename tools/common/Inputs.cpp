//===- Inputs.cpp - The files that a tool must not write ------------------===//

#include "Inputs.h"
#include "Tool.h"

#include "llvm/Support/FileSystem.h"

#include <map>

#include <unistd.h>

using namespace llgen;
namespace fs = llvm::sys::fs;

/// Each input, with the name that it was first given.
static std::map<fs::UniqueID, std::string> Inputs;

/// \p File is a path or a descriptor. Only a regular file has an identity here,
/// since a terminal or a socket can well be both read and written.
template <typename T> static std::optional<fs::UniqueID> identify(T File) {
  fs::file_status Status;
  if (fs::status(File, Status) || !fs::is_regular_file(Status))
    return std::nullopt;
  return Status.getUniqueID();
}

llvm::Expected<Source> llgen::readInput(const std::string &Path) {
  std::string Problem;
  std::optional<Source> Src = Source::open(Path, Problem);
  if (!Src)
    return failure(Problem);
  if (auto Id = Path == "-" ? identify(STDIN_FILENO) : identify(Path)) {
    if (Id == identify(STDOUT_FILENO))
      return failure("the input '" + Src->name() + "' is also standard output");
    Inputs.try_emplace(*Id, Src->name());
  }
  return std::move(*Src);
}

void llgen::rememberInput(llvm::StringRef Path) {
  if (std::optional<fs::UniqueID> Id = identify(Path))
    Inputs.try_emplace(*Id, Path.str());
}

llvm::Error llgen::checkIsNotInput(llvm::StringRef Path) {
  std::optional<fs::UniqueID> Id = identify(Path);
  auto Input = Id ? Inputs.find(*Id) : Inputs.end();
  if (Input == Inputs.end())
    return llvm::Error::success();
  return failure("cannot write '" + Path + "': it is the input '" +
                 Input->second + "'");
}
