//===- MessageReader.cpp - From bytes to messages -------------------------===//

#include "MessageReader.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {

static constexpr llvm::StringLiteral LengthHeader = "Content-Length:";
static constexpr std::size_t MaxHeadersSize = 4096;

static bool nestsTooDeeply(StringRef JSON) {
  unsigned Depth = 0;
  bool InString = false;
  for (const char *At = JSON.begin(), *End = JSON.end(); At < End; ++At) {
    if (*At == '"')
      InString = !InString;
    else if (InString)
      At += *At == '\\';
    else if (*At == '[' || *At == '{')
      ++Depth;
    else if (Depth && (*At == ']' || *At == '}'))
      --Depth;
    if (Depth > MessageReader::MaxNesting)
      return true;
  }
  return false;
}

static Answer parseBody(StringRef Body) {
  if (nestsTooDeeply(Body))
    return fail(ErrorCode::ParseError,
                "the message nests more than " +
                    llvm::Twine(MessageReader::MaxNesting) + " deep");
  Answer Message = json::parse(Body);
  if (Message)
    return Message;
  return fail(ErrorCode::ParseError, "the message is not JSON: " +
                                         llvm::toString(Message.takeError()));
}

static bool isHeader(StringRef Line) {
  StringRef Name =
      Line.take_while([](char C) { return llvm::isAlnum(C) || C == '-'; });
  return !Name.empty() && Line.substr(Name.size(), 1) == ":";
}

void MessageReader::append(StringRef Bytes) {
  Buffer.erase(0, std::exchange(Start, 0));
  Buffer += Bytes;
}

llvm::Error MessageReader::loseTrack(const llvm::Twine &Why) {
  // The search must not find these headers again.
  ++Start;
  Doing = Phase::Searching;
  return fail(ErrorCode::ParseError, Why);
}

llvm::Error MessageReader::readHeaders() {
  // Some clients end a body with a line end that its length does not count.
  Start = Buffer.size() - unread().ltrim().size();
  const StringRef All = unread().take_front(MaxHeadersSize);
  std::optional<std::uint64_t> Length;
  for (StringRef Rest = All, Line; Rest.contains('\n');) {
    std::tie(Line, Rest) = Rest.split('\n');
    Line = Line.rtrim();
    if (Line.empty()) {
      if (!Length)
        return loseTrack("the message has no Content-Length");
      Start += All.size() - Rest.size();
      BodySize = *Length;
      Doing = BodySize > MaxMessageSize ? Phase::SkippingBody : Phase::Body;
      if (Doing == Phase::Body)
        return llvm::Error::success();
      return fail(ErrorCode::InvalidRequest,
                  "the message has more than " +
                      llvm::Twine(MaxMessageSize >> 20) + " MiB");
    }
    if (Line.consume_front_insensitive(LengthHeader)) {
      if (Line.ltrim().getAsInteger(10, Length.emplace()))
        return loseTrack("the Content-Length is not a number");
    } else if (!isHeader(Line) || Line.contains_insensitive(LengthHeader)) {
      return loseTrack("expected a header, such as Content-Length");
    }
  }
  if (All.size() == MaxHeadersSize)
    return loseTrack("the headers are too long");
  return llvm::Error::success();
}

bool MessageReader::findHeaders() {
  const std::size_t Found = unread().find_insensitive(LengthHeader);
  if (Found == StringRef::npos) {
    // The end of the buffer may be the start of the header.
    Start = Buffer.size() - unread().take_back(LengthHeader.size()).size();
    return false;
  }
  Start += Found;
  Doing = Phase::Headers;
  return true;
}

bool MessageReader::skipBody() {
  const std::size_t Count = std::min<std::uint64_t>(BodySize, unread().size());
  Start += Count;
  BodySize -= Count;
  if (!BodySize)
    Doing = Phase::Headers;
  return !BodySize;
}

std::optional<Answer> MessageReader::next() {
  if ((Doing == Phase::Searching && !findHeaders()) ||
      (Doing == Phase::SkippingBody && !skipBody()))
    return std::nullopt;
  if (Doing == Phase::Headers)
    if (llvm::Error Malformed = readHeaders())
      return Answer(std::move(Malformed));
  if (Doing != Phase::Body || unread().size() < BodySize)
    return std::nullopt;
  const StringRef Body = unread().take_front(BodySize);
  Start += BodySize;
  Doing = Phase::Headers;
  return parseBody(Body);
}

} // namespace llgen::lsp
