"""`prove` decides what a user's map in rows keeps and carries, and `verify` knows it."""

import json

import pytest

import combi
from combi import InputError, rows


def turned_over(top, bottom, cross, wall):
    """Every flat column is turned upside down."""
    return bottom, top, cross, wall


def statuses(proof):
    return {r.claim: (r.status, r.n) for r in proof.results}


@pytest.mark.parametrize(("on", "n"), [("tasep", 1), ("3tasep", 1), ("periodic", 2)])
def test_what_is_kept_is_proved_and_what_is_not_fails(on, n):
    f = rows.bijection(turned_over, turned_over, on=on)
    proof = combi.prove(f, claims="bijection", preserves="up,primes,black", carries="white=black")
    assert statuses(proof) == {
        "bijection": ("proved", None),
        "preserves up": ("proved", None),
        "preserves primes": ("proved", None),
        "preserves black": ("failed", n),
        "carries white=black": ("proved", None),
    }


def test_patterns_are_carried_and_verified(tmp_path):
    f = rows.bijection(turned_over, turned_over, on="tasep")
    carried = "count(B/W B/W)=count(W/B W/B)"
    proof = combi.prove(f, claims="bijection", carries=f"black=white,{carried}")
    assert (proof.passed, len(proof.results)) == (True, 3)

    def verify(text):
        (tmp_path / "p.json").write_text(text)
        return combi.verify(tmp_path / "p.json", map=f)

    assert f"carries {carried}" in str(verify(proof.to_json()))
    assert verify(proof.to_json()).passed
    assert not verify(proof.to_json().replace("count(W/B W/B)", "count(W/B B/W)")).passed
    data = json.loads(proof.to_json())
    data["options"]["preserves"] = ["mine.py:f"]
    with pytest.raises(InputError, match="built-in statistics and patterns"):
        verify(json.dumps(data))


def test_a_statistic_that_a_proof_cannot_take(command, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from combi import rows\ndef same(*pair): return pair\n"
        "f = rows.bijection(same, same, 'tasep')"
    )
    assert command("prove mine.py:f --claims bijection --preserves y --carries z=z").returncode == 0
    assert "finite memory" in command("prove mine.py:f --preserves area").stderr
    assert "a map of your own" in command("prove tasep --preserves black").stderr
