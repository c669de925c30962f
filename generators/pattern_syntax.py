"""The text of a pattern, read into Thompson's graph, whose paths spell its matches."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

from generators.configuration import COLUMNS
from generators.errors import InputError, brief
from generators.spelling import Spelling

NODE_LIMIT = 1000
HEIGHT_LIMIT = 1000
DEPTH_LIMIT = 50
MATCHED = 0
"""The node at which a match is complete."""

_HEIGHT = re.compile(r"@(?:(even|odd)|([<>]=?|)([0-9]+))")
_REPEAT = re.compile(r"[*+?]|\{([0-9]{1,9})(?:(,)([0-9]{0,9}))?\}")


def refuse_at(text: str, place: int, cause: str) -> NoReturn:
    """Raise the InputError that points to a place in a text, which counts from 0."""
    start = max(0, place - 40)
    shown = f"{'…' if start else ''}{text[start:place]}▸{brief(text[place:], 40)}"
    where = f"character {place + 1}" if place < len(text) else "the end"
    raise InputError(f"{cause}, at {where} of '{brief(shown, 100)}'")


class HeightTest(NamedTuple):
    """`relation` is `even`, `odd`, `<`, `>`, `<=`, `>=`, or empty for equality."""

    relation: str
    height: int

    def holds(self, height: int) -> bool:
        if self.relation in ("even", "odd"):
            return height % 2 == (self.relation == "odd")
        sign = "<" if height < self.height else ">" if height > self.height else "="
        return sign in (self.relation or "=")


class Node(NamedTuple):
    """What must come here, and the nodes that may follow.

    `test` is a frozenset of steps, a `HeightTest`, `^`, `$`, `#`, or None for nothing.
    """

    test: Any
    following: tuple[int, ...]


class _Part(NamedTuple):
    """A part of a pattern. `build` adds its nodes before a given one, and gives their first."""

    build: Callable[[int], int]
    marked: bool = False


class _Reader:
    def __init__(self, text: str, start: int, stop: int, spelling: Spelling) -> None:
        self.whole, self.spelling = text, spelling
        self.places = [i for i in range(start, stop) if not text[i].isspace()]
        self.text, self.at = "".join(text[i] for i in self.places), 0
        self.places.append(stop)
        self.nodes = [Node(None, ())]

    def refuse(self, cause: str, at: int | None = None) -> NoReturn:
        refuse_at(self.whole, self.places[self.at if at is None else at], cause)

    def next_is(self, characters: str) -> bool:
        return self.text.startswith(tuple(characters), self.at)

    def take(self, character: str) -> bool:
        self.at += (found := self.next_is(character))
        return found

    def node(self, test: Any, *following: int) -> int:
        if len(self.nodes) > NODE_LIMIT:
            self.refuse(f"written out, the pattern is past the limit of {NODE_LIMIT:,} parts", 0)
        self.nodes.append(Node(test, following))
        return len(self.nodes) - 1

    def alternatives(self, depth: int) -> _Part:
        if depth > DEPTH_LIMIT:
            self.refuse(f"the brackets are past the limit of {DEPTH_LIMIT} deep")
        parts = [self.sequence(depth)]
        while self.take("|"):
            start = self.at
            parts.append(self.sequence(depth))
            if parts[-1].marked != parts[0].marked:
                self.refuse("either every alternative has a #, or none", start)
        return _Part(lambda to: self.node(None, *(p.build(to) for p in parts)), parts[0].marked)

    def sequence(self, depth: int) -> _Part:
        parts, marked = [], False
        while self.at < len(self.text) and not self.next_is("|)"):
            start = self.at
            parts.append(self.repeated(self.atom(depth)))
            if marked and parts[-1].marked:
                self.refuse("a match has only one #", start)
            marked |= parts[-1].marked

        def build(to: int) -> int:
            for part in reversed(parts):
                to = part.build(to)
            return to

        return _Part(build, marked)

    def repeated(self, part: _Part) -> _Part:
        if not (found := _REPEAT.match(self.text, self.at)):
            if self.next_is("{"):
                self.refuse("a repeat is like {2}, {2,} or {2,5}")
            return part
        if part.marked:
            self.refuse("a match has exactly one #, so it cannot be repeated")
        least, most = {"*": (0, None), "+": (1, None), "?": (0, 1)}.get(found[0], (0, None))
        if found[1]:
            least = int(found[1])
            most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            self.refuse("a repeat has its smaller number first")
        self.at = found.end()

        def build(to: int) -> int:
            first = to
            if most is None:
                first = self.node(None)
                self.nodes[first] = Node(None, (part.build(first), to))
            for _ in range(least, most or 0):
                first = self.node(None, part.build(first), to)
            for _ in range(least):
                first = part.build(first)
            return first if first != to else self.node(None, to)

        return _Part(build)

    def atom(self, depth: int) -> _Part:
        start = self.at
        test: Any
        if self.take("("):
            inside = self.alternatives(depth + 1)
            return inside if self.take(")") else self.refuse("this ( is not closed", start)
        if self.take("["):
            test = self.choice(start)
        elif self.take("^$#"):
            test = self.text[start]
        elif self.next_is("@"):
            test = self.height()
        elif self.next_is("*+?{"):
            self.refuse("there is nothing here to repeat")
        else:
            test = self.steps()
        return _Part(lambda to: self.node(test, to), test == "#")

    def height(self) -> HeightTest:
        if not (found := _HEIGHT.match(self.text, self.at)):
            self.refuse("a height is like @0, @>2, @<2, @even or @odd")
        if found[3] and (len(found[3]) > 9 or int(found[3]) > HEIGHT_LIMIT):
            self.refuse(f"this height is past the limit of {HEIGHT_LIMIT:,}")
        self.at = found.end()
        return HeightTest(found[1] or found[2], int(found[3] or 0))

    def choice(self, start: int) -> frozenset[str]:
        negated, steps = self.take("^"), frozenset[str]()
        while not (steps and self.take("]")):
            if self.at == len(self.text):
                self.refuse("this [ is not closed", start)
            steps |= self.steps()
        return frozenset(self.spelling.steps.values()) - steps if negated else steps

    def steps(self) -> frozenset[str]:
        start = self.at
        if not self.spelling.of_columns:
            known = "UDHBW" if "B" in self.spelling.steps else "UDH"
            if not self.take(f"{known}."):
                self.refuse(f"expected a step of a path ({', '.join(known)})")
            return frozenset({".": known, "H": "HBW"}.get(self.text[start], self.text[start]))
        if not self.take("BWX.") or (self.take("/") and not self.take("BWX.")):
            self.refuse("expected a particle (B, W, X) or a column such as B/W")
        column = self.text[start : self.at].replace("/", "")
        steps = frozenset(c for c in COLUMNS if re.match(column, c))
        return steps or self.refuse("a cross fills its column", start)


def graph_of(text: str, start: int, stop: int, spelling: Spelling) -> tuple[Node, ...]:
    """The nodes of the pattern `text[start:stop]`. A match starts at the last, and passes one `#`.

    Raises:
        InputError: The pattern is malformed, or too long. The message points into the whole text.
    """
    reader = _Reader(text, start, stop, spelling)
    if not reader.text:
        reader.refuse("expected a pattern")
    whole = reader.alternatives(0)
    if reader.at < len(reader.text):
        reader.refuse("this ) closes nothing")
    reader.node(None if whole.marked else "#", whole.build(MATCHED))
    return tuple(reader.nodes)
