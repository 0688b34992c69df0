//===- Bans.h - %without and %with ------------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_BANS_H
#define LLGEN_LIB_TRANSFORM_BANS_H

#include "llgen/Grammar/BNF.h"
#include "llgen/Grammar/Reporter.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen::transform {

/// The calls that have a %without or a %with. Which copy of its callee such a
/// call needs is known only after lowering, so until then it calls a stand-in:
/// a number that no nonterminal has.
class BannedCalls {
public:
  struct Call {
    NonterminalId Callee;
    llvm::ArrayRef<Ban> Bans;
  };

  /// What to call for \p Callee with \p Bans, which may be none.
  NonterminalId add(NonterminalId Callee, llvm::ArrayRef<Ban> Bans) {
    if (Bans.empty())
      return Callee;
    Calls.push_back({Callee, Bans});
    return standIn(Calls.size() - 1);
  }

  static NonterminalId standIn(std::size_t Call) {
    return static_cast<NonterminalId>(FirstStandIn + Call);
  }

  /// The index into Calls of \p N, if it is a stand-in.
  static std::optional<std::size_t> find(NonterminalId N) {
    if (index(N) < FirstStandIn)
      return std::nullopt;
    return index(N) - FirstStandIn;
  }

  std::vector<Call> Calls;

private:
  static constexpr std::uint32_t FirstStandIn = 1U << 31;
};

/// Replaces each stand-in in \p Bodies, the productions of the nonterminals of
/// \p B, and adds the copies that this needs to both. Returns false after an
/// error.
bool applyBans(const Grammar &G, const BannedCalls &Banned, BNF &B,
               IndexedVector<NonterminalId, std::vector<Production>> &Bodies,
               Reporter &Report);

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_BANS_H
