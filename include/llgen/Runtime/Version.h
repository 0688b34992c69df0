//===- Version.h - The version of llgen -------------------------*- C++ -*-===//
//
// Generated code depends on the runtime's internals, so it compiles only
// against the version that wrote it.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_VERSION_H
#define LLGEN_RUNTIME_VERSION_H

#define LLGEN_VERSION_MAJOR 0
#define LLGEN_VERSION_MINOR 1
#define LLGEN_VERSION_PATCH 1
#define LLGEN_VERSION_STRING "0.1.1"

/// The version as one number, for the preprocessor to compare.
#define LLGEN_VERSION                                                          \
  (LLGEN_VERSION_MAJOR * 10000 + LLGEN_VERSION_MINOR * 100 +                   \
   LLGEN_VERSION_PATCH)

#endif // LLGEN_RUNTIME_VERSION_H
