//===- ReloadingService.cpp - A language that is being designed -----------===//

#include "ReloadingService.h"
#include "common/Load.h"
#include "common/Tool.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Repair/Repair.h"

using namespace llgen;
using namespace llgen::lsp;

static llvm::Error firstError(Reporter &Report, const SourceSet &Sources) {
  Diagnostic &D = *llvm::find_if(Report.Diagnostics, [](const Diagnostic &D) {
    return D.Severity == Diagnostic::Level::Error;
  });
  const Source &File = Sources.locate(D);
  const Position At = File.position(D.Where.Begin);
  return failure(File.name() + ":" + llvm::Twine(At.Line) + ":" +
                 llvm::Twine(At.Column) + ": " + D.Message);
}

llvm::Expected<std::unique_ptr<Compilation>> ReloadingService::compileSaved() {
  Read.emplace(Files, Dependencies::From::Disk);
  auto Open = [&](const std::string &File) { return Read->readSource(File); };
  llvm::Expected<Source> First = Open(Path);
  if (!First)
    return First.takeError();

  // The model is watched even if it is what keeps the grammar from compiling.
  SourceSet Peeked(*First, Open);
  Reporter Ignored;
  if (std::optional<Grammar> G = readGrammar(Peeked, Ignored);
      G && G->ModelPath)
    llvm::consumeError(
        Read->read(pathFrom(Path, G->ModelPath->Text)).takeError());

  SourceSet Sources(*First, Open);
  Reporter Report;
  std::unique_ptr<Compilation> C = compile(Sources, Options, Report);
  if (C) {
    refuseCode(C->Written, "build a server with LSP in llgen_add_parser",
               Report);
    refusePatternless(C->Written, Report);
  }
  if (Report.hasErrors())
    return firstError(Report, Sources);
  return C;
}

void ReloadingService::reload() {
  const bool IsFirst = !Read;
  llvm::Expected<std::unique_ptr<Compilation>> Compiled = compileSaved();
  if (!Compiled) {
    HasFailed = true;
    return Editor.show(Current ? Urgency::Warning : Urgency::Error,
                       llvm::toString(Compiled.takeError()) +
                           (Current ? " (the last good grammar stays in use)"
                                    : " (nothing is checked until this is "
                                      "mended)"));
  }

  auto Next = std::make_unique<Loaded>();
  Next->Compiled = std::move(*Compiled);
  Next->Lang.Table = &Next->Compiled->Table.View;
  setParser({Next->Lang,
             [&Lang = Next->Lang](Source &Src, const ParseOptions &Asked) {
               detail::Semantics NoActions;
               return detail::parse(Lang, 0, Src, NoActions, Asked);
             }});
  // The old trees are gone now, so their tables may go.
  Current = std::move(Next);

  if (std::exchange(HasFailed, false))
    Editor.show(Urgency::Info, "'" + Path + "' is loaded");
  if (!IsFirst && Editor.supports("workspace.semanticTokens.refreshSupport"))
    Editor.ask("workspace/semanticTokens/refresh");
}

Findings ReloadingService::diagnose() {
  if (!Read || !Read->areFresh())
    reload();
  return LanguageService::diagnose();
}
