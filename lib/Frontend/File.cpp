//===- File.cpp - What all notations share --------------------------------===//

#include "File.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Spelling.h"

#include "llvm/Support/Path.h"

using namespace llgen;

std::string syntax::defaultName(const Source &Src) {
  llvm::StringRef Stem = llvm::sys::path::stem(Src.name());
  return Stem.empty() || Src.name() == "<stdin>" ? "grammar"
                                                 : identifierLike(Stem);
}

bool llgen::checkEncoding(const Source &Src, Reporter &Report) {
  // A grammar or a model starts with ASCII, of which wide encodings make NUL
  // bytes.
  if (Src.text().substr(Src.start(), 2).find('\0') == std::string_view::npos)
    return true;
  Report.error("bad-encoding", {Src.start(), Src.start()},
               "NUL bytes at the start suggest UTF-16 with no byte-order mark, "
               "UTF-32 or binary data; save the file as UTF-8");
  return false;
}

void syntax::reportNoRules(const Source &Src, Reporter &Report) {
  Report.error("empty-grammar", {Src.start(), Src.start()},
               "the grammar has no rules");
}
