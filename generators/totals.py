"""A statistic of finite memory on a family, as a `Total` of the rows top, bottom and cross.

Its automaton is written out, and run along the rows. If it guesses, it is run from the right as
well: a move belongs to the one right run if both directions reach it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache, partial

from generators import columns
from generators.configuration import COLUMNS
from generators.rows.automaton import STATES_LIMIT, run_automaton
from generators.rows.program import Row
from generators.rows.vocabulary import (
    Total,
    anywhere,
    count,
    either,
    right,
    wall_after,
    wall_before,
)
from generators.stepwise import (
    Memory,
    Stepwise,
    Terms,
    TooManyStates,
    Transitions,
    reduced,
    written_out,
)

Automaton = Transitions[tuple[str, int], int]
"""A move has a column and an amount for its label."""


@lru_cache(64)
def _automaton(statistic: Stepwise) -> Automaton | None:
    """Every column is allowed at every height, since that makes the simplest rows."""

    def moves(memory: Memory, height: int) -> Iterator[tuple[tuple[str, int], Memory]]:
        for column in COLUMNS:
            for after, amount in statistic.moves(memory, column, height):
                yield (column, int(amount)), after

    if statistic.tested is None:
        return None
    try:
        heights = range(statistic.tested + 3)
        automaton = reduced(written_out(statistic.start, moves, statistic.final, heights))
    except TooManyStates:
        return None
    return automaton if len(automaton.finals) <= STATES_LIMIT else None


def _cells(allowed: list[set[str]], top: Row, bottom: Row, cross: Row) -> Row:
    """The cells whose column is allowed at the height before it, by the level of that height."""

    def among(chosen: set[str]) -> Row:
        bb, bw, wb, ww, xx = (column in chosen for column in COLUMNS)
        row = top.select(bottom.select(bb, bw), bottom.select(wb, ww))
        return row if xx == ww else cross.select(xx, row)

    *low, _, _ = allowed
    high = {height % 2: allowed[height] for height in (len(low), len(low) + 1)}
    row = among(high[0])
    if high[0] != high[1]:
        slopes = ~(top ^ bottom) & ~cross
        flips = {(a, b): slopes if a != b else ~slopes for a in (0, 1) for b in (0, 1)}
        row = wall_before(run_automaton(flips, [0], cross)[1]).select(among(high[1]), row)
    for height, chosen in enumerate(low):
        if chosen != high[height % 2]:
            row = columns.path(top, bottom, cross).level(height).select(among(chosen), row)
    return row


def _total(automaton: Automaton, top: Row, bottom: Row, cross: Row) -> Total:
    table, finals = automaton
    allowed: dict[tuple[int, int, int], list[set[str]]] = defaultdict(
        lambda: [set() for _ in table[0]]
    )
    for source, levels in enumerate(table):
        for level, leaving in enumerate(levels):
            for (column, amount), target in leaving:
                allowed[source, target, amount][level].add(column)
    cells = {key: _cells(chosen, top, bottom, cross) for key, chosen in allowed.items()}
    moves: dict[tuple[int, int], Row] = {}
    for (source, target, _), row in cells.items():
        moves[source, target] = row | moves.get((source, target), False)

    everywhere, restarts = right(top.alike(True), True), cross if top.ring else top.alike(False)
    reached = ending = [everywhere] * len(table)
    if len(table) > 1:
        reached = run_automaton(moves, [0], restarts)
    columns_of = ([label[0] for label, _ in leaving] for levels in table for leaving in levels)
    if None in finals or any(found != list(COLUMNS) for found in columns_of):
        back = {(target, source): row for (source, target), row in moves.items()}
        ends = [state for state, final in enumerate(finals) if final is not None]
        ending = run_automaton(back, ends, restarts, backward=True)

    gains: dict[int, list[Row]] = defaultdict(list)
    for (source, target, amount), row in cells.items():
        if amount:
            gains[amount].append(wall_before(reached[source]) & row & wall_after(ending[target]))
    total = Total(top.trace, constant=(least := min(k for k in finals if k is not None)))
    for amount, rows in gains.items():
        total += amount * count(either(rows))
    border = right(top.alike(False), True)
    for state, final in enumerate(finals):
        if final is not None and final != least:
            total += (final - least) * count(anywhere(reached[state] & border))
    return total


def _sum(automata: list[tuple[int, Automaton]], top: Row, bottom: Row, cross: Row) -> Total:
    totals = (factor * _total(automaton, top, bottom, cross) for factor, automaton in automata)
    return sum(totals, Total(top.trace))


def total_in_rows(terms: Terms) -> Callable[[Row, Row, Row], Total] | None:
    """A statistic as a function of the rows of a member; None if it needs too many states.

    On a ring the terms are those that read it from just after a cross.
    """
    automata = [(factor, found) for factor, term in terms if (found := _automaton(term))]
    return partial(_sum, automata) if len(automata) == len(terms) else None
