//===- OutOfMemory.h - Ending cleanly when memory runs out ------*- C++ -*-===//
//
// A std::bad_alloc that nothing catches ends the program with a message and
// exit code 2. This is done in a terminate handler, because no catch block sees
// a failure in a noexcept function, on another thread or before main().
//
// It is all inline, since some tools that use it do not link the driver.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_DRIVER_OUTOFMEMORY_H
#define LLGEN_DRIVER_OUTOFMEMORY_H

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <functional>
#include <new>
#include <utility>

namespace llgen::detail {

/// Work to do if memory runs out during this object's life, in place of the
/// destructors that will not run. The innermost goes first, and the outermost
/// prints the message. These are made on the main thread only.
class OnOutOfMemory {
public:
  explicit OnOutOfMemory(std::function<void()> Cleanup)
      : Work(std::move(Cleanup)), Outer(std::exchange(Innermost, this)) {}
  OnOutOfMemory(const OnOutOfMemory &) = delete;
  OnOutOfMemory &operator=(const OnOutOfMemory &) = delete;
  ~OnOutOfMemory() { Innermost = Outer; }

  /// Sets the terminate handler. A second call does nothing.
  static void install() {
    if (std::get_terminate() == onTerminate)
      return;
    Previous = std::set_terminate(onTerminate);
    Reserve = std::malloc(ReserveSize);
  }

private:
  static constexpr std::size_t ReserveSize = 32 << 10;

  static bool isOutOfMemory() {
#ifdef __cpp_exceptions
    if (std::current_exception()) {
      try {
        throw;
      } catch (const std::bad_alloc &) {
        return true;
      } catch (...) {
        return false;
      }
    }
#endif
    // Nothing was thrown: exceptions are off, there was no memory left for one,
    // or the caller has set errno and called std::terminate() on purpose.
    return errno == ENOMEM;
  }

  [[noreturn]] static void onTerminate() {
    if (!isOutOfMemory()) {
      if (Previous)
        Previous();
      std::abort();
    }
    // The work itself may fail and come back here. Any other thread that fails
    // waits for the first to end the process.
    static thread_local bool IsSecondFailure = false;
    if (!std::exchange(IsSecondFailure, true)) {
      while (IsEnding.exchange(true))
        continue;
      std::free(Reserve);
      for (OnOutOfMemory *Next = Innermost; Next; Next = Next->Outer)
        Next->Work();
      if (Innermost)
        std::_Exit(2);
    }
    std::fputs("error: out of memory\n", stderr);
    std::_Exit(2);
  }

  std::function<void()> Work;
  OnOutOfMemory *Outer;

  static inline OnOutOfMemory *Innermost = nullptr;
  static inline std::terminate_handler Previous = nullptr;
  /// Is freed to give the work some memory to use.
  static inline void *Reserve = nullptr;
  static inline std::atomic<bool> IsEnding{false};
};

} // namespace llgen::detail

#endif // LLGEN_DRIVER_OUTOFMEMORY_H
