"""The transition graph of a process."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from operator import add
from typing import Any, Unpack

import networkx as nx

from combi.markov.patterns import Row
from combi.markov.process import Process, top_row
from combi.markov.request import FamilyLike, FamilyOptions, chosen_process
from combi.markov.rewrites import Rules
from generators.errors import InputError

GRAPH_LIMIT = 30_000
_SIZE_LIMIT = 100


def graph_of(process: Process, rate_type: Callable[[Any], Any] = Fraction) -> Any:
    if process.n > _SIZE_LIMIT or process.state_count(GRAPH_LIMIT) > GRAPH_LIMIT:
        raise InputError(f"a graph is limited to {GRAPH_LIMIT} states, and to n = {_SIZE_LIMIT}")

    @cache
    def attributes(before: str, after: str) -> dict[str, Any]:
        """Rewrites that do the same are one edge, as are T̄₁ and T̄₂ away from the borders."""
        alike = [r for r in process.rewrites if (r.before, r.after) == (before, after)]
        rate, formula = sum(map(process.rate, alike)), reduce(add, (r.rate for r in alike))
        return {"rate": rate if rate_type is Fraction else rate_type(rate), "formula": str(formula)}

    graph, states = nx.MultiDiGraph(name=process.describe()), list(process.states())
    graph.add_nodes_from(map(str, states))
    for state in states:
        for wall, rewrite in process.possible(top_row(state)):
            ends = str(state), str(process.apply(rewrite, state, wall))
            graph.add_edge(*ends, wall, wall=wall, **attributes(rewrite.before, rewrite.after))
    return graph


def transition_graph(
    family: FamilyLike | None = None,
    n: int | None = None,
    *,
    rules: Rules | None = None,
    ring: Row | None = None,
    single_row: bool = False,
    rate_type: Callable[[Any], Any] = Fraction,
    **options: Unpack[FamilyOptions],
) -> Any:
    """The transition graph of a family's complete chain, or of a process given by its rules.

    Args:
        family, n, rules, ring, options: The process, as for `stationary`.
        single_row: Take the chain of a family's top row alone.
        rate_type: What each rate is turned into. The writers of networkx refuse fractions, so give
            `str` or `float` for them, or else call `write_graph`.

    Returns:
        A networkx `MultiDiGraph` whose nodes are the states, as text. An edge is a move that
        changes the state. It is keyed by its `wall`, and has its exact `rate`, which is an
        expression if it has a name in it, and that rate's `formula`.

    Raises:
        InputError: The input is bad, or there are more than 30,000 states or 100 cells.

    >>> graph = transition_graph("tasep", 2, single_row=True, beta="1/3")
    >>> len(graph), graph["WW"]["BW"][0]
    (4, {'wall': 0, 'rate': Fraction(1, 3), 'formula': 'beta'})
    >>> list(transition_graph(rules="10->01 q", ring="100").edges(data="rate"))
    [('001', '100', q), ('010', '001', q), ('100', '010', q)]
    """
    process = chosen_process(family, n, rules, ring, options, complete=not single_row)
    return graph_of(process, rate_type)
