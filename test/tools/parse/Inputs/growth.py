"""Usage: growth.py [--short] PIECE SLIP COMMAND...

Pipes half a megabyte of PIECE to the command, with a SLIP now and then, and
then ten times as much. Fails if its peak memory grows meanwhile. With
--short the amounts are a quarter and a half of a megabyte, for input that is
slow to repair.
"""
import os
import re
import subprocess
import sys

is_short = sys.argv[1] == "--short"
piece, slip, *command = sys.argv[1 + is_short:]
block = (piece * (50_000 // len(piece)) + slip).encode()
# AddressSanitizer would hold on to freed memory and to unused stack frames.
os.environ["ASAN_OPTIONS"] = (
    os.environ.get("ASAN_OPTIONS", "")
    + ":quarantine_size_mb=0:detect_stack_use_after_return=0")
child = subprocess.Popen(
    command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)


def peak_kilobytes_after(blocks):
    for _ in range(blocks):
        child.stdin.write(block)
    child.stdin.flush()
    with open(f"/proc/{child.pid}/status") as status:
        return int(re.search(r"VmHWM:\s*(\d+)", status.read())[1])


short, long = map(peak_kilobytes_after, (5, 10) if is_short else (10, 100))
child.stdin.close()
assert child.wait() == (1 if slip else 0)
assert long - short < 1000, (command, short, long)
