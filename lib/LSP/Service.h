//===- Service.h - What a server knows of a language ------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_SERVICE_H
#define LLGEN_LIB_LSP_SERVICE_H

#include "Findings.h"
#include "Workspace.h"

#include <functional>

namespace llgen::lsp {

/// A request about a document that is open and usable.
struct Request {
  const Snapshot &Text;
  const json::Value &Params;
  /// The offset of the request's position, if its Feature needs one.
  std::uint32_t Cursor;
};

struct Feature {
  enum class Needs { Document, Cursor };

  StringRef Method;
  /// The server's capability that announces it, and that capability's value.
  StringRef Capability;
  json::Value Options;
  Needs Input;
  std::function<Answer(const Request &)> Handle;
};

class Service {
public:
  Service(Client &Editor, Workspace &Files) : Editor(Editor), Files(Files) {}
  virtual ~Service() = default;

  virtual std::vector<Feature> features() = 0;

  /// All that is wrong in the usable buffers, and perhaps in other files. After
  /// any change to the workspace, this is called before the next feature is.
  virtual Findings diagnose() = 0;

protected:
  Client &Editor;
  Workspace &Files;
};

/// Is called once, when the client's capabilities are known.
using ServiceFactory =
    std::function<std::unique_ptr<Service>(Client &, Workspace &)>;

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_SERVICE_H
