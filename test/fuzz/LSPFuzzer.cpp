//===- LSPFuzzer.cpp - The messages of the language servers ---------------===//
//
// An input is a byte of options, the text of the document "u", and messages,
// with a form feed before each. The options choose the service, the unit of
// columns, and whether the messages get their headers here.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"
#include "LSP/Grammar/GrammarService.h"
#include "LSP/LanguageService.h"
#include "LSP/Server.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::lsp;
using fuzz::require;

static std::string framed(StringRef Body) {
  return "Content-Length: " + std::to_string(Body.size()) + "\r\n\r\n" +
         Body.str();
}

static std::string message(StringRef Method, json::Value Params,
                           json::Value Id = nullptr) {
  json::Object Members{
      {"jsonrpc", "2.0"}, {"method", Method}, {"params", std::move(Params)}};
  if (Id != nullptr)
    Members["id"] = std::move(Id);
  std::string Body;
  llvm::raw_string_ostream(Body) << json::Value(std::move(Members));
  return framed(Body);
}

static std::unique_ptr<Service> makeService(bool ServesGrammars, Client &Editor,
                                            Workspace &Files) {
  if (ServesGrammars)
    return std::make_unique<GrammarService>(Editor, Files, CompileOptions());
  auto Served = std::make_unique<LanguageService>(Editor, Files);
  Served->setParser(grammarParser());
  return Served;
}

/// Requires whole messages. Returns whether one answers the id "last".
static bool checkOutput(StringRef Output) {
  MessageReader Reader;
  Reader.append(Output);
  bool IsAnswered = false;
  while (std::optional<Answer> Message = Reader.next()) {
    require(static_cast<bool>(*Message), "the server writes only messages");
    const json::Object *Members = (*Message)->getAsObject();
    require(Members && !!Members->get("method") + !!Members->get("result") +
                               !!Members->get("error") ==
                           1,
            "a message is a call, a result or an error");
    IsAnswered |= member(**Message, "id") == "last";
  }
  return IsAnswered;
}

void fuzz::testInput(std::string_view Input) {
  const unsigned Choice = takeByte(Input);
  // The server would read whatever file a path names.
  if (StringRef(Input).contains_insensitive("%import") ||
      StringRef(Input).contains_insensitive("%model") ||
      StringRef(Input).contains_insensitive("file:"))
    return;
  llvm::SmallVector<StringRef> Parts;
  StringRef(Input).split(Parts, '\f');

  std::string Output;
  llvm::raw_string_ostream Out(Output);
  Server Session(
      "fuzz",
      [&](Client &Editor, Workspace &Files) {
        return makeService(Choice & 1, Editor, Files);
      },
      Out);
  const json::Object General{
      {"positionEncodings", json::Array{Choice & 2 ? "utf-8" : "utf-16"}}};
  Session.receive(
      message("initialize",
              json::Object{{"capabilities",
                            json::Object{{"general", json::Object(General)}}}},
              0));
  Session.receive(
      message("textDocument/didOpen",
              json::Object{{"textDocument",
                            json::Object{{"uri", "u"},
                                         {"version", 0},
                                         {"text", jsonText(Parts[0])}}}}));

  const bool IsRaw = Choice & 4;
  for (StringRef Part : llvm::drop_begin(Parts))
    Session.receive(IsRaw ? Part.str() : framed(Part));
  Session.receive(message("shutdown", nullptr, "last"));
  // A raw header may promise a body that takes in the last message.
  require(checkOutput(Output) || IsRaw || Session.hasExited(),
          "the server goes on after any message");
}
