"""What a claim is, and the claims that hold of any set or bijection.

A claim is stated twice. `fault` examines one input and says what is wrong with it; this is the
reference engine's statement. `faults` is the statement in rows, which the compiled engine runs and
the prover decides. What needs all the inputs together is left to `conclude`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

from combi.checking.claims.arrows import Arrow, text_of
from combi.checking.claims.tally import ENUMERATION, Finding
from combi.checking.report import Counterexample
from combi.inputs.calling import Unusable
from generators.errors import describe
from generators.layouts import layout_of
from generators.rows.program import Row, Rows
from generators.rows.vocabulary import differ, unequal
from generators.sets import Census, FiniteSet

Fault = tuple[str, str]
"""What was expected, and what was found."""

Flags = dict[str, Row]


@dataclass(frozen=True, eq=False)
class Claim:
    """`image` is that of the input under the claim's arrow, or the input if it has none."""

    name: str
    arrow: Arrow | None
    marking: ClassVar[bool] = False
    version: ClassVar[int] = 1
    """Raise it when `fault` or `marks` comes to mean something else only past the sizes of its
    fingerprint, so that work under the old meaning is not joined with work under the new."""

    @property
    def key(self) -> str:
        return f"{self.name} {self.arrow.name}" if self.arrow else self.name

    @property
    def premises(self) -> tuple[str, ...]:
        """The keys of the claims that this one fails with."""
        return ()

    def fault(self, item: Any, image: Any) -> Fault | None:
        return None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        """For each part of the claim, a flag that it fails."""
        raise NotImplementedError(f"only the reference engine has the claim {self.name}")

    def marks(self, item: Any, image: Any) -> Iterable[str]:
        """For a `marking` claim: what to count this input's object under."""
        return ()

    def marks_in_rows(self, rows: Rows, image: Rows) -> Flags:
        return {}

    @property
    def possible_marks(self) -> set[str]:
        return set()

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        """What is wrong with the whole, once every input has been examined."""
        return None


@dataclass(frozen=True, eq=False)
class MapClaim(Claim):
    arrow: Arrow


class Raised(Exception):
    """Stands for the image of an input on which a map raised."""


def image_of(arrow: Arrow | None, item: Any) -> Any:
    try:
        return arrow(item) if arrow else item
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        return Raised(describe(error))


def judge(claim: Claim, inputs: FiniteSet[Any], item: Any, image: Any) -> Counterexample | None:
    """A claim's fault on one input. An exception in the code under test is a fault too."""
    if isinstance(image, Raised):
        return Counterexample(text_of(inputs, item), None, "an image", f"it raised {image}")
    try:
        fault = claim.fault(item, image)
    except Unusable:
        raise
    except Exception as error:
        fault = f"{claim.name} to be decidable", f"it raised {describe(error)}"
    if fault is None:
        return None
    shown = text_of(claim.arrow.codomain, image) if claim.arrow else None
    return Counterexample(text_of(inputs, item), shown, *fault)


@dataclass(frozen=True, eq=False)
class Enumeration(Claim):
    """Every object is a member, and their number is the formula's. The engines check the order."""

    members: FiniteSet[Any]

    @property
    def key(self) -> str:
        return ENUMERATION

    def fault(self, item: Any, image: Any) -> Fault | None:
        defect = self.members.defect(item)
        return (f"a member of {self.members.name}", defect) if defect else None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {"member": ~layout_of(self.members).member(*rows)}

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        if objects == (formula := self.members.cardinality()):
            return None
        expected = f"{formula} objects, by formula"
        return Counterexample(repr(self.members), None, expected, f"{objects} were generated")


def _outcome(members: FiniteSet[Any], image: Any) -> str:
    return f"raised {image}" if isinstance(image, Raised) else f"gives {text_of(members, image)}"


class Bijective(MapClaim):
    """Every image is in the codomain, the inverse takes it back, and the sizes agree."""

    def fault(self, item: Any, image: Any) -> Fault | None:
        arrow = self.arrow
        if defect := arrow.codomain.defect(image):
            return f"an image in {arrow.codomain.name}", defect
        if (back := image_of(arrow.inverse, image)) != item:
            return "the inverse to give the input back", f"it {_outcome(arrow.domain, back)}"
        if (other := arrow.other) is None:
            return None
        if (second := image_of(other, item)) != image:
            return "the two definitions to agree", f"the other {_outcome(arrow.codomain, second)}"
        if (back := image_of(other.inverse, image)) != item:
            return "the two inverses to agree", f"the other {_outcome(arrow.domain, back)}"
        return None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {
            "closure": ~layout_of(self.arrow.codomain).member(*image),
            "inverse": differ(self.arrow.inverse.on_rows(image), rows),
        }

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        domain, codomain = self.arrow.domain, self.arrow.codomain
        if domain.cardinality() == codomain.cardinality():
            return None
        found = f"they have {domain.cardinality()} and {codomain.cardinality()} members"
        return Counterexample(repr(domain), None, f"the size of {codomain!r}", found)


class Encodes(Bijective):
    """A bijection between two sets, which rests on the size of the second."""

    @property
    def premises(self) -> tuple[str, ...]:
        return (f"counterpart {self.arrow.name}", ENUMERATION)


class Carries(MapClaim):
    """An object and its image have the same census, each read in its own set."""

    def fault(self, item: Any, image: Any) -> Fault | None:
        before, after = self.arrow.domain.census(item), self.arrow.codomain.census(image)
        return None if before == after else (f"an image with {before}", f"it has {after}")

    def faults(self, rows: Rows, image: Rows) -> Flags:
        before = layout_of(self.arrow.domain).census(*rows)
        after = layout_of(self.arrow.codomain).census(*image)
        return dict(zip(Census._fields, map(unequal, before, after), strict=True))
