//===- BlockLexer.h - Lexing words and signs with no branch -----*- C++ -*-===//
//
// What kind of token comes next is hard to predict, and a DFA branches on it.
// As in Langdale and Lemire, "Parsing gigabytes of JSON per second" (2019), the
// places where tokens may start are found as a mask, 64 bytes at a time. Here
// the sets of bytes come from the DFA, and a table settles each token from its
// first byte and the byte after it. The DFA lexes what the table cannot settle:
// strings, comments, most numbers and signs of over two bytes. A second loop
// looks up the words; two short loops overlap better than a long one.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_FASTPATH_BLOCKLEXER_H
#define LLGEN_RUNTIME_DETAIL_FASTPATH_BLOCKLEXER_H

#include "llgen/Runtime/Detail/FastPath/KeywordTable.h"
#include "llgen/Runtime/Detail/FastPath/Scan.h"
#include "llgen/Runtime/Detail/FastPath/TokenQueue.h"

namespace llgen::detail {

/// \p Lexicon has:
///   Word, Blank  ByteSets. A run of blanks is skipped.
///   Rows         by first byte, its row of Cells. Row 0 is that of a whole run
///                of Word bytes, and any other that of one byte.
///   Cells        by row * 256 + the byte after that: 0, or a token's kind
///   above
///                a bit that says whether the byte belongs to it. Such a byte
///                is in neither set.
///   Table, Name  the KeywordTable, and the kind of a word that is not in it.
///   Lex          the DFA.
template <typename Lexicon> class BlockLexer {
public:
  /// A BatchLexer.
  static FastToken *lex(FastLexer &In, const RawByte *P, FastToken *Out,
                        FastToken *Enough) {
#ifdef LLGEN_SIMD
    // Only the DFA knows of patterns for the start of the input.
    if (In.atStart(P))
      *Out++ = Lexicon::Lex(In, P);
    // A lookup may void the tokens after it. Doubling bounds that waste.
    for (std::ptrdiff_t Count = MaxCount / 4;
         Out < Enough && !Out[-1].isLast();) {
      FastToken *Words[MaxCount + BatchSlack], **WordsEnd = Words;
      FastToken *Cut = cut(In, Out[-1].End, Out,
                           Out + std::min(Count, Enough - Out), WordsEnd);
      FastToken *Voided = lookUp(In, Words, WordsEnd);
      if (LLGEN_UNLIKELY(Voided))
        In.forgetAfter(Voided[-1].End);
      Count = Voided ? 1 : std::min(2 * Count, MaxCount);
      Out = Voided ? Voided : Cut;
    }
    return Out;
#else
    return lexOneByOne<Lexicon::Lex>(In, P, Out, Enough);
#endif
  }

private:
#ifdef LLGEN_SIMD
  static constexpr std::ptrdiff_t MaxCount = 512;
  static_assert(BatchSlack >= 64 && Source::Padding >= 64);

  LLGEN_INLINE static std::size_t takeLowest(std::uint64_t &Bits) {
    return static_cast<unsigned>(
        __builtin_ctzll(std::exchange(Bits, Bits & (Bits - 1))));
  }

  /// Like lex(), but takes every word for a name, and appends it to \p List.
  LLGEN_NOINLINE static FastToken *cut(FastLexer &In, const RawByte *P,
                                       FastToken *Out, FastToken *Enough,
                                       FastToken **&List) {
    FastToken **Words = List;
    while (Out < Enough) {
      const RawByte *Block = P;
      std::uint64_t Word = Lexicon::Word::mask(Block);
      if (LLGEN_UNLIKELY(!~Word)) {
        P = (*Out++ = Lexicon::Lex(In, Block)).End;
        Enough = Out[-1].isLast() ? Out : Enough;
        continue;
      }
      // A word that may go on past the block is left for the next one.
      int Unsure = __builtin_clzll(~Word);
      std::uint64_t Solid = ~Lexicon::Blank::mask(Block) << Unsure >> Unsure;
      P = Block + 64 - Unsure;

      // Each piece, a run of word bytes or one other, has a bit in both.
      std::uint64_t Starts = Solid & ~(Word & Word << 1);
      std::uint64_t Ends = Solid & ~(Word & Word >> 1);
      // 0 if the next piece is the second byte of the token before.
      std::size_t IsFree = 1;
      while (Starts) {
        const RawByte *Begin = Block + takeLowest(Starts);
        const RawByte *End = Block + takeLowest(Ends) + 1;
        std::size_t Row = Lexicon::Rows[*Begin];
        std::size_t Cell = Lexicon::Cells[Row * 256 + *End];
        // Not 0 for a run that has no row as a whole, such as a long number.
        std::size_t Excess = Row * static_cast<std::size_t>(End - 1 - Begin);

        if (LLGEN_UNLIKELY(!Cell || Excess)) {
          if (!std::exchange(IsFree, 1U))
            continue;
          End = (*Out++ = Lexicon::Lex(In, Begin)).End;
          Enough = Out[-1].isLast() ? Out : Enough;
          if (End >= P || Out[-1].isLast()) {
            P = End;
            break;
          }
          // The token may end within a word.
          std::uint64_t Next = std::uint64_t{1} << (End - Block);
          Starts = (Starts & -Next) | (Solid & Next);
          Ends = Solid & ~(Word & Word >> 1) & -Next;
          continue;
        }
        *Out = FastToken::of(Begin, End + (Cell & 1),
                             static_cast<TokenKind>(Cell >> 1));
        *Words = Out;
        Words += !Row;
        Out += IsFree;
        IsFree = (Cell & IsFree) ^ 1;
      }
      P += IsFree ^ 1;
    }
    List = Words;
    return Out;
  }

  /// Finds the keywords. If the DFA ends a word elsewhere, returns the first
  /// token that is void for that.
  LLGEN_NOINLINE static FastToken *lookUp(FastLexer &In, FastToken **Words,
                                          FastToken **WordsEnd) {
    for (; Words != WordsEnd; ++Words) {
      FastToken &Tok = **Words;
      const RawByte *End = Tok.End, *Begin = End - Tok.Length;
      Tok.Kind = Lexicon::Table.find(Begin, Tok.Length, Lexicon::Name);
      if (LLGEN_UNLIKELY(Tok.Kind == InvalidKind)) {
        Tok = In.lexByTable(Begin);
        if (Tok.End != End || Tok.isLast())
          return &Tok + 1;
      }
    }
    return nullptr;
  }
#endif
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_FASTPATH_BLOCKLEXER_H
