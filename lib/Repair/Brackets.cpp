//===- Brackets.cpp - Openers for missing closers -------------------------===//

#include "Describer.h"

#include <algorithm>

namespace llgen::detail {

/// A token may open a pair in one rule and stand alone in another, like `<`, so
/// a closer looks past this many openers that are not its own.
static constexpr unsigned MaxSkippedOpeners = 8;

BracketMatcher::BracketMatcher(Machine &Stuck)
    : M(Stuck), Closers(Stuck.tables().NumTerminals) {
  const Packed &Pairs = M.tables().Brackets;
  for (std::uint32_t I = 0; I < Pairs.size(); I += 2)
    Closers[Pairs[I]].push_back(static_cast<TokenKind>(Pairs[I + 1]));
}

bool BracketMatcher::opens(TokenKind Kind) const {
  return Kind < Closers.size() && !Closers[Kind].empty();
}

bool BracketMatcher::pairs(TokenKind Opener, TokenKind Closer) const {
  return std::count(Closers[Opener].begin(), Closers[Opener].end(), Closer) !=
         0;
}

std::uint32_t BracketMatcher::findOpener(std::uint32_t Innermost,
                                         TokenKind Closer) {
  for (unsigned I = 0; I <= MaxSkippedOpeners && Innermost != None; ++I) {
    if (pairs(M.lexeme(Innermost).Kind, Closer))
      return Innermost;
    Innermost = Enclosing[Innermost];
  }
  return None;
}

std::uint32_t BracketMatcher::innermostBefore(std::uint32_t Index) {
  for (auto I = static_cast<std::uint32_t>(Enclosing.size() - 1); I < Index;
       ++I) {
    TokenKind Kind = M.lexeme(I).Kind;
    std::uint32_t Innermost = Enclosing[I],
                  Opener = findOpener(Innermost, Kind);
    if (Opener != None)
      Innermost = Enclosing[Opener];
    else if (opens(Kind))
      Innermost = I;
    Enclosing.push_back(Innermost);
  }
  return Enclosing[Index];
}

std::vector<std::uint32_t> BracketMatcher::openersClosedBy(const Edit &Change,
                                                           std::size_t Max) {
  std::vector<std::uint32_t> Result;
  TokenString OwnOpeners;
  std::uint32_t Innermost = innermostBefore(Change.Index);
  for (const NewToken &New : Change.Inserted) {
    std::uint32_t Opener =
        OwnOpeners.empty() ? findOpener(Innermost, New.Kind) : None;
    if (Opener != None) {
      Result.push_back(Opener);
      Innermost = Enclosing[Opener];
    } else if (!OwnOpeners.empty() && pairs(OwnOpeners.back(), New.Kind)) {
      OwnOpeners.pop_back();
    } else if (opens(New.Kind)) {
      OwnOpeners.push_back(New.Kind);
    }
    if (Result.size() == Max)
      break;
  }
  return Result;
}

void BracketMatcher::forgetFrom(std::uint32_t Index) {
  if (Enclosing.size() > Index)
    Enclosing.resize(Index + std::size_t{1});
}

} // namespace llgen::detail
