llgen_add_parser(checked-lsp Inputs/checked.llg LSP CHECK sample::check)
target_sources(checked-lsp PRIVATE Inputs/check.cpp)
