//===- Program.h - What one direct parser runs ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_PROGRAM_H
#define LLGEN_LIB_EMIT_DIRECT_PROGRAM_H

#include "Recorder.h"

namespace llgen {
struct Compilation;
} // namespace llgen

namespace llgen::direct {

using detail::Cell;

struct Instruction {
  enum Kind : std::uint8_t {
    Match,
    /// A Match that the choice of the production has already made.
    Take,
    Call,
    Return,
    Mark,
    Commit,
    Now,
    /// Keeps the call before it from being a tail call.
    Nothing,
  };
  /// The Arg of a Take whose terminal does not matter.
  static constexpr unsigned AnyTerminal = InvalidKind;

  Kind Does;
  unsigned Arg = 0;
  /// Whether this is a call for which the Machine pushes a frame.
  bool Deepens = false;
  /// For a call, the ForkFrame::Rest that it leaves. Steps that differ only in
  /// this do the same.
  std::uint32_t Rest = 0;

  NonterminalId callee() const { return NonterminalId{Arg}; }
  std::uint64_t encode() const {
    return std::uint64_t{Arg} << 8 | Does << 1 | Deepens;
  }
  /// Whether it needs the next token.
  bool reads() const {
    return Does == Match || Does == Take || Does == Call || Does == Now;
  }
};

/// Terminals that have the same cell of the predict table.
struct Choice {
  Cell Target;
  std::vector<unsigned> Terminals;
};

/// The cell of \p N and \p Terminal or, if that is a fork that the one token
/// decides, the side that is taken.
Cell settledCell(const detail::Tables &T, NonterminalId N, unsigned Terminal);

/// What all of a grammar's direct parsers share: the predict table by rows.
class Choices {
public:
  explicit Choices(const Compilation &C);

  /// Each row is in the order of its cells.
  IndexedVector<NonterminalId, std::vector<Choice>> Rows;
  /// The terminals on which a choice may come to \p At; none if it is dead.
  const std::vector<unsigned> &chosenOn(Cell At) const {
    return ChosenOn[At.encode(NumProductions)];
  }
  const std::vector<unsigned> &chosenOn(ProductionId P) const {
    return chosenOn(Cell::take(P));
  }

private:
  void addRow(const Compilation &C, NonterminalId N);

  unsigned NumProductions;
  std::vector<std::vector<unsigned>> ChosenOn;
};

/// The live part of the Machine's program, with only what a recorder wants.
class Program {
public:
  Program(const Compilation &C, const Choices &Table, const Recorder &Keeper);

  /// Runs of steps, each of which ends with Return.
  std::vector<Instruction> Steps;
  /// By step, its nonterminal. The entry points belong to one past the last.
  std::vector<NonterminalId> Owners;
  /// Where each entry point and each distinct production starts.
  std::vector<unsigned> Entries, Bodies;
  static constexpr unsigned Dead = ~0U;
  /// Each production's first step, or Dead. Productions of one nonterminal that
  /// have the same steps share them.
  IndexedVector<ProductionId, unsigned> Starts;
  /// A bound on the Machine's frames that a call stands for, besides its own.
  unsigned SkippedFrames = 0;
  /// Whether a Predictor reads the stack. Every call that has symbols after it
  /// must then leave a frame that says which.
  bool ShowsStack;

  unsigned endOf(unsigned Pos) const;
  bool isTailCall(unsigned Pos) const {
    return Steps[Pos].Does == Instruction::Call &&
           Steps[Pos + 1].Does == Instruction::Return;
  }
};

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_PROGRAM_H
