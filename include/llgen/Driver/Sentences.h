//===- Sentences.h - Inputs made from a grammar -----------------*- C++ -*-===//
//
// A derivation is only a candidate: conflicts, guards and the lexer may all
// make the parser read its text otherwise. So each is run through the parser.
// The first candidate follows the rules alone, which is enough for a grammar
// with no conflict. If it is refused, the later ones follow the predict table.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_DRIVER_SENTENCES_H
#define LLGEN_DRIVER_SENTENCES_H

#include "llgen/Driver/Driver.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"

namespace llgen::detail {

class NextTokens;

struct SentenceToken {
  TokenKind Kind = EndKind;
  /// What the gap tests before it ask for.
  GapNeed Before = GapNeed::Any;
};
/// It has an EndKind only if a gap test stands before the end of input.
using Sentence = std::vector<SentenceToken>;

/// Makes sentences of one entry point. The same calls with the same seed give
/// the same results on every machine.
class SentenceMaker {
public:
  /// No sentence has more tokens than this.
  static constexpr std::uint32_t MaxTokens = 1000000;

  SentenceMaker(const DriverTarget &Parser, std::uint32_t StartEntry,
                std::uint64_t Seed = 0);

  /// Whether the rules derive a sentence that is not too long, and whose tokens
  /// all have texts. The parser may still refuse it.
  bool hasDerivation() const;

  /// A sentence of roughly \p Size tokens.
  std::optional<Sentence> random(std::uint32_t Size);

  /// A short sentence that takes a written top-level alternative. It resets the
  /// seed, so the answer does not depend on earlier calls.
  std::optional<Sentence> reaching(std::uint32_t Alternative);

  /// Short sentences that together take every production they can. Sets in
  /// \p Taken the written alternatives that they take.
  std::vector<Sentence> cover(std::vector<bool> &Taken);

  /// \p Valid with \p NumEdits token edits, which the parser refuses.
  std::optional<Sentence> damage(const Sentence &Valid, unsigned NumEdits);

  /// Source text, with a blank between tokens where the lexer skips one, and
  /// with the lines that give the line tokens.
  std::string spell(const Sentence &Tokens) const;

  /// Says whether the parser has to try a production when a token is next. If
  /// that holds all through a derivation, the parser must accept its tokens.
  std::function<bool(ProductionId, TokenKind)> MustTry;
  /// The first such sentence that the parser has refused.
  std::optional<Sentence> WronglyRefused;

private:
  /// The size of a derivation. Tokens make up most of it, but a call counts a
  /// little too, so that going round a cycle always adds weight.
  using Weight = std::uint64_t;
  struct Derivation {
    Sentence Tokens;
    /// Each with the number of tokens before it.
    std::vector<std::pair<ProductionId, std::size_t>> Productions;
    std::vector<std::uint32_t> Events;
  };
  /// The production to take for the Call at Pos.
  struct Turn {
    Address Pos;
    ProductionId Production;
  };

  /// How closely a derivation keeps to the choices of the predict table.
  enum class Steering {
    None,   ///< It follows the rules alone.
    Loose,  ///< It keeps to them where it can.
    Strict, ///< It fails where it cannot.
  };

  void findPredictors();
  void weighProductions();
  void weighRests();
  void weighContexts();
  void findGrowing();
  Weight weightOf(Op O) const;
  Weight weightOf(ProductionId Production) const;
  Weight weightThrough(Address Pos) const;

  std::uint64_t below(std::uint64_t Bound);
  std::optional<ProductionId> choose(NonterminalId Nonterminal, Weight Room,
                                     const NextTokens &Next);
  std::optional<ProductionId> chooseHeavier(NonterminalId Nonterminal,
                                            const NextTokens &Next,
                                            bool Lightest);
  std::vector<Turn> routeTo(ProductionId Production, std::uint64_t RandomTurns);
  std::optional<Derivation> derive(std::vector<Turn> Route, Weight Room,
                                   Steering How);
  std::optional<Derivation> deriveWith(ProductionId Production);
  ParseResult parse(const Sentence &Tokens) const;
  ParseResult check(const Derivation &D);
  bool isReadBack(const Sentence &Tokens, const ParseResult &Parsed) const;
  void edit(Sentence &Tokens);

  const DriverTarget &Target;
  const Tables &T;
  std::uint32_t Entry;
  std::uint64_t RandomState;
  /// The operations and productions that derivations have looked at so far.
  std::uint64_t NumSteps = 0;

  /// By terminal, whether some text is read as it.
  std::vector<bool> Writable;
  /// By position in the code: its production, and the least weight from there
  /// to the production's end.
  IndexedVector<Address, ProductionId> Owner;
  IndexedVector<Address, Weight> Rest;
  /// By position, whether the rest of the production leads to recursion, and so
  /// can derive strings of any length.
  IndexedVector<Address, bool> Grows;
  /// By production: its nonterminal, and the sorted tokens on which the table
  /// may take it. One that loses all its tokens in conflicts is never derived.
  IndexedVector<ProductionId, NonterminalId> Left;
  IndexedVector<ProductionId, std::vector<TokenKind>> Predictors;
  /// By production, the gaps that its gap tests allow.
  IndexedVector<ProductionId, GapNeed> Needs;
  /// By written alternative, the positions that close it. Precedence makes
  /// several copies of an alternative.
  std::vector<std::vector<Address>> Closers;
  /// By nonterminal: the positions that call it, and the one of them that has
  /// the lightest sentence around it.
  IndexedVector<NonterminalId, std::vector<Address>> Callers;
  IndexedVector<NonterminalId, Address> BestCaller;
  /// By nonterminal, the least weight of what it derives and of a sentence that
  /// has it.
  IndexedVector<NonterminalId, Weight> Least, Whole;
};

/// Sets in \p Taken each written alternative that the logged \p Events close.
void markAlternatives(const Tables &T, const std::vector<std::uint32_t> &Events,
                      std::vector<bool> &Taken);

/// Such as "alternative 3 of 'Stmt'".
std::string describeAlternative(const Tables &T, std::uint32_t Alternative);

} // namespace llgen::detail

#endif // LLGEN_DRIVER_SENTENCES_H
