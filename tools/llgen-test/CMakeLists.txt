# The build tree has the layout of an install, so one script serves both.
set(script "${PROJECT_BINARY_DIR}/bin/llgen-test")
configure_file(llgen-test.py "${script}" @ONLY)
foreach(file lit.cfg.py llgen_suite.py)
  configure_file(${file} "${PROJECT_BINARY_DIR}/share/llgen/${file}" COPYONLY)
endforeach()
include(AddTestSuite.cmake)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME llgen)
install(PROGRAMS "${script}" TYPE BIN)
install(FILES lit.cfg.py llgen_suite.py DESTINATION share/llgen)
install(FILES AddTestSuite.cmake DESTINATION lib/cmake/llgen)
