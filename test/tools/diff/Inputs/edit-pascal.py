"""Makes seeded edits to a grammar, and asks llgen-diff for a witness of each.

Usage: edit-pascal.py GRAMMAR FIRST_SEED COUNT DIRECTORY [OPTION]...

Each edit puts a new keyword before or in place of a literal of the rules. That
changes the language, as the sentences that used the literal there are lost.
llgen-diff has already run the table parsers on a witness, so here the general
parser checks it.
"""
import os
import random
import re
import subprocess
import sys


def run(*command, text=None):
    return subprocess.run(command, input=text, capture_output=True, text=True)


def edit(text, seed):
    start = text.index("%productions")
    # Comments, guards and separators are matched only to be passed over.
    literal = r'//.*|%peek.*|(\+\+ |\*\* )?"[^"]+"'
    sites = [m for m in re.finditer(literal, text)
             if m.start() > start and m.group().startswith('"')]
    random.Random(0).shuffle(sites)
    site = sites[seed % len(sites)]
    # No identifier has this spelling, so none becomes reserved by it.
    new = '"!new"' if seed % 2 else '( "!new" %s )' % site.group()
    return text[:site.start()] + new + text[site.end():]


def main(old, first, count, directory, *options):
    os.makedirs(directory, exist_ok=True)
    new = os.path.join(directory, "edited.llg")
    with open(old) as source:
        # A %change may name a literal that the edit takes out of the rules.
        text = re.sub(r"(?m)^%change.*\n( .*\n)*", "", source.read())
    shortest = 0
    for seed in range(int(first), int(first) + int(count)):
        with open(new, "w") as out:
            out.write(edit(text, seed))
        result = run("llgen-diff", "--require=equal", *options, old, new)
        found = re.findall(r"^only in (old|new): (.*)", result.stdout, re.M)
        assert result.returncode == 1 and found, (seed, result)
        shortest += "shorter" not in result.stdout
        for side, witness in found:
            codes = [run("llgen-parse", "--general", g,
                         text=witness).returncode for g in (old, new)]
            assert codes == ([0, 1] if side == "old" else [1, 0]), witness
    print("known to be shortest:", shortest)


main(*sys.argv[1:])
