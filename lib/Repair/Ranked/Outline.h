//===- Outline.h - Blocks against indentation -------------------*- C++ -*-===//
//
// A lost closer or opener may show as an error only much later. But the margins
// show where it was lost:
//
//   while a do
//     if b then
//       f()
//     g()          This line is flush with the `if`, so that lacks its `end`.
//   end            This one is taken for it, and does not line up.
//   h()
//
// One pass finds such lines, which are called partings. A closer that lines up
// with its opener clears those between the two.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_REPAIR_RANKED_OUTLINE_H
#define LLGEN_LIB_REPAIR_RANKED_OUTLINE_H

#include "Surroundings.h"

namespace llgen::detail {

/// The ways in which a line may disagree with the blocks around it.
enum class Flaw : std::uint8_t {
  /// A closer or an inner word starts a line, and not under its opener's line.
  Misaligned,
  /// A line in a block is no further in than the line that opened it.
  Flush,
  /// A line is further in than the others of its block.
  Deep,
  /// The same, just after a line that has closed a block.
  DeepAfterBlock,
  /// A block whose lines stand on their own is closed in the middle of one.
  Inline,
  /// An opener or a closer has no partner.
  Unmatched
};
inline constexpr unsigned NumFlaws = 6;

/// By Flaw, how many there are, times Nat. Those in a run count for less and
/// less, since they are a style and not many slips.
using FlawCounts = std::array<int, NumFlaws>;

/// A token at which blocks and indentation part ways.
struct Parting {
  std::uint32_t Index;
  /// If not, the token closes a block too soon.
  bool LacksCloser;
};

/// Follows the blocks of a text by kinds of token, and compares its margins.
class OutlineWalk {
public:
  struct Block {
    std::uint32_t Index = 0;
    TokenKind Kind = EndKind;
    /// That of the opener's line, and that of the lines of the block around it.
    /// They differ if the opener is on a continued line.
    std::uint16_t Margin = 0, OuterMargin = 0;
    /// The least margin of the lines in it, once there is one.
    std::optional<std::uint16_t> BodyMargin = std::nullopt;
    /// If its first line is flush, that line's first token, as `case` may be.
    TokenKind FlushKind = EndKind;
    /// Whether a line has ended in it, and whether its closer should start one.
    bool HasLines = false, IsUpright = false;
    /// Whether it has taken an opener as its inner word.
    bool HasInnerOpener = false;
    int NumFlush = 0, NumDeep = 0;
    /// How many partings came before it.
    std::size_t FirstParting = 0;
  };

  /// \p IsFromStart tells whether the first token will be that of the input.
  OutlineWalk(const Tables &Table, const BlockRoles &Roles, bool IsFromStart);

  /// Moves past \p P, which is token \p Index. If \p Partings is set, it gets
  /// those that no closer has cleared by lining up with its opener.
  void pass(std::uint32_t Index, const Place &P,
            std::vector<Parting> *Partings = nullptr);

  /// The blocks that are open, innermost last. The first stands for the text
  /// around them all, and has no opener.
  std::vector<Block> Open{1};
  FlawCounts Flaws{};

private:
  void count(Flaw Sort, int Amount = Nat) {
    Flaws[static_cast<unsigned>(Sort)] += Amount;
  }
  void notePart(std::uint32_t Index, bool LacksCloser);
  void startLine(std::uint32_t Index, const Place &P);
  bool linesUp(std::uint32_t Index, const Place &P);
  void close(std::uint32_t Index, const Place &P);
  void open(std::uint32_t Index, TokenKind Kind);

  const Tables *T;
  const BlockRoles *Blocks;
  std::vector<Parting> *Found = nullptr;
  /// That of this line, or of the one that it continues.
  std::uint16_t Margin = 0;
  /// Whether Open has every block that is open.
  bool IsWhole;
  /// Whether the last token was an opener, and whether the last one with a role
  /// closed an upright block on this line.
  bool IsAfterOpener = false, IsAfterBlock = false;
};

/// The outline of the surroundings, as they are and as edits would leave them.
class Outline {
public:
  Outline(Machine &M, const Surroundings &Text, const BlockRoles &Roles);

  const BlockRoles &roles() const { return Blocks; }
  /// The walk that has passed the tokens before \p Index.
  OutlineWalk walkTo(std::uint32_t Index) const;
  /// Those up to the error that may be its cause, in order.
  const std::vector<Parting> &partings() const { return Partings; }

  /// The first closer after the error that starts a line and closes a block too
  /// soon. Its opener may have been lost before the error.
  std::optional<std::uint32_t> laterSurplus() const { return Surplus; }

  const FlawCounts &flaws() const { return Unedited; }
  FlawCounts flawsAfter(const Edits &Changes) const;
  /// What so many flaws of a sort cost. The first costs most, and more so the
  /// more lines there are without it: one slip says much in a tidy file.
  int costOf(Flaw Sort, int Count) const;

private:
  const Surroundings &Around;
  const BlockRoles &Blocks;
  /// Walks that have stopped before some tokens, in order.
  std::vector<std::pair<std::uint32_t, OutlineWalk>> Saved;
  std::vector<Parting> Partings;
  std::optional<std::uint32_t> Surplus;
  FlawCounts Unedited{};
  unsigned NumLines = 0, NumClosers = 0;
};

/// The first token of the last line before token \p Index that is no further in
/// than its own, or else \p Index.
std::uint32_t findHead(const Surroundings &Around, std::uint32_t Index);

/// Whether the error is in a block that opens after token \p From, on a line
/// before the error's.
bool isInBlockFrom(Machine &M, const BlockRoles &Blocks, std::uint32_t From,
                   unsigned TabWidth);

/// How far before token \p Near the surroundings must start to take in the
/// partings that may have caused the error. It reads from token \p From
/// on, and passes over those up to token \p First.
std::uint32_t findFarBegin(Machine &M, const BlockRoles &Blocks,
                           std::uint32_t From, std::uint32_t First,
                           std::uint32_t Near, unsigned TabWidth);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_OUTLINE_H
