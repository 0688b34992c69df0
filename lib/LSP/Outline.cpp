//===- Outline.cpp - What a document declares -----------------------------===//

#include "Outline.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {
namespace {

/// A sort of thing that languages declare.
struct Sort {
  SymbolKind Kind;
  StringRef TokenType;
  /// How a word in the name of its rule may start.
  StringRef Stem;
  /// Its usual keywords, each between blanks.
  StringRef Keywords;
};

} // namespace

/// The last is the default.
static const Sort Sorts[] = {
    {SymbolKind::Function, "function", "fun", " function func fun fn def sub "},
    {SymbolKind::Function, "function", "proc", " procedure proc "},
    {SymbolKind::Method, "method", "method", " method "},
    {SymbolKind::Class, "class", "class", " class "},
    {SymbolKind::Class, "type", "type", " type typedef "},
    {SymbolKind::Struct, "struct", "struct", " struct record union "},
    {SymbolKind::Interface, "interface", "interface", " interface trait "},
    {SymbolKind::Enum, "enum", "enum", " enum "},
    {SymbolKind::Namespace, "namespace", "module",
     " module mod namespace package program "},
    {SymbolKind::Field, "property", "field", " field "},
    {SymbolKind::Variable, "parameter", "param", ""},
    {SymbolKind::Constant, "variable", "const", " const "},
    {SymbolKind::Variable, "variable", "var", " var let "},
};

static const Sort *sortOfKeyword(StringRef Keyword) {
  const std::string Word = " " + Keyword.lower() + " ";
  for (const Sort &Known : Sorts)
    if (Known.Keywords.contains(Word))
      return &Known;
  return nullptr;
}

/// The last telling word decides, so a `FunctionParameter` is a parameter.
static const Sort &sortOfRule(StringRef Name) {
  for (std::size_t I = Name.size(); I-- != 0;) {
    if (I && Name[I - 1] != '_' && llvm::toLower(Name[I]) == Name[I])
      continue;
    for (const Sort &Known : Sorts)
      if (Name.substr(I, Known.Stem.size()).equals_insensitive(Known.Stem))
        return Known;
  }
  return *std::rbegin(Sorts);
}

static void addDeclarations(const ParsedDocument &Parsed, Node Rule,
                            std::vector<Declaration> &To) {
  const std::size_t Before = To.size();
  const Sort *Said = nullptr;
  for (Node Child : Rule.children()) {
    const Range Name = Parsed.extent(Child);
    if (Child.label() == "name" && Name.Begin != Name.End) {
      const Sort &Is = Said ? *Said : sortOfRule(Rule.name());
      To.push_back({Name, Name, Is.Kind, Rule.name(), Is.TokenType});
    } else if (Child.isToken() && isKeyword(Parsed.tables(), Child.kind())) {
      if (const Sort *Found = sortOfKeyword(Child.text()))
        Said = Found;
    }
  }
  // In `var a, b`, neither name owns the whole node.
  if (To.size() == Before + 1)
    To.back().Extent = Parsed.extent(Rule);
}

std::vector<Declaration> findDeclarations(const ParsedDocument &Parsed) {
  std::vector<Declaration> Found;
  for (Node N : Parsed.root().subtree())
    if (N.isRule() && N.child("name"))
      addDeclarations(Parsed, N, Found);
  return Found;
}

/// The name on one line. VS Code refuses a blank one.
static json::Value nameOf(const Declaration &D, const Document &In) {
  constexpr std::size_t MaxSize = 200;
  llvm::SmallVector<StringRef> Words;
  llvm::SplitString(In.text(D.Name).take_front(MaxSize), Words);
  return jsonText(Words.empty() ? D.Detail.str() : llvm::join(Words, " "));
}

static json::Array nestSymbols(llvm::ArrayRef<Declaration> &Rest,
                               std::uint32_t End, unsigned Depth,
                               const Document &In) {
  // This bounds the recursion. Deeper declarations become siblings.
  constexpr unsigned MaxDepth = 25;
  json::Array Symbols;
  while (!Rest.empty() && Rest.front().Extent.End <= End) {
    const Declaration &D = Rest.front();
    Rest = Rest.drop_front();
    json::Object Symbol{{"name", nameOf(D, In)},
                        {"detail", jsonText(D.Detail)},
                        {"kind", static_cast<int>(D.Kind)},
                        {"range", In.span(D.Extent)},
                        {"selectionRange", In.span(D.Name)}};
    if (Depth + 1 < MaxDepth)
      if (json::Array Inner = nestSymbols(Rest, D.Extent.End, Depth + 1, In);
          !Inner.empty())
        Symbol["children"] = std::move(Inner);
    Symbols.push_back(std::move(Symbol));
  }
  return Symbols;
}

json::Value listSymbols(std::vector<Declaration> Declared, const Document &In,
                        const Client &Editor) {
  llvm::stable_sort(Declared, [](const Declaration &A, const Declaration &B) {
    return std::pair(A.Extent.Begin, B.Extent.End) <
           std::pair(B.Extent.Begin, A.Extent.End);
  });
  llvm::ArrayRef<Declaration> All = Declared;
  if (Editor.supports(
          "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"))
    return nestSymbols(All, UINT32_MAX, 0, In);
  json::Array Flat;
  for (const Declaration &D : All)
    Flat.push_back(json::Object{{"name", nameOf(D, In)},
                                {"kind", static_cast<int>(D.Kind)},
                                {"location", In.location(D.Extent)}});
  return Flat;
}

} // namespace llgen::lsp
