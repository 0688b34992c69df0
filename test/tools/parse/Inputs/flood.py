"""Usage: flood.py PIECE COMMAND...

Runs the command on a file with 100 kB of PIECE, and then on one with 400 kB.
Its name goes in place of each `{}`. Fails unless the command finds errors, and
its peak memory grows by less than 20 bytes for each further byte.
"""
import os
import subprocess
import sys
import tempfile

SHORT, LONG = 100_000, 400_000

piece, *command = sys.argv[1:]
# AddressSanitizer would hold on to freed memory and to unused stack frames.
os.environ["ASAN_OPTIONS"] = (
    os.environ.get("ASAN_OPTIONS", "")
    + ":quarantine_size_mb=0:detect_stack_use_after_return=0")


def peak_bytes(size):
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(piece * (size // len(piece)))
        file.flush()
        child = subprocess.Popen(
            [file.name if word == "{}" else word for word in command],
            stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
    assert os.waitstatus_to_exitcode(status) == 1, (command, status)
    return usage.ru_maxrss * 1024


short, long = peak_bytes(SHORT), peak_bytes(LONG)
allowed = 20 * (LONG - SHORT) * command.count("{}")
assert long - short < allowed, (command, short, long)
