"""The tour, and then the hard cases, in a real kernel of Jupyter."""

import base64
import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]
TOUR = ROOT / "examples" / "tour.ipynb"

CASES = {
    "long-fraction": """
import sys
from fractions import Fraction
long = combi.stationary("tasep", 100, beta="0." + "123" * 19).current()
long
""",
    "long-numbers": "[long + 1, {0: combi.Tasep(10_000).cardinality()}, Fraction(1, 2), 7, True]",
    "limit": "sys.get_int_max_str_digits()",
    "vast": "combi.stationary('3tasep', 9, symbolic=True).partition()",
    "many": "combi.stationary('tasep', 12).rows()",
    "refusal": "combi.table('nothing', 3)",
    "refusal-in-function": "def helper():\n    return combi.Tasep(3).unrank(99)\nhelper()",
    "caught": "try:\n    combi.Tasep(-1)\nexcept combi.InputError as error:\n    print(error)",
    "numba": "def f(path):\n    return eval('path')\ncombi.check(f, 'dyck-paths', 3, jit=True)",
    "bug": "def bad(path):\n    return 1 // len(path)\ncombi.table('dyck-paths', 3, by=bad)",
    "other-bug": "def worse():\n    return int('x')\nworse()",
    # The map waits for the bar, so that nothing depends on the speed of the machine.
    "bar": """
import logging, threading
from combi.display import notebook_bar
notebook_bar.DELAY, drawn, publisher = 0, threading.Event(), get_ipython().display_pub
publish, awaited = publisher.publish, "working"
def publishing(data, *arguments, **options):
    publish(data, *arguments, **options)
    if awaited in data["text/plain"]:
        drawn.set()
publisher.publish = publishing
def waiting(path):
    logging.getLogger("combi.runs").info("a <notice>")
    combi.table("tasep", 1)
    assert drawn.wait(60)
    return path
print("before")
combi.check(waiting, "dyck-paths", 2).passed
""",
    "bar-moves": """
from combi.watching import watched
@watched
def work(progress=None):
    for done in (1, 3):
        globals()["awaited"] = f"{done / 4:.0%}"
        drawn.clear()
        progress(done, 4, "<a step>")
        assert drawn.wait(60)
work()
""",
    "bar-interrupted": """
awaited = "working"
drawn.clear()
def interrupted(path):
    drawn.wait(60)
    raise KeyboardInterrupt
try:
    combi.orbits(interrupted, "dyck-paths", 2)
except KeyboardInterrupt:
    print("interrupted")
""",
    "no-bar-yet": """
notebook_bar.DELAY, told = 600, []
combi.certify("tasep", 2, core=True, progress=lambda *state: told.append(state))
bool(told)
""",
    "inline": "%matplotlib inline\ncombi.plot_walks('tasep', 50, seed=1)",
}


class Client(NotebookClient):
    """It also keeps what each output was before it was rewritten."""

    def process_message(self, message, cell, index):
        if message["msg_type"] in ("display_data", "update_display_data"):
            self.displayed.setdefault(cell.id, []).append(message["content"]["data"]["text/html"])
        return super().process_message(message, cell, index)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    notebook, folder = nbformat.read(TOUR, 4), tmp_path_factory.mktemp("kernel")
    notebook.cells += (nbformat.v4.new_code_cell(code, id=name) for name, code in CASES.items())
    client = Client(notebook, allow_errors=True, timeout=300)
    client.displayed = {}
    own = {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(folder)}
    client.execute(cwd=folder, env=os.environ | own)
    return client


def outputs(client, name):
    return next(cell.outputs for cell in client.nb.cells if cell.id == name)


def shown(client, name, form="text/html"):
    return outputs(client, name)[-1].data[form]


def cells(html):
    rows = re.findall(r"<tr>(.*?)</tr>", html)
    return [re.sub(r"<.*?>", "", re.sub(r"</t[dh]>", "|", row)).strip("|") for row in rows]


def error_lines(client, name):
    (error,) = (output for output in outputs(client, name) if output.output_type == "error")
    return re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback)).splitlines()


def test_the_tour_is_stored_without_outputs_and_runs_without_an_error_or_a_warning(client):
    stored = [cell for cell in nbformat.read(TOUR, 4).cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in stored)
    kinds = {output.output_type for cell in stored for output in outputs(client, cell.id)}
    assert kinds - {"display_data"} == {"execute_result"}


def test_the_tour_of_checking(client):
    assert shown(client, "move", "image/svg+xml").count("<circle") == 16
    assert "tasep|T|proved|bijection, transport" in cells(shown(client, "proof"))
    assert "mirror|preserves bounce|3-8|2,052|failed" in cells(shown(client, "check"))
    assert "<svg" in shown(client, "check")
    assert cells(shown(client, "orbits")) == ["length|orbits", "1|70", "2|680"]


def test_the_tour_of_counting(client):
    assert "5|21|15|5|1" in cells(shown(client, "table"))
    assert r"\sqrt{1 - 2\,x - 3\,x^{2}}" in shown(client, "series")
    assert "<th>count(UUU)</th>" in shown(client, "pandas")


def test_the_tour_of_markov_chains(client):
    assert r"BBB|\(\displaystyle \alpha^{2}\,\beta^{3}\)" in cells(shown(client, "law"))
    assert shown(client, "current", "text/latex").startswith(r"$\displaystyle \frac{")
    assert cells(shown(client, "run"))[0] == "state|visits|frequency|exact"


@pytest.mark.parametrize("name", ["plot", "inline"])
def test_a_plot_is_one_picture_with_or_without_the_magic(client, name):
    (output,) = outputs(client, name)
    assert base64.b64decode(output.data["image/png"]).startswith(b"\x89PNG")


def test_numbers_past_the_limit_on_digits_are_shortened_and_the_limit_stays(client):
    assert r"digits}}} \approx 0.107964" in shown(client, "long-fraction", "text/latex")
    assert shown(client, "long-fraction", "text/plain").endswith(" digits) ≈ 0.107964")
    text = " ".join(shown(client, "long-numbers", "text/plain").split())
    assert text.endswith("89801655…37116640 (6,015 digits)}, Fraction(1, 2), 7, True]")
    assert shown(client, "limit", "text/plain") == "4300"


@pytest.mark.parametrize("name", ["vast", "many"])
def test_a_large_result_leaves_a_small_output(client, name):
    (output,) = outputs(client, name)
    assert len(output.data) == 2
    assert max(map(len, output.data.values())) < 10_000


def test_a_refusal_is_one_line(client):
    (line,) = error_lines(client, "refusal")
    assert line.startswith("InputError: unknown set 'nothing'")
    (line,) = error_lines(client, "refusal-in-function")
    assert re.fullmatch(r"InputError: .* \(Cell In\[\d+\], line 2, in helper\)", line)
    (line,) = error_lines(client, "numba")
    assert re.match(r"InputError: Cell In\[\d+\], line 2: Numba cannot compile f: .*'eval'", line)
    assert outputs(client, "caught")[0].text == "n must not be negative, but is -1\n"


def test_a_users_own_bug_keeps_its_traceback(client):
    *own, last = error_lines(client, "bug")
    assert "----> 2     return 1 // len(path)" in own
    assert not any("combi" in line for line in own)
    assert last.startswith("InputError: the statistic bad fails")
    assert "----> 2     return int('x')" in error_lines(client, "other-bug")


def test_a_long_call_has_one_bar_which_goes_away_and_its_notices_stay(client):
    assert any("<progress" in html for html in client.displayed["bar"])
    left = [output.get("text") or output.data["text/plain"] for output in outputs(client, "bar")]
    assert sorted(left) == ["", "True", "before\n", "combi: a <notice>"]
    assert any("a &lt;notice&gt;" in html for html in client.displayed["bar"])


def test_the_bar_moves_in_place(client):
    *_, first, second, last = client.displayed["bar-moves"]
    assert ('value="0.250"' in first, "75% · &lt;a step&gt;" in second, last) == (True, True, "")
    assert len(outputs(client, "bar-moves")) == 1


def test_the_bar_goes_away_when_the_call_is_interrupted(client):
    first, *_, last = client.displayed["bar-interrupted"]
    assert ("<progress" in first, last) == (True, "")
    assert outputs(client, "bar-interrupted")[-1].text == "interrupted\n"


def test_a_short_call_shows_no_bar_and_a_users_progress_is_kept(client):
    assert [output.data for output in outputs(client, "no-bar-yet")] == [{"text/plain": "True"}]
