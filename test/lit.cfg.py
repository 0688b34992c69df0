# lit defines `config`.
# flake8: noqa: F821
import os
import shutil
import subprocess
import sys

import lit.formats

config.name = "llgen"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".llg", ".test"]
config.excludes = ["Inputs", "bench"]
config.test_source_root = os.path.dirname(__file__)
config.test_exec_root = os.path.join(config.llgen_build, "test")

config.environment["PATH"] = os.pathsep.join(
    [os.path.join(config.llgen_build, "bin"), os.environ["PATH"]])
for name in ("HOME", "CCACHE_DIR", "ASAN_OPTIONS", "UBSAN_OPTIONS"):
    if name in os.environ:
        config.environment[name] = os.environ[name]

# Whatever links an instrumented runtime needs its compiler and its flags, also
# in a CMake project of its own.
cxx, link_flags = config.cxx, "-pthread"
if config.instrumented:
    config.available_features.add("instrumented")
    config.environment.update(
        CC=config.cc, CXX=config.cxx.split()[-1], CXXFLAGS=config.cxx_flags,
        LDFLAGS=config.link_flags)
    cxx += " " + config.cxx_flags
    link_flags += " " + config.link_flags
    # UBSan checks the runtime's virtual calls by the callee's RTTI.
    config.substitutions.append(("-fno-rtti", ""))

for name, path in config.llvm_tools.items():
    config.substitutions.append(
        (r"(?<![\w./=-])%s(?= )" % name, "'%s'" % path))

runtime = " ".join(
    os.path.join(config.llgen_build, "lib", name, "libllgen%s.a" % name)
    for name in ("Driver", "Repair", "Runtime"))
config.substitutions += [
    ("%cxx", "%s -std=c++17 -Wall -Wextra -Werror -I %s/include"
     % (cxx, config.llgen_source)),
    ("%runtime", runtime + " " + link_flags),
    ("%cmake", config.cmake),
    ("%llvm-config", config.llvm_config),
    ("%python", sys.executable),
    ("%grammars", os.path.join(config.llgen_source, "grammars")),
    ("%corpus", os.path.join(config.llgen_shared, "corpus")),
    ("%shared", config.llgen_shared),
    ("%root", config.llgen_source),
    ("%build", config.llgen_build),
    # Ninja, pkg-config and ThreadSanitizer crash with the stack that
    # `dev.sh full stack` leaves them.
    ("%usual-stack", "{ ulimit -S -s 8192 || true; }"),
    # `%exits 2 COMMAND` runs the command and checks its exit code.
    ("%exits", "sh " + os.path.join(config.test_source_root, "exits.sh")),
]

# The slow tests run only under `lit --param full`.
if "full" in lit_config.params:
    config.available_features.add("full")
if os.path.isdir(os.path.join(config.llgen_shared, "corpus")):
    config.available_features.add("shared")
for program in ("clang++", "fpc", "gcc", "luac5.4"):
    if shutil.which(program):
        config.available_features.add(program)
if shutil.which("clang++") and subprocess.run(
        ["clang++", "-stdlib=libc++", "-E", "-xc++", "-"],
        input=b"#include <version>", capture_output=True).returncode == 0:
    config.available_features.add("libc++")
