"""Usage: apply-edits.py json|sarif FILE < DIAGNOSTICS. Prints FILE, edited."""
import json
import sys

kind, path = sys.argv[1:]
log = json.load(sys.stdin)
with open(path, "rb") as file:
    data = file.read()


def offset(line, column):
    lines = data.splitlines(keepends=True) + [b""]
    prefix = lines[line - 1].decode()[:column - 1]
    return sum(map(len, lines[:line - 1])) + len(prefix.encode())


edits = []
if kind == "json":
    for edit in (e for diagnostic in log for e in diagnostic["edits"]):
        begin, end = edit["range"]["begin"], edit["range"]["end"]
        for place in begin, end:
            assert place["offset"] == offset(place["line"], place["column"])
        edits.append((begin["offset"], end["offset"], edit["text"]))
else:
    assert log["version"] == "2.1.0"
    for result in log["runs"][0]["results"]:
        for edit in result["fixes"][0]["artifactChanges"][0]["replacements"]:
            region = edit["deletedRegion"]
            edits.append((offset(region["startLine"], region["startColumn"]),
                          offset(region["endLine"], region["endColumn"]),
                          edit["insertedContent"]["text"]))

for begin, end, text in reversed(edits):
    data = data[:begin] + text.encode() + data[end:]
sys.stdout.buffer.write(data)
