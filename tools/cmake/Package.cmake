# What `cpack` makes of the installed tree: a Debian package by default.

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The llgen developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
"llgen turns one grammar file into a C++17 lexer and parser that mends syntax
errors. This package has the tools, the runtime's headers and static libraries,
CMake and pkg-config files, and grammars for several languages.")
set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "/build[^/]*/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# Depends lists the shared libraries that the tools load. LLVM is not one.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Generated parsers need a compiler, and llgen-test needs Python and lit.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "g++ | c++-compiler, python3 (>= 3.8), llvm-${LLVM_VERSION_MAJOR}-tools")
# A language server round a compiled parser links LLVM's Support library.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "cmake (>= 3.21), pkg-config, llvm-${LLVM_VERSION_MAJOR}-dev")
include(CPack)
