//===- Protocol.cpp - The protocol's basic values -------------------------===//

#include "Protocol.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {

char ProtocolError::ID;

llvm::Error fail(ErrorCode Code, const llvm::Twine &Message) {
  return llvm::make_error<ProtocolError>(Code, Message.str());
}

json::Value toJSON(Point At) {
  return json::Object{{"line", At.Line}, {"character", At.Column}};
}

json::Value toJSON(Span Where) {
  return json::Object{{"start", Where.Start}, {"end", Where.End}};
}

/// Some clients send a huge number for the end of a line or of the text.
static bool readCount(const json::Value &From, std::uint32_t &Count) {
  auto Number = From.getAsNumber();
  if (!Number || *Number < 0)
    return false;
  Count = static_cast<std::uint32_t>(std::min<double>(*Number, UINT32_MAX));
  return Count == *Number || Count == UINT32_MAX;
}

bool fromJSON(const json::Value &From, Point &At, json::Path) {
  return readCount(member(From, "line"), At.Line) &&
         readCount(member(From, "character"), At.Column);
}

bool fromJSON(const json::Value &From, Span &Where, json::Path Place) {
  if (!fromJSON(member(From, "start"), Where.Start, Place) ||
      !fromJSON(member(From, "end"), Where.End, Place))
    return false;
  if (Where.End < Where.Start)
    std::swap(Where.Start, Where.End);
  return true;
}

json::Value jsonText(StringRef Bytes) {
  return json::isUTF8(Bytes) ? Bytes.str() : json::fixUTF8(Bytes);
}

const json::Value &member(const json::Value &Root, StringRef Keys) {
  static const json::Value Null = nullptr;
  const json::Value *At = &Root;
  for (StringRef Key; At && !Keys.empty();) {
    std::tie(Key, Keys) = Keys.split('.');
    const json::Object *Members = At->getAsObject();
    At = Members ? Members->get(Key) : nullptr;
  }
  return At ? *At : Null;
}

llvm::ArrayRef<json::Value> itemsOf(const json::Value &List) {
  if (const json::Array *Items = List.getAsArray())
    return {Items->data(), Items->size()};
  return {};
}

std::optional<std::string> pathOfURI(StringRef URI) {
  if (!URI.consume_front_insensitive("file:"))
    return std::nullopt;
  if (URI.consume_front("//"))
    URI.consume_front_insensitive("localhost");
  if (URI.take_front() != "/")
    return std::nullopt;
  std::string Path;
  for (; !URI.empty(); URI = URI.drop_front()) {
    if (URI.size() > 2 && URI[0] == '%' && llvm::isHexDigit(URI[1]) &&
        llvm::isHexDigit(URI[2])) {
      Path += static_cast<char>(llvm::hexFromNibbles(URI[1], URI[2]));
      URI = URI.drop_front(2);
    } else {
      Path += URI.front();
    }
  }
  return Path;
}

std::string uriOfPath(StringRef AbsolutePath) {
  std::string URI = "file://";
  for (char C : AbsolutePath)
    if (llvm::isAlnum(C) || StringRef("/-._~").contains(C))
      URI += C;
    else
      URI += "%" + llvm::toHex(StringRef(&C, 1));
  return URI;
}

} // namespace llgen::lsp
