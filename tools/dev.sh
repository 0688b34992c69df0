#!/usr/bin/env bash
# Builds, tests and demonstrates llgen, first installing what Debian lacks.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build

build_packages=(g++ cmake ninja-build ccache llvm-14-dev zlib1g-dev)
test_packages=(llvm-14-tools git python3 libgtest-dev libgmock-dev)
# Independent parsers and real programs that the shipped grammars are held to.
# The tests that use them are unsupported where they are absent.
oracle_packages=(clang-14 lua5.4 lua-penlight nmap-common libstb-dev
  libgm2-12-dev fp-compiler bison vim
  libc++-14-dev libc++abi-14-dev libclang-rt-14-dev)
peer_packages=(bison flex re2c coco-cpp rapidjson-dev libsimdjson-dev
  libtree-sitter-dev)
bench_packages=(lua5.4 nmap-common duktape-dev libstb-dev time)
lint_packages=(clang-format-14 clang-tidy-14 flake8 mypy shellcheck)

usage() {
  cat <<END
usage: tools/dev.sh COMMAND
  demo    generate a JSON parser, compile it, and repair a broken file
  build   build the tools and the shipped parsers into build/bin
  test    build, then run the lit and unit tests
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

# configure TESTS: TESTS is ON or OFF.
configure() {
  local options=(-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O2
    -DLLGEN_WERROR=ON -DLLGEN_BUILD_TESTS="$1")
  local llvm=${LLVM_DIR:-/usr/lib/llvm-14/lib/cmake/llvm}
  [[ ! -d $llvm ]] || options+=(-DLLVM_DIR="$llvm")
  if command -v ccache >/dev/null; then
    options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    export CCACHE_BASEDIR=$root
  fi
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "${options[@]}"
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
  need "${build_packages[@]}" "${test_packages[@]}" "${oracle_packages[@]}"
  configure ON
  compile
  ctest --test-dir "$build" --output-on-failure
  ;;
bench)
  need "${build_packages[@]}" "${test_packages[@]}" "${peer_packages[@]}" \
    "${bench_packages[@]}"
  # Debian's npm conflicts with other builds of Node.js, which bring their own.
  command -v npm >/dev/null || need npm
  configure ON
  compile --target bench-programs
  python3 -B "$root/test/bench/bench.py" "$build" "${@:2}"
  ;;
lint)
  need "${build_packages[@]}" "${test_packages[@]}" "${peer_packages[@]}" \
    "${lint_packages[@]}"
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
