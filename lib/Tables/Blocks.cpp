//===- Blocks.cpp - The brackets and keywords that make blocks ------------===//
//
// Ranked repair compares a text's blocks with its indentation. It does so past
// the error too, where nothing has been parsed, so it needs the pairs that
// kinds of token alone can match:
//
//   "while" Exp "do" Block "end"    `while` to `end`, with the inner word `do`
//   "do" Block "end"                `do` to `end`, unless it is that inner word
//   "<" Type ">"                    No block, if `a < b` is also in the grammar
//
//===----------------------------------------------------------------------===//

#include "Builders.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <set>

using namespace llgen;

namespace {
class BlockFinder {
public:
  BlockFinder(const Grammar &G, const detail::Tables &T);

  std::vector<Numbers> run();

private:
  /// The openers that are open, innermost last, on each way through the part
  /// of an alternative that has been walked.
  using Ways = std::set<Numbers>;

  struct Uses {
    std::set<std::uint32_t> Closers, InnerWords;
    unsigned NumClosed = 0, NumLeftOpen = 0;
  };

  bool closes(std::uint32_t Opener, std::uint32_t Kind) const {
    return Openers.at(Opener).Closers.count(Kind);
  }
  bool isClosedIn(std::uint32_t Opener, const Rule &Callee) const;
  bool isInnerWord(std::uint32_t Opener, std::uint32_t Kind) const;
  void pass(const Element &E, Numbers &Open);
  Ways walk(const Alternative &A, Ways Before);

  const Grammar &G;
  const detail::Tables &T;
  std::map<std::uint32_t, Uses> Openers;
};
} // namespace

BlockFinder::BlockFinder(const Grammar &G, const detail::Tables &T)
    : G(G), T(T) {
  auto KindAt = [&](std::uint32_t I) {
    return T.op(detail::Address{T.Enclosures[I]}).terminal();
  };
  for (std::uint32_t I = 0; I != T.Enclosures.size(); I += 2)
    if (KindAt(I) != KindAt(I + 1))
      Openers[KindAt(I)].Closers.insert(KindAt(I + 1));
  for (std::uint32_t I = 0; I != T.Brackets.size(); I += 2)
    if (!T.isKeyword(T.Brackets[I]) && T.Brackets[I] != T.Brackets[I + 1])
      Openers[T.Brackets[I]].Closers.insert(T.Brackets[I + 1]);
}

/// Whether \p Callee ends the block of \p Opener, as a function's body may.
bool BlockFinder::isClosedIn(std::uint32_t Opener, const Rule &Callee) const {
  return llvm::all_of(Callee.Alternatives, [&](const Alternative &A) {
    for (const Element &E : A.Elements) {
      if (E.What != Element::Kind::Terminal)
        continue;
      if (closes(Opener, index(E.Term)))
        return true;
      auto Other = Openers.find(index(E.Term));
      if (Other != Openers.end() &&
          Other->second.Closers == Openers.at(Opener).Closers)
        return false;
    }
    return false;
  });
}

/// A keyword within a keyword's block is one, unless it opens another sort.
bool BlockFinder::isInnerWord(std::uint32_t Opener, std::uint32_t Kind) const {
  auto Own = Openers.find(Kind);
  return T.isKeyword(Opener) && T.isKeyword(Kind) &&
         (Own == Openers.end() ||
          Own->second.Closers == Openers.at(Opener).Closers);
}

void BlockFinder::pass(const Element &E, Numbers &Open) {
  bool IsTerminal = E.What == Element::Kind::Terminal;
  std::uint32_t Kind = index(E.Term);
  if (!Open.empty() &&
      (IsTerminal ? closes(Open.back(), Kind)
                  : isClosedIn(Open.back(), G.Rules[E.Rule]))) {
    ++Openers[Open.back()].NumClosed;
    Open.pop_back();
  } else if (IsTerminal && !Open.empty() && isInnerWord(Open.back(), Kind)) {
    Openers[Open.back()].InnerWords.insert(Kind);
  } else if (IsTerminal && Openers.count(Kind)) {
    Open.push_back(Kind);
  }
}

BlockFinder::Ways BlockFinder::walk(const Alternative &A, Ways Before) {
  // Real rules have one way or two, and no others may take exponential time.
  constexpr std::size_t MaxWays = 8;
  for (const Element &E : A.Elements) {
    Ways After;
    if (E.isSymbol())
      for (Numbers Open : Before) {
        pass(E, Open);
        After.insert(std::move(Open));
      }
    else if (!E.isWildcard())
      for (const Alternative &Inner : E.Alternatives)
        After.merge(walk(Inner, Before));
    if (After.empty() || E.Times == Element::Repeat::Optional ||
        E.Times == Element::Repeat::Star)
      After.merge(Before);
    while (After.size() > MaxWays)
      After.erase(std::prev(After.end()));
    Before = std::move(After);
  }
  return Before;
}

std::vector<Numbers> BlockFinder::run() {
  for (const Rule &R : G.Rules)
    for (const Alternative &A : R.Alternatives)
      for (const Numbers &Open : walk(A, {Numbers()}))
        for (std::uint32_t Opener : Open)
          ++Openers[Opener].NumLeftOpen;

  std::vector<Numbers> Blocks;
  for (const auto &[Opener, Seen] : Openers) {
    // A mark that is left open anywhere is likely an operator, and so common.
    // A keyword may have a rare use of that sort, as in a variant record.
    if (!Seen.NumClosed ||
        Seen.NumLeftOpen > (T.isKeyword(Opener) ? Seen.NumClosed : 0))
      continue;
    for (std::uint32_t Closer : Seen.Closers) {
      Blocks.push_back({Opener, Closer});
      llvm::append_range(Blocks.back(), Seen.InnerWords);
    }
  }
  return Blocks;
}

void llgen::buildBlocks(const Grammar &G, TableSet &Out) {
  Out.View.Blocks = Out.packLists(BlockFinder(G, Out.View).run());
}
