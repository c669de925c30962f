"""Open a file that a run has stored, whichever kind it is."""

import json
from contextlib import closing
from typing import Any

from more_itertools import duplicates_everseen

from combi.checking.certificates.checkpoint import Checkpoint, is_database
from combi.checking.certificates.evidence import SHAPE_ERRORS, Stored, read_evidence
from combi.checking.plans.paper import FORMAT
from combi.inputs.files import FilePath, raw_lines
from generators.errors import InputError, brief


def read_json(path: FilePath) -> dict[str, Any]:
    """The object in a file, which has a format number."""
    text = "\n".join(raw_lines(path))
    repeats: list[str] = []

    def fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        # Of two fields with one name, a person reads the first and Python the last.
        repeats.extend(duplicates_everseen(name for name, _ in pairs))
        return dict(pairs)

    try:
        data = json.loads(text, object_pairs_hook=fields)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path} is truncated, or is no certificate or proof: bad JSON at line {error.lineno}"
        ) from None
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or type(data.get("format")) is not int or data["format"] < 1:
        raise InputError(f"{path} is no certificate or proof: it has no format number")
    if repeats:
        raise InputError(f"{path} is not well-formed: it has the field '{brief(repeats[0])}' twice")
    return data


def same_json(a: object, b: object) -> bool:
    """Whether two values are the same in JSON, where `true` is not 1 and 1 is not 1.0."""
    return json.dumps(a, sort_keys=True) == json.dumps(b, sort_keys=True)


def require_options(data: dict[str, Any], as_read: dict[str, Any]) -> None:
    """Raise a ValueError unless a file spells its options just as they were understood."""
    for name, value in as_read.items():
        if not same_json(data["options"][name], value):
            raise ValueError(f"its option {name} is not written as combi writes it")


def require_format(path: FilePath, data: dict[str, Any], newest: int) -> None:
    if data["format"] > newest:
        raise InputError(
            f"{path} has the newer format {brief(data['format'])}, and this version of combi "
            f"reads format {newest}: upgrade it"
        )


def malformed(path: FilePath, kind: str, error: Exception) -> InputError:
    cause = f"it has no field {error}" if isinstance(error, KeyError) else brief(error, 120)
    return InputError(f"{path} is not a well-formed {kind}: {cause}")


def read_certificate(path: FilePath, data: dict[str, Any]) -> Stored:
    if data.get("kind") == "proof":
        raise InputError(f"{path} is a proof, which is whole by itself: `combi verify` checks it")
    require_format(path, data, FORMAT)
    try:
        stored = read_evidence(data, data["format"])
        require_options(data, stored.evidence.options.as_dict())
    except SHAPE_ERRORS as error:
        raise malformed(path, "certificate", error) from None
    return stored


def read_stored(path: FilePath) -> Stored:
    """A certificate or a checkpoint."""
    if is_database(path):
        with closing(Checkpoint(path)) as checkpoint:
            if stored := checkpoint.read():
                return stored
    return read_certificate(path, read_json(path))
