llgen_tool(llgen-parse General.cpp llgen-parse.cpp LINK llgenDriver)

# llgen-parse often runs on one small file, and starts sooner with a static C++
# library. Sanitizers need the shared one.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  include(CheckLinkerFlag)
  set(static_runtime -static-libstdc++ -static-libgcc)
  check_linker_flag(CXX "${static_runtime}" LLGEN_HAS_STATIC_LIBSTDCXX)
  if(LLGEN_HAS_STATIC_LIBSTDCXX)
    target_link_options(llgen-parse PRIVATE ${static_runtime})
  endif()
endif()
