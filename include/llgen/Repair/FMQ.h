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

#include <map>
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
  Address Pos{};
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

  /// Strings have the terminals of \p Avoided only where they must. They have
  /// `error` only if it is one of those.
  explicit FMQTables(const Tables &T, const TokenString &Avoided = {});

  /// NoCost for a terminal that is never inserted, such as the end of input.
  Cost insertCost(TokenKind Kind) const { return InsertCosts[Kind]; }
  Cost costOf(const TokenString &Tokens) const;

  /// S(\p N), and its cost.
  std::optional<TokenString> cheapest(NonterminalId N) const;
  Cost cheapestCost(NonterminalId N) const { return S[N]; }

  /// E(N, \p Kind) for each N that has one. The column is not kept, since the
  /// whole table can be far larger than the grammar.
  std::map<NonterminalId, TokenString> prefixes(TokenKind Kind);
  /// The cost of E(\p N, \p Kind).
  Cost prefixCost(NonterminalId N, TokenKind Kind) { return column(Kind)[N]; }

  /// Nothing if the grammar is insert-correctable from entry point \p Entry.
  /// Terminals that no sentence has are left out of the question.
  std::optional<Uncorrectable> findUncorrectable(std::uint32_t Entry = 0);

  /// The cost of S for the rest of the production at \p Pos.
  Cost restCost(Address Pos) const { return Rest[Pos]; }
  /// The cheapest way for the rest of the production at \p Pos to bring \p
  /// Kind.
  Route route(Address Pos, TokenKind Kind);
  /// The first of its symbols that can start with \p Kind.
  Route routeToStart(Address Pos, TokenKind Kind);

  /// Appends S of the symbols from \p Pos up to \p End or the production's end.
  void appendCheapest(Address Pos, TokenString &Out,
                      Address End = Address{~0U}) const;
  /// Appends the string of \p Way, a route from \p Pos to \p Kind.
  void appendRoute(Address Pos, Route Way, TokenKind Kind, TokenString &Out);

private:
  /// An occurrence of a symbol in a production of Left.
  struct Use {
    NonterminalId Left;
    ProductionId Production;
    Address Pos;
  };

  void findUses();
  void computeCheapest();
  void computeSums();
  void findCheapestStarts();
  const IndexedVector<NonterminalId, Cost> &column(TokenKind Kind);
  Cost symbolCost(Op Symbol) const;
  Cost symbolPrefixCost(Op Symbol, TokenKind Kind);
  std::pair<Address, Route> cheapestRoute(NonterminalId N, TokenKind Kind);
  std::optional<TokenString> findDeadEnd(Address Start, TokenKind Kind);

  const Tables &T;
  /// By terminal.
  std::vector<Cost> InsertCosts;
  std::vector<std::vector<Use>> TerminalUses;
  IndexedVector<NonterminalId, std::vector<Use>> NonterminalUses;
  IndexedVector<NonterminalId, Cost> S;
  /// Where to start reading S(N). This passes the productions in which one call
  /// gives the whole string, so that a chain of them is walked only once.
  IndexedVector<NonterminalId, std::optional<Address>> CheapestStart;
  /// The cost of a production before an address, and from it on.
  IndexedVector<Address, Cost> Before, Rest;
  /// By terminal. A column is empty until it is needed.
  std::vector<IndexedVector<NonterminalId, Cost>> E;
};

} // namespace llgen::detail

#endif // LLGEN_REPAIR_FMQ_H
