//===- Document.h - One version of a file -----------------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_DOCUMENT_H
#define LLGEN_LIB_LSP_DOCUMENT_H

#include "Protocol.h"
#include "llgen/Runtime/Source.h"

namespace llgen::lsp {

struct FileName {
  std::string URI;
  /// The URI itself if that names no file.
  std::string Path;
  /// Is the same for all the paths of one file.
  std::string Identity;
};

/// A text that never changes, with the protocol's positions in it. An edit
/// makes a new Document, so whatever is derived from one is fresh for as long
/// as the workspace gives the same pointer.
class Document {
public:
  /// A longer document is kept in step with the editor, but is not parsed.
  static constexpr std::size_t MaxSize = 8 << 20;

  Document(FileName Name, std::string Text, ColumnUnit Unit);

  const std::string &uri() const { return File.URI; }
  const std::string &path() const { return File.Path; }
  const std::string &identity() const { return File.Identity; }
  StringRef text() const { return Src.text(); }
  StringRef text(Range Where) const { return Src.text(Where); }
  /// Parsers take a source that they could read more of. This one is complete.
  Source &source() const { return Src; }
  bool isTooLarge() const { return text().size() > MaxSize; }

  std::uint32_t line(std::uint32_t Offset) const {
    return Src.position(Offset).Line - 1;
  }
  Point point(std::uint32_t Offset) const;
  Span span(Range Where) const {
    return {point(Where.Begin), point(Where.End)};
  }
  /// The protocol's Location.
  json::Value location(Range Where) const;
  /// The protocol's TextEdit.
  json::Value edit(Range Where, StringRef NewText) const;

  /// A point past the end of its line means that end, and one inside a
  /// character means the end of the character.
  std::uint32_t offset(Point At) const;
  Range range(Span Where) const {
    return {offset(Where.Start), offset(Where.End)};
  }

  /// The document after the contentChanges of a didChange.
  llvm::Expected<std::shared_ptr<const Document>>
  changed(llvm::ArrayRef<json::Value> Changes) const;

private:
  FileName File;
  mutable Source Src;
  ColumnUnit Unit;
  /// Under UTF-16, where each character ends that takes two units.
  std::vector<std::uint32_t> PairEnds;
};

using Snapshot = std::shared_ptr<const Document>;

/// Says that a document has more than Document::MaxSize bytes.
std::string describeTooLarge();

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_DOCUMENT_H
