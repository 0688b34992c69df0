//===- Folding.h - Tokens with their brackets folded ------------*- C++ -*-===//
//
// An n-gram cannot see past what brackets hold, so it says little of where one
// should close. With the brackets folded, the last token of
//
//   if ( ( a < b ) && ( c < d ) )
//
// follows `) && ( )`, and not `c < d )`. The trainer and the scorer both read
// such grams from here.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_REPAIR_FOLDING_H
#define LLGEN_REPAIR_FOLDING_H

#include "llgen/Repair/Model.h"

#include <algorithm>

namespace llgen::detail {

/// Follows a run of tokens, and folds each pair of brackets once it is closed.
class Folder {
public:
  /// The kinds before a token, and then its own.
  using Gram = std::array<TokenKind, GramOrder>;

  /// A pair of brackets that has just been closed.
  struct Group {
    /// How many tokens were passed before its opener.
    std::size_t Start = 0;
    /// How many tokens it holds once folded, and how many are separators.
    unsigned Size = 0, NumSeparators = 0;
  };

  explicit Folder(const Tables &Table) : T(Table), Closers(T.NumTerminals) {
    for (std::uint32_t I = 0; I != T.Blocks.size(); ++I)
      if (std::uint32_t At = T.Blocks.begin(I);
          !T.isKeyword(static_cast<TokenKind>(T.Blocks.Items[At])))
        Closers[T.Blocks.Items[At]] = T.Blocks.Items[At + 1];
    reset();
  }

  void reset() {
    Kinds.assign(GramOrder - 1, EndKind);
    Open.clear();
    NumPassed = FoldedAt = 0;
  }

  /// The gram that ends with \p Next, if a fold makes it differ from the plain
  /// one.
  std::optional<Gram> gramFor(TokenKind Next) const {
    if (!FoldedAt || Kinds.size() - FoldedAt >= GramOrder - 2)
      return std::nullopt;
    Gram Result{};
    std::copy(Kinds.end() - (GramOrder - 1), Kinds.end(), Result.begin());
    Result.back() = Next;
    return Result;
  }

  std::optional<Group> pass(TokenKind Kind) {
    std::optional<Group> Closed;
    if (!Open.empty() && Open.back().Closer == Kind) {
      auto First = Kinds.begin() + static_cast<std::ptrdiff_t>(Open.back().End);
      Closed = {Open.back().Start, static_cast<unsigned>(Kinds.end() - First),
                static_cast<unsigned>(
                    std::count_if(First, Kinds.end(), [&](TokenKind K) {
                      return T.isSeparator(K);
                    }))};
      Kinds.erase(First, Kinds.end());
      FoldedAt = Closed->Size ? Kinds.size() + 1 : FoldedAt;
      Open.pop_back();
    }
    Kinds.push_back(Kind);
    if (Kind != InvalidKind && Closers[Kind] != EndKind)
      Open.push_back({NumPassed, Kinds.size(), Closers[Kind]});
    ++NumPassed;
    return Closed;
  }

private:
  struct Opener {
    /// Its place among all tokens, and the size of Kinds with it.
    std::size_t Start, End;
    std::uint32_t Closer;
  };

  const Tables &T;
  /// By opening bracket, its closer. Other terminals have EndKind.
  std::vector<std::uint32_t> Closers;
  std::vector<TokenKind> Kinds;
  std::vector<Opener> Open;
  std::size_t NumPassed = 0;
  /// The size of Kinds after the last fold that hid a token, or 0.
  std::size_t FoldedAt = 0;
};

} // namespace llgen::detail

#endif // LLGEN_REPAIR_FOLDING_H
