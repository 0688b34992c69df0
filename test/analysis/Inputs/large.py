"""Prints a grammar whose rules R0 to Rn each call the next."""
import sys

shape, size = sys.argv[1], int(sys.argv[2])
body, last = {
    "chain": ("R{next}", '"x"'),
    "doubling": ("R{next} R{next}", '"x" "x"? "y"?'),
    "wide": ("t{next} R{next}", "t0"),
}[shape]
if shape == "wide":
    print("%terminals", *(f"t{i}" for i in range(size + 1)), ";")
print("%productions")
for i in range(size):
    print(f"R{i} ::=", body.format(next=i + 1), ";")
print(f"R{size} ::=", last, ";")
