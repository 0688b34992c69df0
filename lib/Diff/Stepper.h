//===- Stepper.h - A parser that is fed one token at a time -----*- C++ -*-===//

#ifndef LLGEN_LIB_DIFF_STEPPER_H
#define LLGEN_LIB_DIFF_STEPPER_H

#include "Alphabet.h"
#include "llgen/Analysis/Candidates.h"
#include "llgen/Analysis/StackPool.h"

#include "llvm/ADT/SparseBitVector.h"

#include <map>

namespace llgen::diff {

/// Whether a rule has %newline, so that one stack can put an end to another.
bool hasNewline(const BNF &B);

/// Runs a predict table over states that are cheap to keep and to compare. A
/// %if holds only where its alternative is the last one left.
class Stepper {
public:
  /// One stack or, after a fork, a set of them. Their order decides only the
  /// tree, and so is not kept.
  struct State {
    /// For a set, its number.
    StackPool::Id Stack = StackPool::Empty;
    /// Names the tokens that are fed but not read, as a %peek waits for more.
    std::uint32_t Waiting = 0;

    static constexpr std::uint32_t IsSet = ~0U;

    bool isDead() const { return Stack == StackPool::Empty; }
    std::uint64_t key() const { return std::uint64_t{Waiting} << 32 | Stack; }
    bool operator==(State Other) const { return key() == Other.key(); }
    bool operator<(State Other) const { return key() < Other.key(); }
  };

  /// Stacks share no callee here, so nested forks can multiply them.
  static constexpr std::size_t MaxForks = 256;

  explicit Stepper(const Compilation &C);

  State start(RuleId Rule);
  /// Returns nothing if the token leads to more than MaxForks stacks. The
  /// tokens so far are a sentence if the end of input leaves a state that is
  /// not dead.
  std::optional<State> feed(State From, InputToken Token);
  /// A superset of the tokens that feed() can take at \p At.
  llvm::BitVector candidates(State At) const;
  /// A superset of those that bring distance() down.
  llvm::BitVector shortcuts(State At) const;
  /// No sentence goes on from \p At with fewer tokens than this.
  std::uint32_t distance(State At) const;
  /// \p At with each stack cut after \p Depth symbols that cannot be empty.
  State summary(State At, unsigned Depth);

  /// How many choices of a production all calls so far have made.
  std::uint64_t numChoices() const { return NumChoices; }
  /// Whether the gap before the token may have mattered to the last feed().
  bool askedGap() const { return AskedGap; }
  /// Whether it has kept a stack past %newline that might have had to yield,
  /// because a guard was still waiting for tokens.
  bool isTooLenient() const { return IsTooLenient; }

private:
  enum class Answer { No, Yes, Wait };
  using Tokens = llvm::ArrayRef<InputToken>;

  void findOpenings();
  llvm::ArrayRef<State> stacksOf(const State &At) const;
  State unite(llvm::SmallVectorImpl<State> &Members);
  std::uint32_t nameOf(Tokens Waiting);

  Answer expand(StackPool::Id &Stack, Tokens Ahead);
  Answer match(StackPool::Id &Stack, TerminalId Token) const;
  Answer read(StackPool::Id &Stack, Tokens Ahead);
  bool readAll(StackPool::Id Stack, Tokens Ahead,
               llvm::SmallVectorImpl<State> &Out);
  std::optional<State> feedAll(State From, InputToken Token);
  bool isWaiting(State At) const;

  const Compilation &C;
  StackPool Stacks;
  /// The stack once the end of input is read.
  const StackPool::Id Accepted;
  /// By nonterminal that cannot be empty, the tokens that start its shortest
  /// strings.
  IndexedVector<NonterminalId, llvm::SparseBitVector<>> Openings;
  std::vector<std::vector<InputToken>> Queues = {{}};
  std::map<std::vector<InputToken>, std::uint32_t> QueueIds;
  /// Set 0 is empty, and each other has at least two stacks, sorted.
  std::vector<llvm::ArrayRef<State>> Sets = {{}};
  std::map<std::vector<State>, std::uint32_t> SetIds;
  /// The later sides of the forks that readAll() has met, each with the number
  /// of tokens that it has still to read.
  std::vector<std::pair<StackPool::Id, std::size_t>> Forked;
  /// By stack and token, what read() answers and the stack that it leaves.
  llvm::DenseMap<std::pair<StackPool::Id, std::uint32_t>,
                 std::pair<Answer, StackPool::Id>>
      Outcomes;
  std::uint64_t NumChoices = 0;
  bool AskedGap = false;
  const bool HasNewline;
  /// Whether %newline fails, to see if a stack takes the token without it.
  bool BarsNewline = false;
  bool IsTooLenient = false;
};

} // namespace llgen::diff

#endif // LLGEN_LIB_DIFF_STEPPER_H
