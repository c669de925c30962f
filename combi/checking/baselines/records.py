"""What a baseline holds of a map at one size, and how that is compared with the map as it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from more_itertools import map_reduce

from combi.checking.claims.claim import Decision
from combi.checking.report import Counterexample
from generators.errors import brief

Table = Sequence[tuple[str, str]]
"""The text of each input, with that of its image."""


class Stretch(NamedTuple):
    """Some consecutive inputs: how many, what a report calls them, and a digest of their images."""

    inputs: int
    title: str
    digest: str


@dataclass(frozen=True)
class Record:
    """The images of all the inputs of one size: as a table, or else as digests.

    Attributes:
        table: The table, if the record is one.
        stretches: Otherwise the stretches, in order. There are none if the digests are missing.
        form: What the digests are made from. Two of different forms say nothing of each other.
    """

    table: Table | None = None
    stretches: Sequence[Stretch] = ()
    form: str = ""

    @property
    def inputs(self) -> int:
        if self.table is None:
            return sum(stretch.inputs for stretch in self.stretches)
        return len(self.table)


def _against_table(now: Table, then: Table) -> Decision:
    stored = map_reduce(then, lambda row: row[0], lambda row: row[1])
    for done, (source, image) in enumerate(now):
        if source not in stored:
            fault = Counterexample(source, image, "a baseline for this input", "it is missing")
            return Decision(done, fault)
        for earlier in stored.pop(source):
            if image != earlier:
                expected = f"{earlier}, as in the baseline"
                return Decision(done + 1, Counterexample(source, image, expected, "it has changed"))
    for source in stored:
        fault = Counterexample(source, None, "an input of the map", "it is no longer one")
        return Decision(len(now), fault)
    return Decision(len(now))


def _against_stretches(now: Sequence[Stretch], then: Sequence[Stretch]) -> Decision:
    done = 0
    for stretch, earlier in zip(now, then, strict=True):
        done += stretch.inputs
        if stretch.digest != earlier.digest:
            expected, found = (brief(one.digest, 17) for one in (earlier, stretch))
            fault = Counterexample(stretch.title, None, f"digest {expected}", f"it is {found}")
            return Decision(done, fault)
    return Decision(done)


def compared(whole: str, now: Record, then: Record) -> Decision:
    """How many inputs were compared, and the first input or stretch that differs, if one does.

    Args:
        whole: What a report calls the set of all the inputs.
        now: The record of the map as it is.
        then: The record in the baseline.
    """

    def incomparable(expected: str, found: str) -> Decision:
        return Decision(0, Counterexample(whole, None, expected, found))

    if now.table is not None and then.table is not None:
        return _against_table(now.table, then.table)
    if then.table is None and not then.stretches:
        return incomparable("a baseline", "its digest is missing")
    if now.inputs != then.inputs:
        return incomparable(f"{then.inputs} inputs, as in the baseline", f"it has {now.inputs}")
    if now.form != then.form or len(now.stretches) != len(then.stretches):
        return incomparable(f"a map from {then.form}, as in the baseline", f"it is from {now.form}")
    return _against_stretches(now.stretches, then.stretches)
