"""The transition graph of a chain."""

from itertools import product
from json import dumps
from typing import Any

import networkx as nx

from combi.chains.chain import Chain, top_row
from combi.laws.system import Rate, System
from generators.errors import InputError
from generators.families import Family

GRAPH_LIMIT = 30_000
_SIZE_LIMIT = 100


def transition_graph(
    family: str | type[Family] | Family,
    n: int | None = None,
    *,
    single_row: bool = False,
    alpha: Rate = None,
    beta: Rate = None,
    gamma: Rate = None,
    epsilon: Rate = None,
    black: int | None = None,
    cross: int | None = None,
    white: int | None = None,
) -> Any:
    """A networkx MultiDiGraph whose nodes are the states, as text.

    An edge is a move that changes the state. It is keyed by its `wall`, and has its exact `rate`
    and that rate's `formula`.

    >>> graph = transition_graph("tasep", 2, single_row=True, beta="1/3")
    >>> len(graph), graph["WW"]["BW"][0]
    (4, {'wall': 0, 'rate': Fraction(1, 3), 'formula': 'beta'})
    """
    system = System.of(family, n, (black, cross, white), (alpha, beta, gamma, epsilon))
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
    return graph


def graphml(graph: Any) -> str:
    """GraphML has no fractions, so a rate is its exact text."""
    plain = nx.MultiDiGraph(name=graph.name)
    plain.add_nodes_from(graph)
    for number, (source, target, data) in enumerate(graph.edges(data=True)):
        plain.add_edge(source, target, f"e{number}", **data | {"rate": str(data["rate"])})
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + "\n".join(nx.generate_graphml(plain)) + "\n"


def dot(graph: Any) -> str:
    lines = ["digraph chain {", f"  label={dumps(graph.name)};"]
    lines += (f"  {dumps(node)};" for node in graph)
    for source, target, data in graph.edges(data=True):
        fields = {"label": data["formula"], "wall": data["wall"], "rate": str(data["rate"])}
        attributes = ", ".join(f"{key}={dumps(value)}" for key, value in fields.items())
        lines.append(f"  {dumps(source)} -> {dumps(target)} [{attributes}];")
    return "\n".join([*lines, "}", ""])
