"""Gives a program one line at a time, waiting for a line in answer to each."""
import select
import subprocess
import sys

program, *lines = sys.argv[1:]
with subprocess.Popen([program, "-"], stdin=subprocess.PIPE,
                      stdout=subprocess.PIPE, bufsize=0) as child:
    for line in lines:
        child.stdin.write(line.encode() + b"\n")
        if not select.select([child.stdout], [], [], 30)[0]:
            child.kill()
            sys.exit("no answer to " + line)
        print(child.stdout.readline().decode(), end="")
print("exit", child.returncode)
