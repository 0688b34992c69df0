"""Joins the leaves of a --tree=json on standard input."""
import json
import sys

pending = [json.load(sys.stdin)]
while pending:
    node = pending.pop()
    if "rule" in node:
        pending += reversed(node["children"])
    else:
        text = "" if node.get("inserted") else node["text"]
        sys.stdout.buffer.write((node["trivia"] + text).encode())
