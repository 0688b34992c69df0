//===- ReloadingService.h - A language that is being designed ---*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_LSP_RELOADINGSERVICE_H
#define LLGEN_TOOLS_LLGEN_LSP_RELOADINGSERVICE_H

#include "LSP/LanguageService.h"
#include "llgen/Tables/Compile.h"

namespace llgen::lsp {

/// Serves the language of a grammar file, by its tables. It compiles the
/// grammar again when one of its files changes on disk, and keeps the last good
/// tables while that fails.
class ReloadingService : public LanguageService {
public:
  ReloadingService(Client &Editor, Workspace &Files, std::string Path,
                   CompileOptions Options)
      : LanguageService(Editor, Files), Path(std::move(Path)),
        Options(Options) {}

  Findings diagnose() override;

private:
  struct Loaded {
    std::unique_ptr<Compilation> Compiled;
    detail::Language Lang;
  };

  llvm::Expected<std::unique_ptr<Compilation>> compileSaved();
  void reload();

  std::string Path;
  CompileOptions Options;
  /// The files of the last attempt, good or not.
  std::optional<Dependencies> Read;
  std::unique_ptr<Loaded> Current;
  bool HasFailed = false;
};

} // namespace llgen::lsp

#endif // LLGEN_TOOLS_LLGEN_LSP_RELOADINGSERVICE_H
