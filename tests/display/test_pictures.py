import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import combi
from combi import Configuration, InputError, Tasep
from combi.display.panel import polyomino_cells

TITLE = '</text><script>"a" & \\input{x} 100% _é☃\x01'
PICTURES = {
    "path": lambda: combi.draw("WBXBW/BWXBW", title=TITLE),
    "empty": lambda: combi.draw("/"),
    "ring": lambda: combi.draw("WXB/WXB"),
    "polyomino": lambda: combi.draw("BBWW/BWBW", shape="polyomino"),
    "large polyomino": lambda: combi.draw(
        Configuration(*["B" * 250 + "W" * 250] * 2), shape="polyomino"
    ),
    "letters": lambda: combi.draw(
        "B/W", title="λ Erdős Łuczak Čech Wałęsa Nguyễn Марков ά Ω⁰ₙ ≤ T̄₁"
    ),
    "move": lambda: combi.draw("XWB/XBW", 0, map="T2"),
    "still": lambda: combi.draw("/", 0, orbit=True),
    "orbit": lambda: combi.draw("BBWW/BWBW", 2, orbit=True),
    "wide": lambda: combi.draw(next(combi.sample("tasep", 500, seed=1))),
    "graph": lambda: combi.draw_graph("tasep", 3),
    "two rows": lambda: combi.draw_graph("periodic", 2, black=1, cross=1, single_row=True),
    "one row": lambda: combi.draw_graph("tasep", 0, single_row=True),
}


def elements(svg, tag):
    return ElementTree.fromstring(svg).findall(f"{{http://www.w3.org/2000/svg}}{tag}")


def test_a_move_in_the_terminal(cli):
    assert cli("draw", "BBWW/BWBW", 2).stdout.splitlines() == [
        "│● ●┃○ ○│  wall 2: T, a'",
        "│● ○┃● ○│",
        " y",
        "",
        "│●┃○ ● ○│  wall 1",
        "│●┃● ○ ○│",
        " y",
    ]
    assert cli("draw", "WXB/WXB", 0).stdout.startswith("┃○ × ●┃  wall 0: T-hat, a''")


def test_an_orbit_has_the_length_of_lemma_6_1():
    picture = combi.draw("XWB/XBW", 1, map="T2", orbit=True)
    assert picture.text.count("wall") == picture.svg.count("wall") == 3 + 3 + 1


def test_svg_has_the_particles_and_labels_and_keeps_a_title_as_text():
    svg = PICTURES["path"]().svg
    assert [disc.get("fill") == "#1A1A1A" for disc in elements(svg, "circle")] == [
        0,
        1,
        1,
        0,
        1,
        0,
        1,
        0,
    ]
    assert [text.text for text in elements(svg, "text")] == ["y", "z", "y", TITLE[:-1] + " "]


def test_a_polyomino_has_the_area_of_its_path_and_one_more_cell_for_each_wall():
    for config in Tasep(5):
        assert (
            len(polyomino_cells(*combi.polyomino(config)))
            == sum(combi.Tasep(5).heights(config)) + 6
        )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("name", PICTURES)
def test_svg_parses_and_tikz_compiles_to_one_page(tmp_path, name):
    picture = PICTURES[name]()
    assert elements(picture.svg, "polyline")
    (tmp_path / "p.tex").write_text(picture.tikz)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "p.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert (done.returncode, b"(1 page," in done.stdout) == (0, True), done.stdout


def test_jupyter():
    assert len(elements(Configuration.parse("BW/BW")._repr_svg_(), "circle")) == 4
    assert len(elements(Configuration.parse("W/W")._repr_svg_(), "circle")) == 2
    assert "#C8352B" in combi.T("BW/BW", 1)._repr_svg_()
    assert "<svg" in combi.certify("3tasep", 1, core=True, printed_rates=True)._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("WB/WB", "positivity"),
        ("B/W 5", "out of range"),
        ("B/W --orbit", "needs a wall"),
        ("X/X --shape polyomino", "cross column"),
        ("B/W 0 --map dyck", "only a transition"),
        ("tasep -n 9", "limited"),
        ("tasep", "n is missing"),
    ],
)
def test_refusals(refused, arguments, cause):
    assert cause in refused("draw", *arguments.split())


def test_plots_show_the_exact_profile_and_the_walks_of_the_sample(cli, tmp_path):
    (line,) = combi.plot_density("tasep", 2).axes[0].lines
    assert list(line.get_ydata()) == [0.6, 0.4]
    (config,) = combi.sample("tasep", 300, seed=4)
    e, b = (axes.lines[-1].get_ydata() for axes in combi.plot_walks("tasep", 300, seed=4).axes)
    assert tuple(e) == Tasep(300).heights(config)
    assert list(e + b) == [2 * config.top[:i].count("B") - i for i in range(301)]
    cli("plot", "density", "3tasep", "-n", 9, "--out", tmp_path / "d.png")
    assert (tmp_path / "d.png").read_bytes().startswith(b"\x89PNG")


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install '\.\[plot\]'"):
        combi.plot_walks("tasep", 5)
    with pytest.raises(InputError, match=r"pip install '\.\[cluster\]'"):
        combi.certify(n=2, scheduler="127.0.0.1:1")


def test_a_polyomino_is_as_wide_as_it_has_ones():
    assert combi.draw("BB/WW", shape="polyomino").text.endswith("\n\n[][][]\n")
    assert combi.draw("WBW/BBW", shape="polyomino").text.endswith("\n\n[]\n[][]\n[][]\n")


def test_letters_stay_letters_in_tikz(command):
    assert r"{$\lambda$ Erd\H{o}s}" in combi.draw("B/W", title="λ Erdo\u030bs").tikz
    assert "U+" not in PICTURES["letters"]().tikz
    done = command("draw B/W --format tikz --title ☃")
    assert ("U+2603" in done.stdout, "no font for ☃" in done.stderr) == (True, True)


def test_what_tex_has_no_room_for_is_refused():
    orbit = combi.draw("X" * 70 + "/" + "X" * 70, 0, map="T2", orbit=True)
    for picture in (orbit, combi.draw("B/W", title="long " * 400)):
        with pytest.raises(InputError, match="for TikZ"):
            _ = picture.tikz
