//===- Source.cpp - The text being parsed ---------------------------------===//
//
// A file is read, not mapped: a mapped file that another process cuts short
// ends the program with a signal.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/Source.h"
#include "LineIndex.h"
#include "UTF16.h"
#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/Text.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <system_error>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#elif __has_include(<poll.h>)
#include <poll.h>
#endif

namespace llgen {
namespace {

constexpr std::string_view UTF8Mark = "\xEF\xBB\xBF";

Source::Encoding encodingOf(std::string_view Bytes) {
  if (Bytes.substr(0, 2) == "\xFF\xFE")
    return Source::Encoding::UTF16LE;
  return Bytes.substr(0, 2) == "\xFE\xFF" ? Source::Encoding::UTF16BE
                                          : Source::Encoding::UTF8;
}

/// Whether the first bytes of a stream may be part of a byte-order mark.
bool mayBeCutMark(std::string_view Bytes) {
  return Bytes == "\xFF" || Bytes == "\xFE" ||
         (Bytes.size() < UTF8Mark.size() &&
          Bytes == UTF8Mark.substr(0, Bytes.size()));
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

/// Returns null, with errno set, if \p Path cannot be opened.
std::FILE *openForReading(const std::string &Path) {
  if (Path == "-") {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
#endif
    return stdin;
  }
  // Opening a FIFO waits for its writer, and a signal may interrupt the wait.
  for (;;)
    if (std::FILE *File = std::fopen(Path.c_str(), "rb");
        File || errno != EINTR)
      return File;
}

/// Like std::fread, but goes on after a signal, and waits for a non-blocking
/// file that has nothing yet.
std::size_t readFully(std::FILE *File, char *Into, std::size_t Want) {
  std::size_t Got = std::fread(Into, 1, Want, File);
  while (Got < Want && std::ferror(File) &&
         (errno == EINTR || errno == EAGAIN)) {
#ifdef POLLIN
    pollfd Watch = {fileno(File), POLLIN, 0};
    poll(&Watch, 1, -1);
#endif
    std::clearerr(File);
    Got += std::fread(Into + Got, 1, Want - Got, File);
  }
  return Got;
}

/// Returns 0 or an errno value. Leaves room for the padding, so that a regular
/// file is never copied.
int readWholeFile(std::FILE *File, detail::Buffer<char> &Bytes) {
  // A block is read before the size is asked for, because a directory gives a
  // meaningless size and only a read shows the real error.
  for (std::size_t Want = 4096;;) {
    // The last read gets at least one byte less than it asks for, and the
    // padding can use that byte.
    Bytes.reserve(Bytes.size() + Want - 1 + Source::Padding);
    std::size_t Got = readFully(File, Bytes.end(), Want);
    Bytes.resize(Bytes.size() + Got);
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

struct Source::Storage {
  /// A copy of the text around a place that has been dropped.
  struct Passage {
    Range Subject;
    std::string Text;
    detail::LineIndex Lines;
  };

  /// Ends with the text and its padding. Dropped text stays before them until
  /// it is worth moving the rest.
  std::string Bytes;
  /// Holds the text in place of Bytes when a whole file in UTF-8 has been read.
  detail::Buffer<char> File;
  detail::LineIndex Lines;
  /// In order.
  std::vector<Passage> Kept;
  std::vector<char> Leased;
  std::uint32_t LastLease = 0;

  Reader Read;
  std::function<bool()> IsReady;
  /// What has been read but is not text yet.
  std::string Pending;
  /// The last byte of UTF-16 input, which matters if it is half a code unit.
  char LastByte = 0;

  /// The passage that is about \p Offset, if any.
  Passage *passageAt(std::uint32_t Offset) {
    auto After =
        std::partition_point(Kept.begin(), Kept.end(), [&](const Passage &P) {
          return P.Subject.Begin <= Offset;
        });
    return After != Kept.begin() && Offset <= After[-1].Subject.End ? &After[-1]
                                                                    : nullptr;
  }
};

Source::Source(std::string SourceName)
    : Name(std::move(SourceName)), Store(std::make_unique<Storage>()) {}

Source::Source(std::string SourceName, std::string Bytes)
    : Source(std::move(SourceName)) {
  append(Bytes);
}

Source::Source(std::string SourceName, Reader ReadPiece,
               std::function<bool()> IsReady)
    : Source(std::move(SourceName), std::string()) {
  Complete = !ReadPiece;
  Store->Read = std::move(ReadPiece);
  Store->IsReady = std::move(IsReady);
}

Source::Source(Source &&) noexcept = default;
Source &Source::operator=(Source &&) noexcept = default;
Source::~Source() = default;

std::optional<Source> Source::open(const std::string &Path,
                                   std::string &Error) {
  bool IsStdin = Path == "-";
  std::string Shown = IsStdin ? "<stdin>" : Path;
  detail::Buffer<char> Bytes;
  std::FILE *File = openForReading(Path);
  int Problem = File ? readWholeFile(File, Bytes) : errno;
  if (File && !IsStdin)
    std::fclose(File);
  if (!Problem) {
    Source Result(Shown);
    if (std::string_view Text(Bytes.begin(), Bytes.size());
        encodingOf(Text) == Encoding::UTF8) {
      std::memset(Bytes.end(), 0, Padding);
      Result.Store->File = std::move(Bytes);
      Result.setText(Text);
    } else {
      Result = Source(Shown, std::string(Text));
    }
    if (!Result.isTooLarge())
      return Result;
    Problem = EFBIG;
  }
  Error = "cannot read '" + detail::visibleText(Shown) + "': " +
          (Problem == EFBIG ? "an input must be smaller than 4 GiB"
                            : std::generic_category().message(Problem));
  return std::nullopt;
}

void Source::setText(std::string_view Text) {
  Held = Text;
  if (Store->Lines.begin() == 0 &&
      Held.substr(0, UTF8Mark.size()) == UTF8Mark) {
    Start = UTF8Mark.size();
    Store->Lines = {Start, {}};
  }
}

/// Moves \p Bytes to the end of the text. An incomplete UTF-16 character at
/// their end stays in \p Bytes.
void Source::append(std::string &Bytes) {
  if (end() == 0 && Stored == Encoding::UTF8)
    Stored = encodingOf(Bytes);
  std::string &All = Store->Bytes;
  All.resize(All.size() - std::min(All.size(), Padding));
  if (All.size() / 2 >= Held.size())
    All.erase(0, All.size() - Held.size());
  std::size_t OldSize = All.size(), NumDropped = OldSize - Held.size();

  if (Stored == Encoding::UTF8) {
    if (All.empty())
      All.swap(Bytes);
    All += Bytes;
    Bytes.clear();
  } else if (!Bytes.empty()) {
    Store->LastByte = Bytes.back();
    Bytes.erase(0, detail::decodeUTF16(Bytes, Stored == Encoding::UTF16BE,
                                       Complete, All));
  }
  if (All.size() - OldSize > MaxSize - end()) {
    TooLarge = Complete = true;
    All.resize(OldSize);
  }
  All.append(Padding, '\0');
  setText({&All[NumDropped], All.size() - NumDropped - Padding});
}

bool Source::isReady() const {
  return Complete || (Store->IsReady && Store->IsReady());
}

bool Source::readMore() {
  std::uint32_t OldEnd = end();
  while (!Complete && end() == OldEnd) {
    Complete = !Store->Read(Store->Pending);
    if (Complete || OldEnd || !mayBeCutMark(Store->Pending))
      append(Store->Pending);
  }
  return end() != OldEnd;
}

std::string Source::encode(std::string Text) const {
  if (Stored == Encoding::UTF8)
    return Text;
  return detail::encodeUTF16(Text, Stored == Encoding::UTF16BE,
                             Store->LastByte);
}

void Source::dropBefore(std::uint32_t Offset, const std::vector<Range> &Keep) {
  // Where to start keeping text so that a diagnostic can show Place. It moves
  // back to the start of a character, if there is one within three bytes.
  auto Lead = [&](std::uint32_t Place) {
    std::uint32_t First = Store->Lines.begin();
    Place -= std::min(Place - First, detail::ExcerptReach);
    for (std::uint32_t Back = 0; Back < 4 && Back <= Place - First; ++Back)
      if ((Held[Place - Back - Origin] & 0xC0) != 0x80)
        return Place - Back;
    return Place;
  };
  auto IndexFrom = [&](std::uint32_t Begin) {
    detail::LineIndex &Lines = Store->Lines;
    return detail::LineIndex(
        Begin, Lines.position({textFrom(Lines.begin()), !Complete}, Begin));
  };
  Offset = std::min(Offset, end());
  if (Offset <= Store->Lines.begin())
    return;

  std::vector<Storage::Passage> Kept;
  for (Range R : Keep) {
    if (Storage::Passage *Old = Store->passageAt(R.Begin);
        Old && Old->Subject.Begin == R.Begin) {
      Kept.push_back(std::move(*Old));
    } else if (R.Begin >= Store->Lines.begin() && R.Begin < Offset) {
      std::uint32_t Begin = Lead(R.Begin);
      std::size_t Size = std::size_t{R.End} - Begin + detail::ExcerptReach;
      Kept.push_back(
          {R, std::string(textFrom(Begin).substr(0, Size)), IndexFrom(Begin)});
    }
  }
  Store->Kept = std::move(Kept);

  std::uint32_t Cut = Lead(Offset);
  Store->Lines = IndexFrom(Cut);
  Held.remove_prefix(Cut - Origin);
  Origin = Cut;
}

std::uint32_t Source::lease(std::vector<char> Copies) const {
  Store->Leased = std::move(Copies);
  return ++Store->LastLease;
}

bool Source::holds(std::uint32_t Lease) const {
  return Lease == Store->LastLease;
}

std::string_view Source::keptText(Range R) const {
  for (const Storage::Passage &P : Store->Kept)
    if (std::uint32_t Begin = P.Lines.begin();
        Begin <= R.Begin && R.Begin <= R.End && R.End - Begin <= P.Text.size())
      return std::string_view(P.Text).substr(R.Begin - Begin, R.End - R.Begin);
  return {};
}

Position Source::position(std::uint32_t Offset) const {
  if (Storage::Passage *P = Store->passageAt(Offset))
    return P->Lines.position({P->Text, false}, Offset);
  if (Offset < Origin)
    return {0, 0};
  return Store->Lines.position({textFrom(Store->Lines.begin()), !Complete},
                               Offset);
}

Range Source::lineAround(std::uint32_t Offset) const {
  if (Storage::Passage *P = Store->passageAt(Offset))
    return P->Lines.lineAround({P->Text, false}, Offset);
  if (Offset < Origin)
    return {Offset, Offset};
  return Store->Lines.lineAround({textFrom(Store->Lines.begin()), !Complete},
                                 Offset);
}

} // namespace llgen
