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

namespace llgen::lookahead {

enum class StackId : std::uint32_t {};

/// Stacks that share their tails. Those of one shape can stand in for each
/// other, and the first that is made is canonical.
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
    /// Whether it has gone into the parser's stack, or into such a guess.
    bool HasReturned;
    std::uint32_t Arg;
    NonterminalId Entry;
    StackId Below;
    /// Stacks with the same shape derive the same strings.
    unsigned Shape;
  };
  /// A way past the closer of the innermost open bracket.
  struct Exit {
    /// A hash of the symbols before the closer. A collision may drop a later
    /// side, and so at worst makes the fast path give up.
    unsigned Inside;
    StackId To;
  };

  /// Its work is added to \p Steps.
  Stacks(const Outline &Program, std::uint64_t &Steps);

  static constexpr StackId Anything{0};
  /// The Entry of a guess at the parser's own stack.
  static constexpr NonterminalId NoEntry{~0U};
  StackId context(unsigned NumPopped);
  /// Stands for all that can come after \p N in a sentence.
  StackId outside(NonterminalId N);
  /// \p First may be NoAddress.
  StackId push(Address First, StackId Below);

  const Frame &top(StackId S) const { return Frames[S]; }
  /// Work that is done on this stack is shared by all of its shape.
  StackId canonical(StackId S) const {
    return Shapes[Frames[S].Shape].Canonical;
  }
  /// \p S without the first symbol of its top frame.
  StackId advance(StackId S);
  /// \p S, which starts with a Call, inside that one of the callee's ways.
  StackId enter(StackId S, unsigned Way);
  /// What \p S, whose top is a Guess, may return to.
  llvm::ArrayRef<StackId> returns(StackId S);
  llvm::ArrayRef<Exit> exits(StackId S);
  void charge(std::uint64_t Count) { Steps += Count; }
  unsigned numShapes() const { return Shapes.size(); }

private:
  static constexpr StackId Unknown{~0U};
  struct ShapeInfo {
    /// The shape without its first symbol.
    unsigned Tail;
    StackId Canonical;
  };
  /// What has been worked out for a stack.
  struct Cache {
    /// For a Call, what the callee returns to.
    StackId Caller = Unknown;
    /// The results of enter() by way, or the result of returns().
    llvm::MutableArrayRef<StackId> Next;
  };

  StackId intern(Frame::Kind Is, std::uint32_t Arg, NonterminalId Entry,
                 StackId Below);
  StackId add(Frame::Kind Is, std::uint32_t Arg, NonterminalId Entry,
              StackId Below, unsigned Shape);
  StackId push(Address First, StackId Below, unsigned Shape);
  unsigned prepend(std::uint64_t Symbol, unsigned Tail);
  unsigned shapeOf(Address First, StackId Below);
  StackId callerOf(StackId Call);

  const Outline &Program;
  std::uint64_t &Steps;
  IndexedVector<StackId, Frame> Frames;
  IndexedVector<StackId, Cache> Caches;
  std::vector<ShapeInfo> Shapes;
  /// By first symbol and tail.
  llvm::DenseMap<std::pair<std::uint64_t, unsigned>, unsigned> ShapeNumbers;
  /// By shape.
  llvm::DenseMap<unsigned, llvm::ArrayRef<Exit>> Exits;
  llvm::BumpPtrAllocator Storage;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_STACKS_H
