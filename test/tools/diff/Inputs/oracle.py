"""Checks llgen's tools against plain enumeration, on seeded random grammars.

Usage: oracle.py MODE COUNT DIRECTORY

MODE is the end of the name of a check_ function.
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


def write(name, rules, auto=False):
    with open(name, "w") as out:
        out.write("%lookahead auto\n" * auto)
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


def read_tree(text):
    """Each node as its rule and the range of its tokens, and the tokens."""
    nodes, stack, word = [], [], ""
    for part in re.findall(r'\(\w+|\)|"."', text):
        if part == ")":
            nodes.append((*stack.pop(), len(word)))
        elif part[0] == "(":
            stack.append((part[1:], len(word)))
        else:
            word += part[1]
    return nodes, word


def has_part(tree, part):
    """Whether a cut-down tree is somewhere in a whole one."""
    (nodes, word), (wanted, piece) = read_tree(tree), read_tree(part)
    return any(word.startswith(piece, at) and all(
        (rule, begin + at, end + at) in nodes for rule, begin, end in wanted)
        for at in range(len(word) + 1))


def check_ambiguities(rng):
    """Each warning is true, and a short ambiguous sentence earns one."""
    rules = grammar(rng)
    write("g.llg", rules, auto=True)
    result = run("llgen", "--check", "--diagnostics=json", "g.llg")
    if result.returncode:
        return False
    warnings = [each for each in json.loads(result.stderr)
                if each["code"] != "unreachable-rule"]
    assert warnings or 2 not in count_trees(rules, 3).values(), rules
    for warning in warnings:
        assert warning["code"] == "ambiguous-choice", (rules, warning)
        word = warning["message"].partition("for: ")[2].replace(" ", "")
        if len(word) <= 6:
            assert count_trees(rules, len(word)).get(word) == 2, (rules, word)
        with open("word", "w") as out:
            out.write(word)
        tree = run("llgen-parse", "--tree", "g.llg", "word").stdout
        assert has_part(tree, warning["notes"][0]["message"]), (rules, warning)
    return bool(warnings)


def accepted(name):
    """The short words that a grammar's parser accepts."""
    for word in WORDS:
        if not os.path.exists("in-" + word):
            with open("in-" + word, "w") as out:
                out.write(word)
    result = run("llgen-parse", "--repair=none", name,
                 *["in-" + word for word in WORDS])
    return set(WORDS) - set(re.findall(r"^in-(\w*):", result.stderr, re.M))


def compare(a, b, context, depth=LENGTH):
    """Holds llgen-diff to the short words of old.llg and of new.llg.

    Its search must get at least to `depth` tokens.
    """
    result = run("llgen-diff", "--format=json", "--max-length=%d" % LENGTH,
                 "--require=equal", "old.llg", "new.llg")
    answer = json.loads(result.stdout)["languages"][0]
    for key, only in ("oldInNew", a - b), ("newInOld", b - a):
        said = answer[key]
        if said["verdict"] == "proved":
            assert not only, (context, said)
            continue
        assert all(len(word) > said["length"] for word in only - {""}), (
            context, said)
        if said["verdict"] == "refuted":
            word = said["witness"].replace(" ", "")
            assert word in only and result.returncode == 1, (context, said)
            assert said["length"] >= min(len(word) - 1, depth), (context, said)
            assert said["shortest"] == (said["length"] >= len(word) - 1), said
        else:
            assert said["length"] >= depth and "" not in only, (context, said)
    assert a != b or result.returncode == 0, context


def check_forks(rng):
    """The new grammar has %lookahead auto, and the old one may."""
    old, auto = grammar(rng), rng.random() < 0.5
    new = {rule: list(bodies) for rule, bodies in old.items()}
    bodies = new[rng.choice(RULES)]
    if rng.random() < 0.5:
        bodies[rng.randrange(len(bodies))] = alternative(rng, False)
    rng.shuffle(bodies)
    write("old.llg", old, auto)
    write("new.llg", new, auto=True)
    if any(run("llgen", "--check", name).returncode
           for name in ("old.llg", "new.llg")):
        return False
    compare(set(count_trees(old)) if auto else accepted("old.llg"),
            set(count_trees(new)), (old, auto, new), depth=2)
    return True


def check_stress(rng):
    """llgen-stress finds no fault, and writes only what the rules derive."""
    rules = grammar(rng)
    write("g.llg", rules, auto=True)
    if run("llgen", "--check", "g.llg").returncode:
        return False
    result = run("llgen-stress", "--size=4", "g.llg")
    assert result.returncode == 0, (rules, result.stderr)
    words = result.stdout.replace(" ", "").splitlines()
    assert {word for word in words if len(word) <= LENGTH} <= set(
        count_trees(rules)), rules
    return True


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
    compare(set(count_trees(old)), set(count_trees(new)), (old, new))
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
