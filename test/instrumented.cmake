# The initial cache (cmake -C) of the build that `tools/dev.sh full` and `fuzz`
# use: Clang and LLVM 19, with assertions, ASan, UBSan, source coverage and
# libFuzzer's feedback.

set(CMAKE_C_COMPILER clang-14 CACHE FILEPATH "")
set(CMAKE_CXX_COMPILER clang++-14 CACHE FILEPATH "")
set(LLVM_DIR /usr/lib/llvm-19/lib/cmake/llvm CACHE PATH "")
set(LLGEN_INSTRUMENTED ON CACHE BOOL "")
set(LLGEN_ENABLE_ASSERTIONS ON CACHE BOOL "")

# The code that tests compile gets these too.
set(CMAKE_CXX_FLAGS
  "-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
  CACHE STRING "" FORCE)

set(ignored "\"${CMAKE_CURRENT_LIST_DIR}/uninstrumented.txt\"")
set(profile "\"-fprofile-instr-generate=${CMAKE_BINARY_DIR}/profiles/%m.profraw\"")
set(CMAKE_CXX_FLAGS_RELEASE
  "-O1 -gline-tables-only -fsanitize=fuzzer-no-link -fsanitize-ignorelist=${ignored} \
${profile} -fcoverage-mapping -fprofile-list=${ignored}"
  CACHE STRING "" FORCE)
set(CMAKE_EXE_LINKER_FLAGS "-fuse-ld=lld-14 ${profile}" CACHE STRING "" FORCE)
