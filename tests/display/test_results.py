"""What each kind of result shows in a notebook, asked of it as IPython asks."""

import inspect
import json
import pickle
import re
import sys
from contextlib import nullcontext
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import combi
from combi import watching
from combi.counting.series.result import Series
from combi.counting.table import Table
from combi.display.figures import sequence_scene
from combi.display.formulas import formula
from combi.display.panel import Panel
from combi.display.scene import Label, Stroke
from combi.markov.balance.balance_solver import BalanceSolver
from combi.markov.transfer.transfer_solver import TransferSolver
from generators.expression import Expression
from generators.monomial import Monomial

HOSTILE = r"<script>$a$ & \(b\)</script>"
RULES = "10->01 1, |0->|1 q, 1|->0| 1"
q = Expression.symbol("q")


def parsed(result):
    return ElementTree.fromstring(result._repr_html_())


def text(result):
    return "".join(parsed(result).itertext())


def rows(result):
    return [["".join(cell.itertext()) for cell in row] for row in parsed(result).iter("tr")]


def latex(value):
    return value._repr_latex_().removeprefix(r"$\displaystyle ").removesuffix("$")


@pytest.mark.parametrize("by", [(), "black", "black,up"])
def test_a_table_has_the_rows_of_its_text(by):
    table = combi.table("tasep", 4, by=by)
    lines = [line.split() for line in str(table).splitlines() if not line.startswith("#")]
    assert [list(filter(None, row)) for row in rows(table)] == lines


def test_a_large_table_is_cut_and_says_so():
    triangle, sequence = combi.table("tasep", 99, by="black"), combi.sequence("A000108", 1000)
    assert {len(row) for row in rows(triangle)} == {17}
    assert "85 of 100 rows and 85 of 101 columns are left out" in text(triangle)
    last = str(sequence.terms()[-1])
    assert rows(sequence)[-1] == ["999", f"{last[:8]}…{last[-8:]} ({len(last)} digits)"]
    assert "980 of 1,000 rows are left out" in text(sequence)


def test_a_triangle_with_too_many_zeros_is_shown_by_its_counts():
    table = Table("wide", ("k",), range(2000), {(n, 1500): 1 for n in range(2000)}, "enumerate")
    assert rows(table)[:2] == [["n", "k", "count"], ["0", "1500", "1"]]


def test_a_users_text_stays_text():
    def own(path):
        return path

    def statistic(path):
        return len(path)

    own.__name__ = statistic.__name__ = HOSTILE
    for result in (
        combi.table("dyck-paths", 2, by=statistic),
        combi.check(own, "dyck-paths", 2),
        combi.check(lambda word: word + "!", lambda n: [HOSTILE], 0),
        combi.check(lambda word: word + "!", lambda n: [HOSTILE], 0).failures[0],
        combi.orbits(own, "dyck-paths", 2, homomesy=statistic),
        combi.equidistributed("dyck-paths", 2, statistic, "area"),
    ):
        assert HOSTILE in text(result)
        typeset = re.sub(
            r'<span class="tex2jax_ignore mathjax_ignore">[^<]*', "", result._repr_html_()
        )
        assert not re.search(r"[$\\]|<script", typeset)


def test_a_law_shows_its_rows_or_its_density():
    assert rows(combi.stationary("tasep", 1, beta=2))[1] == ["B", "2/3", "0.666667"]
    assert rows(combi.stationary("tasep", 0))[1] == [".", "1", "1"]
    assert rows(combi.stationary("periodic", 40, black=10, cross=10))[1] == ["1", "1/4", "0.25"]
    law = combi.stationary(rules=RULES, n=1)
    assert rows(law)[1:] == [["0", r"\(\displaystyle 1\)"], ["1", r"\(\displaystyle q\)"]]
    assert r"divided by \(\displaystyle q + 1\)" in text(law)


def test_showing_a_large_law_or_run_computes_none_of_it(monkeypatch):
    unsolved = pickle.loads(pickle.dumps(combi.stationary(rules=RULES, n=2)))
    for solver in (TransferSolver, BalanceSolver):
        for name in ("total", "rows", "density"):
            monkeypatch.setattr(solver, name, property(lambda _: pytest.fail("it computes")))
    for law in (
        combi.stationary("tasep", 10**6),
        combi.stationary("3tasep", 40, symbolic=True),
        combi.stationary("tasep", 300, beta="1e-300"),
        unsolved,
    ):
        assert "may take a while" in text(law)
    assert rows(combi.simulate("tasep", 2, 10**9, single_row=True))[1] == ["0", "WW"]
    assert "exact" not in rows(combi.simulate(rules="10->01 1, |0->|1 1, 1|->0| 1", n=12))[0]


def test_a_simulation_has_the_histogram_of_the_command(command):
    run = combi.simulate("tasep", 2, seed=1)
    lines = command("simulate tasep -n 2 --seed 1 --histogram").stdout.splitlines()
    assert rows(run) == [line.split() for line in lines]
    assert f"{float(run.distance()):.6f}" in text(run)


def test_the_values_of_a_law_are_tables_and_still_dicts_and_lists():
    law, run = combi.stationary("tasep", 1), combi.simulate("tasep", 1, single_row=True, seed=1)
    for values, header, first in (
        (law.rows(), "row probability decimal", "B"),
        (law.weights(), "row weight", "B"),
        (law.density(), "site density decimal", "1"),
        (law.particles(), "black probability decimal", "0"),
        (run.histogram(), "state visits", "B"),
        (run.exact(), "state probability decimal", "B"),
    ):
        copy = pickle.loads(pickle.dumps(values))
        assert (rows(copy)[0], rows(copy)[1][0]) == (header.split(), first)
        plain = dict(values) if isinstance(values, dict) else list(values)
        assert (values, repr(values)) == (plain, repr(plain))
    assert json.loads(json.dumps(run.histogram())) == run.histogram()


def test_verifications_and_comparisons(tmp_path):
    (tmp_path / "c.json").write_text(combi.certify("tasep", 2, core=True).to_json())
    verification = combi.verify(tmp_path / "c.json")
    assert text(verification).startswith("VERIFIED")
    assert rows(verification) == [["notes"], *([note] for note in verification.notes)]
    (tmp_path / "t.txt").write_text("B/W => 1010\nW/B => 1010\n")
    assert rows(combi.compare("dyck", tmp_path / "t.txt"))[1][2:] == ["1010", "1100"]


@pytest.mark.parametrize(
    ("value", "written"),
    [
        ((1 - q) / (1 + q**2), r"\frac{- q + 1}{q^{2} + 1}"),
        (q / -2 - Fraction(1, 3), r"- \frac{1}{2}\,q - \frac{1}{3}"),
        (0 * q, "0"),
        (Monomial(beta=-1, one_minus_epsilon=2), r"\beta^{-1}\,\left(1 - \varepsilon\right)^{2}"),
        (Expression.symbol("lambda") * Expression.symbol("p_1"), r"\lambda\,p_{1}"),
        (Expression.symbol("p1") - Expression.symbol("p_1"), r"\mathit{p1} - \mathit{p\_1}"),
        (Expression.symbol(r"$\x{%"), r"\mathit{\$\backslash x\{\%}"),
        (q * 10**5000, r"\underbrace{10000000\ldots 00000000}_{\text{5,001 digits}}\,q"),
    ],
    ids=range(8),
)
def test_latex(value, written):
    assert latex(value) == written


def test_a_series_has_the_lines_of_its_text_in_latex():
    catalan = combi.series("dyck-paths", holds="a(n) = 2*a(n-1)")
    found = {name: cell.removeprefix(r"\(\displaystyle ")[:-2] for name, cell in rows(catalan)}
    assert found["equation"] == r"x\,G^{2} - G + 1 = 0"
    assert found["closed form"] == r"G = \frac{1 - \sqrt{1 - 4\,x}}{2\,x}"
    assert found["recurrence"] == latex(catalan.recurrence)
    assert found["recurrence"].startswith(
        r"\left(n + 1\right)\,a(n) - \left(4\,n - 2\right)\,a(n - 1)"
    )
    assert found["asymptotics"] == latex(catalan.asymptotic)
    assert r"4^n \cdot n^{-3/2} \quad \text{(fitted" in found["asymptotics"]
    assert text(catalan).endswith(catalan.holds.verdict)
    assert text(Series(HOSTILE, basis="no guess")) == f"{HOSTILE}\nunknown: no guess"


def test_a_vast_sum_keeps_its_ends():
    vast = (1 - q**3000) / (1 - q)
    for written in (latex(vast), formula(str(vast))):
        assert re.search(r"q\^\{2999\} .*\\text\{2,980 terms\}.* q \+ 1\\end", written)


def test_a_fraction_past_the_limit_on_digits_prints_and_is_a_fraction():
    long, exact = (q**5000).at(q="1/10"), f"1/1{'0' * 5000}"
    assert (isinstance(long, Fraction), long * 10**5000) == (True, 1)
    assert str(long) == f"{long}" == str(pickle.loads(pickle.dumps(long))) == exact
    assert latex(long).endswith(r"\approx 1 \times 10^{-5000}")
    assert type(combi.stationary("tasep", 3).current()) is Fraction


def test_pandas_gets_exact_integers():
    frame = combi.table("tasep", 34, by="black").to_pandas()
    assert frame["count"].sum() == sum(combi.Tasep(n).cardinality() for n in range(35))
    assert {type(count) for count in frame["count"]} == {int}
    frame = Table("long", ("count",), range(1), {(0, 1): 10**5000}, "enumerate").to_pandas()
    assert (list(frame.columns), frame.iloc[0, 2]) == (["n", "count", "count"], 10**5000)
    assert "<td>10000" in frame._repr_html_()


def test_a_missing_pandas_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(combi.InputError, match="pip install pandas"):
        combi.table("tasep", 2).to_pandas()


def test_captions_are_clear_of_the_paths():
    panels = [Panel.of_path("1" * 9 + "0" * 9, caption) for caption in ("input", "image")]
    shapes = sequence_scene(panels).shapes
    paths = [s.points for s in shapes if isinstance(s, Stroke) and s.colour == "path"]
    first, second = (s.points[0].imag for s in shapes if isinstance(s, Label))
    assert first + 0.3 < min(point.imag for point in paths[0])
    assert max(point.imag for point in paths[0]) + 2 < second
    assert second + 0.3 < min(point.imag for point in paths[1])


def test_every_function_with_a_progress_is_watched():
    functions = filter(inspect.isfunction, (getattr(combi, name) for name in combi.__all__))
    long = [f for f in functions if "progress" in inspect.signature(f).parameters]
    assert combi.certify in long
    assert [f.__name__ for f in long if not hasattr(f, "__wrapped__")] == []


def test_a_long_call_reports_to_the_watcher_unless_it_is_given_a_progress(monkeypatch):
    bar, own = [], []
    monkeypatch.setattr(watching, "watcher", lambda: nullcontext(lambda *state: bar.append(state)))
    combi.certify("tasep", 2, core=True, progress=lambda *state: own.append(state))
    assert (bool(own), bar) == (True, [])
    combi.certify("tasep", 2, core=True)
    assert bar[-1][0] == bar[-1][1] > 0


def test_outside_a_notebook_nothing_is_imported_for_one_and_nothing_is_said(python):
    done = python(
        "import sys, combi\n"
        "print([m for m in sys.modules if m.startswith(('combi.display.', 'IPython', 'flint'))])\n"
        "combi.certify('tasep', 2, core=True)._repr_html_()\n"
        "print('IPython' in sys.modules)"
    )
    assert (done.stdout, done.stderr) == ("['combi.display.notebook']\nFalse\n", "")
