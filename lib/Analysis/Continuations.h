//===- Continuations.h - The tokens after a choice --------------*- C++ -*-===//
//
// FIRST and FOLLOW give the first token that the parser meets when it takes a
// production. This gives the later ones too. For `A ::= "a" "b"?` under
// `S ::= A "c"`, it gives "a", and once that is read, "b" and "c".
//
// It is Earley's recogniser, started in the middle of a sentence: when the
// production ends, it goes on from every call of its nonterminal.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_ANALYSIS_CONTINUATIONS_H
#define LLGEN_LIB_ANALYSIS_CONTINUATIONS_H

#include "Shortest.h"
#include "llgen/Analysis/Sets.h"

#include <map>

namespace llgen {

/// Follows the productions alone, and so ignores guards and conflicts.
class Continuations {
public:
  /// For all searches together.
  static constexpr std::size_t MaxSteps = 5000000;

  Continuations(const BNF &B, const Sets &S);

  /// The places where a reachable production calls \p N.
  llvm::ArrayRef<Site> callsOf(NonterminalId N) const { return Calls[N]; }

  /// Starts where the parser takes \p P, in any sentence.
  void startAt(ProductionId P);
  /// Starts before a phrase of \p N that nothing follows.
  void startInside(NonterminalId N);

  /// Returns the tokens that can be next, with their refinements, and moves
  /// past any one of \p Tokens.
  llvm::BitVector read(llvm::BitVector Tokens);
  /// The same, but no read may follow.
  llvm::BitVector finish() { return read(llvm::BitVector(S.NumTerminals)); }

  /// The tokens that can come second if the parser takes \p P on \p First.
  llvm::BitVector secondTokens(ProductionId P, TerminalId First) {
    startAt(P);
    read(tokenSet(S, First));
    return finish();
  }

  /// Whether the token that was read last can start a call of \p R.
  bool hasEntered(RuleId R) const;

  /// Counts a caller's own work on \p NumSets sets of tokens.
  void charge(std::size_t NumSets) {
    NumSteps += NumSets * (1 + S.NumTerminals / 1024);
  }
  /// Once this is true, the result of the latest read and of all later ones
  /// may lack tokens.
  bool isExhausted() const { return NumSteps > MaxSteps; }

private:
  /// The origin of a production that began before the first token.
  static constexpr unsigned Outside = ~0u;

  struct State {
    Site Next;
    /// How many tokens had been read when the production began.
    unsigned Origin;
  };

  void start(llvm::ArrayRef<ProductionId> Productions, bool InSentence);

  const BNF &B;
  const Sets &S;
  IndexedVector<NonterminalId, std::vector<Site>> Calls;
  bool IsInSentence = false;
  std::vector<State> Current;
  /// By position and callee, the states that its callers go on in.
  std::vector<std::map<NonterminalId, std::vector<State>>> Returns;
  std::size_t NumSteps = 0;
};

} // namespace llgen

#endif // LLGEN_LIB_ANALYSIS_CONTINUATIONS_H
