//===- Semantics.cpp - A grammar's own C++, and what calls it -------------===//

#include "Unit.h"
#include "llgen/Grammar/CppTokens.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::cpp;
using llvm::ArrayRef;
using llvm::StringRef;
using llvm::Twine;

static void writeAliases(const Unit &U, Writer &OS) {
  auto Alias = [&](const std::string &Name, const Snippet &Type) {
    OS.writeUserCode("using " + Name + " = " + Type.Text + ";", Type.Where);
  };
  if (U.G.ContextType)
    OS << "using " << U.typesNamespace() << "::llgen_Context;\n";
  if (U.G.StateType)
    Alias("llgen_State", *U.G.StateType);
  unsigned Number = TypeNumbers::Token;
  for (const Snippet &Type : U.Bound.Types.Written)
    Alias(TypeNumbers::name(++Number), Type);
  OS << '\n';
}

/// \p Before and \p After go around the user's code.
static void writeFunction(StringRef Result, const BoundCode &Bound, Writer &OS,
                          const Twine &Before = "", StringRef After = "") {
  // Nothing calls an action that only hands a value on, and a name may be used
  // only where the preprocessor drops it.
  OS << "[[maybe_unused]] static inline " << Result << ' ' << Bound.Function
     << '(';
  llvm::ListSeparator Comma(",");
  for (const Binding &B : Bound.Bindings)
    OS << Comma << "\n    [[maybe_unused]] " << B.Type
       << (isWordCharacter(B.Type.back()) ? " " : "") << B.Name;
  OS << ") {" << Before << '\n';
  OS.writeUserCode(Bound.Code.Text, Bound.Code.Where);
  OS << After << "}\n\n";
}

static void writeFunctions(const BoundGrammar &Bound, Writer &OS) {
  for (const BoundCode &Code : Bound.Hooks)
    writeFunction("::std::size_t", Code, OS);
  for (const BoundCode &Code : Bound.Predicates) {
    if (llvm::is_contained(scanWords(Code.Code.Text), "return"))
      writeFunction("bool", Code, OS);
    else
      writeFunction("bool", Code, OS, " return !!(", "); ");
  }
  for (const BoundCode &Code : Bound.NowBlocks)
    writeFunction("void", Code, OS);
  for (const BoundCode &Code : Bound.Arguments) {
    std::string Type = TypeNumbers::name(Bound.Types.Arguments[Code.Callee]);
    writeFunction(Type, Code, OS, " return " + Type + "(", "); ");
  }
  for (const BoundCode &Code : Bound.Actions)
    writeFunction("void", Code, OS);
}

static void writeLines(StringRef Text, unsigned Indent, Writer &OS) {
  for (StringRef Line : llvm::split(Text.rtrim(), '\n'))
    OS.indent(Indent) << Line << '\n';
}

/// Writes a function that calls number `llgen_id` of \p Functions, if there are
/// any.
static void writeDispatch(const Twine &Head, ArrayRef<BoundCode> Functions,
                          unsigned Indent, Writer &OS) {
  if (Functions.empty())
    return;
  OS << '\n';
  writeLines((Head + " {\n  switch (llgen_id) {").str(), Indent, OS);
  for (std::size_t I = 0; I < Functions.size(); ++I) {
    OS.indent(Indent + 2) << (I ? "case " + std::to_string(I) : "default")
                          << ":\n";
    OS.indent(Indent + 4) << "return " << Functions[I].Function << '(';
    llvm::ListSeparator Comma;
    for (const Binding &B : Functions[I].Bindings)
      OS << Comma << B.Value;
    OS << ");\n";
  }
  writeLines("  }\n}", Indent, OS);
}

static void writeMembers(const Unit &U, Writer &OS) {
  std::vector<std::string> Initializers;
  if (U.keepsValues())
    Initializers.push_back(
        "ActionRunner(::llgen::generated::ParserTables,\n"
        "                     ::llgen::generated::ActionSteps)");
  if (U.G.ContextType) {
    OS << "  llgen_Context &llgen_context;\n";
    Initializers.push_back("llgen_context(llgen_given)");
  }
  for (const Member &Stack : U.Plan.Stacks)
    OS << "  " << Stack.Type << ' ' << Stack.Name << ";\n";
  if (const std::optional<Member> &Tracker = U.Plan.Tracker)
    OS << "  " << Tracker->Type << ' ' << Tracker->Name << ";\n";
  if (U.G.StateType)
    OS << "  ::std::optional<llgen_State> llgen_state{::std::in_place};\n"
          "  ::llgen::State *state() override { return &*llgen_state; }\n"
          "  void resetState() override { llgen_state.emplace(); }\n";
  if (!Initializers.empty())
    OS << "\n  explicit llgen_Semantics("
       << (U.G.ContextType ? "llgen_Context &llgen_given" : "")
       << ")\n      : " << llvm::join(Initializers, ",\n        ") << " {}\n";
}

/// Whether %if or %now could see what the actions at a %commit have done.
static bool observesCommits(const Unit &U) {
  auto UsesContext = [](const BoundCode &Code) { return Code.usesContext(); };
  return U.Plan.HasCommit && (llvm::any_of(U.Bound.Predicates, UsesContext) ||
                              llvm::any_of(U.Bound.NowBlocks, UsesContext));
}

static void writeRunner(const Unit &U, Writer &OS) {
  if (observesCommits(U))
    OS << "\n  bool observesCommits() const override { return true; }\n";

  OS << "\n  void findTokens(::std::vector<::llgen::Token *> &llgen_found) "
        "override {\n";
  for (const Member &Stack : U.Plan.Stacks)
    OS << "    findTokensOn(" << Stack.Name << ", llgen_found);\n";
  OS << "  }\n\n"
        "  void replay(::llgen::detail::ActionReader llgen_in) override {\n"
        "    for (;;) {\n"
        "      switch (llgen_in.opcode()) {\n";
  unsigned Opcode = 0;
  for (const std::string &Case : U.Plan.Cases) {
    OS << "      case " << ++Opcode << ": {\n";
    writeLines(Case + "break;", 8, OS);
    OS << "      }\n";
  }
  OS << "      default:\n        return;\n      }\n    }\n  }\n";
}

static void writeClass(const Unit &U, Writer &OS) {
  OS << "namespace {\nstruct llgen_Semantics final : ::llgen::detail::"
     << (U.keepsValues() ? "ActionRunner" : "Semantics") << " {\n";
  writeMembers(U, OS);
  const char *IdAndTokens =
      "(::std::uint32_t llgen_id,\n"
      "    [[maybe_unused]] const ::llgen::Token &llgen_prev,\n"
      "    [[maybe_unused]] const ::llgen::Token &llgen_next) override";
  writeDispatch(Twine("LLGEN_INLINE bool predicate") + IdAndTokens,
                U.Bound.Predicates, 2, OS);
  writeDispatch(Twine("LLGEN_INLINE void now") + IdAndTokens, U.Bound.NowBlocks,
                2, OS);
  if (U.keepsValues())
    writeRunner(U, OS);
  OS << "};\n} // namespace\n";
}

void cpp::writeSemantics(const Unit &U, Writer &OS) {
  writeAliases(U, OS);
  writeFunctions(U.Bound, OS);
  writeClass(U, OS);
  writeDispatch(
      "::std::size_t llgen::generated::lexHook(::std::uint32_t llgen_id,\n"
      "    [[maybe_unused]] ::std::string_view llgen_rest,\n"
      "    [[maybe_unused]] ::std::size_t llgen_matched)",
      U.Bound.Hooks, 0, OS);
  OS << '\n';
}
