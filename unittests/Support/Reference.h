//===- Reference.h - A slow parser that follows the manual ------*- C++ -*-===//
//
// It reads the lowered productions and their sets, and uses nothing of the
// tables or the runtime. Of the productions that a token predicts it takes the
// first whose guard holds, and %nonassoc refuses a token outright. It has no
// set of stacks: to learn whether a prefix is still alive, it tries every token
// that a guard could see after it. Under `%lookahead auto` it takes, at each
// fork, the first side from which a search can parse the rest of the tokens.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_UNITTESTS_SUPPORT_REFERENCE_H
#define LLGEN_UNITTESTS_SUPPORT_REFERENCE_H

#include "Support/CompileText.h"

namespace llgen {

class Reference {
public:
  /// Stands for text that is no token.
  static constexpr TerminalId Invalid{InvalidKind};

  /// \p Adjacent says of each token to be parsed, and then of the end, whether
  /// it touches the one before. Only a grammar with %adjacent needs it.
  explicit Reference(const Compilation &Compiled,
                     std::vector<bool> Adjacent = {})
      : C(Compiled), IsAdjacent(std::move(Adjacent)) {}

  /// A %now block, and how many tokens come before it.
  using Now = std::pair<unsigned, std::size_t>;
  struct Parse {
    std::vector<Now> Nows;
    /// As in detail::Log.
    std::vector<std::uint32_t> Events;
  };
  /// Nothing if \p Tokens are refused.
  std::optional<Parse> parse(Sentence Tokens) const;

  /// Whether the parser consumes all of \p Prefix for some tokens after it.
  bool survives(Sentence Prefix) const;
  /// The length of the longest prefix of \p Tokens and the end that survives.
  std::size_t numSurvived(Sentence Tokens) const;
  /// The terminals that survive after \p Prefix, with a gap or without, as a
  /// diagnostic lists them.
  std::vector<std::string> expectedAfter(const Sentence &Prefix) const;

private:
  enum class Verdict { Yes, No, NeedsMore };
  class Search;

  Verdict matches(const Condition &Test, const Sentence &Tokens,
                  std::size_t At) const;
  Verdict holds(const Guard &When, const Sentence &Tokens,
                std::size_t At) const;
  Verdict choose(NonterminalId N, const Sentence &Tokens, std::size_t At,
                 std::vector<ProductionId> &Chosen) const;
  bool fits(TerminalId Next, Item Wanted) const;
  Verdict run(const Sentence &Tokens, std::size_t Goal, Parse &Found) const;
  bool consumes(Sentence &Tokens, std::size_t Goal) const;

  const Compilation &C;
  std::vector<bool> IsAdjacent;
};

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_REFERENCE_H
