//===- Startup.cpp - What every tool does before main() -------------------===//
//
// This is linked ahead of LLVM, whose static constructors already allocate.
//
//===----------------------------------------------------------------------===//

#include "llgen/Driver/OutOfMemory.h"

#include "llvm/Support/ErrorHandling.h"

#include <sys/mman.h>
#include <sys/resource.h>

/// Does not throw, because an LLVM container that fails to grow is left in a
/// state that crashes its destructor.
[[noreturn]] static void runOutOfMemory() {
  errno = ENOMEM;
  std::terminate();
}

/// Is enough for the most deeply nested grammar that llgen takes.
static constexpr std::size_t StackSize = 256 << 10;

LLVM_ATTRIBUTE_NOINLINE static void touchStack() {
  [[maybe_unused]] volatile char Space[StackSize];
  Space[0] = 0;
}

/// The stack counts against a limit on address space. If it had to grow after
/// the heap has used that up, the process would die of SIGSEGV. So it grows
/// now.
static void reserveStack() {
  rlimit Space = {}, Stack = {};
  if (getrlimit(RLIMIT_AS, &Space) || Space.rlim_cur == RLIM_INFINITY ||
      getrlimit(RLIMIT_STACK, &Stack) || Stack.rlim_cur < 2 * StackSize)
    return;
  void *Trial =
      mmap(nullptr, StackSize, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (Trial == MAP_FAILED)
    runOutOfMemory();
  munmap(Trial, StackSize);
  touchStack();
}

[[maybe_unused]] static const bool HandlesOutOfMemory = [] {
  llgen::detail::OnOutOfMemory::install();
  std::set_new_handler(runOutOfMemory);
  // Some of LLVM's containers call malloc, and by default abort if it fails.
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { runOutOfMemory(); });
  reserveStack();
  return true;
}();
