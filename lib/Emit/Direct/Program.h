//===- Program.h - What one direct parser runs ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_PROGRAM_H
#define LLGEN_LIB_EMIT_DIRECT_PROGRAM_H

#include "Recorder.h"

namespace llgen {
struct Compilation;
} // namespace llgen

namespace llgen::direct {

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
  unsigned Cell;
  std::vector<unsigned> Terminals;
};

/// What all of a grammar's direct parsers share: the predict table by rows.
class Choices {
public:
  explicit Choices(const Compilation &C);

  /// By nonterminal, in the order of their cells.
  std::vector<std::vector<Choice>> Rows;
  /// By cell, the terminals on which it may be come to; none if it is dead.
  std::vector<std::vector<unsigned>> ChosenOn;

private:
  void addRow(const Compilation &C, unsigned Nonterminal);
};

/// The live part of the Machine's program, with only what a recorder wants.
class Program {
public:
  Program(const Compilation &C, const Choices &Table, const Recorder &Keeper);

  /// Runs of steps, each of which ends with Return.
  std::vector<Instruction> Steps;
  /// By step, its nonterminal; for those of an entry point, the number of them.
  std::vector<unsigned> Owners;
  /// Where each entry point and each distinct production starts.
  std::vector<unsigned> Entries, Bodies;
  static constexpr unsigned Dead = ~0U;
  /// By production, or Dead. Those of a nonterminal that are alike start
  /// together.
  std::vector<unsigned> Starts;
  /// A bound on the Machine's frames that a call stands for, besides its own.
  unsigned SkippedFrames = 0;

  unsigned endOf(unsigned Pos) const;
  bool isTailCall(unsigned Pos) const {
    return Steps[Pos].Does == Instruction::Call &&
           Steps[Pos + 1].Does == Instruction::Return;
  }
};

/// Whether a token of kind \p Found can stand for terminal \p Wanted.
inline bool fits(const detail::Tables &T, unsigned Found, unsigned Wanted) {
  return Found == Wanted || T.Base[Found] == Wanted;
}

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_PROGRAM_H
