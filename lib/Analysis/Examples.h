//===- Examples.h - Shortest sentences through a production -----*- C++ -*-===//

#ifndef LLGEN_LIB_ANALYSIS_EXAMPLES_H
#define LLGEN_LIB_ANALYSIS_EXAMPLES_H

#include "Shortest.h"
#include "llgen/Analysis/Conflicts.h"

namespace llgen {

/// Finds a shortest sentence whose derivation takes a given production with a
/// given token next. It goes by the productions alone, not by their guards.
class ExampleFinder {
public:
  /// No one reads a longer example.
  static constexpr Length MaxLength = 100;
  /// The items that all searches together may visit.
  static constexpr std::size_t MaxSteps = 5000000;

  ExampleFinder(const Grammar &G, const BNF &B, const Sets &S);

  /// \p P starts with \p Next if it can, and is otherwise empty. A soft keyword
  /// that it takes only as its base shows as that. Returns nothing if the
  /// sentence is too long or the steps are used up. A change of \p Next costs a
  /// pass over the grammar.
  std::optional<Example> find(ProductionId P, TerminalId Next);

  /// The productions that the last example enters to read its next token, the
  /// outermost first.
  const std::vector<ProductionId> &readers() const { return Readers; }

private:
  /// The lengths of the shortest strings of an item's two sides.
  struct Sides {
    Length Before, After;
  };

  llvm::ArrayRef<Item> items(ProductionId P) const {
    return B.Productions[P].Items;
  }
  Length leadLength(Site At) const;
  std::vector<Length> leadLengths(ProductionId P) const;
  bool turnTo(TerminalId Next);
  void findLeads();
  void findFollowedContexts();

  void appendShortest(llvm::ArrayRef<Item> Items, Example &Out) const;
  void appendLead(Site From, Example &Out);

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  ShortestStrings Shortest;
  IndexedVector<ProductionId, std::vector<Sides>> Around;
  /// By nonterminal, the shortest text around it in a sentence.
  Paths Contexts;

  std::size_t NumItems = 0, NumSteps = 0;

  std::optional<TerminalId> Token;
  /// By nonterminal, its shortest string that starts with Token.
  Paths Leads;
  /// By nonterminal, the shortest text around it in which Token follows it.
  Paths FollowedContexts;
  std::vector<ProductionId> Readers;
  /// The calls that lead to the last example's choice, the innermost first.
  std::vector<Site> Calls;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_EXAMPLES_H
