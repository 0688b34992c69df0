//===- SemanticTokens.cpp - Colours from a grammar alone ------------------===//

#include "SemanticTokens.h"
#include "Outline.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {

/// All that version 3.17 of the protocol predefines.
static constexpr llvm::StringLiteral TypeNames[] = {
    "namespace",  "type",          "class",     "enum",     "interface",
    "struct",     "typeParameter", "parameter", "variable", "property",
    "enumMember", "event",         "function",  "method",   "macro",
    "keyword",    "modifier",      "comment",   "string",   "number",
    "regexp",     "operator",      "decorator"};

namespace {

/// The bits are in the order of the legend.
enum Modifier : unsigned { Plain = 0, Declares = 1, Documents = 2 };

struct Colour {
  Range Where;
  /// An index into TypeNames.
  unsigned Type;
  Modifier Is;
};

} // namespace

json::Value semanticTokenOptions() {
  json::Array Types;
  for (StringRef Name : TypeNames)
    Types.push_back(Name);
  return json::Object{
      {"legend",
       json::Object{{"tokenTypes", std::move(Types)},
                    {"tokenModifiers", {"declaration", "documentation"}}}},
      {"full", true},
      {"range", true}};
}

static std::optional<unsigned> typeNamed(StringRef Name) {
  for (const llvm::StringLiteral &Known : TypeNames)
    if (Known.equals_insensitive(Name))
      return &Known - TypeNames;
  return std::nullopt;
}

static bool looksLikeNumber(StringRef Text) {
  Text = Text.ltrim("+-.");
  return !Text.empty() && llvm::isDigit(Text.front());
}

/// Brackets and separators have no type.
static std::optional<unsigned> typeOf(Node Leaf, const detail::Tables &T) {
  const StringRef Text = Leaf.text();
  if (Leaf.kind() == InvalidKind || Text.trim().empty())
    return std::nullopt;
  if (isKeyword(T, Leaf.kind()))
    return typeNamed("keyword");
  if (T.isLiteral(Leaf.kind()) && !looksLikeNumber(Text)) {
    if (Text.size() == 1 && StringRef("()[]{},;.:").contains(Text))
      return std::nullopt;
    return typeNamed("operator");
  }

  const bool IsName = looksLikeName(Text);
  if (std::optional<unsigned> Labelled = typeNamed(Leaf.label());
      Labelled && IsName)
    return Labelled;
  if (std::optional<unsigned> Named = typeNamed(Leaf.name()))
    return Named;
  if (IsName)
    return typeNamed("variable");
  if (looksLikeNumber(Text))
    return typeNamed("number");
  return typeNamed(Text.size() > 2 && Text[0] == '/' ? "regexp" : "string");
}

static std::vector<Colour> findColours(const ParsedDocument &Parsed,
                                       Range Shown) {
  auto IsShown = [&](Range Where) {
    return Where.Begin < Shown.End && Shown.Begin < Where.End;
  };
  llvm::DenseMap<std::uint32_t, Declaration> DeclaredAt;
  for (const Declaration &D : findDeclarations(Parsed))
    DeclaredAt.try_emplace(D.Name.End, D);

  std::vector<Colour> Colours;
  for (Node Leaf : Parsed.root().leaves()) {
    if (!isWritten(Leaf) || !IsShown(Leaf.range()))
      continue;
    // Of a name such as `a.b`, the last token is the one that is declared.
    auto Declared = DeclaredAt.find(Leaf.range().End);
    if (Declared != DeclaredAt.end() && looksLikeName(Leaf.text()))
      Colours.push_back(
          {Leaf.range(), *typeNamed(Declared->second.TokenType), Declares});
    else if (std::optional<unsigned> Type = typeOf(Leaf, Parsed.tables()))
      Colours.push_back({Leaf.range(), *Type, Plain});
  }
  for (const TriviaPiece &Comment : Parsed.comments())
    if (IsShown(Comment.Where))
      Colours.push_back(
          {Comment.Where,
           typeNamed(Comment.Name).value_or(*typeNamed("comment")),
           StringRef(Comment.Name).contains_insensitive("doc") ? Documents
                                                               : Plain});
  llvm::sort(Colours, [](const Colour &A, const Colour &B) {
    return A.Where.Begin < B.Where.Begin;
  });
  return Colours;
}

json::Value listSemanticTokens(const ParsedDocument &Parsed, Range Shown) {
  const Document &Text = Parsed.document();
  json::Array Data;
  Point Last;
  for (const Colour &C : findColours(Parsed, Shown)) {
    // Few clients take a token of several lines, so each line is one.
    for (std::uint32_t Begin = C.Where.Begin; Begin < C.Where.End;) {
      const StringRef Rest = Text.text({Begin, C.Where.End});
      const auto Size = static_cast<std::uint32_t>(
          std::min(Rest.find_first_of("\r\n"), Rest.size()));
      if (Size) {
        const auto [Start, End] = Text.span({Begin, Begin + Size});
        const std::uint32_t Margin = Start.Line == Last.Line ? Last.Column : 0;
        for (std::uint32_t Field :
             {Start.Line - Last.Line, Start.Column - Margin,
              End.Column - Start.Column, C.Type, unsigned{C.Is}})
          Data.push_back(Field);
        Last = Start;
      }
      Begin += Size + 1;
    }
  }
  return json::Object{{"data", std::move(Data)}};
}

} // namespace llgen::lsp
