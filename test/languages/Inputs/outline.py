"""Prints the tokens in the nodes of one rule, with « » round each such node.

usage: PARSER --tree=json | outline.py RULE
"""

import json
import sys


def outline(node, rule, is_inside):
    if "children" not in node:
        return [node["text"]] if is_inside and node["text"] else []
    is_match = node["rule"] == rule
    words = [word for child in node["children"]
             for word in outline(child, rule, is_inside or is_match)]
    return ["«" + " ".join(words) + "»"] if is_match else words


print(*outline(json.load(sys.stdin), sys.argv[1], False))
