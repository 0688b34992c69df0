//===- DiagnosticPrinter.cpp - Diagnostics for programs -------------------===//
//
// Writes llgen's own JSON, and the OASIS Static Analysis Results Interchange
// Format (SARIF) 2.1.0. Both have one line for each diagnostic.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Detail/Text.h"

#include <ostream>

namespace llgen {
namespace {

using detail::quoteJSON;

/// A JSON object. Fields whose value is the empty string are left out.
std::string
jsonObject(std::initializer_list<std::pair<const char *, std::string>> Fields) {
  std::string Out = "{";
  for (const auto &[Key, Value] : Fields)
    if (!Value.empty())
      Out += (Out.size() > 1 ? ", " : "") + quoteJSON(Key) + ": " + Value;
  return Out + '}';
}

template <typename T, typename Function>
std::string jsonArray(const std::vector<T> &Items, Function Convert) {
  std::string Out = "[";
  for (const T &Item : Items)
    Out += (Out.size() > 1 ? ", " : "") + Convert(Item);
  return Out + ']';
}

std::string levelOf(const Diagnostic &D) {
  return quoteJSON(D.Severity == Diagnostic::Level::Error ? "error"
                                                          : "warning");
}

/// A line or a column, which is unknown in dropped text.
std::string coordinate(std::uint32_t Number) {
  return Number ? std::to_string(Number) : "";
}

struct JSONConverter {
  const Source &Src;

  std::string place(std::uint32_t Offset) const {
    Position At = Src.position(Offset);
    return jsonObject({{"line", coordinate(At.Line)},
                       {"column", coordinate(At.Column)},
                       {"offset", std::to_string(Offset)}});
  }
  std::string operator()(Range R) const {
    return jsonObject({{"begin", place(R.Begin)}, {"end", place(R.End)}});
  }
  std::string operator()(const FixIt &Fix) const {
    return jsonObject(
        {{"range", (*this)(Fix.Where)}, {"text", quoteJSON(Fix.Text)}});
  }
  std::string operator()(const Note &N) const {
    return jsonObject(
        {{"range", (*this)(N.Where)}, {"message", quoteJSON(N.Message)}});
  }
  std::string operator()(const Suggestion &S) const {
    return jsonObject({{"message", quoteJSON(S.Message)},
                       {"edits", jsonArray(S.Fixes, *this)}});
  }
  std::string operator()(const Diagnostic &D) const {
    return jsonObject({{"file", quoteJSON(Src.name())},
                       {"severity", levelOf(D)},
                       {"code", quoteJSON(D.Code)},
                       {"message", quoteJSON(D.Message)},
                       {"range", (*this)(D.Where)},
                       {"expected", jsonArray(D.Expected, quoteJSON)},
                       {"edits", jsonArray(D.Fixes, *this)},
                       {"notes", jsonArray(D.Notes, *this)},
                       {"suggestions", jsonArray(D.Suggestions, *this)}});
  }
};

std::string pathToURI(std::string_view Path) {
  constexpr std::string_view Plain = "abcdefghijklmnopqrstuvwxyz0123456789"
                                     "ABCDEFGHIJKLMNOPQRSTUVWXYZ-._~/";
  constexpr std::string_view Digits = "0123456789ABCDEF";
  std::string Out = Path.substr(0, 1) == "/" ? "file://" : "";
  for (char C : Path) {
    unsigned Byte = static_cast<unsigned char>(C);
    if (Plain.find(C) != std::string_view::npos)
      Out += C;
    else
      Out += {'%', Digits[Byte / 16], Digits[Byte % 16]};
  }
  return Out;
}

std::string sarifText(std::string_view Text) {
  return jsonObject({{"text", quoteJSON(Text)}});
}

struct SARIFConverter {
  const Source &Src;

  std::string artifact() const {
    return jsonObject({{"uri", quoteJSON(pathToURI(Src.name()))}});
  }
  std::string region(Range R) const {
    Position Begin = Src.position(R.Begin);
    Position End = Src.position(R.End);
    if (!Begin.Line || !End.Line)
      return jsonObject({{"byteOffset", std::to_string(R.Begin)},
                         {"byteLength", std::to_string(R.End - R.Begin)}});
    return jsonObject({{"startLine", std::to_string(Begin.Line)},
                       {"startColumn", std::to_string(Begin.Column)},
                       {"endLine", std::to_string(End.Line)},
                       {"endColumn", std::to_string(End.Column)}});
  }
  std::string location(Range R) const {
    return jsonObject(
        {{"artifactLocation", artifact()}, {"region", region(R)}});
  }
  std::string operator()(const FixIt &Fix) const {
    return jsonObject({{"deletedRegion", region(Fix.Where)},
                       {"insertedContent", sarifText(Fix.Text)}});
  }
  std::string operator()(const Suggestion &S) const {
    std::string Change =
        jsonObject({{"artifactLocation", artifact()},
                    {"replacements", jsonArray(S.Fixes, *this)}});
    return jsonObject({{"description", sarifText(S.Message)},
                       {"artifactChanges", '[' + Change + ']'}});
  }
  /// The chosen repair, then the runners-up. SARIF allows no empty fix.
  std::string fixes(const Diagnostic &D) const {
    std::vector<Suggestion> All;
    if (!D.Fixes.empty())
      All.push_back({D.Message, D.Fixes});
    for (const Suggestion &S : D.Suggestions)
      if (!S.Fixes.empty())
        All.push_back(S);
    return jsonArray(All, *this);
  }
  /// Numbered, because SARIF wants related locations to be distinct.
  std::string notes(const Diagnostic &D) const {
    return jsonArray(D.Notes, [&](const Note &N) {
      return jsonObject({{"id", std::to_string(&N - D.Notes.data())},
                         {"physicalLocation", location(N.Where)},
                         {"message", sarifText(N.Message)}});
    });
  }
  std::string operator()(const Diagnostic &D) const {
    std::string Where = jsonObject({{"physicalLocation", location(D.Where)}});
    return jsonObject(
        {{"ruleId", D.Code.empty() ? "" : quoteJSON(D.Code)},
         {"level", levelOf(D)},
         {"message", sarifText(D.Message)},
         {"locations", '[' + Where + ']'},
         {"relatedLocations", notes(D)},
         {"fixes", fixes(D)},
         {"properties",
          jsonObject({{"expected", jsonArray(D.Expected, quoteJSON)}})}});
  }
};

} // namespace

std::string DiagnosticPrinter::prologue() const {
  if (Format == DiagnosticFormat::JSON)
    return "[";
  return R"({"version": "2.1.0", "runs": [{"tool": {"driver": {"name": )" +
         quoteJSON(Tool) +
         R"(}}, "columnKind": "unicodeCodePoints", )"
         R"("newlineSequences": ["\r\n", "\n", "\r"], "results": [)";
}

void DiagnosticPrinter::printRecord(const std::string &Record) {
  OS << (Started ? "," : prologue()) + "\n  " + Record;
  Started = true;
}

void DiagnosticPrinter::print(const Source &Src, const Diagnostic &D) {
  if (Format == DiagnosticFormat::Text)
    printDiagnostic(OS, Src, D, Colour);
  else if (Format == DiagnosticFormat::JSON)
    printRecord(JSONConverter{Src}(D));
  else
    printRecord(SARIFConverter{Src}(D));
}

void DiagnosticPrinter::printTrouble(std::string_view Message) {
  if (Format == DiagnosticFormat::Text)
    OS << Tool + ": error: " + detail::visibleText(Message) + '\n';
  else if (Format == DiagnosticFormat::JSON)
    printRecord(jsonObject({{"severity", quoteJSON("error")},
                            {"code", quoteJSON("trouble")},
                            {"message", quoteJSON(Message)}}));
  else
    printRecord(jsonObject({{"ruleId", quoteJSON("trouble")},
                            {"level", quoteJSON("error")},
                            {"message", sarifText(Message)}}));
}

void DiagnosticPrinter::finish() {
  if (Format != DiagnosticFormat::Text)
    OS << (Started ? "\n" : prologue())
       << (Format == DiagnosticFormat::JSON ? "]\n" : "]}]}\n");
}

} // namespace llgen
