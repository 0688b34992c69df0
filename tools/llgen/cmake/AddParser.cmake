# llgen_add_parser(<target> <grammar> [MAIN] [OPTIONS <llgen option>...])
#
# Generates a parser from <grammar> and defines <target> from it: a static
# library whose users can include NAME.h, or with MAIN an executable.

# Sets <result> to the stem of the files that llgen writes for <grammar>.
function(_llgen_grammar_name result grammar)
  file(READ "${grammar}" text)
  set(directive "%[Gg][Rr][Aa][Mm][Mm][Aa][Rr][ \t\r\n]+([A-Za-z_][A-Za-z0-9_]*)")
  string(REGEX REPLACE "(^|[ \t\n])//[^\n]*" "\n" text "${text}")
  if(text MATCHES "(^|\n)[ \t]*${directive}")
    set(name "${CMAKE_MATCH_2}")
  elseif(text MATCHES "${directive}")
    set(name "${CMAKE_MATCH_1}")
  else()
    get_filename_component(stem "${grammar}" NAME_WLE)
    string(MAKE_C_IDENTIFIER "${stem}" name)
  endif()
  set(${result} "${name}" PARENT_SCOPE)
endfunction()

function(llgen_add_parser target grammar)
  cmake_parse_arguments(PARSE_ARGV 2 ARG "MAIN" "" "OPTIONS")
  if(ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR
      "llgen_add_parser: unknown arguments: ${ARG_UNPARSED_ARGUMENTS}")
  endif()
  if(ARG_MAIN)
    list(APPEND ARG_OPTIONS --main)
  endif()

  get_filename_component(grammar "${grammar}" ABSOLUTE)
  get_filename_component(grammar_dir "${grammar}" DIRECTORY)
  file(GLOB models CONFIGURE_DEPENDS "${grammar_dir}/*.model")
  _llgen_grammar_name(name "${grammar}")
  # An edit may rename the grammar, and with it the files.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${grammar}")

  # llgen leaves unchanged files alone, so a stamp records that it has run.
  set(dir "${CMAKE_CURRENT_BINARY_DIR}/${target}.llgen")
  set(stamp "${dir}/${name}.stamp")
  set(files "${dir}/${name}.cpp" "${dir}/${name}.h")
  add_custom_command(
    OUTPUT "${stamp}"
    BYPRODUCTS ${files}
    COMMAND llgen::llgen "${grammar}" -o "${dir}" ${ARG_OPTIONS}
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
    DEPENDS "${grammar}" ${models} "$<TARGET_FILE:llgen::llgen>"
    COMMENT "Generating the ${name} parser"
    VERBATIM)

  if(ARG_MAIN)
    add_executable(${target} ${files} "${stamp}")
    target_link_libraries(${target} PRIVATE llgen::Driver)
  else()
    add_library(${target} STATIC ${files} "${stamp}")
  endif()
  target_link_libraries(${target} PUBLIC llgen::Repair llgen::Runtime)
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${dir}>" "$<BUILD_INTERFACE:${grammar_dir}>")
endfunction()
