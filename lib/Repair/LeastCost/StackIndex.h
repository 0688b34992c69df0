//===- StackIndex.h - FMQ's search of the stack -----------------*- C++ -*-===//
//
// FMQ minimises over every symbol on the stack, which costs its depth at each
// error. But of the frames with one position only the topmost can win. So this
// copy of the stack keeps that frame for each position, and running sums of S:
// a query costs the number of distinct positions, however deep the stack.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_REPAIR_LEASTCOST_STACKINDEX_H
#define LLGEN_LIB_REPAIR_LEASTCOST_STACKINDEX_H

#include "llgen/Repair/FMQ.h"
#include "llgen/Runtime/Detail/Machine/Machine.h"

namespace llgen::detail {

/// A way to a terminal: complete the frames above Level, then follow Way.
struct Insertion {
  Cost Price = NoCost;
  std::uint32_t Level = 0;
  Route Way;
  TokenKind Target = EndKind;

  explicit operator bool() const { return Price != NoCost; }
};

class StackIndex {
public:
  StackIndex(const Tables &T, FMQTables &Table);

  /// Makes this a copy of the stack \p Top. Returns the steps taken, which are
  /// as many as the frames that differ.
  std::uint64_t moveTo(const Machine &M, Frame Top);
  /// Drops the frames whose numbers the machine may have used again.
  void forgetFrom(std::uint32_t FirstId);

  /// Levels count from 0 at the bottom.
  std::uint32_t size() const {
    return static_cast<std::uint32_t>(Levels.size());
  }
  Address position(std::uint32_t Level) const { return Levels[Level].Pos; }
  /// Whether the machine's frame \p Id, which is \p F, is below \p Level.
  bool hasBelow(std::uint32_t Id, const Frame &F, std::uint32_t Level) const;
  /// The steps that a query takes.
  std::uint64_t querySteps() const { return Distinct.size(); }

  /// FMQ's insertion before \p Kind. The higher frame wins a tie.
  Insertion cheapest(TokenKind Kind);
  /// The way to the topmost symbol that can start with \p Kind.
  Insertion nearest(TokenKind Kind);

  TokenString spell(const Insertion &Found);
  /// The start of the cheapest string that completes the sentence.
  TokenString completion(std::size_t MaxTokens) const;

private:
  static constexpr std::uint32_t None = ~0U;

  struct Entry {
    std::uint32_t Id;
    Address Pos;
    /// The next level down with the same position.
    std::uint32_t Twin;
    /// The highest level, up to this one, that no insertion completes.
    std::uint32_t Floor;
    /// The highest level below this one that needs tokens to be completed.
    std::uint32_t Solid;
    /// The cost of completing the levels above Floor, up to this one, plus the
    /// Sum of Floor.
    Cost Sum;
  };

  void push(std::uint32_t Id, Address Pos);
  void pop();
  Insertion through(std::uint32_t Level, Route Way, TokenKind Kind) const;

  FMQTables &Costs;
  Buffer<Entry> Levels;
  /// The highest level at each position, or None.
  IndexedVector<Address, std::uint32_t> Topmost;
  /// The positions on the stack, in order of their lowest levels.
  std::vector<Address> Distinct;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_LEASTCOST_STACKINDEX_H
