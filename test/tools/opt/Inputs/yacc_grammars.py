"""Seeded random yacc grammars, and sentences for them.

A token is one character that is no capital. A rule's name is one capital.
"""

import random
from dataclasses import dataclass, field

SIGNS = "+-*/^<=!~&?:@#"
ASSOCIATIVITIES = ["left"] * 4 + ["right"] * 3 + ["nonassoc", "precedence"]
ACTION = "."  # A mid-rule action.


@dataclass
class Grammar:
    """The start rule is S. A production is a name, symbols and a %prec."""
    productions: list = field(default_factory=list)
    levels: list = field(default_factory=list)

    def add(self, name, *alternatives):
        self.productions += [(name, each, None) for each in alternatives]

    def text(self, action=lambda name, symbols: ""):
        def spell(symbol):
            if symbol == ACTION:
                return "{}"
            return symbol if symbol.isupper() else f"'{symbol}'"

        lines = [f"%{kind} {' '.join(map(spell, members))}"
                 for kind, members in self.levels] + ["%start S", "%%"]
        for i, (name, symbols, prec) in enumerate(self.productions):
            empty = "%empty" if i % 2 else ""
            lines.append(
                f"{name}: {' '.join(map(spell, symbols)) or empty}"
                f"{' %prec ' + spell(prec) if prec else ''}"
                f"{action(name, symbols)} ;")
        return "\n".join(lines) + "\n"


def add_operators(rng, grammar, name, operand, signs):
    def sign():
        # Most operators have a sign of their own.
        return signs.pop() if len(signs) > 5 and rng.random() < 0.75 \
            else rng.choice(SIGNS[:5])

    for _ in range(rng.randint(1, 5 if name == operand else 2)):
        right = rng.choice([name, operand, operand])
        form, = rng.choices(*zip(
            ("L1R", 12), ("1R", 5), ("L1", 3), ("L1E2R", 3), ("LR", 1.5),
            ("L[E]", 1), ("L(A)", 1), ("L12R", 0.5), ("LOR", 1), ("1E2R", 1),
            ("iEtR|iEtReR", 1), ("L1R|L1R2R", 0.5), ("L1R|L1", 0.5),
            ("1E1", 0.2), ("P", 0.7), ("L1.R", 0.3), ("", 0.2)))
        grammar.add(name, *form.translate(str.maketrans(
            {"L": name, "R": right, "1": sign(), "2": sign()})).split("|"))


def add_precedence(rng, grammar):
    """Some grammars rank every token, and so tend to have no conflict."""
    share = rng.choice([1, 1, 1, 0.8, 0.5])
    tokens = sorted({symbol for _, symbols, _ in grammar.productions
                     for symbol in symbols if not symbol.isupper()} - {ACTION})
    names = ["P1", "P2"]
    ranked = [each for each in tokens if rng.random() < share] + names
    rng.shuffle(ranked)
    while ranked:
        count = rng.choice([1, 1, 2, 3])
        grammar.levels.append((rng.choice(ASSOCIATIVITIES), ranked[:count]))
        del ranked[:count]
    for i, (name, symbols, _) in enumerate(grammar.productions):
        has_token = any(each in tokens for each in symbols)
        if rng.random() < (0.15 if has_token else 0.7):
            grammar.productions[i] = name, symbols, rng.choice(
                names * 4 + tokens)


def operator_grammar(rng):
    grammar = Grammar()
    signs = rng.sample(SIGNS, len(SIGNS))
    if rng.random() < 0.25:
        add_operators(rng, grammar, "E", "T", signs)
        add_operators(rng, grammar, "T", "T", signs)
        grammar.add("E", "T")
        atom = "T"
    else:
        add_operators(rng, grammar, "E", "E", signs)
        atom = "E"
    grammar.add(atom, "n", *rng.sample(["(E)", "m"], rng.randint(0, 2)))
    grammar.add("S", *rng.choice([
        ["E"], ["E"], ["E"], ["E"], ["", "SE;"], ["", "SE"], ["E", "S,E"],
        ["E;", "fE)S", "fE)SeS"], ["E;", "fE)SX"], ["pE", "fEtSX", "{L}"],
        ["pE", "fEtS", "fEtSeS", "S;S"]]))
    helpers = {"O": rng.sample(SIGNS, 2), "P": [rng.choice(SIGNS) + "E"],
               "A": ["", "B"], "B": ["E", "B,E"], "X": ["", "eS"],
               "L": rng.choice([["", "LS"], ["", "SL"]])}
    for name, alternatives in helpers.items():
        if any(name in symbols for _, symbols, _ in grammar.productions):
            grammar.add(name, *alternatives)
    rng.shuffle(grammar.productions)
    add_precedence(rng, grammar)
    return grammar


def arbitrary_grammar(rng):
    """Few of these are LL(1). They try the warning, not the rewriting."""
    grammar = Grammar()
    names = "SET"[:rng.randint(1, 3)]
    symbols = names * 2 + "abcde"[:rng.randint(2, 5)] * 2 + ACTION
    for name in names:
        grammar.add(name, rng.choice(["", "a", "b", "c"]))
        for _ in range(rng.randint(1, 3)):
            head = rng.choice([name, "a", "b", "d", "e", rng.choice(names)])
            tail = "".join(rng.choices(symbols, k=rng.randint(0, 3)))
            grammar.add(name, head + tail.rstrip(ACTION))
    rng.shuffle(grammar.productions)
    add_precedence(rng, grammar)
    return grammar


def sentences(rng, grammar, width=40, longest=11):
    """Up to `width` sentences of each length, whatever precedence says of
    them, and some near misses."""
    found = {name: [set() for _ in range(longest + 1)]
             for name, _, _ in grammar.productions}
    pools = {name: [] for name in found}
    for _ in range(120):
        for name, symbols, _ in grammar.productions:
            if not all(pools[each] for each in symbols if each in pools):
                continue
            # The pools are in order of discovery, so this favours short parts.
            text = "".join(
                pools[each][int(len(pools[each]) * rng.random() ** 3)]
                if each in pools else each.strip(ACTION) for each in symbols)
            if len(text) <= longest and text not in found[name][len(text)] \
                    and len(found[name][len(text)]) < width:
                found[name][len(text)].add(text)
                pools[name].append(text)
    result = pools["S"]
    for text in rng.sample(result, min(10, len(result))):
        cut = rng.randint(0, len(text))
        result.append(text[:cut] + text[cut + 1:])
    return sorted(set(result))


def make(family, seed):
    rng = random.Random(seed)
    grammar = {"operators": operator_grammar,
               "arbitrary": arbitrary_grammar}[family](rng)
    return grammar, sentences(rng, grammar)
