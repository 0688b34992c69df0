//===- Buffer.cpp - A growable array of plain data ------------------------===//

#include "llgen/Runtime/Buffer.h"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace llgen::detail {

/// Only a hint, so failure does not matter. It covers whole pages, since a
/// mapping that is advised in part can no longer be moved in one piece.
static void adviseHugePages([[maybe_unused]] void *Block,
                            [[maybe_unused]] std::size_t Bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t Page = 4096, HugePage = std::size_t{2} << 20;
  std::size_t Lead = reinterpret_cast<std::uintptr_t>(Block) % Page;
  if (Bytes >= 2 * HugePage)
    madvise(static_cast<char *>(Block) - Lead, Lead + Bytes, MADV_HUGEPAGE);
#endif
}

void *reallocateArray(void *Old, std::size_t Count, std::size_t ElementSize) {
  if (Count <= std::min(MaxBufferSize, SIZE_MAX / ElementSize)) {
    if (void *Block = std::realloc(Old, Count * ElementSize)) {
      adviseHugePages(Block, Count * ElementSize);
      return Block;
    }
  }
#ifdef __cpp_exceptions
  throw std::bad_alloc();
#else
  std::abort();
#endif
}

} // namespace llgen::detail
