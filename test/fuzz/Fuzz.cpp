//===- Fuzz.cpp - What the fuzzers share ----------------------------------===//

#include "Fuzz.h"

#include "llgen/Runtime/DiagnosticPrinter.h"

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <sstream>

using namespace llgen;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *Data,
                                      std::size_t Size) {
  fuzz::testInput({reinterpret_cast<const char *>(Data), Size});
  return 0;
}

void fuzz::require(bool Holds, std::string_view Claim) {
  if (Holds)
    return;
  std::cerr << "error: this does not hold: " << Claim << '\n';
  std::abort();
}

unsigned fuzz::takeByte(std::string_view &Input) {
  if (Input.empty())
    return 0;
  auto Byte = static_cast<unsigned char>(Input.front());
  Input.remove_prefix(1);
  return Byte;
}

static bool isControl(unsigned char Byte) {
  return (Byte < ' ' && Byte != '\n' && Byte != '\t') || Byte == 0x7F;
}

void fuzz::checkDiagnostics(const Source &Src,
                            const std::vector<Diagnostic> &Diagnostics) {
  auto CheckRange = [&](Range R, const Source *File = nullptr) {
    require(R.Begin <= R.End && R.End <= (File ? *File : Src).text().size(),
            "a diagnostic lies within its source");
  };
  std::ostringstream OS;
  for (const Diagnostic &D : Diagnostics) {
    require(!D.Code.empty() && !D.Message.empty(),
            "a diagnostic has a code and a message");
    CheckRange(D.Where);
    for (const FixIt &Fix : D.Fixes)
      CheckRange(Fix.Where);
    for (const Note &N : D.Notes)
      CheckRange(N.Where, N.File);
    printDiagnostic(OS, Src, D);
  }
  std::string Printed = OS.str();
  require(std::none_of(Printed.begin(), Printed.end(), isControl),
          "no control character is printed");
}

void fuzz::checkTree(const Source &Src, const ParseResult &Result) {
  require(!Result.Syntax.empty(), "there is a tree");
  std::string Flaw = Result.Syntax.verify();
  require(Flaw.empty(), "the tree is sound: " + Flaw);

  std::string Joined;
  bool IsEdited = false;
  for (Node Leaf : Result.Syntax.root().leaves()) {
    IsEdited |= Leaf.isInserted() || Leaf.isDeleted();
    Joined += Leaf.leadingTrivia();
    if (!Leaf.isInserted())
      Joined += Leaf.text();
  }
  require(Joined == Src.text(), "the leaves give back the input");
  require(IsEdited == !Result.Diagnostics.empty() &&
              IsEdited == (Result.Status == ParseStatus::Repaired),
          "edits, diagnostics and the status go together");
  checkDiagnostics(Src, Result.Diagnostics);
}
