//===- Spelling.cpp - Pieces of a grammar as text -------------------------===//

#include "llgen/Grammar/Spelling.h"

#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using llvm::StringRef;

namespace {

/// A character of some text, or a byte of it that is not UTF-8.
struct Piece {
  StringRef Bytes;
  detail::Character Decoded;

  bool isShown() const { return detail::visibleText(Bytes) == Bytes; }
  std::string codePointEscape() const {
    return "\\u{" + llvm::utohexstr(Decoded.Value) + "}";
  }
};

} // namespace

static Piece takePiece(StringRef &Text) {
  detail::Character C = detail::firstCharacter(Text);
  Piece First{Text.take_front(C.Length), C};
  Text = Text.drop_front(C.Length);
  return First;
}

std::string llgen::quoteLiteral(StringRef Text) {
  const StringRef Special = "\"\\\n\r\t", Letters = "\"\\nrt";
  std::string Out = "\"";
  while (!Text.empty()) {
    Piece P = takePiece(Text);
    if (std::size_t I = Special.find(P.Bytes); I != StringRef::npos)
      Out += {'\\', Letters[I]};
    else if (P.isShown())
      Out += P.Bytes;
    else if (P.Bytes.size() == 1)
      Out += "\\x" + llvm::toHex(P.Bytes);
    else
      Out += P.codePointEscape();
  }
  return Out + '"';
}

std::string Terminal::spelling() const {
  return IsLiteral ? quoteLiteral(Name) : Name;
}

/// A byte that is not UTF-8 has no escape, and is an error in a pattern.
std::string llgen::quotePattern(StringRef Pattern) {
  std::string Out = "/";
  while (!Pattern.empty()) {
    bool IsEscaped = Pattern.size() > 1 && Pattern.consume_front("\\");
    Piece P = takePiece(Pattern);
    if (P.isShown() || !P.Decoded.IsValid)
      Out.append(IsEscaped, '\\') += P.Bytes;
    else
      Out += P.Bytes == "\t" ? "\\t" : P.codePointEscape();
  }
  return Out + '/';
}

std::string llgen::withLineFeeds(StringRef Text) {
  std::string Out;
  for (std::size_t I = 0; I != Text.size(); ++I)
    if (Text.substr(I, 2) != "\r\n")
      Out += Text[I] == '\r' ? '\n' : Text[I];
  return Out;
}

std::string llgen::codeOnOneLine(StringRef Code) {
  llvm::SmallVector<StringRef> Words;
  llvm::SplitString(Code, Words);
  return detail::visibleText(llvm::join(Words, " "));
}

bool llgen::needsBrackets(const Element &Group) {
  if (Group.isWildcard())
    return false;
  if (Group.Times == Element::Repeat::Once || Group.Alternatives.size() != 1)
    return true;
  const Alternative &Only = Group.Alternatives.front();
  return !Only.When.empty() || Only.Prec || Only.Elements.size() != 1 ||
         !Only.Elements.front().isSymbol();
}

std::string llgen::spellWildcard(const Grammar &G, const Element &Wildcard) {
  const Element &First = Wildcard.Alternatives.front().Elements.front();
  std::string Label = First.Label ? G.Labels[*First.Label] + "=" : "";
  if (Wildcard.Excepted.empty())
    return Label + "%any";
  std::vector<std::string> Names;
  for (TerminalId T : Wildcard.Excepted)
    Names.push_back(G.Terminals[T].spelling());
  return Label + "%except(" + llvm::join(Names, " ") + ")";
}

std::string llgen::spellRepetition(const Element &Group) {
  static const char *const Signs[] = {"", "?", "*", "+"};
  return Signs[static_cast<unsigned>(Group.Times)] +
         std::string(Group.IsLazy, '?');
}

std::string llgen::spellBans(const Element &Call) {
  std::string Text;
  for (bool IsLifted : {false, true}) {
    std::vector<StringRef> Names;
    for (const Ban &Entry : Call.Bans)
      if (Entry.IsLifted == IsLifted)
        Names.push_back(Entry.Name);
    if (!Names.empty())
      Text +=
          (IsLifted ? " %with(" : " %without(") + llvm::join(Names, " ") + ")";
  }
  return Text;
}

std::string llgen::spellModeStep(const Grammar &G, ModeStep Step) {
  if (Step.What == ModeStep::Kind::Pop)
    return "%pop";
  return (Step.What == ModeStep::Kind::Push ? "%push(" : "%switch(") +
         G.Modes[Step.Mode] + ")";
}

std::string llgen::identifierLike(StringRef Name) {
  std::string Result = Name.empty() || llvm::isDigit(Name.front()) ? "_" : "";
  for (char C : Name)
    Result += llvm::isAlnum(C) ? C : '_';
  return Result;
}

static StringRef punctuationName(char C) {
  static constexpr llvm::StringLiteral Characters =
      "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ \t\n\r";
  static constexpr llvm::StringLiteral Spelled[] = {
      "exclaim", "dquote",  "hash",      "dollar",  "percent", "amp",
      "quote",   "lparen",  "rparen",    "star",    "plus",    "comma",
      "minus",   "period",  "slash",     "colon",   "semi",    "less",
      "equal",   "greater", "question",  "at",      "lsquare", "backslash",
      "rsquare", "caret",   "backquote", "lbrace",  "pipe",    "rbrace",
      "tilde",   "space",   "tab",       "newline", "return"};
  static_assert(Characters.size() == std::size(Spelled));
  std::size_t I = Characters.find(C);
  return I == StringRef::npos ? "" : StringRef(Spelled[I]);
}

static bool isPlain(char C) { return llvm::isAlnum(C) || C == '_'; }

std::string llgen::spellOut(StringRef Text) {
  llvm::SmallVector<std::string> Parts;
  while (!Text.empty()) {
    StringRef Part = Text.take_while(isPlain);
    if (!Part.empty())
      Parts.push_back(Part.str());
    else if (StringRef Name = punctuationName(Text[0]); !Name.empty())
      Parts.push_back(Name.str());
    else
      Parts.push_back("x" + llvm::toHex(Text.take_front()));
    Text = Text.drop_front(std::max<std::size_t>(Part.size(), 1));
  }
  return llvm::join(Parts, "_");
}

std::string llgen::identifierOf(StringRef RuleName) {
  llvm::SmallVector<std::string> Parts;
  auto StartsPart = [](char C) { return isPlain(C) || C == '"'; };
  for (StringRef Rest = RuleName; !Rest.empty();
       Rest = Rest.drop_until(StartsPart)) {
    if (!Rest.consume_front("\"")) {
      Parts.push_back(Rest.take_while(isPlain).str());
      Rest = Rest.drop_while(isPlain);
      continue;
    }
    std::string Text;
    for (; !Rest.empty() && !Rest.consume_front("\"");
         Rest = Rest.drop_front()) {
      Rest.consume_front("\\");
      Text += Rest.front();
    }
    Parts.push_back(spellOut(Text));
  }
  return llvm::join(Parts, "_");
}
