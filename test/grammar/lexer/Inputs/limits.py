"""Prints llgen's first error for patterns at and past each limit."""

import subprocess
import sys


def check(name, pattern, fragments=""):
    with open(sys.argv[1], "w") as grammar:
        grammar.write(f"{fragments}%token t /{pattern}/ %productions S::=t?;")
    run = subprocess.run(["llgen-parse", sys.argv[1], "-"], input="",
                         capture_output=True, text=True)
    error = run.stderr.partition("error: ")[2].partition("\n")[0]
    print(f"{name}: {error if run.returncode else 'accepted'}")


if sys.argv[2] == "patterns":
    for n in (100, 101, 100000):
        check(f"{n} groups", "(" * n + "a" + ")" * n)
    for n in (100, 1000):
        check(f"{n} fragments", f"{{f{n}}}", "%fragment f1 /a/\n" + "".join(
            f"%fragment f{i + 1} /a{{f{i}}}/\n" for i in range(1, n)))
    for n in (1000, 1001):
        check(f"count {n}", f"a{{{n}}}")
    for n in (49, 51):
        check(f"{n * 2000} parts", "|".join(["a{1000}"] * n))
else:
    for n in (14, 15, 41):
        check(f"2^{n} states", f"[ab]*a[ab]{{{n - 1}}}")
    for n in (100, 200):
        check(f"{n} letters", f"\\p{{L}}{{{n}}}")
    for n in (1000, 9000):
        check(f"{n} characters", "".join(
            f"\\u{{{0x4E00 + i:X}}}" for i in range(n)))
    for n in (30, 1000):
        check(f"{n} runs", f"(a{{0,40}}){{{n}}}b")
    for n in (2, 45):
        large = "(" + "|".join("a" * 45) + "){1000}"
        check(f"{n} large patterns", "/ /".join([large] * n))
