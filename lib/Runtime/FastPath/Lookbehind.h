//===- Lookbehind.h - What the last tokens rule out -------------*- C++ -*-===//
//
// The fast path has one stack, so it cannot ask all the machine's stacks
// whether they take a token. But the last few tokens mostly prove that none
// does. In JavaScript,
//
//   x = /      No stack takes `/` as a division.
//   f(x) /     None takes a regular expression, as no `if` comes before the
//   `(`. f(x) g     None takes `g`, unless it passes %newline.
//
// This is Earley's parser, run backwards from the token in question and with
// any stack allowed below. It passes over a pair of brackets in one step. A
// guard that looks further than one token may go either way, so a state that is
// dead is a proof, and one that is alive says nothing. The states form a trie,
// so a question that comes again costs a look-up for each token.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_FASTPATH_LOOKBEHIND_H
#define LLGEN_LIB_RUNTIME_FASTPATH_LOOKBEHIND_H

#include "llgen/Runtime/Detail/Lexer/Gap.h"

#include <deque>
#include <unordered_map>

namespace llgen::detail {

class Lookbehind {
public:
  /// A token that has been read, or a whole pair of brackets.
  struct PastToken {
    /// As lexed. It is EndKind for the start of the input.
    TokenKind Kind;
    /// The gap before it.
    Gap Before;
    /// If Kind is an opener and all up to its closer is left out, that closer.
    TokenKind Closer = EndKind;
  };

  /// The stacks that could take some token, after the tokens read so far.
  enum class State : std::uint32_t {
    Dead,   ///< There are none.
    Unsure, ///< Nothing more can be learnt.
  };

  /// Once \p MaxSteps are spent, every new state is Unsure.
  Lookbehind(const Tables &Table, std::int64_t MaxSteps);

  /// The stacks that take a \p Next after the gap \p Before.
  State start(TokenKind Next, Gap Before, bool MayPassNewline);
  /// Those of \p From whose last token was \p Last.
  State step(State From, PastToken Last);

  /// Whether each of two states may still have stacks.
  struct Survivors {
    bool First, Second;
  };
  /// Steps both states until one is dead, for at most \p MaxTokens. \p Previous
  /// returns the PastTokens from last to first, or nothing if it has no more.
  template <typename Fn>
  Survivors compare(State First, State Second, Fn Previous,
                    std::uint32_t MaxTokens) {
    // If only one has stacks to begin with, it is that one which is tested.
    bool IsAlone = Second == State::Dead;
    for (; MaxTokens && First != State::Dead &&
           (IsAlone || Second != State::Dead);
         --MaxTokens) {
      std::optional<PastToken> Last = Previous();
      if (!Last)
        break;
      First = step(First, *Last);
      Second = step(Second, *Last);
      if (Last->Kind == EndKind)
        break;
    }
    return {First != State::Dead, Second != State::Dead};
  }

  /// Gives compare() the fast path's tokens before \p At. \p First is only the
  /// place before the earliest of them, or else the start of the input.
  auto tokensBefore(const FastToken *At, const FastToken *First) {
    return [this, At, First]() mutable { return takeLast(At, First); };
  }

  /// The gap before \p At, as start() and step() need it.
  Gap gapBefore(const FastToken *At) const;

  /// The steps that a parse of \p NumBytes may spend here. With more, this
  /// would take longer than the Machine's parse.
  static std::int64_t allowanceFor(std::size_t NumBytes) {
    return (1 << 20) + 64 * static_cast<std::int64_t>(NumBytes);
  }

private:
  /// Returns whether steps are left.
  bool charge(std::int64_t Steps) { return (Balance -= Steps) >= 0; }
  std::optional<PastToken> takeLast(const FastToken *&At,
                                    const FastToken *First);

  /// Stands for all the callers of a nonterminal.
  static constexpr State Anywhere = State::Unsure;

  /// A production whose operations from Pos on have been matched. Its end lies
  /// in the state Origin, or else past the token that is in question.
  struct Item {
    Address Pos;
    State Origin;
  };

  /// The items at a place between two tokens.
  struct Place {
    /// The token after it.
    TokenKind Next;
    Gap Before;
    bool MayPassNewline;
    bool IsClosed = false;
    /// Whether the input may start here.
    bool IsFirst = false;
    /// Once it is closed, only those that have a Match before Pos.
    std::vector<Item> Items = {};
    /// By nonterminal that ends here, the items at its calls.
    std::unordered_map<std::uint32_t, std::vector<Item>> Callers = {};
  };

  Place &placeOf(State S) { return Places[index(S) - 2]; }
  State add(Place New);
  void indexProgram();
  bool fits(TokenKind Lexed, Op O) const;
  bool mayChoose(ProductionId P, const Place &At);
  bool mayLeadTo(Cell From, ProductionId P, TokenKind Kind, const Place &At);
  template <typename Fn> void forEachCaller(Item Done, Fn Visit);
  bool isNew(Item I, std::uint32_t Depth = 0);
  void close(State S);
  bool skipBrackets(std::vector<Item> &Items);
  State takeStep(State From, PastToken Last);

  const Tables &T;
  std::int64_t Balance;
  /// By state, from the third on.
  std::deque<Place> Places;
  /// By a state and a PastToken, the next state. start() counts as a step from
  /// Dead or from Unsure.
  std::unordered_map<std::uint64_t, State> Known;

  /// \name The program, read backwards. These are empty until it is needed.
  /// @{
  static constexpr ProductionId NoProduction{~0U};
  /// By address, the production that starts there, if any.
  IndexedVector<Address, ProductionId> Starting;
  IndexedVector<ProductionId, NonterminalId> Owners;
  /// By production, the address of its Return.
  IndexedVector<ProductionId, Address> Ends;
  /// The calls of each nonterminal form a list, which ends at NoAddress.
  static constexpr Address NoAddress{~0U};
  IndexedVector<NonterminalId, Address> FirstCall;
  IndexedVector<Address, Address> NextCall;
  /// By terminal, whether %layout or %implied makes it.
  std::vector<bool> IsLineToken;
  /// @}

  /// The items that the current search has met: by address, a list in Met.
  struct MetItem {
    State Origin;
    std::uint32_t Depth, Next;
  };
  std::vector<MetItem> Met;
  IndexedVector<Address, std::pair<std::uint32_t, std::uint32_t>> FirstMet;
  std::uint32_t NumSearches = 0;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_FASTPATH_LOOKBEHIND_H
