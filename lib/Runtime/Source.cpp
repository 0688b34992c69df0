//===- Source.cpp - The text being parsed ---------------------------------===//

#include "llgen/Runtime/Source.h"
#include "llgen/Runtime/Text.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace llgen {
namespace {

constexpr std::string_view UTF8Mark = "\xEF\xBB\xBF";

/// Stands for the last byte of UTF-16 text of odd length. No UTF-8 holds it.
constexpr char HalfUnit = '\xFF';

/// The most bytes that position() has to walk.
constexpr std::uint32_t MilestoneGap = 256;

/// Unpaired surrogates are encoded like any other value, so that they come out
/// as ill-formed UTF-8 and Source::encode() can restore them.
std::string fromUTF16(std::string_view Bytes, bool BigEndian) {
  auto Unit = [&](std::size_t I) -> std::uint32_t {
    return static_cast<unsigned char>(Bytes[I + !BigEndian]) * 256U +
           static_cast<unsigned char>(Bytes[I + BigEndian]);
  };
  std::string Text;
  for (std::size_t I = 0; I + 1 < Bytes.size(); I += 2) {
    std::uint32_t Value = Unit(I);
    if ((Value & 0xFC00) == 0xD800 && I + 3 < Bytes.size() &&
        (Unit(I + 2) & 0xFC00) == 0xDC00) {
      I += 2;
      Value = 0x10000 + ((Value & 0x3FF) << 10 | (Unit(I) & 0x3FF));
    }
    detail::appendCodePoint(Text, Value);
  }
  if (Bytes.size() % 2)
    Text += HalfUnit;
  return Text;
}

/// Like firstCharacter(), but takes the surrogates that fromUTF16() leaves.
detail::Character firstCharacterOrSurrogate(std::string_view Text) {
  if (Text.size() < 3 || Text[0] != '\xED')
    return detail::firstCharacter(Text);
  auto Bits = [&](std::size_t I) {
    return static_cast<unsigned char>(Text[I]) & 0x3FU;
  };
  return {0xD000 | Bits(1) << 6 | Bits(2), 3, true};
}

void appendUTF16(std::string &Out, std::uint32_t Value, bool BigEndian) {
  auto AppendUnit = [&](std::uint32_t Unit) {
    Out += static_cast<char>(BigEndian ? Unit >> 8 : Unit);
    Out += static_cast<char>(BigEndian ? Unit : Unit >> 8);
  };
  if (Value < 0x10000)
    return AppendUnit(Value);
  AppendUnit(0xD800 | (Value - 0x10000) >> 10);
  AppendUnit(0xDC00 | (Value & 0x3FF));
}

/// Whether the first bytes of a stream are enough to tell that it is UTF-8, and
/// where its text starts.
bool startsPlainly(std::string_view Bytes) {
  if (Bytes.empty() || Bytes[0] == '\xFF' || Bytes[0] == '\xFE')
    return false;
  return Bytes.size() >= UTF8Mark.size() ||
         Bytes != UTF8Mark.substr(0, Bytes.size());
}

/// The number of bytes left in \p File, or 0 if it cannot tell.
std::size_t bytesLeft(std::FILE *File) {
  long Here = std::ftell(File);
  if (Here < 0 || std::fseek(File, 0, SEEK_END) != 0)
    return 0;
  long End = std::ftell(File);
  std::fseek(File, Here, SEEK_SET);
  return End > Here ? static_cast<std::size_t>(End - Here) : 0;
}

/// Returns 0 or an errno value. Leaves room for the padding, so that a regular
/// file is never copied.
int readWholeFile(std::FILE *File, std::string &Bytes) {
  // The first block comes before the size, which is nonsense for a directory.
  for (std::size_t Want = 4096;;) {
    std::size_t Size = Bytes.size();
    Bytes.resize(Size + Want + Source::Padding);
    std::size_t Got = std::fread(&Bytes[Size], 1, Want, File);
    Bytes.resize(Size + Got);
    if (Got < Want)
      return std::ferror(File) ? errno : 0;
    std::size_t Left = bytesLeft(File);
    if (Bytes.size() + Left > Source::MaxSize)
      return EFBIG;
    Want = 1 + (Left ? Left
                     : std::min(Bytes.size(), Source::MaxSize - Bytes.size()));
  }
}

} // namespace

Source::Source(std::string SourceName, std::string Bytes)
    : Name(std::move(SourceName)), Buffer(std::move(Bytes)) {
  transcode();
  seal(0);
}

Source::Source(std::string SourceName, Reader ReadPiece)
    : Name(std::move(SourceName)), Buffer(Padding, '\0'),
      Read(std::move(ReadPiece)) {}

std::optional<Source> Source::open(const std::string &Path,
                                   std::string &Error) {
  bool IsStdin = Path == "-";
  std::string Shown = IsStdin ? "<stdin>" : Path;
  std::string Bytes;
  std::FILE *File = IsStdin ? stdin : std::fopen(Path.c_str(), "rb");
  int Problem = File ? readWholeFile(File, Bytes) : errno;
  if (File && !IsStdin)
    std::fclose(File);
  if (!Problem) {
    Source Result(Shown, std::move(Bytes));
    if (!Result.isTooLarge())
      return Result;
    Problem = EFBIG;
  }
  Error = "cannot read '" + detail::visibleText(Shown) + "': " +
          (Problem == EFBIG ? "an input must be smaller than 4 GiB"
                            : std::generic_category().message(Problem));
  return std::nullopt;
}

void Source::transcode() {
  if (Buffer.compare(0, 2, "\xFF\xFE") == 0)
    Stored = Encoding::UTF16LE;
  else if (Buffer.compare(0, 2, "\xFE\xFF") == 0)
    Stored = Encoding::UTF16BE;
  else
    return;
  LastByte = Buffer.back();
  Buffer = fromUTF16(Buffer, Stored == Encoding::UTF16BE);
}

void Source::seal(std::size_t OldSize) {
  if (Buffer.size() > MaxSize) {
    TooLarge = true;
    Read = nullptr;
    Buffer.resize(OldSize);
  }
  Buffer.append(Padding, '\0');
}

std::string Source::encode(std::string Text) const {
  if (Stored == Encoding::UTF8)
    return Text;
  std::string Bytes;
  bool IsOdd = false;
  for (std::string_view Rest = Text; !Rest.empty();) {
    detail::Character C = firstCharacterOrSurrogate(Rest);
    if (Rest[0] == HalfUnit)
      IsOdd = true;
    else
      appendUTF16(Bytes, C.Value, Stored == Encoding::UTF16BE);
    Rest.remove_prefix(C.Length);
  }
  if (IsOdd)
    Bytes += LastByte;
  return Bytes;
}

std::uint32_t Source::start() const {
  return text().substr(0, UTF8Mark.size()) == UTF8Mark ? 3 : 0;
}

bool Source::readMore() {
  if (!Read)
    return false;
  std::size_t OldSize = text().size();
  std::string Piece;
  // UTF-16 never starts plainly, so it is read whole.
  while (Read && Piece.size() <= MaxSize &&
         (OldSize ? Piece.empty() : !startsPlainly(Piece)))
    if (!Read(Piece))
      Read = nullptr;
  Buffer.resize(OldSize);
  Buffer += Piece;
  if (OldSize == 0)
    transcode();
  seal(OldSize);
  return text().size() > OldSize;
}

void Source::indexLines() const {
  std::string_view Text = text();
  if (Frontier.Offset == 0)
    Frontier.Offset = LineStarts[0] = start();
  while (Frontier.Offset < Text.size()) {
    std::string_view Rest = Text.substr(Frontier.Offset);
    detail::Character C = detail::firstCharacter(Rest);
    // The next piece of a stream may complete a CRLF or a character.
    bool IsCut = !C.IsValid && Rest.size() < 4 &&
                 Rest.find('\n') == std::string_view::npos;
    if (!isComplete() && (Rest == "\r" || IsCut))
      return;
    Frontier.Offset += C.Length;
    ++Frontier.Column;
    std::uint32_t Last = std::max(LineStarts.back(), Milestones.back().Offset);
    if (C.Value == '\n' || (C.Value == '\r' && Rest.substr(1, 1) != "\n")) {
      LineStarts.push_back(Frontier.Offset);
      Frontier.Column = 1;
    } else if (Frontier.Offset - Last >= MilestoneGap) {
      Milestones.push_back(Frontier);
    }
  }
}

std::uint32_t Source::lineNumber(std::uint32_t Offset) const {
  indexLines();
  auto After =
      std::upper_bound(LineStarts.begin() + 1, LineStarts.end(), Offset);
  return static_cast<std::uint32_t>(After - LineStarts.begin());
}

Position Source::position(std::uint32_t Offset) const {
  std::uint32_t Line = lineNumber(Offset);
  Milestone At = *std::prev(
      std::partition_point(Milestones.begin(), Milestones.end(),
                           [&](Milestone M) { return M.Offset <= Offset; }));
  if (At.Offset < LineStarts[Line - 1])
    At = {LineStarts[Line - 1], 1};
  std::string_view Text = text();
  while (At.Offset < Text.size()) {
    At.Offset += detail::firstCharacter(Text.substr(At.Offset)).Length;
    if (At.Offset > Offset)
      break;
    ++At.Column;
  }
  return {Line, At.Column};
}

Range Source::lineAround(std::uint32_t Offset) const {
  std::uint32_t Line = lineNumber(Offset);
  Range Result = {LineStarts[Line - 1],
                  Line < LineStarts.size()
                      ? LineStarts[Line]
                      : static_cast<std::uint32_t>(text().size())};
  for (char LineEnd : {'\n', '\r'})
    if (Result.End > Result.Begin && Buffer[Result.End - 1] == LineEnd)
      --Result.End;
  return Result;
}

} // namespace llgen
