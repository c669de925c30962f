"""A program in Python that prints the first terms of a table, for an entry of the OEIS."""

from combi.counting.model import Counts
from generators.walks import Walks

_MOST_MOVES = 100

_SWEEP = """\
from collections import Counter
# moves[level][state] lists (rise, size, amount, next state); ends[state] is a last amount.
moves = {moves}
ends = {ends}
def row(n):  # the number of objects of size n, by the sum of their amounts
    runs, counts = Counter({{(0, 0, 0, 0): 1}}), Counter()
    while runs:
        earlier, runs = runs, Counter()
        for (state, h, m, k), c in earlier.items():
            if h == 0 and m == n and state in ends: counts[k + ends[state]] += c
            for rise, size, amount, s in moves[min(h, {low} + (h - {low}) % 2)][state]:
                if m + size <= n: runs[s, h + rise, m + size, k + amount] += c
    return counts"""


def _by_walks(table: Counts, walks: Walks) -> list[str]:
    """A program that needs no library, as it has the automaton written out."""
    moves = [
        [[(*move[:2], sum(move.amounts), move.state) for move in leaving] for leaving in level]
        for level in walks.moves
    ]
    levels = ",\n".join(f"    {str(level).replace(' ', '')}" for level in moves)
    ends = {state: sum(last) for state, last in enumerate(walks.finals) if last is not None}
    sizes = f"for n in range({table.offset}, {table.sizes.stop})"
    terms = f"row(n)[0] {sizes}"
    if table.total:
        terms = f"sum(k * c for k, c in row(n).items()) {sizes}"
    elif table.by:
        first = table.first_column
        terms = f"r[k] {sizes} for r in [row(n)] for k in range({first}, max([{first}, *r]) + 1)"
    sweep = _SWEEP.format(moves=f"[\n{levels}]", ends=ends, low=walks.tested + 1)
    return [*sweep.splitlines(), f"print([{terms}])"]


def _by_combi(table: Counts) -> str:
    request = table.request
    assert request is not None
    if table.has_oeis_indices:
        return f"combi.sequence({table.oeis!r}, {len(table.terms())})"
    options: dict[str, object] = {"total" if table.total else "by": by for by in request.by}
    options |= request.content
    if table.offset or table.first_size is not None:
        options["start"] = table.offset
    if table.first_column:
        options["first_column"] = table.first_column
    more = "".join(f", {name}={value!r}" for name, value in options.items())
    return f"combi.table({request.set_text!r}, {table.sizes.stop - 1}{more})"


def program(table: Counts, walks: Walks | None) -> list[str]:
    """The lines of a program for a table that has a `request`, whose automaton may be given."""
    if walks and sum(len(leaving) for level in walks.moves for leaving in level) <= _MOST_MOVES:
        return _by_walks(table, walks)
    return ["import combi  # the package jumping-particles", f"print({_by_combi(table)}.terms())"]
