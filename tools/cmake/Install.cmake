# The installed tree. Its files name each other by relative paths, so it can be
# moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME llgen)
set(here "${CMAKE_CURRENT_LIST_DIR}")
set(staging "${PROJECT_BINARY_DIR}/package")
set(data_dir "${CMAKE_INSTALL_DATADIR}/llgen")
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/llgen")

# Tools and the runtime.
list(TRANSFORM runtime_libraries PREPEND llgen OUTPUT_VARIABLE runtime_targets)
install(TARGETS ${compiled_tools} EXPORT llgenTargets)
install(TARGETS ${runtime_targets} EXPORT llgenRuntimeTargets
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
foreach(library IN LISTS runtime_libraries)
  install(DIRECTORY include/llgen/${library}
          DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/llgen")
  # A cross build compiles these for its target.
  install(DIRECTORY lib/${library} DESTINATION "${data_dir}/runtime"
          PATTERN CMakeLists.txt EXCLUDE)
endforeach()

# The language server's library. It is linked with the very archives of LLVM that
# it was compiled for. LLVM's own package is not used to find them, because that
# needs the user's project to enable C.
install(TARGETS llgenLSP EXPORT llgenLSPTargets
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/llgen/LSP DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/llgen")
set(llvm_libraries)
foreach(library LLVMSupport LLVMDemangle Terminfo::terminfo)
  if(TARGET ${library})
    get_target_property(location ${library} LOCATION)
    list(APPEND llvm_libraries "${location}")
  endif()
endforeach()

# The CMake package.
configure_package_config_file("${here}/llgenConfig.cmake.in" "${staging}/llgenConfig.cmake"
  INSTALL_DESTINATION "${package_dir}" PATH_VARS data_dir CMAKE_INSTALL_INCLUDEDIR
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file("${staging}/llgenConfigVersion.cmake"
  COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
foreach(export llgenTargets llgenRuntimeTargets llgenLSPTargets)
  install(EXPORT ${export} NAMESPACE llgen:: DESTINATION "${package_dir}")
endforeach()
install(FILES "${staging}/llgenConfig.cmake" "${staging}/llgenConfigVersion.cmake"
              "${here}/AddParser.cmake" "${here}/AddTestSuite.cmake"
              "${here}/TargetRuntime.cmake"
        DESTINATION "${package_dir}")

# The pkg-config file.
foreach(dir BINDIR DATADIR INCLUDEDIR)
  file(RELATIVE_PATH lib_to_${dir} "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_${dir}}")
endforeach()
configure_file("${here}/llgen.pc.in" "${staging}/llgen.pc" @ONLY)
install(FILES "${staging}/llgen.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

# The lit support.
_llgen_configure_test_runner("${staging}" "${staging}"
  "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_DATADIR}/llgen")
install(PROGRAMS "${staging}/llgen-test" TYPE BIN)
install(FILES "${staging}/lit.cfg.py" "${staging}/llgen_files.py"
              "${staging}/llgen_script.py" "${staging}/llgen_suite.py"
        DESTINATION "${data_dir}")

# Grammars, editor files and the manual.
install(DIRECTORY grammars tools/editors DESTINATION "${data_dir}"
        PATTERN CMakeLists.txt EXCLUDE PATTERN train.sh EXCLUDE
        PATTERN node_modules EXCLUDE)
if(NOT PROJECT_IS_TOP_LEVEL)
  set(CMAKE_INSTALL_DOCDIR "${CMAKE_INSTALL_DATAROOTDIR}/doc/llgen")
endif()
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# Man pages, each from the tool's --help and its page of the manual.
find_package(Python3 3.8 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(WARNING "llgen: without Python 3.8, no man pages are installed")
  return()
endif()
set(man_pages)
foreach(tool ${compiled_tools} llgen-test)
  if(tool STREQUAL "llgen-test")
    set(program "${PROJECT_BINARY_DIR}/bin/llgen-test")
    set(page "${PROJECT_SOURCE_DIR}/docs/testing-grammars.md")
  else()
    set(program "$<TARGET_FILE:${tool}>")
    set(page "${PROJECT_SOURCE_DIR}/docs/${tool}.md")
  endif()
  add_custom_command(OUTPUT "${staging}/${tool}.1"
    COMMAND Python3::Interpreter "${PROJECT_SOURCE_DIR}/tools/man-page.py"
            "${program}" "${page}" "${staging}/${tool}.1"
    DEPENDS tools/man-page.py "${program}" "${page}"
    VERBATIM)
  list(APPEND man_pages "${staging}/${tool}.1")
endforeach()
add_custom_target(llgen-man ALL DEPENDS ${man_pages})
install(FILES ${man_pages} DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
