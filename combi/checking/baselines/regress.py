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
from combi.checking.claims.maps import SizedMap
from combi.checking.engines.compiled.engine import COMPILED
from combi.checking.engines.reference import REFERENCE
from combi.checking.engines.task import Engine
from combi.checking.plans.paper import sized
from combi.checking.report import Counterexample, Report, Result, Status
from combi.inputs.files import FilePath, at_line, data_lines, raw_lines
from combi.writing.files import write_whole
from generators.errors import InputError, brief, natural

FORMAT = 2
"""Of the digests, which in format 1 need not have the inverses. The tables are of format 1."""
TABLE_SIZE = 4
DIGEST_SIZES = {REFERENCE: 7, COMPILED: 12}
_DIGEST = {REFERENCE: text_digest, COMPILED: bits_digest}
_FORMAT_LINE = "# format "


def _sizes(name: str, largest: int) -> Iterator[tuple[int, SizedMap, Engine]]:
    """Each size and engine at which a map has a baseline."""
    for n, (engine, limit) in product(range(largest + 1), DIGEST_SIZES.items()):
        f = sized(MAPS[name], n, engine)
        if n <= limit and f.domain.cardinality() and (engine is REFERENCE or f.is_in_rows):
            yield n, f, engine


def _sides(f: SizedMap) -> Iterator[tuple[str, SizedMap]]:
    """The map and its inverse, each with what its digests and claims are marked by."""
    yield from (("", f), ("inverse ", f.inverse))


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
        path, domain, rows = self.table_file(name), SizedMap.of(MAPS[name], 0).domain, []
        if not path.exists():
            return {}
        for line in raw_lines(path):
            if line.startswith(_FORMAT_LINE) and (version := line.split()[-1]).isdecimal():
                _require_format(int(version), path, 1)
        for number, line in data_lines(path):
            with at_line(path, number):
                source, sign, image = (part.strip() for part in line.partition("=>"))
                if not sign:
                    raise InputError("expected `input => output`")
                rows.append((domain.size_of(domain.parse(source)), (source, image)))
        return dict(map_reduce(rows, lambda row: row[0], lambda row: row[1]))


Compared = tuple[int, Counterexample | None]
"""The inputs that were compared, and the first that differs."""


def _against_table(f: SizedMap, rows: list[tuple[str, str]]) -> Compared:
    for done, (now, then) in enumerate(zip_longest(table_lines(f), rows)):
        if now is None:
            return done, Counterexample(then[0], None, "an input of the map", "it is no longer one")
        source, image = now
        if then is None or source != then[0]:
            return done, Counterexample(source, image, "a baseline for this input", "it is missing")
        if image != then[1]:
            expected = f"{then[1]}, as in the baseline"
            return done + 1, Counterexample(source, image, expected, "it has changed")
    return len(rows), None


def _against_inverse_table(f: SizedMap, rows: list[tuple[str, str]]) -> Compared:
    """The table of a map is also that of its inverse."""
    stored = {image: source for source, image in rows}
    for done, (source, image) in enumerate(table_lines(f)):
        if source not in stored:
            return done, Counterexample(source, image, "a baseline for this input", "it is missing")
        if image != stored[source]:
            expected = f"{stored[source]}, as in the baseline"
            return done + 1, Counterexample(source, image, expected, "it has changed")
    return f.domain.cardinality(), None


def _against_digest(digest: str, f: SizedMap, stored: str | None) -> Compared:
    whole = repr(f.domain)
    if stored is None:
        return 0, Counterexample(whole, None, "a baseline", "its digest is missing")
    changed = Counterexample(
        whole, None, f"digest {brief(stored, 17)}", f"it is {brief(digest, 17)}"
    )
    return f.domain.cardinality(), None if digest == stored else changed


def _check(name: str, largest: int, baselines: _Baselines) -> Iterator[Result]:
    table, (version, digests) = baselines.table(name), baselines.digests()
    for n, f, engine in _sizes(name, largest):
        for mark, side in _sides(f):
            row = Result(f.domain.name, n, f"{mark}digest", name, "passed", 0, engine=engine.name)
            compared = {}
            if n <= TABLE_SIZE:
                against = _against_inverse_table if mark else _against_table
                compared["table"] = against(side, table.get(n, []))
            stored = digests.get(f"{name} {mark}{n} {engine.name}")
            if stored is None and mark and version == 1:
                reason = (
                    "baselines of format 1 have no digests of inverses (add them with --update)"
                )
                yield replace(row, status="skipped", reason=reason)
            else:
                digest = _DIGEST[engine](side) if stored else ""
                compared["digest"] = _against_digest(digest, side, stored)
            # The public function must give the text that the second definition is held to.
            if engine is COMPILED and (stored := digests.get(f"{name} {mark}{n} reference")):
                compared["calls"] = _against_digest(text_digest(side), side, stored)
            for claim, (checked, fault) in compared.items():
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
                f"{source} => {image}" for source, image in table_lines(SizedMap.of(MAPS[name], n))
            )
        files[baselines.table_file(name)] = "\n".join(lines)
        for n, f, engine in _sizes(name, largest):
            for mark, side in _sides(f):
                digests[f"{name} {mark}{n} {engine.name}"] = _DIGEST[engine](side)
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
    """Compare the built-in maps with their baselines, as a map can change and stay a bijection.

    Args:
        data: The folder that holds `baselines/`. By default `data`, here or in the source tree.
        update: Whether to rewrite the baselines from the present maps instead.
        maps: The names of the maps to take. By default all.
        n: The largest size, at most 12.

    Returns:
        A report, which fails where a map has changed or has no baseline; after `update`, empty.

    Raises:
        InputError: If a map is unknown, or a baseline is damaged or has a newer format.
    """
    baselines, n = _Baselines(data), natural(n, "n", max(DIGEST_SIZES.values()))
    maps = [maps] if isinstance(maps, str) else maps
    names = list(dict.fromkeys(map_named(name).name for name in maps or MAPS))
    if update:
        _update(names, n, baselines)
        return Report(())
    return Report(tuple(result for name in names for result in _check(name, n, baselines)))
