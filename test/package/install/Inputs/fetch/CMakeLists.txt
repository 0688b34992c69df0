cmake_minimum_required(VERSION 3.21)
project(user CXX)

# Names that llgen's own build has too.
foreach(name bench calc desk json-format json-parser parse-c update-bootstrap)
  add_custom_target(${name})
endforeach()

include(FetchContent)
FetchContent_Declare(llgen GIT_REPOSITORY "${URL}" GIT_TAG main)
FetchContent_MakeAvailable(llgen)

llgen_add_parser(sum sum.llg)
add_executable(user user.cpp)
target_link_libraries(user PRIVATE sum)

# The targets that end in _gen come from LLVM's package.
function(check_names directory)
  get_directory_property(targets DIRECTORY "${directory}" BUILDSYSTEM_TARGETS)
  list(FILTER targets EXCLUDE REGEX "^llgen|_gen$")
  if(targets)
    message(SEND_ERROR "${directory} defines ${targets}")
  endif()
  get_directory_property(children DIRECTORY "${directory}" SUBDIRECTORIES)
  foreach(child IN LISTS children)
    check_names("${child}")
  endforeach()
endfunction()
check_names("${llgen_SOURCE_DIR}")

if(NOT EXISTS "${LLGEN_GRAMMAR_DIR}/json/json.llg")
  message(SEND_ERROR "LLGEN_GRAMMAR_DIR is '${LLGEN_GRAMMAR_DIR}'")
endif()
