//===- EmbeddedFiles.h - Files that are built into a tool -------*- C++ -*-===//
//
// EmbedFiles.cmake writes the definition. It is compiled whenever one of the
// files changes, so this header includes nothing.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_TOOLS_COMMON_EMBEDDEDFILES_H
#define LLGEN_TOOLS_COMMON_EMBEDDEDFILES_H

namespace llgen {

struct EmbeddedFile {
  /// Relative to the folder that llgen_embed_files() is given.
  const char *Path;
  const char *Text;
};

/// Ends with a null Path.
extern const EmbeddedFile EmbeddedFiles[];

} // namespace llgen

#endif // LLGEN_TOOLS_COMMON_EMBEDDEDFILES_H
