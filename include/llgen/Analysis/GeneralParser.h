//===- GeneralParser.h - A parser for any grammar ---------------*- C++ -*-===//

#ifndef LLGEN_ANALYSIS_GENERALPARSER_H
#define LLGEN_ANALYSIS_GENERALPARSER_H

#include "llgen/Analysis/Derivation.h"
#include "llgen/Analysis/Sets.h"

namespace llgen {

struct GeneralParse {
  enum class Outcome { Accepted, Refused, TooLarge };
  Outcome Status = Outcome::Accepted;
  /// If accepted, a derivation, and another unless it is the only one.
  DerivationPair Whole;

  /// The tokens [Begin, End) of the written rule in which the two part, and
  /// their derivations of it.
  std::size_t Begin = 0, End = 0;
  DerivationPair Phrase;

  /// If refused, the first token that no sentence goes on with, and those that
  /// one does, sorted.
  std::size_t ErrorAt = 0;
  std::vector<TerminalId> Expected;

  bool isAmbiguous() const { return !Whole[1].empty(); }
};

inline constexpr std::size_t MaxGeneralSize = 1 << 25;
using GapFinder = llvm::function_ref<detail::Gap(std::size_t)>;

/// Parses \p Tokens by the productions of \p B, which is lowered strictly, in
/// cubic time at worst. Guards are ignored, and a soft keyword is also its
/// base. A token that is no terminal of \p G is refused. \p MaxSize bounds the
/// items of the chart and the steps of a derivation. \p GapAt gives the gap
/// before the token at an index; without it, every gap test holds.
GeneralParse parseGenerally(const Grammar &G, const BNF &B, const Sets &S,
                            RuleId Start, llvm::ArrayRef<TerminalId> Tokens,
                            std::size_t MaxSize = MaxGeneralSize,
                            GapFinder GapAt = nullptr);

/// Whether some derivation goes on with a token, after a gap.
using TokenTest = llvm::function_ref<bool(TerminalId Next, detail::Gap Before,
                                          bool MayPassNewline)>;
using TokenReader =
    llvm::function_ref<std::pair<TerminalId, detail::Gap>(TokenTest Takes)>;

/// Calls \p Read for each token, until the rules refuse one or the input ends.
/// That is for a lexer which has to ask what may come next.
void readGenerally(const Grammar &G, const BNF &B, const Sets &S, RuleId Start,
                   TokenReader Read, std::size_t MaxSize = MaxGeneralSize);

} // namespace llgen

#endif // LLGEN_ANALYSIS_GENERALPARSER_H
