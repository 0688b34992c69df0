//===- Conditions.cpp - Tests of tokens, as C++ ---------------------------===//

#include "Conditions.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace llgen::direct {

Conditions::Conditions(const detail::Tables &T, const Legend &Names,
                       bool IsQueued)
    : T(T), Names(Names), IsQueued(IsQueued), Matching(T.NumTerminals) {
  for (TokenKind K : T.terminals()) {
    Matching[K].push_back(K);
    if (T.base(K) != K)
      Matching[T.base(K)].push_back(K);
  }
  for (unsigned I = 0; I != T.numRefinements(); ++I)
    Refinements[T.refinement(I).Base].push_back(T.refinement(I));
}

std::string Conditions::kind(unsigned Ahead) const {
  return IsQueued ? "At[" + utostr(Ahead) + "].Kind" : "Tok.Kind";
}

std::string Conditions::holds(unsigned Predicate, unsigned Ahead) {
  return "User.template holds<" + utostr(Predicate) + ">(At" +
         (Ahead ? " + " + utostr(Ahead) : "") + ")";
}

/// Whether a token was lexed as one of \p Kinds, which is not empty.
std::string Conditions::memberTest(ArrayRef<unsigned> Kinds,
                                   unsigned Ahead) const {
  constexpr std::size_t MaxComparisons = 3;
  std::string Operand = kind(Ahead);
  if (Kinds.size() > MaxComparisons)
    return "isOneOf<" + join(Names.tokens(Kinds), ", ") + ">(" + Operand + ")";
  return "(" + Operand +
         " == " + join(Names.tokens(Kinds), " || " + Operand + " == ") + ")";
}

/// If \p Kinds has a base, it has its refinements too.
std::string Conditions::isAmong(ArrayRef<unsigned> Kinds,
                                unsigned Ahead) const {
  std::vector<unsigned> Lexed;
  copy_if(Kinds, std::back_inserter(Lexed),
          [&](unsigned K) { return !T.isComputed(K); });
  std::vector<std::string> Tests;
  if (!Lexed.empty())
    Tests.push_back(memberTest(Lexed, Ahead));

  auto Has = [&](Refinement R) { return is_contained(Kinds, R.Computed); };
  for (const auto &[Base, Computed] : Refinements) {
    if (is_contained(Kinds, Base) || none_of(Computed, Has))
      continue;
    std::string Test = "(" + kind(Ahead) + " == " + Names.token(Base) + " && (";
    for (Refinement R : Computed)
      Test +=
          holds(R.Predicate, Ahead) + (Has(R) ? " ? true : " : " ? false : ");
    Tests.push_back(Test + "false))");
  }
  if (Tests.size() == 1)
    return Tests.front();
  return Tests.empty() ? "false" : "(" + join(Tests, " || ") + ")";
}

static std::string nameOf(GapTest Test) {
  static const char *const Names[] = {"Adjacent", "SameLine", "Newline"};
  return std::string("::llgen::detail::GapTest::") +
         Names[static_cast<unsigned>(Test)];
}

std::string Conditions::passes(detail::GuardTest Test,
                               ArrayRef<unsigned> Known) const {
  if (Test.Is == detail::GuardTest::Predicate)
    return holds(Test.Arg);
  if (Test.Is == detail::GuardTest::Gap)
    return Test.gap() == GapTest::Newline
               ? "Queue.passesNewline(At)"
               : "::llgen::detail::passes(In.tables(), " + nameOf(Test.gap()) +
                     ", At)";
  std::vector<std::string> Tests;
  for (unsigned Ahead = 0; Ahead != T.peekLength(Test.peek()); ++Ahead) {
    std::vector<TokenKind> Set = T.peekSet(Test.peek(), Ahead);
    if (Ahead || !all_of(Known, [&](unsigned K) {
          return std::binary_search(Set.begin(), Set.end(), K);
        }))
      Tests.push_back(
          isAmong(std::vector<unsigned>(Set.begin(), Set.end()), Ahead));
    if (std::optional<GapTest> Before = T.peekPlace(Test.peek(), Ahead).Before)
      Tests.push_back("::llgen::detail::passes(In.tables(), " +
                      nameOf(*Before) + ", At + " + std::to_string(Ahead) +
                      ")");
  }
  // Compilers warn of an equality that has parentheses of its own.
  return Tests.empty() ? "true" : "!!" + join(Tests, " && ");
}

} // namespace llgen::direct
