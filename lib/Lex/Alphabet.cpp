//===- Alphabet.cpp - Classes of characters -------------------------------===//

#include "DFA.h"

#include "llvm/ADT/DenseMap.h"

using namespace llgen::lex;
using namespace llvm;

Alphabet::Alphabet(ArrayRef<const CharSet *> Sets) {
  std::vector<Char> Cuts = {0, 0x80, Malformed, Malformed + 1};
  for (const CharSet *Set : Sets)
    append_range(Cuts, Set->bounds());
  llvm::sort(Cuts);
  Cuts.erase(std::unique(Cuts.begin(), Cuts.end()), Cuts.end());
  Cuts.pop_back();
  for (Char First : Cuts)
    Runs.push_back({First, 0});

  // Each set moves its part of every class to a fresh class.
  Symbol NumFresh = 1;
  for (const CharSet *Set : Sets) {
    DenseMap<Symbol, Symbol> Moved;
    forEachRun(*Set, [&](size_t I) {
      auto [Entry, IsNew] = Moved.try_emplace(Runs[I].Class, NumFresh);
      NumFresh += IsNew;
      Runs[I].Class = Entry->second;
    });
  }

  DenseMap<Symbol, Symbol> Dense;
  for (Run &R : Runs)
    R.Class = Dense.try_emplace(R.Class, Dense.size()).first->second;
  NumSymbols = Dense.size();
}

size_t Alphabet::runOf(Char C) const {
  return partition_point(Runs, [&](const Run &R) { return R.First <= C; }) -
         Runs.begin() - 1;
}

void Alphabet::forEachRun(const CharSet &Set,
                          function_ref<void(size_t)> Visit) const {
  for (ArrayRef<Char> Bounds = Set.bounds(); !Bounds.empty();
       Bounds = Bounds.drop_front(2))
    for (size_t I = runOf(Bounds[0]);
         I < Runs.size() && Runs[I].First < Bounds[1]; ++I)
      Visit(I);
}

std::vector<Symbol> Alphabet::symbolsOf(const CharSet &Set) const {
  std::vector<Symbol> Symbols;
  forEachRun(Set, [&](size_t I) { Symbols.push_back(Runs[I].Class); });
  llvm::sort(Symbols);
  Symbols.erase(std::unique(Symbols.begin(), Symbols.end()), Symbols.end());
  return Symbols;
}
