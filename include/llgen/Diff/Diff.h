//===- Diff.h - Two grammars compared ---------------------------*- C++ -*-===//

#ifndef LLGEN_DIFF_DIFF_H
#define LLGEN_DIFF_DIFF_H

#include "llgen/Tables/Compile.h"

namespace llvm {
class raw_ostream;
} // namespace llvm

namespace llgen {

/// One difference in structure.
struct Difference {
  enum class Kind { Added, Removed, Changed, Renamed };
  Kind What = Kind::Changed;
  /// Such as "rule", "token" or "first".
  std::string Category;
  /// In the new grammar's names.
  std::string Name;
  /// The parts that only one side has; for a rename, the two names.
  std::vector<std::string> Removed, Added;
};

std::vector<Difference> compareStructure(const Compilation &Old,
                                         const Compilation &New);

struct SearchLimits {
  /// The longest witness to look for, in tokens.
  unsigned MaxLength = 100;
  /// The pairs of parser states that one search may reach.
  unsigned MaxStates = 50000;
};

/// Whether one parser accepts all that another does.
struct Inclusion {
  enum class Verdict {
    Proved,   ///< It does.
    Searched, ///< It does up to Length tokens.
    Refuted,  ///< It refuses Witness.
    Unsure,   ///< It depends on C++ code; Witness, if any, is unchecked.
  };
  Verdict Is = Verdict::Searched;
  std::optional<std::string> Witness;
  /// No witness has this many tokens or fewer.
  unsigned Length = 0;
  /// Whether no witness has fewer tokens than this one.
  bool IsShortest = false;
  /// Whether the search saw every way to cut a text into tokens. If not, Length
  /// and IsShortest hold for one sample text of each token.
  bool CoversAllTexts = true;
  /// The work that the search took: how often either parser made a choice.
  std::uint64_t NumChoices = 0;
};

/// What differs in the trees of one text.
struct TreeChange {
  /// As `llgen-parse --tree` prints them.
  std::string Old, New;
  /// The difference in words, if the two trees alone do not show it.
  std::string Reason;
};

/// Whether two parsers give the same tree to each text that both accept. The
/// witness is a text whose tree changes.
struct TreeComparison : Inclusion {
  std::optional<TreeChange> Change;
};

/// The languages of one start rule.
struct LanguageComparison {
  /// The new grammar's name for it.
  std::string Start;
  Inclusion OldInNew, NewInOld;
  std::optional<TreeComparison> Trees;
};

/// Compares the first start rules, and the later ones of the same name.
std::vector<LanguageComparison> compareLanguages(const Compilation &Old,
                                                 const Compilation &New,
                                                 const SearchLimits &Limits,
                                                 bool WithTrees = false);

struct GrammarDiff {
  std::vector<Difference> Structure;
  std::vector<LanguageComparison> Languages;
};

void printDiffText(const GrammarDiff &Diff, llvm::raw_ostream &OS);
void printDiffJSON(const GrammarDiff &Diff, llvm::raw_ostream &OS);

} // namespace llgen

#endif // LLGEN_DIFF_DIFF_H
