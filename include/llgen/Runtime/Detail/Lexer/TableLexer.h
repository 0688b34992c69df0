//===- TableLexer.h - The table-driven lexer --------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_LEXER_TABLELEXER_H
#define LLGEN_RUNTIME_DETAIL_LEXER_TABLELEXER_H

#include "llgen/Runtime/Detail/Lexer/LexTables.h"
#include "llgen/Runtime/Token.h"

#include <memory>
#include <string>

namespace llgen::detail {

/// Values of LexTables::RuleMode.
inline constexpr std::uint32_t StayInMode = 0, PopMode = 1, FirstPush = 2;

inline std::uint32_t stateAfter(const LexTables &T, std::uint32_t State,
                                char Byte) {
  return T.Next[std::size_t{State} * T.NumClasses +
                T.ByteClass[static_cast<unsigned char>(Byte)]];
}
inline std::uint32_t stateAfter(const LexTables &T, std::uint32_t State,
                                std::string_view Text) {
  for (std::size_t I = 0; State && I != Text.size(); ++I)
    State = stateAfter(T, State, Text[I]);
  return State;
}

/// Whether \p Accept, an entry of LexTables::Accept, is a rule with \p Action.
inline bool ruleDoes(const LexTables &T, std::uint32_t Accept,
                     LexAction Action) {
  return Accept && static_cast<LexAction>(T.RuleAction[Accept - 1]) == Action;
}

/// Whether a match in \p State does \p Action, with no hook or change of mode.
inline bool plainRule(const LexTables &T, std::uint32_t State,
                      LexAction Action) {
  std::uint32_t Accept = T.Accept[State];
  return ruleDoes(T, Accept, Action) && !T.RuleHook[Accept - 1] &&
         !T.RuleMode[Accept - 1];
}

/// The terminal that such a match yields, or InvalidKind.
inline TokenKind plainToken(const LexTables &T, std::uint32_t State) {
  return plainRule(T, State, LexAction::Token)
             ? static_cast<TokenKind>(T.RuleArg[T.Accept[State] - 1])
             : InvalidKind;
}

inline bool skipsByte(const LexTables &T, std::uint32_t Mode, char Byte) {
  return ruleDoes(T, T.Accept[stateAfter(T, T.ModeStart[Mode], Byte)],
                  LexAction::Skip);
}

/// The first blank that \p Mode skips, or nothing.
inline std::string_view skippedBlank(const LexTables &T, std::uint32_t Mode) {
  for (std::string_view Blank : {" ", "\t", "\n"})
    if (skipsByte(T, Mode, Blank[0]))
      return Blank;
  return {};
}

/// A lexer for \p Src, which it reads only as far as each token needs.
std::unique_ptr<Lexer> makeTableLexer(const LexTables &T, Source &Src,
                                      LexHook Hook);

/// The message for an InvalidKind lexeme, such as "stray '@'".
std::string describeInvalid(const LexTables &T, const Source &Src,
                            const Lexeme &L);

/// Where that message points: the bad byte of a damaged string or comment, and
/// otherwise the lexeme.
Range locateInvalid(const Source &Src, const Lexeme &L);

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_LEXER_TABLELEXER_H
