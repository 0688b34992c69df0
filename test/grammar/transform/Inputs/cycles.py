"""Holds the parser of random left-recursive cycles to random derivations.

Usage: cycles.py write SEED COUNT    writes g.llg, and its inputs in in/
       cycles.py check SEED COUNT PARSER

Every symbol has a label, and every alternative a name and actions. A
derivation tells what the actions must print, and which labels the tree must
have. The inputs that --general finds ambiguous are passed over.
"""

import json
import random
import subprocess
import sys
from pathlib import Path

ACTION = "{}"


def make_cycle(rng, number):
    """By rule, its alternatives as lists of rules, tokens and ACTIONs."""
    names = [f"R{number}_{i}" for i in range(rng.randint(2, 4))]

    def rest():
        items = []
        for _ in range(rng.randint(1, 3)):
            if items:
                items += [ACTION] * (rng.random() < 0.15)
            nests = items and items[-1] in "abc" and rng.random() < 0.3
            items += [rng.choice(names), "z"] if nests else rng.choice("abc")
        return items

    rules = {}
    for i, name in enumerate(names):
        # Only a later rule may be the whole of an alternative, so that no rule
        # derives just itself.
        rules[name] = [[names[i - 1], rng.choice("abc")]]
        rules[name] += [[rng.choice(names)] + rest()] * rng.randint(0, 1)
        rules[name] += [[n] for n in names[i + 1:] if rng.random() < 0.4]
        rules[name] += [rest()] * rng.randint(0, 1)
        rules[name] += [["d"]] * (i == 0)
        for items in rules[name]:
            if len(items) > 1 and rng.random() < 0.1:
                items.insert(int(items[0] in names), ACTION)
        rng.shuffle(rules[name])
    return rules


def spell(name, number, items):
    words, values = [], []
    for i, item in enumerate(items):
        if item == ACTION:
            words.append(f'{{ say("{name}.{number}.{i}", $next); }}')
            continue
        label = f"x{number}_{len(values)}"
        is_rule = item[0] == "R"
        words.append(f"{label}={item if is_rule else json.dumps(item)}")
        value = f"${label}" if i % 2 else f"${len(values) + 1}"
        values.append(value if is_rule else f"std::string({value}.text())")
    return (f'{" ".join(words)} {{ $$ = say("{name}.{number}", @$) + "(" + '
            f'{" + ".join(values)} + ")"; }} #{name}_{number}')


def write_grammar(rules, goals):
    lines = ["%lookahead auto", "%type <std::string> " + " ".join(rules), """
%declarations {
#include <iostream>
#include <string>
static void say(const char *Name, llgen::Token Next) {
  std::cout << Name << '@' << Next.range().Begin << ' ';
}
static std::string say(const char *Name, llgen::Range R) {
  std::cout << Name << '@' << R.Begin << '-' << R.End << ' ';
  return Name;
}
}
%productions""", "S ::= " + " | ".join(
        f'"{goal}" {goal} ";" {{ std::cout << $2 << "\\n"; }}'
        for goal in goals) + " ;"]
    for name, choice in rules.items():
        lines.append(f"{name} ::= " + "\n  | ".join(
            spell(name, *entry) for entry in enumerate(choice)) + " ;")
    Path("g.llg").write_text("\n".join(lines) + "\n")


class Derivation:
    """A random sentence, with what the parser must make of it."""

    def __init__(self, rng, rules, goal):
        self.rng, self.rules = rng, rules
        self.text, self.said, self.labels = goal + " ", [], []
        self.said.append(self.derive(goal, 0))
        self.text += ";"

    def derive(self, name, depth):
        if depth > 8 or len(self.text) > 50:
            raise OverflowError
        number = self.rng.randrange(len(self.rules[name]))
        begin, values = len(self.text), []
        for i, item in enumerate(self.rules[name][number]):
            if item == ACTION:
                self.said.append(f"{name}.{number}.{i}@{len(self.text)}")
                continue
            self.labels.append([f"x{number}_{len(values)}", item])
            if item in self.rules:
                values.append(self.derive(item, depth + 1))
            else:
                values.append(item)
                self.text += item + " "
        self.said.append(f"{name}.{number}@{begin}-{len(self.text) - 1}")
        return f"{name}.{number}({''.join(values)})"


def labels_of(node):
    if "label" in node:
        yield [node["label"], node.get("rule") or node["text"]]
    for child in node.get("children", []):
        yield from labels_of(child)


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True)


def check(cases, parser):
    doubts = run("llgen-parse", "--general", "g.llg", *cases).stderr
    plain = [path for path in cases if path + ":" not in doubts]
    assert len(plain) > len(cases) / 4, "too few inputs are unambiguous"
    printed = run(parser, *plain).stdout.splitlines()
    trees = run("llgen-parse", "--tree=json", "g.llg", *plain).stdout
    for path, line in zip(plain, printed, strict=True):
        assert line.split() == cases[path].said, (path, line, cases[path].said)
        tree, end = json.JSONDecoder().raw_decode(trees)
        trees = trees[end:].lstrip()
        assert list(labels_of(tree)) == cases[path].labels, path
    print(len(plain), "inputs agree")


def main():
    rng = random.Random(int(sys.argv[2]))
    rules, goals, cases = {}, [], {}
    for number in range(int(sys.argv[3])):
        cycle = make_cycle(rng, number)
        rules.update(cycle)
        goals += rng.sample(list(cycle), rng.randint(1, 2))
    for number in range(30 * len(goals)):
        try:
            cases[f"in/{number}"] = Derivation(rng, rules, rng.choice(goals))
        except OverflowError:
            pass
    if sys.argv[1] == "check":
        return check(cases, sys.argv[4])
    write_grammar(rules, goals)
    Path("in").mkdir(exist_ok=True)
    for path, case in cases.items():
        Path(path).write_text(case.text)


main()
