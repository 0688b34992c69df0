"""Usage: large.py SHAPE N. Prints a grammar that is large in one way."""
import sys

shape, n = sys.argv[1], int(sys.argv[2])


def each(template, separator=" ", count=n):
    return separator.join(
        template.format(i=i, next=i + 1) for i in range(count))


def rules(body, last):
    """Rules R0 to Rn, of which all but the last have one body."""
    return ("%productions\n" + each("R{i} ::= " + body + " ;\n", "")
            + f"R{n} ::= {last} ;")


def choice_of_rules(body):
    return ("%productions S ::= " + each("R{i}", " | ") + " ;\n"
            + each("R{i} ::= " + body + " ;", "\n"))


def nested(opener, closer):
    return (f"%productions S ::= {each(opener)} 'x' {each(closer)} ;")


def ambiguities(count, steps):
    """Conflicts whose two trees each take about that many steps to find."""
    return ("%productions S ::= " + each("'s{i}' R{i}", " | ", count) + " ;\n"
            + each("R{i} ::= A | B ;", "\n", count)
            + "\nA ::= " + each("M{i} |", count=steps) + " 'x' ; B ::= 'x' ;\n"
            + each("M{i} ::= 'x' 'k{i}' ;", "\n", steps))


def endless():
    """Forks whose sides nest alike for ever, and then an ambiguous one."""
    return ("%lookahead auto %productions S ::= " + each("'s{i}' R{i} |")
            + " Last ;\n" + each("R{i} ::= A 'x' | B 'y' ;\n", "")
            + "A ::= '(' A ')' | 'a' ; B ::= '(' B ')' | 'a' ;\n"
            + "Last ::= 'q'? 'q'? ;")


def operators(primaries):
    """Binary operators, each at its own level."""
    return (each("%left 'o{i}'") + "\n%productions\nE ::= "
            + each("E 'o{i}' E |") + f" {primaries} ;")


def statements():
    """As in SQL: keywords are names too, and a statement needs no end mark.

    So nearly every token follows nearly every rule, and is in a conflict.
    """
    return ("%productions S ::= ( ';' | " + each("R{i}", " | ") + " )* ;\n"
            + each("R{i} ::= 'k{i}' Name? [ 'as' Name ] [ '=' E ] 'k{next}'"
                   " [ 'with' R{next} Name ] Name? ';'? ;\n", "")
            + f"R{n} ::= 'last' ;\n"
            + "E ::= Name [ '.' E ] | '(' S ')' ;\n"
            + "Name ::= identifier | " + each("'k{i}'", " | ") + " ;")


def subsets():
    """A wide rule, followed by any subset of 18 tokens in conflicts."""
    return ("%productions S ::= R0 'k18' ;\n"
            + each("R{i} ::= 'a' R{next} | 'b' R{next} 'k{i}'? ;\n", "", 18)
            + "R18 ::= " + each("W{i}", " | ") + " ;\n"
            + each("W{i} ::= 'w{i}' Tail ;\n", "")
            + "Tail ::= 'x' | 'y' [ " + each("'k{i}'", " | ", 19) + " ] ;")


def ring(entries):
    """Rules that are left-recursive through each other."""
    return ("%lookahead auto\n%productions S ::= "
            + each("'s{i}' R{i}", " | ", entries) + " ;\n"
            + each("R{i} ::= R{next} 'a' | 'b' ;\n", "")
            + f"R{n} ::= R0 'c' ;")


def bans():
    """Each set of n alternatives is banned in some call."""
    return ("%productions S ::= 'x' | "
            + each("'k{i}' #K{i} | 'b{i}' S %without(K{i})", " | ") + " ;")


def cycle(rest):
    """A lexer whose states are a cycle of length n."""
    return (f"%token x /(a{{{n}}})+/ %token y {rest}"
            " %productions S ::= x | y ;")


print({
    "alternatives": lambda: "%productions S ::= " + each("'a'", " |\n") + ";",
    "ambiguities": lambda: ambiguities(n, 1000),
    "ambiguity": lambda: ambiguities(1, n),
    "endless": endless,
    "bans": bans,
    "chain": lambda: rules("R{next}", "'x'"),
    "conflicts": lambda: choice_of_rules("'k{i}' 'k{i}'? 'k{i}'?"),
    "cycle": lambda: cycle("/a+/"),
    "cycle-or-one": lambda: cycle("/a/"),
    "dense": lambda: rules("'k{i}' | R{next}", "'x'"),
    "doubling": lambda: rules("R{next} R{next}", "'x' 'x'? 'y'?"),
    "empty": lambda: rules("R{next} R{next}", ""),
    "group-run": lambda: "%productions S ::= " + each("( 'a' 'b' )?") + " ;",
    "groups": lambda: nested("( 'a{i}' | 'b{i}'", "')' )"),
    "keywords": lambda: choice_of_rules("'k{i}' identifier [ '=' ] ';'"),
    "labels": lambda: "%productions S ::= " + each("l{i}='a'", "\n") + ";",
    "lists": lambda: nested("( 'a{i}'", "')' ) ++ ','"),
    "nest": lambda: rules("R{next} 'x'", "'(' R0 | 'x'"),
    "operators": lambda: operators("'x'"),
    "operators-brackets": lambda: operators("'(' E ')' | 'x'"),
    "operators-else": lambda: operators(
        "'if' E 'then' E [ 'else' E ] | 'try' E 'else' E 'end' | 'x'"),
    "operators-prefix": lambda: operators(each("'o{i}' E |") + " 'x'"),
    "options": lambda: "%productions S ::= " + each("'k{i}'?") + " 'x' ;",
    "recursion": lambda: "%productions S ::= 'x' | " + each("(") + " S 'y' "
                         + each(")") + ";",
    "repeated-options": lambda: nested("[ 'a{i}'", "]?"),
    "ring": lambda: ring(1),
    "ring-entries": lambda: ring(n),
    "rivals": lambda: choice_of_rules("'a' 'k{i}'"),
    "rivals-within": lambda: choice_of_rules("'a' 'k{i}' | 'b{i}'"),
    "starts": lambda: ("%start " + each("R{i}") + "\n%productions\n"
                       + each("R{i} ::= 'k{i}' 'x' ;", "\n")),
    "statements": statements,
    "subsets": subsets,
    "symbols": lambda: ("%terminals\n" + each("t{i}", "\n", n - 1)
                        + "\n%productions S ::= ;"),
    "wide": lambda: ("%terminals " + each("t{i}", count=n + 1) + "\n"
                     + rules("t{i} R{next}", "t0")),
    "yacc-labels": lambda: "%%\ns : " + each("'a'[l{i}]", "\n"),
    "bnf-groups": lambda: "<s> ::= " + each("[ a{i}") + " x " + each("]"),
}[shape]())
