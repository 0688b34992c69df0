//===- Tree.h - The lossless syntax tree ------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_TREE_H
#define LLGEN_RUNTIME_TREE_H

#include "llgen/Runtime/Log.h"
#include "llgen/Runtime/Tables.h"

namespace llgen {

class Tree {
public:
  Tree() = default;
  /// Builds the tree of a whole parse.
  Tree(const detail::Tables &T, const Source &Src,
       std::shared_ptr<const detail::Log> Record);
};

} // namespace llgen

#endif // LLGEN_RUNTIME_TREE_H
