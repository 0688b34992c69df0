"""Checks llgen's tools against plain enumeration, on seeded random grammars.

Usage: oracle.py diff|general|conflicts COUNT DIRECTORY
"""
import functools
import itertools
import json
import os
import random
import re
import subprocess
import sys

RULES, TOKENS, LENGTH = "SAB", "abc", 5
WORDS = ["".join(letters) for size in range(LENGTH + 1)
         for letters in itertools.product(TOKENS, repeat=size)]


def alternative(rng, predictive):
    size = rng.choice([0, 1, 1, 2, 2, 3])
    return "".join(
        rng.choice(TOKENS if predictive and not i else TOKENS + RULES)
        for i in range(size))


def grammar(rng, predictive=False):
    return {rule: [alternative(rng, predictive)
                   for _ in range(rng.randint(2, 3))] for rule in RULES}


def write(name, rules):
    with open(name, "w") as out:
        out.write('%token "a"\n%token "b"\n%token "c"\n%productions\n')
        for rule, bodies in rules.items():
            print(rule, "::=", " | ".join(
                " ".join(s if s in RULES else '"%s"' % s for s in body)
                for body in bodies), ";", file=out)


def run(*command):
    return subprocess.run(command, capture_output=True, text=True)


def count_trees(rules, length=LENGTH):
    """By sentence, its number of trees, with 2 for any more."""
    trees = {s: {s: 1} if s in TOKENS else {} for s in TOKENS + RULES}

    def concatenate(left, symbol):
        both = {}
        for (u, m), (v, n) in itertools.product(left.items(),
                                                trees[symbol].items()):
            if len(u + v) <= length:
                both[u + v] = min(2, both.get(u + v, 0) + m * n)
        return both

    while True:
        before = dict(trees)
        for rule, bodies in rules.items():
            total = {}
            for body in bodies:
                for word, n in functools.reduce(concatenate, body,
                                                {"": 1}).items():
                    total[word] = min(2, total.get(word, 0) + n)
            trees[rule] = total
        if trees == before:
            return trees["S"]


def check_general(rng):
    rules = grammar(rng)
    write("g.llg", rules)
    words = [word for word in WORDS if len(word) <= 4]
    for word in words:
        if not os.path.exists("in-" + word):
            with open("in-" + word, "w") as out:
                out.write(word)
    result = run("llgen-parse", "--general", "g.llg",
                 *["in-" + word for word in words])
    if "matches no input" in result.stderr:
        return False
    said = dict(re.findall(r"^in-(\w*):\d+:\d+: (error|warning)",
                           result.stderr, re.M))
    trees = count_trees(rules, 4)
    for word in words:
        expected = ["error", None, "warning"][trees.get(word, 0)]
        assert said.get(word) == expected, (rules, word, result.stderr)
    return True


def check_conflicts(rng):
    rules = grammar(rng)
    write("g.llg", rules)
    result = run("llgen", "--check", "g.llg")
    assert result.returncode in (0, 1), rules
    found = re.findall(r"two trees for: (.*)|empty input has", result.stderr)
    words = [text.replace(" ", "") for text in found if len(text) < 12]
    for word in words:
        assert count_trees(rules, len(word)).get(word) == 2, (rules, word)
    return bool(words)


def check_diff(rng):
    old = grammar(rng, predictive=True)
    new = {rule: list(bodies) for rule, bodies in old.items()}
    bodies = new[rng.choice(RULES)]
    bodies[rng.randrange(len(bodies))] = alternative(rng, rng.random() < 0.5)
    rng.shuffle(bodies)
    write("old.llg", old)
    write("new.llg", new)
    # Only a parser with no conflict accepts just what its rules derive.
    for name in "old.llg", "new.llg":
        if re.search("error|conflict", run("llgen", "--check", name).stderr):
            return False
    result = run("llgen-diff", "--format=json", "--max-length=%d" % LENGTH,
                 "--require=equal", "old.llg", "new.llg")
    answer = json.loads(result.stdout)["languages"][0]
    a, b = set(count_trees(old)), set(count_trees(new))
    assert result.returncode == (a != b), (old, new)
    for key, only in ("oldInNew", a - b), ("newInOld", b - a):
        said = answer[key]
        if only:
            word = said["witness"].replace(" ", "")
            assert word in only and said["shortest"], (old, new, said)
            assert len(word) == min(map(len, only)), (old, new, said)
        else:
            assert said["verdict"] == "proved" or (
                said["verdict"], said["length"]) == ("searched", LENGTH), said
    return True


def main(mode, count, directory):
    os.makedirs(directory, exist_ok=True)
    os.chdir(directory)
    check = globals()["check_" + mode]
    rng = random.Random(1)
    done = 0
    for _ in range(200 * int(count)):
        done += check(rng)
        if done == int(count):
            return
    sys.exit("only %d grammars were usable" % done)


main(*sys.argv[1:])
