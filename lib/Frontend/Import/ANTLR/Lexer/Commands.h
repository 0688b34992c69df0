//===- Commands.h - What a lexer rule does with its match -------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_COMMANDS_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_COMMANDS_H

#include "../Syntax.h"

#include "llgen/Grammar/Reporter.h"

namespace llgen::import::antlr {

/// A lexer rule's commands, taken together.
struct Effect {
  /// A token on another channel is skipped, since the parser never sees it.
  enum class Kind { Token, Skip, More };
  Kind What = Kind::Token;
  /// For a Token, its name: the rule's own, or that in `type()`.
  Snippet Token;
  /// The mode of the rule, and its changes of mode. Mode 0 is the default one,
  /// and the others follow in the order of Linked::Modes.
  unsigned Mode = 0;
  std::vector<ModeStep> Steps;
};

/// The effect of each of the lexer rules of \p From.
std::vector<Effect> readCommands(const Linked &From, Reporter &Report);

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_LEXER_COMMANDS_H
