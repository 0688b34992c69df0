//===- DiagnosticPrinter.cpp - Diagnostics for programs -------------------===//
//
// Writes llgen's own JSON, and the OASIS Static Analysis Results Interchange
// Format (SARIF) 2.1.0. Both have one line for each diagnostic.
//
//===----------------------------------------------------------------------===//

#include "llgen/Runtime/DiagnosticPrinter.h"
#include "llgen/Runtime/Detail/Text.h"
#include "llgen/Runtime/Version.h"

#include <algorithm>
#include <filesystem>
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

std::string surenessOf(const Diagnostic &D) {
  return D.IsSure ? "true" : "false";
}

/// A line or a column. It is left out for dropped text, where it is unknown.
std::string coordinate(std::uint32_t Number) {
  return Number ? std::to_string(Number) : "";
}

/// The offset of the first byte from \p From on that is not part of well-formed
/// UTF-8, or the size of \p Text.
std::size_t findStrayByte(std::string_view Text, std::size_t From = 0) {
  while (From < Text.size()) {
    detail::Character C = detail::firstCharacter(Text.substr(From));
    if (!C.IsValid)
      break;
    From += C.Length;
  }
  return From;
}

/// A JSON string cannot hold a byte that is not UTF-8. A fix has such bytes
/// when it carries them over from the text that it replaces, so this splits it
/// into fixes that leave them where they are.
std::vector<FixIt> avoidStrayBytes(const Source &Src,
                                   const std::vector<FixIt> &Fixes) {
  std::vector<FixIt> Split;
  for (const FixIt &Fix : Fixes) {
    std::string_view Old = Src.text(Fix.Where), New = Fix.Text;
    Range Rest = Fix.Where;
    for (std::size_t At = findStrayByte(New); At < New.size();
         At = findStrayByte(New)) {
      std::size_t Same = findStrayByte(Old);
      while (Same < Old.size() && Old[Same] != New[At])
        Same = findStrayByte(Old, Same + 1);
      if (Same == Old.size())
        break;
      std::uint32_t Kept = Rest.Begin + static_cast<std::uint32_t>(Same);
      if (Old.substr(0, Same) != New.substr(0, At))
        Split.push_back({{Rest.Begin, Kept}, std::string(New.substr(0, At))});
      Old.remove_prefix(Same + 1);
      New.remove_prefix(At + 1);
      Rest.Begin = Kept + 1;
    }
    if (Rest.Begin == Fix.Where.Begin || Old != New)
      Split.push_back({Rest, std::string(New)});
  }
  return Split;
}

/// \p Text as a JSON string in Base64, or nothing if it is UTF-8.
std::string base64IfNotUTF8(std::string_view Text) {
  constexpr std::string_view Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                      "abcdefghijklmnopqrstuvwxyz0123456789+/";
  if (findStrayByte(Text) == Text.size())
    return "";
  std::string Out = "\"";
  for (std::size_t At = 0; At < Text.size(); At += 3) {
    std::string_view Group = Text.substr(At, 3);
    std::uint32_t Bits = 0;
    for (std::size_t I = 0; I != 3; ++I)
      Bits = Bits << 8 |
             (I < Group.size() ? static_cast<unsigned char>(Group[I]) : 0U);
    for (std::size_t I = 0; I != 4; ++I)
      Out += I <= Group.size() ? Digits[Bits >> (18 - 6 * I) & 63] : '=';
  }
  return Out + '"';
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
    return jsonObject({{"range", (*this)(Fix.Where)},
                       {"text", quoteJSON(Fix.Text)},
                       {"base64", base64IfNotUTF8(Fix.Text)}});
  }
  std::string edits(const std::vector<FixIt> &Fixes) const {
    return jsonArray(avoidStrayBytes(Src, Fixes), *this);
  }
  std::string operator()(const Note &N) const {
    return jsonObject(
        {{"file", N.File ? quoteJSON(N.File->name()) : ""},
         {"range", JSONConverter{N.File ? *N.File : Src}(N.Where)},
         {"message", quoteJSON(N.Message)}});
  }
  std::string operator()(const Suggestion &S) const {
    return jsonObject(
        {{"message", quoteJSON(S.Message)}, {"edits", edits(S.Fixes)}});
  }
  std::string operator()(const Diagnostic &D) const {
    return jsonObject({{"file", quoteJSON(Src.name())},
                       {"severity", levelOf(D)},
                       {"code", quoteJSON(D.Code)},
                       {"message", quoteJSON(D.Message)},
                       {"range", (*this)(D.Where)},
                       {"expected", jsonArray(D.Expected, quoteJSON)},
                       {"edits", edits(D.Fixes)},
                       {"sure", surenessOf(D)},
                       {"notes", jsonArray(D.Notes, *this)},
                       {"suggestions", jsonArray(D.Suggestions, *this)}});
  }
};

/// Removes "." and empty segments (SARIF 3.10.2). Only the file system knows
/// what ".." means after a link, so a path that has one becomes canonical.
std::filesystem::path normalizePath(const std::string &Name) {
  std::filesystem::path Path(Name);
  if (std::find(Path.begin(), Path.end(), "..") != Path.end()) {
    std::error_code EC;
    std::filesystem::path Real = std::filesystem::absolute(Path, EC);
    if (!EC)
      Real = std::filesystem::weakly_canonical(Real, EC);
    if (!EC)
      return Real;
  }
  return Path.lexically_normal();
}

std::string pathToURI(const std::string &Name) {
  constexpr std::string_view Plain = "abcdefghijklmnopqrstuvwxyz0123456789"
                                     "ABCDEFGHIJKLMNOPQRSTUVWXYZ-._~/";
  constexpr std::string_view Digits = "0123456789ABCDEF";
  std::filesystem::path Path = normalizePath(Name);
  std::string Out;
  if (Path.is_absolute()) {
    // On Windows the root has a name, such as C:.
    std::string Root = Path.root_name().generic_string();
    Out = (Root.empty() ? "file://" : "file:///") + Root + '/';
    Path = Path.relative_path();
  }
  for (char C : Path.generic_string()) {
    unsigned Byte = static_cast<unsigned char>(C);
    if (Plain.find(C) != std::string_view::npos)
      Out += C;
    else
      Out += {'%', Digits[Byte / 16], Digits[Byte % 16]};
  }
  return Out;
}

/// Braces are doubled, since a single one marks a placeholder (SARIF 3.11.5).
std::string sarifMessage(std::string_view Text) {
  std::string Doubled;
  for (char C : Text)
    Doubled.append(C == '{' || C == '}' ? 2 : 1, C);
  return jsonObject({{"text", quoteJSON(Doubled)}});
}

/// Tells of the run itself, where a result tells of an input (SARIF 3.20.21).
std::string sarifNotification(const std::string &Level, std::string_view Code,
                              std::string_view Message,
                              const std::string &Locations = "") {
  return jsonObject({{"level", Level},
                     {"descriptor", jsonObject({{"id", quoteJSON(Code)}})},
                     {"message", sarifMessage(Message)},
                     {"locations", Locations}});
}

struct SARIFConverter {
  const Source &Src;
  std::string URI = quoteJSON(pathToURI(Src.name()));

  std::string artifact() const { return jsonObject({{"uri", URI}}); }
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
                       {"insertedContent",
                        jsonObject({{"text", quoteJSON(Fix.Text)},
                                    {"binary", base64IfNotUTF8(Fix.Text)}})}});
  }
  std::string operator()(const Suggestion &S) const {
    std::string Change = jsonObject(
        {{"artifactLocation", artifact()},
         {"replacements", jsonArray(avoidStrayBytes(Src, S.Fixes), *this)}});
    return jsonObject({{"description", sarifMessage(S.Message)},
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
      return jsonObject(
          {{"id", std::to_string(&N - D.Notes.data())},
           {"physicalLocation",
            SARIFConverter{N.File ? *N.File : Src}.location(N.Where)},
           {"message", sarifMessage(N.Message)}});
    });
  }
  std::string locations(const Diagnostic &D) const {
    return '[' + jsonObject({{"physicalLocation", location(D.Where)}}) + ']';
  }
  std::string operator()(const Diagnostic &D) const {
    return jsonObject(
        {{"ruleId", D.Code.empty() ? "" : quoteJSON(D.Code)},
         {"level", levelOf(D)},
         {"message", sarifMessage(D.Message)},
         {"locations", locations(D)},
         {"relatedLocations", notes(D)},
         {"fixes", fixes(D)},
         {"properties",
          jsonObject({{"expected", jsonArray(D.Expected, quoteJSON)},
                      {"sure", surenessOf(D)}})}});
  }
};

} // namespace

std::string DiagnosticPrinter::prologue() const {
  if (Format == DiagnosticFormat::JSON)
    return "[";
  std::string Driver =
      jsonObject({{"name", quoteJSON(Tool)},
                  {"version", quoteJSON(LLGEN_VERSION_STRING)}});
  return R"({"version": "2.1.0", "runs": [{"tool": {"driver": )" + Driver +
         R"(}, "columnKind": "unicodeCodePoints", )"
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
  else if (D.Code == "error-limit")
    Notifications.push_back(sarifNotification(
        levelOf(D), D.Code, D.Message, SARIFConverter{Src}.locations(D)));
  else
    printRecord(SARIFConverter{Src}(D));
}

void DiagnosticPrinter::printTrouble(std::string_view Message) {
  if (Format == DiagnosticFormat::Text)
    OS << detail::visibleText(Tool + ": error: " + std::string(Message)) + '\n';
  else if (Format == DiagnosticFormat::JSON)
    printRecord(jsonObject({{"severity", quoteJSON("error")},
                            {"code", quoteJSON("trouble")},
                            {"message", quoteJSON(Message)}}));
  else
    Notifications.push_back(
        sarifNotification(quoteJSON("error"), "trouble", Message));
  HasFailed = true;
}

void DiagnosticPrinter::finish() {
  if (Format == DiagnosticFormat::Text)
    return;
  std::string Out = (Started ? "\n" : prologue()) + ']';
  if (Format == DiagnosticFormat::SARIF) {
    std::string List =
        jsonArray(Notifications, [](const std::string &N) { return N; });
    Out += R"(, "invocations": [)" +
           jsonObject({{"executionSuccessful", HasFailed ? "false" : "true"},
                       {"toolExecutionNotifications", List}}) +
           "]}]}";
  }
  OS << Out + '\n';
}

} // namespace llgen
