//===- Protocol.h - The protocol's basic values -----------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_PROTOCOL_H
#define LLGEN_LIB_LSP_PROTOCOL_H

#include "llvm/Support/Error.h"
#include "llvm/Support/JSON.h"

#include <optional>

namespace llgen::lsp {

namespace json = llvm::json;
using llvm::StringRef;

enum class ErrorCode {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  RequestFailed = -32803,
};

/// The error that a request is answered with.
struct ProtocolError : llvm::ErrorInfo<ProtocolError> {
  ProtocolError(ErrorCode Code, std::string Message)
      : Code(Code), Message(std::move(Message)) {}

  void log(llvm::raw_ostream &OS) const override { OS << Message; }
  std::error_code convertToErrorCode() const override {
    return llvm::inconvertibleErrorCode();
  }

  static char ID;
  ErrorCode Code;
  std::string Message;
};

llvm::Error fail(ErrorCode Code, const llvm::Twine &Message);

using Answer = llvm::Expected<json::Value>;

/// The protocol's Position. Both fields count from 0, and the column is in the
/// units of the session's ColumnUnit.
struct Point {
  std::uint32_t Line = 0, Column = 0;

  friend bool operator<(Point A, Point B) {
    return std::pair(A.Line, A.Column) < std::pair(B.Line, B.Column);
  }
};

/// The protocol's Range.
struct Span {
  Point Start, End;
};

enum class ColumnUnit { UTF8, UTF16, UTF32 };

json::Value toJSON(Point At);
json::Value toJSON(Span Where);
bool fromJSON(const json::Value &From, Point &At, json::Path Place);
bool fromJSON(const json::Value &From, Span &Where, json::Path Place);

/// A JSON string that owns a copy of \p Bytes. What is not UTF-8 becomes
/// U+FFFD.
json::Value jsonText(StringRef Bytes);

/// The member that \p Keys name, as in "textDocument.uri", or else JSON's null.
const json::Value &member(const json::Value &Root, StringRef Keys);

/// The items of \p List, or none if it is no array.
llvm::ArrayRef<json::Value> itemsOf(const json::Value &List);

/// Reads the member that \p Keys name into \p Out.
template <typename T>
llvm::Error readMember(const json::Value &Root, StringRef Keys, T &Out) {
  json::Path::Root Place;
  if (fromJSON(member(Root, Keys), Out, Place))
    return llvm::Error::success();
  return fail(ErrorCode::InvalidParams,
              "'" + Keys + "' is missing or malformed");
}

/// The path of a file: URI on this machine.
std::optional<std::string> pathOfURI(StringRef URI);
std::string uriOfPath(StringRef AbsolutePath);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_PROTOCOL_H
