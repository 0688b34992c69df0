//===- BanSet.h - The bans in force, for the oracles ------------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_SUPPORT_BANSET_H
#define LLGEN_UNITTESTS_SUPPORT_BANSET_H

#include "llgen/Grammar/Grammar.h"

#include <set>

namespace llgen {

/// The names of the rules and alternatives that must not match.
using BanSet = std::set<std::string>;

/// The bans inside \p Call, given those around it.
inline BanSet bansIn(const Element &Call, BanSet Bans) {
  for (const Ban &Entry : Call.Bans)
    if (Entry.IsLifted)
      Bans.erase(Entry.Name);
    else
      Bans.insert(Entry.Name);
  return Bans;
}

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_BANSET_H
