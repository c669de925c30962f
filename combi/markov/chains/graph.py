"""The transition graph of a chain."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any, Unpack

import networkx as nx

from combi.markov.chains.chain import Chain, top_row
from combi.markov.laws.system import ChainOptions, System
from generators.errors import InputError
from generators.families import Family

GRAPH_LIMIT = 30_000
_SIZE_LIMIT = 100


def transition_graph(
    family: str | type[Family] | Family,
    n: int | None = None,
    *,
    single_row: bool = False,
    rate_type: Callable[[Fraction], Any] = Fraction,
    **options: Unpack[ChainOptions],
) -> Any:
    """A networkx MultiDiGraph whose nodes are the states, as text.

    An edge is a move that changes the state. It is keyed by its `wall`, and has its exact `rate`
    and that rate's `formula`. The options are the rates and the content, as for `stationary`.

    The writers of networkx refuse fractions. Call `combi.write_graph` instead, or give `str` or
    `float` as the `rate_type`.

    >>> graph = transition_graph("tasep", 2, single_row=True, beta="1/3")
    >>> len(graph), graph["WW"]["BW"][0]
    (4, {'wall': 0, 'rate': Fraction(1, 3), 'formula': 'beta'})
    """
    system = System.of(family, n, options)
    chain = Chain(system, single_row=single_row)
    if system.n > _SIZE_LIMIT or chain.state_count(GRAPH_LIMIT) > GRAPH_LIMIT:
        raise InputError(f"a graph is limited to {GRAPH_LIMIT} states, and to n = {_SIZE_LIMIT}")
    graph = nx.MultiDiGraph(name=system.describe())
    graph.add_nodes_from(map(str, chain.states()))
    for state, wall in product(chain.states(), range(chain.walls)):
        cells = chain.rule.around(top_row(state), wall)
        for step, formula, rate in chain.jumps.get(cells, ()):
            ends = str(state), str(chain.apply(step, state, wall))
            # In the bulk T̄₁ and T̄₂ make the same move, and their shares add up to 1.
            rate += graph.get_edge_data(*ends, wall, default={"rate": 0})["rate"]
            shown = formula if "|" in cells else chain.rule.rates[cells]
            graph.add_edge(*ends, wall, wall=wall, rate=rate, formula=str(shown))
    for _, _, data in graph.edges(data=True):
        data["rate"] = rate_type(data["rate"])
    return graph
