//===- CheckActions.cpp - Actions that may be misread ---------------------===//

#include "Resolve.h"

#include "llgen/Grammar/CppTokens.h"
#include "llgen/Grammar/Walk.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::syntax {

using llvm::StringRef;

/// Wirth's EBNF repeats with `{ "," Item }`, and a pattern with `{2,3}`. Such
/// text has no semicolon, so it would not compile as an action, but the tools
/// that run no actions would never say so.
static void checkBraces(Resolution &R, const Snippet &Code) {
  bool HasSymbol = false, HasCount = false;
  for (StringRef Rest = StringRef(Code.Text).trim(); !Rest.empty();) {
    StringRef Token = firstCppToken(Rest);
    Rest = Rest.drop_front(Token.size()).ltrim();
    Word Name;
    Name.Text = Token.str();
    if (Token.front() == '"' || Token.front() == '\'' ||
        SymbolTable::predefinedPattern(Token) ||
        !std::holds_alternative<std::monostate>(R.Symbols.find(Name)))
      HasSymbol = true;
    else if (llvm::all_of(Token, llvm::isDigit))
      HasCount = true;
    else if (!StringRef("|()[]{}?*+,").contains(Token))
      return;
  }
  if (HasSymbol || HasCount)
    R.Report.warning("misleading-action", Code.Where,
                     llvm::Twine("braces hold a C++ action, not a ") +
                         (HasSymbol
                              ? "repetition; write ( ... )* to repeat"
                              : "count; write the symbol out that often"));
}

static std::string withoutBlanks(std::string Text) {
  llvm::erase_if(Text, llvm::isSpace);
  return Text;
}

/// yacc sets `$$` to `$1` before each action. llgen does so only in an
/// alternative that has none, since it moves the value.
static void checkValue(Resolution &R, const llgen::Rule &Owner,
                       const llgen::Alternative &Alt) {
  using Kind = llgen::Element::Kind;
  const Grammar &G = R.G;
  auto First = llvm::find_if(Alt.Elements, [](const llgen::Element &E) {
    return E.isSymbol() || E.What == Kind::Group;
  });
  if (First == Alt.Elements.end() || First->What != Kind::Rule)
    return;
  const std::optional<Snippet> &Type = G.Rules[First->Rule].Type;
  if (!Type || withoutBlanks(Type->Text) != withoutBlanks(Owner.Type->Text))
    return;

  std::optional<Range> Action;
  bool UsesValue = false;
  llvm::ArrayRef<llgen::Alternative> Whole = Alt;
  forEachElement(Whole, [&](const llgen::Element &E) {
    if (E.What == Kind::Action)
      Action = E.Where;
    else if (!E.Arguments)
      return;
    const Snippet &Code =
        E.Arguments ? G.Arguments[*E.Arguments] : G.Actions[E.Code];
    UsesValue |= llvm::is_contained(scanWords(Code.Text), "$$");
  });
  if (Action && !UsesValue)
    R.Report.warning("unset-value", *Action,
                     "this alternative has an action, so '" + Owner.Name +
                         "' does not get the value of $1; set $$");
}

void checkActions(Resolution &R) {
  for (const Snippet &Code : R.G.Actions)
    checkBraces(R, Code);
  for (const llgen::Rule &Owner : R.G.Rules)
    if (Owner.Type)
      for (const llgen::Alternative &Alt : Owner.Alternatives)
        checkValue(R, Owner, Alt);
}

} // namespace llgen::syntax
