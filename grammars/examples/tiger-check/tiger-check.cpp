//===- tiger-check.cpp - A Tiger front end --------------------------------===//
//
// Reports undeclared names, from the typed views of the syntax tree. Names are
// checked after a syntax error too, because the repaired program is a whole
// one.
//
//===----------------------------------------------------------------------===//

#include "llgen/Driver/FrontEnd.h"
#include "tiger.ast.h"

#include "llvm/ADT/ScopedHashTable.h"
#include "llvm/ADT/Twine.h"

namespace ast = tiger::ast;
using llgen::Token;

namespace {

class NameChecker {
public:
  explicit NameChecker(llgen::DiagnosticList &Diags) : Diags(Diags) {}

  void run(ast::program Program) {
    Scope Library(*this);
    for (const char *Name : {"int", "string"})
      Types.insert(Name, "type");
    for (const char *Name : {"chr", "concat", "exit", "flush", "getchar", "not",
                             "ord", "print", "size", "substring"})
      Values.insert(Name, "function");
    check(Program.body());
  }

private:
  /// The checker recurses on expressions, so it limits their depth.
  static constexpr unsigned MaxDepth = 1000;
  /// Stands for a declaration whose name is missing, and might have been any.
  static constexpr llvm::StringRef AnyName = "?";

  /// From a name to the word for what it is.
  using Table = llvm::ScopedHashTable<llvm::StringRef, llvm::StringRef>;

  struct Scope {
    explicit Scope(NameChecker &C) : Types(C.Types), Values(C.Values) {}
    Table::ScopeTy Types, Values;
  };

  static void declare(Table &Names, Token Name, llvm::StringRef Kind) {
    llvm::StringRef Text = Name.text();
    Names.insert(Name.isInserted() ? AnyName : Text, Kind);
  }
  void use(const Table &Names, Token Name, llvm::StringRef Wanted) {
    llvm::StringRef Text = Name.text(), Found = Names.lookup(Text);
    // The parser has already reported a name that is missing.
    if (Found == Wanted || Name.isInserted() || Names.count(AnyName))
      return;
    if (Found.empty())
      Diags.error("undeclared", Name.range(),
                  ("undeclared " + Wanted + " '" + Text + "'").str());
    else
      Diags.error("wrong-kind", Name.range(),
                  ("'" + Text + "' is a " + Found + ", not a " + Wanted).str());
  }
  void useType(std::optional<Token> Name) {
    if (Name)
      use(Types, *Name, "type");
  }

  template <typename... Ts> void checkAll(const Ts &...Parts) {
    (check(Parts), ...);
  }
  template <typename T> void check(const std::optional<T> &Part) {
    if (Part)
      check(*Part);
  }
  template <typename T> void check(const llgen::ViewRange<T> &Parts) {
    for (T Part : Parts)
      check(Part);
  }

  void check(ast::exp E) {
    if (++Depth <= MaxDepth)
      E.visit([this](auto Form) { this->check(Form); });
    else if (!std::exchange(IsTooDeep, true))
      Diags.error("too-deep", E.range(),
                  "expressions nest more than " + std::to_string(MaxDepth) +
                      " deep");
    --Depth;
  }

  void check(ast::Nil) {}
  void check(ast::Integer) {}
  void check(ast::String) {}
  void check(ast::Break) {}
  void check(ast::Sequence E) { check(E.item()); }
  void check(ast::Negation E) { check(E.operand()); }
  void check(ast::Arithmetic E) { checkAll(E.left(), E.right()); }
  void check(ast::Comparison E) { checkAll(E.left(), E.right()); }
  void check(ast::Logical E) { checkAll(E.left(), E.right()); }
  void check(ast::If E) { checkAll(E.test(), E.body(), E.otherwise()); }
  void check(ast::While E) { checkAll(E.test(), E.body()); }

  // Which fields there are is a question for a type checker.
  void check(ast::selector S) { check(S.index()); }
  void check(ast::binding B) { check(B.value()); }

  void check(ast::Variable E) {
    use(Values, E.variable(), "variable");
    checkAll(E.step(), E.value());
  }
  void check(ast::Element E) {
    use(Values, E.variable(), "variable");
    checkAll(E.index(), E.step(), E.value());
  }
  void check(ast::Call E) {
    use(Values, E.callee(), "function");
    check(E.argument());
  }
  void check(ast::NewRecord E) {
    useType(E.record());
    check(E.entry());
  }
  void check(ast::NewArray E) {
    useType(E.array());
    checkAll(E.size(), E.value());
  }
  void check(ast::For E) {
    checkAll(E.low(), E.high());
    Scope Body(*this);
    declare(Values, E.name(), "variable");
    check(E.body());
  }

  /// The types, or the functions, of an unbroken run can refer to each other.
  void check(ast::Let E) {
    Scope Body(*this);
    llgen::ViewRange<ast::dec> All = E.declaration();
    for (auto Run = All.begin(); Run != All.end();) {
      auto End = std::find_if(Run, All.end(), [First = *Run](ast::dec D) {
        return D.alternative() != First.alternative();
      });
      for (auto Next = Run; Next != End; ++Next)
        (*Next).visit(
            [&](ast::tydec D) { declare(Types, D.name(), "type"); },
            [&](ast::fundec D) { declare(Values, D.name(), "function"); },
            [](ast::vardec) {});
      for (; Run != End; ++Run)
        (*Run).visit([this](auto D) { this->check(D); });
    }
    check(E.item());
  }

  void check(ast::tyfield Field) { useType(Field.annotation()); }
  void check(ast::tydec D) {
    useType(D.definition().target());
    check(D.definition().member());
  }
  void check(ast::vardec D) {
    useType(D.annotation());
    check(D.value());
    declare(Values, D.name(), "variable");
  }
  void check(ast::fundec D) {
    Scope Body(*this);
    check(D.parameter());
    useType(D.annotation());
    for (ast::tyfield Parameter : D.parameter())
      declare(Values, Parameter.name(), "variable");
    check(D.body());
  }

  llgen::DiagnosticList &Diags;
  /// Variables and functions share one name space.
  Table Types, Values;
  unsigned Depth = 0;
  bool IsTooDeep = false;
};

} // namespace

static void checkNames(llgen::Node Root, llgen::DiagnosticList &Diags) {
  NameChecker(Diags).run(*Root.as<ast::program>());
}

int main(int Argc, char **Argv) {
  return llgen::runFrontEnd(Argc, Argv,
                            {tiger::language(), tiger::parse, checkNames});
}
