//===- Doubts.h - What a repair may have got wrong --------------*- C++ -*-===//
//
// A repair is a guess, so the tree near it may not be what the author meant.
// How far the doubt reaches depends on what the repair does:
//
//   let x 1         inserts a sign                the statement's lines
//   let = 1         makes up a name, deletes      the function, since any local
//                   text, or moves a scope's end  name may be lost
//   fn (a: int) {}  does so outside any block     the file, since any global
//                                                 name may be lost
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_GRAMMARS_EXAMPLES_RUSTY_DOUBTS_H
#define LLGEN_GRAMMARS_EXAMPLES_RUSTY_DOUBTS_H

#include "llgen/Runtime/Tree.h"

#include "llvm/ADT/StringSet.h"

namespace rusty {

class Doubts {
public:
  Doubts(const llgen::Source &Src, llgen::Node Root);

  /// Whether \p Name may not have the role that the tree gives it.
  bool covers(llgen::Token Name) const;
  /// Whether the author may have declared \p Name in text that is misread.
  bool mayDeclare(llvm::StringRef Name) const { return Words.contains(Name); }

private:
  /// Disjoint, and in order.
  std::vector<llgen::Range> Regions;
  /// All the words in them, even those that now lie in a string.
  llvm::StringSet<> Words;
};

} // namespace rusty

#endif // LLGEN_GRAMMARS_EXAMPLES_RUSTY_DOUBTS_H
