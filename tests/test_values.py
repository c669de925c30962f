"""What the API hands out compares, hashes, copies and pickles, and shares nothing that changes."""

import copy
import pickle
from pathlib import Path

import pytest

import combi
from combi import Periodic, Tasep, ThreeTasep
from generators.catalogue import SETS
from generators.top_rows import TopRows

STORED = Path(__file__).parent / "stored"
VALUES = {
    **SETS,
    "restricted": lambda n: ThreeTasep(3, cross=n),
    "pairs": lambda n: Periodic(n, cross=1).pairs(),
    "rows": lambda n: TopRows(2, "BWX"[:n]),
    "configuration": lambda n: Tasep(3).unrank(n),
    "pair": lambda n: combi.T("BW/BW", n),
    "polyomino": lambda n: combi.polyomino(Tasep(3).unrank(n)),
    "weight": lambda n: Tasep(n).weight(Tasep(n).unrank(0)),
    "table": lambda n: combi.table("tasep", n, "black"),
    "sequence": lambda n: combi.sequence("A001263", n),
    "law": lambda n: combi.stationary("tasep", 2, entry=n),
    "symbolic law": lambda n: combi.stationary("tasep", 2, symbolic=n == 1),
    "expression": lambda n: combi.stationary("3tasep", n, symbolic=True, hop="1/3").current(),
    "run": lambda n: combi.simulate("3tasep", 3, 20, seed=n),
    "picture": lambda n: combi.draw("B/W", title=str(n)),
    "orbit": lambda n: combi.draw("BW/BW", n, orbit=True),
    "drawn graph": lambda n: combi.draw_graph("tasep", n),
    "certificate": lambda n: combi.certify("tasep", n),
    "failed certificate": lambda n: combi.certify("3tasep", n, printed_rates=True),
    "proof": lambda n: combi.prove("tasep", claims=["bijection", "transport"][:n]),
    "verification": lambda n: combi.verify(STORED / f"certificate-{n}.json", seed=1),
    "report": lambda n: combi.check(str, "dyck-paths", n, carries="area=maj"),
    "orbits": lambda n: combi.orbits("T", n=n, homomesy="black"),
    "agreement": lambda n: combi.equidistributed("dyck-paths", n, "area", "dinv"),
    "baselines": lambda n: combi.regress(n=n),
}


def content(value):
    shown = value.rows() if hasattr(value, "partition") else getattr(value, "svg", None)
    return list(value) if hasattr(value, "__iter__") else shown or str(value)


@pytest.mark.parametrize("kind", VALUES)
def test_a_value(kind):
    value, same, other = map(VALUES[kind], (1, 1, 2))
    used = content(value)  # which fills its caches
    for twin in (same, copy.copy(value), copy.deepcopy(value), pickle.loads(pickle.dumps(value))):
        assert (twin, hash(twin), content(twin)) == (value, hash(value), used)
    assert value != other
    assert value != 1


def test_sets_of_other_kinds_or_contents_differ():
    sets = [Tasep(3), ThreeTasep(3), Tasep(3, black=1), Tasep(3, black=2), Tasep(3).pairs()]
    assert len({*sets, Tasep(n=3), Tasep(3, black=None)}) == len(sets)


def test_changing_what_was_handed_out_changes_nothing_else():
    table, law = combi.table("tasep", 2, "black"), combi.stationary("tasep", 1)
    run = combi.simulate("tasep", 1, 10, seed=1)
    table.triangle[2].clear()
    for handed_out in (table.terms(), law.rows(), law.density(), run.histogram()):
        handed_out.clear()
    with pytest.raises(TypeError, match="read-only"):
        table.counts[2, 1] = 9
    assert table.terms() == [1, 1, 1, 1, 3, 1]
    assert (len(law.rows()), len(law.density()), sum(run.histogram().values())) == (2, 1, 10)
