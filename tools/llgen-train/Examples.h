//===- Examples.h - Valid texts and their broken versions -------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_TRAIN_EXAMPLES_H
#define LLGEN_TOOLS_LLGEN_TRAIN_EXAMPLES_H

#include "Subject.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen::train {

struct Example {
  /// Where it comes from, for messages.
  std::string Name;
  /// Examples of one group are never split between training and scoring.
  std::string Group;
  std::string Valid;
  std::vector<Lexeme> Tokens;
  /// Texts whose right repair is Valid.
  std::vector<std::string> Broken;

  /// Whether \p Reread is of a valid text with the token kinds of this one.
  bool isMetBy(const BatchAnswer &Reread) const;
};

using Examples = std::vector<const Example *>;

llvm::Expected<std::vector<Example>>
readSamples(llvm::ArrayRef<std::string> Paths);

/// Reads JSON Lines with the strings "broken", "fixed" and optionally "group".
llvm::Expected<std::vector<Example>> readPairs(const std::string &Path);

/// Fills in Tokens. Drops, with a warning, examples that are not valid.
llvm::Error lexExamples(const Subject &Parser, std::vector<Example> &All);

/// Gives each example up to \p Count versions that one seeded edit has broken.
llvm::Error damage(const Subject &Parser, llvm::ArrayRef<Example *> All,
                   unsigned Count, std::uint64_t Seed);

/// Deals the groups, in order of first appearance, into \p NumFolds folds, and
/// returns those outside fold \p Fold and those in it.
std::pair<Examples, Examples> splitFold(const Examples &All, unsigned Fold,
                                        unsigned NumFolds);

std::vector<std::string> brokenTexts(const Examples &All);
std::uint64_t hashKinds(llvm::ArrayRef<Lexeme> Tokens, bool WithLines);

} // namespace llgen::train

#endif // LLGEN_TOOLS_LLGEN_TRAIN_EXAMPLES_H
