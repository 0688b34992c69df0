//===- Inlining.h - Control over inlining -----------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_INLINING_H
#define LLGEN_RUNTIME_DETAIL_INLINING_H

#ifdef __GNUC__
#define LLGEN_INLINE [[gnu::always_inline]] inline
#define LLGEN_NOINLINE [[gnu::noinline]]
#define LLGEN_UNLIKELY(Condition) __builtin_expect(!!(Condition), 0)
#else
#define LLGEN_INLINE inline
#define LLGEN_NOINLINE
#define LLGEN_UNLIKELY(Condition) (Condition)
#endif

#endif // LLGEN_RUNTIME_DETAIL_INLINING_H
