//===- TableSet.h - Packed tables with their storage ------------*- C++ -*-===//

#ifndef LLGEN_TABLES_TABLESET_H
#define LLGEN_TABLES_TABLESET_H

#include "llgen/Runtime/Detail/Tables.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Allocator.h"

#include <string>
#include <vector>

namespace llgen {

/// Owns the arrays that View points to. Moving it keeps them in place.
class TableSet {
public:
  detail::Tables View;

  /// Stores \p Values in the smallest integer type that holds them all.
  detail::Packed pack(llvm::ArrayRef<std::uint32_t> Values);
  detail::PackedStrings packStrings(llvm::ArrayRef<std::string> Strings);
  detail::PackedLists
  packLists(llvm::ArrayRef<std::vector<std::uint32_t>> Lists);

private:
  llvm::BumpPtrAllocator Storage;
};

} // namespace llgen

#endif // LLGEN_TABLES_TABLESET_H
