//===- rusty-check.cpp - A name checker for Rusty -------------------------===//
//
// Reports names, types and fields that are unknown or declared twice. It does
// not recurse, so a program may nest to any depth. After a syntax error it
// keeps quiet about whatever the repair may have misread: see Doubts.h.
//
//===----------------------------------------------------------------------===//

#include "Doubts.h"
#include "llgen/Driver/FrontEnd.h"
#include "rusty.ast.h"

#include "llvm/ADT/ScopedHashTable.h"
#include "llvm/ADT/StringMap.h"

#include <deque>

using namespace rusty;
using llgen::Node;
using llgen::Token;
using llvm::StringRef;

namespace {

class NameChecker {
public:
  NameChecker(ast::File File, llgen::DiagnosticList &Diags)
      : File(File), Diags(Diags), Doubt(Diags.source(), File) {}

  void run() {
    Scopes.emplace_back(*this);
    for (StringRef Name : {"bool", "float", "int", "str", "Vec"})
      Types.insert(Name, {});
    for (StringRef Name : {"make", "print"})
      Values.insert(Name, {});
    declareItems();
    File.walk([this](Node N) { return enter(N); },
              [this](Node N) { leave(N); });
    Scopes.pop_back();
  }

private:
  /// From a name to the node that declares it, which is null if it is built in.
  using Table = llvm::ScopedHashTable<StringRef, Node>;
  /// Names that must differ from each other.
  using Group = llvm::StringMap<Token>;

  struct Scope {
    explicit Scope(NameChecker &C) : Types(C.Types), Values(C.Values) {}
    Table::ScopeTy Types, Values;
  };

  static bool opensScope(Node N) {
    return N.as<ast::Item>() || N.as<ast::Block>() || N.as<ast::Closure>();
  }
  static std::string quoted(Token Name) {
    return "'" + std::string(Name.text()) + "'";
  }

  void addTo(Group &Names, Token Name) {
    auto [Old, IsNew] = Names.try_emplace(Name.text(), Name);
    if (!IsNew && !Doubt.covers(Name) && !Doubt.covers(Old->second))
      Diags
          .error("duplicate-name", Name.range(),
                 quoted(Name) + " is already declared")
          .Notes.push_back({Old->second.range(), "it is declared here"});
  }
  template <typename View>
  void declareAll(Table &Into, llgen::ViewRange<View> Declarations) {
    Group Names;
    for (View D : Declarations) {
      addTo(Names, D.name());
      Into.insert(D.name().text(), D);
    }
  }

  /// Functions and structs can be used before they are declared.
  void declareItems() {
    Group Functions, Structs;
    for (ast::Item Item : File.item())
      Item.visit(
          [&](ast::Function F) {
            addTo(Functions, F.name());
            Values.insert(F.name().text(), F);
          },
          [&](ast::Struct S) {
            addTo(Structs, S.name());
            Types.insert(S.name().text(), S);
            for (ast::Typed Field : S.fields().item())
              addTo(Fields[S.index()], Field.name());
          });
  }

  void reportUnknown(const std::string &Kind, Token Name) {
    if (!Doubt.covers(Name) && !Doubt.mayDeclare(Name.text()))
      Diags.error("unknown-" + Kind, Name.range(),
                  "unknown " + Kind + " " + quoted(Name));
  }
  void useValue(Token Name) {
    if (!Values.count(Name.text()))
      reportUnknown("name", Name);
  }
  void useType(Token Name) {
    if (!Types.count(Name.text()))
      reportUnknown("type", Name);
  }

  void check(ast::StructLit Literal) {
    useType(Literal.path().id());
    auto Struct = Types.lookup(Literal.path().id().text()).as<ast::Struct>();
    for (ast::FieldInit Init : Literal.fields().item()) {
      if (Struct && !Doubt.covers(Struct->name()) &&
          !Fields[Struct->index()].count(Init.field().text()))
        reportUnknown("field", Init.field());
      // `Point { x }` is short for `Point { x: x }`.
      if (!Init.value())
        useValue(Init.field());
    }
  }

  bool enter(Node N) {
    if (opensScope(N))
      Scopes.emplace_back(*this);
    if (auto Item = N.as<ast::Item>()) {
      if (Item->generics())
        declareAll(Types, Item->generics()->item());
      if (Item->params())
        declareAll(Values, Item->params()->item());
    } else if (auto Type = N.as<ast::NamedType>()) {
      useType(Type->id());
    } else if (auto For = N.parent().as<ast::For>(); For && N == For->body()) {
      Values.insert(For->binding().name().text(), For->binding());
    } else if (auto Expr = N.as<ast::Expr>()) {
      Expr->visit([&](ast::Variable V) { useValue(V.path().id()); },
                  [&](ast::StructLit Literal) { check(Literal); },
                  [&](ast::Closure C) {
                    if (C.params())
                      declareAll(Values, C.params()->item());
                  },
                  // The other forms have names only in their parts.
                  [](Node) {});
    }
    return N.isRule();
  }

  void leave(Node N) {
    // A variable is not in scope in its own initialiser.
    if (auto Let = N.as<ast::Let>())
      Values.insert(Let->binding().name().text(), Let->binding());
    if (opensScope(N))
      Scopes.pop_back();
  }

  ast::File File;
  llgen::DiagnosticList &Diags;
  const Doubts Doubt;
  Table Types, Values;
  std::deque<Scope> Scopes;
  /// By the index of a struct's node.
  llvm::DenseMap<std::uint32_t, Group> Fields;
};

} // namespace

static void checkNames(Node Root, llgen::DiagnosticList &Diags) {
  NameChecker(*Root.as<ast::File>(), Diags).run();
}

int main(int Argc, char **Argv) {
  return llgen::runFrontEnd(Argc, Argv, {language(), parse, checkNames});
}
