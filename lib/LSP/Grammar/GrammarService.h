//===- GrammarService.h - The language of grammar files ---------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_GRAMMAR_GRAMMARSERVICE_H
#define LLGEN_LIB_LSP_GRAMMAR_GRAMMARSERVICE_H

#include "../Service.h"
#include "Project.h"

namespace llgen::lsp {

/// Serves .llg files, by the passes that llgen itself runs on them.
class GrammarService : public Service {
public:
  GrammarService(Client &Editor, Workspace &Files, CompileOptions Options)
      : Service(Editor, Files), Grammars(Files, Options) {}

  std::vector<Feature> features() override;
  Findings diagnose() override;

private:
  Project Grammars;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_GRAMMAR_GRAMMARSERVICE_H
