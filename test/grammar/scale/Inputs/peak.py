"""Usage: peak.py BASE COMMAND FILE

Runs both commands on the file. Fails if the second takes twice the memory.
"""
import os
import subprocess
import sys


def peak_kilobytes(command):
    child = subprocess.Popen(command.split() + sys.argv[3:],
                             stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, command
    return usage.ru_maxrss


base, peak = map(peak_kilobytes, sys.argv[1:3])
assert peak < 2 * base, (base, peak)
