//===- StackGraph.h - The stacks of an open choice --------------*- C++ -*-===//
//
// Under `%lookahead auto` the machine does not look ahead. At a fork it follows
// every side, a token at a time, until one stack is left. With
//
//   Expr ::= "(" Expr ")" "->" name | "(" Expr ")" | name ;
//
// each `(` could double the stacks. But calls of one nonterminal at one token
// share the callee, as in Scott and Johnstone's GLL parsing (2010). The stacks
// then form a graph, which grows by two frames for each `(`.
//
// TokenStep moves the graph over a token. Frames are never changed after that,
// so the machine saves the set of heads at each token, and repair goes back
// into an open choice as cheaply as anywhere else.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_MACHINE_STACKGRAPH_H
#define LLGEN_LIB_RUNTIME_MACHINE_STACKGRAPH_H

#include "Histories.h"
#include "llgen/Runtime/Detail/Machine/StackSet.h"

namespace llgen::detail {

class StackGraph {
public:
  /// The rest of the production at Pos, on top of all the callers of Top. Its
  /// history starts at that call or, if Top is old, where the choice opened.
  struct Head {
    Address Pos;
    std::uint32_t Top;
    History Past;
  };

  /// What holds for all the stacks of one open choice.
  struct Opening {
    /// The call that forked, with its token and its frame.
    std::uint32_t Index;
    Address Pos;
    std::uint32_t Top;
    /// The frames below this number are old: they are one plain stack.
    std::uint32_t NumOld;
    /// The token before which there first was one stack again, or 0.
    std::uint32_t SingleAt = 0;
    /// Whether some stack has passed a %now or a %commit.
    bool HasPutOff = false;
  };

  explicit StackGraph(Buffer<Frame> &All) : Frames(All) {}

  /// Starts a choice at the call at \p Pos, before token \p Index.
  void open(std::uint32_t Index, Address Pos, std::uint32_t Top);
  const Opening &opening() const { return Opened; }
  /// There is at least one. They are in about the order of their rank.
  const std::vector<Head> &heads() const { return Heads; }

  /// Whether the machine should go on with one stack, before token \p Index.
  bool settlesAt(std::uint32_t Index);
  /// The history of the first stack, in parts that are last first. The parts of
  /// frames numbered below \p Since are left out.
  std::vector<History> firstHistory(std::uint32_t Since = 0) const;
  Histories &histories() { return Pasts; }

  /// Whether \p Later adds nothing to \p Earlier: for each stack of it, Earlier
  /// has an equal one, which outranks it if \p Ranks. They may have other
  /// frames, as two rounds of `( x+ )*` do. It says no if they differ too far
  /// down to tell in a few steps. Adds its work to \p Steps.
  bool covers(Head Earlier, Head Later, bool Ranks, std::uint64_t &Steps);

  /// The stacks, each with plain frames of its own, which are added to the
  /// machine's. There may be exponentially many, so these are the ones that
  /// differ nearest to the top. Adds its work to \p Steps.
  std::vector<Frame> unfold(std::uint64_t &Steps);

  /// \name For probes. See Probes.cpp.
  /// @{
  struct Position {
    Opening Opened;
    std::vector<Head> Heads;
  };
  Position position() const { return {Opened, Heads}; }
  /// Goes back there, and drops the links of frames that are gone.
  void moveTo(const Position &Saved) {
    Opened = Saved.Opened;
    Heads = Saved.Heads;
    Links.resize(Frames.size());
  }

  struct LabelledHead : Head {
    std::uint64_t Label;
  };
  /// The label of the earliest stack of \p All, or the union of its labels if
  /// it has several. Returns nothing if \p Steps would pass \p MaxSteps.
  std::optional<std::uint64_t> firstOf(const std::vector<LabelledHead> &All,
                                       std::uint64_t &Steps,
                                       std::uint64_t MaxSteps);
  /// @}

  /// \name Saved sets, which are numbered from 1.
  /// @{
  std::uint32_t save();
  void restore(std::uint32_t Set);
  /// Keeps the first \p NumSets, and the histories that they refer to.
  void truncate(std::uint32_t NumSets);
  /// @}

private:
  friend class TokenStep;

  /// What a frame that is not old has besides its Frame. The callers of a
  /// shared callee are a list of frames, and only the first is ever a Top or a
  /// Parent.
  struct Link {
    /// The next caller, or 0.
    std::uint32_t Sibling;
    /// The caller's history up to the call.
    History Past;
    /// Whether there is only one way down from here.
    bool IsSingle;
  };
  struct SavedSet {
    Opening Opened;
    std::uint32_t HeadsEnd, NumHistories;
  };

  bool isSingle(std::uint32_t Id) const {
    return Id < Opened.NumOld || Links[Id].IsSingle;
  }
  std::uint32_t siblingOf(std::uint32_t Id) const {
    return Id < Opened.NumOld ? 0 : Links[Id].Sibling;
  }
  /// The stack in frame \p Caller once a callee with history \p Past returns.
  Head resume(std::uint32_t Caller, History Past, bool Ranks);
  bool coversWithin(Head Earlier, Head Later, bool Ranks, std::uint64_t &Steps,
                    std::uint64_t MaxSteps);
  Frame copyPath(Address Pos, const std::vector<std::uint32_t> &Path);

  Buffer<Frame> &Frames;
  /// By frame. The entries of old frames mean nothing.
  Buffer<Link> Links;
  Histories Pasts;
  Opening Opened{};
  std::vector<Head> Heads;
  Buffer<SavedSet> Sets;
  Buffer<Head> SavedHeads;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_MACHINE_STACKGRAPH_H
