//===- Reference.h - A slow parser that follows the manual ------*- C++ -*-===//
//
// It reads the lowered productions and their sets, and uses nothing of the
// tables or the runtime. Of the productions that a token predicts it takes the
// first whose guard holds, and %nonassoc refuses a token outright. It has no
// set of stacks: to learn whether a prefix is still alive, it tries every token
// that a guard could see after it. Under `%lookahead auto` it takes, at each
// fork, the first side from which a search can parse the rest of the tokens.
// A %newline holds only before a token that the search cannot reach without it.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_UNITTESTS_SUPPORT_REFERENCE_H
#define LLGEN_UNITTESTS_SUPPORT_REFERENCE_H

#include "Support/CompileText.h"

#include <set>

namespace llgen {

class Reference {
public:
  /// Stands for text that is no token.
  static constexpr TerminalId Invalid{InvalidKind};

  /// \p Before has the gap before each token to be parsed, and then that before
  /// the end. Only a grammar with gap tests needs it.
  explicit Reference(const Compilation &Compiled,
                     std::vector<detail::Gap> Before = {})
      : C(Compiled), Gaps(std::move(Before)) {}

  /// A %now block, and how many tokens come before it.
  using Now = std::pair<unsigned, std::size_t>;
  struct Parse {
    std::vector<Now> Nows;
    /// As in detail::Log.
    std::vector<std::uint32_t> Events;
    /// As in a Rank for the last token.
    std::vector<std::pair<bool, ProductionId>> Choices;
  };
  /// Nothing if \p Tokens are refused.
  std::optional<Parse> parse(Sentence Tokens) const;

  /// Whether the parser consumes all of \p Prefix for some tokens after it.
  bool survives(Sentence Prefix) const;
  /// The length of the longest prefix of \p Tokens and the end that survives.
  std::size_t numSurvived(Sentence Tokens) const;
  /// The terminals that survive after \p Prefix, after any gap, as a
  /// diagnostic lists them.
  std::vector<std::string> expectedAfter(const Sentence &Prefix) const;

  /// Where a stack stands among the others when it takes a token. The lower
  /// rank comes first.
  struct Rank {
    bool PassesNewline = false;
    /// Its productions before that token, each with whether it takes a soft
    /// keyword for its base.
    std::vector<std::pair<bool, ProductionId>> Choices;

    bool operator<(const Rank &Other) const {
      return std::tie(PassesNewline, Choices) <
             std::tie(Other.PassesNewline, Other.Choices);
    }
  };
  /// The rank of the first stack that consumes all of \p Prefix, if one does.
  std::optional<Rank> rankOf(Sentence Prefix) const;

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
  Verdict runAfterYields(const Sentence &Tokens, std::size_t Goal,
                         Parse &Found);
  /// With \p First it tries all the tokens that guards could see, and keeps the
  /// lowest rank there.
  bool consumes(Sentence &Tokens, std::size_t Goal,
                std::optional<Rank> *First = nullptr);

  const Compilation &C;
  std::vector<detail::Gap> Gaps;
  /// The tokens before which a %newline in a rule fails, whatever the gap.
  std::set<std::size_t> Barred;
};

} // namespace llgen

#endif // LLGEN_UNITTESTS_SUPPORT_REFERENCE_H
