"""Compare every built-in map with its baseline, since a map can change and stay a bijection.

The baselines are a readable table of each map for small n, and a digest for each map, inverse and
size. Both definitions are held to them; docs/checking/regression.md defines the digests.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product, zip_longest
from pathlib import Path
from typing import Any

from more_itertools import map_reduce

from bijections.catalogue import MAPS, map_named
from combi.checking.baselines.digests import bits_digest, table_lines, text_digest
from combi.checking.claims.arrows import Arrow
from combi.checking.report import Counterexample, Report, Result, Status
from combi.inputs.files import FilePath, at_line, data_lines, raw_lines
from combi.writing.files import write_whole
from generators.errors import InputError, brief, natural

FORMAT = 2
"""Of the digests, which in format 1 need not have the inverses. The tables are of format 1."""
TABLE_SIZE = 4
DIGEST_SIZES = {"reference": 7, "compiled": 12}
_FORMAT_LINE = "# format "


def _arrows(name: str, largest: int) -> Iterator[tuple[int, Arrow, str]]:
    """Each size and engine at which a map has a baseline."""
    for n, (engine, limit) in product(range(largest + 1), DIGEST_SIZES.items()):
        arrow = Arrow.of(MAPS[name], n, engine)
        if n <= limit and arrow.domain.cardinality() and (engine == "reference" or arrow.program):
            yield n, arrow, engine


def _sides(arrow: Arrow) -> Iterator[tuple[str, Arrow]]:
    """The map and its inverse, each with what its digests and claims are marked by."""
    yield from (("", arrow), ("inverse ", arrow.inverse))


def _digest_of(arrow: Arrow, engine: str) -> str:
    return text_digest(arrow) if engine == "reference" else bits_digest(arrow)


def _require_format(found: Any, path: Path, newest: int) -> None:
    if found not in range(1, newest + 1):
        raise InputError(
            f"{path} has format {brief(repr(found))}, and this version reads format {newest}"
        )


class _Baselines:
    def __init__(self, data: FilePath | None) -> None:
        if data is None:
            checkout = Path(__file__).parents[3] / "data"
            here = Path("data/baselines").is_dir() or not (checkout / "baselines").is_dir()
            data = "data" if here else checkout
        self.folder = Path(data) / "baselines"
        self.digest_file = self.folder / "digests.json"

    def table_file(self, name: str) -> Path:
        return self.folder / f"{name}.txt"

    def digests(self) -> tuple[int, dict[str, str]]:
        """The format of the file, and its digests."""
        if not self.digest_file.exists():
            return FORMAT, {}
        try:
            stored = json.loads("\n".join(raw_lines(self.digest_file)))
            _require_format(stored["format"], self.digest_file, FORMAT)
            return stored["format"], dict(stored["digests"])
        except InputError:
            raise
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{self.digest_file} is damaged: it is no file of digests") from None

    def table(self, name: str) -> dict[int, list[tuple[str, str]]]:
        """The rows of a map's table, by size."""
        path, domain, rows = self.table_file(name), Arrow.of(MAPS[name], 0).domain, []
        if not path.exists():
            return {}
        for line in raw_lines(path):
            if line.startswith(_FORMAT_LINE) and (version := line.split()[-1]).isdecimal():
                _require_format(int(version), path, 1)
        for number, line in data_lines(path):
            with at_line(path, number):
                source, arrow, image = (part.strip() for part in line.partition("=>"))
                if not arrow:
                    raise InputError("expected `input => output`")
                rows.append((domain.size_of(domain.parse(source)), (source, image)))
        return dict(map_reduce(rows, lambda row: row[0], lambda row: row[1]))


Outcome = tuple[int, Counterexample | None]
"""The inputs that were compared, and the first that differs."""


def _against_table(arrow: Arrow, rows: list[tuple[str, str]]) -> Outcome:
    for done, (now, then) in enumerate(zip_longest(table_lines(arrow), rows)):
        if now is None:
            return done, Counterexample(then[0], None, "an input of the map", "it is no longer one")
        source, image = now
        if then is None or source != then[0]:
            return done, Counterexample(source, image, "a baseline for this input", "it is missing")
        if image != then[1]:
            expected = f"{then[1]}, as in the baseline"
            return done + 1, Counterexample(source, image, expected, "it has changed")
    return len(rows), None


def _against_inverse_table(arrow: Arrow, rows: list[tuple[str, str]]) -> Outcome:
    """The table of a map is also that of its inverse."""
    stored = {image: source for source, image in rows}
    for done, (source, image) in enumerate(table_lines(arrow)):
        if source not in stored:
            return done, Counterexample(source, image, "a baseline for this input", "it is missing")
        if image != stored[source]:
            expected = f"{stored[source]}, as in the baseline"
            return done + 1, Counterexample(source, image, expected, "it has changed")
    return arrow.domain.cardinality(), None


def _against_digest(digest: str, arrow: Arrow, stored: str | None) -> Outcome:
    whole = repr(arrow.domain)
    if stored is None:
        return 0, Counterexample(whole, None, "a baseline", "its digest is missing")
    changed = Counterexample(
        whole, None, f"digest {brief(stored, 17)}", f"it is {brief(digest, 17)}"
    )
    return arrow.domain.cardinality(), None if digest == stored else changed


def _check(name: str, largest: int, baselines: _Baselines) -> Iterator[Result]:
    table, (version, digests) = baselines.table(name), baselines.digests()
    for n, arrow, engine in _arrows(name, largest):
        for mark, side in _sides(arrow):
            row = Result(arrow.domain.name, n, f"{mark}digest", name, "passed", 0, engine=engine)
            outcomes = {}
            if n <= TABLE_SIZE:
                against = _against_inverse_table if mark else _against_table
                outcomes["table"] = against(side, table.get(n, []))
            stored = digests.get(f"{name} {mark}{n} {engine}")
            if stored is None and mark and version == 1:
                reason = (
                    "baselines of format 1 have no digests of inverses (add them with --update)"
                )
                yield replace(row, status="skipped", reason=reason)
            else:
                digest = _digest_of(side, engine) if stored else ""
                outcomes["digest"] = _against_digest(digest, side, stored)
            # The public function must give the text that the second definition is held to.
            if engine == "compiled" and (stored := digests.get(f"{name} {mark}{n} reference")):
                outcomes["calls"] = _against_digest(text_digest(side), side, stored)
            for claim, (checked, fault) in outcomes.items():
                status: Status = "failed" if fault else "passed"
                yield replace(
                    row, claim=mark + claim, status=status, checked=checked, counterexample=fault
                )


def _update(names: list[str], largest: int, baselines: _Baselines) -> None:
    """Everything is computed before anything is written, so an interruption loses nothing."""
    whole = len(names) == len(MAPS) and largest == max(DIGEST_SIZES.values())
    (version, digests), files = (FORMAT, {}) if whole else baselines.digests(), {}
    try:
        baselines.folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {baselines.folder}: {error.strerror}") from None
    for name in names:
        lines = [f"# {name} on every input up to n = {TABLE_SIZE}", f"{_FORMAT_LINE}1"]
        for n in range(TABLE_SIZE + 1):
            lines += (
                f"{source} => {image}" for source, image in table_lines(Arrow.of(MAPS[name], n))
            )
        files[baselines.table_file(name)] = "\n".join(lines)
        for n, arrow, engine in _arrows(name, largest):
            for mark, side in _sides(arrow):
                digests[f"{name} {mark}{n} {engine}"] = _digest_of(side, engine)
    files[baselines.digest_file] = json.dumps({"format": version, "digests": digests}, indent=1)
    for path, text in files.items():
        write_whole(path, text + "\n")


def regress(
    data: FilePath | None = None,
    *,
    update: bool = False,
    maps: Iterable[str] | None = None,
    n: int = max(DIGEST_SIZES.values()),
) -> Report:
    """Compare the built-in maps, up to size n, with the baselines in the folder `data`.

    With `update`, the baselines are rewritten instead, and the report is empty.
    """
    baselines, n = _Baselines(data), natural(n, "n", max(DIGEST_SIZES.values()))
    maps = [maps] if isinstance(maps, str) else maps
    names = list(dict.fromkeys(map_named(name).name for name in maps or MAPS))
    if update:
        _update(names, n, baselines)
        return Report(())
    return Report(tuple(result for name in names for result in _check(name, n, baselines)))
