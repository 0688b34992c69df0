//===- tiger-check.cpp - A Tiger front end --------------------------------===//
//
// Parses a program, builds its AST, and reports syntax errors and undeclared
// names through one llvm::SourceMgr. Names are checked after a syntax error
// too, because the repaired program is a whole one.
//
//===----------------------------------------------------------------------===//

#include "AST.h"
#include "llgen/Runtime/SourceMgrAdapter.h"
#include "tiger.h"

#include "llvm/ADT/ScopedHashTable.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/Support/raw_ostream.h"

using namespace tiger::ast;

namespace {

class NameChecker {
public:
  explicit NameChecker(const llgen::SourceMgrAdapter &Diags) : Diags(Diags) {}

  /// Returns whether every name is declared.
  bool run(const ExpPtr &Program) {
    Scope Library(*this);
    for (const char *Name : {"int", "string"})
      Types.insert(Name, "type");
    for (const char *Name : {"chr", "concat", "exit", "flush", "getchar", "not",
                             "ord", "print", "size", "substring"})
      Values.insert(Name, "function");
    check(Program);
    return IsClean;
  }

private:
  /// From a name to the word for what it is.
  using Table = llvm::ScopedHashTable<llvm::StringRef, llvm::StringRef>;

  struct Scope {
    explicit Scope(NameChecker &C) : Types(C.Types), Values(C.Values) {}
    Table::ScopeTy Types, Values;
  };

  void use(const Table &Names, const Token &Name, llvm::StringRef Wanted) {
    llvm::StringRef Text = Name.text();
    llvm::StringRef Found = Names.lookup(Text);
    // The parser has already reported a name that it made up.
    if (Found == Wanted || Name.isInserted())
      return;
    IsClean = false;
    Diags.report(
        llvm::SourceMgr::DK_Error, Name.range(),
        Found.empty()
            ? ("undeclared " + Wanted + " '" + Text + "'").str()
            : ("'" + Text + "' is a " + Found + ", not a " + Wanted).str());
  }
  void useType(const std::optional<Token> &Name) {
    if (Name)
      use(Types, *Name, "type");
  }

  template <typename... Ts> void checkAll(const Ts &...Parts) {
    (check(Parts), ...);
  }
  template <typename... Ts> void check(const std::variant<Ts...> &Either) {
    std::visit([this](const auto &Part) { this->check(Part); }, Either);
  }
  template <typename T> void check(const std::vector<T> &Parts) {
    for (const T &Part : Parts)
      check(Part);
  }
  void check(const ExpPtr &E) {
    if (E)
      check(E->Form);
  }

  void check(const TypedName &Field) { useType(Field.Type); }
  void check(const AliasType &T) { useType(T.Target); }
  void check(const ArrayType &T) { useType(T.Element); }
  void check(const RecordType &T) { check(T.Fields); }

  void check(const TypeGroup &Group) {
    for (const TypeDec &D : Group)
      Types.insert(D.Name.text(), "type");
    for (const TypeDec &D : Group)
      check(D.Definition);
  }
  void check(const FunctionGroup &Group) {
    for (const FunctionDec &D : Group)
      Values.insert(D.Name.text(), "function");
    for (const FunctionDec &D : Group) {
      Scope Body(*this);
      check(D.Parameters);
      useType(D.Result);
      for (const TypedName &Parameter : D.Parameters)
        Values.insert(Parameter.Name.text(), "variable");
      check(D.Body);
    }
  }
  void check(const VarDec &D) {
    useType(D.Type);
    check(D.Value);
    Values.insert(D.Name.text(), "variable");
  }

  void check(const Atom &) {}
  void check(const Variable &E) {
    use(Values, E.Name, "variable");
    // Which fields there are is a question for a type checker.
    for (const auto &Selector : E.Selectors)
      if (const auto *Subscript = std::get_if<ExpPtr>(&Selector))
        check(*Subscript);
  }
  void check(const Assign &E) { checkAll(E.Target, E.Value); }
  void check(const Call &E) {
    use(Values, E.Callee, "function");
    check(E.Arguments);
  }
  void check(const NewRecord &E) {
    useType(E.Type);
    for (const auto &Field : E.Fields)
      check(Field.second);
  }
  void check(const NewArray &E) {
    useType(E.Type);
    checkAll(E.Size, E.Value);
  }
  void check(const Negate &E) { check(E.Operand); }
  void check(const Binary &E) { checkAll(E.Left, E.Right); }
  void check(const Sequence &E) { check(E.Items); }
  void check(const If &E) { checkAll(E.Test, E.Then, E.Else); }
  void check(const While &E) { checkAll(E.Test, E.Body); }
  void check(const For &E) {
    checkAll(E.Low, E.High);
    Scope Body(*this);
    Values.insert(E.Name.text(), "variable");
    check(E.Body);
  }
  void check(const Let &E) {
    Scope Body(*this);
    checkAll(E.Decs, E.Body);
  }

  const llgen::SourceMgrAdapter &Diags;
  /// Variables and functions share one name space.
  Table Types, Values;
  bool IsClean = true;
};

} // namespace

int main(int Argc, char **Argv) {
  std::string Error = "usage: tiger-check [FILE]";
  std::optional<llgen::Source> Src;
  if (Argc <= 2)
    Src = llgen::Source::open(Argc == 2 ? Argv[1] : "-", Error);
  if (!Src) {
    llvm::errs() << "tiger-check: error: " << Error << '\n';
    return 2;
  }
  llvm::SourceMgr SM;
  llgen::SourceMgrAdapter Diags(SM, *Src);

  llgen::ParseOptions Options;
  Options.BuildTree = true;
  llgen::ParseResult Result = tiger::parse(*Src, Options);
  for (const llgen::Diagnostic &D : Result.Diagnostics)
    Diags.report(D);
  if (Result.Syntax.empty())
    return 2;

  llgen::Node Root = Result.Syntax.root();
  if (llgen::Node Deep = findTooDeep(Root)) {
    Diags.report(llvm::SourceMgr::DK_Error, Deep.range(),
                 "expressions nest more than " + llvm::Twine(MaxDepth) +
                     " deep");
    return 2;
  }
  bool IsClean = false;
  llvm::CrashRecoveryContext().RunSafelyOnThread(
      [&] {
        IsClean = NameChecker(Diags).run(build(Root.child(tiger::Label_body)));
      },
      StackSize);
  return IsClean && Result.Diagnostics.empty() ? 0 : 1;
}
