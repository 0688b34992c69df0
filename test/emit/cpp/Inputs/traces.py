"""Checks what actions see, in a random grammar whose actions print it.

usage: traces.py SEED FEATURES DIRECTORY COMPILER ARGUMENTS... -- LIBRARIES...

On sentences, the trace must be the one that this file works out from the
derivation. On damaged ones, the two styles must agree. FEATURES is a list of
`ranges`, `next`, `peek` and `many` (more actions than a byte can number) with
commas between, or `none`.
"""
import itertools
import json
import random
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

DECLARATIONS = r"""
#include <cstdio>
#include <cstdlib>
using Alias = std::string;
static long Live, Serial;
static struct Census { ~Census() { if (Live) std::abort(); } } AtExit;
struct Box {
  Box() { ++Live; }
  Box(Box &&Other) : Text(std::move(Other.Text)) { ++Live; }
  Box &operator=(Box &&) = default;
  ~Box() { --Live; }
  std::string Text;
};
inline std::string show(const std::string &Text) { return Text; }
inline std::string show(const Box &B) { return B.Text; }
inline std::string show(llgen::Token T) {
  return std::string(T.text()) + (T.isInserted() ? "!" : "");
}
inline std::string show(llgen::Range R) {
  return std::to_string(R.Begin) + "-" + std::to_string(R.End);
}
template <typename... T> std::string trace(int Id, const T &...Seen) {
  std::printf("%d", Id);
  (std::printf("|%s", show(Seen).c_str()), ...);
  std::puts("");
  return "a value too long to lie in a string " + std::to_string(++Serial);
}
inline void set(std::string &To, std::string Text) { To = Text; }
inline void set(Box &To, std::string Text) { To.Text = Text; }
"""
TOKEN = "llgen::Token"
TYPES = [None, "std::string", "std::string", "Alias", "Box", "Box", TOKEN]
PARAMETERS = f"<const std::string &p, {TOKEN} t>"
PLAIN = ["identifier", "integer", '","', '":"', '"."']


@dataclass(eq=False)
class Rule:
    number: int
    type: str
    has_parameters: bool
    alternatives: list = field(default_factory=list)


@dataclass(eq=False)
class Code:
    """Prints `seen`; then `$$` is set to a new value, or moved from `copy`."""
    number: int
    seen: list
    sets: bool = False
    copy: object = None


@dataclass(eq=False)
class Symbol:
    """A terminal's spelling or a Rule, and the name that code has for it."""
    what: object
    name: str = ""
    arguments: Code = None

    @property
    def type(self):
        return self.what.type if isinstance(self.what, Rule) else TOKEN


@dataclass(eq=False)
class Group:
    alternatives: list
    repeat: str
    separator: str


def is_call(element):
    return isinstance(element, Symbol) and isinstance(element.what, Rule)


class Maker:
    """Makes a grammar with no conflict: each choice has keywords of its own, a
    token comes before each call, and only calls between tokens go back up."""

    def __init__(self, rng, features):
        self.rng, self.features = rng, features
        self.numbers = itertools.count()
        self.rules = [Rule(n, rng.choice(TYPES), rng.random() < 0.3)
                      for n in range(9)]
        for self.rule in self.rules:
            self.rule.alternatives = self.choice(0)
            if self.chance(0.2):
                self.rule.alternatives.append([])
            if self.chance(0.5):
                self.rule.alternatives += self.operators()
            if "many" in features and not self.rule.number:
                self.rule.alternatives.append(
                    [self.keyword()] + ["action"] * 250)
            for alternative in self.rule.alternatives:
                self.write_code(alternative, [], True)

    def chance(self, odds):
        return self.rng.random() < odds

    def keyword(self):
        return Symbol(f'"k{next(self.numbers)}"')

    def plain(self):
        return Symbol(self.rng.choice(PLAIN))

    def actions(self, odds=0.2):
        return ["action"] if self.chance(odds) else []

    def choice(self, depth):
        result = [self.actions() + [self.keyword()] + self.rest(depth, False)]
        while self.chance(0.4 if depth else 0.6):
            prefix = [self.keyword()]
            prefix += [self.plain() for _ in range(self.rng.randrange(3))]
            for _ in range(self.rng.randint(1, 2)):
                result.append([e for s in prefix
                               for e in self.actions(0.4) + [Symbol(s.what)]]
                              + [self.keyword()] + self.rest(depth, True))
        return result

    def operators(self):
        """The first two share a token, which actions have to pass."""
        heads = [[self.keyword(), *self.actions()] for _ in range(2)]
        shared = self.keyword().what
        starts = [Symbol(shared), Symbol(shared), Group(heads, "", "")]
        return [[Symbol(self.rule), *self.actions(0.5), start, self.keyword(),
                 *self.rest(0, False)] for start in starts]

    def rest(self, depth, may_recurse):
        result = []
        later = self.rules[self.rule.number + 1:]
        for _ in range(self.rng.randrange(3 if depth else 4)):
            kind = self.rng.random()
            if kind < 0.35 and later:
                result += [self.plain()] if result else []
                result += self.actions() + [Symbol(self.rng.choice(later))]
            elif kind < 0.45 and may_recurse:
                result += [self.plain(), Symbol(self.rng.choice(self.rules)),
                           self.plain()]
            elif kind < 0.65 and depth < 1:
                repeat = self.rng.choice(["", "?", "*", "+", "**", "++"])
                separator = self.keyword().what if len(repeat) > 1 else ""
                result.append(Group(self.choice(depth + 1), repeat, separator))
            else:
                result.append(self.plain())
            result += self.actions() + ["%commit"] * self.chance(0.05)
        return result + self.actions(0.6)

    def write_code(self, alternative, outer, is_top):
        """Names the symbols, and fills in the actions and the arguments."""
        scope, count = list(outer), 0
        for at, element in enumerate(alternative):
            is_last = at + 1 == len(alternative)
            if element == "action":
                alternative[at] = self.action(scope, is_top and is_last)
            elif isinstance(element, Group):
                count += 1
                for inner in element.alternatives:
                    self.write_code(inner, scope, False)
            elif isinstance(element, Symbol):
                count += 1
                if is_call(element) and element.what.has_parameters and at:
                    tokens = [("$", s) for s in scope if s.type == TOKEN]
                    element.arguments = self.code(scope)
                    element.arguments.copy = self.rng.choice(
                        tokens + [("$", "next")] * ("next" in self.features))
                element.name = str(count) if is_top else f"s{len(scope)}"
                scope.append(element)

    def code(self, scope):
        seen = [("$", s) for s in scope + scope[-1:] if s.type]
        if self.rule.has_parameters:
            seen += [("$", "p"), ("$", "t")]
        if "next" in self.features:
            seen.append(("$", "next"))
        if "ranges" in self.features and self.rule.number % 2:
            seen += [("@", s) for s in scope + ["$", "$"]]
        return Code(next(self.numbers),
                    [ref for ref in seen if self.chance(0.35)])

    def action(self, scope, is_final):
        alike = [s for s in scope if s.type and s.type == self.rule.type]
        if alike and is_final and self.chance(0.5):
            return Code(0, [], copy=self.rng.choice(alike))
        code = self.code(scope)
        can_set = self.rule.type not in (None, TOKEN)
        if can_set and self.chance(0.9 if is_final else 0.15):
            code.sets = True
            code.seen.append(("$", "$"))
        return code

    def text(self):
        peek = "%peek(\"!\" \"!\") \"!\" \"!\" |" * ("peek" in self.features)
        lines = ["%grammar traces", "%declarations {" + DECLARATIONS + "}"]
        lines += [f"%type <{r.type}> R{r.number}"
                  for r in self.rules if r.type]
        roots = " | ".join(f'r="r{r.number}" R{r.number}'
                           + '<"", $r>' * r.has_parameters for r in self.rules)
        lines += ["%productions",
                  f'File ::= ( ( {peek} {roots} ) ";" %commit )* ;']
        for r in self.rules:
            head = f"R{r.number}" + PARAMETERS * r.has_parameters
            lines.append(f"{head} ::= {spell_choice(r.alternatives)} ;")
        return "\n".join(lines) + "\n"


def spell_reference(reference):
    sigil, what = reference
    return sigil + (what.name if isinstance(what, Symbol) else what)


def spell_trace(code):
    seen = map(spell_reference, code.seen)
    return "trace(%s)" % ", ".join([str(code.number), *seen])


def spell(element):
    if isinstance(element, Code):
        if element.copy:
            return "{ $$ = std::move($%s); }" % element.copy.name
        form = "{ set($$, %s); }" if element.sets else "{ %s; }"
        return form % spell_trace(element)
    if isinstance(element, Group):
        return (f"( {spell_choice(element.alternatives)} )"
                f"{element.repeat} {element.separator}")
    if not isinstance(element, Symbol):
        return element
    text = f"R{element.what.number}" if is_call(element) else element.what
    if code := element.arguments:
        text += f"<{spell_trace(code)}, {spell_reference(code.copy)}>"
    return text if element.name.isdigit() else f"{element.name}={text}"


def spell_choice(alternatives):
    return "\n  | ".join(" ".join(map(spell, a)) for a in alternatives)


class Deriver:
    """Makes a sentence, and runs the actions as the manual defines them."""

    def __init__(self, rng, rules):
        self.rng, self.tokens, self.ends, self.lines = rng, [], [0], []
        while len(self.tokens) < 6000:
            root = rng.choice(rules)
            opener = self.token(f'"r{root.number}"')
            self.derive(root, {("$", "p"): "", ("$", "t"): opener}, 0)
            self.token('";"')

    def trace(self):
        """A number among the values is the index of a later token."""
        return ["|".join(v if isinstance(v, str) else self.tokens[v]
                         for v in line) for line in self.lines]

    def token(self, spelling):
        text = {"identifier": f"x{len(self.tokens)}",
                "integer": str(len(self.tokens))}.get(spelling, spelling[1:-1])
        self.ends.append(self.ends[-1] + bool(self.tokens) + len(text))
        self.tokens.append(text)
        return text

    def range_from(self, first):
        end = self.ends[-1]
        is_empty = first == len(self.tokens)
        return f"{end if is_empty else self.ends[first] + bool(first)}-{end}"

    def derive(self, rule, parameters, depth):
        alternative = self.pick(rule.alternatives, depth)
        names = {**parameters, ("$", "$"): "", "first": len(self.tokens)}
        self.walk(alternative, names, depth)
        if (alternative and is_inert(alternative)
                and same_type(rule.type, alternative[0].type)):
            return names["$", alternative[0]]
        return names["$", "$"]

    def pick(self, alternatives, depth):
        return self.rng.choice(alternatives) if depth < 4 else alternatives[0]

    def look_up(self, reference, names):
        if reference == ("$", "next"):
            return len(self.tokens)
        if reference == ("@", "$"):
            return self.range_from(names["first"])
        return names[reference]

    def run(self, code, names):
        seen = [self.look_up(reference, names) for reference in code.seen]
        self.lines.append([str(code.number), *seen])
        return f"a value too long to lie in a string {len(self.lines)}"

    def walk(self, alternative, names, depth):
        for element in alternative:
            if isinstance(element, Code):
                if element.copy:
                    names["$", "$"] = names["$", element.copy]
                elif (value := self.run(element, names)) and element.sets:
                    names["$", "$"] = value
            elif isinstance(element, Group):
                least = element.repeat[:1] in ("", "+")
                most = 1 if element.repeat in ("", "?") else 3
                rounds = self.rng.randint(least, most) if depth < 4 else least
                for n in range(rounds):
                    if n and element.separator:
                        self.token(element.separator)
                    inner = self.pick(element.alternatives, depth)
                    self.walk(inner, names, depth + 1)
            elif isinstance(element, Symbol):
                first = len(self.tokens)
                names["$", element] = self.symbol(element, names, depth)
                names["@", element] = self.range_from(first)

    def symbol(self, symbol, names, depth):
        if not is_call(symbol):
            return self.token(symbol.what)
        parameters = {k: names[k] for k in (("$", "p"), ("$", "t"))}
        if code := symbol.arguments:
            parameters = {("$", "p"): self.run(code, names),
                          ("$", "t"): self.look_up(code.copy, names)}
        return self.derive(symbol.what, parameters, depth + 1)


def is_inert(alternative):
    return not any(isinstance(e, Code) or isinstance(e, Group)
                   and not all(map(is_inert, e.alternatives))
                   for e in alternative)


def same_type(a, b):
    return a == b or {a, b} == {"Alias", "std::string"}


def damage(rng, tokens):
    """The first error comes late, so that commits have run actions by then."""
    tokens = list(tokens)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(tokens) // 2, len(tokens))
        added = rng.choices(tokens, k=rng.randrange(2))
        tokens[at:at + rng.randrange(2)] = added
    return tokens


def build(directory, compiler, libraries):
    programs, jobs = [], []
    for style in ("direct", "table"):
        out = directory / style
        said = subprocess.run(
            ["llgen", directory / "g.llg", "-o", out, "--main",
             "--diagnostics=json", "--style=" + style],
            check=True, stderr=subprocess.PIPE, text=True).stderr
        # Some actions leave $$ alone on purpose, to show its default.
        codes = {found["code"] for found in json.loads(said or "[]")}
        assert codes <= {"unset-value"}, said
        programs.append(out / "traces")
        jobs.append(subprocess.Popen(
            [*compiler, out / "traces.cpp", *libraries, "-o", programs[-1]]))
    assert not any([job.wait() for job in jobs])
    return programs


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    return done.returncode, done.stdout.splitlines(), done.stderr


def main(seed, features, directory, *command):
    rng, directory = random.Random(int(seed)), Path(directory)
    directory.mkdir(parents=True, exist_ok=True)
    grammar = Maker(rng, features.split(","))
    (directory / "g.llg").write_text(grammar.text())
    split = command.index("--")
    direct, table = build(directory, command[:split], command[split + 1:])

    path = directory / "input"
    for _ in range(2):
        sentence = Deriver(rng, grammar.rules)
        text = " ".join(sentence.tokens)
        path.write_text(text)
        expected = (0, sentence.trace(), "")
        (directory / "expected").write_text("\n".join(expected[1]) + "\n")
        assert run(direct, path) == expected, "direct"
        assert run(table, path) == expected, "table"
        assert run(table, "-", input=text) == expected, "from a pipe"
        for method in ("none", "fmq", "burke-fisher", "ranked"):
            path.write_text(" ".join(damage(rng, sentence.tokens)))
            outcome = run(table, path, "--repair=" + method)
            assert outcome[0] in (0, 1), method
            assert run(direct, path, "--repair=" + method) == outcome, method


main(*sys.argv[1:])
