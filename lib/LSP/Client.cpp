//===- Client.cpp - The editor, as the server sees it ---------------------===//

#include "Client.h"

namespace llgen::lsp {

void Client::send(json::Object Message) {
  Message["jsonrpc"] = "2.0";
  std::string Body;
  llvm::raw_string_ostream(Body) << json::Value(std::move(Message));
  Out << "Content-Length: " << Body.size() << "\r\n\r\n" << Body;
  Out.flush();
}

void Client::reply(json::Value Id, Answer Result) {
  json::Object Message{{"id", std::move(Id)}};
  if (Result)
    Message["result"] = std::move(*Result);
  llvm::handleAllErrors(Result.takeError(), [&](const ProtocolError &Error) {
    Message["error"] = json::Object{{"code", static_cast<int>(Error.Code)},
                                    {"message", jsonText(Error.Message)}};
  });
  send(std::move(Message));
}

void Client::notify(StringRef Method, json::Value Params) {
  send(json::Object{{"method", Method}, {"params", std::move(Params)}});
}

void Client::ask(StringRef Method) {
  send(json::Object{{"id", ++NumAsked}, {"method", Method}});
}

static json::Value userMessage(Urgency Level, StringRef Message) {
  return json::Object{{"type", static_cast<int>(Level)},
                      {"message", jsonText(Message)}};
}

void Client::show(Urgency Level, StringRef Message) {
  notify("window/showMessage", userMessage(Level, Message));
}

void Client::log(StringRef Message) {
  notify("window/logMessage", userMessage(Urgency::Error, Message));
}

} // namespace llgen::lsp
