//===- PatternParser.cpp - Pattern text to expressions --------------------===//
//
//   pattern  ::= [ "\A" ] choice
//   choice   ::= ( atom [ quantifier ] )* ++ "|"
//   atom     ::= group | "{" name "}" | "\1" | "." | class | member
//   group    ::= "(" [ "?:" | "?=" | "?!" ] choice ")"
//   class    ::= "[" [ "^" ] ( member [ "-" member ] | "[:" name ":]" )+ "]"
//   member   ::= character | escape
//
//===----------------------------------------------------------------------===//

#include "PatternParser.h"

#include "CheckPatterns.h"
#include "Closers.h"
#include "Properties.h"
#include "Recursion.h"
#include "llgen/Grammar/Escapes.h"
#include "llgen/Runtime/Detail/CodePoint.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

#include <set>

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

namespace {

/// Of groups and fragments. It bounds all recursion over patterns.
constexpr unsigned MaxNesting = 100;
/// A group adds at most a repeat, a choice and a sequence.
constexpr unsigned MaxHeight = 3 * (MaxNesting + 1) + 1;
constexpr unsigned MaxCount = 1000;
constexpr std::uint64_t MaxSize = 100000;

struct FragmentEntry {
  const Snippet *Text = nullptr;
  /// By whether case is ignored.
  const Regex *Parsed[2] = {};
  /// The same, for the node by which the fragment uses itself.
  Regex *Call[2] = {};
  bool IsOpen = false;
  bool HasError = false;
};

/// The first place where a fragment is used within itself.
struct RecursiveUse {
  const Regex *Call;
  StringRef Name;
  Range Where;
};

struct Context {
  RegexPool &Pool;
  Reporter &Report;
  StringMap<FragmentEntry> Fragments;
  unsigned Nesting = 0;
  bool HasError = false;
  std::vector<ParsedPattern> Patterns = {};
  /// Owns the members of their parts.
  std::set<CharSet> Sets = {};
  /// The places of the escapes that have had a warning. A fragment is parsed
  /// again for the flag `i`.
  std::set<std::uint32_t> Misread = {};
  std::vector<RecursiveUse> Calls = {};

  const Regex *expand(FragmentEntry &F, bool IsCaseless);
};

/// Parses one snippet. The first error drops the rest of the text, so that all
/// loops end, and makes the result null.
class Parser {
public:
  Parser(Context &Ctx, const Snippet &Text, bool IsCaseless)
      : Ctx(Ctx), Text(Text), Rest(Text.Text), IsCaseless(IsCaseless),
        OuterNesting(Ctx.Nesting) {}

  bool parseAnchor() { return Rest.consume_front("\\A"); }
  const Regex *parsePattern();
  const Regex *parseLiteral();
  std::vector<PatternPart> takeParts() { return std::move(Parts); }

private:
  using PartKind = PatternPart::Kind;

  const Regex *parseChoice();
  const Regex *parseSequence();
  const Regex *parseQuantifier(const Regex *Operand);
  const Regex *parseCounts(const Regex *Operand);
  const Regex *parseAtom();
  const Regex *parseGroup();
  const Regex *parseFragment();
  const Regex *parseReference();
  CharSet parseClass();
  CharSet parseClassItem();
  CharSet parseMember();
  CharSet parseEscape();
  CharSet parseProperty(size_t Begin);
  Char parseHex(size_t Begin, size_t Digits);
  Char parseCharacter();
  std::optional<StringRef> parseDelimited(StringRef Open, StringRef Close);

  size_t offset() const { return Text.Text.size() - Rest.size(); }
  std::uint32_t locate(size_t Offset) const {
    return std::min<size_t>(Text.Where.Begin + Offset, Text.Where.End);
  }
  char peek(size_t Ahead = 0) const {
    return Ahead < Rest.size() ? Rest[Ahead] : '\0';
  }
  bool atQuantifier() const {
    return StringRef("*+?").contains(peek()) ||
           (peek() == '{' && (isDigit(peek(1)) || peek(1) == ','));
  }
  CharSet folded(CharSet Set) const {
    if (IsCaseless)
      Set.foldCase();
    return Set;
  }

  /// Adds the text from \p Begin to here to Parts, and returns \p Members.
  const CharSet &record(PartKind What, size_t Begin, CharSet Members = {}) {
    Parts.push_back({What, StringRef(Text.Text).slice(Begin, offset()),
                     *Ctx.Sets.insert(std::move(Members)).first,
                     Ctx.Nesting != OuterNesting});
    return Parts.back().Members;
  }

  /// Reports the text from \p Begin to here, and returns a harmless node.
  const Regex *fail(size_t Begin, const Twine &Message,
                    StringRef Code = "bad-pattern");
  const Regex *failNesting(size_t Begin);
  const Regex *abandon();

  Context &Ctx;
  const Snippet &Text;
  StringRef Rest;
  bool IsCaseless;
  /// The depth at which a fragment is used.
  unsigned OuterNesting;
  std::vector<PatternPart> Parts;
  /// How many groups that PCRE would number have opened so far.
  unsigned NumGroups = 0;
  /// The first of those once it has closed, if the text may name it.
  const Regex *FirstGroup = nullptr;
  bool HasError = false;
};

} // namespace

const Regex *Parser::abandon() {
  HasError = Ctx.HasError = true;
  Rest = {};
  return Ctx.Pool.sequence({});
}

const Regex *Parser::fail(size_t Begin, const Twine &Message, StringRef Code) {
  if (!HasError)
    Ctx.Report.error(
        Code, {locate(Begin), locate(std::max(offset(), Begin + 1))}, Message);
  return abandon();
}

const Regex *Parser::failNesting(size_t Begin) {
  return fail(Begin,
              "groups and fragments nest more than " + Twine(MaxNesting) +
                  " deep",
              "pattern-limit");
}

const Regex *Parser::parsePattern() {
  const Regex *R = parseChoice();
  if (!Rest.empty())
    fail(offset(), "unmatched ')'; write '\\)' for the character");
  // A fragment that is parsed already deepens the tree but not the recursion.
  if (R->Height > MaxHeight)
    failNesting(0);
  if (R->IsRecursive && R->ReadsAhead)
    fail(0,
         "the only trailing context that a recursive pattern can have is "
         "'(?![\\s\\S])', the end of the input",
         "recursive-fragment");
  if (R->Size > MaxSize)
    fail(0,
         "pattern has more than " + Twine(MaxSize) +
             " parts once its repeats and fragments are written out",
         "pattern-limit");
  return HasError ? nullptr : R;
}

const Regex *Parser::parseLiteral() {
  std::vector<const Regex *> Characters;
  while (!Rest.empty()) {
    size_t Begin = offset();
    Characters.push_back(Ctx.Pool.set(
        record(PartKind::Character, Begin, folded(CharSet(parseCharacter())))));
  }
  return HasError ? nullptr : Ctx.Pool.sequence(std::move(Characters));
}

const Regex *Parser::parseChoice() {
  std::vector<const Regex *> Operands = {parseSequence()};
  while (Rest.consume_front("|")) {
    record(PartKind::Bar, offset() - 1);
    Operands.push_back(parseSequence());
  }
  return Ctx.Pool.choice(std::move(Operands));
}

const Regex *Parser::parseSequence() {
  std::vector<const Regex *> Operands;
  while (!Rest.empty() && peek() != '|' && peek() != ')') {
    size_t Begin = offset();
    const Regex *R = parseAtom();
    bool Repeats = false;
    if (atQuantifier()) {
      R = parseQuantifier(R);
      Repeats = R->Max > 1;
    }
    // A recursive rule may test for the end of the input anywhere.
    if (R->HasAhead && (R->ReadsAhead || !R->IsRecursive) &&
        (Repeats || (!Rest.empty() && peek() != '|' && peek() != ')')))
      fail(Begin, "trailing context must be at the end of the pattern, but "
                  "more can follow this");
    Operands.push_back(R);
  }
  return Ctx.Pool.sequence(std::move(Operands));
}

const Regex *Parser::parseQuantifier(const Regex *Operand) {
  char Sign = peek();
  if (Sign == '{')
    return parseCounts(Operand);
  Rest = Rest.drop_front();
  bool IsLazy = Rest.consume_front("?");
  return Ctx.Pool.repeat(Operand, Sign == '+' ? 1 : 0,
                         Sign == '?' ? 1 : Regex::Unbounded, IsLazy);
}

const Regex *Parser::parseCounts(const Regex *Operand) {
  size_t Begin = offset();
  StringRef Counts = parseDelimited("{", "}").value_or("");
  auto [Low, High] = Counts.split(',');
  bool IsUnbounded = High.empty() && Counts.contains(',');
  std::uint64_t Min = 0, Max = 0;
  if (Low.getAsInteger(10, Min) ||
      (High.empty() ? Low : High).getAsInteger(10, Max))
    return fail(Begin, "expected a count such as '{3}', '{3,}' or '{3,5}'");
  if (Min > Max)
    return fail(Begin, "counts are out of order");
  if (Max > MaxCount)
    return fail(Begin, "count is more than " + Twine(MaxCount),
                "pattern-limit");
  // flex reads `a{3}?` as optional, and PCRE as lazy.
  if (peek() == '?')
    return fail(offset(), "a count cannot be lazy; to make it optional, put it "
                          "in a group, as in '(a{3})?'");
  return Ctx.Pool.repeat(Operand, Min, IsUnbounded ? Regex::Unbounded : Max);
}

const Regex *Parser::parseAtom() {
  char First = peek();
  if (atQuantifier())
    return fail(offset(), "nothing to repeat; write '\\" + Twine(First) +
                              "' for the character");
  if (First == '^' || First == '$')
    return fail(offset(), "patterns have no line anchors; write '\\" +
                              Twine(First) + "' for the character");
  if (First == '(')
    return parseGroup();
  if (First == '{')
    return parseFragment();
  if (First == '\\' && peek(1) >= '1' && peek(1) <= '9')
    return parseReference();
  size_t Begin = offset();
  if (First == '[')
    return Ctx.Pool.set(record(PartKind::Class, Begin, parseClass()));
  if (!Rest.consume_front("."))
    return Ctx.Pool.set(
        record(PartKind::Character, Begin, folded(parseMember())));
  CharSet LineEnds('\n');
  LineEnds.add(CharSet('\r'));
  return Ctx.Pool.set(record(PartKind::Dot, Begin, LineEnds.complement()));
}

const Regex *Parser::parseGroup() {
  size_t Begin = offset();
  Rest = Rest.drop_front();
  bool IsFirst = peek() != '?' && ++NumGroups == 1;
  bool IsNegated = Rest.consume_front("?!");
  bool IsAhead = IsNegated || Rest.consume_front("?=");
  if (!IsAhead && Rest.consume_front("?") && !Rest.consume_front(":"))
    return fail(Begin,
                "patterns have no lookbehind, inline flags or named groups");
  if (Ctx.Nesting == MaxNesting)
    return failNesting(Begin);
  ++Ctx.Nesting;
  const Regex *R = parseChoice();
  --Ctx.Nesting;
  if (!Rest.consume_front(")"))
    return fail(Begin, "unclosed '('; write '\\(' for the character");
  if (IsFirst && Rest.contains("\\1"))
    return FirstGroup = Ctx.Pool.group(R);
  if (!IsAhead)
    return R;
  if (R->IsRecursive)
    return fail(Begin, "trailing context cannot use a recursive fragment",
                "recursive-fragment");
  if (R->HasAhead)
    return fail(Begin, "trailing context cannot hold another; for a line end "
                       "or the end of input, write '(?![^\\r\\n])'");
  if (R->MatchesEmpty)
    return fail(Begin, "this context matches the empty string, so it is "
                       "always there");
  return Ctx.Pool.ahead(R, IsNegated);
}

const Regex *Parser::parseFragment() {
  size_t Begin = offset();
  StringRef Name = parseDelimited("{", "}").value_or("");
  if (Name.empty() ||
      !all_of(Name, [](char C) { return isAlnum(C) || C == '_' || C == '-'; }))
    return fail(
        Begin,
        "expected a fragment's name in braces; write '\\{' for the character");
  auto Found = Ctx.Fragments.find(Name);
  if (Found == Ctx.Fragments.end())
    return fail(Begin, "unknown fragment '" + Name + "'", "unknown-fragment");
  if (Ctx.Nesting == MaxNesting)
    return failNesting(Begin);
  record(PartKind::Fragment, Begin);
  if (Found->second.IsOpen) {
    Regex *&Call = Found->second.Call[IsCaseless];
    if (!Call) {
      Call = Ctx.Pool.call();
      Ctx.Calls.push_back({Call, Name, {locate(Begin), locate(offset())}});
    }
    return Call;
  }
  ++Ctx.Nesting;
  const Regex *R = Ctx.expand(Found->second, IsCaseless);
  --Ctx.Nesting;
  return R ? R : abandon();
}

const Regex *Parser::parseReference() {
  size_t Begin = offset();
  StringRef Number = Rest.drop_front().take_while(isDigit);
  Rest = Rest.drop_front(1 + Number.size());
  if (Number != "1")
    return fail(Begin, "unknown escape '\\" + Number +
                           "'; the only back-reference is '\\1', so write "
                           "other groups as '(?:...)', and a character by its "
                           "code, as in '\\x1B'");
  if (!FirstGroup)
    return fail(Begin, "'\\1' is the text of the first group, but no group "
                       "ends before it; write '\\x01' for the character");
  return Ctx.Pool.reference(FirstGroup);
}

CharSet Parser::parseClass() {
  size_t Begin = offset();
  Rest = Rest.drop_front();
  bool IsNegated = Rest.consume_front("^");
  if (Rest.consume_front("]"))
    fail(Begin,
         "empty class; write '\\]' for the character, or '[\\s\\S]' for any");
  CharSet Set;
  while (!Rest.empty() && peek() != ']') {
    size_t Item = offset();
    Set.add(record(PartKind::ClassItem, Item, parseClassItem()));
  }
  if (!Rest.consume_front("]"))
    fail(Begin, "unclosed '['; write '\\[' for the character");
  return IsNegated ? Set.complement() : Set;
}

CharSet Parser::parseClassItem() {
  size_t Begin = offset();
  if (std::optional<StringRef> Name = parseDelimited("[:", ":]")) {
    std::optional<CharSet> Set = CharSet::posix(*Name);
    if (!Set)
      fail(Begin, "unknown class '" + *Name + "'");
    return folded(Set.value_or(CharSet()));
  }

  CharSet Low = parseMember();
  if (peek() != '-' || peek(1) == ']' || Rest.size() == 1)
    return folded(Low);
  Rest = Rest.drop_front();
  std::optional<Char> First = Low.single(), Last = parseMember().single();
  if (First && Last && *First <= *Last)
    return folded(CharSet(*First, *Last));
  fail(Begin,
       First && Last
           ? "range is out of order"
           : "a class cannot bound a range; write '\\-' for the character");
  return {};
}

CharSet Parser::parseMember() {
  return peek() == '\\' ? parseEscape() : CharSet(parseCharacter());
}

CharSet Parser::parseEscape() {
  size_t Begin = offset();
  if (std::optional<NumericEscape> Octal = readOctalEscape(Rest);
      Octal && Ctx.Misread.insert(locate(Begin)).second)
    reportMisreadEscape(*Octal, locate(Begin), Ctx.Report);
  Rest = Rest.drop_front();
  if (Rest.empty()) {
    fail(Begin, "pattern ends in a backslash");
    return {};
  }
  char Letter = peek();
  if (!isAlnum(Letter))
    return CharSet(parseCharacter());
  Rest = Rest.drop_front();

  if (size_t I = StringRef("0aefnrtv").find(Letter); I != StringRef::npos)
    return CharSet("\0\a\x1B\f\n\r\t\v"[I]);
  if (Letter == 'x' || Letter == 'u')
    return CharSet(parseHex(Begin, Letter == 'x' ? 2 : 4));

  char Lower = toLower(Letter);
  if (!StringRef("dpsw").contains(Lower)) {
    fail(Begin, Letter == 'A' ? Twine("'\\A' can only start a rule's pattern")
                              : "unknown escape '\\" + Twine(Letter) + "'");
    return {};
  }
  CharSet Set = Lower == 'p' ? folded(parseProperty(Begin))
                             : *CharSet::posix(Lower == 'd'   ? "digit"
                                               : Lower == 's' ? "space"
                                                              : "word");
  return Letter == Lower ? Set : Set.complement();
}

CharSet Parser::parseProperty(size_t Begin) {
  if (std::optional<CharSet> Set =
          findProperty(parseDelimited("{", "}").value_or("")))
    return *Set;
  fail(Begin, "expected a general category such as '\\p{L}' or '\\p{Nd}', "
              "or a property such as '\\p{Greek}' or '\\p{XID_Start}'");
  return {};
}

Char Parser::parseHex(size_t Begin, size_t Digits) {
  std::optional<StringRef> Number = parseDelimited("{", "}");
  if (!Number && Rest.size() >= Digits) {
    Number = Rest.take_front(Digits);
    Rest = Rest.drop_front(Digits);
  }
  Char C = 0;
  if (!Number || Number->getAsInteger(16, C))
    fail(Begin, "expected " + Twine(Digits) +
                    " hexadecimal digits, or any number in braces");
  else if (C > MaxCodePoint || (C >= 0xD800 && C <= 0xDFFF))
    fail(Begin, "escape is not a Unicode character");
  return HasError ? 0 : C;
}

Char Parser::parseCharacter() {
  llgen::detail::CodePoint C =
      llgen::detail::firstCodePoint({Rest.data(), Rest.size()});
  if (C.Length == 0)
    fail(offset(), "token text is not UTF-8; save the grammar as UTF-8");
  Rest = Rest.drop_front(C.Length);
  return C.Value;
}

std::optional<StringRef> Parser::parseDelimited(StringRef Open,
                                                StringRef Close) {
  if (Rest.take_front(Open.size()) != Open)
    return std::nullopt;
  size_t End = Rest.find(Close, Open.size());
  if (End == StringRef::npos)
    return std::nullopt;
  StringRef Inside = Rest.slice(Open.size(), End);
  Rest = Rest.drop_front(End + Close.size());
  return Inside;
}

const Regex *Context::expand(FragmentEntry &F, bool IsCaseless) {
  const Regex *&Parsed = F.Parsed[IsCaseless];
  if (!Parsed && !F.HasError) {
    F.IsOpen = true;
    Parser P(*this, *F.Text, IsCaseless);
    Parsed = P.parsePattern();
    if (!IsCaseless)
      Patterns.push_back({F.Text, nullptr, P.takeParts()});
    if (Regex *Call = F.Call[IsCaseless])
      Call->Callee = Parsed;
    F.IsOpen = false;
    F.HasError = !Parsed;
  }
  return Parsed;
}

static void reportEmpty(Context &Ctx, const LexRule &Rule) {
  Ctx.Report.error("empty-token", Rule.Pattern.Where,
                   "this can match the empty string, but a token needs at "
                   "least one character");
  Ctx.HasError = true;
}

/// Makes the checks that have to wait until every callee is parsed.
static void checkRecursion(Context &Ctx, const Grammar &G,
                           ArrayRef<Pattern> Patterns) {
  LeftEdges Edges;
  for (const RecursiveUse &Use : Ctx.Calls) {
    Edges.canBeEmpty(*Use.Call);
    if (!Edges.Cyclic)
      continue;
    const RecursiveUse &Blamed =
        *find_if(Ctx.Calls,
                 [&](const RecursiveUse &U) { return U.Call == Edges.Cyclic; });
    Ctx.Report.error("recursive-fragment", Blamed.Where,
                     "fragment '" + Blamed.Name +
                         "' can use itself before it has matched a character; "
                         "write that as a repetition");
    Ctx.HasError = true;
    return;
  }
  for (auto [Rule, Parsed] : zip(G.LexRules, Patterns))
    if (Parsed.Body && Parsed.Body->IsRecursive && !Parsed.Body->MatchesEmpty &&
        Edges.canBeEmpty(*Parsed.Body))
      reportEmpty(Ctx, Rule);
}

static Pattern parseRule(Context &Ctx, const LexRule &Rule) {
  Parser P(Ctx, Rule.Pattern, Rule.IsCaseless);
  Pattern Result;
  Result.IsAnchored = !Rule.IsLiteral && P.parseAnchor();
  Result.Body = Rule.IsLiteral ? P.parseLiteral() : P.parsePattern();
  Ctx.Patterns.push_back({&Rule.Pattern, &Rule, P.takeParts()});
  if (Result.Body && Result.Body->HasReference) {
    Ctx.HasError |= !splitAtReference(Result, Rule, Ctx.Pool, Ctx.Report);
  } else if (Result.Body && Result.Body->MatchesEmpty) {
    reportEmpty(Ctx, Rule);
  } else if (Result.Body && Result.Body->EndsLazily) {
    Ctx.Report.warning("misleading-pattern", Rule.Pattern.Where,
                       "nothing need follow a lazy quantifier here, so it "
                       "stops at once; add what ends the token, or drop the "
                       "'?'");
  }
  return Result;
}

std::optional<std::vector<Pattern>>
lex::parsePatterns(const Grammar &G, RegexPool &Pool, Reporter &Report) {
  Context Ctx{Pool, Report, {}};
  for (const Fragment &F : G.Fragments)
    Ctx.Fragments[F.Name].Text = &F.Pattern;
  for (const Fragment &F : G.Fragments)
    Ctx.expand(Ctx.Fragments[F.Name], /*IsCaseless=*/false);

  std::vector<Pattern> Patterns;
  for (const LexRule &Rule : G.LexRules)
    Patterns.push_back(parseRule(Ctx, Rule));
  checkRecursion(Ctx, G, Patterns);
  if (Ctx.HasError)
    return std::nullopt;
  checkPatterns(G, Ctx.Patterns, Report);
  return Patterns;
}
