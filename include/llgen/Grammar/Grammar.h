//===- Grammar.h - A grammar as it is written -------------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_GRAMMAR_H
#define LLGEN_GRAMMAR_GRAMMAR_H

#include "llgen/Grammar/Index.h"
#include "llgen/Runtime/Detail/Program/Program.h"
#include "llgen/Runtime/Source.h"

#include "llvm/ADT/StringRef.h"

#include <optional>
#include <string>
#include <vector>

namespace llgen {

/// A piece of the grammar file, such as C++ code, without its delimiters.
struct Snippet {
  std::string Text;
  Range Where;
};

/// \p Text in double quotes, with the escapes that a grammar file needs.
std::string quoteLiteral(llvm::StringRef Text);

using detail::GapTest;

inline const char *keywordOf(GapTest Test) {
  return Test == GapTest::Adjacent   ? "%adjacent"
         : Test == GapTest::SameLine ? "%sameline"
                                     : "%newline";
}

enum class Associativity { Left, Right, None };

struct Precedence {
  /// From 1; a higher level binds tighter.
  unsigned Level = 0;
  Associativity Assoc = Associativity::Left;
};

struct Terminal {
  /// A name, or for a literal its text without quotes or escapes.
  std::string Name;
  bool IsLiteral = false;
  Range Where;
  std::optional<Precedence> Prec;
  std::optional<unsigned> InsertCost, DeleteCost;
  /// From %value and %name.
  std::optional<Snippet> Value, Display;
  /// What a soft keyword or a computed token stands for where it does not fit.
  std::optional<TerminalId> Base;
  /// For a computed token, an index into Grammar::Predicates.
  std::optional<unsigned> Predicate;
  /// Whether it is matched only where the parser can take it.
  bool IsContextual = false;

  /// As a grammar writes it: `"+"`, `number`, or `$` for the end of input.
  std::string spelling() const;
};

/// One %push, %pop or %switch.
struct ModeStep {
  enum class Kind { Push, Pop, Switch };
  Kind What = Kind::Push;
  /// For a Push or a Switch, an index into Grammar::Modes.
  unsigned Mode = 0;
};

/// One way to match text. Literals win ties, then the earlier rule.
struct LexRule {
  enum class Kind { Token, Skip, Invalid, Nested };
  Kind What = Kind::Token;
  /// A literal's text, or a pattern as written between its slashes.
  Snippet Pattern;
  bool IsLiteral = false;
  bool IsCaseless = false;
  TerminalId Yields{};
  /// The message of an Invalid rule, or the closer of a Nested one.
  std::string Text;
  /// What a Skip or a Nested rule calls its text, as in `%skip doc /.../`, or
  /// nothing. Several rules may have the same name.
  std::string Name;
  /// Indices into Grammar::Modes.
  std::vector<unsigned> Modes = {0};
  /// What a match does to the stack of modes, in order.
  std::vector<ModeStep> ModeSteps;
  /// Set on the Skip rule of a %more, whose text starts the next token.
  bool More = false;
  /// Set on a Skip or Nested rule with %join, whose line ends do not count.
  bool Joins = false;
  /// An index into Grammar::Hooks.
  std::optional<unsigned> Hook;
};

/// `%layout newline indent dedent %suspend( "(" ")" )`. The three terminals
/// have no lexer rules.
struct LayoutTokens {
  TerminalId Newline{}, Indent{}, Dedent{};
  /// The openers and closers between which there is no layout.
  std::vector<std::pair<TerminalId, TerminalId>> Brackets;
  Range Where;
};

/// `%implied ";" %after( name ")" )`. No terminal is in two of these lists, and
/// a list that has a base has its soft keywords too.
struct ImpliedToken {
  TerminalId Kind{};
  std::vector<TerminalId> After;
  Range Where;
};

struct Fragment {
  std::string Name;
  Snippet Pattern;
};

/// One name in the %without or the %with of a call.
struct Ban {
  /// A rule, or the `#Name` of an alternative. No two of those share a name.
  std::string Name;
  Range Where;
  /// Whether it is in a %with.
  bool IsLifted = false;
};

struct Alternative;

struct Element {
  enum class Kind { Terminal, Rule, Group, Action, Now, Commit, Eof, Gap };
  /// How often a Group's alternatives match. `X*` is a Group of one element.
  enum class Repeat { Once, Optional, Star, Plus };
  /// How a Group was written. Its alternatives are always spelt out, so only
  /// code that shows a group needs to look at this.
  enum class Form {
    Plain,
    Labelled, ///< `x=( a | b )`, for `( x=a | x=b )`.
    Wildcard, ///< `%any` or `%except( )`, for a choice of single tokens.
  };

  Kind What = Kind::Terminal;
  Range Where;
  TerminalId Term{};
  RuleId Rule{};
  /// For a Terminal or a Rule, an index into Grammar::Labels.
  std::optional<unsigned> Label;
  /// For a Rule, an index into Grammar::Arguments.
  std::optional<unsigned> Arguments;
  /// For a Rule, what it and all the calls below it must not or may match.
  std::vector<Ban> Bans;
  /// An index into Grammar::Actions or Grammar::NowBlocks.
  unsigned Code = 0;
  /// For a Gap.
  GapTest Test = GapTest::Adjacent;

  std::vector<Alternative> Alternatives;
  Repeat Times = Repeat::Once;
  /// Whether it prefers fewer rounds: `??`, `*?` or `+?`. It has no Separator.
  bool IsLazy = false;
  /// What stands between the rounds of a Star (`**`) or a Plus (`++`).
  std::optional<TerminalId> Separator;
  Form Shape = Form::Plain;
  /// The tokens that an %except lists.
  std::vector<TerminalId> Excepted;

  /// Only symbols have a value, which lives until their alternative ends.
  bool isSymbol() const { return What == Kind::Terminal || What == Kind::Rule; }
  bool isWildcard() const { return Shape == Form::Wildcard; }
};

/// One token of a %peek or a %not: any of these terminals, or any that starts
/// these rules.
struct PeekSet {
  std::vector<TerminalId> Terminals;
  std::vector<RuleId> Rules;
  /// Empty in a guard that lowering has made.
  Range Where = {};
  /// What is asked of the gap before the token.
  std::optional<GapTest> Before = {};
};

/// One %peek, %not or %if, or the test that lowering makes of a Gap element.
struct Condition {
  enum class Kind { Peek, Not, If, Gap };
  Kind What = Kind::Peek;
  /// A set for each token ahead. An If and a Gap have none.
  std::vector<PeekSet> Window;
  /// For an If, an index into Grammar::Predicates.
  unsigned Predicate = 0;
  /// For a Gap.
  GapTest Test = GapTest::Adjacent;

  static Condition gap(GapTest Test) { return {Kind::Gap, {}, 0, Test}; }

  bool isPeek() const { return What == Kind::Peek; }
  bool isNot() const { return What == Kind::Not; }
  bool isIf() const { return What == Kind::If; }
  bool isGap() const { return What == Kind::Gap; }
  bool isNewline() const { return isGap() && Test == GapTest::Newline; }
  /// Whether it or its window tests a gap.
  bool testsGap() const {
    return isGap() || llvm::any_of(Window, [](const PeekSet &Set) {
             return Set.Before.has_value();
           });
  }
  /// Whether it is a %not that the kind of the next token decides.
  bool barsTokens() const {
    return isNot() && Window.size() == 1 && !testsGap();
  }
  /// Whether the author wrote it. llgen makes conditions of its own too.
  bool isWritten() const {
    return Window.empty() || Window.front().Where.End != 0;
  }
  const char *keyword() const {
    return isPeek()  ? "%peek"
           : isNot() ? "%not"
           : isIf()  ? "%if"
                     : keywordOf(Test);
  }
};

/// The conditions at the start of an alternative, all of which must hold.
using Guard = std::vector<Condition>;

/// Whether \p When is only the %not with which an %except keeps a soft keyword
/// from passing as its base. Unlike a guard, that settles no conflict.
inline bool isException(const Guard &When) {
  return When.size() == 1 && When.front().isNot() && !When.front().isWritten();
}

struct Alternative {
  Range Where;
  Guard When;
  std::vector<Element> Elements;
  /// From %prec, with the name that it gave.
  std::optional<Precedence> Prec;
  std::string PrecName;
  /// From `#Name`, which only an alternative outside groups can have. The
  /// instances of a template share it.
  std::string Name;
};

struct Parameter {
  std::string Type, Name;
};

struct Rule {
  /// An identifier, or for an instance of a template its use as written, with
  /// the usual spacing and quotes: `List!(Expr, ",")`.
  std::string Name;
  Range Where;
  std::vector<Alternative> Alternatives;
  /// The number of Alternatives[0] among all rules' top-level alternatives.
  unsigned FirstAlternative = 0;
  std::vector<Parameter> Parameters;
  /// From %type, %name and %message.
  std::optional<Snippet> Type, Display, Message;
  /// Whether it is imported or an instance, and so needs no warning if unused.
  bool MayBeUnused = false;

  bool isInstance() const { return llvm::StringRef(Name).contains('!'); }
};

struct Change {
  /// A token or, if Text is not empty, a literal that is no token.
  struct Part {
    TerminalId Token = EndTerminal;
    std::string Text = {};
  };
  std::vector<Part> From, To;
  /// From %say.
  std::optional<Snippet> Message = {};
};

/// One token of a `%expect RULE TOKEN...`.
struct AcceptedConflict {
  RuleId In{};
  TerminalId On{};
  Range Where;
};

/// Names are resolved, and defaults (the start rule, predefined tokens, the
/// lexer rules of literals, skipping white space) are filled in.
struct Grammar {
  std::string Name;
  /// Terminal 0 is the end of input. A name used only for precedence is none.
  IndexedVector<TerminalId, Terminal> Terminals;
  IndexedVector<RuleId, Rule> Rules;
  /// The text of each template, for printing. Its instances are among the
  /// rules, after all the others.
  std::vector<Snippet> Templates;
  std::vector<RuleId> Starts;
  std::optional<TerminalId> ErrorTerminal;

  std::vector<LexRule> LexRules;
  std::vector<Fragment> Fragments;
  std::vector<std::string> Modes = {"main"};
  bool StrictUTF8 = false;
  std::optional<LayoutTokens> Layout;
  std::vector<ImpliedToken> Implied;

  std::vector<std::string> Labels;
  std::vector<Snippet> Actions, NowBlocks, Predicates, Hooks, Arguments;
  std::vector<Snippet> Declarations, Headers;
  std::optional<Snippet> ContextType, StateType;
  /// From the folder of the first file, whichever file has the %model.
  std::optional<Snippet> ModelPath;

  /// From `%lookahead auto`, or from a %newline, which compares stacks.
  bool AutoLookahead = false;
  std::vector<Change> Changes;
  std::optional<unsigned> ExpectedConflicts;
  Range ExpectWhere;
  std::vector<AcceptedConflict> AcceptedConflicts;

  /// The rule that has top-level alternative \p Number.
  RuleId ruleOfAlternative(unsigned Number) const {
    auto After = llvm::partition_point(
        Rules, [&](const Rule &R) { return R.FirstAlternative <= Number; });
    return static_cast<RuleId>(After - Rules.begin() - 1);
  }

  /// Whether \p T is one of the three tokens of %layout.
  bool isLayout(TerminalId T) const {
    return Layout &&
           (T == Layout->Newline || T == Layout->Indent || T == Layout->Dedent);
  }

  /// Whether only the compiled parser can tell what is a sentence.
  bool needsCompiler() const {
    return !NowBlocks.empty() || !Predicates.empty() || !Hooks.empty();
  }
};

} // namespace llgen

#endif // LLGEN_GRAMMAR_GRAMMAR_H
