//===- Trees.h - When two trees are the same --------------------*- C++ -*-===//
//
// Two trees are the same if their nodes nest alike over the same pieces of
// text, and have the same rules and labels. A rule or a label may be renamed,
// if it is renamed everywhere, and the new tree may label a child that the old
// one did not. The numbers of alternatives and the kinds of tokens do not
// count.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_DIFF_TREES_H
#define LLGEN_LIB_DIFF_TREES_H

#include "llgen/Diff/Diff.h"
#include "llgen/Runtime/Tree.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace llgen::diff {

/// Pairs the names of two grammars one to one. A name that both have stands for
/// itself. Any other is paired with the first that it is compared with.
class Renaming {
public:
  Renaming(llvm::ArrayRef<std::string> Old, llvm::ArrayRef<std::string> New);

  bool matches(llvm::StringRef Old, llvm::StringRef New);
  /// Says which earlier rename keeps the two names apart, if one does.
  std::string obstacle(llvm::StringRef Old, llvm::StringRef New) const;

private:
  llvm::StringMap<std::string> Forward, Backward;
};

class TreeMatcher {
public:
  TreeMatcher(const Grammar &Old, const Grammar &New);

  /// Both are trees of the same text.
  std::optional<TreeChange> compare(const Tree &Old, const Tree &New);

  Renaming Rules, Labels;

private:
  std::optional<std::string> findDifference(Node Old, Node New);
};

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_TREES_H
