"""Reads a SARIF log as a viewer would, and prints a line for each message."""
import json
import re
import sys


def text(message):
    doubled = message["text"]
    assert not re.search("[{}]", re.sub("{{|}}", "", doubled)), doubled
    return doubled.format()


def uri(location):
    path = location["physicalLocation"]["artifactLocation"]["uri"]
    segments = re.sub("^file:///", "", path).split("/")
    assert not {"", ".", ".."} & set(segments), path
    return path


def show(kind, entry):
    where = "".join(map(uri, entry.get("locations", [])))
    print(f"{kind} {entry['level']} {where}: {text(entry['message'])}")


run, = json.load(sys.stdin)["runs"]
for result in run["results"]:
    show("result", result)
    for note in result["relatedLocations"]:
        print(f"note {uri(note)}: {text(note['message'])}")
    for fix in result["fixes"]:
        assert text(fix["description"])
invocation, = run["invocations"]
for notification in invocation["toolExecutionNotifications"]:
    show("notification", notification)
print("successful", invocation["executionSuccessful"])
