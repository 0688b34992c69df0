"""Prints a grammar with as many lowered productions as its argument says."""
import sys

print("%declarations {\n#include <iostream>\n}\n%productions")
# S and its loop have three.
print("S ::= Pair* ;")
ACTION = ' { std::cout << $n.text() << "\\n"; }'
print("Pair ::= ", " | ".join(
    f'"w{i}" n=identifier' + ACTION * (i % 7 == 0)
    for i in range(int(sys.argv[1]) - 3)), ";")
