//===- Assert.h - Checks of invariants --------------------------*- C++ -*-===//
//
// The standard `assert` is on unless NDEBUG is defined, and users compile the
// runtime with whatever flags they have. These are off unless asked for, which
// llgen's own tests do. They belong in source files and private headers, so
// that an inline function is the same in every translation unit.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_ASSERT_H
#define LLGEN_RUNTIME_DETAIL_ASSERT_H

#ifdef LLGEN_ENABLE_ASSERTIONS
#include <cstdio>
#include <cstdlib>

#define LLGEN_ASSERT(Condition, Why)                                           \
  ((Condition) ? void()                                                        \
               : (std::fprintf(stderr, "%s:%d: assertion failed: %s (%s)\n",   \
                               __FILE__, __LINE__, Why, #Condition),           \
                  std::abort()))
#else
#define LLGEN_ASSERT(Condition, Why) static_cast<void>(sizeof(!(Condition)))
#endif

#endif // LLGEN_RUNTIME_DETAIL_ASSERT_H
