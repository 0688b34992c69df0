"""Usage: memory.py GRAMMARS [STEPS]. Runs each tool under limits on memory.

The limits are spread between the least with which the system loads the program
and the least with which the program succeeds.
"""
import json
import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

LUA = sys.argv[1] + "/lua/lua.llg"
JSON = sys.argv[1] + "/json/json.llg"
STEPS = int(sys.argv[2]) if sys.argv[2:] else 12
PAGE = 4096

Path("wide.llg").write_text(
    "%productions S ::= " + " | ".join(f"R{i}" for i in range(300)) + ";"
    + "".join(f'R{i} ::= "k{i}" [ S "," ] ";" ;' for i in range(300)))
Path("deep.llg").write_text(
    "%productions S ::= " + '( "a" ' * 250 + ') "b"' * 250 + ";")
Path("broken.json").write_text("[" + '{"a": [1, 2]},' * 5000 + "1 2]")
Path("valid.json").write_text("[" + '{"a": [1, 2]},' * 5000 + "1]")
COMMANDS = [
    ["llgen", LUA, "--standalone", "-o", "out/deep"],
    ["llgen", "wide.llg", "--check", "--diagnostics=sarif"],
    ["llgen", "deep.llg", "-o", "out"],
    ["llgen-diff", "wide.llg", "wide.llg"],
    ["llgen-dump", "wide.llg", "--format=json", "--first"],
    ["llgen-opt", "wide.llg", "--to-bnf", "--left-factor"],
    ["llgen-stress", "wide.llg", "--count=1", "--size=20000"],
    ["llgen-train", JSON, "valid.json", "-o", "out/model"],
    ["llgen-parse", "wide.llg", "--coverage", "--diagnostics=json"],
    ["llgen-parse", JSON, "--general", "valid.json"],
    ["parse-json", "--tree", "--diagnostics=json", "broken.json"],
    ["parse-json", "--fix", "-j2", "broken.json", "broken.json"],
]


def run(command, limit):
    shutil.rmtree("out", ignore_errors=True)
    return subprocess.run(
        command, input=b"k1;", capture_output=True, timeout=120,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS,
                                              (limit, limit)))


def least(holds):
    low, high = 0, 1 << 16
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle * PAGE) else (middle, high)
    return high * PAGE


def is_loaded(program, limit):
    """The dynamic loader says when it hands over to the program."""
    try:
        return b"initialize program" in subprocess.run(
            [program, "--version"], capture_output=True,
            env={**os.environ, "LD_DEBUG": "files"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS,
                                                  (limit, limit))).stderr
    except OSError:
        return False


def check(command):
    whole = run(command, resource.RLIM_INFINITY)
    assert whole.returncode in (0, 1), (command, whole.stderr)
    failures = []

    def succeeds(limit):
        if limit < floor:
            return False
        got = run(command, limit)
        if got.returncode != 2:
            assert ((got.returncode, got.stdout, got.stderr)
                    == (whole.returncode, whole.stdout, whole.stderr)), (
                command, limit, got.returncode, got.stderr[-500:])
            return True
        assert b"memory" in got.stderr, (command, limit, got.stderr)
        assert not os.path.exists("out"), (command, limit)
        if got.stderr.startswith((b"[", b"{")):
            json.loads(got.stderr)
        failures.append(limit)
        return False

    # Where the stack begins varies by a few pages from run to run.
    floor = least(lambda limit: is_loaded(command[0], limit)) + 4 * PAGE
    ceiling = least(succeeds)
    for step in range(STEPS):
        succeeds(floor + (ceiling - floor) * step // STEPS)
    assert len(failures) > STEPS // 2, (command, floor, ceiling)


for each in COMMANDS:
    check(each)
