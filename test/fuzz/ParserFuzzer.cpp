//===- ParserFuzzer.cpp - The guarantees of a generated parser ------------===//
//
// This is linked with one grammar in both styles. The first byte of an input
// chooses the repair method, and a second way to parse that must agree.
//
// Text between two form feeds is repeated, so that a short input can cross the
// lexer's batches and make buffers grow. Such an input is not repaired.
//
//===----------------------------------------------------------------------===//

#include "Fuzz.h"

#include "llgen/Runtime/DiagnosticPrinter.h"

#include <algorithm>
#include <sstream>
#include <tuple>

using namespace llgen;
using fuzz::require;

namespace direct {
ParseResult parse(Source &, const ParseOptions &);
} // namespace direct

namespace table {
ParseResult parse(Source &, const ParseOptions &);
} // namespace table

namespace {

/// One way to parse.
struct Route {
  ParseResult (*Parse)(Source &, const ParseOptions &);
  bool BuildTree;

  ParseResult run(Source &Src, RepairMethod Method) const {
    ParseOptions Options;
    Options.Repair = Method;
    Options.BuildTree = BuildTree;
    return Parse(Src, Options);
  }
};

constexpr Route Routes[] = {{direct::parse, true},
                            {direct::parse, false},
                            {table::parse, true},
                            {table::parse, false}};

constexpr RepairMethod Methods[] = {
    RepairMethod::Ranked, RepairMethod::BurkeFisher, RepairMethod::LeastCost,
    RepairMethod::FMQ, RepairMethod::Panic};

} // namespace

static std::string describeDiagnostics(const Source &Src,
                                       const ParseResult &Result) {
  std::ostringstream OS;
  DiagnosticPrinter Printer(OS, DiagnosticFormat::JSON, "fuzz");
  for (const Diagnostic &D : Result.Diagnostics)
    Printer.print(Src, D);
  return OS.str();
}

static bool isSameTree(const Tree &First, const Tree &Second) {
  auto Facts = [](Node N) {
    return std::tuple(N.name(), N.label(), N.range().Begin, N.range().End,
                      N.isInserted(), N.isDeleted(), N.parent().index());
  };
  NodeRange A = First.root().subtree(), B = Second.root().subtree();
  return std::equal(A.begin(), A.end(), B.begin(), B.end(),
                    [&](Node X, Node Y) { return Facts(X) == Facts(Y); });
}

/// The rules and the tokens of the repaired sentence, without their places.
static std::string describeSentence(const Tree &Syntax) {
  std::ostringstream OS;
  for (Node N : Syntax.root().subtree())
    if (N.isRule())
      OS << N.name() << '#' << N.alternative() << '\n';
    else if (N.isToken())
      OS << N.name() << ' ' << N.text() << '\n';
  return OS.str();
}

static void checkSame(const Source &Src, const ParseResult &First,
                      const ParseResult &Second) {
  require(First.Status == Second.Status && describeDiagnostics(Src, First) ==
                                               describeDiagnostics(Src, Second),
          "each route gives the same diagnostics");
  require(Second.Syntax.empty() || isSameTree(First.Syntax, Second.Syntax),
          "each route gives the same tree");
}

/// The fixed text has the tree's sentence, so no edit lacks a diagnostic.
static void checkFixes(const Source &Src, const ParseResult &Result) {
  Source Fixed("fixed", Src.encode(applyFixes(Src, Result.Diagnostics)));
  ParseResult Again = Routes[0].run(Fixed, RepairMethod::None);
  require(Again.Status == ParseStatus::Valid, "the fixed text parses");
  require(describeSentence(Again.Syntax) == describeSentence(Result.Syntax),
          "the fixes make the edits that the tree shows");
}

/// Only the methods that search draw on the balance that docs/repair.md states.
static void checkSteps(std::size_t Size, RepairMethod Method,
                       std::uint64_t Steps) {
  constexpr std::uint64_t Balance = 24'000'000, PerByte = 20'000;
  bool Searches =
      Method == RepairMethod::Ranked || Method == RepairMethod::BurkeFisher;
  require(Steps <= (Searches ? Balance : 0) + PerByte * (Size + 1),
          "repair takes a linear number of steps");
}

static bool isValidInPieces(std::string_view Input, std::size_t PieceSize) {
  Source Src("input", [&](std::string &Text) {
    std::string_view Piece = Input.substr(0, PieceSize);
    Input.remove_prefix(Piece.size());
    Text += Piece;
    return !Piece.empty();
  });
  return Routes[1].run(Src, RepairMethod::None).Status == ParseStatus::Valid;
}

/// Parses without repair in every way, and returns the verdict.
static bool isValid(std::string_view Input, std::size_t PieceSize) {
  Source Src("input", std::string(Input));
  ParseResult Plain = Routes[0].run(Src, RepairMethod::None);
  for (const Route &Other : Routes)
    checkSame(Src, Plain, Other.run(Src, RepairMethod::None));
  bool IsValid = Plain.Status == ParseStatus::Valid;
  if (IsValid)
    fuzz::checkTree(Src, Plain);
  require(isValidInPieces(Input, PieceSize) == IsValid,
          "it makes no difference how the input arrives");
  return IsValid;
}

static std::optional<std::string> stretch(std::string_view Input) {
  constexpr std::size_t Length = 2000;
  std::size_t First = Input.find('\f'), Last = Input.rfind('\f');
  if (Last - First < 2)
    return std::nullopt;
  std::string Text(Input.substr(0, First));
  while (Text.size() < Length)
    Text += Input.substr(First + 1, Last - First - 1);
  return Text.append(Input.substr(Last + 1));
}

void fuzz::testInput(std::string_view Input) {
  unsigned Choice = takeByte(Input);
  std::optional<std::string> Long = stretch(Input);
  bool IsValid = isValid(Long ? *Long : Input, 1 + Choice / 8);
  if (Long)
    return;

  RepairMethod Method = Methods[Choice % std::size(Methods)];
  Source Src("input", std::string(Input));
  ParseResult Mended = Routes[0].run(Src, Method);
  require(Mended.Diagnostics.empty() == IsValid, "repair mends only errors");
  checkTree(Src, Mended);
  checkFixes(Src, Mended);
  checkSteps(Input.size(), Method, Mended.RepairSteps);
  checkSame(Src, Mended, Routes[Choice % std::size(Routes)].run(Src, Method));
}
