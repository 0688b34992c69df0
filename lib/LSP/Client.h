//===- Client.h - The editor, as the server sees it -------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_CLIENT_H
#define LLGEN_LIB_LSP_CLIENT_H

#include "Protocol.h"

namespace llgen::lsp {

/// The values are those of the protocol's MessageType.
enum class Urgency { Error = 1, Warning, Info };

class Client {
public:
  explicit Client(llvm::raw_ostream &Out) : Out(Out) {}

  /// The client's capability that \p Keys name, or else JSON's null.
  const json::Value &capability(StringRef Keys) const {
    return member(Capabilities, Keys);
  }
  bool supports(StringRef Keys) const { return capability(Keys) == true; }

  void reply(json::Value Id, Answer Result);
  void notify(StringRef Method, json::Value Params);
  /// Sends a request that has no parameters, and whose answer does not matter.
  void ask(StringRef Method);

  /// Shows \p Message to the user.
  void show(Urgency Level, StringRef Message);
  /// Adds \p Message to the client's log.
  void log(StringRef Message);

  json::Value Capabilities = nullptr;

private:
  void send(json::Object Message);

  llvm::raw_ostream &Out;
  std::int64_t NumAsked = 0;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_CLIENT_H
