//===- SourceSet.cpp - The files of one grammar ---------------------------===//

#include "llgen/Grammar/SourceSet.h"

#include "llvm/ADT/STLExtras.h"

using namespace llgen;

/// The sum wraps round, so \p Distance may stand for a negative number.
static void shift(Diagnostic &D, std::uint32_t Distance) {
  auto Move = [&](Range &R) { R = {R.Begin + Distance, R.End + Distance}; };
  Move(D.Where);
  for (Note &N : D.Notes)
    Move(N.Where);
  for (FixIt &Fix : D.Fixes)
    Move(Fix.Where);
  for (Suggestion &Other : D.Suggestions)
    for (FixIt &Fix : Other.Fixes)
      Move(Fix.Where);
}

Diagnostic SourceSet::Member::place(Diagnostic D) const {
  shift(D, Base);
  return D;
}

bool SourceSet::add(Source Src) {
  // The end of a file is a place too, so the next one starts after it.
  const std::uint32_t Base =
      Members.empty() ? 0 : Members.back().Base + Members.back().Src.end() + 1;
  if (std::uint64_t{Base} + Src.end() > Source::MaxSize)
    return false;
  Members.push_back({std::move(Src), Base});
  return true;
}

const Source &SourceSet::locate(Diagnostic &D) const {
  auto Holder = [&](Range R) {
    return llvm::partition_point(
               Members, [&](const Member &M) { return M.Base <= R.Begin; }) -
           1;
  };
  const auto File = Holder(D.Where);
  llvm::erase_if(D.Notes,
                 [&](const Note &N) { return Holder(N.Where) != File; });
  shift(D, -File->Base);
  return File->Src;
}
