//===- DirectWindow.h - Tokens for %peek, %if and %now ----------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DIRECTWINDOW_H
#define LLGEN_RUNTIME_DIRECTWINDOW_H

#include "llgen/Runtime/DirectInput.h"

namespace llgen::detail {

/// What a parser of valid input needs to see around its next token. The parser
/// holds that token and the one before, in registers if it uses them.
///
/// Reader has `lex(In, P)`; `classify(Lexed, Holds)`, which returns the token
/// that the predicates make of a lexed one; and `ReadsPrev`, which is false if
/// those predicates ignore $prev. Hooks is the grammar's Semantics. If that
/// class is final, its code is inlined.
template <typename Reader, typename Hooks> class DirectWindow {
public:
  DirectWindow(const QuickJob &Job, DirectInput &Input, Reader Tokens = {})
      : In(Input), Sem(static_cast<Hooks &>(Job.Sem)), Read(Tokens),
        Ahead(Job.Lang.Table->Lookahead) {}

  /// Returns the token after \p Last.
  LLGEN_NOINLINE DirectToken advance(DirectToken Last) {
    DirectToken Tok = NumAhead ? takeAhead() : Read.lex(In, Last.End);
    Tok.Kind = classify(Last, Tok);
    return Tok;
  }

  /// The kind of the token that is \p I places after \p Next.
  LLGEN_INLINE TokenKind peek(DirectToken Next, std::size_t I) {
    return I ? lookPast(Next, I) : Next.Kind;
  }

  LLGEN_INLINE bool holds(std::uint32_t Predicate, DirectToken Prev,
                          DirectToken Next) {
    return Sem.predicate(Predicate, token(Prev), token(Next));
  }

  /// Runs a %now block, and returns what \p Next is after it.
  LLGEN_INLINE DirectToken now(std::uint32_t Block, DirectToken Prev,
                               DirectToken Next) {
    Sem.now(Block, token(Prev), token(Next));
    if (Read.classify(Next.Lexed, [](std::uint32_t) { return true; }) !=
        Next.Lexed)
      Next.Kind = reclassify(Reader::ReadsPrev ? Prev : DirectToken(), Next);
    return Next;
  }

  /// Runs a %now block that does not read $next, before that is lexed.
  LLGEN_INLINE void now(std::uint32_t Block, DirectToken Prev) {
    Sem.now(Block, token(Prev), Token());
  }

private:
  LLGEN_INLINE DirectToken takeAhead() {
    DirectToken First = Ahead[0];
    for (std::size_t I = 1; I != NumAhead; ++I)
      Ahead[I - 1] = Ahead[I];
    --NumAhead;
    return First;
  }

  LLGEN_NOINLINE TokenKind lookPast(DirectToken Next, std::size_t I) {
    for (; NumAhead < I; ++NumAhead)
      Ahead[NumAhead] =
          Read.lex(In, NumAhead ? Ahead[NumAhead - 1].End : Next.End);
    return classify(I > 1 ? Ahead[I - 2] : Next, Ahead[I - 1]);
  }

  LLGEN_NOINLINE TokenKind reclassify(DirectToken Prev, DirectToken Next) {
    return classify(Prev, Next);
  }

  LLGEN_INLINE Token token(DirectToken Tok) const {
    return Tok.Lexed == InvalidKind ? Token() : In.token(Tok);
  }

  LLGEN_INLINE TokenKind classify(DirectToken Prev, DirectToken Next) const {
    return Read.classify(Next.Lexed, [&](std::uint32_t Predicate) {
      return Sem.predicate(Predicate, token(Prev), In.token(Next));
    });
  }

  DirectInput &In;
  Hooks &Sem;
  Reader Read;
  /// The first NumAhead are the tokens that a %peek has lexed.
  std::vector<DirectToken> Ahead;
  std::size_t NumAhead = 0;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DIRECTWINDOW_H
