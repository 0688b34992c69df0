llgen_tool(llgen-lsp ReloadingService.cpp llgen-lsp.cpp LINK llgenGrammarLSP)
