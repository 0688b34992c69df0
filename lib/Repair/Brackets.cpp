//===- Brackets.cpp - Openers and closers ---------------------------------===//

#include "Brackets.h"

#include <algorithm>

namespace llgen::detail {

/// A token may open a pair in one rule and stand alone in another, like `<`, so
/// a closer looks past this many openers that are not its own.
static constexpr std::size_t MaxSkippedOpeners = 8;
/// Such tokens also pile up, so only this many outlast their text.
static constexpr std::ptrdiff_t MaxKeptOpeners = 256;

BracketRoles::BracketRoles(const Tables &T) : Roles(T.NumTerminals) {
  for (std::uint32_t I = 0; I < T.Brackets.size(); I += 2) {
    Pairs.emplace_back(T.Brackets[I], T.Brackets[I + 1]);
    Roles[T.Brackets[I]] |= Opener;
    Roles[T.Brackets[I + 1]] |= Closer;
  }
}

bool BracketRoles::pairs(TokenKind Open, TokenKind Close) const {
  return std::find(Pairs.begin(), Pairs.end(), std::pair(Open, Close)) !=
         Pairs.end();
}

/// The place among the first \p NumOpen of Open of the one that \p Closer
/// takes.
std::optional<std::size_t> BracketMatcher::findOpener(std::size_t NumOpen,
                                                      TokenKind Closer) const {
  for (std::size_t I = NumOpen; I && NumOpen - I <= MaxSkippedOpeners; --I)
    if (Roles.pairs(Open[I - 1].Kind, Closer))
      return I - 1;
  return std::nullopt;
}

void BracketMatcher::readUpTo(std::uint32_t Index) {
  for (; Next < Index; ++Next) {
    Lexeme L = M.lexeme(Next);
    if (!Roles.isBracket(L.Kind))
      continue;
    if (std::optional<std::size_t> At = Roles.closes(L.Kind)
                                            ? findOpener(Open.size(), L.Kind)
                                            : std::nullopt)
      Open.resize(*At);
    else if (Roles.opens(L.Kind))
      Open.push_back(L);
  }
}

std::vector<Lexeme> BracketMatcher::openersClosedBy(const Edit &Change,
                                                    std::size_t Max) {
  readUpTo(Change.Index);
  std::vector<Lexeme> Result;
  std::vector<TokenKind> OwnOpeners;
  std::size_t NumOpen = Open.size();
  for (const NewToken &New : Change.Inserted) {
    if (std::optional<std::size_t> At =
            OwnOpeners.empty() ? findOpener(NumOpen, New.Kind) : std::nullopt) {
      NumOpen = *At;
      Result.push_back(Open[NumOpen]);
    } else if (!OwnOpeners.empty() &&
               Roles.pairs(OwnOpeners.back(), New.Kind)) {
      OwnOpeners.pop_back();
    } else if (Roles.opens(New.Kind)) {
      OwnOpeners.push_back(New.Kind);
    }
    if (Result.size() == Max)
      break;
  }
  return Result;
}

std::vector<Range> BracketMatcher::keepBefore(std::uint32_t Offset) {
  readUpTo(M.barrier());
  auto End =
      std::partition_point(Open.begin(), Open.end(),
                           [&](const Lexeme &L) { return L.Offset < Offset; });
  auto Begin = End - std::min(End - Open.begin(), MaxKeptOpeners);
  std::vector<Range> Kept;
  for (auto I = Begin; I != End; ++I)
    if (!isInserted(*I))
      Kept.push_back(rangeOf(*I));
  Open.erase(Open.begin(), Begin);
  return Kept;
}

} // namespace llgen::detail
