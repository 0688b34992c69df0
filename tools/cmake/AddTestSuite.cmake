# llgen_add_test_suite(<name> <folder> [GRAMMAR <grammar>] [PARSER <target>])
#
# Adds the CTest test <name>, which runs llgen-test on <folder>, and the target
# <name>-update, which refreshes its expected output. PARSER names a MAIN parser
# to run in place of llgen-parse.
function(llgen_add_test_suite name folder)
  cmake_parse_arguments(PARSE_ARGV 2 ARG "" "GRAMMAR;PARSER" "")
  if(ARG_UNPARSED_ARGUMENTS OR ARG_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "llgen_add_test_suite: bad arguments: "
                        ${ARG_UNPARSED_ARGUMENTS} ${ARG_KEYWORDS_MISSING_VALUES})
  endif()

  get_filename_component(folder "${folder}" ABSOLUTE)
  set(command "$<TARGET_FILE_DIR:llgen::llgen>/llgen-test" "${folder}")
  if(ARG_GRAMMAR)
    get_filename_component(grammar "${ARG_GRAMMAR}" ABSOLUTE)
    list(APPEND command "--grammar=${grammar}")
  endif()
  if(ARG_PARSER)
    list(APPEND command "--parser=$<TARGET_FILE:${ARG_PARSER}>")
  endif()

  add_test(NAME ${name} COMMAND ${command})
  add_custom_target(${name}-update COMMAND ${command} --update VERBATIM)
  add_dependencies(${name}-update llgen::llgen-parse llgen::llgen-dump ${ARG_PARSER})
  # As a subproject, llgen builds these only for a target that needs them.
  if(NOT TARGET llgen-test-tools AND TARGET llgen-parse)
    add_custom_target(llgen-test-tools ALL)
    add_dependencies(llgen-test-tools llgen-parse llgen-dump)
  endif()
endfunction()
