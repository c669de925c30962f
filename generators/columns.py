"""A configuration as three rows: `top` and `bottom` are set at a black, and `cross` at a cross."""

from collections.abc import Callable, Iterable

from generators.configuration import Configuration
from generators.rows.one import on_one
from generators.rows.program import Kind, Program, Row, Trace
from generators.rows.vocabulary import Path

_BLACK, _CROSS = bytes.maketrans(b"BWX", b"100"), bytes.maketrans(b"BWX", b"001")

Reader = Callable[[Configuration], tuple[int, ...]]


def path(top: Row, bottom: Row, cross: Row) -> Path:
    """Up at a BB column and down at a WW column. It is complete if the configuration is."""
    return Path(~(top ^ bottom), top, cross)


def pack(config: Configuration) -> tuple[int, int, int]:
    """The three rows, for the reading on one object."""
    top, bottom = b"0" + config.top.encode(), b"0" + config.bottom.encode()
    cross = int(top.translate(_CROSS), 2) if "X" in config.top else 0
    return int(top.translate(_BLACK), 2), int(bottom.translate(_BLACK), 2), cross


def reader(function: Callable[[Row, Row, Row], Iterable[Row]], *, ring: bool) -> Reader:
    """A function of the three rows, as one of a configuration."""
    rows = Trace().inputs([Kind.RING_CELLS if ring else Kind.CELLS] * 3)
    run = on_one(Program.of(function(*rows)))
    return lambda config: run(len(config.top), *pack(config))
