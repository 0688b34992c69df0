//===- BNF.h - A grammar as the parser runs it ------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_BNF_H
#define LLGEN_GRAMMAR_BNF_H

#include "llgen/Grammar/Grammar.h"
#include "llgen/Runtime/Detail/Tables.h"

#include <functional>

namespace llgen {

using detail::MarkerKind;

/// The nonterminal that stands for a written rule.
inline NonterminalId nonterminalOf(RuleId R) { return NonterminalId{index(R)}; }

struct Item {
  enum class Kind : std::uint8_t { Terminal, Nonterminal, Marker, Now, Commit };
  Kind What = Kind::Terminal;
  /// A TerminalId, a NonterminalId, or an index into BNF::Markers or
  /// Grammar::NowBlocks.
  std::uint32_t Value = 0;

  /// A terminal or a rule as it is written.
  static Item of(const Element &Symbol) {
    if (Symbol.What == Element::Kind::Terminal)
      return {Kind::Terminal, index(Symbol.Term)};
    return {Kind::Nonterminal, index(Symbol.Rule)};
  }

  bool isTerminal() const { return What == Kind::Terminal; }
  bool isNonterminal() const { return What == Kind::Nonterminal; }
  bool isSymbol() const { return isTerminal() || isNonterminal(); }
  TerminalId terminal() const { return TerminalId{Value}; }
  NonterminalId nonterminal() const { return NonterminalId{Value}; }
};

struct Marker {
  MarkerKind Kind = MarkerKind::Open;
  unsigned Arg = 0;
  /// How many symbols factoring has moved a Label or an Action past.
  unsigned Back = 0;
  /// The terminals and rules that a Pop ends the scope of, or that an Action
  /// has been moved past. They tell where on its stack each value lies.
  ///
  /// Within indirect left recursion, an Open or a Reopen lists the other rules
  /// that it involves: that of the first child, and any for which it stands as
  /// well as for Arg. Only the Close tells which of those the node is.
  std::vector<Item> Symbols = {};
};

struct Production {
  NonterminalId Left{};
  std::vector<Item> Items;
  Guard When;
  /// The written alternative or, for the way out of a loop or an option, its
  /// group.
  Range Where;
  /// Whether precedence makes this production win over the last one of its
  /// nonterminal, which reads nothing. Their overlap is then no conflict.
  bool WinsByPrecedence = false;
  /// A token that does not predict this production, because the next one is a
  /// guarded copy that takes it instead.
  std::optional<TerminalId> LeftToCopy = {};
  /// Whether this is an %eof: it has no items, and only the end of input
  /// predicts it.
  bool IsEof = false;
  /// Whether it leaves a loop or skips an option, and so is not written. It
  /// comes last, unless the loop or the option is lazy.
  bool IsWayOut = false;
  /// Under `%lookahead auto`, the tokens that do not predict this production
  /// because precedence has ruled it out, or it would yield at a %newline.
  std::vector<TerminalId> Outranked = {};

  /// Whether it excludes the later productions when its guard holds, even
  /// under `%lookahead auto`.
  bool hasWrittenGuard() const {
    return llvm::any_of(When, std::mem_fn(&Condition::isWritten));
  }
};

struct Nonterminal {
  enum class Role {
    Rule,      ///< A rule as written.
    Group,     ///< `( a | b )`.
    Option,    ///< `[ a ]`.
    Loop,      ///< `a*`.
    Factored,  ///< What follows a common prefix.
    Operand,   ///< A left-recursive rule, entered at some precedence.
    Operators, ///< Its operator loop.
    Suffixes,  ///< What can extend a rule that is indirectly left-recursive.
  };
  /// The rule's name, with a suffix such as ".1" for a helper.
  std::string Name;
  Role Is = Role::Rule;
  RuleId Origin{};
  Range Where;
  /// Consecutive, in order of priority.
  std::vector<ProductionId> Productions;
  /// The tokens that start an operator which %nonassoc bars here. They are
  /// errors whatever the sets say, except under `%lookahead auto`: there they
  /// may still start another operator, or follow the rule.
  std::vector<TerminalId> Refused;
  /// For an operand, the precedence of the alternatives that it ends.
  std::optional<Precedence> Context = {};
  /// Tokens on which the earlier production wins even under `%lookahead auto`.
  std::vector<TerminalId> Unforked = {};

  /// Under `%lookahead auto`, the operator loops that differ only in their
  /// precedence share a number here. It is 0 for all else.
  unsigned Family = 0;
  /// In such a loop, the tokens whose operators precedence leaves to no other
  /// loop of the family: it takes or bars all of them.
  std::vector<TerminalId> Ranked = {};
};

/// Plain productions over the terminals of a Grammar. Nonterminal I is rule I;
/// helpers come after. Productions are sorted by their left side.
struct BNF {
  IndexedVector<NonterminalId, Nonterminal> Nonterminals;
  IndexedVector<ProductionId, Production> Productions;
  std::vector<Marker> Markers;
  /// Whether a token that predicts several productions makes the parser fork.
  bool IsAuto = false;

  bool hasEof() const {
    return llvm::any_of(Productions,
                        [](const Production &P) { return P.IsEof; });
  }
};

/// The `#Name` of the written alternative that \p P ends, or nothing.
inline llvm::StringRef alternativeName(const Grammar &G, const BNF &B,
                                       ProductionId P) {
  for (const Item &I : B.Productions[P].Items)
    if (I.What == Item::Kind::Marker &&
        B.Markers[I.Value].Kind == MarkerKind::Close) {
      unsigned Number = B.Markers[I.Value].Arg;
      const Rule &R = G.Rules[G.ruleOfAlternative(Number)];
      return R.Alternatives[Number - R.FirstAlternative].Name;
    }
  return {};
}

} // namespace llgen

#endif // LLGEN_GRAMMAR_BNF_H
