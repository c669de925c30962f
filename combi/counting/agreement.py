"""Hold a table against published terms: all that both have, and a word on the rest."""

from dataclasses import dataclass
from operator import eq

from combi.counting.entries import as_entry
from combi.counting.model import Counts
from combi.counting.published import Published, read_terms
from combi.inputs.files import FilePath
from combi.verdict import Verdict
from generators.errors import InputError
from generators.notation import digits

_GREATEST_SHIFT = 10


@dataclass(frozen=True, repr=False)
class Agreement(Verdict):
    """The outcome of comparing counts. `message` is its verdict, and its text."""

    passed: bool
    message: str

    @property
    def verdict(self) -> str:
        return self.message

    def __str__(self) -> str:
        return self.message


def _passed(compared: str, left_out: int) -> Agreement:
    rest = f"; {left_out} more of the file lie outside the table, and were not compared"
    return Agreement(True, f"PASSED: the {compared} agree{rest if left_out else ''}")


def _differs(place: str, ours: int, theirs: int | None) -> Agreement:
    return Agreement(
        False,
        f"FAILED: the first difference is at {place}: the table has {digits(ours)}, "
        f"the file {'has no row' if theirs is None else digits(theirs)}",
    )


_DISJOINT = Agreement(False, "FAILED: the table and the file have no index in common")


def _of_terms(table: Counts, published: Published) -> Agreement:
    ours, theirs, offset = table.terms(), published.terms, table.offset
    their_offset = offset if published.offset is None else published.offset
    if not table.by:
        # The sizes before the first that has anything were counted too.
        zeros = max(0, offset - max(their_offset, table.sizes.start))
        ours, offset = [0] * zeros + ours, offset - zeros

    def common(lead: int) -> tuple[list[int], list[int]]:
        """The terms that meet when the file's first is put `lead` places after the table's."""
        a, b = ours[max(lead, 0) :], theirs[max(-lead, 0) :]
        return a[: len(b)], b[: len(a)]

    lead = their_offset - offset
    a, b = common(lead)
    first = max(offset, their_offset)
    too_early = table.has_oeis_indices and lead < 0
    if a and a == b and not too_early:
        return _passed(
            f"{len(a)} terms at indices {first} to {first + len(a) - 1}", len(theirs) - len(b)
        )
    for other in sorted(range(-_GREATEST_SHIFT, _GREATEST_SHIFT + 1), key=abs):
        c, d = common(other)
        if other != lead and c == d and len(c) >= max(2, min(4, len(ours), len(theirs))):
            return Agreement(
                False,
                f"FAILED: the terms agree, but the offset is shifted: index i of the table is "
                f"index i{lead - other:+} of the file",
            )
    if too_early:
        return Agreement(
            False, f"FAILED: {table.oeis} starts at index {offset}, the file at {their_offset}"
        )
    if not a:
        return _DISJOINT
    place = list(map(eq, a, b)).index(False)
    return _differs(f"index {first + place}", a[place], b[place])


def _of_counts(table: Counts, published: Published) -> Agreement:
    """A count that the file leaves out is 0, at the sizes that it has and up to its last row."""
    theirs, names = published.counts, published.columns
    if len(names) != len(table.by):
        raise InputError(
            f"the file counts by {' and '.join(names) or 'n alone'}, "
            f"and the table by {' and '.join(table.by) or 'n alone'}"
        )
    if names != table.by and sorted(names) == sorted(table.by) == sorted(set(names)):
        order = [0, *(1 + names.index(name) for name in table.by)]
        theirs = {tuple(key[i] for i in order): count for key, count in theirs.items()}
    shared = {key for key in theirs if table.covers(key)}
    sizes, last = {key[0] for key in shared}, max(theirs)
    keys = sorted(shared | {key for key in table.counts if key[0] in sizes and key <= last})
    for key in keys:
        if (ours := table.counts.get(key, 0)) != theirs.get(key):
            place = ", ".join(map("{} = {}".format, ("n", *table.by), key))
            return _differs(place, ours, theirs.get(key))
    if not keys:
        return _DISJOINT
    outcome = _passed(
        f"{len(keys)} counts at n = {min(sizes)} to {max(sizes)}", len(theirs) - len(keys)
    )
    if any(key[0] == last[0] and key > last for key in table.counts):
        return Agreement(True, f"{outcome}; the file stops before the end of n = {last[0]}")
    return outcome


def agreement(table: Counts, published: Published) -> Agreement:
    """An entry that names the table's own A-number is read under that entry's indices."""
    entry = as_entry(table) if published.number and published.number == table.oeis else None
    outcome = (_of_counts if published.counts else _of_terms)(entry or table, published)
    if entry and entry.counts != table.counts:
        return Agreement(outcome.passed, f"{outcome} (under the indices of {table.oeis})")
    return outcome


def compare_terms(table: Counts, path: FilePath) -> Agreement:
    """Hold a table against published terms.

    Args:
        table: What `table` or `sequence` gave.
        path: A b-file, an entry of the OEIS, a list of terms, or a table of ours.

    Returns:
        An agreement, which is true if all the terms that both have are equal.

    Raises:
        InputError: If the file cannot be read, or counts by other statistics.
    """
    return agreement(table, read_terms(path, table.oeis))
