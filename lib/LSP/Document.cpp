//===- Document.cpp - One version of a file -------------------------------===//

#include "Document.h"
#include "MessageReader.h"

#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/STLExtras.h"

namespace llgen::lsp {

std::string describeTooLarge() {
  return "the document has more than " +
         std::to_string(Document::MaxSize >> 20) + " MiB, so it is not read";
}

Document::Document(FileName Name, std::string Text, ColumnUnit Unit)
    : File(std::move(Name)), Src(File.Path, std::move(Text)), Unit(Unit) {
  if (Unit != ColumnUnit::UTF16)
    return;
  const std::string_view All = Src.text();
  for (const char &Byte : All) {
    if (static_cast<unsigned char>(Byte) < 0xF0)
      continue;
    const auto At = static_cast<std::uint32_t>(&Byte - All.data());
    if (detail::firstCharacter(All.substr(At)).IsValid)
      PairEnds.push_back(At + 4);
  }
}

Point Document::point(std::uint32_t Offset) const {
  if (Offset < Src.start())
    return {};
  const Range Line = Src.lineAround(Offset);
  Offset = std::min(Offset, Line.End);
  const Position At = Src.position(Offset);
  // Source does not count a byte-order mark, but a client that sends one does.
  const std::uint32_t MarkSize = At.Line == 1 ? Src.start() : 0;
  if (Unit == ColumnUnit::UTF8)
    return {At.Line - 1, Offset - Line.Begin + MarkSize};
  const auto NumPairs =
      static_cast<std::uint32_t>(llvm::upper_bound(PairEnds, Offset) -
                                 llvm::upper_bound(PairEnds, Line.Begin));
  return {At.Line - 1, At.Column - 1 + NumPairs + (MarkSize != 0)};
}

std::uint32_t Document::offset(Point At) const {
  // Finds the first offset whose point is not before At.
  std::uint32_t Low = 0;
  for (std::uint32_t High = Src.end(); Low != High;) {
    const std::uint32_t Middle = Low + (High - Low) / 2;
    if (point(Middle) < At)
      Low = Middle + 1;
    else
      High = Middle;
  }
  if (line(Low) > At.Line)
    return Src.lineAround(Low - 1).End;
  while (Low != Src.end() && (text()[Low] & 0xC0) == 0x80)
    ++Low;
  return Low;
}

json::Value Document::location(Range Where) const {
  return json::Object{{"uri", uri()}, {"range", span(Where)}};
}

json::Value Document::edit(Range Where, StringRef NewText) const {
  return json::Object{{"range", span(Where)}, {"newText", jsonText(NewText)}};
}

llvm::Expected<Snapshot>
Document::changed(llvm::ArrayRef<json::Value> Changes) const {
  std::string Text = text().str();
  // Editors list the changes of one command from the last place to the first.
  // The index of lines stays right before the earliest change, so it is not
  // built again for each.
  std::optional<Document> Reindexed;
  const Document *Indexed = this;
  std::uint32_t FirstStale = UINT32_MAX;
  for (const json::Value &Change : Changes) {
    std::string NewText;
    if (llvm::Error Malformed = readMember(Change, "text", NewText))
      return Malformed;
    if (member(Change, "range") == nullptr) {
      Text = std::move(NewText);
      FirstStale = 0;
      continue;
    }
    Span Replaced;
    if (llvm::Error Malformed = readMember(Change, "range", Replaced))
      return Malformed;
    Range Where = Indexed->range(Replaced);
    if (Where.End >= FirstStale) {
      Indexed = &Reindexed.emplace(File, Text, Unit);
      Where = Indexed->range(Replaced);
    }
    Text.replace(Where.Begin, Where.End - Where.Begin, NewText);
    FirstStale = Where.Begin;
  }
  if (Text.size() > MessageReader::MaxMessageSize)
    return fail(ErrorCode::InvalidParams, describeTooLarge());
  return std::make_shared<const Document>(File, std::move(Text), Unit);
}

} // namespace llgen::lsp
