"""The evidence of a run in progress, kept in SQLite so that the same command can go on.

Each row carries a checksum, since SQLite does not notice a changed value. A row that is lost only
means work to do again. The exclusive lock is held for the whole run, and dies with the process.
"""

import json
import sqlite3
import time
from hashlib import sha256
from pathlib import Path
from typing import Any

from combi.files import FilePath
from combi.runs.certificate import SHAPE_ERRORS, Evidence, read_evidence
from generators.errors import InputError, RunError, brief

FORMAT = 1
_APPLICATION = int.from_bytes(b"cmbi")
_INTERVAL = 1.0
_RUN = ""
"""The key of the row that says which run this is."""


def is_database(path: FilePath) -> bool:
    if not Path(path).is_file():
        return False
    with Path(path).open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def _checksum(key: str, body: str) -> str:
    return sha256(f"{key}\n{body}".encode()).hexdigest()


class Checkpoint:
    def __init__(self, path: FilePath) -> None:
        self.path = path
        self._saved = time.monotonic()
        self._changed: set[str] = set()
        try:
            self._db = sqlite3.connect(Path(path).resolve(), timeout=0, isolation_level=None)
        except sqlite3.Error as error:
            raise InputError(f"cannot open the checkpoint {path}: {error}") from None

    def close(self) -> None:
        self._db.close()

    def _refuse(self, reason: str) -> InputError:
        return InputError(f"the checkpoint {self.path} {reason}; it was left untouched")

    def read(self) -> Evidence | None:
        """Take the lock, and give what is stored; None if the file is new."""
        try:
            self._db.execute("PRAGMA locking_mode = EXCLUSIVE")
            self._db.execute("BEGIN EXCLUSIVE")
            try:
                return self._read_rows()
            finally:
                self._db.rollback()
        except sqlite3.Error as error:
            code = getattr(error, "sqlite_errorcode", None)
            if code == sqlite3.SQLITE_BUSY:
                raise self._refuse("is in use by another run") from None
            if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE):
                raise RunError(f"cannot write the checkpoint {self.path}: {error}") from None
            raise self._refuse(f"is damaged, or is not a checkpoint: {brief(error)}") from None
        except UnicodeError:
            raise self._refuse("is damaged: it holds bytes that are not text") from None

    def _read_rows(self) -> Evidence | None:
        def pragma(name: str) -> Any:
            return self._db.execute(f"PRAGMA {name}").fetchone()[0]

        if not Path(self.path).stat().st_size:
            return None
        if pragma("application_id") != _APPLICATION:
            raise self._refuse("is not a checkpoint of combi")
        if (version := pragma("user_version")) > FORMAT:
            raise self._refuse(f"has the newer format {version}: upgrade combi")
        if pragma("integrity_check") != "ok":
            raise self._refuse("is damaged: SQLite's integrity check fails")
        rows = self._db.execute("SELECT key, body, checksum FROM evidence").fetchall()
        if any(_checksum(key, body) != checksum for key, body, checksum in rows):
            raise self._refuse("is damaged: a record does not match its checksum")
        try:
            bodies = {key: json.loads(body) for key, body, _ in rows}
            run = bodies.pop(_RUN)
            return read_evidence(run | {"coverage": [e for body in bodies.values() for e in body]})
        except SHAPE_ERRORS:
            raise self._refuse("is damaged: a record is missing or malformed") from None

    def resume(self, fresh: Evidence) -> Evidence:
        """The stored evidence of the same run, or else the fresh one, now stored."""
        stored = self.read()
        if stored is None:
            self._write(fresh, create=True)
            return fresh
        if difference := fresh.options.difference(stored.options):
            raise self._refuse(f"was made with other options: there {difference}")
        if stored.shards != fresh.shards:
            part = f"shard {stored.shards[0]}" if stored.shards else "a run without --shard"
            raise self._refuse(f"was made with other options: it belongs to {part}")
        if stored.code != fresh.code:
            raise self._refuse(f"was made by other kernel code ({stored.code[:12]})")
        return stored

    def note(self, evidence: Evidence, key: str) -> None:
        """Record that a task has advanced, and save if the last save is a second old."""
        self._changed.add(key)
        if time.monotonic() - self._saved >= _INTERVAL:
            self.save(evidence)

    def save(self, evidence: Evidence) -> None:
        if self._changed:
            self._write(evidence)

    def _write(self, evidence: Evidence, *, create: bool = False) -> None:
        changed, self._changed = self._changed, set()
        bodies: dict[str, object] = {key: evidence.entries(key) for key in changed}
        bodies[_RUN] = evidence.heading()
        try:
            self._db.execute("BEGIN EXCLUSIVE")
            if create:
                self._db.execute(f"PRAGMA application_id = {_APPLICATION}")
                self._db.execute(f"PRAGMA user_version = {FORMAT}")
                self._db.execute("CREATE TABLE evidence (key TEXT PRIMARY KEY, body, checksum)")
            for key, body in bodies.items():
                text = json.dumps(body)
                row = key, text, _checksum(key, text)
                self._db.execute("INSERT OR REPLACE INTO evidence VALUES (?, ?, ?)", row)
            self._db.execute("COMMIT")
        except sqlite3.Error as error:
            self._db.rollback()
            raise RunError(
                f"cannot write the checkpoint {self.path} ({error}); "
                "make room, and the same command goes on from the last save"
            ) from None
        except BaseException:
            self._changed = changed
            self._db.rollback()
            raise
        self._saved = time.monotonic()
