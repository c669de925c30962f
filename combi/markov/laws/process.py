"""The Markov chain that some rules make on a line or a ring: its rows and its moves."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from combi.markov.laws.patterns import ANY, Row, parse_pattern
from combi.markov.laws.rules import BORDER, Rule, Rules, read_rules, require_particles
from generators.errors import InputError, brief, natural
from generators.reading import letters

STATES_LIMIT = 4096
_MOVES_LIMIT = 64 * STATES_LIMIT

Moves = dict[str, list[tuple[str, Rule]]]
"""For each row, the rows that it may become, each with the rule that does it."""


def _particles(rules: tuple[Rule, ...]) -> set[str]:
    return {cell for rule in rules for cell in rule.before + rule.after} - {BORDER}


def _spelt(row: Row, particles: set[str]) -> str:
    """Among rules in B, W and X, these have their other spellings too."""
    text = "".join(letters(row).split())
    if particles <= set("BWX"):
        with suppress(InputError):
            return parse_pattern(text)
    return "" if text == "." else text


@dataclass(frozen=True)
class Process:
    """On a line every row is a state; on a ring, those that can be reached from `ring`."""

    rules: tuple[Rule, ...]
    n: int
    ring: str | None

    @classmethod
    def of(cls, text: Rules, n: int | None, ring: Row | None) -> "Process":
        rules = read_rules(text)
        if ring is None:
            if n is None:
                raise InputError("rules need the size n of a line, or a ring to start from")
            return cls(rules, natural(n, "n", STATES_LIMIT), None)
        if n is not None:
            raise InputError("a ring has its size already, so it takes no n")
        for rule in rules:
            if BORDER in rule.before:
                raise InputError(f"a ring has no border, but the rule '{brief(rule)}' has one")
        row = require_particles(_spelt(ring, _particles(rules)))
        if _particles(rules).isdisjoint(row):
            raise InputError(f"the ring '{brief(row)}' has none of the particles of the rules")
        return cls(rules, natural(len(row), "the length of the ring", STATES_LIMIT), row)

    @cached_property
    def particles(self) -> str:
        return "".join(sorted(_particles(self.rules).union(self.ring or "")))

    def pattern(self, row: Row) -> str:
        """A row of this process, which may hold `?`."""
        text = _spelt(row, set(self.particles))
        if stray := text.strip(self.particles + ANY):
            known = brief(", ".join(self.particles))
            raise InputError(f"{stray[0]!r} is not a particle here: choose from {known}")
        if len(text) != self.n:
            raise InputError(f"the row has {len(text)} cells, but n is {self.n}")
        return text

    def describe(self) -> str:
        place = f"a line at n = {self.n}" if self.ring is None else f"the ring {self.ring}"
        return f"{place}; {', '.join(map(str, self.rules))}"

    @cached_property
    def _by_cells(self) -> dict[str, list[Rule]]:
        found: dict[str, list[Rule]] = {}
        for rule in self.rules:
            if rule.rate and rule.before != rule.after:
                found.setdefault(rule.before, []).append(rule)
        return found

    def _moves_from(self, row: str) -> Iterator[tuple[str, Rule]]:
        framed, by_cells = f"{BORDER}{row}{BORDER}", self._by_cells
        for wall in range(self.n + 1):
            for rule in by_cells.get(framed[wall : wall + 2], ()):
                yield (framed[:wall] + rule.after + framed[wall + 2 :])[1:-1], rule
        if self.ring and self.n > 1:
            for rule in by_cells.get(row[-1] + row[0], ()):
                yield rule.after[1] + row[1:-1] + rule.after[0], rule

    def moves(self) -> Moves:
        """Every state, in alphabetical order, with its moves."""
        if self.ring:
            rows = [self.ring]
        elif len(self.particles) ** self.n <= STATES_LIMIT:
            rows = list(map("".join, product(self.particles, repeat=self.n)))
        else:
            states = f"{len(self.particles)}^{self.n} states"
            raise InputError(f"the line has {states}, past the limit of {STATES_LIMIT}")
        moves: Moves = {row: [] for row in rows}
        count = 0
        for row in rows:  # which grow as we go
            for target, rule in self._moves_from(row):
                moves[row].append((target, rule))
                if target not in moves:
                    moves[target] = []
                    rows.append(target)
            if len(rows) > STATES_LIMIT:
                raise InputError(f"the ring reaches more states than the limit of {STATES_LIMIT}")
            if (count := count + len(moves[row])) > _MOVES_LIMIT:
                raise InputError(f"the chain has more moves than the limit of {_MOVES_LIMIT}")
        return dict(sorted(moves.items()))

    def classes(self, rows: list[str]) -> list[list[str]]:
        """The rows of a closed class, grouped where they must be equally likely.

        The rules are the same all round a ring, so a turn that keeps one row in the class maps
        the class, and its law, onto itself.
        """
        if not self.ring:
            return [[row] for row in rows]
        left, found = set(rows), []
        for row in rows:
            if row in left:
                found.append(sorted(left.intersection(row[i:] + row[:i] for i in range(self.n))))
                left.difference_update(found[-1])
        return found


def closed_class(moves: Moves) -> list[str]:
    """The rows that the chain ends up among. The law is unique when there is one such class."""
    import networkx as nx  # here, so that the laws of the families do not wait for it

    graph = nx.DiGraph()
    graph.add_nodes_from(moves)
    graph.add_edges_from((row, target) for row in moves for target, _ in moves[row])
    first, *others = sorted(map(sorted, nx.attracting_components(graph)))
    if others:
        raise InputError(
            f"there is no unique law: the chain has {len(others) + 1} closed classes, and no path "
            f"leads from {brief(first[0])} to {brief(others[0][0])} or back"
        )
    return first
