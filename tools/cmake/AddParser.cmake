# llgen_add_parser(<target> <grammar> [MAIN] [OPTIONS <llgen option>...])
#
# Generates a parser from <grammar> and defines <target> from it: a static
# library whose users can include NAME.h and NAME.ast.h, or with MAIN an
# executable.
#
# The build must know llgen's inputs and outputs before llgen exists, so
# %grammar and %model are read here, when CMake configures. Imported files are
# found later, through a depfile.

# Sets <result> to the text of <grammar>, less its comments.
function(_llgen_read_grammar result grammar)
  # STRINGS decodes by a byte-order mark, and gives a list of lines.
  file(READ "${grammar}" mark LIMIT 3 HEX)
  if(mark MATCHES "^(efbbbf|fffe|feff)")
    file(STRINGS "${grammar}" text)
    string(REGEX REPLACE "([^\\]);" "\\1\n" text "${text}")
  else()
    file(READ "${grammar}" text)
    string(REPLACE "\r" "\n" text "${text}")
  endif()
  # An opener counts after white space, which spares most literals and patterns.
  # "(*" needs it on both sides, which spares C++.
  set(line "//[^\n]*")
  set(slash "/[*][^*]*[*]+([^*/][^*]*[*]+)*/")
  set(paren "[(][*][ \t\n][^*]*[*]+([^*)][^*]*[*]+)*[)]")
  string(REGEX REPLACE "[ \t\n](${line}|${slash}|${paren})" "\n" text "\n${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Sets <result> to what follows <directive> and matches <argument>, or to
# nothing. A directive that starts a line is less likely to be in a C++ string.
function(_llgen_find_directive result text directive argument)
  set(pattern "%${directive}[ \t\n]*(${argument})")
  set(${result} "" PARENT_SCOPE)
  foreach(start "\n[ \t]*" "[^\"']")
    if(text MATCHES "${start}${pattern}")
      set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# Sets <name_result> to the stem of the files that llgen writes for <grammar>,
# <model_result> to the path of its model, if it has one, and <imports_result>
# to whether it may import files.
function(_llgen_scan_grammar name_result model_result imports_result grammar)
  set(text "")
  get_source_file_property(generated "${grammar}" GENERATED)
  if(NOT generated)
    _llgen_read_grammar(text "${grammar}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${grammar}")
  endif()

  _llgen_find_directive(name "${text}" "[Gg][Rr][Aa][Mm][Mm][Aa][Rr][ \t\n]"
                        "[A-Za-z_][A-Za-z0-9_]*")
  if(name STREQUAL "")
    get_filename_component(stem "${grammar}" NAME_WLE)
    string(MAKE_C_IDENTIFIER "${stem}" name)
  endif()
  set(${name_result} "${name}" PARENT_SCOPE)

  if(generated OR text MATCHES "%[Ii][Mm][Pp][Oo][Rr][Tt]")
    set(${imports_result} TRUE PARENT_SCOPE)
  else()
    set(${imports_result} FALSE PARENT_SCOPE)
  endif()

  _llgen_find_directive(model "${text}" "[Mm][Oo][Dd][Ee][Ll]" "\"[^\"\n]+\"|'[^'\n]+'")
  if(model MATCHES "^.(.*).$")
    get_filename_component(folder "${grammar}" DIRECTORY)
    get_filename_component(model "${CMAKE_MATCH_1}" ABSOLUTE BASE_DIR "${folder}")
  endif()
  set(${model_result} "${model}" PARENT_SCOPE)
endfunction()

# Sets <result> to the stems of the system headers that a NAME.h must not hide:
# those of ISO C, and those that the standard libraries and llgen's runtime
# include. llgen is compiled with this list too.
function(_llgen_system_headers result)
  set(${result}
    assert complex ctype errno fenv float inttypes iso646 limits locale math
    setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib
    string tgmath threads time uchar wchar wctype
    alloca endian fcntl features io libintl malloc nl_types poll process pthread
    sched semaphore strings syscall syslimits unistd windows xlocale
    PARENT_SCOPE)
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
  _llgen_scan_grammar(name model imports "${grammar}")

  _llgen_system_headers(system_headers)
  if(name IN_LIST system_headers AND NOT MSVC)
    set(quoted_only TRUE)
    list(APPEND ARG_OPTIONS --iquote)
  else()
    set(quoted_only FALSE)
  endif()

  # llgen leaves unchanged files alone, so a stamp records that it has run.
  set(dir "${CMAKE_CURRENT_BINARY_DIR}/${target}.llgen")
  set(stamp "${dir}/${name}.stamp")
  set(files "${dir}/${name}.cpp" "${dir}/${name}.h")
  if(NOT "--no-views" IN_LIST ARG_OPTIONS)
    list(APPEND files "${dir}/${name}.ast.h")
  endif()
  set(inputs "${grammar}" ${model} "$<TARGET_FILE:llgen::llgen>")
  if(CMAKE_GENERATOR MATCHES "Make")
    # Make has no rule for a byproduct. So each file gets a rule that does
    # nothing, and the stamp, which depends on it, is stale if it is missing.
    foreach(file IN LISTS files)
      add_custom_command(OUTPUT "${file}" COMMAND "${CMAKE_COMMAND}" -E true
                         COMMENT "" VERBATIM)
    endforeach()
    list(APPEND inputs ${files})
    set(byproducts "")
  else()
    set(byproducts ${files})
  endif()

  set(depfile "")
  file(RELATIVE_PATH subdir "${CMAKE_BINARY_DIR}" "${dir}")
  if(imports AND CMAKE_GENERATOR MATCHES "Make" AND subdir MATCHES "[ #$]")
    # With a DEPFILE in such a folder, CMake escapes one of its own paths twice,
    # and Make stops. So llgen runs at every build instead.
    add_custom_command(OUTPUT "${dir}/always" COMMAND "${CMAKE_COMMAND}" -E true
                       COMMENT "" VERBATIM)
    set_source_files_properties("${dir}/always" PROPERTIES SYMBOLIC TRUE)
    list(APPEND inputs "${dir}/always")
  elseif(imports)
    set(depfile DEPFILE "${dir}/${name}.d")
    list(APPEND ARG_OPTIONS "--depfile=${dir}/${name}.d" "--depfile-target=${stamp}")
  endif()
  add_custom_command(
    OUTPUT "${stamp}"
    BYPRODUCTS ${byproducts}
    COMMAND llgen::llgen "${grammar}" -o "${dir}" ${ARG_OPTIONS}
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
    DEPENDS ${inputs}
    ${depfile}
    COMMENT "Generating the ${name} parser"
    VERBATIM)

  if(ARG_MAIN)
    add_executable(${target} ${files} "${stamp}")
    target_link_libraries(${target} PRIVATE llgen::Driver)
  else()
    add_library(${target} STATIC ${files} "${stamp}")
  endif()
  target_link_libraries(${target} PUBLIC llgen::Repair llgen::Runtime)
  if(quoted_only)
    # Then #include "time.h" is the parser, and <time.h> is still the system's.
    target_compile_options(${target} PUBLIC
      "$<BUILD_INTERFACE:$<$<COMPILE_LANGUAGE:CXX>:-iquote${dir}>>")
  else()
    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${dir}>")
  endif()
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${grammar_dir}>")
endfunction()
