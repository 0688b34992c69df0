#!/usr/bin/env bash
# Builds, tests and demonstrates llgen, first installing what Debian lacks.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build
# One build with the other compiler and LLVM serves the sanitizers, coverage and
# the fuzzers.
instrumented=$root/build-instrumented

full_steps=(slow threads stack sanitize coverage)
fuzzers=(grammar import compose pattern model json c lsp)
# The percentage of the lines of lib/ that the tests must run.
least_coverage=90

build_packages=(g++ cmake ninja-build ccache llvm-14-dev zlib1g-dev)
test_packages=(llvm-14-tools git python3 libgtest-dev libgmock-dev
  make pkg-config groff-base dpkg-dev file)
# Independent parsers and real programs that the shipped grammars are held to.
# The tests that use them are unsupported where they are absent.
oracle_packages=(clang-14 lua5.4 lua-penlight nmap-common libstb-dev
  libgm2-12-dev fp-compiler bison vim neovim graphviz g++-mingw-w64-x86-64
  libc++-14-dev libc++abi-14-dev libclang-rt-14-dev openjdk-17-source
  antlr4 golang-1.19-go golang-1.19-src python3.11 libpython3.11-stdlib
  libpython3.11-testsuite)
oracle_modules=(acorn@8.8.2 test262-parser-tests@0.0.5 typescript@4.9.5)
peer_packages=(bison flex re2c coco-cpp rapidjson-dev libsimdjson-dev
  libtree-sitter-dev)
bench_packages=(lua5.4 nmap-common duktape-dev libstb-dev openjdk-17-source time)
instrumented_packages=(clang-14 libclang-rt-14-dev lld-14 llvm-19-dev
  llvm-19-tools libzstd-dev)
lint_packages=(clang-format-14 clang-tidy-14 flake8 mypy shellcheck lua-check)

usage() {
  cat <<END
usage: tools/dev.sh COMMAND
  demo    generate a JSON parser, compile it, and repair a broken file
  build   build the tools and the shipped parsers into build/bin
  test    build, then run the lit and unit tests
  full [STEP...]
          run the checks that are too slow for test
          (${full_steps[*]})
  fuzz [SECONDS [TARGET...]]
          run each fuzzer, for ten minutes by default
          (${fuzzers[*]})
  bench   time llgen's parsers beside their peers
  lint    check formatting, and run the linters and the type checker
END
}

need() {
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system; assuming the equivalents of: $*" >&2
    return
  fi
  local package missing=() sudo=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing missing packages: ${missing[*]}" >&2
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Debian's npm conflicts with other builds of Node.js, which bring their own.
need_npm() {
  command -v npm >/dev/null || need npm
}

# The packages of npm go where test/languages/javascript looks for them.
need_oracles() {
  local folder=$HOME/.cache/llgen/npm
  need "${oracle_packages[@]}"
  need_editor_modules
  [[ $(cat "$folder/installed" 2>/dev/null) != "${oracle_modules[*]}" ]] || return 0
  need_npm
  echo "Installing into $folder: ${oracle_modules[*]}" >&2
  npm install --loglevel=error --prefix "$folder" --no-save --no-audit \
    --ignore-scripts "${oracle_modules[@]}" >&2
  echo "${oracle_modules[*]}" >"$folder/installed"
}

# The VS Code extension's packages, which also test the language server. Its
# package.json pins their versions.
need_editor_modules() {
  local folder=$HOME/.cache/llgen/editors
  local wanted=$root/tools/editors/vscode/package.json
  ! cmp -s "$wanted" "$folder/installed" || return 0
  need_npm
  echo "Installing into $folder: the packages of $wanted" >&2
  mkdir -p "$folder"
  cp "$wanted" "$folder"
  npm install --loglevel=error --prefix "$folder" --no-package-lock --no-audit \
    --no-fund --ignore-scripts >&2
  cp "$wanted" "$folder/installed"
}

# generate FOLDER OPTION...
generate() {
  local options=(-DCMAKE_BUILD_TYPE=Release -DLLGEN_WERROR=ON)
  if command -v ccache >/dev/null; then
    options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    export CCACHE_BASEDIR=$root
  fi
  cmake -S "$root" -G Ninja --log-level=WARNING "${options[@]}" -B "$@"
}

# configure TESTS [ASSERTIONS]: each is ON or OFF, and the tests have assertions.
configure() {
  local options=(-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DLLGEN_BUILD_TESTS="$1"
    -DLLGEN_ENABLE_ASSERTIONS="${2:-$1}")
  local llvm=${LLVM_DIR:-/usr/lib/llvm-14/lib/cmake/llvm}
  [[ ! -d $llvm ]] || options+=(-DLLVM_DIR="$llvm")
  generate "$build" "${options[@]}"
}

compile() {
  cmake --build "$build" -j "$(nproc)" "$@"
}

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

demo() {
  mkdir -p "$build/demo"
  cd "$build/demo"
  rm -rf json
  PATH=$build/bin:$PATH
  cp "$root/grammars/json/json.llg" .
  printf '%s\n' '{' '  "name": "llgen"' '  "tags": ["parser", "repair",' \
    '  "speed": 3.2,' '  "stable": ture' '}' >broken.json
  show llgen json.llg --standalone --main -o json
  show sh -c 'c++ -std=c++17 json/*.cpp -pthread -o check-json'
  show cat broken.json
  # Exit code 1 means that errors were found.
  show ./check-json --fix broken.json || (($? == 1))
}

# build_instrumented TARGET...
build_instrumented() {
  need "${build_packages[@]}" "${test_packages[@]}" \
    "${instrumented_packages[@]}"
  generate "$instrumented" -C "$root/test/instrumented.cmake"
  cmake --build "$instrumented" -j "$(nproc)" --target "$@"
}

# run_slow_tests TEST...: paths are relative to test/.
run_slow_tests() {
  local lit
  lit=$(sed -n 's/^LLGEN_LIT:[A-Z]*=//p' "$build/CMakeCache.txt")
  (cd "$build/test" && python3 "$lit" -sv --param full "$@")
}

build_tests() {
  need "${build_packages[@]}" "${test_packages[@]}"
  need_oracles
  configure ON
  compile
}

full_slow() {
  local tests
  # One of them builds against the other LLVM.
  need "${instrumented_packages[@]}"
  build_tests
  mapfile -t tests < <(cd "$root/test" &&
    grep -rlE --exclude-dir=threads 'REQUIRES:.*\<full\>' .)
  run_slow_tests "${tests[@]}"
}

full_threads() {
  build_tests
  run_slow_tests emit/threads
}

full_stack() {
  build_tests
  # A soft limit, so that the compilers that tests run can raise theirs.
  (ulimit -S -s 256 && ctest --test-dir "$build" --output-on-failure)
}

full_sanitize() {
  local reports=$instrumented/reports status=0
  need_oracles
  build_instrumented all
  rm -rf "$reports" "$instrumented/profiles" "$instrumented/tests.profdata"
  mkdir "$reports"
  # LLVM's allocators poison memory in llgen's copies of their inline functions,
  # and LLVM's own copies never unpoison it.
  local checks=allow_user_poisoning=0:detect_stack_use_after_return=1
  # Many tests expect a failure or discard standard error, so reports go to files.
  ASAN_OPTIONS="$checks:log_path='$reports/report'" \
    UBSAN_OPTIONS=print_stacktrace=1 \
    ctest --test-dir "$instrumented" --output-on-failure || status=$?
  llvm-profdata-14 merge -sparse "$instrumented"/profiles/* \
    -o "$instrumented/tests.profdata"
  if compgen -G "$reports/*" >/dev/null; then
    cat "$reports"/* >&2
    return 1
  fi
  return "$status"
}

# Reads the profile of the last sanitize step.
full_coverage() {
  local profile=$instrumented/tests.profdata programs
  [[ -f $profile ]] || full_sanitize
  mapfile -t programs < <(find "$instrumented"/{bin,unittests} -maxdepth 1 \
    -type f -executable ! -name 'fuzz-*' ! -name llgen-test)
  local options=("$instrumented/bin/llgen" "${programs[@]/#/-object=}"
    -instr-profile="$profile" -ignore-filename-regex=/Generated/ "$root/lib")
  llvm-cov-14 show "${options[@]}" -output-dir="$instrumented/coverage"
  llvm-cov-14 report "${options[@]}" -show-{region,branch}-summary=false |
    awk -v least="$least_coverage" '
      $NF ~ /%$/ && ($NF + 0 < least || $1 == "TOTAL") {
        printf "%8s of %5d lines  %s\n", $NF, $(NF - 2), $1
      }
      $1 == "TOTAL" { total = $NF + 0 }
      END { exit total < least }'
}

# among WHAT KNOWN WORD...: exits unless each word is in the list KNOWN.
among() {
  local word
  for word in "${@:3}"; do
    if [[ " $2 " != *" $word "* ]]; then
      echo "tools/dev.sh: unknown $1 '$word'; choose from: $2" >&2
      exit 2
    fi
  done
}

full() {
  local step
  (($#)) || set -- "${full_steps[@]}"
  among step "${full_steps[*]}" "$@"
  for step; do
    "full_$step"
    echo "Passed: $step"
  done
}

fuzz() {
  local seconds=${1:-600} targets=("${@:2}") target
  if [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    usage >&2
    exit 2
  fi
  ((${#targets[@]})) || targets=("${fuzzers[@]}")
  among fuzzer "${fuzzers[*]}" "${targets[@]}"
  build_instrumented "${targets[@]/#/fuzz-}"
  for target in "${targets[@]}"; do
    python3 "$root/test/fuzz/run.py" "$instrumented" "$target" "$seconds"
  done
}

case ${1:-} in
demo)
  need "${build_packages[@]}"
  configure OFF
  compile --target llgen
  demo
  ;;
build)
  need "${build_packages[@]}"
  configure OFF
  compile
  ;;
test)
  build_tests
  ctest --test-dir "$build" --output-on-failure
  ;;
full | fuzz)
  "$@"
  ;;
bench)
  need "${build_packages[@]}" "${test_packages[@]}" "${peer_packages[@]}" \
    "${bench_packages[@]}"
  need_npm
  configure ON OFF
  compile --target bench-programs
  python3 -B "$root/test/bench/bench.py" "$build" "${@:2}"
  ;;
lint)
  need "${build_packages[@]}" "${test_packages[@]}" "${peer_packages[@]}" \
    "${lint_packages[@]}"
  need_editor_modules
  configure ON
  # clang-tidy reads generated headers, the benchmark's among them.
  compile --target all bench-headers
  python3 "$root/tools/lint.py" "$build"
  ;;
-h | --help)
  usage
  ;;
*)
  usage >&2
  exit 2
  ;;
esac
