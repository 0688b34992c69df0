# Unpacks a tree-sitter grammar's npm package into a directory of its name.
# usage: cmake -D PACKAGE=NAME -D VERSION=X.Y.Z -D SHA256=SUM -P Fetch.cmake

set(archive "${CMAKE_CURRENT_BINARY_DIR}/${PACKAGE}-${VERSION}.tgz")
execute_process(COMMAND npm pack --silent --prefer-offline "${PACKAGE}@${VERSION}"
  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
file(SHA256 "${archive}" sum)
if(NOT sum STREQUAL SHA256)
  message(FATAL_ERROR "${archive} has the SHA-256 ${sum}, not ${SHA256}")
endif()
file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${PACKAGE}")

# A large grammar turns the optimiser off to save compile time.
set(parser "${CMAKE_CURRENT_BINARY_DIR}/${PACKAGE}/package/src/parser.c")
file(READ "${parser}" text)
string(REGEX REPLACE "#pragma (GCC|clang) optimize[^\n]*" "" text "${text}")
file(WRITE "${parser}" "${text}")
