//===- CppSemantics.cpp - A grammar's own C++, and what calls it ----------===//

#include "CppScanner.h"
#include "CppUnit.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llgen;
using namespace llgen::cpp;
using llvm::formatv;
using llvm::StringRef;

namespace {

/// The statements of a switch's cases, by number; empty for no case.
using Cases = std::vector<std::string>;

class SemanticsWriter {
public:
  SemanticsWriter(const Unit &U, Writer &OS)
      : U(U), G(U.G), Types(U.Bound.Types), OS(OS) {}

  void write();

private:
  void writeAliases();
  std::string writeFunction(const llvm::Twine &Result, const llvm::Twine &Name,
                            const BoundCode &Bound, StringRef Before = "",
                            StringRef After = "");
  void writeFunctions();
  void writeSwitch(StringRef Head, const Cases &Bodies, StringRef Otherwise,
                   unsigned Indent = 2);
  Cases openings() const;
  Cases closings() const;
  void writeClass();

  const Unit &U;
  const Grammar &G;
  const TypeNumbers &Types;
  Writer &OS;
  Cases Actions, Arguments, NowBlocks, Predicates, Hooks;
};

} // namespace

void SemanticsWriter::writeAliases() {
  auto Alias = [&](const std::string &Name, const Snippet &Type) {
    OS.writeUserCode("using " + Name + " = " + Type.Text + ";", Type.Where);
  };
  if (G.ContextType)
    OS << "using " << U.typesNamespace() << "::llgen_Context;\n";
  if (G.StateType)
    Alias("llgen_State", *G.StateType);
  unsigned Number = TypeNumbers::Token;
  for (const Snippet &Type : Types.Written)
    Alias(TypeNumbers::name(++Number), Type);
  OS << '\n';
}

/// Returns a call of the function.
std::string SemanticsWriter::writeFunction(const llvm::Twine &Result,
                                           const llvm::Twine &Name,
                                           const BoundCode &Bound,
                                           StringRef Before, StringRef After) {
  // A name may be used only where the preprocessor drops it.
  OS << "static " << Result << " llgen_" << Name << '(';
  std::vector<std::string> Values;
  for (const Binding &B : Bound.Bindings) {
    OS << (Values.empty() ? "" : ",") << "\n    [[maybe_unused]] " << B.Type
       << (isWordCharacter(B.Type.back()) ? " " : "") << B.Name;
    Values.push_back(B.Value);
  }
  OS << ") {" << Before << '\n';
  OS.writeUserCode(Bound.Code.Text, Bound.Code.Where);
  OS << After << "}\n\n";
  return ("llgen_" + Name + "(" + llvm::join(Values, ", ") + ")").str();
}

/// A case that runs \p Statement once $next, if \p Bound uses it, is known.
static std::string whenReady(const BoundCode &Bound,
                             const std::string &Statement) {
  return (Bound.WaitsForNext ? "if (!hasNext())\n  return false;\n" : "") +
         Statement + ";\nbreak;";
}

void SemanticsWriter::writeFunctions() {
  using llvm::Twine;
  for (const BoundCode &Code : U.Bound.Hooks)
    Hooks.push_back(
        "return " +
        writeFunction("::std::size_t", "hook" + Twine(Hooks.size()), Code) +
        ";");

  for (const BoundCode &Code : U.Bound.Predicates) {
    std::string Name = "predicate" + std::to_string(Predicates.size());
    bool IsExpression =
        !llvm::is_contained(scanWords(Code.Code.Text), "return");
    std::string Call =
        IsExpression ? writeFunction("bool", Name, Code, " return !!(", "); ")
                     : writeFunction("bool", Name, Code);
    Predicates.push_back("return " + Call + ";");
  }

  for (const BoundCode &Code : U.Bound.NowBlocks)
    NowBlocks.push_back(
        "return " +
        writeFunction("void", "now" + Twine(NowBlocks.size()), Code) + ";");

  for (const BoundCode &Code : U.Bound.Arguments) {
    unsigned List = Types.Arguments[Code.Callee];
    std::string Type = TypeNumbers::name(List);
    std::string Call =
        writeFunction(Type, "arguments" + Twine(Arguments.size()), Code,
                      " return " + Type + "(", "); ");
    Arguments.push_back(whenReady(Code, formatv("pass<{0}>({1})", List, Call)));
  }

  for (const BoundCode &Code : U.Bound.Actions)
    Actions.push_back(whenReady(
        Code, writeFunction("void", "action" + Twine(Actions.size()), Code)));
}

/// Writes a function that switches on `llgen_id`, unless it has no case.
void SemanticsWriter::writeSwitch(StringRef Head, const Cases &Bodies,
                                  StringRef Otherwise, unsigned Indent) {
  if (llvm::all_of(Bodies, [](const std::string &S) { return S.empty(); }))
    return;
  auto Write = [&](const llvm::Twine &Text, unsigned Depth) {
    std::string Lines = Text.str();
    for (StringRef Line : llvm::split(Lines, '\n'))
      OS.indent(Indent + 2 * Depth) << Line << '\n';
  };
  OS << '\n';
  Write(Head + " {", 0);
  Write("switch (llgen_id) {", 1);
  for (std::size_t I = 0; I < Bodies.size(); ++I) {
    if (Bodies[I].empty())
      continue;
    Write("case " + llvm::Twine(I) + ":", 1);
    Write(Bodies[I], 2);
  }
  Write("default:\n  break;\n}", 1);
  if (!Otherwise.empty())
    Write(Otherwise, 1);
  Write("}", 0);
}

Cases SemanticsWriter::openings() const {
  Cases Result;
  for (unsigned Type : Types.Value)
    Result.push_back(Type ? formatv("return create<{0}>();", Type).str() : "");
  return Result;
}

static bool hasAction(const Alternative &Alt) {
  return llvm::any_of(Alt.Elements, [](const Element &E) {
    return E.What == Element::Kind::Action ||
           llvm::any_of(E.Alternatives, hasAction);
  });
}

Cases SemanticsWriter::closings() const {
  Cases Result;
  for (RuleId Id : G.Rules.ids())
    for (const Alternative &Alt : G.Rules[Id].Alternatives) {
      auto First = llvm::find_if(Alt.Elements, [](const Element &E) {
        return E.isSymbol() || E.What == Element::Kind::Group;
      });
      unsigned To = Types.Value[Id];
      unsigned From = First == Alt.Elements.end() ? 0 : Types.of(*First);
      Result.push_back(
          To && From && !hasAction(Alt)
              ? formatv("return inherit<{0}, {1}>();", To, From).str()
              : "");
    }
  return Result;
}

void SemanticsWriter::writeClass() {
  std::vector<std::string> Aliases;
  for (unsigned I = 1; I <= Types.Written.size(); ++I)
    Aliases.push_back(TypeNumbers::name(TypeNumbers::Token + I));

  OS << "namespace {\nstruct llgen_Semantics final\n    : ::llgen::detail::";
  if (U.keepsValues())
    OS << "ActionRunner<" << llvm::join(Aliases, ", ") << "> {\n";
  else
    OS << "Semantics {\n";

  std::vector<std::string> Initializers;
  if (U.keepsValues())
    Initializers.push_back("ActionRunner(::llgen::generated::ParserTables)");
  if (G.ContextType) {
    OS << "  llgen_Context &llgen_context;\n";
    Initializers.push_back("llgen_context(llgen_given)");
  }
  if (G.StateType)
    OS << "  ::std::optional<llgen_State> llgen_state{::std::in_place};\n"
          "  ::llgen::State *state() override { return &*llgen_state; }\n"
          "  void resetState() override { llgen_state.emplace(); }\n";
  if (!Initializers.empty())
    OS << "  explicit llgen_Semantics("
       << (G.ContextType ? "llgen_Context &llgen_given" : "")
       << ")\n      : " << llvm::join(Initializers, ",\n        ") << " {}\n";

  std::string Id = "(::std::uint32_t llgen_id) override";
  std::string IdAndTokens =
      "(::std::uint32_t llgen_id,\n"
      "    [[maybe_unused]] const ::llgen::Token &llgen_prev,\n"
      "    [[maybe_unused]] const ::llgen::Token &llgen_next) override";
  writeSwitch("LLGEN_INLINE bool predicate" + IdAndTokens, Predicates,
              "return false;");
  writeSwitch("LLGEN_INLINE void now" + IdAndTokens, NowBlocks, "");
  writeSwitch("void openRule" + Id, openings(), "");
  writeSwitch("void closeAlternative" + Id, closings(), "");
  writeSwitch("bool passArguments" + Id, Arguments, "return true;");
  writeSwitch("bool runAction" + Id, Actions, "return true;");
  OS << "};\n} // namespace\n";
}

void SemanticsWriter::write() {
  writeAliases();
  writeFunctions();
  writeClass();
  writeSwitch(
      "::std::size_t llgen::generated::lexHook(::std::uint32_t llgen_id,\n"
      "    [[maybe_unused]] ::std::string_view llgen_rest,\n"
      "    [[maybe_unused]] ::std::size_t llgen_matched)",
      Hooks, "return 0;", /*Indent=*/0);
  OS << '\n';
}

void cpp::writeSemantics(const Unit &U, Writer &OS) {
  SemanticsWriter(U, OS).write();
}
