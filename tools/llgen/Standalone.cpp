//===- Standalone.cpp - The runtime's sources, for --standalone -----------===//
//
// Headers go to DIR/llgen/LIBRARY, where generated code finds them with no -I,
// and sources to DIR/llgen/lib/LIBRARY. Each library is compiled as one file,
// which is several times faster than one by one.
//
//===----------------------------------------------------------------------===//

#include "Standalone.h"
#include "common/EmbeddedFiles.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace llgen;
using llvm::StringRef;

/// How the file that includes a library's sources starts.
static constexpr llvm::StringLiteral UnitBanner = "// llgen's ";

/// Makes the includes of llgen's headers relative to a file at \p Path.
static std::string relocate(StringRef Text, StringRef Path) {
  std::string Relative = "#include \"";
  for (std::size_t Depth = Path.count('/'); Depth > 1; --Depth)
    Relative += "../";
  return llvm::join(llvm::split(Text, "#include \"llgen/"), Relative);
}

static void addLibrary(StringRef Library, std::vector<OutputFile> &Files) {
  std::string Unit =
      (UnitBanner + Library + " library. Do not edit.\n\n").str();
  for (const EmbeddedFile *File = EmbeddedFiles; File->Path; ++File) {
    StringRef Original = File->Path;
    if (!Original.contains(("/" + Library + "/").str()))
      continue;
    bool IsPublic = Original.consume_front("include/");
    std::string Path = ((IsPublic ? "" : "llgen/") + Original).str();
    if (Original.rsplit('.').second == "cpp")
      Unit += "#include \"" + Path + "\"\n";
    Files.push_back({Path, relocate(File->Text, Path)});
  }
  Files.push_back({"llgen-" + Library.lower() + ".cpp", Unit});
}

std::vector<OutputFile> llgen::standaloneRuntime(bool WithDriver) {
  std::vector<OutputFile> Files;
  addLibrary("Runtime", Files);
  addLibrary("Repair", Files);
  if (WithDriver)
    addLibrary("Driver", Files);
  return Files;
}

bool llgen::isStandaloneFile(StringRef Path, StringRef Text) {
  if (Path.consume_front("llgen-"))
    return Text.consume_front(UnitBanner);
  return Path.consume_front("llgen/") && Text.consume_front("//===- ") &&
         Text.consume_front(llvm::sys::path::filename(Path));
}
