"""The complete chain or the single row, as states and moves."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from bijections.bijection import unguarded
from bijections.dynamics import STEPS, Step, jumps
from combi.markov.laws.system import System
from generators.configuration import Configuration, parse_row
from generators.monomial import Monomial

State = Configuration | str


def top_row(state: State) -> str:
    return state if isinstance(state, str) else state.top


class Chain:
    """`jumps` has, for the cells around a wall, each step of positive rate that changes them."""

    def __init__(self, system: System, *, single_row: bool) -> None:
        self.system, self.single_row = system, single_row
        steps = STEPS[system.family]
        self.rule = steps[0].rule
        self.walls = system.n + (not self.rule.ring)
        self.family = None if single_row else system.configurations()
        self.jumps: dict[str, list[tuple[Step, Monomial, Fraction]]] = {
            cells: [
                (step, rate, value)
                for step, rate in jumps(steps, cells)
                if (value := rate.at(**system.rates))
            ]
            for cells in self.rule.rates
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Chain, single_row=self.single_row), (self.system,)

    def state_count(self, cap: int) -> int:
        """The number of states, or some number above `cap` if there are more than that."""
        rows = self.system.row_count(cap)
        if self.family is None or rows > cap:
            return rows
        return self.family.cardinality() if self.system.n <= cap else cap + 1

    def states(self) -> Iterator[State]:
        return self.system.rows() if self.family is None else iter(self.family)

    def state(self, given: State | None) -> State:
        """A state from its text; by default whites, then crosses, then blacks."""
        if given is None:
            black, cross, white = self.system.content or (0, 0, self.system.n)
            top = "W" * white + "X" * cross + "B" * black
            given = top if self.single_row else f"{top}/{'B' * white + 'X' * cross + 'W' * black}"
        if self.family is not None:
            return self.family.require(self.family.coerce(given))
        return self.system.require_row(parse_row(top_row(given)))

    def apply(self, step: Step, state: State, wall: int) -> State:
        if isinstance(state, str):
            return step.rule.apply(state, wall)
        image: Configuration = unguarded(step.map)[0](state, wall).config
        return image
