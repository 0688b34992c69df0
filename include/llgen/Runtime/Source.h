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
/// must outlive them and stay where it is.
class Source {
public:
  /// NUL bytes that follow text(), so that scanners may read past its end.
  static constexpr std::size_t Padding = 64;

  /// Appends more input to its argument; returns false at the end of input.
  using Reader = std::function<bool(std::string &)>;

  /// Takes the bytes of a file. UTF-16 with a byte-order mark is transcoded.
  Source(std::string Name, std::string Bytes);

  /// An input that arrives in pieces, read only when the parser needs a token.
  Source(std::string Name, Reader Read);

  /// Reads a file, or standard input for "-". On failure sets \p Error.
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

  Position position(std::uint32_t Offset) const;

  /// The line that holds \p Offset, without its line end.
  Range lineAround(std::uint32_t Offset) const;

private:
  std::string Name;
  std::string Buffer;
  Reader Read;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_SOURCE_H
