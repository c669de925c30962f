"""The examples of the manual run as printed, and the project keeps its own rules."""

import ast
import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import combi

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return str(page.relative_to(ROOT))


def examples(page):
    blocks = re.findall(r"^```console\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    return [
        step.partition("\n")[::2] for block in blocks for step in re.split(r"(?m)^\$ ", block)[1:]
    ]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=name_of)
def test_console_examples(page, tmp_path):
    """The Python examples are doctests."""
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, output in examples(page):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=env, capture_output=True, timeout=600
        )
        assert done.stdout.decode() == output, (command, done.stderr.decode())
        assert output or done.returncode == 0, (command, done.stderr.decode())


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_named_files_exist(page):
    text = page.read_text()
    links = [page.parent / link for link in re.findall(r"\]\((?!https:)([^)#]+)", text)]
    files = re.findall(r"`((?:combi|generators|bijections|tests|data)/[\w./-]*)`", text)
    assert [path for path in (*links, *map(ROOT.joinpath, files)) if not path.exists()] == []


def anchors(page):
    """As GitHub makes them from the headings: in lower case, with no signs, and - for a space."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
    headings = re.findall(r"(?m)^#+ (.*)", prose)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_headings_that_exist(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text()):
        assert anchor in anchors(page.parent / target if target else page), f"{target}#{anchor}"


def test_every_page_is_listed_in_the_readme_and_in_that_of_its_job():
    for page in PAGES[1:]:
        assert f"]({name_of(page)})" in PAGES[0].read_text()
        if page.parent.name != "docs" and page.name != "README.md":
            assert f"]({page.name})" in page.with_name("README.md").read_text()


def test_pages_that_the_source_names_exist():
    for package in ("combi", "bijections", "generators", "benchmarks", "examples"):
        for path in (ROOT / package).rglob("*.py"):
            for page in re.findall(r"docs/[\w/-]+\.md", path.read_text()):
                assert (ROOT / page).exists(), path


def test_every_public_name_resolves_and_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    assert all(callable(getattr(combi, name)) for name in set(combi.__all__) - {"rows"})
    assert [name for name in combi.__all__ if not re.search(rf"[`.]{name}\b", manual)] == []


@pytest.mark.parametrize(
    ("package", "above"), [("generators", {"bijections", "combi"}), ("bijections", {"combi"})]
)
def test_imports_run_one_way(package, above):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
                assert not above & {name.split(".")[0] for name in names}, path


def test_no_circle_of_imports_between_modules_or_folders():
    """Imports inside functions count too. The package's own `__init__` only hands names out."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for package in ("combi", "bijections", "generators")
        for path in (ROOT / package).rglob("*.py")
    }
    graph = nx.DiGraph()
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    target = f"{node.module}.{alias.name}"
                    graph.add_edge(name, target if target in modules else node.module)
    graph = graph.subgraph(set(modules) - {"combi"})
    assert nx.is_directed_acyclic_graph(graph), nx.find_cycle(graph)
    edges = ([name.split(".")[:2] for name in edge] for edge in graph.edges)
    folders = nx.DiGraph((a[1], b[1]) for a, b in edges if a[0] == b[0] == "combi" and a != b)
    assert nx.is_directed_acyclic_graph(folders), nx.find_cycle(folders)
