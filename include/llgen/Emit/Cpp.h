//===- Cpp.h - A parser as C++ source ---------------------------*- C++ -*-===//

#ifndef LLGEN_EMIT_CPP_H
#define LLGEN_EMIT_CPP_H

#include "llgen/Tables/Compile.h"

#include <string>
#include <vector>

namespace llgen {

enum class ParserStyle { Direct, Table };

struct CppOptions {
  ParserStyle Style = ParserStyle::Direct;
  /// Whether to add a main() with the options of llgen-parse.
  bool Main = false;
  bool LineDirectives = true;
  /// Whether to write NAME.ast.h.
  bool Views = true;
};

struct OutputFile {
  /// Relative to the output directory.
  std::string Path;
  std::string Text;
};

/// Returns NAME.h, NAME.cpp and NAME.ast.h for the grammar in \p Sources, or
/// nothing if its C++ misuses a `$` name.
std::vector<OutputFile> emitCpp(const Compilation &C, const SourceSet &Sources,
                                const CppOptions &Options, Reporter &Report);

/// The namespace of the parser for the grammar with the name \p GrammarName.
std::string namespaceFor(const std::string &GrammarName);

} // namespace llgen

#endif // LLGEN_EMIT_CPP_H
