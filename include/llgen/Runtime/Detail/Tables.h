//===- Tables.h - A grammar as the runtime reads it -------------*- C++ -*-===//
//
// The fields are packed arrays, which the generator fills and generated code
// points at. The member functions are typed views of them, and are how the code
// that runs, emits or dumps a program reads it. Program.h has the types.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_TABLES_H
#define LLGEN_RUNTIME_DETAIL_TABLES_H

#include "llgen/Runtime/Detail/Lexer/LexTables.h"
#include "llgen/Runtime/Detail/Packed.h"
#include "llgen/Runtime/Detail/Program/Lookahead.h"
#include "llgen/Runtime/Detail/Program/Program.h"

namespace llgen::detail {

enum TerminalFlag : std::uint8_t {
  IsLiteral = 1,  ///< Has a fixed spelling.
  IsCaseless = 2, ///< A literal that matches in any case.
  IsComputed = 4, ///< Never lexed: a predicate refines its base into it.
  IsKeyword = 8,  ///< A literal that has a letter in it.
};

/// A new field also needs a line in lib/Emit/Cpp/Tables.cpp.
struct Tables {
  std::uint32_t NumTerminals = 0;
  /// The most tokens that one choice looks at; 1 without %peek.
  std::uint32_t Lookahead = 1;
  /// yacc's `error` terminal, or InvalidKind if the grammar has none.
  TokenKind ErrorKind = InvalidKind;
  bool HasCommit = false;
  /// Whether some choice has a GuardTest::Fork.
  bool HasForks = false;

  /// By address, an Op.
  Packed Code;
  /// By entry point, the address of `Call start; Match EndKind; Return`.
  Packed Entries;
  /// By nonterminal, its first production. One more entry ends the last.
  Packed FirstProduction;
  /// By production, its address.
  Packed ProductionStart;
  /// By nonterminal * NumTerminals + terminal, a Cell.
  Packed Predict;
  /// Empty unless the rows of a large, sparse Predict overlap. Then these are,
  /// by nonterminal, where its row starts and, by cell, whose row it is in.
  Packed PredictRows, PredictOwners;
  /// By nonterminal, whether its only production starts with %commit and has no
  /// guard. It is empty if none has.
  Packed CommitsAtOnce;
  /// By nonterminal, whether it can be empty whatever follows, and has no guard
  /// and no precedence. It is empty unless HasForks.
  Packed FreelyEmpty;
  /// The three fields of each GuardedChoice.
  Packed GuardedChoices;
  /// By %peek, a PeekPlace for each token ahead.
  PackedLists Peeks;
  /// Sorted terminals. A set that has a base has its refinements too.
  PackedLists PeekSets;
  /// Pairs (nonterminal, terminal) whose cell %nonassoc has emptied.
  Packed Unchained;

  /// By guarded choice that starts a fork, its first LookState. These four are
  /// empty until buildDecisions() runs, and every fork then needs a trial.
  Packed LookStarts;
  /// By row * LookWidth + terminal as lexed, the state after a Read.
  Packed LookRows;
  /// If the grammar has %newline, a row has one more column than NumTerminals.
  /// Unless that says to give up, it is for any token that has one before it.
  std::uint32_t LookWidth = 0;
  /// By Skip, the state after it.
  Packed LookSkips;
  /// By Ask: how many frames down it looks, the state for any other address,
  /// and then pairs of a return address and its state.
  PackedLists LookAsks;
  /// By terminal, a BracketRole. These two are empty unless the grammar has
  /// forks, %contextual or %newline.
  Packed BracketRoles;
  /// By nonterminal, 1 + surplusClosers(), or 0.
  Packed SurplusClosers;

  /// By marker, the fields of a MarkerOp.
  Packed MarkerKinds, MarkerArgs, MarkerBacks;

  /// By terminal: as the grammar writes it (`"+"`, `number`, `$`), as messages
  /// name it (`'+'`, `a number`, `end of input`), and its text when inserted.
  PackedStrings TerminalNames, TerminalDisplay, TerminalText;
  Packed TerminalFlags;
  /// By terminal, the terminal it may also stand for (a soft keyword's or a
  /// computed token's base), or itself.
  Packed Base;
  /// The three fields of each Refinement, in the order of testing.
  Packed Refinements;
  /// By terminal; at least 1.
  Packed InsertCost, DeleteCost;
  /// The few marks that do no more than part lists and end statements.
  Packed Separators;
  /// Pairs (opener, closer) of terminals that enclose part of a production.
  Packed Brackets;
  /// Sorted pairs of addresses, where an opener and its closer are matched.
  Packed Enclosures;
  /// By sort of block that kinds of token alone can match: its opener, its
  /// closer, and then the keywords that may stand between them.
  PackedLists Blocks;
  /// By %change, its two sides. An item is a terminal, or NumTerminals plus an
  /// index into ChangeTexts.
  PackedLists ChangeFrom, ChangeTo;
  PackedStrings ChangeTexts;
  /// By %change, its %say or the empty string.
  PackedStrings ChangeMessages;

  /// By nonterminal, the written rule that it comes from.
  Packed RuleOf;
  /// By written rule. Display names and messages are empty unless given.
  PackedStrings RuleNames, RuleDisplay, RuleMessage;
  /// By written top-level alternative, its rule.
  Packed AlternativeRule;
  PackedStrings LabelNames;

  /// The %model, if any: see Repair/Model.h.
  Packed ModelEdits, ModelGrams;

  LexTables Lex;

  /// \name The program.
  /// @{
  IdRange<Address> addresses() const { return {0, Code.size()}; }
  Op op(Address At) const { return Op::decode(Code[index(At)]); }
  Address entry(std::uint32_t Entry) const { return Address{Entries[Entry]}; }
  Address start(ProductionId P) const {
    return Address{ProductionStart[index(P)]};
  }
  /// The operations from \p At up to, but not including, the next Return.
  IdRange<Address> restOf(Address At) const {
    Address End = At;
    while (op(End).Code != OpCode::Return)
      ++End;
    return {index(At), index(End)};
  }

  /// The first Match, Call or Return from \p At on.
  Address skipToSymbol(Address At) const {
    while (!op(At).isSymbol() && op(At).Code != OpCode::Return)
      ++At;
    return At;
  }

  std::uint32_t numNonterminals() const { return FirstProduction.size() - 1; }
  std::uint32_t numProductions() const { return ProductionStart.size(); }
  IdRange<NonterminalId> nonterminals() const { return {0, numNonterminals()}; }
  IdRange<ProductionId> productions() const { return {0, numProductions()}; }
  IdRange<ProductionId> productionsOf(NonterminalId N) const {
    return {FirstProduction[index(N)], FirstProduction[index(N) + 1]};
  }
  std::uint32_t ruleOf(NonterminalId N) const { return RuleOf[index(N)]; }

  IdRange<MarkerId> markers() const { return {0, MarkerKinds.size()}; }
  MarkerOp marker(MarkerId M) const {
    return {static_cast<MarkerKind>(MarkerKinds[index(M)]),
            MarkerArgs[index(M)], MarkerBacks[index(M)]};
  }
  /// @}

  /// \name Choices. Choice.h makes them.
  /// @{
  /// \p Kind is a terminal, and so not InvalidKind.
  Cell predict(NonterminalId N, TokenKind Kind) const {
    if (PredictRows.size() == 0)
      return cell(Predict[std::size_t{index(N)} * NumTerminals + Kind]);
    std::size_t At = std::size_t{PredictRows[index(N)]} + Kind;
    return PredictOwners[At] == index(N) ? cell(Predict[At]) : Cell();
  }
  bool commitsAtOnce(NonterminalId N) const {
    return CommitsAtOnce.size() && CommitsAtOnce[index(N)];
  }
  bool isFreelyEmpty(NonterminalId N) const { return FreelyEmpty[index(N)]; }
  std::uint32_t numGuardedChoices() const { return GuardedChoices.size() / 3; }
  GuardedChoice guardedChoice(GuardedChoiceId G) const {
    std::size_t At = 3 * std::size_t{index(G)};
    return {GuardTest::decode(GuardedChoices[At]), cell(GuardedChoices[At + 1]),
            cell(GuardedChoices[At + 2])};
  }
  std::uint32_t peekLength(PeekId P) const {
    return Peeks.end(index(P)) - Peeks.begin(index(P));
  }
  PeekPlace peekPlace(PeekId P, std::uint32_t Ahead) const {
    return PeekPlace::decode(Peeks.Items[Peeks.begin(index(P)) + Ahead]);
  }
  /// The sorted terminals that \p P allows \p Ahead places after the next
  /// token.
  std::vector<TokenKind> peekSet(PeekId P, std::uint32_t Ahead) const {
    std::uint32_t Set = peekPlace(P, Ahead).Set;
    std::vector<TokenKind> Kinds;
    for (std::uint32_t I = PeekSets.begin(Set); I != PeekSets.end(Set); ++I)
      Kinds.push_back(static_cast<TokenKind>(PeekSets.Items[I]));
    return Kinds;
  }
  /// Whether \p P allows \p Kind as the token \p Ahead places after the next.
  bool peekAllows(PeekId P, std::uint32_t Ahead, TokenKind Kind) const {
    return PeekSets.contains(peekPlace(P, Ahead).Set, Kind);
  }
  /// @}

  /// \name Forks. Lookahead.h explains them.
  /// @{
  bool isFork(Cell At) const {
    return At.Does == Cell::Test &&
           guardedChoice(At.guardedChoice()).When.Is == GuardTest::Fork;
  }
  /// Gives \p Visit each side of \p Fork in order, as its Verdict and its Cell.
  template <typename Fn>
  void forEachSide(GuardedChoiceId Fork, Fn &&Visit) const {
    ProductionId First =
        productionsOf(guardedChoice(Fork).When.forking()).front();
    auto Take = [&](Cell Side) {
      Visit(Verdict{index(Verdict::FirstProduction) + Side.Arg - index(First)},
            Side);
    };
    Cell At = Cell::test(Fork);
    for (; isFork(At); At = guardedChoice(At.guardedChoice()).Else)
      Take(guardedChoice(At.guardedChoice()).Then);
    if (At.Does == Cell::Take)
      Take(At);
    else
      Visit(Verdict::Guarded, At);
  }
  /// The side of \p Fork that \p V names, or else a cell that refuses.
  Cell sideOf(GuardedChoiceId Fork, Verdict V) const {
    Cell Found;
    if (V >= Verdict::FirstProduction)
      return {Cell::Take, FirstProduction[guardedChoice(Fork).When.Arg] +
                              index(V) - index(Verdict::FirstProduction)};
    if (V == Verdict::Guarded)
      forEachSide(Fork, [&](Verdict, Cell Side) { Found = Side; });
    return Found;
  }
  LookState lookStart(GuardedChoiceId Fork) const {
    return LookStarts.size() ? LookState::decode(LookStarts[index(Fork)])
                             : LookState::stop(Verdict::Unknown);
  }
  BracketRole bracketRole(TokenKind Kind) const {
    return BracketRole::decode(BracketRoles[Kind]);
  }
  /// How many brackets each text of \p N closes that were opened before it.
  /// Returns nothing if that varies, or if a text may leave one open.
  std::optional<std::uint32_t> surplusClosers(NonterminalId N) const {
    std::uint32_t Word = SurplusClosers[index(N)];
    return Word ? std::optional(Word - 1) : std::nullopt;
  }
  /// What each string of \p Symbol adds to the depth of brackets, if they all
  /// agree. For a nonterminal it is at most 0, and no prefix goes lower.
  std::optional<int> depthChange(Op Symbol) const {
    if (Symbol.Code == OpCode::Match) {
      Nesting Does = bracketRole(Symbol.terminal()).Does;
      return (Does == Nesting::Opens) - (Does == Nesting::Closes);
    }
    std::optional<std::uint32_t> Count = surplusClosers(Symbol.callee());
    return Count ? std::optional(-static_cast<int>(*Count)) : std::nullopt;
  }
  /// Where \p From, a Read or a Stop, goes by a column of its row.
  LookState lookNext(LookState From, std::uint32_t Column) const {
    if (From.Does != LookState::Read)
      return From;
    return LookState::decode(
        LookRows[std::size_t{From.Arg} * LookWidth + Column]);
  }
  /// @}

  /// \name Terminals.
  /// @{
  IdRange<TokenKind> terminals() const { return {0, NumTerminals}; }
  bool isLiteral(TokenKind Kind) const { return has(Kind, IsLiteral); }
  bool isComputed(TokenKind Kind) const { return has(Kind, IsComputed); }
  bool isKeyword(TokenKind Kind) const { return has(Kind, IsKeyword); }
  bool isSeparator(TokenKind Kind) const {
    for (std::uint32_t I = 0; I != Separators.size(); ++I)
      if (Separators[I] == Kind)
        return true;
    return false;
  }
  TokenKind base(TokenKind Kind) const {
    return static_cast<TokenKind>(Base[Kind]);
  }
  /// The kind that the lexer gives to the text of a \p Kind.
  TokenKind lexedAs(TokenKind Kind) const {
    return isComputed(Kind) ? base(Kind) : Kind;
  }
  /// Whether a token of kind \p Found can stand where \p Wanted is matched.
  bool fits(TokenKind Found, TokenKind Wanted) const {
    return Found == Wanted || (Found != InvalidKind && base(Found) == Wanted);
  }
  std::uint32_t numRefinements() const { return Refinements.size() / 3; }
  Refinement refinement(std::uint32_t Number) const {
    std::size_t At = 3 * std::size_t{Number};
    return {static_cast<TokenKind>(Refinements[At]),
            static_cast<TokenKind>(Refinements[At + 1]), Refinements[At + 2]};
  }
  /// @}

  /// \name The log's events: a terminal that is consumed, or a marker.
  /// @{
  std::uint32_t eventOf(MarkerId M) const { return NumTerminals + index(M); }
  bool isMarker(std::uint32_t Event) const { return Event >= NumTerminals; }
  MarkerOp markerOf(std::uint32_t Event) const {
    return marker(MarkerId{Event - NumTerminals});
  }
  /// @}

private:
  Cell cell(std::uint32_t Word) const {
    return Cell::decode(Word, numProductions());
  }
  bool has(TokenKind Kind, TerminalFlag Flag) const {
    return Kind != InvalidKind && (TerminalFlags[Kind] & Flag);
  }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_TABLES_H
