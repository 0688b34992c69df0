//===- Source.h - The text being parsed -------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_SOURCE_H
#define LLGEN_RUNTIME_SOURCE_H

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace llgen {
namespace detail {
class ActionRunner;
} // namespace detail

/// A half-open range of byte offsets into a source's text.
struct Range {
  std::uint32_t Begin = 0;
  std::uint32_t End = 0;
};

/// A line and a column in code points, both counted from 1. Both are 0 for a
/// place in text that a source has dropped.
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
  /// Repair reads further ahead while \p IsReady says that this will not wait
  /// for a person; without it, repair judges by the pieces read so far.
  Source(std::string SourceName, Reader ReadPiece,
         std::function<bool()> IsReady = nullptr);

  Source(Source &&) noexcept;
  Source &operator=(Source &&) noexcept;
  ~Source();

  /// Reads a file, or standard input for "-". On failure sets \p Error to one
  /// line, "cannot read 'PATH': REASON".
  static std::optional<Source> open(const std::string &Path,
                                    std::string &Error);

  const std::string &name() const { return Name; }

  /// The input from origin() on that has been read, with any byte-order mark.
  /// Invalidated by readMore().
  std::string_view text() const { return Held; }
  /// Empty if it has been dropped.
  std::string_view text(Range R) const {
    return R.Begin < Origin ? keptText(R)
                            : Held.substr(R.Begin - Origin, R.End - R.Begin);
  }
  std::string_view textFrom(std::uint32_t Offset) const {
    return text({Offset, end()});
  }

  /// The offset of the first byte after the byte-order mark.
  std::uint32_t start() const { return Start; }
  /// The offsets of text(). It begins at 0 until some is dropped.
  std::uint32_t origin() const { return Origin; }
  std::uint32_t end() const {
    return Origin + static_cast<std::uint32_t>(Held.size());
  }

  /// Whether text() reaches the end of the input.
  bool isComplete() const { return Complete; }
  /// Whether readMore() would return without waiting for a person.
  bool isReady() const;
  /// Extends text(); returns false at the end of input.
  bool readMore();

  /// Drops the text before \p Offset. What a diagnostic needs to show that
  /// place stays, and likewise for each of \p Keep, which are in order.
  void dropBefore(std::uint32_t Offset, const std::vector<Range> &Keep = {});

  /// Whether the input is longer than MaxSize, so that text() lacks its end.
  bool isTooLarge() const { return TooLarge; }

  /// How the input was stored.
  Encoding encoding() const { return Stored; }

  /// Turns text(), or an edited copy of it, back into that encoding.
  std::string encode(std::string Text) const;

  /// Takes logarithmic time, however long the line is.
  Position position(std::uint32_t Offset) const;

  /// What is held of the line that has \p Offset, without its line end.
  Range lineAround(std::uint32_t Offset) const;

private:
  struct Storage;
  friend class Token;
  friend class detail::ActionRunner;

  /// Holds copies of dropped text in place of the last ones. Returns a number,
  /// never 0, that is good while they last.
  std::uint32_t lease(std::vector<char> Copies) const;
  bool holds(std::uint32_t Lease) const;

  explicit Source(std::string SourceName);
  void setText(std::string_view Text);
  void append(std::string &Bytes);
  std::string_view keptText(Range R) const;

  std::string_view Held;
  std::uint32_t Origin = 0, Start = 0;
  Encoding Stored = Encoding::UTF8;
  bool Complete = true, TooLarge = false;
  std::string Name;
  std::unique_ptr<Storage> Store;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_SOURCE_H
