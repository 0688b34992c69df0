//===- Histories.cpp - The sides that stacks have taken -------------------===//

#include "Histories.h"

namespace llgen::detail {

History Histories::add(History Past, Entry::Kind Is, std::uint32_t Value) {
  if (IsSharing) {
    History &Known = Shared[{Past, Is, Value}];
    if (Known != History::Empty && Known < History{size()} &&
        at(Known).Previous == Past && at(Known).Is == Is &&
        at(Known).Value == Value)
      return Known;
    Known = History{size()};
  }
  const Entry &Last = at(Past), &Far = at(Last.Jump);
  bool AreJumpsEqual =
      Last.Length - Far.Length == Far.Length - at(Far.Jump).Length;
  Entries.push(
      {Past, AreJumpsEqual ? Far.Jump : Past, Last.Length + 1, Value, Is});
  return History{size() - 1};
}

History Histories::prefix(History H, std::uint32_t Length,
                          std::uint64_t &Steps) const {
  for (; at(H).Length > Length; ++Steps)
    H = at(at(H).Jump).Length >= Length ? at(H).Jump : at(H).Previous;
  return H;
}

bool Histories::outranks(History A, History B, std::uint64_t &Steps) const {
  for (;; ++Steps) {
    A = prefix(A, at(B).Length, Steps);
    B = prefix(B, at(A).Length, Steps);
    if (A == B)
      return false;
    for (; at(A).Previous != at(B).Previous; ++Steps) {
      bool MayJump = at(A).Jump != at(B).Jump;
      A = MayJump ? at(A).Jump : at(A).Previous;
      B = MayJump ? at(B).Jump : at(B).Previous;
    }
    // With the same past, both are at the same fork or in the same callee.
    if (at(A).Is != Entry::Call)
      return at(A).Value > at(B).Value;
    A = History{at(A).Value};
    B = History{at(B).Value};
  }
}

template <typename Value>
std::vector<Value> Histories::collect(const std::vector<History> &Parts,
                                      Entry::Kind Wanted,
                                      std::uint32_t Since) const {
  std::vector<Value> Found;
  for (std::vector<History> Work(Parts.rbegin(), Parts.rend());
       !Work.empty();) {
    History H = Work.back();
    Work.pop_back();
    if (static_cast<std::uint32_t>(H) < Since)
      continue;
    Work.push_back(at(H).Previous);
    if (at(H).Is == Entry::Call)
      Work.push_back(History{at(H).Value});
    else if (at(H).Is == Wanted)
      Found.push_back(static_cast<Value>(at(H).Value));
  }
  return Found;
}

std::vector<bool> Histories::forksOf(const std::vector<History> &Parts) const {
  return collect<bool>(Parts, Entry::Fork, 1);
}

std::vector<std::uint32_t>
Histories::eventsOf(const std::vector<History> &Parts,
                    std::uint32_t Since) const {
  return collect<std::uint32_t>(Parts, Entry::Event, Since);
}

} // namespace llgen::detail
