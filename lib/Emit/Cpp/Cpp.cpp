//===- Cpp.cpp - A parser as C++ source -----------------------------------===//
//
// NAME.cpp has the tables and the direct-coded parser first, out of reach of
// the macros and names in %header and %declarations. After those come the
// grammar's own code, the entry points and main().
//
//===----------------------------------------------------------------------===//

#include "../Direct/Actions.h"
#include "Unit.h"

#include "llgen/Emit/Direct.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llgen;
using namespace llgen::cpp;
using llvm::formatv;
using llvm::StringRef;

static void writeIncludes(const Unit &U, Writer &OS) {
  auto Include = [&](StringRef Path) {
    OS << "#include \"llgen/" << Path << "\"\n";
  };
  // GCC takes the runtime's templates to shadow the user's later globals.
  OS << "#ifdef __GNUC__\n#pragma GCC diagnostic push\n"
        "#pragma GCC diagnostic ignored \"-Wshadow\"\n#endif\n";
  if (U.Options.Main)
    Include("Driver/Driver.h");
  Include("Repair/Repair.h");
  if (U.keepsValues())
    Include("Runtime/Detail/Actions/Actions.h");
  if (U.Options.Style == ParserStyle::Direct)
    Include("Runtime/Detail/FastPath/Direct.h");
  OS << "#ifdef __GNUC__\n#pragma GCC diagnostic pop\n#endif\n\n";
}

static void writeParser(const Unit &U, Writer &OS) {
  OS << "namespace llgen::generated {\n";
  if (!U.G.Hooks.empty())
    OS << "static std::size_t lexHook(std::uint32_t, std::string_view, "
          "std::size_t);\n";
  OS << "namespace {\n\n";
  Legend Names(U.Compiled);
  writeTables(U.Compiled, Names, OS);
  if (U.keepsValues())
    writeSteps(U.Plan, OS);
  if (U.Options.Style == ParserStyle::Direct) {
    direct::ActionRecorder Actions(U.Compiled.Table.View, Names, U.Plan);
    emitDirectParser(U.Compiled, OS, U.keepsValues() ? &Actions : nullptr);
  }
  OS << "\n} // namespace\n} // namespace llgen::generated\n\n";
}

static void writeLanguage(const Unit &U, Writer &OS) {
  OS << "namespace llgen::generated {\n"
        "constexpr ::llgen::detail::Language ParserLanguage = {\n"
        "    &ParserTables, "
     << (U.G.Hooks.empty() ? "nullptr, " : "lexHook, ")
     << (U.Options.Style == ParserStyle::Direct
             ? "&llgen_direct::llgen_Parser<::llgen_Semantics>"
             : "nullptr")
     << "};\n} // namespace llgen::generated\n\n";
}

/// The arguments of \p Start, passed on from variables of the same names.
static std::vector<std::string> forwardedArguments(const Unit &U,
                                                   std::size_t Entry) {
  std::vector<std::string> List;
  for (const Parameter &P : U.G.Rules[U.G.Starts[Entry]].Parameters)
    List.push_back(
        formatv("static_cast<::{0}::llgen_Parameter{1}_{2} &&>(llgen_of_{3})",
                U.typesNamespace(), Entry, List.size(), P.Name));
  return List;
}

/// A call of the function for \p Entry that passes on the caller's variables.
static std::string entryCall(const Unit &U, std::size_t Entry) {
  std::string Arguments = U.G.ContextType ? "llgen_context, " : "";
  for (const std::string &Argument : forwardedArguments(U, Entry))
    Arguments += Argument + ", ";
  return formatv("::{0}::{1}(llgen_source, {2}llgen_options)",
                 U.Public.Namespace, U.Public.Entries[Entry], Arguments);
}

static void writeEntry(const Unit &U, std::size_t Entry, Writer &OS) {
  RuleId Start = U.G.Starts[Entry];
  OS << entrySignature(U, Entry, U.Public.Entries[Entry], /*IsDefinition=*/true)
     << " {\n  llgen_Semantics llgen_semantics"
     << (U.G.ContextType ? "(llgen_context);\n" : ";\n");
  if (unsigned List = U.Bound.Types.Arguments[Start])
    OS << formatv("  llgen_semantics.{0}.push({1}(\n      {2}));\n",
                  TypeNumbers::stack(List), TypeNumbers::name(List),
                  llvm::join(forwardedArguments(U, Entry), ",\n      "));

  std::string Parse =
      formatv("::llgen::detail::parse(\n      "
              "::llgen::generated::ParserLanguage, {0}, llgen_source,\n"
              "      llgen_semantics, llgen_options)",
              Entry);
  if (unsigned Type = U.Bound.Types.Value[Start])
    Parse = formatv("llgen_Semantics::finish({0},\n      llgen_semantics.{1})",
                    Parse, TypeNumbers::stack(Type));
  OS << "  return " << Parse << ";\n}\n\n";
}

static void writeEntries(const Unit &U, Writer &OS) {
  OS << "namespace " << U.Public.Namespace << " {\n\n";
  for (std::size_t Entry = 0; Entry < U.G.Starts.size(); ++Entry)
    writeEntry(U, Entry, OS);
  OS << entrySignature(U, 0, "parse", /*IsDefinition=*/true) << " {\n  return "
     << entryCall(U, 0) << ";\n}\n\n"
     << "const ::llgen::detail::Language &language() {\n"
        "  return ::llgen::generated::ParserLanguage;\n}\n\n"
     << "} // namespace " << U.Public.Namespace << "\n\n";
}

/// Tells --coverage where each alternative is written, and its name.
static void writeSites(const Unit &U, Writer &OS) {
  OS << "  llgen_target.GrammarFile = " << OS.quotedGrammarName()
     << ";\n  llgen_target.Alternatives = {";
  for (const Rule &R : U.G.Rules) {
    OS << "\n     ";
    for (const Alternative &A : R.Alternatives) {
      Position At = OS.grammarFiles().locate(A.Where).start();
      OS << " {" << At.Line << ", " << At.Column << "},";
    }
  }
  OS << "\n  };\n";
  unsigned Number = 0;
  for (const Rule &R : U.G.Rules)
    for (const Alternative &A : R.Alternatives) {
      if (!A.Name.empty())
        OS << "  llgen_target.AlternativeNames[" << Number << "] = \"" << A.Name
           << "\";\n";
      if (const auto &File = OS.grammarFiles().locate(A.Where).File;
          !File.isFirst())
        OS << "  llgen_target.AlternativeFiles[" << Number
           << "] = " << quote(File.RelativePath) << ";\n";
      ++Number;
    }
}

/// The context, and the arguments of a start rule, are value-initialised.
static void writeMain(const Unit &U, Writer &OS) {
  OS << "static ::llgen::ParseResult llgen_parseEntry(\n"
        "    ::std::uint32_t llgen_entry, ::llgen::Source &llgen_source,\n"
        "    const ::llgen::ParseOptions &llgen_options) {\n";
  if (U.G.ContextType)
    OS << "  auto llgen_context = llgen_Context();\n";
  OS << "  switch (llgen_entry) {\n";
  for (std::size_t Entry = 0; Entry < U.G.Starts.size(); ++Entry) {
    OS << (Entry ? "  case " + std::to_string(Entry) : "  default") << ": {\n";
    const std::vector<Parameter> &Parameters =
        U.G.Rules[U.G.Starts[Entry]].Parameters;
    for (std::size_t I = 0; I < Parameters.size(); ++I)
      OS << formatv("    auto llgen_of_{3} = "
                    "::std::decay_t<::{0}::llgen_Parameter{1}_{2}>();\n",
                    U.typesNamespace(), Entry, I, Parameters[I].Name);
    OS << "    return " << entryCall(U, Entry) << ";\n  }\n";
  }
  OS << "  }\n}\n\n"
        "int main(int llgen_argc, char **llgen_argv) {\n"
        "  ::llgen::detail::DriverTarget llgen_target;\n"
        "  llgen_target.Lang = ::llgen::generated::ParserLanguage;\n"
        "  llgen_target.Parse = llgen_parseEntry;\n";
  writeSites(U, OS);
  OS << "  return ::llgen::detail::runMain(llgen_argc, llgen_argv, "
        "llgen_target);\n"
        "}\n\n";
}

static void writeImplementation(const Unit &U, StringRef HeaderName,
                                Writer &OS) {
  // With another version of the runtime, the header's error is the only one.
  std::string IfSameVersion = "#if " + versionTest() + "\n\n";
  OS << "#include \"llgen/Runtime/Version.h\"\n\n" << IfSameVersion;
  writeIncludes(U, OS);
  writeParser(U, OS);
  OS << "#endif\n\n#include \"" << HeaderName << "\"\n\n" << IfSameVersion;
  for (const Snippet &Code : U.G.Declarations) {
    OS.writeUserCode(Code.Text, Code.Where);
    OS << '\n';
  }
  writeSemantics(U, OS);
  writeLanguage(U, OS);
  writeEntries(U, OS);
  if (U.Options.Main)
    writeMain(U, OS);
  OS << "#endif\n";
}

std::vector<OutputFile> llgen::emitCpp(const Compilation &C,
                                       const SourceSet &Sources,
                                       const CppOptions &Options,
                                       Reporter &Report) {
  const Grammar &G = C.Written;
  Unit U{C, G, Options, Names(G), bindCode(G, Report)};
  if (Report.hasErrors())
    return {};
  if (U.keepsValues())
    U.Plan = planActions(G, C.Lowered, U.Bound);

  Writer Header(G.Name + ".h", Sources, Options.LineDirectives);
  writeHeader(U, Header);
  Writer Implementation(G.Name + ".cpp", Sources, Options.LineDirectives);
  writeImplementation(U, Header.name(), Implementation);
  std::vector<OutputFile> Files;
  Files.push_back(Header.takeFile());
  Files.push_back(Implementation.takeFile());
  if (Options.Views) {
    Writer Views(G.Name + ".ast.h", Sources, Options.LineDirectives);
    writeViews(U, Header.name(), Views);
    Files.push_back(Views.takeFile());
  }
  return Files;
}
