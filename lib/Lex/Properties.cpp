//===- Properties.cpp - Unicode's scripts, blocks and cases ---------------===//

#include "Properties.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

namespace {

struct Property {
  /// The aliases of the property and of its value, in lower case and separated
  /// by blanks. A binary property has only the second list.
  const char *Names, *Values;
  /// The distances between the code points where membership changes, in
  /// hexadecimal. For a general category, its short name.
  const char *Data;
};

/// Every Step-th code point from First to Last maps to itself plus Delta.
struct CaseRun {
  Char First, Last, Step;
  int Delta;
};

#include "PropertyData.inc"

} // namespace

static bool hasWord(StringRef List, StringRef Word) {
  return is_contained(split(List, " "), Word);
}

static CharSet decode(StringRef Gaps) {
  CharSet Set;
  for (Char End = 0; !Gaps.empty();) {
    Char Outside = 0, Inside = 0;
    Gaps.consumeInteger(16, Outside);
    Gaps = Gaps.ltrim();
    Gaps.consumeInteger(16, Inside);
    Gaps = Gaps.ltrim();
    End += Outside + Inside;
    Set.add(CharSet(End - Inside, End - 1));
  }
  return Set;
}

static CharSet unionOf(ArrayRef<StringRef> Names, CharSet Others = {}) {
  for (StringRef Name : Names)
    Others.add(*findProperty(Name));
  return Others;
}

static CharSet category(StringRef ShortName) {
  return ShortName == "LC" ? unionOf({"Lu", "Ll", "Lt"})
                           : *CharSet::unicode(ShortName);
}

/// The properties that Unicode's report on regular expressions (UTS #18)
/// defines by others.
static std::optional<CharSet> findDerived(StringRef Name) {
  if (Name == "any")
    return CharSet(0, MaxCodePoint);
  if (Name == "alnum")
    return unionOf({"Alphabetic", "Nd"});
  if (Name == "blank")
    return unionOf({"Zs"}, CharSet('\t'));
  if (Name == "graph")
    return unionOf({"White_Space", "Cc", "Cs", "Cn"}, CharSet(Malformed))
        .complement();
  if (Name == "print")
    return unionOf({"Graph", "Zs"});
  if (Name == "xdigit")
    return unionOf({"Hex_Digit", "Nd"});
  return std::nullopt;
}

std::optional<CharSet> lex::findProperty(StringRef Written) {
  std::string Loose = Written.lower();
  erase_if(Loose, [](char C) { return C == '_' || C == '-'; });
  StringRef Name, Value = Loose;
  if (Value.contains('='))
    std::tie(Name, Value) = Value.split('=');
  auto Fits = [&](const Property &P, bool MayStandAlone) {
    return (Name.empty() ? MayStandAlone : hasWord(P.Names, Name)) &&
           hasWord(P.Values, Value);
  };

  if (std::optional<CharSet> Derived = findDerived(Loose))
    return Derived;
  if (Loose == "xidstart" || Loose == "xids")
    return CharSet::unicode("XID_Start");
  if (Loose == "xidcontinue" || Loose == "xidc")
    return CharSet::unicode("XID_Continue");
  for (const Property &P : CategoryNames)
    if (Fits(P, /*MayStandAlone=*/true))
      return category(P.Data);
  for (const Property &P : Properties)
    if (Fits(P, !*P.Names || hasWord(P.Names, "script")))
      return decode(P.Data);
  return std::nullopt;
}

static Char mapCase(ArrayRef<CaseRun> Runs, Char C) {
  const CaseRun *Run =
      partition_point(Runs, [&](const CaseRun &R) { return R.Last < C; });
  bool Maps =
      Run != Runs.end() && Run->First <= C && (C - Run->First) % Run->Step == 0;
  return Maps ? C + Run->Delta : C;
}

Char lex::toUpperCase(Char C) { return mapCase(ToUpper, C); }
Char lex::toLowerCase(Char C) { return mapCase(ToLower, C); }
