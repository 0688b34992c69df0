//===- Syntax.h - A .g4 file as it is written -------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_ANTLR_SYNTAX_H
#define LLGEN_LIB_FRONTEND_IMPORT_ANTLR_SYNTAX_H

#include "llgen/Grammar/Annotations.h"
#include "llgen/Grammar/Grammar.h"

namespace llgen::import::antlr {

using Repeat = Element::Repeat;

struct Branch;

/// An element of an alternative. Code is left out.
struct Term {
  enum class Kind { Token, Rule, Literal, Range, Set, Any, Not, Group };
  Kind What = Kind::Token;
  /// Without the label and the quantifier.
  Range Where;
  /// A name, or what stands between the delimiters of a Literal or a Set.
  std::string Text;
  std::string Label;
  Repeat Times = Repeat::Once;
  bool IsLazy = false;
  /// The two Literals of a Range, or what a Not leaves out.
  std::vector<Term> Operands;
  std::vector<Branch> Branches;

  bool isEnd() const { return What == Kind::Token && Text == "EOF"; }
};

/// An alternative of a rule or of a group.
struct Branch {
  Range Where;
  std::vector<Term> Terms;
  /// From `#Name` and `<assoc=right>`.
  std::string Name;
  bool GroupsRight = false;
  Comments Remarks;
};

/// One of the words after `->`.
struct Command {
  Snippet Name;
  std::optional<Snippet> Argument;
};

inline constexpr const char *DefaultMode = "DEFAULT_MODE";

struct WrittenRule {
  Snippet Name;
  /// From its first word to its last.
  Range Extent;
  std::vector<Branch> Branches;
  Comments Remarks;

  bool IsLexical = false, IsFragment = false;
  std::string Mode = DefaultMode;
  std::vector<Command> Commands;
  /// From its own option `caseInsensitive`.
  std::optional<bool> IgnoresCase;

  /// The Literal that is all of the rule, or null.
  const Term *soleLiteral() const {
    if (Branches.size() != 1 || Branches.front().Terms.size() != 1)
      return nullptr;
    const Term &Only = Branches.front().Terms.front();
    return Only.What == Term::Kind::Literal && Only.Times == Repeat::Once
               ? &Only
               : nullptr;
  }
};

struct File {
  enum class Kind { Combined, Lexer, Parser };
  Kind What = Kind::Combined;
  std::string Path;
  Snippet Name;
  std::vector<Snippet> Imports, Tokens, Modes;
  /// From the options `tokenVocab` and `caseInsensitive`.
  std::optional<Snippet> Vocabulary;
  bool IgnoresCase = false;
  std::vector<WrittenRule> Rules;
  CommentList Header, Footer;
};

/// The rules of all the files, after imports are resolved.
struct Linked {
  /// That of the parser grammar or the combined one.
  Snippet Name;
  /// In ANTLR's order, and with no two of one name.
  std::vector<const WrittenRule *> ParserRules, LexerRules;
  /// From `tokens { }` and `mode`. The default mode is not listed.
  std::vector<Snippet> Tokens, Modes;
  bool IgnoresCase = false;
  /// Whether a literal in a parser rule makes a token where none has its text.
  bool IsCombined = false;
  CommentList Header, Footer;
};

} // namespace llgen::import::antlr

#endif // LLGEN_LIB_FRONTEND_IMPORT_ANTLR_SYNTAX_H
