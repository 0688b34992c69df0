//===- GrowthTest.cpp - The work that a search for a witness takes --------===//

#include "Support/CompileText.h"
#include "llgen/Diff/Diff.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

/// A rule of \p Count options, of which the middle one is \p Middle. With
/// \p Nested, each option but the first is in a rule of its own.
std::string options(unsigned Count, const std::string &Middle, bool Nested) {
  std::string Text = "%productions S ::= ";
  for (unsigned I = 0; I != Count; ++I) {
    std::string Number = std::to_string(I);
    Text += "'" + (I == Count / 2 ? Middle : "k" + Number) + "'? ";
    if (Nested)
      Text.append("R" + Number).append(" ; R" + Number).append(" ::= ");
  }
  return Text + "'x' ;";
}

std::uint64_t choicesToCompare(unsigned Count, bool Nested) {
  std::unique_ptr<Compilation> Old = compileText(options(Count, "old", Nested));
  std::unique_ptr<Compilation> New = compileText(options(Count, "new", Nested));
  LanguageComparison Found = compareLanguages(*Old, *New, {}).front();
  EXPECT_EQ(Found.OldInNew.Witness, "old x");
  EXPECT_EQ(Found.NewInOld.Witness, "new x");
  return Found.OldInNew.NumChoices + Found.NewInOld.NumChoices;
}

// Three times the options make nine times the cells. If each read walked past
// every option before its own, they would make 27 times the work.
TEST(WitnessSearch, GrowsWithTheTable) {
  for (bool Nested : {false, true})
    EXPECT_LT(choicesToCompare(300, Nested), 12 * choicesToCompare(100, Nested))
        << "nested: " << Nested;
}

} // namespace
