//===- Tables.h - A grammar as the runtime reads it -------------*- C++ -*-===//
//
// A grammar runs as a small program: one run of operations a production, and a
// predict table that picks a production for a nonterminal and a token. The
// parser's stack holds return positions in that program.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_TABLES_H
#define LLGEN_RUNTIME_DETAIL_TABLES_H

#include "llgen/Runtime/Detail/Lexer/LexTables.h"
#include "llgen/Runtime/Detail/Packed.h"
#include "llgen/Runtime/Token.h"

namespace llgen::detail {

enum class OpCode : std::uint8_t {
  Match,  ///< Consume terminal Arg. Consuming EndKind ends the parse.
  Call,   ///< Parse nonterminal Arg; a jump if Return follows.
  Return, ///< End of a production.
  Mark,   ///< Log marker Arg.
  Now,    ///< Run %now block Arg.
  Commit, ///< %commit.
};

struct Op {
  OpCode Code;
  std::uint32_t Arg;

  static Op decode(std::uint32_t Word) {
    return {static_cast<OpCode>(Word & 7), Word >> 3};
  }
  std::uint32_t encode() const {
    return Arg << 3 | static_cast<std::uint32_t>(Code);
  }
};

/// Markers rebuild the rules as written from the rewritten productions.
enum class MarkerKind : std::uint8_t {
  Open,    ///< A node of rule Arg starts.
  Reopen,  ///< The same, and the node just closed is its first child.
  Close,   ///< The open node ends; it is alternative Arg.
  Label,   ///< The child Back places before the last has label Arg.
  Action,  ///< Run action Arg, which is written Back tokens earlier.
  Pop,     ///< A group ends, and its Arg values go out of scope.
  Args,    ///< Evaluate argument list Arg for the call that follows.
  EndArgs, ///< The call with argument list Arg has returned.
};

enum TerminalFlag : std::uint8_t {
  IsLiteral = 1,  ///< Has a fixed spelling.
  IsCaseless = 2, ///< A literal that matches in any case.
  IsComputed = 4, ///< Never lexed: a predicate refines its base into it.
};

/// Each field of Tables that is an array, for code that treats all alike.
// clang-format off
#define LLGEN_TABLE_FIELDS(X)                                                  \
  X(Code) X(Entries) X(FirstProduction) X(ProductionStart) X(Predict)          \
  X(PredictRows) X(PredictOwners)                                              \
  X(GuardedChoices) X(Peeks) X(PeekSets) X(MarkerKinds) X(MarkerArgs)          \
  X(MarkerBacks) X(TerminalNames) X(TerminalDisplay) X(TerminalText)           \
  X(TerminalFlags) X(Base) X(Refinements) X(InsertCost) X(DeleteCost)          \
  X(Brackets) X(ChangeFrom) X(ChangeTo) X(RuleOf) X(RuleNames)                 \
  X(RuleDisplay) X(RuleMessage) X(AlternativeRule) X(LabelNames)               \
  X(ModelEdits) X(ModelGrams)
// clang-format on

struct Tables {
  std::uint32_t NumTerminals = 0;
  /// The most tokens that one choice looks at; 1 without %peek.
  std::uint32_t Lookahead = 1;
  /// yacc's `error` terminal, or InvalidKind if the grammar has none.
  TokenKind ErrorKind = InvalidKind;

  /// Encoded Ops.
  Packed Code;
  /// By entry point, where `Call start; Match EndKind; Return` begins.
  Packed Entries;
  /// By nonterminal, plus one: its productions are [First[N], First[N+1]).
  Packed FirstProduction;
  /// By production, its position in Code.
  Packed ProductionStart;
  /// By nonterminal * NumTerminals + terminal, a cell: 0 is an error, 1 + P is
  /// production P, and 1 + numProductions() + G is guarded choice G.
  Packed Predict;
  /// Empty unless the rows of a large, sparse Predict overlap. Then these are,
  /// by nonterminal, where its row starts and, by cell, whose row it is in.
  Packed PredictRows, PredictOwners;
  /// Triples (guard, cell if it holds, cell if not). Guard 2*I is Peeks[I],
  /// and 2*I+1 is predicate I.
  Packed GuardedChoices;
  /// By %peek, one index into PeekSets for each token ahead.
  PackedLists Peeks;
  /// Sorted terminals; a set that has a base has its refinements too.
  PackedLists PeekSets;

  /// By marker.
  Packed MarkerKinds, MarkerArgs, MarkerBacks;

  /// By terminal: as the grammar writes it (`"+"`, `number`, `$`), as messages
  /// name it (`'+'`, `a number`, `end of input`), and its text when inserted.
  PackedStrings TerminalNames, TerminalDisplay, TerminalText;
  Packed TerminalFlags;
  /// By terminal, the terminal it may also stand for (a soft keyword's or a
  /// computed token's base), or itself.
  Packed Base;
  /// Triples (base, computed terminal, predicate); the first that holds wins.
  Packed Refinements;
  /// By terminal; at least 1.
  Packed InsertCost, DeleteCost;
  /// Pairs (opener, closer) of terminals that enclose part of a production.
  Packed Brackets;
  /// By %change.
  PackedLists ChangeFrom, ChangeTo;

  /// By nonterminal, the written rule that it comes from.
  Packed RuleOf;
  /// By written rule. Display names and messages are empty unless given.
  PackedStrings RuleNames, RuleDisplay, RuleMessage;
  /// By written top-level alternative.
  Packed AlternativeRule;
  PackedStrings LabelNames;

  /// The %model, if any: see Repair/Model.h.
  Packed ModelEdits, ModelGrams;

  LexTables Lex;

  Op op(std::uint32_t Pos) const { return Op::decode(Code[Pos]); }
  std::uint32_t numNonterminals() const { return FirstProduction.size() - 1; }
  std::uint32_t numProductions() const { return ProductionStart.size(); }
  std::uint32_t predict(std::uint32_t Nonterminal, TokenKind Kind) const {
    if (PredictRows.size() == 0)
      return Predict[std::size_t{Nonterminal} * NumTerminals + Kind];
    std::size_t At = std::size_t{PredictRows[Nonterminal]} + Kind;
    return PredictOwners[At] == Nonterminal ? Predict[At] : 0;
  }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_TABLES_H
