//===- UnpackedLexer.cpp - A DFA laid out for a long input ----------------===//

#include "UnpackedLexer.h"

namespace llgen::detail {

BatchLexer UnpackedLexer::chooseLexer() {
  std::size_t NumStates = Lex.Accept.size();
  bool Pays = static_cast<std::size_t>(last() - first()) >= NumStates * 256;
  return Pays && !Lex.hasRecursion() && NumStates <= MaxStates ? unpack()
                                                               : lexBatch;
}

BatchLexer UnpackedLexer::unpack() {
  Endings.resize(Lex.Accept.size());
  Next.resize(Endings.size() * 256);
  for (std::uint32_t State = 1; State != Endings.size(); ++State) {
    for (std::size_t Byte = 1; Byte != 256; ++Byte)
      Next[State * 256 + Byte] =
          static_cast<std::uint16_t>(Lex.step(State, static_cast<char>(Byte)));
    TokenKind Kind = Lex.ruleAt(State).plainTerminal();
    bool IsToken = Kind != InvalidKind;
    Endings[State] = {Kind, IsToken,
                      IsToken || Lex.ruleAt(State).onlyDoes(LexAction::Skip)};
  }
  return [](FastLexer &In, auto... Rest) {
    return static_cast<UnpackedLexer &>(In).lex(Rest...);
  };
}

FastToken *UnpackedLexer::lex(const RawByte *P, FastToken *Out,
                              FastToken *Enough) {
  const std::uint16_t *Rows = Next.data();
  for (;;) {
    // Only the packed tables know of patterns for the start of the input, and
    // of recursive rules.
    const std::uint16_t *FirstRow = atStart(P) || Lex.hasRecursion()
                                        ? Rows
                                        : Rows + Lex.ModeStart[mode()] * 256;
    for (;;) {
      const RawByte *Begin = P;
      std::size_t State = 0;
      for (std::size_t To = FirstRow[*P]; To;) {
        State = To;
        // While the state stays, no load has to wait for the one before.
        const std::uint16_t *Row = Rows + State * 256;
        do
          To = Row[*++P];
        while (To == State);
      }
      Ending E = Endings[State];
      if (LLGEN_UNLIKELY(!E.IsPlain || !*P)) {
        P = Begin;
        break;
      }
      *Out = FastToken::of(Begin, P, E.Kind);
      if ((Out += E.IsToken) == Enough)
        return Out;
    }
    P = (*Out = lexByTable(P)).End;
    if (Out++->isLast() || Out == Enough)
      return Out;
  }
}

} // namespace llgen::detail
