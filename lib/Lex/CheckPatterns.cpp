//===- CheckPatterns.cpp - Patterns that may be misread -------------------===//

#include "CheckPatterns.h"

#include "llgen/Runtime/Detail/CodePoint.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;
using Kind = PatternPart::Kind;

namespace {

/// What the checks need to know of the other patterns.
struct Surroundings {
  StringSet<> UnusedFragments;
  bool SkipsCR = false;
};

class PatternChecker {
public:
  PatternChecker(const Grammar &G, const Surroundings &Others,
                 const ParsedPattern &P, Reporter &Report)
      : G(G), Others(Others), Report(Report), Rule(P.Rule), Parts(P.Parts),
        Text(P.Source->Text), Where(P.Source->Where) {}

  void run();

private:
  void checkClass(const PatternPart &Class, ArrayRef<PatternPart> Items);
  void checkComplement(const PatternPart &Tilde, const PatternPart &Class);
  void checkByteRange(const PatternPart &Item);
  void checkByteSequence(ArrayRef<PatternPart> From);
  void checkDot(const PatternPart &Dot);
  void checkBar(const PatternPart &Bar);
  void checkBareName(const PatternPart &First);
  void checkQuotes(StringRef Quote);
  void checkStartCondition();
  void checkCase();

  /// The pattern's text on either side of a slice of it.
  StringRef before(StringRef Slice) const {
    return Text.take_front(Slice.begin() - Text.begin());
  }
  StringRef after(StringRef Slice) const {
    return Text.drop_front(Slice.end() - Text.begin());
  }
  Range locate(StringRef Slice) const;
  Diagnostic &warn(StringRef Slice, const Twine &Message) {
    return Report.warning("misleading-pattern", locate(Slice), Message);
  }
  /// Ends the message with the \p Meant spelling of \p Slice, and offers it.
  void warn(StringRef Slice, const Twine &Message, const Twine &Meant) {
    warn(Slice, Message + "; write '" + Meant + "'")
        .Fixes.push_back({locate(Slice), Meant.str()});
  }

  const Grammar &G;
  const Surroundings &Others;
  Reporter &Report;
  const LexRule *Rule;
  ArrayRef<PatternPart> Parts;
  StringRef Text;
  Range Where;
};

} // namespace

static StringRef span(StringRef First, StringRef Last) {
  return {First.begin(), static_cast<size_t>(Last.end() - First.begin())};
}

static bool hasPrefix(StringRef Text, StringRef Prefix) {
  return Text.consume_front(Prefix);
}

static bool hasSuffix(StringRef Text, StringRef Suffix) {
  return Text.consume_back(Suffix);
}

static bool isNameCharacter(char C) { return isAlnum(C) || C == '_'; }

static bool isCharacter(const PatternPart &Part, StringRef Text) {
  return Part.What == Kind::Character && Part.Text == Text;
}

/// The value of \p Text if it has the form `\xHH`.
static std::optional<unsigned> readByte(StringRef Text) {
  unsigned Byte = 0;
  if (Text.size() != 4 || !Text.consume_front("\\x") ||
      Text.getAsInteger(16, Byte))
    return std::nullopt;
  return Byte;
}

Range PatternChecker::locate(StringRef Slice) const {
  auto Offset = [&](const char *At) -> std::uint32_t {
    return std::min<size_t>(Where.Begin + (At - Text.begin()), Where.End);
  };
  return {Offset(Slice.begin()), Offset(Slice.end())};
}

void PatternChecker::checkClass(const PatternPart &Class,
                                ArrayRef<PatternPart> Items) {
  StringRef Name = Class.Text.drop_front().drop_back();
  const bool IsNegated = Name.consume_front("^");
  if (Name.consume_front(":") && Name.consume_back(":") && CharSet::posix(Name))
    return warn(Class.Text,
                "'" + Class.Text + "' is a class of the characters in its name",
                (IsNegated ? "[^[:" : "[[:") + Name + ":]]");

  auto Opens = [](const PatternPart &Item) { return Item.Text == "["; };
  if (hasPrefix(after(Class.Text), "]") && any_of(Items.drop_back(), Opens))
    warn(span(Class.Text, after(Class.Text).take_front()),
         "classes do not nest, so the first ']' ends this one; "
         "list its members, or write '\\[' for the character");

  for (const PatternPart &Item : Items) {
    if (!IsNegated)
      checkByteRange(Item);
    if (Item.Text != "{")
      continue;
    StringRef Inside = after(Item.Text).take_while(isNameCharacter);
    if (hasPrefix(after(Inside), "}") &&
        any_of(G.Fragments,
               [&](const Fragment &F) { return F.Name == Inside; }))
      warn(span(Item.Text, after(Inside).take_front()),
           "in a class, '{" + Inside +
               "}' is these characters and not the fragment; write a choice "
               "such as '({" +
               Inside + "}|[...])'");
  }
}

/// ANTLR's `~[...]` mostly keeps line ends or backslashes out of a token.
void PatternChecker::checkComplement(const PatternPart &Tilde,
                                     const PatternPart &Class) {
  const CharSet &Set = Class.Members;
  if (Tilde.Text.end() == Class.Text.begin() && !Set.contains(' ') &&
      !Set.contains('a') && (Set.contains('\n') || Set.contains('\\')))
    warn(span(Tilde.Text, Class.Text.take_front()),
         "'~' is a character, and does not negate the class", "[^");
}

/// A flex pattern takes all of UTF-8 with `\x80-\xFF`, or one continuation byte
/// with `\x80-\xBF`.
void PatternChecker::checkByteRange(const PatternPart &Item) {
  std::optional<unsigned> Last = readByte(Item.Text.take_back(4));
  if (Last && Item.Members.contains(0x80) &&
      (*Last == 0xFF || (*Last == 0xBF && !Item.Members.contains(0x7F))))
    warn(Item.Text, "this range holds code points, not the bytes of UTF-8; end "
                    "it with '\\u{10FFFF}' for all characters, or with '\\u00" +
                        utohexstr(*Last) + "' if it is meant to stop there");
}

void PatternChecker::checkByteSequence(ArrayRef<PatternPart> From) {
  std::string Bytes;
  for (const PatternPart &Part : From.take_front(4)) {
    std::optional<unsigned> Byte = readByte(Part.Text);
    if (!Byte || Part.What != Kind::Character ||
        Part.Text.begin() != From.front().Text.begin() + 4 * Bytes.size())
      break;
    Bytes += static_cast<char>(*Byte);
  }
  if (Bytes.size() < 2)
    return;
  llgen::detail::CodePoint C = llgen::detail::firstCodePoint(Bytes);
  if (C.Length > 1)
    warn(span(From.front().Text, From[C.Length - 1].Text),
         "each of these escapes is a code point, not a byte of UTF-8",
         "\\u{" + utohexstr(C.Value) + "}");
}

/// Elsewhere `.` matches CR, so these forms work on CRLF files.
void PatternChecker::checkDot(const PatternPart &Dot) {
  if (!Others.SkipsCR)
    return;
  StringRef Before = before(Dot.Text), After = after(Dot.Text);
  if (hasPrefix(After, "*\\n") || hasPrefix(After, "+\\n") ||
      hasPrefix(After, "*?\\n") || hasPrefix(After, "+?\\n") ||
      (hasSuffix(Before, "(") && hasPrefix(After, "|\\n)")) ||
      (hasSuffix(Before, "(\\n|") && hasPrefix(After, ")")))
    warn(Dot.Text,
         "'.' does not match CR, so this fails where lines end in CRLF",
         "[^\\n]");
}

void PatternChecker::checkBar(const PatternPart &Bar) {
  if (hasSuffix(before(Bar.Text), " ") && !hasSuffix(before(Bar.Text), "\\ ") &&
      hasPrefix(after(Bar.Text), " "))
    warn(Bar.Text, "the blanks around '|' are matched too; remove them, or "
                   "write '[ ]' for a blank");
  if (!Bar.IsInGroup && hasPrefix(Text, "\\A") &&
      none_of(make_range(Parts.begin(), &Bar), [](const PatternPart &Earlier) {
        return Earlier.What == Kind::Bar && !Earlier.IsInGroup;
      }))
    warn(Bar.Text, "'\\A' anchors every alternative, not only the first; write "
                   "two patterns, or '\\A(...)' to anchor all");
}

/// ANTLR names a fragment with no braces. The word could be meant as text, so
/// this warns only if nothing else uses the fragment.
void PatternChecker::checkBareName(const PatternPart &First) {
  if (&First != Parts.begin() &&
      (&First - 1)->Text.end() == First.Text.begin() &&
      all_of((&First - 1)->Text, isNameCharacter))
    return;
  StringRef Name = span(First.Text, Text).take_while(isNameCharacter);
  if (Name.size() > 1 && Name != Text && Others.UnusedFragments.count(Name))
    warn(Name, "'" + Name + "' is these letters, and not the fragment",
         "{" + Name + "}");
}

/// Whether \p Inside, between two quotes, is plain text and no expression.
static bool isPlainText(StringRef Inside) {
  return !Inside.empty() && Inside.find_first_of("\\[({ ") == StringRef::npos &&
         !Inside.contains(".*") && !Inside.contains(".+") &&
         !Inside.contains(".?") &&
         (!Inside.contains('|') || Inside.trim('|').empty());
}

/// flex and ANTLR put plain text in quotes, but here quotes are characters, as
/// the pattern of a string needs. So this warns only if all the quotes pair up
/// around plain text, and one pair makes no sense as a string: it holds an
/// operator, or a number or a range goes on after it.
void PatternChecker::checkQuotes(StringRef Quote) {
  std::vector<StringRef> Quotes;
  for (const PatternPart &Part : Parts)
    if (isCharacter(Part, Quote))
      Quotes.push_back(Part.Text);
  if (Quotes.size() % 2)
    return;
  std::optional<StringRef> Suspect;
  for (size_t I = 0; I != Quotes.size(); I += 2) {
    StringRef Pair = span(Quotes[I], Quotes[I + 1]);
    StringRef Inside = Pair.drop_front().drop_back(), After = after(Pair);
    if (!isPlainText(Inside))
      return;
    bool IsPunctuation = all_of(
        Inside, [](char C) { return isPrint(C) && !isNameCharacter(C); });
    bool IsOperator = IsPunctuation && !Inside.trim('.').empty();
    bool GoesOn = hasPrefix(After, "..") || hasPrefix(After, "\\d") ||
                  (After.size() > 1 && (After[0] == '[' || After[0] == '{') &&
                   (After[0] == '[' ? isAlnum(After[1]) : isAlpha(After[1])));
    if (!Suspect && (IsOperator || GoesOn))
      Suspect = Pair;
  }
  if (Suspect)
    warn(*Suspect, "quotes in a pattern match themselves; drop them and escape "
                   "the text with '\\', or write '\\" +
                       Quote + "' for a quote");
}

void PatternChecker::checkStartCondition() {
  if (Text == "<<EOF>>")
    warn(Text, "this matches the text '<<EOF>>'; the end of input "
               "is implied after the start rule");
  StringRef Rest = Text;
  if (!Rest.consume_front("<"))
    return;
  // A mode in lower case is often named after a tag that a pattern matches.
  auto [Name, Body] = Rest.split('>');
  if (!Body.empty() && Name.upper() == Name &&
      (Name == "INITIAL" || is_contained(G.Modes, Name)))
    warn(Text.take_front(Name.size() + 2),
         "this matches the text '<" + Name + ">'; write %in(" +
             (Name == "INITIAL" ? StringRef(G.Modes.front()) : Name) +
             ") after the pattern to choose its mode");
}

void PatternChecker::checkCase() {
  CharSet Used;
  for (const PatternPart &Part : Parts) {
    if (Part.What == Kind::Fragment)
      return; // It may hold the other case.
    if (Part.What != Kind::ClassItem)
      Used.add(Part.Members);
  }
  // The ASCII letters are folded, and U+00B5 and U+00DF have no usual capital.
  CharSet Exempt(0, 0xBF);
  Exempt.add(CharSet(0xDF));
  Exempt.add(Used.complement());
  CharSet Beyond = Exempt.complement();
  if (Beyond.bounds().empty())
    return;
  bool HasLower = Beyond.intersects(*CharSet::unicode("Ll"));
  bool HasUpper = Beyond.intersects(*CharSet::unicode("Lu"));
  // A pattern with both cases has seen to it, and one letter is a symbol.
  if (Rule->IsLiteral ? Parts.size() > 1 && (HasLower || HasUpper)
                      : HasLower != HasUpper)
    Report.warning("case-matters", Where,
                   "case is ignored only in ASCII letters; match the others "
                   "with a pattern that lists both cases");
}

void PatternChecker::run() {
  if (Rule && Rule->IsCaseless)
    checkCase();
  if (Rule && Rule->IsLiteral)
    return;
  checkStartCondition();
  checkQuotes("\"");
  checkQuotes("'");
  size_t NumItems = 0;
  for (size_t I = 0; I != Parts.size(); ++I) {
    const PatternPart &Part = Parts[I];
    switch (Part.What) {
    case Kind::Character:
      checkByteSequence(Parts.drop_front(I));
      checkBareName(Part);
      break;
    case Kind::ClassItem:
      ++NumItems;
      break;
    case Kind::Class:
      checkClass(Part, Parts.slice(I - NumItems, NumItems));
      if (I > NumItems && isCharacter(Parts[I - NumItems - 1], "~"))
        checkComplement(Parts[I - NumItems - 1], Part);
      NumItems = 0;
      break;
    case Kind::Dot:
      checkDot(Part);
      break;
    case Kind::Bar:
      checkBar(Part);
      break;
    case Kind::Fragment:
      break;
    }
  }
}

void lex::checkPatterns(const Grammar &G, ArrayRef<ParsedPattern> Patterns,
                        Reporter &Report) {
  Surroundings Others;
  for (const Fragment &F : G.Fragments)
    Others.UnusedFragments.insert(F.Name);
  for (const ParsedPattern &P : Patterns) {
    bool MaySkip = !P.Rule || P.Rule->What == LexRule::Kind::Skip;
    for (const PatternPart &Part : P.Parts) {
      if (Part.What == Kind::Fragment)
        Others.UnusedFragments.erase(Part.Text.drop_front().drop_back());
      else if (MaySkip && Part.What != Kind::ClassItem)
        Others.SkipsCR |=
            Part.Members.contains('\r') && !Part.Members.contains('a');
    }
  }
  for (const ParsedPattern &P : Patterns)
    PatternChecker(G, Others, P, Report).run();
}
