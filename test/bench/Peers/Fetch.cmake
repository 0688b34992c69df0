# Unpacks an npm package into a directory of its name. None of it is run.
# usage: cmake -D PACKAGE=NAME -D VERSION=X.Y.Z -D SHA256=SUM -P Fetch.cmake

set(archive "${CMAKE_CURRENT_BINARY_DIR}/${PACKAGE}-${VERSION}.tgz")
execute_process(COMMAND npm pack --silent --prefer-offline "${PACKAGE}@${VERSION}"
  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
file(SHA256 "${archive}" sum)
if(NOT sum STREQUAL SHA256)
  message(FATAL_ERROR "${archive} has the SHA-256 ${sum}, not ${SHA256}")
endif()
file(ARCHIVE_EXTRACT INPUT "${archive}" DESTINATION "${PACKAGE}")
# The archive's dates are older than any build.
file(TOUCH_NOCREATE "${PACKAGE}/package/src/parser.c")
