"""The baseline of one map as a file: JSON with one entry a line, and a checksum of what it says."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any

from combi.checking.baselines.records import Record, Stretch
from combi.checking.claims.tally import typed
from combi.inputs.files import raw_lines
from generators.errors import InputError

FORMAT = 1
SET_OPTIONS = ("on", "into", "walls")


class NoBaseline(Exception):
    """A baseline is missing or damaged. The message says which, as the end of a sentence."""


@dataclass(frozen=True)
class Baseline:
    """What was recorded of a map.

    Attributes:
        sets: How the sets were named, under `on`, `into` and `walls`.
        records: The record of each size, for some consecutive sizes.
    """

    sets: Mapping[str, str | bool | None]
    records: Mapping[int, Record]


def _checksum(data: Mapping[str, Any]) -> str:
    """The checksum is of the data and not of the text, which git or an editor may lay out anew."""
    return sha256(json.dumps(data, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _size_data(n: int, record: Record) -> dict[str, Any]:
    if record.table is None:
        return {"n": n, "form": record.form, "stretches": record.stretches}
    return {"n": n, "table": record.table}


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace").decode()


def _size_text(size: dict[str, Any]) -> str:
    *heading, (key, entries) = size.items()
    lines = ",".join(f"\n   {_text(entry)}" for entry in entries)
    return f'  {_text(dict(heading))[:-1]}, "{key}": [{lines}\n  ]}}'


def baseline_text(baseline: Baseline) -> str:
    """The text of the file. It has no time, machine or version of combi in it."""
    heading = {"format": FORMAT, **baseline.sets}
    sizes = [_size_data(n, record) for n, record in sorted(baseline.records.items())]
    lines = [
        *(f' "{key}": {_text(value)}' for key, value in heading.items()),
        ' "sizes": [\n' + ",\n".join(map(_size_text, sizes)) + "\n ]",
        f' "checksum": "{_checksum(heading | {"sizes": sizes})}"',
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _record(size: dict[str, Any]) -> Record:
    if "table" in size:
        return Record([(source, image) for source, image in size["table"]])
    return Record(None, [Stretch(*entry) for entry in size["stretches"]], size["form"])


def read_baseline(path: Path) -> Baseline:
    """The baseline in a file.

    Raises:
        NoBaseline: If there is no such file, or it is damaged.
        InputError: If it is a folder, or has a newer format.
    """
    if not path.exists():
        raise NoBaseline("it is missing")
    if path.is_dir():
        raise InputError(f"{path} is a folder, and a baseline is a file")
    try:
        data = typed(json.loads("\n".join(raw_lines(path)), strict=False), dict)
        if (version := typed(data["format"], int)) <= FORMAT:
            if data.pop("checksum") != _checksum(data):
                raise NoBaseline("it is damaged, as its checksum does not match")
            records = {size["n"]: _record(size) for size in data["sizes"]}
            return Baseline({name: data[name] for name in SET_OPTIONS}, records)
    except InputError as error:
        raise NoBaseline(str(error)) from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise NoBaseline("it is damaged, or a file of another kind") from None
    raise InputError(f"{path} has format {version}, and this version reads format {FORMAT}")
