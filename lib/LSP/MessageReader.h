//===- MessageReader.h - From bytes to messages -----------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_MESSAGEREADER_H
#define LLGEN_LIB_LSP_MESSAGEREADER_H

#include "Protocol.h"

namespace llgen::lsp {

/// Cuts a stream into messages. Each has headers, an empty line, and as many
/// bytes of JSON as its Content-Length says. After bytes that are no message,
/// it gives one error and goes on at the next "Content-Length:".
class MessageReader {
public:
  static constexpr std::size_t MaxMessageSize = 64 << 20;
  /// LLVM's JSON parser recurses, so nesting is checked before it runs.
  static constexpr unsigned MaxNesting = 128;

  void append(StringRef Bytes);

  /// The next message or error, or nothing until more bytes are appended.
  std::optional<Answer> next();

private:
  enum class Phase { Headers, Body, SkippingBody, Searching };

  StringRef unread() const { return StringRef(Buffer).substr(Start); }
  /// Leaves the phase as it is if the headers are not complete.
  llvm::Error readHeaders();
  llvm::Error loseTrack(const llvm::Twine &Why);
  bool findHeaders();
  bool skipBody();

  std::string Buffer;
  std::size_t Start = 0;
  Phase Doing = Phase::Headers;
  /// How much of the body is still to be read or skipped.
  std::uint64_t BodySize = 0;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_MESSAGEREADER_H
