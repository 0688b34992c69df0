# Finds LLVM, and defines llgenLLVM for the code that uses its Support library.

# Left to itself, CMake takes any one of several LLVMs that are side by side.
# Prefer that of llvm-config, and then the newest that llgen is known to build
# with. LLVM_ROOT and CMAKE_PREFIX_PATH come before these hints.
set(llvm_hints)
if(NOT LLVM_DIR)
  foreach(suffix "" -19 -18 -17 -16 -15 -14)
    execute_process(COMMAND llvm-config${suffix} --version --cmakedir
                    OUTPUT_VARIABLE answer ERROR_QUIET)
    if(answer MATCHES "^1[4-9][.][^\n]*\n([^\n]+)")
      list(APPEND llvm_hints "${CMAKE_MATCH_1}")
    endif()
  endforeach()
endif()
find_package(LLVM REQUIRED CONFIG HINTS ${llvm_hints})
if(LLVM_VERSION_MAJOR LESS 14)
  message(FATAL_ERROR "llgen needs LLVM 14 or later, but ${LLVM_DIR} has "
                      "${LLVM_PACKAGE_VERSION}; set LLVM_DIR to another")
endif()
message(STATUS "llgen: using LLVM ${LLVM_PACKAGE_VERSION} from ${LLVM_DIR}")

# LLVMSupport is the static component, also where the shared libLLVM exists.
add_library(llgenLLVM INTERFACE)
target_include_directories(llgenLLVM SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(llgenLLVM INTERFACE LLVMSupport)
# It names libraries that no tool calls, such as Z3.
target_link_options(llgenLLVM INTERFACE $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)
if(NOT LLVM_ENABLE_RTTI)
  target_compile_options(llgenLLVM INTERFACE -fno-rtti)
endif()
