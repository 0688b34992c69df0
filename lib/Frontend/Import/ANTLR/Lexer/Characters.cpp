//===- Characters.cpp - The text of literals and sets ---------------------===//

#include "Characters.h"
#include "../../../../Lex/Properties.h"

#include "llgen/Runtime/Detail/CodePoint.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using llvm::StringRef;

namespace {

constexpr Char FirstHigh = 0xD800, FirstLow = 0xDC00, LastLow = 0xDFFF;

/// Reads the text of one Literal or Set. It stops at the first error.
class Decoder {
public:
  Decoder(const Term &From, Reporter &Report)
      : From(From), Report(Report), Rest(From.Text) {}

  std::vector<Item> readLiteral();
  std::vector<Item> readSet();

private:
  Item readCharacter();
  Char readHex(StringRef Escape);
  void readProperty(std::vector<Item> &Out);
  bool atProperty() const { return Rest.take_front(2).lower() == "\\p"; }
  /// Reports the text from the start of \p Since to here.
  void fail(StringRef Code, StringRef Since, const llvm::Twine &Message);

  const Term &From;
  Reporter &Report;
  StringRef Rest;
};

} // namespace

CharSet Item::members() const {
  if (Property.empty())
    return CharSet(First, Last);
  const CharSet Set = *lex::findProperty(Property);
  return IsNegated ? Set.complement() : Set;
}

std::string antlr::toUTF8(Char C) {
  char Buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
  char *End = Buffer;
  llvm::ConvertCodePointToUTF8(C, End);
  return {Buffer, End};
}

void Decoder::fail(StringRef Code, StringRef Since,
                   const llvm::Twine &Message) {
  auto Offset = [&](StringRef Tail) {
    return From.Where.End - 1 - static_cast<std::uint32_t>(Tail.size());
  };
  Report.error(Code, {Offset(Since), Offset(Rest)}, Message);
  Rest = {};
}

Char Decoder::readHex(StringRef Escape) {
  const bool IsBraced = Rest.consume_front("{");
  const StringRef Digits =
      Rest.take_front(IsBraced ? Rest.size() : 4).take_while(llvm::isHexDigit);
  Rest = Rest.drop_front(Digits.size());
  Char C = 0;
  if ((IsBraced ? Rest.consume_front("}") : Digits.size() == 4) &&
      !Digits.getAsInteger(16, C) && C <= lex::MaxCodePoint)
    return C;
  fail("bad-escape", Escape,
       "expected four hexadecimal digits, or a code point in braces");
  return 0;
}

/// A backslash may stand before any punctuation, which older grammars rely on.
Item Decoder::readCharacter() {
  const StringRef Start = Rest;
  const bool IsEscape = Rest.consume_front("\\");
  if (IsEscape && Rest.consume_front("u")) {
    const Char C = readHex(Start);
    return {C, C, /*IsEscaped=*/true};
  }
  const detail::CodePoint Next = detail::firstCodePoint(Rest);
  Rest = Rest.drop_front(std::max(Next.Length, 1U));
  Char C = Next.Value;
  if (Next.Length == 0) {
    fail("bad-pattern", Start,
         "token text is not UTF-8; save the grammar as UTF-8");
  } else if (IsEscape && C < 0x80 && llvm::isAlnum(C)) {
    if (std::size_t I = StringRef("nrtbf").find(C); I != StringRef::npos)
      C = "\n\r\t\b\f"[I];
    else
      fail("bad-escape", Start,
           R"(invalid escape; ANTLR has \n \r \t \b \f \uHHHH and \u{H...})");
  }
  return {C, C};
}

std::vector<Item> Decoder::readLiteral() {
  std::vector<Item> Out;
  while (!Rest.empty()) {
    const Item Next = readCharacter();
    // As in Java, two surrogates are one character.
    if (!Out.empty() && Out.back().First >= FirstHigh &&
        Out.back().First < FirstLow && Next.First >= FirstLow &&
        Next.First <= LastLow)
      Out.back().First = Out.back().Last =
          0x10000 + ((Out.back().First - FirstHigh) << 10) + Next.First -
          FirstLow;
    else
      Out.push_back(Next);
  }
  return Out;
}

static CharSet without(const CharSet &Set, const CharSet &Unwanted) {
  CharSet Outside = Set.complement();
  Outside.add(Unwanted);
  return Outside.complement();
}

/// The properties that ANTLR adds to Unicode's. \p Name is in lower case.
static std::optional<CharSet> findEmojiProperty(StringRef Name) {
  const CharSet Emoji = *lex::findProperty("Emoji");
  const CharSet Pictures = *lex::findProperty("Emoji_Presentation");
  CharSet Keys = *lex::findProperty("Regional_Indicator");
  Keys.add(CharSet('0', '9'));
  for (Char C : {0x23, 0x2A, 0xA9, 0xAE, 0x2122, 0x3030, 0x303D})
    Keys.add(CharSet(C));

  if (Name == "emojirk")
    return Keys;
  if (Name == "emojinrk")
    return without(Emoji, Keys);
  if (Name == "emojipresentation=emojidefault")
    return Pictures;
  if (Name == "emojipresentation=textdefault")
    return without(Emoji, Pictures);
  if (Name == "emojipresentation=text")
    return Emoji.complement();
  return std::nullopt;
}

void Decoder::readProperty(std::vector<Item> &Out) {
  const StringRef Start = Rest;
  const bool IsNegated = Rest[1] == 'P';
  Rest = Rest.drop_front(2);
  StringRef Name;
  if (Rest.take_front() == "{" && Rest.contains('}'))
    std::tie(Name, Rest) = Rest.drop_front().split('}');

  // ANTLR writes `InThai` for the block.
  std::string Known = Name.str();
  if (!lex::findProperty(Name) && Name.take_front(2).lower() == "in")
    Known = "Block=" + Name.drop_front(2).str();
  if (lex::findProperty(Known))
    return Out.push_back({0, 0, false, false, Known, IsNegated});

  std::optional<CharSet> Set = findEmojiProperty(Name.lower());
  if (!Set)
    return fail("bad-escape", Start, "llgen has no such Unicode property");
  if (IsNegated)
    Set = Set->complement();
  const std::vector<Char> &Bounds = Set->bounds();
  for (std::size_t I = 0; I < Bounds.size(); I += 2)
    if (Bounds[I] <= lex::MaxCodePoint)
      Out.push_back({Bounds[I], std::min(Bounds[I + 1] - 1, lex::MaxCodePoint),
                     /*IsEscaped=*/true});
}

std::vector<Item> Decoder::readSet() {
  std::vector<Item> Out;
  while (!Rest.empty()) {
    if (atProperty()) {
      readProperty(Out);
      continue;
    }
    const StringRef Start = Rest;
    Item Next = readCharacter();
    if (Rest.size() > 1 && Rest.consume_front("-")) {
      const Item Last = readCharacter();
      Next.Last = std::max(Next.First, Last.First);
      Next.IsEscaped |= Last.IsEscaped;
      if (Last.First < Next.First)
        fail("bad-set", Start, "this range is out of order");
    }
    Out.push_back(Next);
  }
  return Out;
}

std::vector<Item> antlr::decodeLiteral(const Term &Literal, Reporter &Report) {
  return Decoder(Literal, Report).readLiteral();
}

static Item decodeOne(const Term &Literal, Reporter &Report) {
  const std::vector<Item> All = decodeLiteral(Literal, Report);
  if (All.size() != 1)
    Report.error("bad-set", Literal.Where,
                 "a literal in a set or a range must be one character");
  return All.front();
}

std::vector<Item> antlr::decodeSet(const Term &Set, Reporter &Report) {
  if (Set.What == Term::Kind::Set)
    return Decoder(Set, Report).readSet();
  if (Set.What == Term::Kind::Literal)
    return {decodeOne(Set, Report)};
  Item Range = decodeOne(Set.Operands[0], Report);
  const Item Last = decodeOne(Set.Operands[1], Report);
  if (Last.First < Range.First)
    Report.error("bad-set", Set.Where, "this range is out of order");
  Range.Last = std::max(Range.First, Last.First);
  Range.IsEscaped |= Last.IsEscaped;
  return {Range};
}

/// ANTLR maps just the ends of a range, and leaves the range alone unless they
/// have one case and stay equally far apart.
void antlr::addOtherCase(std::vector<Item> &Items) {
  std::vector<Item> Out;
  for (const Item &Own : Items) {
    Item Lower = Own, Upper = Own;
    Lower.First = lex::toLowerCase(Own.First);
    Lower.Last = lex::toLowerCase(Own.Last);
    Upper.First = lex::toUpperCase(Own.First);
    Upper.Last = lex::toUpperCase(Own.Last);
    const bool IsLower = Lower.First == Own.First;
    if (Lower.First == Upper.First || IsLower != (Lower.Last == Own.Last) ||
        Lower.Last < Lower.First ||
        Lower.Last - Lower.First != Upper.Last - Upper.First) {
      Out.push_back(Own);
      continue;
    }
    Out.push_back(IsLower ? Lower : Upper);
    Out.push_back(IsLower ? Upper : Lower);
    Out.back().IsImplied = Lower.Last <= 'z' && Own.Last <= 'z';
  }
  Items = std::move(Out);
}

void antlr::dropSurrogates(std::vector<Item> &Items) {
  for (Item &I : Items) {
    if (I.First >= FirstHigh && I.First <= LastLow)
      I.First = LastLow + 1;
    if (I.Last >= FirstHigh && I.Last <= LastLow)
      I.Last = FirstHigh - 1;
  }
  llvm::erase_if(Items, [](const Item &I) { return I.First > I.Last; });
}
