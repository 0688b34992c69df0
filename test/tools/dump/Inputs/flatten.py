"""Prints the JSON on standard input as one `path = value` line a leaf."""
import json
import sys


def flatten(path, value):
    if isinstance(value, dict):
        for key, member in value.items():
            flatten(path + [key], member)
    elif not isinstance(value, list):
        print("/".join(path), "=", value)
    elif any(isinstance(member, dict) for member in value):
        flatten(path, {str(i): member for i, member in enumerate(value)})
    else:
        print("/".join(path), "=", *value)


flatten([], json.load(sys.stdin))
