//===- Histories.h - The sides that stacks have taken -----------*- C++ -*-===//
//
// A history lists the side that a stack took at each fork. It decides which of
// two stacks goes on when they meet, and it lets the machine parse the winner's
// way again to log it. Histories share their beginnings, so they form a tree.
//
// A callee that several stacks share has a history of its own, which joins each
// caller's when it returns. So the caller's forks rank before the callee's.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_HISTORIES_H
#define LLGEN_LIB_RUNTIME_MACHINE_HISTORIES_H

#include "llgen/Runtime/Detail/Buffer.h"

#include <map>
#include <tuple>
#include <vector>

namespace llgen::detail {

enum class History : std::uint32_t { Empty };

class Histories {
public:
  Histories() { Entries.push({}); }

  /// \p Past, and then a fork at which the stack took the earlier side or not.
  History afterFork(History Past, bool TookEarlier) {
    return add(Past, Entry::Fork, TookEarlier);
  }
  /// \p Past, and then all of \p Callee.
  History afterCall(History Past, History Callee) {
    return Callee == History::Empty
               ? Past
               : add(Past, Entry::Call, static_cast<std::uint32_t>(Callee));
  }
  /// \p Past, and then an event of the log. Only traces record these.
  History afterEvent(History Past, std::uint32_t Event) {
    return add(Past, Entry::Event, Event);
  }

  /// Whether \p A took the earlier side at the fork where it parted from \p B.
  /// Both start at the same call. Adds its work to \p Steps.
  bool outranks(History A, History B, std::uint64_t &Steps) const;

  /// For each fork of \p Parts, whether it took the earlier side. Both the
  /// parts and the result are last first.
  std::vector<bool> forksOf(const std::vector<History> &Parts) const;
  /// The events of \p Parts, also last first, that were added since size() was
  /// \p Since.
  std::vector<std::uint32_t> eventsOf(const std::vector<History> &Parts,
                                      std::uint32_t Since) const;

  /// While this is on, histories that are made alike are the same. outranks()
  /// needs that of histories that separate runs have made.
  void shareEqual(bool On) {
    IsSharing = On;
    Shared.clear();
  }

  std::uint32_t size() const {
    return static_cast<std::uint32_t>(Entries.size());
  }
  void truncate(std::uint32_t Size) { Entries.resize(Size); }

private:
  struct Entry {
    enum Kind : std::uint8_t { Fork, Call, Event };
    /// Jump is a farther ancestor, as in Myers, "An applicative random-access
    /// stack" (1983), so any ancestor is a logarithmic number of steps away.
    History Previous, Jump;
    std::uint32_t Length, Value;
    Kind Is;
  };

  const Entry &at(History H) const {
    return Entries[static_cast<std::uint32_t>(H)];
  }
  History add(History Past, Entry::Kind Is, std::uint32_t Value);
  History prefix(History H, std::uint32_t Length, std::uint64_t &Steps) const;
  template <typename Value>
  std::vector<Value> collect(const std::vector<History> &Parts,
                             Entry::Kind Wanted, std::uint32_t Since) const;

  Buffer<Entry> Entries;
  bool IsSharing = false;
  /// The entries made while sharing. truncate() may have dropped some since.
  std::map<std::tuple<History, Entry::Kind, std::uint32_t>, History> Shared;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_HISTORIES_H
