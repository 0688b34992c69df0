"""Prints a front end that calls every function of NAME.ast.h on every node.

usage: audit.py NAME [PARSE]

PARSE is C++ for FrontEnd::Parse, if NAME::parse will not do.
"""
import re
import sys
from pathlib import Path

name, *parse = sys.argv[1:]
header = Path(f"{name}.ast.h").read_text()
space = "::" + re.search(r"^namespace (\w+)::ast", header, re.M)[1]
accessors = re.findall(r"^inline \S+ (\w+)::(\w+)\(\) const {\n.*\n"
                       r" *\*this, (\S+)\);", header, re.M)
rules = re.findall(r"^decltype\(auto\) (\w+)::visit", header, re.M)
assert rules and len(accessors) == header.count("\ninline ")

print(f'#include "{name}.cpp"\n#include "{name}.ast.h"\n#include "Audit.h"')
print("static void auditNode(llgen::Node N) {")
for view, function, label in accessors:
    print(f"  if (auto V = N.as<{space}::ast::{view}>())\n"
          f"    audit(V->{function}(), N.children({label}));")
for view in rules:
    print(f"  if (auto V = N.as<{space}::ast::{view}>())\n"
          "    V->visit(AuditCase{N});")
parse = parse[0] if parse else space + "::parse"
print("}\nint main(int Argc, char **Argv) {\n"
      f"  return auditFiles(Argc, Argv, {{{space}::language(), {parse}}},"
      " auditNode);\n}")
