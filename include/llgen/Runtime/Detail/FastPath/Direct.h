//===- Direct.h - What direct-coded parsers are made of ---------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_DIRECT_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_DIRECT_H

#include "llgen/Runtime/Detail/FastPath/BlockLexer.h"
#include "llgen/Runtime/Detail/FastPath/Predictor.h"
#include "llgen/Runtime/Detail/FastPath/UTF8Check.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/TreeWriter.h"

#include <array>

namespace llgen::detail {

/// A set of terminals, as bits that the compiler works out.
template <TokenKind... Kinds> struct TokenSet {
  static constexpr std::size_t NumWords = std::max({Kinds...}) / 64 + 1;
  static constexpr std::array<std::uint64_t, NumWords> Bits = [] {
    std::array<std::uint64_t, NumWords> Words{};
    for (TokenKind Kind : {Kinds...})
      Words[Kind / 64] |= std::uint64_t{1} << Kind % 64;
    return Words;
  }();
};

template <TokenKind... Kinds> LLGEN_INLINE bool isOneOf(TokenKind Kind) {
  using Set = TokenSet<Kinds...>;
  return Kind < 64 * Set::NumWords && (Set::Bits[Kind / 64] >> Kind % 64 & 1);
}

/// Runs a grammar's %if and %now, with \p Next in a TokenQueue. Hooks is the
/// grammar's Semantics. That class is final, so the compiler inlines just one
/// block of the user's code into each of these functions.
template <typename Hooks> class DirectHooks {
public:
  DirectHooks(const FastJob &Job, const FastLexer &Input)
      : Sem(static_cast<Hooks &>(Job.Sem)), In(Input) {}

  template <std::uint32_t Predicate>
  LLGEN_NOINLINE bool holds(const FastToken *Next) const {
    return Sem.predicate(Predicate, In.token(Next[-1]), In.token(*Next));
  }
  template <std::uint32_t Block>
  LLGEN_NOINLINE void now(const FastToken *Next) const {
    Sem.now(Block, In.token(Next[-1]), In.token(*Next));
  }

private:
  Hooks &Sem;
  const FastLexer &In;
};

/// Return addresses. Pages that a parse does not reach are never touched.
template <typename Entry> class DirectStack {
public:
  /// Each entry, and the empty stack, stands for at most \p FramesPerEntry of
  /// the Machine's frames.
  LLGEN_INLINE DirectStack(const FastJob &Job, std::size_t FramesPerEntry) {
    std::size_t Size =
        std::min({Job.MaxDepth / FramesPerEntry, MaxEntries,
                  1024 + EntriesPerByte * Job.Src.text().size()});
    Storage.reset(new Entry[Size]);
    Top = Storage.get();
    Limit = Top + Size;
  }

  /// The parser must give up when this holds.
  LLGEN_INLINE bool isFull() const { return Top == Limit; }
  /// Returns false if that fills the stack.
  LLGEN_INLINE bool push(Entry Value) {
    *Top++ = Value;
    return !isFull();
  }
  LLGEN_INLINE Entry pop() { return *--Top; }
  LLGEN_INLINE Entry *end() const { return Top; }

private:
  /// Deeper input is left to the Machine. A parser that forks needs more room,
  /// since it pushes a frame for nearly every call.
  static constexpr bool Forks = std::is_same_v<Entry, ForkFrame>;
  static constexpr std::size_t MaxEntries = std::size_t{1} << (Forks ? 22 : 20);
  static constexpr std::size_t EntriesPerByte = Forks ? 16 : 8;

  std::unique_ptr<Entry[]> Storage;
  Entry *Top, *Limit;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_DIRECT_H
