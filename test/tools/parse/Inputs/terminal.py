"""Usage: terminal.py pty|pipe LINE COMMAND...

Sends one line, and prints the first line of standard error. The input stays
open meanwhile, so a command that waits for its end prints nothing.
"""
import os
import pty
import select
import subprocess
import sys

kind, line, *command = sys.argv[1:]
ours, theirs = pty.openpty() if kind == "pty" else reversed(os.pipe())
errors, their_errors = pty.openpty()
child = subprocess.Popen(command, stdin=theirs, stderr=their_errors)
os.write(ours, line.encode() + b"\n")
if select.select([errors], [], [], 20)[0]:
    print(os.fdopen(errors).readline().replace("\033", "ESC"))
child.kill()
child.wait()
