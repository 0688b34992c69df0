//===- Syntax.h - A grammar file before names are resolved ------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_SYNTAX_H
#define LLGEN_LIB_FRONTEND_SYNTAX_H

#include "llgen/Grammar/Grammar.h"

#include "llvm/ADT/ArrayRef.h"

namespace llgen::syntax {

/// A token that carries text. Its Text has no delimiters or escapes. In an
/// instance of a template, the Where of a symbol is still where it is spelt.
struct Word : Snippet {
  enum class Kind { Name, Literal, Pattern, Code };
  Kind What = Kind::Name;
  /// Where, with the delimiters. Empty if repair inserted the token.
  Range Whole;
  /// Whether a pattern has the flag `i`.
  bool IsCaseless = false;
  /// For a use of a template, what is between its brackets, and all of it.
  std::vector<Word> Arguments;
  Range Use;

  /// Makes this a name that means nothing and gets no further error.
  void erase();
  /// Whether repair inserted it, or it is erased.
  bool isMadeUp() const { return Whole.Begin == Whole.End; }
  bool isLiteral() const { return What == Kind::Literal; }
  /// As a grammar writes a symbol: `name`, `"literal"` or `List!(name, ",")`.
  std::string spelling() const;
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
  /// The name of a %skip or a %nested.
  std::optional<Word> Name;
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
  /// From the name to the `;`.
  Range Extent;
  std::vector<Word> TemplateParameters;
  std::optional<Word> Parameters;
  /// Whether it has `|=` in place of `::=`.
  bool IsExtension = false;
  bool MayBeUnused = false;
  std::vector<Alternative> Alternatives;

  bool isTemplate() const { return !TemplateParameters.empty(); }
};

/// Where a word stands in a rule.
enum class Role { Symbol, Precedence, Ban };

/// Calls \p Visit with each word of \p Alternatives that names a symbol, and
/// its Role. It is not called on the arguments of a template.
template <typename List, typename Fn>
void forEachSymbol(List &Alternatives, Fn &&Visit) {
  for (auto &Alt : Alternatives) {
    for (auto &Test : Alt.When)
      for (auto &Next : Test.Window)
        for (auto &W : Next.Symbols)
          Visit(W, Role::Symbol);
    for (auto &E : Alt.Elements) {
      if (E.What == Element::Kind::Symbol)
        Visit(E.Operand, Role::Symbol);
      else if (E.What == Element::Kind::Prec)
        Visit(E.Operand, Role::Precedence);
      for (auto &Listed : E.Bans)
        for (auto &W : Listed.Words)
          Visit(W, Role::Ban);
      for (auto &W : E.Excepted)
        Visit(W, Role::Symbol);
      forEachSymbol(E.Alternatives, Visit);
      if (E.Separator)
        Visit(*E.Separator, Role::Symbol);
    }
  }
}

/// Calls \p Visit on \p W, and then on its arguments at every depth.
template <typename Fn> void forEachWord(const Word &W, Fn &&Visit) {
  Visit(W);
  for (const Word &Argument : W.Arguments)
    forEachWord(Argument, Visit);
}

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
