//===- Source.h - The text being parsed -------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_SOURCE_H
#define LLGEN_RUNTIME_SOURCE_H

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace llgen {

/// A half-open range of byte offsets into Source::text().
struct Range {
  std::uint32_t Begin = 0;
  std::uint32_t End = 0;
};

/// A line and a column in code points, both counted from 1.
struct Position {
  std::uint32_t Line = 1;
  std::uint32_t Column = 1;
};

/// A named input, held as UTF-8. Trees and tokens refer to their source, which
/// must outlive them and stay where it is. Lines are indexed on first use, so
/// position() and lineAround() are for one thread at a time.
class Source {
public:
  /// NUL bytes that follow text(), so that scanners may read past its end.
  static constexpr std::size_t Padding = 64;

  /// The longest text whose offsets, padding included, fit in 32 bits.
  static constexpr std::size_t MaxSize = 0xFFFFFFFF - Padding;

  enum class Encoding : std::uint8_t { UTF8, UTF16LE, UTF16BE };

  /// Appends more input to its argument; returns false at the end of input.
  using Reader = std::function<bool(std::string &)>;

  /// Takes the bytes of a file. UTF-16 with a byte-order mark is transcoded.
  Source(std::string SourceName, std::string Bytes);

  /// An input that arrives in pieces, read only when the parser needs a token.
  Source(std::string SourceName, Reader ReadPiece);

  /// Reads a file, or standard input for "-". On failure sets \p Error to one
  /// line, "cannot read 'PATH': REASON".
  static std::optional<Source> open(const std::string &Path,
                                    std::string &Error);

  const std::string &name() const { return Name; }

  /// All input so far, with any byte-order mark. Invalidated by readMore().
  std::string_view text() const {
    return {Buffer.data(), Buffer.size() - Padding};
  }
  std::string_view text(Range R) const {
    return text().substr(R.Begin, R.End - R.Begin);
  }

  /// The offset of the first byte after the byte-order mark.
  std::uint32_t start() const;

  /// Whether text() is the whole input.
  bool isComplete() const { return !Read; }

  /// Extends text(); returns false at the end of input.
  bool readMore();

  /// Whether the input is longer than MaxSize, so that text() lacks its end.
  bool isTooLarge() const { return TooLarge; }

  /// How the input was stored.
  Encoding encoding() const { return Stored; }

  /// Turns text(), or an edited copy of it, back into that encoding.
  std::string encode(std::string Text) const;

  /// Takes logarithmic time, however long the line is.
  Position position(std::uint32_t Offset) const;

  /// The line that holds \p Offset, without its line end.
  Range lineAround(std::uint32_t Offset) const;

private:
  /// A place within a line whose column is known.
  struct Milestone {
    std::uint32_t Offset, Column;
  };

  void transcode();
  /// Pads the buffer, after cutting it back to \p OldSize if it is too large.
  void seal(std::size_t OldSize);
  void indexLines() const;
  std::uint32_t lineNumber(std::uint32_t Offset) const;

  std::string Name;
  std::string Buffer;
  Reader Read;
  Encoding Stored = Encoding::UTF8;
  /// The last byte of UTF-16 input, which matters if it is half a code unit.
  char LastByte = 0;
  bool TooLarge = false;

  mutable std::vector<std::uint32_t> LineStarts = {0};
  mutable std::vector<Milestone> Milestones = {{0, 1}};
  /// Where indexing goes on.
  mutable Milestone Frontier = {0, 1};
};

} // namespace llgen

#endif // LLGEN_RUNTIME_SOURCE_H
