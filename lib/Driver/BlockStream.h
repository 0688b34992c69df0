//===- BlockStream.h - Many small writes as few large ones ------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_BLOCKSTREAM_H
#define LLGEN_LIB_DRIVER_BLOCKSTREAM_H

#include <functional>
#include <ostream>
#include <string_view>

namespace llgen::detail {

/// Hands what is written to a function, a block at a time. std::cout has no
/// buffer of its own, since it stays in step with actions that use stdout.
class BlockStream final : private std::streambuf, public std::ostream {
public:
  /// Returns false if the write fails.
  using Sink = std::function<bool(std::string_view)>;

  explicit BlockStream(Sink Consume)
      : std::ostream(this), Write(std::move(Consume)) {
    setp(Block, Block + sizeof(Block));
  }

  /// Hands on what is left. The destructor does not, since that may throw.
  bool drain() {
    std::string_view Text(pbase(), static_cast<std::size_t>(pptr() - pbase()));
    setp(Block, Block + sizeof(Block));
    return Write(Text);
  }

private:
  int overflow(int Byte) override {
    return drain() ? sputc(static_cast<char>(Byte))
                   : std::char_traits<char>::eof();
  }

  Sink Write;
  char Block[1 << 14];
};

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_BLOCKSTREAM_H
