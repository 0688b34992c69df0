//===- LanguageService.cpp - A grammar's own language ---------------------===//

#include "LanguageService.h"
#include "Completion.h"
#include "Outline.h"
#include "Ranges.h"
#include "SemanticTokens.h"

namespace llgen::lsp {

/// Calls \p UserCode, and describes the exception that it throws, if any.
template <typename Function>
static std::optional<std::string> exceptionOf(Function UserCode) {
  try {
    UserCode();
    return std::nullopt;
  } catch (const std::exception &Thrown) {
    return std::string("the front end threw an exception: ") + Thrown.what();
  } catch (...) {
    return "the front end threw an exception";
  }
}

void LanguageService::setParser(FrontEnd New) {
  Documents.clear();
  Parser.emplace(std::move(New));
}

LanguageService::Checked LanguageService::check(const Snapshot &Text) const {
  Checked Result{Text, std::nullopt, {}};
  if (std::optional<std::string> Thrown =
          exceptionOf([&] { Result.Parsed.emplace(Text, *Parser); })) {
    Result.Found.push_back(makeFinding("trouble", *Thrown, *Text, Editor));
    return Result;
  }
  for (const Diagnostic &D : Result.Parsed->diagnostics())
    if (Result.Found.size() != MaxFindings)
      Result.Found.push_back(makeFinding(D, *Text, Editor));
  return Result;
}

Findings LanguageService::diagnose() {
  std::map<std::string, Checked> Old = std::exchange(Documents, {});
  Findings All;
  for (const auto &[URI, Open] : Files.buffers()) {
    if (!Parser || !Open.isUsable())
      continue;
    if (auto Kept = Old.extract(URI); Kept && Kept.mapped().Text == Open.Text)
      Documents.insert(std::move(Kept));
    else
      Documents.emplace(URI, check(Open.Text));
    All[URI] = Documents.at(URI).Found;
  }
  return All;
}

/// A grammar has no spelling for a name, so the document's own are offered.
static void addNamesInUse(const ParsedDocument &Parsed, Completion &To) {
  constexpr std::size_t MaxNames = 1000;
  llvm::StringSet<> Names;
  for (Node Leaf : Parsed.root().leaves()) {
    const bool IsBeingTyped = Leaf.range().Begin == To.word().Begin &&
                              To.word().Begin != To.word().End;
    if (isWritten(Leaf) && !IsBeingTyped && To.expects(Leaf.kind()) &&
        !Parsed.tables().isLiteral(Leaf.kind()) && looksLikeName(Leaf.text()) &&
        Names.insert(Leaf.text()).second)
      To.add(Leaf.text(), CompletionKind::Variable);
    if (Names.size() == MaxNames)
      return;
  }
}

Answer LanguageService::complete(const ParsedDocument &Parsed,
                                 std::uint32_t Cursor) const {
  std::optional<Completion> Offer;
  if (std::optional<std::string> Thrown = exceptionOf(
          [&] { Offer.emplace(Parsed.document(), *Parser, Cursor); }))
    return fail(ErrorCode::RequestFailed, *Thrown);
  Offer->addLiterals();
  addNamesInUse(Parsed, *Offer);
  Offer->addSoftKeywords();
  return Offer->finish();
}

static Answer colourRange(const ParsedDocument &Parsed, const Request &Asked) {
  Span Shown;
  if (llvm::Error Malformed = readMember(Asked.Params, "range", Shown))
    return Malformed;
  return listSemanticTokens(Parsed, Asked.Text->range(Shown));
}

std::vector<Feature> LanguageService::features() {
  using Handler =
      std::function<Answer(const ParsedDocument &, const Request &)>;
  auto OnTree = [this](Handler Handle) {
    return [this, Handle](const Request &Asked) -> Answer {
      auto Found = Documents.find(Asked.Text->uri());
      if (Found == Documents.end() || !Found->second.Parsed)
        return nullptr;
      return Handle(*Found->second.Parsed, Asked);
    };
  };
  constexpr Feature::Needs Whole = Feature::Needs::Document;
  return {
      {"textDocument/semanticTokens/full", "semanticTokensProvider",
       semanticTokenOptions(), Whole,
       OnTree([](const ParsedDocument &Parsed, const Request &) {
         return listSemanticTokens(Parsed, {0, UINT32_MAX});
       })},
      {"textDocument/semanticTokens/range", "semanticTokensProvider",
       semanticTokenOptions(), Whole, OnTree(colourRange)},
      {"textDocument/foldingRange", "foldingRangeProvider", true, Whole,
       OnTree([](const ParsedDocument &Parsed, const Request &) {
         return listFoldingRanges(Parsed);
       })},
      {"textDocument/selectionRange", "selectionRangeProvider", true, Whole,
       OnTree([](const ParsedDocument &Parsed, const Request &Asked) {
         return listSelectionRanges(Parsed, Asked.Params);
       })},
      {"textDocument/documentSymbol", "documentSymbolProvider", true, Whole,
       OnTree([this](const ParsedDocument &Parsed, const Request &Asked) {
         return listSymbols(findDeclarations(Parsed), *Asked.Text, Editor);
       })},
      {"textDocument/completion", "completionProvider", json::Object(),
       Feature::Needs::Cursor,
       OnTree([this](const ParsedDocument &Parsed, const Request &Asked) {
         return complete(Parsed, Asked.Cursor);
       })},
  };
}

} // namespace llgen::lsp
