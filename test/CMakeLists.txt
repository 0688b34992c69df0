find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_program(LLGEN_FILECHECK FileCheck HINTS "${LLVM_TOOLS_BINARY_DIR}" REQUIRED)
find_program(LLGEN_NOT not HINTS "${LLVM_TOOLS_BINARY_DIR}" REQUIRED)
find_program(LLGEN_SPLIT_FILE split-file HINTS "${LLVM_TOOLS_BINARY_DIR}" REQUIRED)
find_program(LLGEN_LIT NAMES lit.py llvm-lit lit REQUIRED
  HINTS "${LLVM_INSTALL_PREFIX}/build/utils/lit" "${LLVM_TOOLS_BINARY_DIR}")

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
add_test(NAME lit COMMAND Python3::Interpreter "${LLGEN_LIT}" -sv
                          "${CMAKE_CURRENT_BINARY_DIR}")

add_subdirectory(bench)
add_subdirectory(fuzz)
add_subdirectory(tools/lsp)
add_subdirectory(tools/suites)
