//===- PatternParser.h - Pattern text to expressions ------------*- C++ -*-===//

#ifndef LLGEN_LIB_LEX_PATTERNPARSER_H
#define LLGEN_LIB_LEX_PATTERNPARSER_H

#include "Regex.h"
#include "llgen/Grammar/Grammar.h"
#include "llgen/Grammar/Reporter.h"

namespace llgen::lex {

/// Parses each of the grammar's lexer rules. Reports the first error of every
/// rule and fragment, and returns nothing if there is one.
std::optional<std::vector<Pattern>>
parsePatterns(const Grammar &G, RegexPool &Pool, Reporter &Report);

} // namespace llgen::lex

#endif // LLGEN_LIB_LEX_PATTERNPARSER_H
