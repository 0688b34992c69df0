//===- Server.h - A session of the protocol ---------------------*- C++ -*-===//
//
// The Server does what is the same for every language: the life cycle, the text
// of documents, diagnostics and quick fixes. A Service does the rest.
//
// There is one thread, and no incremental parsing. A change only edits the
// text. The text is parsed when the input pauses or a request needs it, so a
// burst of keystrokes costs one parse, and no answer is ever about an old
// version.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_LSP_SERVER_H
#define LLGEN_LIB_LSP_SERVER_H

#include "MessageReader.h"
#include "Service.h"

namespace llgen::lsp {

class Server {
public:
  Server(std::string Name, ServiceFactory MakeService, llvm::raw_ostream &Out)
      : Name(std::move(Name)), MakeService(std::move(MakeService)),
        Editor(Out) {}

  /// Handles the messages that \p Bytes complete.
  void receive(StringRef Bytes);

  /// Brings the client's diagnostics up to date with its buffers and the disk.
  void refresh();

  /// Whether the client has said `exit`. Later messages are ignored.
  bool hasExited() const { return HasExited; }
  /// The protocol asks for 0 after a `shutdown`, and for 1 without.
  int exitCode() const { return IsShutDown ? 0 : 1; }

private:
  void handle(const json::Value &Message,
              llvm::ArrayRef<json::Value> Cancelled);
  Answer answer(StringRef Method, const json::Value &Params);
  Answer initialize(const json::Value &Params);
  Answer run(const Feature &Asked, const json::Value &Params);
  llvm::Error heed(StringRef Method, const json::Value &Params);
  llvm::Error open(const std::string &URI, const json::Value &Params);
  void changeFolders(const json::Value &Added, const json::Value &Removed);
  void publish(const std::string &URI);

  std::string Name;
  ServiceFactory MakeService;
  MessageReader Reader;
  Client Editor;
  Workspace Files;
  /// Null until `initialize`.
  std::unique_ptr<Service> Served;
  std::vector<Feature> Features;

  Findings Found;
  /// The revision of the workspace that Found is of.
  std::uint64_t Diagnosed = 0;
  /// By URI, the parameters of the last publishDiagnostics.
  std::map<std::string, json::Value> Published;
  bool IsShutDown = false, HasExited = false;
};

/// Runs a server on standard input and output until the client leaves, and
/// returns the exit code. From then on, other code in the process reads an
/// empty standard input, and its standard output goes to standard error.
int serveStandardStreams(StringRef Name, ServiceFactory MakeService);

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_SERVER_H
