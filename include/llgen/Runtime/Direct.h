//===- Direct.h - What direct-coded parsers are made of ---------*- C++ -*-===//
//
// A direct-coded parser only recognises and logs. Whatever goes wrong, it gives
// up and the table driver starts afresh, so nothing here reports an error.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DIRECT_H
#define LLGEN_RUNTIME_DIRECT_H

#include "llgen/Runtime/Parse.h"
#include "llgen/Runtime/Scan.h"
#include "llgen/Runtime/UTF8Check.h"

#include <algorithm>
#include <initializer_list>

namespace llgen::detail {

/// A token that fits in two registers. Its end is the lexer's position.
struct DirectToken {
  const RawByte *End = nullptr;
  std::uint32_t Length = 0;
  /// Lexed, or the computed token that it is now.
  TokenKind Kind = InvalidKind;
  TokenKind Lexed = InvalidKind;

  LLGEN_INLINE static DirectToken of(const RawByte *Begin, const RawByte *End,
                                     TokenKind Kind) {
    return {End, static_cast<std::uint32_t>(End - Begin), Kind, Kind};
  }
  /// What a lexer returns to give up. No rule accepts it.
  LLGEN_INLINE static DirectToken invalid(const RawByte *At) { return {At}; }
};

/// The part of a lexer's state that most tokens do not touch.
class DirectInput {
public:
  explicit DirectInput(const Source &Src)
      : Base(reinterpret_cast<const RawByte *>(Src.text().data())),
        Start(Base + Src.start()), End(Base + Src.text().size()),
        Budget(2 * Src.text().size() + 1024) {}

  /// A token that ends where the input starts.
  DirectToken start() const { return DirectToken::invalid(Start); }
  bool atStart(const RawByte *P) const { return P == Start; }
  bool atEnd(const RawByte *P) const { return P == End; }
  DirectToken finish() const {
    return DirectToken::of(End, End, Outer.empty() ? EndKind : InvalidKind);
  }

  /// Whether all of the input is UTF-8. The DFA does not tell.
  bool isUTF8() const { return detail::isUTF8(Start, End); }

  Range range(DirectToken Tok) const {
    auto Offset = static_cast<std::uint32_t>(Tok.End - Base);
    return {Offset - Tok.Length, Offset};
  }

  /// Whether lexing stays linear if it goes back from \p P to \p Mark. Where it
  /// would not, the table lexer, which remembers failed scans, is better.
  bool mayBackUp(const RawByte *P, const RawByte *Mark) {
    auto Distance = static_cast<std::size_t>(P - Mark);
    if (Distance > Budget)
      return false;
    Budget -= Distance;
    return true;
  }

  std::uint32_t mode() const { return Mode; }
  void pushMode(std::uint32_t Inner) {
    Outer.push_back(Mode);
    Mode = Inner;
  }
  void popMode() {
    if (Outer.empty())
      return;
    Mode = Outer.back();
    Outer.pop_back();
  }

  /// Returns the end of the comment whose opener ends at \p P, or null.
  const RawByte *skipNested(const RawByte *P, std::string_view Opener,
                            std::string_view Closer) const {
    for (std::size_t Depth = 1; Depth;) {
      if (P == End)
        return nullptr;
      if (startsWith(P, Closer)) {
        P += Closer.size();
        --Depth;
      } else if (startsWith(P, Opener)) {
        P += Opener.size();
        ++Depth;
      } else {
        ++P;
      }
    }
    return P;
  }

  /// Returns the end of the token of which the DFA matched [Begin, P), or null.
  const RawByte *runHook(LexHook Hook, std::uint32_t Number,
                         const RawByte *Begin, const RawByte *P) const {
    std::size_t Length =
        Hook(Number, rest(Begin), static_cast<std::size_t>(P - Begin));
    P = Begin + std::min(Length, rest(Begin).size());
    // A token that ends inside a character may be an encoding error.
    return Length && !Span<0x80, 0xBF>::has(*P) ? P : nullptr;
  }

private:
  std::string_view rest(const RawByte *P) const {
    return {reinterpret_cast<const char *>(P),
            static_cast<std::size_t>(End - P)};
  }
  bool startsWith(const RawByte *P, std::string_view Text) const {
    return *P == static_cast<RawByte>(Text[0]) &&
           rest(P).substr(0, Text.size()) == Text;
  }

  const RawByte *Base, *Start, *End;
  std::size_t Budget;
  std::uint32_t Mode = 0;
  std::vector<std::uint32_t> Outer;
};

/// Return addresses. Pages that a parse does not reach are never touched.
template <typename Entry> class DirectStack {
public:
  /// Each entry, and the empty stack, stands for at most \p FramesPerEntry of
  /// the table driver's frames.
  LLGEN_INLINE DirectStack(std::size_t MaxDepth, std::size_t FramesPerEntry) {
    std::size_t Size = std::min(MaxDepth / FramesPerEntry, MaxEntries);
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

private:
  /// Deeper input is left to the table driver.
  static constexpr std::size_t MaxEntries = std::size_t{1} << 20;

  std::unique_ptr<Entry[]> Storage;
  Entry *Top, *Limit;
};

/// Appends to the log out of line, which keeps a large parser quick to compile.
template <bool Logging> class DirectLog {
public:
  DirectLog(const DirectInput &Input, Log *Record) : In(Input), Out(Record) {}

  template <typename... Event> LLGEN_NOINLINE void mark(Event... Events) {
    (Out->Events.push_back(static_cast<std::uint32_t>(Events)), ...);
  }

  LLGEN_NOINLINE void consume(DirectToken Tok, TokenKind As) {
    Lexeme &L = Out->Tokens.emplace_back();
    L.Offset = In.range(Tok).Begin;
    L.Length = Tok.Length;
    L.Kind = Tok.Lexed;
    Out->Events.push_back(As);
  }

private:
  const DirectInput &In;
  Log *Out;
};

template <> class DirectLog<false> {
public:
  DirectLog(const DirectInput &, Log *) {}
  template <typename... Event> LLGEN_INLINE void mark(Event...) {}
  LLGEN_INLINE void consume(DirectToken, TokenKind) {}
};

using DirectLexer = DirectToken (*)(DirectInput &, const RawByte *);
/// Returns the computed token that \p Next is, or else its own kind.
using DirectClassifier = TokenKind (*)(Semantics &, const Token &Prev,
                                       const Token &Next);

/// The tokens around the parser, for a grammar with %peek, %if or %now. Token 0
/// is the next one. Classify is null if no token is computed.
template <DirectLexer Lex> class DirectWindow {
public:
  DirectWindow(const Source &Text, DirectInput &Input, Semantics &Code,
               DirectClassifier Classifier)
      : Src(Text), In(Input), Sem(Code), Classify(Classifier),
        Next(Input.start()) {}

  /// Moves past the next token, and returns the one after it.
  LLGEN_NOINLINE DirectToken advance() {
    Previous = Next;
    if (Ahead.empty()) {
      Next = Lex(In, Next.End);
    } else {
      Next = Ahead.front();
      Ahead.erase(Ahead.begin());
    }
    Next.Kind = classify(Previous, Next);
    return Next;
  }

  /// Whether token \p I is one of the sorted \p Kinds.
  LLGEN_NOINLINE bool sees(std::size_t I,
                           std::initializer_list<TokenKind> Kinds) {
    while (Ahead.size() < I)
      Ahead.push_back(Lex(In, at(Ahead.size()).End));
    return std::binary_search(Kinds.begin(), Kinds.end(),
                              I ? classify(at(I - 1), at(I)) : Next.Kind);
  }

  LLGEN_NOINLINE bool holds(std::uint32_t Predicate) {
    return Sem.predicate(Predicate, token(Previous), token(Next));
  }

  /// Runs a %now block, and returns what the next token is after it.
  LLGEN_NOINLINE DirectToken now(std::uint32_t Block) {
    Sem.now(Block, token(Previous), token(Next));
    Next.Kind = classify(Previous, Next);
    return Next;
  }

private:
  DirectToken at(std::size_t I) const { return I ? Ahead[I - 1] : Next; }

  Token token(DirectToken Tok) const {
    return Tok.Lexed == InvalidKind ? Token()
                                    : Token(Src, Tok.Lexed, In.range(Tok));
  }

  TokenKind classify(DirectToken Before, DirectToken Tok) const {
    if (!Classify || Tok.Lexed == InvalidKind)
      return Tok.Lexed;
    return Classify(Sem, token(Before), token(Tok));
  }

  const Source &Src;
  DirectInput &In;
  Semantics &Sem;
  DirectClassifier Classify;
  DirectToken Previous, Next;
  std::vector<DirectToken> Ahead;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DIRECT_H
