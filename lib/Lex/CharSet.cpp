//===- CharSet.cpp - Sets of characters -----------------------------------===//

#include "CharSet.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llgen::lex;
using namespace llvm;

namespace {

/// The code points from First up to the next run have one value of a property.
struct PropertyRun {
  Char First;
  char Value[3];
};

#include "UnicodeData.inc"

} // namespace

std::optional<CharSet> CharSet::unicode(StringRef Name) {
  CharSet Set;
  auto Select = [&](ArrayRef<PropertyRun> Runs, auto IsWanted) {
    for (size_t I = 0; I < Runs.size(); ++I)
      if (IsWanted(StringRef(Runs[I].Value)))
        Set.append(Runs[I].First,
                   I + 1 < Runs.size() ? Runs[I + 1].First : MaxCodePoint + 1);
  };
  if (Name == "XID_Start")
    Select(IdentifierRoles, [](StringRef Role) { return Role == "Is"; });
  else if (Name == "XID_Continue")
    Select(IdentifierRoles, [](StringRef Role) { return Role != "In"; });
  else
    Select(Categories, [&](StringRef Category) {
      return Category == Name || Category.take_front() == Name;
    });
  if (Set.Bounds.empty())
    return std::nullopt;
  return Set;
}

std::optional<CharSet> CharSet::posix(StringRef Name) {
  // The first and last member of each range.
  StringRef Ends =
      StringSwitch<StringRef>(Name)
          .Case("alnum", "09AZaz")
          .Case("alpha", "AZaz")
          .Case("blank", "\t\t  ")
          .Case("cntrl", StringLiteral::withInnerNUL("\0\x1F\x7F\x7F"))
          .Case("digit", "09")
          .Case("graph", "!~")
          .Case("lower", "az")
          .Case("print", " ~")
          .Case("punct", "!/:@[`{~")
          .Case("space", "\t\r  ")
          .Case("upper", "AZ")
          .Case("word", "09AZ__az")
          .Case("xdigit", "09AFaf")
          .Default("");
  if (Ends.empty())
    return std::nullopt;
  CharSet Set;
  for (size_t I = 0; I < Ends.size(); I += 2)
    Set.append(Ends[I], Ends[I + 1] + 1);
  return Set;
}

void CharSet::append(Char Begin, Char End) {
  if (Bounds.empty() || Bounds.back() < Begin)
    Bounds.insert(Bounds.end(), {Begin, End});
  else
    Bounds.back() = std::max(Bounds.back(), End);
}

void CharSet::add(const CharSet &Other) {
  CharSet Union;
  ArrayRef<Char> A = Bounds, B = Other.Bounds;
  while (!A.empty() || !B.empty()) {
    ArrayRef<Char> &Lower = B.empty() || (!A.empty() && A[0] < B[0]) ? A : B;
    Union.append(Lower[0], Lower[1]);
    Lower = Lower.drop_front(2);
  }
  *this = std::move(Union);
}

void CharSet::foldCase() {
  for (Char Upper = 'A', Lower = 'a'; Upper <= 'Z'; ++Upper, ++Lower)
    if (contains(Upper) != contains(Lower))
      add(CharSet(contains(Upper) ? Lower : Upper));
}

CharSet CharSet::complement() const {
  const Char Ends[] = {0, Malformed + 1};
  CharSet Result;
  std::set_symmetric_difference(Bounds.begin(), Bounds.end(), std::begin(Ends),
                                std::end(Ends),
                                std::back_inserter(Result.Bounds));
  return Result;
}

bool CharSet::contains(Char C) const {
  return (upper_bound(Bounds, C) - Bounds.begin()) % 2 == 1;
}

bool CharSet::intersects(const CharSet &Other) const {
  CharSet Outside = complement();
  Outside.add(Other.complement());
  return !Outside.complement().Bounds.empty();
}

std::optional<Char> CharSet::single() const {
  if (Bounds.size() == 2 && Bounds[0] + 1 == Bounds[1])
    return Bounds[0];
  return std::nullopt;
}
