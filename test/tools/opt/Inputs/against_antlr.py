"""Usage: against_antlr.py CLASSPATH lexers|operators|rules FIRST_SEED COUNT

Imports random ANTLR grammars, and requires that llgen gives each text the
verdict and the tree that ANTLR's interpreters do. Random rules are so
ambiguous that only their verdicts are compared.
"""
import random
import re
import subprocess
import sys
from pathlib import Path
from typing import Callable, List, Tuple

# A lexer, a parser, and texts for them.
Case = Tuple[str, str, List[str]]


def pattern(rng: random.Random, names: List[str], depth: int) -> str:
    def atom() -> str:
        if depth and rng.random() < 0.25:
            return "(%s)" % " | ".join(pattern(rng, names, depth - 1)
                                       for _ in range(rng.randint(1, 2)))
        return rng.choice(["'a'", "'b'", "'c'", "'ab'", "'*'", "'/'", "[ab]",
                           "'b'..'c'", "~'a'", "~[b*]", ".", *names])

    return " ".join(
        atom() + rng.choice(["?", "*", "+", "??", "*?", "+?", *[""] * 12])
        for _ in range(rng.randint(1, 3)))


def lexer_case(rng: random.Random) -> Case:
    """The parser takes any tokens, and its tree shows their kinds."""
    lines = ["lexer grammar L;", f"fragment F : {pattern(rng, [], 1)} ;"]
    tokens: List[str] = []
    modes = ["DEFAULT_MODE", "M"][:rng.randint(1, 2)]
    for mode in modes:
        if mode == "M":
            lines.append("mode M;")
        for _ in range(rng.randint(2, 4)):
            name = f"T{len(tokens)}"
            body = pattern(rng, ["F", *tokens[:1]], 2)
            commands = rng.choice([["skip"], ["channel(HIDDEN)"], ["type(T0)"],
                                   [], [], [], []])
            if rng.random() < 0.3:
                body = rng.choice(["'a'", "'ab'", "'b' | 'bc'"])
            elif len(modes) > 1 and rng.random() < 0.5:
                # It must read a character, and a mode to pop must be there.
                body = f"[a*] ({body})"
                commands += rng.choice(
                    [["pushMode(M)"], ["pushMode(M)", "pushMode(M)"]]
                    if mode != "M" else
                    [["popMode"], ["pushMode(M)"], ["popMode", "pushMode(M)"],
                     ["mode(M)", "pushMode(DEFAULT_MODE)"]])
            elif commands and "M" not in modes:
                body = f"'/' ({body})"
            if commands:
                body = f"({body}) -> {', '.join(commands)}"
            lines.append(f"{name} : {body} ;")
            tokens.append(name)
        lines.append(f"T{len(tokens)} : [abc*] ;")
        tokens.append(f"T{len(tokens)}")
    rules = [f"s : ( {' | '.join(t.lower() for t in tokens)} )* EOF ;"]
    rules += [f"{t.lower()} : {t} ;" for t in tokens]
    texts = ["".join(rng.choices("aaabbbcc*/", k=rng.randint(1, 8)))
             for _ in range(30)]
    return "\n".join(lines), "\n".join(["parser grammar P;", *rules]), texts


def operator_case(rng: random.Random) -> Case:
    """In a form, `e` is an operand and the other words are tokens."""
    forms = rng.sample(
        ["e + e", "e - e", "e * e", "e ^ e", "e < e", "e < < e", "e ? e : e",
         "e b e & e", "e & e", "e ! i e", "- e", "! e", "~ e", "{ e } e",
         "e %", "e [ e ]", "e . n", "e ( )"], rng.randint(2, 7))
    forms += ["n", "( e )"]
    rng.shuffle(forms)
    signs = sorted({word for form in forms for word in form.split()} - {"e"})

    def written(form: str) -> str:
        right = re.fullmatch("e .* e", form) and rng.random() < 0.3
        return ("<assoc=right> " if right else "") + " ".join(
            word if word == "e" else f"'{word}'" for word in form.split())

    def phrase(depth: int) -> List[str]:
        form = rng.choice(forms) if depth else "n"
        return [token for word in form.split() for token in
                (phrase(depth - 1) if word == "e" else [word])]

    texts = []
    for _ in range(30):
        words = phrase(rng.randint(1, 3))
        if rng.random() < 0.2:
            words[rng.randrange(len(words))] = rng.choice(signs)
        texts.append("".join(words))
    lexer = "".join(f"T{i} : '{sign}' ;\n" for i, sign in enumerate(signs))
    return ("lexer grammar L;\n" + lexer,
            "parser grammar P;\ns : e EOF ;\n"
            f"e : {' | '.join(map(written, forms))} ;", texts)


def rules_case(rng: random.Random) -> Case:
    """Any form of a parser rule, in and around left-recursive ones."""
    # A part of a rule: its text, and a function that derives tokens from it.
    Part = Tuple[str, Callable[[int], str]]
    letters, names = "abcdef", ["p", "q", "r"]

    def call(name: str) -> Part:
        return name, lambda depth: (rules[name][1](depth - 1) if depth > 0
                                    else bases[name][1](0))

    def token() -> Part:
        letter = rng.choice(letters)
        return rng.choice([f"'{letter}'", letter.upper()]), lambda _: letter

    def sequence(parts: List[Part]) -> Part:
        return (" ".join(text for text, _ in parts),
                lambda depth: "".join(derive(depth) for _, derive in parts))

    def choice(parts: List[Part]) -> Part:
        return (" | ".join(text for text, _ in parts),
                lambda depth: rng.choice(parts)[1](depth))

    def element(level: int, callees: List[str]) -> Part:
        roll = rng.random()
        if roll < 0.02:
            return "C (A B | EOF)", lambda _: rng.choice(["cab", "c"])
        if roll < 0.06:
            text, derive = rng.choice([".", "~(A | 'b')"]), token()[1]
        elif roll < 0.25 and level:
            text, derive = choice([elements(level - 1, callees)
                                   for _ in range(rng.randint(1, 3))])
            text = f"({text})"
        elif roll < 0.55 and callees:
            text, derive = call(rng.choice(callees))
        else:
            text, derive = token()
        times = rng.choice(["?", "?", "*", "+", "??", "*?", "+?", *[""] * 16])
        least = times[:1] in ("", "+")
        most = 2 if times[:1] in ("*", "+") else 1
        return text + times, lambda depth: "".join(
            derive(depth) for _ in range(rng.randint(least, most)))

    def elements(level: int, callees: List[str]) -> Part:
        """Only a later rule may come first, so no cycle is left-recursive."""
        if rng.random() < 0.4:
            return element(level, callees)
        return sequence([element(level, callees), token(), *(
            element(level, names) for _ in range(rng.randint(0, 2)))])

    rules, bases = {}, {}
    for i, name in enumerate(names):
        bases[name] = token() if rng.random() < 0.9 else sequence([])
        forms = [bases[name], elements(2, names[i + 1:])]
        for _ in range(rng.randint(0, 4)):
            own = [call(name)]
            sign = [token(), *(element(1, names)
                               for _ in range(rng.choice([0, 0, 1, 2])))]
            forms.append(sequence(rng.choice(
                [own + sign + own, own + sign + own, own + sign, sign + own])))
        rng.shuffle(forms)
        rules[name] = choice(forms)
    start = elements(1, names)

    texts = []
    for _ in range(40):
        text = start[1](rng.randint(1, 3))[:24]
        if rng.random() < 0.3:
            at = rng.randint(0, len(text))
            rest = text[at + rng.randint(0, 1):]
            text = text[:at] + rng.choice(letters) + rest
        texts.append(text)
    lexer = "".join(f"{letter.upper()} : '{letter}' ;\n" for letter in letters)
    return ("lexer grammar L;\n" + lexer,
            "\n".join(["parser grammar P;", f"s : {start[0]} EOF ;",
                       *(f"{name} : {rules[name][0]} ;" for name in names)]),
            texts)


def llgen_trees(folder: Path, texts: List[str]) -> List[str]:
    def run(*command: str) -> "subprocess.CompletedProcess[str]":
        done = subprocess.run(command, cwd=folder, capture_output=True,
                              text=True)
        if done.returncode not in (0, command[0] == "llgen-parse"):
            sys.exit(f"{folder}: {done.stderr}")
        return done

    (folder / "P.llg").write_text(
        run("llgen-opt", "--from=antlr", "L.g4", "P.g4").stdout)
    names = [str(i) for i in range(len(texts))]
    for name, text in zip(names, texts):
        (folder / name).write_text(text)
    done = run("llgen-parse", "P.llg", "--repair=none", "--tree", *names)
    refused = re.findall(r"^(\d+):\d+:\d+: error", done.stderr, re.M)
    trees = iter(done.stdout.splitlines())
    return ["error" if name in refused else next(trees) for name in names]


def main() -> None:
    classpath, kind, first, count = sys.argv[1:]
    make = {"lexers": lexer_case, "operators": operator_case,
            "rules": rules_case}[kind]
    folders = []
    for seed in range(int(first), int(first) + int(count)):
        lexer, parser, texts = make(random.Random(seed))
        folder = Path(f"{kind}{seed}")
        folder.mkdir()
        (folder / "L.g4").write_text(lexer + "\n")
        (folder / "P.g4").write_text(parser + "\n")
        (folder / "texts").write_text("\n".join(texts) + "\n")
        folders.append(folder)
    subprocess.run(["java", "-cp", classpath,
                    Path(__file__).with_name("Interpret.java"), *folders],
                   check=True, stdout=subprocess.DEVNULL)

    valid = wrong = 0
    for folder in folders:
        if not (folder / "trees").exists():
            continue
        texts = (folder / "texts").read_text().splitlines()
        expected = (folder / "trees").read_text().splitlines()
        for text, theirs, ours in zip(texts, expected,
                                      llgen_trees(folder, texts)):
            valid += theirs != "error"
            if kind == "rules" and "error" not in (ours, theirs):
                continue
            if ours != theirs:
                wrong += 1
                print(f"{folder}: {text}\n  ANTLR: {theirs}\n  llgen: {ours}")
    print(f"{valid} valid texts, {wrong} differences")
    sys.exit(wrong != 0 or valid < 5 * len(folders))


main()
