//===- Stacks.h - A finite picture of parser stacks -------------*- C++ -*-===//
//
// An automaton's state is a set of stacks, so there must be finitely many. A
// stack is exact until a return address would be on it twice. The frames of
// that recursion then give way to one Guess, from which a nonterminal returns
// to any of its callers in the same cycle. So `a<b>` is followed exactly, and
// the depth of `a<b<c>>` is forgotten. The frames under the recursion stay,
// since they are what tells the sides of a fork apart.
//
// A call between brackets is never part of such a cycle. An automaton skips the
// groups that nest, so those calls cannot pile up.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_STACKS_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_STACKS_H

#include "Outline.h"

#include "llvm/Support/Allocator.h"

#include <optional>

namespace llgen::lookahead {

enum class StackId : std::uint32_t {};

/// Stacks that share their tails. Equal stacks have equal numbers.
class Stacks {
public:
  struct Frame {
    enum Kind : std::uint8_t {
      At,       ///< The symbols from address Arg on.
      Context,  ///< The parser's own stack, less its top Arg frames.
      Guess,    ///< Nonterminal Arg returns to any caller, up to Entry.
      Anything, ///< Matches any tokens.
    };
    Kind Is;
    /// Whether the stack ends in a guess at the parser's own.
    bool IsOutside;
    /// The Arg of the Context that it ends in, if any.
    std::uint8_t NumPopped;
    std::uint32_t Arg;
    NonterminalId Entry;
    StackId Below;
    /// Stacks with the same shape derive the same strings.
    unsigned Shape;
  };
  /// What a Call or a Guess may turn into before the next token.
  struct Expansion {
    StackId To;
    /// As in Outline::Way.
    unsigned Barred, Guard;
  };
  /// A way past the closer of the innermost open bracket.
  struct Exit {
    /// Exits with the same number have the same symbols before the closer.
    unsigned Inside;
    StackId To;
  };

  /// Its work is added to \p Steps.
  Stacks(const Outline &Program, std::uint64_t &Steps);

  static constexpr StackId Anything{0};
  StackId context(unsigned NumPopped);
  /// Stands for all that can come after \p N in a sentence.
  StackId outside(NonterminalId N);
  /// \p First may be NoAddress.
  StackId push(Address First, StackId Below);

  const Frame &top(StackId S) const { return Frames[S]; }
  /// \p S without the first symbol of its top frame.
  StackId advance(StackId S);
  llvm::ArrayRef<Expansion> expand(StackId S);
  llvm::ArrayRef<Exit> exits(StackId S);
  unsigned numShapes() const { return Shapes.size() + 1; }

private:
  static constexpr NonterminalId NoEntry{~0U};
  /// What has been worked out for a stack.
  struct Cache {
    std::optional<StackId> Advanced;
    std::optional<llvm::ArrayRef<Expansion>> Expansions;
  };

  StackId intern(Frame::Kind Is, std::uint32_t Arg, NonterminalId Entry,
                 StackId Below);
  unsigned prepend(std::uint64_t Symbol, unsigned Shape);
  unsigned shapeOf(const Frame &F);
  StackId pushReturn(Address Rest, StackId Below);
  void expandGuess(Frame F, llvm::SmallVectorImpl<Expansion> &Out);

  const Outline &Program;
  std::uint64_t &Steps;
  IndexedVector<StackId, Frame> Frames;
  IndexedVector<StackId, Cache> Caches;
  llvm::DenseMap<std::pair<std::uint64_t, unsigned>, StackId> Known;
  llvm::DenseMap<std::pair<std::uint64_t, unsigned>, unsigned> Shapes;
  llvm::DenseMap<unsigned, llvm::ArrayRef<Exit>> Exits;
  llvm::BumpPtrAllocator Storage;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_STACKS_H
