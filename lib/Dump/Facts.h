//===- Facts.h - What the dump formats have in common -----------*- C++ -*-===//

#ifndef LLGEN_LIB_DUMP_FACTS_H
#define LLGEN_LIB_DUMP_FACTS_H

#include "Choices.h"
#include "llgen/Dump/Dump.h"
#include "llgen/Repair/FMQ.h"

namespace llgen::dump {

using Strings = std::vector<std::string>;

/// The view's flag without its dashes, which is also its heading and JSON key.
llvm::StringRef nameOf(DumpView View);
llvm::StringRef nameOf(Nonterminal::Role Is);
llvm::StringRef nameOf(Associativity Assoc);

/// An entry of FMQ's S or E table.
struct Insertion {
  Strings Tokens;
  detail::Cost Price = 0;
};

struct Counterexample {
  Strings Prefix;
  std::string Refused;
};

/// A clash that the parser resolves by one token, or a fork that is ambiguous.
/// Both examples of the second kind are the ambiguous sentence.
struct ListedClash : Clash {
  NonterminalId Choice{};
  bool IsAmbiguous = false;
};

struct LexerEdge {
  /// A character class, such as `[0-9a-f]`.
  std::string Bytes;
  unsigned Target = 0;
};

struct Statistics {
  std::vector<std::pair<llvm::StringRef, std::size_t>> Counts;
  /// The share of the parse table's cells that are not errors.
  double LoadFactor = 0;
};

/// A compilation in names and in printing order. All its text is UTF-8 with no
/// control characters.
class Facts {
public:
  Facts(const Compilation &C, const DumpOptions &Options);

  const Compilation &C;
  const Grammar &G;
  const BNF &B;

  /// Sorted by spelling, with the end of input last.
  const std::vector<TerminalId> &terminals() const { return Terminals; }
  /// The rules as written, each followed by its helpers.
  const std::vector<NonterminalId> &nonterminals() const {
    return Nonterminals;
  }

  const std::string &name(TerminalId T) const { return Spellings[T]; }
  const std::string &name(NonterminalId N) const {
    return B.Nonterminals[N].Name;
  }
  template <typename Tokens> Strings spell(const Tokens &String) const {
    Strings Result;
    for (auto T : String)
      Result.push_back(name(static_cast<TerminalId>(T)));
    return Result;
  }
  Strings sorted(const llvm::BitVector &Set) const;
  bool isStart(NonterminalId N) const;

  /// A production's right side, and its %peek and %if.
  Strings body(ProductionId P) const;
  Strings guard(ProductionId P) const;

  /// The set of \p N that First, Follow or Expected shows.
  Strings set(DumpView View, NonterminalId N) const;

  std::vector<ListedClash> conflicts() const;
  /// How many written choices fork.
  std::size_t numForks() const;
  std::vector<LongChoice> decisions() const;
  /// A line and a column, with the file if that is an imported one.
  struct Place : Position {
    std::string File;

    /// `LINE:COLUMN`, or `FILE:LINE:COLUMN`.
    std::string str() const;
  };
  /// Where \p Written starts, if the text is known.
  std::optional<Place> positionOf(Range Written) const;

  Strings sorted(llvm::ArrayRef<TerminalId> Tokens) const {
    return sorted(tokenSet(C.Analysis, Tokens));
  }
  /// The tokens of \p Input, with \p Mark at its choice.
  Strings marked(const Example &Input, const char *Mark) const;

  std::optional<Insertion> cheapest(NonterminalId N);
  /// The entries that \p N has in the E table, in the order of terminals().
  std::vector<std::pair<TerminalId, Insertion>> prefixes(NonterminalId N);
  /// Nothing if the grammar is insert-correctable from G.Starts[Entry]. With
  /// forks the example is of one stack, and another may take the token.
  std::optional<Counterexample> uncorrectable(unsigned Entry);

  /// The lexer's states are 1 up to but not including this; 0 is dead.
  unsigned endState() const { return C.Lexer.Accept.size(); }
  /// The contextual tokens that \p Mode has, each with its first state.
  std::vector<std::pair<TerminalId, unsigned>>
  contextualStarts(unsigned Mode) const;
  std::vector<LexerEdge> edges(unsigned State) const;
  /// What the lexer does with a match that ends in \p State; empty if none can.
  std::string accepts(unsigned State) const;

  Statistics statistics() const;

private:
  std::string describe(const Marker &M) const;
  std::string describe(const Item &I) const;
  detail::FMQTables &fmq();
  void gatherPrefixes();

  bool ShowMarkers;
  const SourceSet *GrammarText;
  IndexedVector<TerminalId, std::string> Spellings;
  std::vector<TerminalId> Terminals;
  std::vector<NonterminalId> Nonterminals;
  std::optional<detail::FMQTables> FMQ;
  /// The E table without its empty cells. A cell has an index into Prefixes,
  /// which holds each string once.
  IndexedVector<NonterminalId, std::vector<std::pair<TerminalId, unsigned>>>
      PrefixRows;
  std::vector<detail::TokenString> Prefixes;
};

} // namespace llgen::dump

#endif // LLGEN_LIB_DUMP_FACTS_H
