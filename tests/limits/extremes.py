"""Inputs at and past the limits of docs/limits.md, each with the exit status and the words that it must get."""

from dataclasses import dataclass

LONG = 100_000
HOLDS, VIOLATED, REFUSED, INCONCLUSIVE = 0, 1, 2, 3
HOST = "act a; b: Nat; proc P(n: Nat) = a . P(n) + b(1) . P(n); init P(0);"


@dataclass(frozen=True)
class Extreme:
    file: str
    text: str
    status: int
    words: str
    # What comes before the file on the command line.
    command: tuple[str, ...] = ("check",)


def chain(operator: str, operand: str, count: int = LONG) -> str:
    return operator.join([operand] * count)


def nested(opening: str, inside: str, closing: str) -> str:
    return opening * LONG + inside + closing * LONG


def doubling(pattern: str) -> str:
    """Sixty definitions, each of which uses the one before it twice."""
    return "".join(pattern.format(new=level + 1, old=level) for level in range(60))


def fsp() -> list[Extreme]:
    loop = "P = (a -> P).\n"
    huge = "range R = 0..2000000000\n"
    deep = "nested more than 2000 levels"
    many = "limit of 1000000 values"
    cases = {
        "brackets": (f"P = {nested('(a -> ', 'P', ')')}.", REFUSED, deep),
        "expression_brackets": (f"const N = {nested('(', '1', ')')}\n{loop}", REFUSED, deep),
        "set_brackets": (f"P = ({nested('{', 'a', '}')} -> P).", REFUSED, deep),
        "assert_brackets": (f"{loop}assert A = {nested('(', 'a', ')')}", REFUSED, deep),
        "arrows": (f"P = ({chain(' -> ', 'a')} -> P).", HOLDS, "100,000 states"),
        "dots": (f"P = ({chain('.', 'a')} -> P).", REFUSED, "10000 characters in a label"),
        "sum": (f"P = (when ({chain('+', '1')} == {LONG}) a -> P).", HOLDS, "1 holds"),
        "and": (f"P = (when ({chain('&&', '1')}) a -> P).", HOLDS, "1 holds"),
        "assert_and": (f"{loop}assert A = ({chain('&&', 'a')})", REFUSED, "100000 operators"),
        "parallel": (f"{loop}||S = ({chain('||', 'P')}).", REFUSED, "10000 components"),
        "else_if": (f"P = {'if 0 then STOP else ' * LONG} (a -> P).", REFUSED, deep),
        "range": (f"{huge}P = (a[R] -> P).", REFUSED, many),
        "range_of_processes": (f"{huge}{loop}||S = forall [i:R] P.", REFUSED, many),
        "unguarded": ("P = Q, Q = P.", REFUSED, "without an action"),
        "endless_composite": (f"{loop}||S(N=0) = (P || S(N+1)).", REFUSED, "more than 1000 levels"),
        "shared_composites": (f"{loop}||S0 = P." + doubling("||S{new} = (S{old} || S{old})."), REFUSED, "components"),
        "shared_sets": ("set S0 = {a, b}" + doubling("set S{new} = {{S{old}.S{old}}}") + "P = (S60 -> P).",
                        REFUSED, many),
        "repeated_set": ("set S = {a[0..9999]} P = Q[0], Q[i:0..9999] = (S -> Q[i+1] | S -> P).",
                         REFUSED, "past the limit"),
    }
    return [Extreme(name + ".lts", *case) for name, case in cases.items()]


def mcrl2() -> list[Extreme]:
    deep = "the limit is 4000 levels"
    many = "too many values"
    flags = [f"x{index}" for index in range(60)]
    cases = {
        "brackets": (f"init {nested('(', 'a', ')')};", REFUSED, deep),
        "data_brackets": (f"init b({nested('(', '1', ')')});", REFUSED, deep),
        "sort_brackets": (f"sort S = {nested('List(', 'Nat', ')')}; init a;", REFUSED, deep),
        "sequence": (f"proc P = {chain(' . ', 'a')} . P; init P;", HOLDS, "100,000 states"),
        "sequence_to_deadlock": (f"init {chain(' . ', 'a')} . delta;", VIOLATED, "100,000 steps"),
        "choice": (f"proc P = {chain(' + ', 'a . P')}; init P;", HOLDS, "1 state"),
        "parallel": (f"init {chain(' || ', 'a')};", REFUSED, "10000 parallel processes"),
        "free_parallel": (f"init {chain(' || ', 'a', 3000)};", REFUSED, "1000000 different steps"),
        "conditions": (f"init {'true -> ' * LONG} a;", REFUSED, deep),
        "else_if": (f"init {'false -> a <> ' * LONG} a;", REFUSED, deep),
        "and": (f"proc P = ({chain(' && ', 'true')}) -> a . P; init P;", HOLDS, "1 holds"),
        "plus": (f"init b({chain(' + ', '1')});", REFUSED, deep),
        "digits": (f"init b({'9' * 10 * LONG});", REFUSED, "a million bits"),
        "endless_equation": ("map f: Nat -> Nat; var n: Nat; eqn f(n) = f(n + 1); init b(f(0));",
                             REFUSED, "`f` does not end"),
        "endless_doubling": ("map f: List(Nat) -> Nat; var l: List(Nat); eqn f(l) = f(l ++ l); init b(f([1]));",
                             REFUSED, "1000000 elements"),
        "unguarded": ("proc P(n: Nat) = P(n + 1) + a; init P(0);", REFUSED, "without doing an action"),
        "shared_parallel": ("proc P0 = a;" + doubling("P{new} = P{old} || P{old};") + "init P60;",
                            REFUSED, "10000 parallel processes"),
        "shared_sorts": ("sort S0 = Bool;" + doubling("S{new} = S{old} -> S{old};") + "act c: S60; init c(1);",
                         REFUSED, "but `1` has sort Pos"),
        "endless_sum": ("init sum n: Nat . b(n);", REFUSED, many),
        "huge_sum": ("init sum n: Nat . (n < 2000000000) -> b(n);", REFUSED, many),
        "wide_sum": (f"act c: List(Bool); init sum {', '.join(flags)}: Bool . c([{', '.join(flags)}]);", REFUSED, many),
        "sum_of_sets": (f"sort S = struct {' | '.join(flags)}; act c: Set(S); init sum s: Set(S) . c(s);",
                        REFUSED, many),
        "huge_set": ("proc P = (7 in {n: Nat | n < 2000000000}) -> a . P; init P;", HOLDS, "1 holds"),
    }
    return [Extreme(name + ".mcrl2", "act a; b: Nat; " + text, *outcome) for name, (text, *outcome) in cases.items()]


def formulas() -> list[Extreme]:
    deep = "the limit is 4000 levels"
    cases = {
        "brackets": (nested("(", "true", ")"), REFUSED, deep),
        "boxes": ("[a]" * LONG + "true", REFUSED, deep),
        "implications": (chain(" => ", "true"), REFUSED, deep),
        "and": (chain(" && ", "<a>true"), HOLDS, "2 hold"),
        "sequence": (f"<{chain(' . ', 'a')}>true", HOLDS, "2 hold"),
        "choice": (f"<{chain(' + ', 'a')}>true", HOLDS, "2 hold"),
        "huge_quantifier": ("forall n: Nat . val(n < 2000000000) => <a>val(n * n != 2)", REFUSED, "every value of `n"),
        "endless": ("nu X(n: Nat = 0) . X(n + 1) && <a>true", REFUSED, "combinations of values"),
    }
    command = ("check", "host.mcrl2", "--formula")
    return [Extreme(name + ".mcf", *case, command) for name, case in cases.items()]


def others() -> list[Extreme]:
    return [
        Extreme("brackets.inv", f"version 1; invariant i: {nested('(', 'n < 2', ')')};", REFUSED, "4000 levels",
                ("check", "host.mcrl2", "--invariants")),
        Extreme("many_states.aut", 'des (0, 1, 2000000000)\n(0, "a", 0)\n', HOLDS, "1 state"),
        Extreme("many_transitions.aut", 'des (0, 2000000000, 1)\n(0, "a", 0)\n', REFUSED, "cut short"),
        Extreme("brackets.toml", f"version = 1\nx = {nested('[', '', ']')}", REFUSED, "nested", ("verify",)),
        Extreme("dots.toml", f"version = 1\n{chain('.', 'a')} = 1", REFUSED, "nested too deeply", ("verify",)),
        Extreme("brackets.json", '{"a": ' + nested("[", "", "]") + "}", REFUSED, "at most 200 deep", ("station",)),
        Extreme("wide.csv", chain(",", "a") + "\n" + chain("\n", "a"), REFUSED, "no track table", ("station",)),
        Extreme("long.trace", chain("\n", "a"), HOLDS, "100,000", ("replay", "host.mcrl2")),
    ]


def extremes() -> list[Extreme]:
    return fsp() + mcrl2() + formulas() + others()
