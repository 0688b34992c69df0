//===- Buffer.cpp - A growable array of plain data ------------------------===//

#include "llgen/Runtime/Detail/Buffer.h"

#include <cerrno>
#include <exception>
#include <new>

#ifdef __linux__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace llgen::detail {

#ifdef MADV_HUGEPAGE
/// Rounds a large block up to whole huge pages. One fault on a huge page costs
/// about as much as a few dozen on small ones, and copying the block to a new,
/// aligned place costs less than the faults that this saves.
static void *reallocate(void *Old, std::size_t Bytes) {
  constexpr std::size_t HugePage = std::size_t{2} << 20;
  if (Bytes < HugePage / 8 || Bytes > SIZE_MAX - HugePage)
    return std::realloc(Old, Bytes);
  Bytes += -Bytes % HugePage;
  std::size_t OldBytes = malloc_usable_size(Old);
  if (OldBytes >= HugePage)
    OldBytes -= OldBytes % HugePage;
  if (Bytes <= OldBytes)
    return Bytes == OldBytes ? Old : std::realloc(Old, Bytes);

  auto *Block = static_cast<char *>(std::aligned_alloc(HugePage, Bytes));
  if (!Block)
    return nullptr;
  // This is only a hint, so it may fail.
  madvise(Block, Bytes, MADV_HUGEPAGE);
  // Each old page is given up once it is copied, so that the peak is not twice
  // the size of the array.
  for (std::size_t At = 0; At < OldBytes; At += HugePage) {
    char *Page = static_cast<char *>(Old) + At;
    std::copy_n(Page, std::min(OldBytes, HugePage), Block + At);
    if (At + HugePage < OldBytes)
      madvise(Page, HugePage, MADV_DONTNEED);
  }
  std::free(Old);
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
  // A terminate handler can tell the cause by errno.
  errno = ENOMEM;
  std::terminate();
#endif
}

} // namespace llgen::detail
