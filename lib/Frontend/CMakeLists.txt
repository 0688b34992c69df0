llgen_library(Frontend
  Builder.cpp
  CheckActions.cpp
  CheckTemplates.cpp
  CppText.cpp
  ExpandTemplates.cpp
  File.cpp
  Files.cpp
  Frontend.cpp
  Generated/llg.cpp
  Literal.cpp
  Merge.cpp
  ResolveContext.cpp
  ResolveDirectives.cpp
  ResolveRules.cpp
  ResolveTokens.cpp
  Symbols.cpp
  UnknownDirectives.cpp
  Wildcards.cpp
  LINK llgenGrammar llgenRepair)
target_include_directories(llgenFrontend PRIVATE .)
# Only the language server needs this, so llgen is built without it.
llgen_library(Occurrences Occurrences.cpp LINK llgenFrontend)
add_subdirectory(Import)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

# Generated/ is committed, because llgen needs it to read its own grammar.
# test/grammar/frontend/bootstrap.test runs the same command.
add_custom_target(update-bootstrap
  COMMAND llgen grammars/llgen/llgen.llg --strict -Werror --style=table
          --no-line-directives --no-views -o lib/Frontend/Generated
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Generating the grammar-file parser"
  VERBATIM)
