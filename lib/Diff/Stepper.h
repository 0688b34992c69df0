//===- Stepper.h - A parser that is fed one token at a time -----*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_STEPPER_H
#define LLGEN_LIB_DIFF_STEPPER_H

#include "Alphabet.h"
#include "llgen/Analysis/StackPool.h"

#include <map>

namespace llgen::diff {

/// Runs a predict table over states that are cheap to keep and to compare. A
/// %if holds only where its alternative is the last one left.
class Stepper {
public:
  struct State {
    StackPool::Id Stack = StackPool::Empty;
    /// Names the tokens that are fed but not read, as a %peek waits for more.
    std::uint32_t Waiting = 0;

    bool isDead() const { return Stack == StackPool::Empty; }
    std::uint64_t key() const { return std::uint64_t{Waiting} << 32 | Stack; }
  };

  explicit Stepper(const Compilation &C);

  State start(RuleId Rule);
  State feed(State From, TerminalId Token);
  /// A superset of the tokens that feed() can take at \p At.
  llvm::BitVector candidates(State At) const;
  /// Whether the tokens fed so far are a sentence.
  bool accepts(State At);
  /// No sentence goes on from \p At with fewer tokens than this.
  std::uint32_t distance(State At) const;
  /// \p At with its stack cut after \p Depth symbols that cannot be empty.
  State summary(State At, unsigned Depth);

  /// How many choices of a production all calls so far have made.
  std::uint64_t numChoices() const { return NumChoices; }

private:
  enum class Answer { No, Yes, Wait };

  Answer expand(StackPool::Id &Stack, llvm::ArrayRef<TerminalId> Ahead);
  Answer match(StackPool::Id &Stack, TerminalId Token) const;
  Answer read(StackPool::Id &Stack, llvm::ArrayRef<TerminalId> Ahead);
  Answer readAll(StackPool::Id &Stack, llvm::ArrayRef<TerminalId> &Ahead);

  const Compilation &C;
  StackPool Stacks;
  std::vector<std::vector<TerminalId>> Queues = {{}};
  std::map<std::vector<TerminalId>, std::uint32_t> QueueIds;
  /// By stack and token, what read() answers and the stack that it leaves.
  llvm::DenseMap<std::pair<StackPool::Id, std::uint32_t>,
                 std::pair<Answer, StackPool::Id>>
      Outcomes;
  std::uint64_t NumChoices = 0;
};

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_STEPPER_H
