//===- DirectWide.cpp - A table for transitions beyond ASCII --------------===//

#include "DirectWide.h"

#include "llvm/Support/raw_ostream.h"

#include <map>

using namespace llvm;
using llgen::detail::LexTables;

namespace llgen::direct {

static unsigned step(const LexTables &T, unsigned State, unsigned Byte) {
  return T.Next[State * T.NumClasses + T.ByteClass[Byte]];
}

bool needsWideTable(const LexTables &T) {
  constexpr unsigned MaxCodedRanges = 256;
  unsigned Ranges = 0;
  for (unsigned State = 0; State != T.Accept.size(); ++State)
    for (unsigned Byte = 0x80; Byte != 0x100; ++Byte)
      if (unsigned To = step(T, State, Byte))
        Ranges += To != step(T, State, Byte - 1);
  return Ranges > MaxCodedRanges;
}

static void writeArray(StringRef Name, ArrayRef<unsigned> Values,
                       raw_ostream &OS) {
  constexpr std::size_t PerLine = 16;
  bool IsNarrow = all_of(Values, [](unsigned V) { return V <= 0xFFFF; });
  OS << "static constexpr std::uint" << (IsNarrow ? 16 : 32) << "_t " << Name
     << "[] = {";
  for (std::size_t I = 0; I != Values.size(); ++I)
    OS << (I % PerLine ? "" : "\n  ") << Values[I] << ',';
  OS << "\n};\n";
}

/// A state has a row for continuation bytes and one for lead bytes. Most are
/// empty or the same as another's, and are stored once.
void emitWideTable(const LexTables &T, raw_ostream &OS) {
  constexpr unsigned RowSize = 64;
  std::map<std::vector<unsigned>, unsigned> Numbers;
  std::vector<unsigned> Rows, Cells;
  for (unsigned State = 0; State != T.Accept.size(); ++State) {
    for (unsigned First : {0x80, 0xC0}) {
      std::vector<unsigned> Row;
      for (unsigned Byte = First; Byte != First + RowSize; ++Byte)
        Row.push_back(step(T, State, Byte));
      auto [It, IsNew] = Numbers.try_emplace(Row, Numbers.size());
      if (IsNew)
        append_range(Cells, Row);
      Rows.push_back(It->second);
    }
  }
  writeArray("WideRows", Rows, OS);
  writeArray("WideCells", Cells, OS);
  OS << R"(LLGEN_NOINLINE static unsigned stepWide(unsigned State, unsigned B) {
  return B < 0x80 ? 0U : WideCells[WideRows[2 * State + (B >= 0xC0)] * 64U + B % 64];
}

)";
}

} // namespace llgen::direct
