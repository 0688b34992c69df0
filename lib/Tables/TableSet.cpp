//===- TableSet.cpp - Packed tables with their storage --------------------===//

#include "llgen/Tables/TableSet.h"

#include "llvm/ADT/STLExtras.h"

using namespace llgen;

template <typename T, typename Range>
static const T *store(llvm::BumpPtrAllocator &Storage, const Range &Values) {
  // Asking for one more gives an empty array an address too.
  T *Data = Storage.Allocate<T>(Values.size() + 1);
  std::copy(Values.begin(), Values.end(), Data);
  return Data;
}

detail::Packed TableSet::pack(llvm::ArrayRef<std::uint32_t> Values) {
  std::uint32_t Bits = 0;
  for (std::uint32_t Value : Values)
    Bits |= Value;
  if (Bits <= UINT8_MAX)
    return {store<std::uint8_t>(Storage, Values), Values.size()};
  if (Bits <= UINT16_MAX)
    return {store<std::uint16_t>(Storage, Values), Values.size()};
  return {store<std::uint32_t>(Storage, Values), Values.size()};
}

/// Lays \p Parts end to end in \p Whole, and returns their boundaries.
template <typename T>
static std::vector<std::uint32_t> join(llvm::ArrayRef<T> Parts, T &Whole) {
  std::vector<std::uint32_t> Offsets = {0};
  for (const T &Part : Parts) {
    Whole.insert(Whole.end(), Part.begin(), Part.end());
    Offsets.push_back(Whole.size());
  }
  return Offsets;
}

detail::PackedStrings
TableSet::packStrings(llvm::ArrayRef<std::string> Strings) {
  std::string Text;
  detail::Packed Offsets = pack(join(Strings, Text));
  return {store<char>(Storage, Text), Offsets};
}

detail::PackedLists
TableSet::packLists(llvm::ArrayRef<std::vector<std::uint32_t>> Lists) {
  std::vector<std::uint32_t> Items;
  detail::Packed Offsets = pack(join(Lists, Items));
  return {pack(Items), Offsets};
}
