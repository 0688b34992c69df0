//===- ModelFuzzer.cpp - Reading and using repair models ------------------===//

#include "Fuzz.h"

#include "llgen/Repair/Model.h"
#include "llgen/Repair/Repair.h"
#include "llgen/Tables/Compile.h"

using namespace llgen;
using namespace llgen::detail;
using fuzz::require;

/// The tokens are named as in C, whose model is the seed.
static const Tables &sampleTables() {
  static const std::unique_ptr<Compilation> Compiled = [] {
    Source Src("sample.llg", R"g(%token number /[0-9]+/
      %productions
      Block ::= "{" ( "return"? Value ";" | Block )* "}" ;
      Value ::= identifier [ "=" Value | "(" Value ** "," ")" ] | number ;)g");
    Reporter Report;
    return compile(Src, {}, Report);
  }();
  return Compiled->Table.View;
}

static void repairWith(const std::vector<ModelEntry> &Entries) {
  PackedModel Model = packModel(Entries);
  TableSet Arrays;
  Tables T = sampleTables();
  T.ModelEdits = Arrays.pack(Model.Edits);
  T.ModelGrams = Arrays.pack(Model.Grams);

  Source Src("input", "{ f(a 1);\n  retrun b }");
  Semantics None;
  ParseOptions Options;
  Options.BuildTree = true;
  fuzz::checkTree(Src, parse({&T}, 0, Src, None, Options));
}

static void testModel(std::string Text) {
  const Tables &T = sampleTables();
  Source File("fuzz.model", std::move(Text));
  Diagnostic Error;
  std::optional<std::vector<ModelEntry>> Entries = readModel(File, T, Error);
  if (!Entries)
    return fuzz::checkDiagnostics(File, {Error});

  Source Written("written.model", writeModel(*Entries, T, ""));
  std::optional<std::vector<ModelEntry>> Again = readModel(Written, T, Error);
  require(Again && writeModel(*Again, T, "") == Written.text(),
          "a model reads back as it was written");
  repairWith(*Entries);
}

void fuzz::testInput(std::string_view Input) {
  testModel(std::string(Input));
  // Few mutations keep the count of entries right, so supply the frame too.
  testModel("llgen-model 1\n" + std::string(Input) + "end\t" +
            std::to_string(llvm::count(Input, '\n')));
}
