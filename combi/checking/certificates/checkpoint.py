"""The evidence of a run in progress, kept in SQLite so that the same command can go on.

Each row carries a checksum, since SQLite does not notice a changed value. A row that is lost only
means work to do again. The exclusive lock is held for the whole run, and dies with the process.
"""

import errno
import json
import os
import sqlite3
import time
from hashlib import sha256
from pathlib import Path
from typing import Any

from combi.checking.certificates.evidence import SHAPE_ERRORS, Evidence, Stored, read_evidence
from combi.checking.certificates.validation import contradictions
from combi.checking.plans.paper import FORMAT
from combi.inputs.files import FilePath
from generators.errors import InputError, RunError, brief

_APPLICATION = int.from_bytes(b"cmbi")
_INTERVAL = 1.0
_RUN = ""
"""The key of the row that says which run this is."""


_held: set[tuple[int, int]] = set()
"""The checkpoints that this process has open. Closing any other handle on one drops its lock."""


def _identity(path: FilePath) -> tuple[int, int]:
    status = Path(path).stat()
    return status.st_dev, status.st_ino


def is_database(path: FilePath) -> bool:
    try:
        if not Path(path).is_file():
            return False
        if _identity(path) in _held:
            return True
        with Path(path).open("rb") as file:
            return file.read(16) == b"SQLite format 3\0"
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _has_locks(path: FilePath) -> bool:
    """SQLite says "busy" also where there are no locks. Only ask of a file that is not held."""
    try:
        import fcntl

        with Path(path).open("rb") as file:
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB, 1)
    except (ImportError, OSError) as error:
        return getattr(error, "errno", None) not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)
    return True


def _checksum(key: str, body: str) -> str:
    return sha256(f"{key}\n{body}".encode()).hexdigest()


class Checkpoint:
    """Only a run opens one for `writing`; it may be read where nothing can be written."""

    def __init__(self, path: FilePath, *, writing: bool = False) -> None:
        self.path, self._writing = path, writing
        self._saved = time.monotonic()
        self._changed: set[str] = set()
        self._format = FORMAT
        place = Path(path).resolve()
        if writing and place.exists() and not place.is_file():
            raise self._refuse("is not a plain file")
        if writing and not os.access(place.parent, os.W_OK):
            raise self._refuse("is in a folder that cannot be written, as its journal must be")
        if place.exists() and _identity(place) in _held:
            raise self._refuse("is in use by another run")
        try:
            self._db = sqlite3.connect(place, timeout=0, isolation_level=None)
        except sqlite3.Error as error:
            raise InputError(f"cannot open the checkpoint {path}: {error}") from None
        self._identity = _identity(place)
        _held.add(self._identity)

    def close(self) -> None:
        self._db.close()
        _held.discard(self._identity)

    def _refuse(self, reason: str) -> InputError:
        return InputError(f"the checkpoint {self.path} {reason}; it was left untouched")

    def read(self) -> Stored | None:
        """Take the lock, and give what is stored; None if the file is new."""
        try:
            self._db.execute("PRAGMA locking_mode = EXCLUSIVE")
            self._db.execute("BEGIN EXCLUSIVE" if self._writing else "BEGIN")
            try:
                return self._read_rows()
            finally:
                self._db.rollback()
        except sqlite3.Error as error:
            raise self._explained(error) from None
        except UnicodeError:
            raise self._refuse("is damaged: it holds bytes that are not text") from None

    def _explained(self, error: sqlite3.Error) -> Exception:
        name = getattr(error, "sqlite_errorname", "")
        if name == "SQLITE_BUSY" and _has_locks(self.path):
            return self._refuse("is in use by another run")
        if name == "SQLITE_BUSY" or name.endswith("LOCK"):
            return self._refuse("is on a file system that has no locks")
        if name in ("SQLITE_FULL", "SQLITE_IOERR_WRITE"):
            return RunError(f"cannot write the checkpoint {self.path}: {error}")
        if name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM", "SQLITE_IOERR")):
            return self._refuse(f"or its journal cannot be read or written: {brief(error)}")
        return self._refuse(f"is damaged, or is not a checkpoint: {brief(error)}")

    def _read_rows(self) -> Stored | None:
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
            coverage, self._format = [entry for body in bodies.values() for entry in body], version
            return read_evidence(run | {"coverage": coverage}, version)
        except SHAPE_ERRORS:
            raise self._refuse("is damaged: a record is missing or malformed") from None

    def resume(self, fresh: Evidence) -> Evidence:
        """The stored evidence of the same run, or else the fresh one, now stored."""
        if (stored := self.read()) is None:
            self._write(fresh, create=True)
            return fresh
        evidence = stored.evidence
        if clash := fresh.clash(evidence):
            raise self._refuse(clash)
        if evidence.shards != fresh.shards:
            part = f"shard {evidence.shards[0]}" if evidence.shards else "a run without --shard"
            raise self._refuse(f"was made with other options: it belongs to {part}")
        if contradiction := next(contradictions(stored), None):
            raise self._refuse(f"is inconsistent: {contradiction}")
        evidence.upgrade()
        evidence.subject = fresh.subject
        return evidence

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
        keys = changed if self._format == FORMAT else list(evidence.ledgers)
        bodies: dict[str, object] = {key: evidence.entries(key) for key in keys}
        bodies[_RUN] = evidence.heading()
        try:
            self._db.execute("BEGIN EXCLUSIVE")
            if create:
                self._db.execute(f"PRAGMA application_id = {_APPLICATION}")
                self._db.execute("CREATE TABLE evidence (key TEXT PRIMARY KEY, body, checksum)")
            self._db.execute(f"PRAGMA user_version = {FORMAT}")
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
        self._saved, self._format = time.monotonic(), FORMAT
