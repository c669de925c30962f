"""Open a file that a run has stored, whichever kind it is."""

import json
from contextlib import closing
from typing import Any

from combi.checking.certificates.checkpoint import Checkpoint, is_database
from combi.checking.certificates.evidence import SHAPE_ERRORS, Stored, read_evidence
from combi.checking.plans.paper import FORMAT
from combi.inputs.files import FilePath, raw_lines
from generators.errors import InputError, brief


def read_json(path: FilePath) -> dict[str, Any]:
    """The object in a file, which has a format number."""
    text = "\n".join(raw_lines(path))
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path} is truncated, or is no certificate or proof: bad JSON at line {error.lineno}"
        ) from None
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or type(data.get("format")) is not int or data["format"] < 1:
        raise InputError(f"{path} is no certificate or proof: it has no format number")
    return data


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
        return read_evidence(data, data["format"])
    except SHAPE_ERRORS as error:
        raise malformed(path, "certificate", error) from None


def read_stored(path: FilePath) -> Stored:
    """A certificate or a checkpoint."""
    if is_database(path):
        with closing(Checkpoint(path)) as checkpoint:
            if stored := checkpoint.read():
                return stored
    return read_certificate(path, read_json(path))
