//===- DirectWindow.h - Tokens for %peek, %if and %now ----------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DIRECTWINDOW_H
#define LLGEN_RUNTIME_DIRECTWINDOW_H

#include "llgen/Runtime/DirectInput.h"

namespace llgen::detail {

/// The tokens around a parser of valid input. Reader has `lex(In, P)`, and
/// `classify(Lexed, Holds)`, which returns the token that the predicates make
/// of a lexed one. Hooks is the grammar's Semantics; if that class is final,
/// its code is inlined.
template <typename Reader, typename Hooks> class DirectWindow {
public:
  DirectWindow(const QuickJob &Job, DirectInput &Input, Reader Tokens = {})
      : Src(Job.Src), In(Input), Sem(static_cast<Hooks &>(Job.Sem)),
        Read(Tokens), Next(Input.start()), Ahead(Job.Lang.Table->Lookahead) {}

  /// Moves past the next token, and returns the one after it.
  LLGEN_NOINLINE DirectToken advance() {
    Previous = Next;
    DirectToken Tok = NumAhead ? takeAhead() : Read.lex(In, Next.End);
    Tok.Kind = classify(Previous, Tok);
    return Next = Tok;
  }

  /// The kind of the token that is \p I places after the next one.
  LLGEN_INLINE TokenKind peek(std::size_t I) {
    return I ? lookPast(I) : Next.Kind;
  }

  LLGEN_INLINE bool holds(std::uint32_t Predicate) {
    return Sem.predicate(Predicate, token(Previous), token(Next));
  }

  /// Runs a %now block, and returns what the next token is after it.
  LLGEN_INLINE DirectToken now(std::uint32_t Block) {
    Sem.now(Block, token(Previous), token(Next));
    return reclassify();
  }

  /// Runs a %now block that does not read $next, before advance() is called.
  LLGEN_INLINE void nowBeforeAdvancing(std::uint32_t Block) {
    Sem.now(Block, token(Next), Token());
  }

private:
  DirectToken at(std::size_t I) const { return I ? Ahead[I - 1] : Next; }

  DirectToken takeAhead() {
    DirectToken First = Ahead[0];
    for (std::size_t I = 1; I != NumAhead; ++I)
      Ahead[I - 1] = Ahead[I];
    --NumAhead;
    return First;
  }

  LLGEN_NOINLINE TokenKind lookPast(std::size_t I) {
    for (; NumAhead < I; ++NumAhead)
      Ahead[NumAhead] = Read.lex(In, at(NumAhead).End);
    return classify(at(I - 1), at(I));
  }

  LLGEN_NOINLINE DirectToken reclassify() {
    Next.Kind = classify(Previous, Next);
    return Next;
  }

  LLGEN_INLINE Token token(DirectToken Tok) const {
    return Tok.Lexed == InvalidKind ? Token()
                                    : Token(Src, Tok.Lexed, In.range(Tok));
  }

  LLGEN_INLINE TokenKind classify(DirectToken Before, DirectToken Tok) const {
    return Read.classify(Tok.Lexed, [&](std::uint32_t Predicate) {
      return Sem.predicate(Predicate, token(Before), token(Tok));
    });
  }

  const Source &Src;
  DirectInput &In;
  Hooks &Sem;
  Reader Read;
  DirectToken Previous, Next;
  /// The first NumAhead are the tokens that a %peek has lexed.
  std::vector<DirectToken> Ahead;
  std::size_t NumAhead = 0;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DIRECTWINDOW_H
