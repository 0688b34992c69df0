//===- GrammarService.cpp - The language of grammar files -----------------===//

#include "GrammarService.h"
#include "../Completion.h"
#include "../Outline.h"
#include "../Ranges.h"
#include "Frontend/Generated/llg.h"
#include "Hover.h"

#include "llvm/ADT/SetVector.h"

namespace llgen::lsp {

using Kind = Occurrence::Kind;

Findings GrammarService::diagnose() {
  Grammars.update();
  llvm::SetVector<Unit *> Checked;
  for (const Buffer &Open : llvm::make_second_range(Files.buffers()))
    if (Open.isUsable())
      for (Unit *Grammar : Grammars.grammarsOf(Open.Text))
        Checked.insert(Grammar);

  // Grammars that share a file find the same faults in it.
  std::set<std::string> Seen;
  Findings All;
  for (Unit *Grammar : Checked)
    for (const auto &[URI, Found] : Grammar->findings(Editor))
      for (const Finding &F : Found) {
        std::string Key = URI;
        llvm::raw_string_ostream(Key)
            << member(F.Shown, "range") << member(F.Shown, "message");
        if (All[URI].size() != MaxFindings && Seen.insert(Key).second)
          All[URI].push_back(F);
      }
  return All;
}

/// The token before the list of names that \p Offset is in.
static Node headOfList(const ParsedDocument &Parsed, std::uint32_t Offset) {
  Node Head;
  for (Node Leaf : Parsed.root().leaves())
    if (isWritten(Leaf) && Leaf.range().End <= Offset &&
        Leaf.kind() != llg::Tok_lparen &&
        (Leaf.kind() != llg::Tok_name || Head.isToken(llg::Tok_percent_prec)))
      Head = Leaf;
  return Head;
}

/// The kinds of name that can be used after \p Head.
static std::vector<Kind> kindsAfter(Node Head) {
  switch (Head ? Head.kind() : EndKind) {
  case llg::Tok_percent_in:
  case llg::Tok_percent_push:
  case llg::Tok_percent_switch:
    return {Kind::Mode};
  case llg::Tok_percent_with:
  case llg::Tok_percent_without:
    return {Kind::Rule, Kind::Alternative};
  case llg::Tok_percent_prec:
    return {Kind::Precedence, Kind::Token};
  case llg::Tok_percent_start:
    return {Kind::Rule};
  case llg::Tok_hash:
  case llg::Tok_percent_fragment:
  case llg::Tok_percent_grammar:
  case llg::Tok_percent_modes:
  case llg::Tok_percent_skip:
    return {};
  default:
    return {Kind::Parameter, Kind::Rule, Kind::Template, Kind::Token};
  }
}

static CompletionKind completionKindOf(Kind What) {
  switch (What) {
  case Kind::Rule:
  case Kind::Template:
    return CompletionKind::Function;
  case Kind::Parameter:
    return CompletionKind::TypeParameter;
  case Kind::Alternative:
    return CompletionKind::EnumMember;
  case Kind::Mode:
    return CompletionKind::Module;
  default:
    return CompletionKind::Constant;
  }
}

static void addNames(const Request &Asked, const Unit &In, Completion &To) {
  const std::uint32_t Start =
      In.offsetOf(Asked.Text->identity(), To.word().Begin);
  const Occurrence *Around = In.ruleAround({Start, Start});
  const ParsedDocument Parsed(Asked.Text, grammarParser());
  for (Kind What : kindsAfter(headOfList(Parsed, To.word().Begin))) {
    for (const Occurrence &O : In.occurrences())
      if (O.What == What && O.IsDefinition && O.Where.Begin != Start &&
          (What != Kind::Parameter || In.ruleAround(O.Where) == Around))
        To.add(O.Name, completionKindOf(What));
    if (What == Kind::Mode)
      To.add("main", completionKindOf(What));
    if (What == Kind::Token)
      for (const char *Predefined : {"identifier", "integer"})
        To.add(Predefined, completionKindOf(What));
  }
}

static Answer completion(const Request &Asked, Project &Grammars) {
  Completion Offer(*Asked.Text, grammarParser(), Asked.Cursor);
  if (Offer.expects(llg::Tok_name))
    addNames(Asked, *Grammars.grammarsOf(Asked.Text).front(), Offer);
  Offer.addLiterals();
  return Offer.finish();
}

static std::optional<Declaration> declarationOf(const Occurrence &O) {
  switch (O.What) {
  case Kind::Rule:
    return Declaration{{}, {}, SymbolKind::Function, "rule"};
  case Kind::Template:
    return Declaration{{}, {}, SymbolKind::Function, "template"};
  case Kind::Alternative:
    return Declaration{{}, {}, SymbolKind::Field, "alternative"};
  case Kind::Token:
    return Declaration{{}, {}, SymbolKind::Constant, "token"};
  case Kind::Fragment:
    return Declaration{{}, {}, SymbolKind::Variable, "fragment"};
  case Kind::Mode:
    return Declaration{{}, {}, SymbolKind::Namespace, "mode"};
  default:
    return std::nullopt;
  }
}

static std::vector<Declaration> declarationsIn(const Snapshot &File,
                                               const Unit &In) {
  std::vector<Declaration> Found;
  for (const Occurrence &O : In.occurrences()) {
    std::optional<Declaration> D = declarationOf(O);
    const Place Name = In.locate(O.Where);
    if (!D || !O.IsDefinition || Name.Text != File)
      continue;
    D->Name = Name.Where;
    D->Extent =
        O.Extent.Begin == O.Extent.End ? Name.Where : In.locate(O.Extent).Where;
    Found.push_back(*D);
  }
  return Found;
}

std::vector<Feature> GrammarService::features() {
  auto WithProject = [this](Answer (*Handle)(const Request &, Project &)) {
    return [=](const Request &Asked) { return Handle(Asked, Grammars); };
  };
  // A client that cannot ask prepareRename must not be told of it.
  json::Value RenameOptions = true;
  if (Editor.supports("textDocument.rename.prepareSupport"))
    RenameOptions = json::Object{{"prepareProvider", true}};

  constexpr Feature::Needs Cursor = Feature::Needs::Cursor,
                           Whole = Feature::Needs::Document;
  return {
      {"textDocument/definition", "definitionProvider", true, Cursor,
       WithProject(definition)},
      {"textDocument/references", "referencesProvider", true, Cursor,
       WithProject(references)},
      {"textDocument/documentHighlight", "documentHighlightProvider", true,
       Cursor, WithProject(documentHighlight)},
      {"textDocument/prepareRename", "renameProvider", RenameOptions, Cursor,
       WithProject(prepareRename)},
      {"textDocument/rename", "renameProvider", RenameOptions, Cursor,
       WithProject(rename)},
      {"textDocument/completion", "completionProvider",
       json::Object{{"triggerCharacters", json::Array{"%"}}}, Cursor,
       WithProject(completion)},
      {"textDocument/hover", "hoverProvider", true, Cursor,
       [this](const Request &Asked) { return hover(Asked, Grammars, Editor); }},
      {"textDocument/documentSymbol", "documentSymbolProvider", true, Whole,
       [this](const Request &Asked) {
         const Unit &Own = *Grammars.unitsWith(*Asked.Text).front();
         return listSymbols(declarationsIn(Asked.Text, Own), *Asked.Text,
                            Editor);
       }},
      {"textDocument/foldingRange", "foldingRangeProvider", true, Whole,
       [](const Request &Asked) {
         return listFoldingRanges({Asked.Text, grammarParser()});
       }},
      {"textDocument/selectionRange", "selectionRangeProvider", true, Whole,
       [](const Request &Asked) {
         return listSelectionRanges({Asked.Text, grammarParser()},
                                    Asked.Params);
       }},
  };
}

} // namespace llgen::lsp
