//===- Sentences.h - Inputs made from a grammar -----------------*- C++ -*-===//
//
// A derivation is only a candidate: conflicts, guards and the lexer may all
// make the parser read its text otherwise. So each is run through the parser.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_DRIVER_SENTENCES_H
#define LLGEN_DRIVER_SENTENCES_H

#include "llgen/Driver/Driver.h"

namespace llgen::detail {

using Sentence = std::vector<TokenKind>;

/// Makes sentences of one entry point. The same calls with the same seed give
/// the same results on every machine.
class SentenceMaker {
public:
  /// No sentence has more tokens than this.
  static constexpr std::uint32_t MaxTokens = 1000000;

  SentenceMaker(const DriverTarget &Parser, std::uint32_t StartEntry,
                std::uint64_t Seed = 0);

  /// A sentence of roughly \p Size tokens.
  std::optional<Sentence> random(std::uint32_t Size);

  /// A short sentence that takes a written top-level alternative. Reseeds.
  std::optional<Sentence> reaching(std::uint32_t Alternative);

  /// Short sentences that together take every production they can. Sets in
  /// \p Taken the written alternatives that they take.
  std::vector<Sentence> cover(std::vector<bool> &Taken);

  /// \p Valid with \p NumEdits token edits, which the parser refuses.
  std::optional<Sentence> damage(const Sentence &Valid, unsigned NumEdits);

  /// Source text, with a blank between tokens where the lexer skips one.
  std::string spell(const Sentence &Tokens) const;

private:
  /// Mostly tokens; calls count a little, so that no cycle is free.
  using Weight = std::uint64_t;
  struct Derivation {
    Sentence Tokens;
    std::vector<std::uint32_t> Productions, Events;
  };
  /// The production to take for the Call at Pos.
  struct Turn {
    std::uint32_t Pos, Production;
  };

  void weighProductions();
  void weighRests();
  void weighContexts();
  void findBounded();
  Weight weightOf(Op O) const;
  Weight weightOf(std::uint32_t Production) const;
  Weight weightThrough(std::uint32_t Pos) const;
  bool growsFrom(std::uint32_t Pos) const;
  bool isWritable(std::uint32_t Kind) const;

  std::uint64_t below(std::uint64_t Bound);
  std::uint32_t choose(std::uint32_t Nonterminal, Weight Room);
  std::vector<Turn> routeTo(std::uint32_t Production,
                            std::uint64_t RandomTurns);
  Derivation derive(std::vector<Turn> Route, Weight Room);
  std::optional<Derivation> deriveWith(std::uint32_t Production);
  ParseResult parse(const Sentence &Tokens) const;
  void edit(Sentence &Tokens);

  const DriverTarget &Target;
  const Tables &T;
  std::uint32_t Entry;
  std::uint64_t RandomState;

  /// By position in the code: its production, and the least weight from there
  /// to the production's end.
  std::vector<std::uint32_t> Owner;
  std::vector<Weight> Rest;
  /// By production, its nonterminal.
  std::vector<std::uint32_t> Left;
  /// By nonterminal: the positions that call it, and the one of them that has
  /// the lightest sentence around it.
  std::vector<std::vector<std::uint32_t>> Callers;
  std::vector<std::uint32_t> BestCaller;
  /// By nonterminal, the least weight of what it derives and of a sentence that
  /// has it.
  std::vector<Weight> Least, Whole;
  /// By nonterminal, whether it leads to no recursion.
  std::vector<bool> Bounded;
};

/// Sets in \p Taken each written alternative that the logged \p Events close.
void markAlternatives(const Tables &T, const std::vector<std::uint32_t> &Events,
                      std::vector<bool> &Taken);

/// Such as "alternative 3 of 'Stmt'".
std::string describeAlternative(const Tables &T, std::uint32_t Alternative);

} // namespace llgen::detail

#endif // LLGEN_DRIVER_SENTENCES_H
