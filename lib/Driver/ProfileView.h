//===- ProfileView.h - What lookahead costs on some files -------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_PROFILEVIEW_H
#define LLGEN_LIB_DRIVER_PROFILEVIEW_H

#include "llgen/Driver/Driver.h"
#include "llgen/Runtime/Detail/FastPath/Profile.h"

namespace llgen::detail {

/// Sums the profiles of the files of a run.
class ProfileView {
public:
  /// \p HasErrors says whether the Machine found any in \p Src.
  void add(const Source &Src, const FastPathProfile &File, bool HasErrors);
  void print(std::ostream &OS, const DriverTarget &Target) const;

private:
  FastPathProfile Sum;
  std::uint64_t NumFiles = 0;
  /// A line for each file on which the fast path gave up.
  std::vector<std::string> Failures;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_PROFILEVIEW_H
