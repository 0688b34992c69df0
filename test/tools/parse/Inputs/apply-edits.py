"""Usage: apply-edits.py json|sarif FILE < DIAGNOSTICS. Prints FILE, edited."""
import base64
import json
import sys

kind, path = sys.argv[1:]
log = json.load(sys.stdin)
with open(path, "rb") as file:
    data = file.read()


def offset(line, column):
    lines = data.splitlines(keepends=True) + [b""]
    prefix = lines[line - 1].decode(errors="surrogateescape")[:column - 1]
    return (sum(map(len, lines[:line - 1]))
            + len(prefix.encode(errors="surrogateescape")))


def new_bytes(content, key):
    return (base64.b64decode(content[key]) if key in content
            else content["text"].encode())


edits = []
if kind == "json":
    for edit in (e for diagnostic in log for e in diagnostic["edits"]):
        begin, end = edit["range"]["begin"], edit["range"]["end"]
        for place in begin, end:
            assert place["offset"] == offset(place["line"], place["column"])
        edits.append((begin["offset"], end["offset"],
                      new_bytes(edit, "base64")))
else:
    assert log["version"] == "2.1.0"
    for result in log["runs"][0]["results"]:
        for edit in result["fixes"][0]["artifactChanges"][0]["replacements"]:
            region = edit["deletedRegion"]
            edits.append((offset(region["startLine"], region["startColumn"]),
                          offset(region["endLine"], region["endColumn"]),
                          new_bytes(edit["insertedContent"], "binary")))

for begin, end, text in reversed(edits):
    data = data[:begin] + text + data[end:]
sys.stdout.buffer.write(data)
