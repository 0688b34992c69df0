//===- Server.cpp - A session of the protocol -----------------------------===//

#include "Server.h"

#include "llgen/Runtime/Version.h"

namespace llgen::lsp {

void Server::receive(StringRef Bytes) {
  Reader.append(Bytes);
  // A request that has waited behind a slow one may be cancelled already.
  std::vector<Answer> Messages;
  std::vector<json::Value> Cancelled;
  while (std::optional<Answer> Next = Reader.next()) {
    if (*Next && member(**Next, "method") == "$/cancelRequest")
      Cancelled.push_back(member(**Next, "params.id"));
    Messages.push_back(std::move(*Next));
  }
  for (Answer &Message : Messages) {
    if (HasExited)
      llvm::consumeError(Message.takeError());
    else if (Message)
      handle(*Message, Cancelled);
    else
      Editor.reply(nullptr, Message.takeError());
  }
}

void Server::handle(const json::Value &Message,
                    llvm::ArrayRef<json::Value> Cancelled) {
  const json::Object *Members = Message.getAsObject();
  auto Has = [&](StringRef Key) { return Members && Members->get(Key); };
  // This answers a request of the server, or reports a bad message of it.
  if (!Has("method") && (Has("result") || Has("error")))
    return;

  const json::Value &Id = member(Message, "id");
  const json::Value &Params = member(Message, "params");
  const auto Method = member(Message, "method").getAsString();
  const bool HasGoodId = Id.getAsString() || Id.getAsInteger();
  if (!Method || Has("id") != HasGoodId || member(Message, "jsonrpc") != "2.0")
    return Editor.reply(HasGoodId ? Id : nullptr,
                        fail(ErrorCode::InvalidRequest,
                             "the message is no request and no notification "
                             "of JSON-RPC 2.0"));
  if (!HasGoodId) {
    if (llvm::Error Malformed = heed(*Method, Params))
      Editor.log(Method->str() + ": " + llvm::toString(std::move(Malformed)));
  } else if (llvm::is_contained(Cancelled, Id)) {
    Editor.reply(Id, fail(ErrorCode::RequestCancelled, "it was cancelled"));
  } else {
    Editor.reply(Id, answer(*Method, Params));
  }
}

Answer Server::answer(StringRef Method, const json::Value &Params) {
  if (IsShutDown)
    return fail(ErrorCode::InvalidRequest, "the server is shut down");
  if (Method == "initialize")
    return initialize(Params);
  if (!Served)
    return fail(ErrorCode::ServerNotInitialized,
                "the first request must be 'initialize'");
  if (Method == "shutdown") {
    refresh();
    IsShutDown = true;
    return nullptr;
  }
  for (const Feature &Known : Features)
    if (Known.Method == Method)
      return run(Known, Params);
  return fail(ErrorCode::MethodNotFound, "unknown method '" + Method + "'");
}

/// Takes the first unit that the client offers. Every client has UTF-16.
static std::pair<ColumnUnit, StringRef> chooseUnit(const Client &Editor) {
  using Choice = std::pair<ColumnUnit, StringRef>;
  const Choice Units[] = {{ColumnUnit::UTF16, "utf-16"},
                          {ColumnUnit::UTF8, "utf-8"},
                          {ColumnUnit::UTF32, "utf-32"}};
  for (const json::Value &Offer :
       itemsOf(Editor.capability("general.positionEncodings")))
    for (const Choice &Known : Units)
      if (Offer == Known.second)
        return Known;
  return Units[0];
}

Answer Server::initialize(const json::Value &Params) {
  if (Served)
    return fail(ErrorCode::InvalidRequest, "the server is initialized already");
  if (!Params.getAsObject())
    return fail(ErrorCode::InvalidParams, "the parameters are not an object");
  Editor.Capabilities = member(Params, "capabilities");
  StringRef UnitName;
  std::tie(Files.Unit, UnitName) = chooseUnit(Editor);
  changeFolders(member(Params, "workspaceFolders"), nullptr);
  if (Files.Folders.empty())
    changeFolders(json::Array{json::Object{{"uri", member(Params, "rootUri")}}},
                  nullptr);

  Served = MakeService(Editor, Files);
  Features = Served->features();
  Features.push_back(
      {"textDocument/codeAction", "codeActionProvider",
       json::Object{{"codeActionKinds", {"quickfix", "source.fixAll"}}},
       Feature::Needs::Document, [this](const Request &Asked) {
         const std::string &URI = Asked.Text->uri();
         return listCodeActions(Found[URI], URI, Asked.Params);
       }});

  constexpr int Incremental = 2;
  json::Object Capabilities{
      {"positionEncoding", UnitName},
      {"textDocumentSync", json::Object{{"openClose", true},
                                        {"change", Incremental},
                                        {"save", true}}},
      {"workspace",
       json::Object{
           {"workspaceFolders", json::Object{{"supported", true},
                                             {"changeNotifications", true}}}}}};
  for (const Feature &Offered : Features)
    Capabilities[Offered.Capability] = Offered.Options;
  return json::Object{
      {"capabilities", std::move(Capabilities)},
      {"serverInfo", json::Object{{"name", jsonText(Name)},
                                  {"version", LLGEN_VERSION_STRING}}}};
}

Answer Server::run(const Feature &Asked, const json::Value &Params) {
  std::string URI;
  if (llvm::Error Malformed = readMember(Params, "textDocument.uri", URI))
    return Malformed;
  Point Cursor;
  if (Asked.Input == Feature::Needs::Cursor)
    if (llvm::Error Malformed = readMember(Params, "position", Cursor))
      return Malformed;
  auto Open = Files.buffers().find(URI);
  if (Open == Files.buffers().end())
    return fail(ErrorCode::InvalidParams, "'" + URI + "' is not open");

  refresh();
  const Buffer &In = Open->second;
  if (!In.isUsable())
    return fail(ErrorCode::RequestFailed, In.trouble());
  return Asked.Handle({In.Text, Params, In.Text->offset(Cursor)});
}

void Server::changeFolders(const json::Value &Added,
                           const json::Value &Removed) {
  auto PathOf = [](const json::Value &Folder) {
    auto URI = member(Folder, "uri").getAsString();
    return URI ? pathOfURI(*URI) : std::nullopt;
  };
  for (const json::Value &Folder : itemsOf(Removed))
    llvm::erase_if(Files.Folders, [&](const std::string &Path) {
      return Path == PathOf(Folder);
    });
  for (const json::Value &Folder : itemsOf(Added))
    if (std::optional<std::string> Path = PathOf(Folder))
      Files.Folders.push_back(std::move(*Path));
  Files.touchListing();
}

llvm::Error Server::open(const std::string &URI, const json::Value &Params) {
  std::string Text;
  std::int64_t Version = 0;
  if (llvm::Error Malformed = readMember(Params, "textDocument.text", Text))
    return Malformed;
  if (llvm::Error Malformed =
          readMember(Params, "textDocument.version", Version))
    return Malformed;
  Files.open(URI, std::move(Text), Version);
  Published.erase(URI);
  refresh();
  return llvm::Error::success();
}

/// The protocol has unknown notifications ignored, and all but `exit` that come
/// before `initialize` or after `shutdown`.
llvm::Error Server::heed(StringRef Method, const json::Value &Params) {
  HasExited = Method == "exit";
  if (!Served || IsShutDown)
    return llvm::Error::success();

  if (Method == "workspace/didChangeWorkspaceFolders")
    changeFolders(member(Params, "event.added"),
                  member(Params, "event.removed"));
  if (Method == "workspace/didChangeWatchedFiles" ||
      Method == "textDocument/didSave")
    Files.touchListing();
  if (!Method.consume_front("textDocument/did") ||
      (Method != "Open" && Method != "Change" && Method != "Close"))
    return llvm::Error::success();

  std::string URI;
  if (llvm::Error Malformed = readMember(Params, "textDocument.uri", URI))
    return Malformed;
  if (Method == "Open")
    return open(URI, Params);
  if (Method == "Change")
    return Files.change(URI, Params);
  Files.close(URI);
  return llvm::Error::success();
}

void Server::refresh() {
  if (!Served || IsShutDown)
    return;
  Files.checkDisk();
  if (std::exchange(Diagnosed, Files.revision()) == Files.revision())
    return;

  Found = Served->diagnose();
  for (const auto &[URI, Open] : Files.buffers()) {
    std::vector<Finding> &Own = Found[URI];
    if (!Open.isUsable())
      Own = {makeFinding(Open.IsOutOfStep ? "trouble" : "too-large",
                         Open.trouble(), *Open.Text, Editor)};
  }
  // The client keeps a file's diagnostics until it is sent an empty list.
  for (const auto &Entry : Published)
    Found.try_emplace(Entry.first);
  for (const auto &Entry : Found)
    publish(Entry.first);
}

void Server::publish(const std::string &URI) {
  json::Array List;
  for (const Finding &F : Found.at(URI))
    List.push_back(F.Shown);
  json::Object Members{{"uri", URI}, {"diagnostics", std::move(List)}};
  auto Open = Files.buffers().find(URI);
  if (Open != Files.buffers().end())
    Members["version"] = Open->second.Version;

  json::Value Params = std::move(Members);
  if (auto Last = Published.find(URI);
      Last != Published.end() && Last->second == Params)
    return;
  if (Open == Files.buffers().end() && Found.at(URI).empty())
    Published.erase(URI);
  else
    Published.insert_or_assign(URI, Params);
  Editor.notify("textDocument/publishDiagnostics", std::move(Params));
}

} // namespace llgen::lsp
