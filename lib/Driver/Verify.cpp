//===- Verify.cpp - Diagnostics checked against comments ------------------===//
//
// Follows Clang's -verify, with two departures. A directive counts anywhere in
// the text, since each language has its own comments. Notes are checked only in
// a file that expects one.
//
//===----------------------------------------------------------------------===//

#include "Verify.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace llgen::detail {
namespace {

/// The line of an `@*` directive.
constexpr std::int64_t AnyLine = INT64_MAX;

struct Expectation {
  std::string_view Level, Text;
  std::int64_t Line = 0;
  std::uint32_t Count = 1;
  Range Where;
};

/// Reads `LEVEL[@[+-]LINE|@*] [COUNT] {{TEXT}}`.
class DirectiveReader {
public:
  explicit DirectiveReader(std::string_view Text) : Rest(Text) {}

  bool readLevel(Expectation &E) {
    for (std::string_view Level : {"error", "warning", "note"})
      if (skip(Level)) {
        E.Level = Level;
        return true;
      }
    return false;
  }

  bool readRest(Expectation &E) {
    if (skip("@") && !readLine(E.Line))
      return false;
    skipBlanks();
    readNumber(E.Count);
    skipBlanks();
    if (!skip("{{"))
      return false;
    std::size_t End = Rest.find("}}");
    if (End == std::string_view::npos)
      return false;
    // The text may itself end in a brace.
    while (Rest.substr(End + 2, 1) == "}")
      ++End;
    E.Text = Rest.substr(0, End);
    Rest.remove_prefix(End + 2);
    return true;
  }

  std::size_t unread() const { return Rest.size(); }

private:
  bool skip(std::string_view Word) {
    if (Rest.substr(0, Word.size()) != Word)
      return false;
    Rest.remove_prefix(Word.size());
    return true;
  }

  void skipBlanks() {
    Rest.remove_prefix(std::min(Rest.find_first_not_of(" \t"), Rest.size()));
  }

  bool readNumber(std::uint32_t &Out) {
    auto [Stop, Error] =
        std::from_chars(Rest.data(), Rest.data() + Rest.size(), Out);
    if (Error != std::errc())
      return false;
    Rest.remove_prefix(static_cast<std::size_t>(Stop - Rest.data()));
    return true;
  }

  bool readLine(std::int64_t &Line) {
    if (skip("*")) {
      Line = AnyLine;
      return true;
    }
    bool IsAfter = skip("+");
    bool IsBefore = !IsAfter && skip("-");
    std::uint32_t Number = 0;
    if (!readNumber(Number))
      return false;
    if (IsBefore)
      Line -= Number;
    else
      Line = (IsAfter ? Line : 0) + Number;
    return true;
  }

  std::string_view Rest;
};

class DiagnosticVerifier {
public:
  explicit DiagnosticVerifier(const Source &Input) : Src(Input) {
    constexpr std::string_view Prefix = "expected-";
    std::size_t At = 0;
    while ((At = Src.text().find(Prefix, At)) != std::string_view::npos)
      At = readDirective(static_cast<std::uint32_t>(At),
                         static_cast<std::uint32_t>(At + Prefix.size()));
  }

  void see(const Diagnostic &D) {
    see(D.Severity == Diagnostic::Level::Error ? "error" : "warning", D.Where,
        D.Message);
    if (ChecksNotes)
      for (const Note &N : D.Notes)
        see("note", N.Where, N.Message);
  }

  std::vector<Diagnostic> finish() {
    for (const auto &[Line, E] : Expected)
      if (E.Count)
        complain("verify-not-seen", E.Where,
                 std::string(E.Level) +
                     " expected but not seen: " + std::string(E.Text));
    return std::move(Complaints);
  }

private:
  /// Returns where the search for the next one starts.
  std::uint32_t readDirective(std::uint32_t Begin, std::uint32_t AfterPrefix) {
    std::uint32_t LineEnd = Src.lineAround(Begin).End;
    DirectiveReader Reader(Src.text({AfterPrefix, LineEnd}));
    Expectation E;
    if (!Reader.readLevel(E))
      return AfterPrefix;
    E.Line = Src.position(Begin).Line;
    if (!Reader.readRest(E)) {
      complain("verify-malformed", {Begin, LineEnd},
               "malformed directive; write expected-" + std::string(E.Level) +
                   "[@LINE] [COUNT] {{TEXT}}");
      return LineEnd;
    }
    E.Where = {Begin, LineEnd - static_cast<std::uint32_t>(Reader.unread())};
    ChecksNotes |= E.Level == "note";
    Expected.emplace(E.Line, E);
    return E.Where.End;
  }

  void see(std::string_view Level, Range Where, const std::string &Message) {
    for (std::int64_t Line :
         {std::int64_t{Src.position(Where.Begin).Line}, AnyLine})
      for (auto [It, End] = Expected.equal_range(Line); It != End; ++It) {
        Expectation &E = It->second;
        if (E.Count && E.Level == Level &&
            Message.find(E.Text) != std::string::npos) {
          --E.Count;
          return;
        }
      }
    complain("verify-not-expected", Where,
             std::string(Level) + " seen but not expected: " + Message);
  }

  void complain(const char *Code, Range Where, std::string Message) {
    Diagnostic &D = Complaints.emplace_back();
    D.Code = Code;
    D.Where = Where;
    D.Message = std::move(Message);
  }

  const Source &Src;
  /// By line.
  std::multimap<std::int64_t, Expectation> Expected;
  bool ChecksNotes = false;
  std::vector<Diagnostic> Complaints;
};

} // namespace

std::vector<Diagnostic> verifyDiagnostics(const Source &Src,
                                          const std::vector<Diagnostic> &Seen) {
  DiagnosticVerifier Verifier(Src);
  for (const Diagnostic &D : Seen)
    Verifier.see(D);
  return Verifier.finish();
}

} // namespace llgen::detail
