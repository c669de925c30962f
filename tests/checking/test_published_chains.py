"""The examples of chains from the literature, which are balanced without being bijections."""

import runpy
from math import factorial
from pathlib import Path

import combi

EXAMPLES = Path(__file__).parents[2] / "examples"


def failed(report):
    return {result.claim for result in report.failures}


def test_permutation_tableaux(capsys):
    example = runpy.run_path(str(EXAMPLES / "permutation_tableaux.py"), run_name="__main__")
    assert capsys.readouterr().out == (
        "PASSED: 24 checks for n = 0 to 5\n"
        "The tableaux on 8 rows give the PASEP's law, in q, α and β: True\n"
    )
    assert [len(set(example["tableaux"](n))) for n in range(6)] == [*map(factorial, range(1, 7))]
    without_q = {"weight": lambda rows: example["weight"](rows).subs(example["q"], 1)}
    options = example["chain"] | without_q | {"walls": True, "chain": True, "balance": True}
    assert failed(combi.check(example["move"], example["tableaux"], 3, **options)) == {"balance"}


def test_inhomogeneous_queues(capsys):
    example = runpy.run_path(str(EXAMPLES / "inhomogeneous_queues.py"), run_name="__main__")
    assert capsys.readouterr().out == (
        "PASSED: 12 checks for n = 3 to 5\n"
        "The queues on 30 rows give the ring's law, in x1 and x2: True\n"
    )
    options = example["chain"] | {"walls": example["bells"], "chain": True}
    uniform = options | {"weight": None, "balance": True}
    assert failed(combi.check(example["ring"], example["queues"], 4, **uniform)) == {"balance"}
    with_bell = runpy.run_path(str(EXAMPLES / "multiline_queues.py"))["ring"]
    report = combi.check(with_bell, example["queues"], 4, **options)
    assert failed(report) == {"transport"}
    assert "balanced all the same" in report.verdict
