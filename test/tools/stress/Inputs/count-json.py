"""Usage: count-json.py DIRECTORY... Counts the files that are valid JSON."""
import json
import pathlib
import sys


def is_valid(path: pathlib.Path) -> bool:
    try:
        json.loads(path.read_bytes())
    except ValueError:
        return False
    return True


for directory in sys.argv[1:]:
    verdicts = [is_valid(path) for path in pathlib.Path(directory).iterdir()]
    print(f"{directory}: {verdicts.count(True)} valid, "
          f"{verdicts.count(False)} invalid")
