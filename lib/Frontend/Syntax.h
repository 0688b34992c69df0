//===- Syntax.h - A grammar file before names are resolved ------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_SYNTAX_H
#define LLGEN_LIB_FRONTEND_SYNTAX_H

#include "llgen/Grammar/Grammar.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen::syntax {

/// A token that carries text. Its Text has no delimiters or escapes.
struct Word : Snippet {
  enum class Kind { Name, Literal, Pattern, Code };
  Kind What = Kind::Name;
  /// Where, with the delimiters. Empty if repair inserted the token.
  Range Whole;
  /// Whether a pattern has the flag `i`.
  bool IsCaseless = false;

  bool isLiteral() const { return What == Kind::Literal; }
  /// As messages show a symbol: `'name'` or `"literal"`.
  std::string quoted() const {
    return isLiteral() ? quoteLiteral(Text) : "'" + Text + "'";
  }
};

/// A keyword, in lower case, and the words after it.
struct Clause {
  std::string Keyword;
  Range Where;
  std::vector<Word> Words;
};

/// `%token a /a/ %in(m) %pop` is the clause %token, and two more.
struct Directive : Clause {
  std::vector<Clause> Clauses;
};

struct Alternative;

struct Element {
  enum class Kind {
    Symbol,
    Group,
    Wildcard,
    Action,
    Now,
    Commit,
    Eof,
    Gap,
    Prec,
    Empty
  };
  Kind What = Kind::Symbol;
  Range Where;
  /// The symbol of a Symbol or a Prec, the code of an Action or a Now, or the
  /// keyword of a Gap.
  Word Operand;
  std::optional<Word> Label, Arguments, Separator;
  std::vector<Alternative> Alternatives;
  llgen::Element::Repeat Times = llgen::Element::Repeat::Once;
  bool IsLazy = false;
  /// For a Symbol, each %without and %with.
  std::vector<Clause> Bans;
  /// For a Wildcard, the tokens that it leaves out.
  std::vector<Word> Excepted;

  bool readsInput() const {
    return What == Kind::Symbol || What == Kind::Group ||
           What == Kind::Wildcard;
  }
};

inline std::optional<GapTest> gapTestOf(llvm::StringRef Keyword) {
  for (GapTest Test : {GapTest::Adjacent, GapTest::SameLine, GapTest::Newline})
    if (Keyword.equals_insensitive(keywordOf(Test)))
      return Test;
  return std::nullopt;
}

/// One token of a window, with the symbols that are listed for it.
struct Place {
  std::optional<GapTest> Before;
  std::vector<Word> Symbols;
};

/// A %peek, a %not or an %if.
struct Condition {
  llgen::Condition::Kind What = llgen::Condition::Kind::Peek;
  std::vector<Place> Window;
  Word Predicate;
};

struct Alternative {
  Range Where;
  std::vector<Condition> When;
  std::vector<Element> Elements;
  std::optional<Word> Name;
};

struct Rule {
  Word Name;
  std::optional<Word> Parameters;
  std::vector<Alternative> Alternatives;
};

struct File {
  std::vector<Directive> Directives;
  std::vector<Rule> Rules;

  /// The directives that have one of \p Keywords, in order.
  template <typename... Strings> auto all(Strings... Keywords) const {
    return llvm::make_filter_range(Directives, [=](const Directive &D) {
      return ((D.Keyword == Keywords) || ...);
    });
  }
};

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_SYNTAX_H
