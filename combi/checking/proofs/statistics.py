"""The claim that a user's map in rows carries one statistic to another, as the prover takes it.

A circuit keeps the running difference of the two in a short counter. That of two equal statistics,
such as the blacks on top and the whites below, may grow with the height. The rises of a member add
up to 0, so any multiple of them may be taken off, and the claim stays the same.
"""

from dataclasses import replace

from combi.checking.claims.bijection import Carries
from combi.checking.claims.maps import SizedMap
from combi.checking.plans.request import StatisticPair, totals_of
from combi.inputs.statistics import statistic_on
from generators.configuration import Configuration
from generators.errors import InputError
from generators.layouts import layout_of
from generators.rows.one import on_one
from generators.rows.program import Program, Rows, Trace
from generators.rows.vocabulary import Total, count

_HEIGHT = 64


def _drift(claim: Carries) -> int:
    """By how much the difference grows with each rise, as seen at the top of one high mountain."""
    assert claim.in_rows is not None
    layout = layout_of(claim.map.domain)
    rows = layout.rows(Trace())
    (before,), (after,) = (
        totals(given).values()
        for totals, given in zip(claim.in_rows, (rows, claim.image_in_rows(rows)), strict=True)
    )
    if not (terms := (before - after).terms):
        return 0
    row = "X" * layout.kinds[0].ring + "B" * _HEIGHT + "W" * _HEIGHT
    run = on_one(Program.of(counted.operands[0] for counted, _ in terms))
    ascent = (bits >> _HEIGHT for bits in run(*layout.pack(Configuration(row, row), 0)))
    gap = sum(factor * bits.bit_count() for (_, factor), bits in zip(terms, ascent, strict=True))
    return (gap + _HEIGHT // 2) // _HEIGHT


def carries(name: str, pair: StatisticPair, f: SizedMap) -> Carries:
    before, after = statistic_on(f.domain, pair.before), statistic_on(f.codomain, pair.after)
    if (in_rows := totals_of(before, after)) is None:
        raise InputError(f"a proof needs a statistic of small finite memory, not {pair.label}")
    claim = Carries(name, f, before, after, pair.label, pair.expected, in_rows)
    drift, (of_input, of_image) = _drift(claim), in_rows

    def level(rows: Rows) -> dict[str, Total]:
        top, bottom, cross = rows[:3]
        rises = count(top & bottom) - count(~(top | bottom | cross))
        return {key: total - drift * rises for key, total in of_input(rows).items()}

    return replace(claim, in_rows=(level, of_image))
