//===- Blocks.cpp - Tables for lexing a block at a time -------------------===//

#include "Blocks.h"
#include "DFA.h"

#include "llvm/Support/raw_ostream.h"

using namespace llvm;
using llgen::detail::LexAction;
using llgen::detail::LexTables;

namespace llgen::direct {

/// Whether all that the DFA can match from \p First on is \p Blanks to skip.
static bool onlySkips(const LexTables &T, unsigned First, const Bytes &Blanks) {
  return all_of(reachableFrom(T, First), [&](unsigned State) {
    return T.ruleAt(State).onlyDoes(LexAction::Skip) &&
           transitionsOf(T, State, ~Blanks).empty();
  });
}

/// The most bytes of which any run is skipped.
static Bytes findBlanks(const LexTables &T, const Bytes &Among) {
  Bytes Blanks;
  Transitions Edges = transitionsOf(T, T.ModeStart[0], Among);
  for (const auto &[To, Set] : Edges)
    if (T.ruleAt(To).onlyDoes(LexAction::Skip))
      Blanks |= Set;
  for (Bytes Before; Before != Blanks;) {
    Before = Blanks;
    for (const auto &[To, Set] : Edges)
      if ((Set & Blanks).any() && !onlySkips(T, To, Blanks))
        Blanks &= ~Set;
  }
  return Blanks;
}

static unsigned cellFor(TokenKind Kind, bool TakesSecond) {
  return Kind <= UINT16_MAX / 2 ? Kind << 1 | TakesSecond : 0;
}

/// The cell for a token that does not start a word. The next token must start
/// where a mask says that one may, so not within a run of word bytes.
static unsigned signCell(const LexTables &T, const Bytes &Word,
                         const Bytes &Blanks, unsigned First, unsigned Second) {
  // NUL may be the end of input.
  unsigned One = First ? step(T, T.ModeStart[0], First) : 0;
  unsigned Two = step(T, One, Second);
  if (!Two)
    return Word[First] && Word[Second]
               ? 0
               : cellFor(T.ruleAt(One).plainTerminal(), false);
  if (!Second || Word[Second] || Blanks[Second] ||
      !transitionsOf(T, Two).empty())
    return 0;
  return cellFor(T.ruleAt(Two).plainTerminal(), true);
}

bool emitLexicon(const LexTables &T, const KeywordSet &Names, raw_ostream &OS) {
  if (T.ModeStart.size() != 1 || T.hasRecursion())
    return false;
  Bytes Blanks = findBlanks(T, Bytes(~Names.Rest).reset(0));
  if (Blanks.none() || !suitsVectors(Blanks) || !suitsVectors(Names.Rest))
    return false;

  std::vector<unsigned> Rows, Cells;
  for (unsigned Next = 0; Next != 256; ++Next)
    Cells.push_back(Names.Exits[Next] ? 0 : cellFor(Names.Name, false));
  std::map<std::vector<unsigned>, unsigned> Known;
  for (unsigned First = 0; First != 256; ++First) {
    if (Names.First[First]) {
      Rows.push_back(0);
      continue;
    }
    std::vector<unsigned> Row;
    for (unsigned Second = 0; Second != 256; ++Second)
      Row.push_back(signCell(T, Names.Rest, Blanks, First, Second));
    auto [It, IsNew] = Known.try_emplace(Row, Cells.size() / 256);
    if (IsNew)
      append_range(Cells, Row);
    Rows.push_back(It->second);
  }

  OS << "struct Lexicon {\nusing Word = " << byteSetType(Names.Rest)
     << ";\nusing Blank = " << byteSetType(Blanks) << ";\n";
  emitArray("static constexpr std::uint8_t Rows", Rows, OS);
  emitArray("static constexpr std::uint16_t Cells", Cells, OS);
  OS << "static constexpr KeywordTable Table = Keywords;\n"
        "static constexpr TokenKind Name = "
     << Names.Name << ";\nstatic constexpr auto Lex = lexToken;\n};\n\n";
  return true;
}

} // namespace llgen::direct
