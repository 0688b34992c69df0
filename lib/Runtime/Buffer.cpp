//===- Buffer.cpp - A growable array of plain data ------------------------===//

#include "llgen/Runtime/Buffer.h"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace llgen::detail {

#ifdef MADV_HUGEPAGE
/// Faulting in one huge page costs about as much as a few dozen small ones.
static void *reallocate(void *Old, std::size_t Bytes) {
  constexpr std::size_t Page = 4096, HugePage = std::size_t{2} << 20;
  if (Bytes < HugePage / 8 || Bytes > SIZE_MAX - HugePage)
    return std::realloc(Old, Bytes);
  Bytes += -Bytes % HugePage;
  void *Block =
      Old ? std::realloc(Old, Bytes) : std::aligned_alloc(HugePage, Bytes);
  // This is only a hint. It covers whole pages, since a mapping that is advised
  // in part can no longer be moved in one piece.
  std::size_t Lead = reinterpret_cast<std::uintptr_t>(Block) % Page;
  if (Block)
    madvise(static_cast<char *>(Block) - Lead, Lead + Bytes, MADV_HUGEPAGE);
  return Block;
}
#else
static void *reallocate(void *Old, std::size_t Bytes) {
  return std::realloc(Old, Bytes);
}
#endif

void *reallocateArray(void *Old, std::size_t Count, std::size_t ElementSize) {
  if (Count <= std::min(MaxBufferSize, SIZE_MAX / ElementSize))
    if (void *Block = reallocate(Old, Count * ElementSize))
      return Block;
#ifdef __cpp_exceptions
  throw std::bad_alloc();
#else
  std::abort();
#endif
}

} // namespace llgen::detail
