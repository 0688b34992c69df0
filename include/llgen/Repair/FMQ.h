//===- FMQ.h - The S and E tables -------------------------------*- C++ -*-===//
//
// Fischer, Milton and Quiring, "Efficient LL(1) error correction and recovery
// using only insertions" (1980). S(A) is the cheapest string that A derives,
// and E(A, a) the cheapest string w for which A derives w a ....
//
// Only costs are stored, and those of E one column at a time, when first asked
// for. Strings are read back from the costs: of equally cheap ones, that of the
// earliest production wins, then that of the leftmost symbol. This ends because
// a compiled grammar has no left recursion.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_REPAIR_FMQ_H
#define LLGEN_REPAIR_FMQ_H

#include "llgen/Runtime/Detail/Tables.h"

#include <optional>
#include <vector>

namespace llgen::detail {

using Cost = std::uint64_t;
using TokenString = std::vector<TokenKind>;

/// The cost of a string that does not exist.
inline constexpr Cost NoCost = ~Cost{0};

inline Cost addCosts(Cost A, Cost B) { return A > NoCost - B ? NoCost : A + B; }

/// Where a production brings a terminal: its symbols before Pos are replaced by
/// their S strings, and the one at Pos by its E string.
struct Route {
  Cost Price = NoCost;
  std::uint32_t Pos = 0;
};

/// Shows that a grammar is not insert-correctable: Prefix starts a sentence,
/// but no insertion after it makes Refused acceptable.
struct Uncorrectable {
  TokenString Prefix;
  TokenKind Refused = EndKind;
};

class FMQTables {
public:
  /// S(A) can be exponentially long; one longer than this counts as none.
  static constexpr std::uint64_t MaxLength = 1 << 16;

  /// Strings have the terminals of \p Avoided only where they must.
  explicit FMQTables(const Tables &T, const TokenString &Avoided = {});

  /// NoCost for `error` and the end of input, which are never inserted.
  Cost insertCost(TokenKind Kind) const { return InsertCosts[Kind]; }
  Cost costOf(const TokenString &Tokens) const;

  /// S(\p Nonterminal), and its cost.
  std::optional<TokenString> cheapest(std::uint32_t Nonterminal) const;
  Cost cheapestCost(std::uint32_t Nonterminal) const { return S[Nonterminal]; }

  /// E(\p Nonterminal, \p Kind), and its cost.
  std::optional<TokenString> prefix(std::uint32_t Nonterminal, TokenKind Kind);
  Cost prefixCost(std::uint32_t Nonterminal, TokenKind Kind) {
    return column(Kind)[Nonterminal];
  }

  /// Nothing if the grammar is insert-correctable from entry point \p Entry.
  /// Terminals that no sentence has are left out of the question.
  std::optional<Uncorrectable> findUncorrectable(std::uint32_t Entry = 0);

  /// The cost of S for the rest of the production at \p Pos.
  Cost restCost(std::uint32_t Pos) const { return Rest[Pos]; }
  /// The cheapest way for the rest of the production at \p Pos to bring \p
  /// Kind.
  Route route(std::uint32_t Pos, TokenKind Kind);
  /// The first of its symbols that can start with \p Kind.
  Route routeToStart(std::uint32_t Pos, TokenKind Kind);

  /// Appends S of the symbols from \p Pos up to \p End or the production's end.
  void appendCheapest(std::uint32_t Pos, TokenString &Out,
                      std::uint32_t End = ~0U) const;
  /// Appends the string of \p Way, a route from \p Pos to \p Kind.
  void appendRoute(std::uint32_t Pos, Route Way, TokenKind Kind,
                   TokenString &Out);

private:
  /// An occurrence of a symbol in a production of Left.
  struct Use {
    std::uint32_t Left, Production, Pos;
  };

  void findUses();
  void computeCheapest();
  void computeSums();
  const std::vector<Cost> &column(TokenKind Kind);
  Cost symbolCost(Op Symbol) const;
  Cost symbolPrefixCost(Op Symbol, TokenKind Kind);
  std::uint32_t cheapestStart(std::uint32_t Nonterminal) const;
  std::pair<std::uint32_t, Route> cheapestRoute(std::uint32_t Nonterminal,
                                                TokenKind Kind);
  std::optional<TokenString> findDeadEnd(std::uint32_t Start, TokenKind Kind);

  const Tables &T;
  /// By terminal.
  std::vector<Cost> InsertCosts;
  /// By terminal, then by nonterminal.
  std::vector<std::vector<Use>> Uses;
  /// By nonterminal.
  std::vector<Cost> S;
  /// By position: the cost of its production before it, and from it on.
  std::vector<Cost> Before, Rest;
  /// By terminal and nonterminal; a column is empty until it is needed.
  std::vector<std::vector<Cost>> E;
};

} // namespace llgen::detail

#endif // LLGEN_REPAIR_FMQ_H
