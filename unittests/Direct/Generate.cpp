//===- Generate.cpp - Writes a direct parser for each case ----------------===//

#include "Cases.h"
#include "llgen/Emit/Direct.h"

#include "llvm/Support/raw_ostream.h"

using namespace llgen;

template <typename Case>
static void emitAll(llvm::StringRef Name, const std::vector<Case> &Cases,
                    llvm::raw_ostream &OS) {
  for (std::size_t I = 0; I != Cases.size(); ++I) {
    OS << "namespace " << Name << I << " {\n";
    if (auto Compiled = compileText(Cases[I].Text)) {
      buildDecisions(*Compiled, TestEffort);
      emitDirectParser(*Compiled, OS);
    } else {
      OS << "#error This grammar has an error.\n";
    }
    OS << "}\n";
  }
  OS << "const llgen::detail::DirectParser " << Name << "s[] = {\n";
  for (std::size_t I = 0; I != Cases.size(); ++I)
    OS << "    " << Name << I << "::llgen_direct::llgen_Parser<Semantics>,\n";
  OS << "};\n";
}

int main(int Argc, char **Argv) {
  std::error_code Error;
  llvm::raw_fd_ostream OS(Argc > 1 ? Argv[1] : "-", Error);
  if (Error) {
    llvm::errs() << Error.message() << '\n';
    return 1;
  }
  OS << "#include \"Direct/Generated.h\"\n"
        "#include \"llgen/Runtime/Detail/FastPath/Direct.h\"\n"
        "using llgen::detail::Semantics;\n";
  emitAll("ParserCase", parserCases(), OS);
  emitAll("ForkCase", forkCases(), OS);
  emitAll("LexerCase", lexerCases(), OS);
}
