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


def ambiguities(count, expansions):
    """Conflicts whose two trees each take that many expansions to find."""
    misses = each("'k{i}' |", count=expansions - 2)
    return ("%productions S ::= " + each("'s{i}' R{i}", " | ", count) + " ;\n"
            + each("R{i} ::= A | B ;", "\n", count)
            + f"\nA ::= {misses} 'x' ; B ::= 'x' ;")


def cycle(rest):
    """A lexer whose states are a cycle of length n."""
    return (f"%token x /(a{{{n}}})+/ %token y {rest}"
            " %productions S ::= x | y ;")


print({
    "alternatives": lambda: "%productions S ::= " + each("'a'", " |\n") + ";",
    "ambiguities": lambda: ambiguities(n, 4000),
    "ambiguity": lambda: ambiguities(1, n),
    "chain": lambda: rules("R{next}", "'x'"),
    "conflicts": lambda: choice_of_rules("'k{i}' 'k{i}'? 'k{i}'?"),
    "cycle": lambda: cycle("/a+/"),
    "cycle-or-one": lambda: cycle("/a/"),
    "dense": lambda: rules("'k{i}' | R{next}", "'x'"),
    "doubling": lambda: rules("R{next} R{next}", "'x' 'x'? 'y'?"),
    "empty": lambda: rules("R{next} R{next}", ""),
    "groups": lambda: nested("( 'a{i}' | 'b{i}'", "')' )"),
    "keywords": lambda: choice_of_rules("'k{i}' identifier [ '=' ] ';'"),
    "labels": lambda: "%productions S ::= " + each("l{i}='a'", "\n") + ";",
    "lists": lambda: nested("( 'a{i}'", "')' ) ++ ','"),
    "nest": lambda: rules("R{next} 'x'", "'(' R0 | 'x'"),
    "operators": lambda: (each("%left 'o{i}'") + "\n%productions\nE ::= "
                          + each("E 'o{i}' E |") + " 'x' ;"),
    "recursion": lambda: "%productions S ::= 'x' | " + each("(") + " S 'y' "
                         + each(")") + ";",
    "repeated-options": lambda: nested("[ 'a{i}'", "]?"),
    "symbols": lambda: ("%terminals\n" + each("t{i}", "\n", n - 1)
                        + "\n%productions S ::= ;"),
    "wide": lambda: ("%terminals " + each("t{i}", count=n + 1) + "\n"
                     + rules("t{i} R{next}", "t0")),
    "yacc-labels": lambda: "%%\ns : " + each("'a'[l{i}]", "\n"),
    "bnf-groups": lambda: "<s> ::= " + each("[ a{i}") + " x " + each("]"),
}[shape]())
