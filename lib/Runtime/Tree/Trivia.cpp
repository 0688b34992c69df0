//===- Trivia.cpp - The text between tokens, in pieces --------------------===//
//
// A parse records nothing about the text that it skips, so that it costs no
// time and no memory. When a tree is first asked for pieces, the text between
// its leaves is lexed again. The lexer's mode follows the repaired sentence: an
// inserted token can change it, and a deleted one cannot.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"
#include "llgen/Runtime/Tree.h"

namespace llgen {
namespace detail {
namespace {

/// With no %layout and no %implied, each match of a lexer gives one result.
LexTables withoutLineTokens(LexTables T) {
  T.Lines = {};
  return T;
}

class TriviaLexer {
public:
  explicit TriviaLexer(const TreeStorage &Storage)
      : Store(Storage), T(withoutLineTokens(Store.Table->Lex)),
        Rules(T, Store.Hook), In(Store.Src->text()), Scanner(Rules, In),
        State(Rules.initial()) {}

  std::vector<SkippedText> run() {
    addPiece(Store.Src->start(), {});
    for (std::uint32_t I = 0; I != Store.size(); ++I) {
      if (Store.Entries[I].isRule())
        continue;
      WideLeaf Leaf = Store.leaf(I);
      if (Leaf.Role == LeafRole::Inserted) {
        passInserted(Leaf);
      } else if (Leaf.Role == LeafRole::End ||
                 Leaf.Extent.Begin != Leaf.Extent.End) {
        splitUpTo(Leaf.Extent.Begin);
        passWritten(Leaf);
      }
    }
    return std::move(Pieces);
  }

private:
  void addPiece(std::size_t End, LexerRule Rule) {
    if (End <= Done)
      return;
    // The piece outlives the copy of the tables that the rule refers to.
    Pieces.push_back({{Done, static_cast<std::uint32_t>(End)},
                      Rule ? Store.Table->Lex.rule(Rule.number()) : Rule});
    Done = Pieces.back().Extent.End;
  }

  void splitUpTo(std::uint32_t End) {
    Scanner.restart({Done, State, {}});
    while (Done < End && !Scanner.nextMatch() && Scanner.offset() <= End) {
      addPiece(Scanner.offset(), Scanner.skippedRule());
      State = Scanner.state();
    }
    addPiece(End, {});
  }

  void passWritten(const WideLeaf &Leaf) {
    if (Leaf.Role == LeafRole::Token && hasModes())
      followModes(Scanner, Leaf.Extent.Begin, Leaf.Kind);
    State = State.pastStart();
    Done = Leaf.Extent.End;
  }

  void passInserted(const WideLeaf &Leaf) {
    if (!hasModes() || Store.Table->Lex.Lines.isLayout(Leaf.Kind))
      return;
    LexInput Text(Store.Texts[Leaf.Text]);
    TableLexer OnText(Rules, Text);
    followModes(OnText, 0, Leaf.Kind);
  }

  /// Lexes the token at \p Begin again, to learn which mode comes after it.
  void followModes(TableLexer &Lexing, std::size_t Begin, TokenKind Kind) {
    ContextualSet Wanted = T.Contextual.setOf(Store.Table->lexedAs(Kind));
    Lexing.setArbiter(
        [Wanted](const Contest &Asked) { return Asked.Rivals & Wanted; });
    Lexing.restart({Begin, State, {}});
    Lexing.nextMatch();
    State = Lexing.state();
    Lexing.setArbiter(nullptr);
  }

  bool hasModes() const { return T.ModeStart.size() > 1; }

  const TreeStorage &Store;
  const LexTables T;
  TokenSource Rules;
  LexInput In;
  TableLexer Scanner;
  /// How far the text has been passed, and the lexer's state there.
  std::uint32_t Done = 0;
  LexState State;
  std::vector<SkippedText> Pieces;
};

} // namespace

const std::vector<SkippedText> &TreeStorage::skipped() const {
  const auto *Known = Skipped.load(std::memory_order_acquire);
  if (Known)
    return *Known;
  auto Found =
      std::make_unique<std::vector<SkippedText>>(TriviaLexer(*this).run());
  if (Skipped.compare_exchange_strong(Known, Found.get()))
    Known = Found.release();
  return *Known;
}

} // namespace detail

std::vector<TriviaPiece> Node::trivia() const {
  NodeRange Leaves = leaves();
  auto First = std::find_if(Leaves.begin(), Leaves.end(), [](Node Leaf) {
    return Leaf.isEnd() || Leaf.range().Begin != Leaf.range().End;
  });
  if (First == Leaves.end())
    return {};

  const std::vector<detail::SkippedText> &All = Store->skipped();
  std::uint32_t Begin = First->range().Begin;
  auto Before = std::make_reverse_iterator(std::partition_point(
      All.begin(), All.end(), [&](const detail::SkippedText &Piece) {
        return Piece.Extent.End <= Begin;
      }));
  std::vector<TriviaPiece> Pieces;
  for (; Before != All.rend() && Before->Extent.End == Begin; ++Before) {
    auto [Extent, Rule] = *Before;
    Pieces.push_back(
        {Rule ? Rule.skipName() : "", Store->Src->text(Extent), Extent});
    Begin = Extent.Begin;
  }
  std::reverse(Pieces.begin(), Pieces.end());
  return Pieces;
}

} // namespace llgen
