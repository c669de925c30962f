"""A claim is not called proved, or passed, if its own circuit holds and a premise does not."""

from dataclasses import replace

import networkx as nx
import pytest
from broken import redefine

import combi
from bijections.bijection import unguarded
from bijections.catalogue import MAPS
from bijections.reference.catalogue import SECOND
from bijections.rules import theta, theta2, theta_hat
from combi import rows
from combi.checking.proofs import irreducibility, theorems
from combi.checking.proofs.options import ProofOptions
from generators.rows import vocabulary as v


def statuses(*arguments, **options):
    return {r.claim: r.status for r in combi.prove(*arguments, **options).results}


def exchanged(top, bottom, cross, wall):
    """XBW/XWB 2 and XBW/XBW 1 change places, and so do their turns."""
    black = top & rows.before(cross)
    white = ~(top | cross) & rows.before(black) & rows.after(cross)
    flat, sloped = rows.right(white & bottom), rows.right(black & bottom)
    hit = v.once(cross) & v.anywhere(white) & v.anywhere(wall & (flat | sloped))
    walls = rows.right(black | white) & v.everywhere(hit, wall)
    return top, bottom ^ ~cross & v.everywhere(hit, top), cross, wall ^ walls


def test_irreducible_rests_on_transport_where_a_rate_can_be_0(monkeypatch):
    redefine(
        monkeypatch,
        "T-hat",
        lambda f: lambda *pair: exchanged(*f(*pair)),
        lambda f: lambda *pair: f(*exchanged(*pair)),
    )
    pairs = [p for p in combi.Periodic(3).pairs() if set(p.config.top) == set("BWX")]
    moves = [p for p in pairs if theta_hat.rate(p.config.top, p.wall)]
    graph = nx.DiGraph((p.config, MAPS["T-hat"](p).config) for p in moves)
    assert nx.number_strongly_connected_components(graph) == 4
    assert statuses("periodic", claims="irreducible") == {
        "bijection": "proved",
        "transport": "failed",
        "projection": "proved",
        "irreducible": "undecided",
    }
    monkeypatch.setitem(SECOND, "T-hat", unguarded(MAPS["T-hat"]))
    failed = {r.claim: r.reason for r in combi.certify("periodic", 3, core=True).failures}
    assert failed == {"transport": None, "irreducible": "it rests on transport, which failed"}


@pytest.mark.parametrize(
    ("rule", "used"), [(theta, "BW B|"), (theta2, "BW B| XW X|"), (theta_hat, "BW BX XW")]
)
def test_the_moves_of_the_written_argument_need_rates(rule, used):
    def without(cells):
        return replace(rule, rates={k: rate for k, rate in rule.rates.items() if k != cells})

    found = {cells: irreducibility.missing_fact(without(cells)) for cells in rule.rates}
    assert {cells for cells in found if found[cells]} == set(used.split())
    assert all("rate 0" in found[cells] for cells in used.split())


def with_a_second_wall(f):
    """At n = 1 the image of B/W 0 gets the right border as a further wall."""

    def broken(top, bottom, cross, wall):
        *config, new = f(top, bottom, cross, wall)
        alone = rows.right(top & rows.after(top & False, True)) & rows.left(top & False, True)
        hit = v.everywhere(v.anywhere(wall & alone), wall)
        return *config, new | hit

    return broken


@pytest.mark.parametrize("claims", ["projection", "bijection,projection", "transport,projection"])
@pytest.mark.parametrize(
    ("change", "n"),
    [(lambda f: lambda *pair: (*f(*pair)[:3], pair[3] & False), 0), (with_a_second_wall, 1)],
)
def test_projection_rests_on_closure(monkeypatch, claims, change, n):
    redefine(monkeypatch, "T", change)
    monkeypatch.setattr(theorems, "_MAPS", ("T",))
    result = combi.prove("tasep", claims=claims).results[-1]
    assert (result.claim, result.status, result.invariant) == ("projection", "undecided", None)
    assert result.reason.startswith(f"it rests on closure, which fails at n = {n}: ")


def test_closure_is_enough_for_projection():
    def forward(*pair):
        return combi.T._forward.function(*pair)

    no_inverse = rows.bijection(forward, lambda *pair: pair, "tasep")
    found = statuses(no_inverse, claims="bijection,projection")
    assert found == {"bijection": "failed", "projection": "proved"}


@pytest.mark.parametrize("printed_rates", [False, True])
def test_what_each_claim_rests_on(printed_rates):
    found = ProofOptions.checked(None, printed_rates, None).theorems(None)
    transport = "transport with the corrected rate" if printed_rates else "transport"
    for t in found:
        expected = {
            "bijection": ("inverse",) if t.map in ("motzkin", "dyck") else (),
            "projection": ("closure",),
            "reduced": ("closure",),
            "statistics": ("closure",),
            "classes": ("bijection",),
            "irreducible": ("bijection", "projection", transport)[: 2 if t.map == "T" else 3],
        }
        assert t.premises == expected.get(t.claim, ()), t.title


def test_a_premise_of_a_premise(monkeypatch):
    """Here `irreducible` rests on `projection` alone, and that on a `closure` which fails."""
    redefine(monkeypatch, "T", with_a_second_wall)
    monkeypatch.setattr(irreducibility, "PREMISES", ("projection",))
    found = statuses("tasep", claims="irreducible")
    assert found == {"projection": "undecided", "irreducible": "undecided"}


def test_closure_is_not_decided_again_if_another_circuit_includes_it():
    begun = []
    proof = combi.prove("tasep", claims="transport,projection", progress=lambda *a: begun.append(a))
    assert (proof.passed, proof.as_dict()["supporting"]) == (True, [])
    assert begun == [(0, 2, "transport of T on tasep"), (1, 2, "projection of T on tasep")]


def test_what_is_false_stays_failed_and_what_rests_on_it_is_withdrawn(monkeypatch):
    redefine(monkeypatch, "T", lambda _: lambda *pair: (*pair[:3], pair[3] & False))
    found = combi.prove("tasep", claims="irreducible,classes").results
    assert [r.status for r in found] == ["failed", "failed", "undecided", "failed"]
    assert found[2].reason == "it rests on bijection, which is not proved"


def test_the_corrected_rate_is_no_result_of_a_proof_with_the_printed_rates():
    found = ProofOptions.checked("3tasep", True, None).theorems(None)
    listed = [t.claim for t in theorems.chosen(found, ["irreducible"])]
    assert listed == ["bijection", "projection", "irreducible"]


def test_on_a_ring_a_move_that_lowers_the_row_must_also_be_a_hop():
    loses_a_black = replace(theta_hat, rewrites={**theta_hat.rewrites, "BW": "WW"})
    assert irreducibility.missing_fact(loses_a_black) == "ϑ is not the three hops BW, BX and XW"
