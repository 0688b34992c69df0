//===- Navigation.h - From a name to its other places -----------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_GRAMMAR_NAVIGATION_H
#define LLGEN_LIB_LSP_GRAMMAR_NAVIGATION_H

#include "../Service.h"
#include "Project.h"

namespace llgen::lsp {

/// The occurrence at a request's cursor, in the first grammar of its file.
struct Target {
  Unit *In = nullptr;
  /// Null if the cursor is on no name.
  const Occurrence *Name = nullptr;
};
Target targetOf(const Request &Asked, Project &Grammars);

/// \name Each answers the request of that name.
/// @{
Answer definition(const Request &Asked, Project &Grammars);
Answer references(const Request &Asked, Project &Grammars);
Answer documentHighlight(const Request &Asked, Project &Grammars);
Answer prepareRename(const Request &Asked, Project &Grammars);
Answer rename(const Request &Asked, Project &Grammars);
/// @}

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_GRAMMAR_NAVIGATION_H
