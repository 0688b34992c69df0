//===- LanguageService.h - A grammar's own language -------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_LANGUAGESERVICE_H
#define LLGEN_LIB_LSP_LANGUAGESERVICE_H

#include "ParsedDocument.h"
#include "Service.h"

namespace llgen::lsp {

/// Serves the language of a parser, from its tables and its trees alone.
class LanguageService : public Service {
public:
  using Service::Service;

  /// Parses every document with \p New from now on. Until the first call, there
  /// are no diagnostics, and each feature answers with null.
  void setParser(FrontEnd New);

  std::vector<Feature> features() override;
  Findings diagnose() override;

private:
  struct Checked {
    Snapshot Text;
    /// Empty if the user's code has thrown an exception.
    std::optional<ParsedDocument> Parsed;
    std::vector<Finding> Found;
  };

  Checked check(const Snapshot &Text) const;
  Answer complete(const ParsedDocument &Parsed, std::uint32_t Cursor) const;

  std::optional<FrontEnd> Parser;
  /// By URI.
  std::map<std::string, Checked> Documents;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_LANGUAGESERVICE_H
