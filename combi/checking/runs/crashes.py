"""Name the input on which a user's function crashed a process, as C code or Numba can.

No process outlives its own crash. So the units that were in hand are run again in another, one
input at a time, with each input written down before the function gets it.
"""

import mmap
import os
import signal
import struct
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NoReturn

from combi.checking.claims.claim import attempt, judge
from combi.checking.claims.maps import as_object
from combi.checking.claims.tally import Tally
from combi.checking.engines.task import Examiner, Task
from combi.inputs import quiet

_SLOT = struct.Struct("3q")
"""A unit in hand: the place of its task from 1, and its ranks. An empty slot has the place 0."""
_SLOTS = 2048
_SECONDS = 30
"""How long the search may take, after the process that wanted it has gone."""


def retrace(task: Task, start: int, stop: int, record: Path) -> None:
    """Go through a unit again. If this process ends on the way, the file `record` says where."""
    with record.open("wb", buffering=0) as file, quiet.exits_by_raising():

        def note(what: str, item: object) -> None:
            where = f"{task.inputs.format(item)}, at n = {task.n}"
            file.seek(0)
            file.write(f"{what} crashed the process on {where}\n".encode(errors="replace"))

        for member in task.objects.between(start, stop):
            for item in task.inputs_of(member):
                image = item
                for f in task.maps:
                    note(f.name, item)
                    image = as_object(f.codomain, f.image(item))
                for claim in task.examined:
                    note(f"a function of '{claim.name}'", item)
                    judge(claim, task.inputs, item, image)
                for reading in task.readings.values():
                    attempt(reading, item)
    record.write_bytes(b"")


def last_entry(record: Path) -> str:
    return record.read_text("utf-8", "replace").partition("\n")[0]


@contextmanager
def new_record() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        (record := Path(folder, "input")).touch()
        yield record


class Watchdog:
    """A forked copy of this process that only waits, and speaks up if this one dies in a unit.

    Where there is no fork, or no task calls a user's code, it does nothing.
    """

    def __init__(self, tasks: Sequence[Task]) -> None:
        self._tasks = [task for task in tasks if task.engine.runs_own_code]
        self._places = {task.key: place for place, task in enumerate(self._tasks, 1)}
        self._pid, self._turns = 0, count()
        if not self._tasks:
            return
        self._in_hand = mmap.mmap(-1, _SLOTS * _SLOT.size)
        listening, self._alive = os.pipe()
        # Python warns of a fork beside threads, whose locks the copy would need only after a crash.
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            self._pid = os.fork() or self._wait(listening)
        os.close(listening)
        if not self._pid:
            os.close(self._alive)

    def close(self) -> None:
        if self._pid:
            with suppress(OSError):
                os.kill(self._pid, signal.SIGKILL)
                os.waitpid(self._pid, 0)
            os.close(self._alive)
            self._pid = 0

    def watching(self, task: Task, examine: Examiner) -> Examiner:
        """The same examiner, which also notes each unit while it is in hand."""
        if not self._pid or task.key not in self._places:
            return examine

        def watched(start: int, stop: int) -> Tally:
            slot = next(self._turns) % _SLOTS * _SLOT.size
            _SLOT.pack_into(self._in_hand, slot, self._places[task.key], start, stop)
            try:
                return examine(start, stop)
            finally:
                _SLOT.pack_into(self._in_hand, slot, 0, 0, 0)

        return watched

    def _wait(self, listening: int) -> NoReturn:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            os.close(self._alive)
            os.read(listening, 1)  # which ends when the other end is closed
            for place, start, stop in sorted(_SLOT.iter_unpack(self._in_hand)):
                if place and (line := _crash_in(self._tasks[place - 1], start, stop)):
                    quiet.last_words(line)
                    break
        finally:
            os._exit(0)


def _crash_in(task: Task, start: int, stop: int) -> str:
    """Where a further copy of this process crashes in a unit; empty if it does not."""
    with new_record() as record:
        if not (pid := os.fork()):
            try:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(_SECONDS)
                for stream in (1, 2):
                    os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
                retrace(task, start, stop, record)
            finally:
                record.write_bytes(b"")
                os._exit(0)
        timed_out = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) == -signal.SIGALRM
        return "" if timed_out else last_entry(record)
