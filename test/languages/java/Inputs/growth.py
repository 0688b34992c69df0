"""Says how the steps of lookahead grow from 10,000 repeats to 100,000."""
import re
import subprocess
import sys
from pathlib import Path

# What comes first, repeats, comes in the middle, repeats, and comes last.
SHAPES = {
    "parentheses": ("x = ", "(", "a", ")", ";"),
    "arguments": ("x = ", "a.f(", "a", ")", ";"),
    "else-ifs": ("", "if (a) f(); else ", "f();", "", ""),
    "calls": ("a", ".f(x)", ";", "", ""),
}


def steps(grammar: str, shape: tuple[str, ...], count: int) -> int:
    before, left, middle, right, after = shape
    body = before + left * count + middle + right * count + after
    Path("A.java").write_text("class A { void f() { " + body + " } }")
    profile = subprocess.run(["llgen-parse", grammar, "--profile", "A.java"],
                             stdout=subprocess.PIPE, text=True, check=True)
    found = re.search(r"(\d+) steps of lookahead; .* gives up on 0 of",
                      profile.stdout)
    if not found or "trial" in profile.stdout:
        sys.exit(profile.stdout)
    return int(found[1])


for name, shape in SHAPES.items():
    small, large = (steps(sys.argv[1], shape, n) for n in (10_000, 100_000))
    linear = small >= 10_000 and large <= 12 * small
    print(f"{name}:", "linear" if linear else f"{small} steps, then {large}")
