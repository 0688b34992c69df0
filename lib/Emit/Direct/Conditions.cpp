//===- Conditions.cpp - Tests of tokens, as C++ ---------------------------===//

#include "Conditions.h"
#include "Code.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace llgen::direct {

Conditions::Conditions(const detail::Tables &T, bool IsQueued)
    : T(T), IsQueued(IsQueued), Matching(T.NumTerminals) {
  for (unsigned K = 0; K != T.NumTerminals; ++K) {
    Matching[K].push_back(K);
    if (T.Base[K] != K)
      Matching[T.Base[K]].push_back(K);
  }
  for (unsigned R = 0; R != T.Refinements.size(); R += 3)
    Refinements[T.Refinements[R]].push_back(
        {T.Refinements[R + 1], T.Refinements[R + 2]});
}

std::string Conditions::kind(unsigned Ahead) const {
  return IsQueued ? "At[" + utostr(Ahead) + "].Kind" : "Tok.Kind";
}

std::string Conditions::holds(unsigned Predicate, unsigned Ahead) {
  return "User.template holds<" + utostr(Predicate) + ">(At" +
         (Ahead ? " + " + utostr(Ahead) : "") + ")";
}

/// Whether \p Operand is one of \p Kinds, which are not none.
static std::string memberTest(const std::string &Operand,
                              ArrayRef<unsigned> Kinds) {
  constexpr std::size_t MaxComparisons = 3;
  if (Kinds.size() <= MaxComparisons)
    return "(" + Operand +
           " == " + join(numerals(Kinds), " || " + Operand + " == ") + ")";
  std::vector<std::uint64_t> Words(
      *std::max_element(Kinds.begin(), Kinds.end()) / 64 + 1);
  for (unsigned K : Kinds)
    Words[K / 64] |= std::uint64_t{1} << K % 64;
  std::string Test = "isOneOf(" + Operand + ", {";
  for (std::uint64_t Word : Words)
    Test += "0x" + utohexstr(Word) + "U,";
  Test.back() = '}';
  return Test + ")";
}

/// If \p Kinds has a base, it has its refinements too.
std::string Conditions::isAmong(ArrayRef<unsigned> Kinds,
                                unsigned Ahead) const {
  std::vector<unsigned> Lexed;
  copy_if(Kinds, std::back_inserter(Lexed), [&](unsigned K) {
    return !(T.TerminalFlags[K] & detail::IsComputed);
  });
  std::vector<std::string> Tests;
  if (!Lexed.empty())
    Tests.push_back(memberTest(kind(Ahead), Lexed));

  auto Has = [&](Refinement R) { return is_contained(Kinds, R.Terminal); };
  for (const auto &[Base, Computed] : Refinements) {
    if (is_contained(Kinds, Base) || none_of(Computed, Has))
      continue;
    std::string Test = "(" + kind(Ahead) + " == " + utostr(Base) + " && (";
    for (Refinement R : Computed)
      Test +=
          holds(R.Predicate, Ahead) + (Has(R) ? " ? true : " : " ? false : ");
    Tests.push_back(Test + "false))");
  }
  if (Tests.size() == 1)
    return Tests.front();
  return Tests.empty() ? "false" : "(" + join(Tests, " || ") + ")";
}

std::string Conditions::passes(unsigned Guard, ArrayRef<unsigned> Known) const {
  if (Guard & 1)
    return holds(Guard / 2);
  std::vector<std::string> Tests;
  unsigned First = T.Peeks.begin(Guard / 2);
  for (unsigned I = First; I != T.Peeks.end(Guard / 2); ++I) {
    unsigned Set = T.Peeks.Items[I];
    std::vector<unsigned> Kinds;
    for (unsigned J = T.PeekSets.begin(Set); J != T.PeekSets.end(Set); ++J)
      Kinds.push_back(T.PeekSets.Items[J]);
    if (I != First || !all_of(Known, [&](unsigned K) {
          return std::binary_search(Kinds.begin(), Kinds.end(), K);
        }))
      Tests.push_back(isAmong(Kinds, I - First));
  }
  // Compilers warn of an equality that has parentheses of its own.
  return Tests.empty() ? "true" : "!!" + join(Tests, " && ");
}

} // namespace llgen::direct
