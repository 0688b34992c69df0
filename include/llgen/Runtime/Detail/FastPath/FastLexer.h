//===- FastLexer.h - Lexing valid input -------------------------*- C++ -*-===//
//
// At the first error the fast path gives up, and the Machine parses from the
// start. So nothing here reports an error.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_FASTLEXER_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_FASTLEXER_H

#include "llgen/Runtime/Detail/Inlining.h"
#include "llgen/Runtime/Detail/Language.h"
#include "llgen/Runtime/Detail/Lexer/TokenSource.h"

#include <utility>

namespace llgen::detail {

using RawByte = unsigned char;

/// A token that fits in two registers. Its end is the lexer's position.
struct FastToken {
  const RawByte *End = nullptr;
  std::uint32_t Length = 0;
  /// As lexed, so never a computed token.
  TokenKind Kind = InvalidKind;
  /// For a TokenArray. The field also keeps a copy from being two overlapping
  /// moves, which stall.
  std::uint16_t ToCloser = 0;

  LLGEN_INLINE static FastToken of(const RawByte *Begin, const RawByte *End,
                                   TokenKind Kind) {
    return {End, static_cast<std::uint32_t>(End - Begin), Kind};
  }
  /// What a lexer returns to give up. No rule accepts it.
  LLGEN_INLINE static FastToken invalid(const RawByte *At) { return {At}; }

  LLGEN_INLINE bool isLast() const {
    return Kind == EndKind || Kind == InvalidKind;
  }
};

class ContextFilter;
class LineFilter;

/// The part of a lexer's state that most tokens do not touch.
class FastLexer {
public:
  explicit FastLexer(const FastJob &Job)
      : T(Job.Lang.Table->Lex), Rules(T, Job.Lang.Hook), Text(Job.Src.text()),
        Base(reinterpret_cast<const RawByte *>(Job.Src.text().data())),
        Start(Base + Job.Src.start()), End(Base + Job.Src.text().size()),
        Budget(4 * Job.Src.text().size() + 1024), ModeStart(T.ModeStart[0]) {}

  const LexTables &tables() const { return T; }
  const RawByte *first() const { return Start; }
  const RawByte *last() const { return End; }
  bool atStart(const RawByte *P) const { return P == Start; }
  bool atEnd(const RawByte *P) const { return P == End; }

  /// A token that ends where the input starts.
  FastToken start() const { return FastToken::invalid(Start); }
  FastToken finish() const {
    return FastToken::of(End, End,
                         Rules.hasPushed(Current) ? InvalidKind : EndKind);
  }

  LLGEN_INLINE std::uint32_t offset(FastToken Tok) const {
    return static_cast<std::uint32_t>(Tok.End - Base) - Tok.Length;
  }
  /// The token is empty for the place before the first.
  LLGEN_INLINE Token token(FastToken Tok) const {
    if (Tok.Kind == InvalidKind)
      return {};
    return {{reinterpret_cast<const char *>(Tok.End) - Tok.Length, Tok.Length},
            Tok.Kind,
            Range{offset(Tok), offset(Tok) + Tok.Length}};
  }

  /// The next token from \p P on. Generated code leaves rare cases to this.
  FastToken lexByTable(const RawByte *P);
  /// The same as a BatchLexer.
  static FastToken *lexBatch(FastLexer &In, const RawByte *P, FastToken *Out,
                             FastToken *Enough);

  /// A lexer that gives the tokens of \p Plain with the line tokens among them,
  /// from the start of the input on. It is \p Plain if there are none.
  BatchLexer withLineTokens(BatchLexer Plain);
  /// The same for contextual tokens. That lexer goes inside the other.
  BatchLexer withContextualTokens(const Tables &Program, BatchLexer Plain);
  /// See ContextFilter::isInDoubt().
  bool isInDoubt(FastToken Tok) const;
  /// Says that the tokens after \p P are void, and will be lexed again.
  void forgetAfter(const RawByte *P);

  /// Whether lexing stays linear if it goes back from \p P to \p Mark. Where it
  /// would not, the Machine's lexer, which remembers failed scans, is better.
  bool mayBackUp(const RawByte *P, const RawByte *Mark) {
    auto Distance = static_cast<std::size_t>(P - Mark);
    if (Distance > Budget) {
      IsSpent = true;
      return false;
    }
    Budget -= Distance;
    return true;
  }

  std::uint32_t mode() const { return Mode; }

  /// Does what rule \p Number does besides yielding or skipping [Begin, P),
  /// which the DFA has matched. Returns the end of the text that it takes, or
  /// null. It is also null if a contextual token may beat the match.
  const RawByte *finishMatch(std::uint32_t Number, const RawByte *Begin,
                             const RawByte *P);

private:
  friend class ContextFilter;

  template <typename Entry> FastToken lexWith(const RawByte *P);
  template <typename Entry> LexerRule matchRule(const RawByte *&P);
  DFAState firstState(const RawByte *P) const {
    return atStart(P) && T.InputStart ? T.InputStart : ModeStart;
  }
  std::pair<LexerRule, const RawByte *> matchFrom(DFAState State,
                                                  const RawByte *Begin);
  std::pair<LexerRule, const RawByte *> matchSlowly(const RawByte *Begin);
  const RawByte *applyMatch(LexerRule Rule, const RawByte *Begin,
                            const RawByte *P);
  std::pair<LexerRule, const RawByte *>
  takeLexeme(LexerRule Rule, const RawByte *Begin, const RawByte *P);
  std::pair<LexerRule, const RawByte *>
  finishLexeme(LexerRule Rule, const RawByte *Begin, const RawByte *P);

  const LexTables &T;
  TokenSource Rules;
  LexInput Text;
  const RawByte *Base, *Start, *End;
  std::size_t Budget;
  LexState Current;
  /// Its mode, and where the DFA starts in it.
  std::uint32_t Mode = 0;
  DFAState ModeStart;
  ContextFinder Contexts;
  /// Null unless withLineTokens() has made it.
  std::shared_ptr<LineFilter> Lines;
  /// The same for withContextualTokens().
  std::shared_ptr<ContextFilter> Contests;
  /// The text before this cannot be lexed again, since the modes have changed.
  const RawByte *Settled = Start;
  /// Whether a match has failed for its cost, and not for its text.
  bool IsSpent = false;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_FASTLEXER_H
