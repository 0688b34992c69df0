//===- EmbeddedFiles.h - Sources that are built into llgen ------*- C++ -*-===//
//
// EmbedFiles.cmake writes the definition. It is compiled whenever the
// runtime changes, so this header includes nothing.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_TOOLS_LLGEN_EMBEDDEDFILES_H
#define LLGEN_TOOLS_LLGEN_EMBEDDEDFILES_H

namespace llgen {

struct EmbeddedFile {
  /// Relative to the top of llgen's source tree.
  const char *Path;
  const char *Text;
};

/// Ends with a null Path.
extern const EmbeddedFile EmbeddedFiles[];

} // namespace llgen

#endif // LLGEN_TOOLS_LLGEN_EMBEDDEDFILES_H
