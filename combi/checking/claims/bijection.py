"""The claims that make a map a bijection, and the claim that it carries one statistic to another.

`Bijective` is `Closure` and `Inverse` in one result, as `certify` and `prove` report them. `check`
reports the two apart, and then `injective` and `surjective`. Those follow from the two if the sets
are equally large, and are otherwise read off the set of all images.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from combi.checking.claims.claim import (
    NO_IMAGE,
    Claim,
    Corollary,
    Decision,
    Fault,
    Flags,
    MapClaim,
    WholeClaim,
    judge,
)
from combi.checking.claims.maps import Raised, SizedMap, as_object, text_of
from combi.checking.claims.tally import Finding
from combi.checking.report import Counterexample, Result
from combi.inputs.calling import statistic_value
from combi.inputs.equality import equal
from combi.inputs.recording import definitions_of
from generators.errors import brief
from generators.layouts import layout_of
from generators.rows.program import Rows
from generators.rows.vocabulary import Total, differ, unequal
from generators.sets import Census, FiniteSet

if TYPE_CHECKING:
    from combi.checking.claims.images import ImageSet


class Closure(MapClaim):
    """Every image is in the codomain."""

    def fault(self, item: Any, image: Any) -> Fault | None:
        defect = self.map.codomain.defect(image)
        return (f"an image in {self.map.codomain.name}", defect) if defect else None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {"closure": ~layout_of(self.map.codomain).member(*image)}

    def counterexample(self, item: Any, image: Any) -> Counterexample:
        """What is wrong with an image that was given no rank in the codomain."""
        domain = self.map.domain
        if found := judge(self, domain, item, image):
            return replace(found, expected=f"an image in {self.map.codomain.name}")
        expected = "the same result from every call"
        cause = "it has a fault that does not show a second time"
        return Counterexample(text_of(domain, item), None, expected, cause)


def _outcome(members: FiniteSet[Any], image: Any) -> str:
    return f"raised {image}" if isinstance(image, Raised) else f"gives {text_of(members, image)}"


def _is_same(a: Any, b: Any) -> bool:
    return a is b or (type(a) is type(b) and equal(a, b))


class Inverse(MapClaim):
    """The inverse takes every image back, which also shows that no two are equal."""

    def fault(self, item: Any, image: Any) -> Fault | None:
        back = self.map.inverse.image(image)
        if _is_same(back, item) or _is_same(back := as_object(self.map.domain, back), item):
            return None
        return "the inverse to give the input back", f"it {_outcome(self.map.domain, back)}"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {"inverse": differ(self.map.inverse.on_rows(image), rows)}


class Bijective(MapClaim):
    """`Closure` and `Inverse` hold, the sets are equally large, and a second definition agrees."""

    @cached_property
    def _parts(self) -> tuple[Closure, Inverse]:
        return Closure("closure", self.map), Inverse("inverse", self.map)

    def fault(self, item: Any, image: Any) -> Fault | None:
        closure, inverse = self._parts
        if fault := closure.fault(item, image) or inverse.fault(item, image):
            return fault
        if (other := self.map.other) is None:
            return None
        if (second := other.image(item)) != image:
            return "the two definitions to agree", f"the other {_outcome(other.codomain, second)}"
        if (back := other.inverse.image(image)) != item:
            return "the two inverses to agree", f"the other {_outcome(other.domain, back)}"
        return None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        closure, inverse = self._parts
        return closure.faults(rows, image) | inverse.faults(rows, image)

    def conclude(self, finding: Finding, objects: int) -> Counterexample | None:
        domain, codomain = self.map.domain, self.map.codomain
        if domain.cardinality() == codomain.cardinality():
            return None
        found = f"they have {domain.cardinality()} and {codomain.cardinality()} members"
        return Counterexample(repr(domain), None, f"the size of {codomain!r}", found)


class Injective(WholeClaim):
    """No two inputs have the same image."""

    def decide(self, images: "ImageSet", closure: Result) -> Decision:
        if images.collision is None:
            undecided = None if closure.status == "passed" else closure.reason or NO_IMAGE
            return Decision(images.count, undecided=undecided)
        earlier, later, image = images.collision
        text, shown = images.input_text(later), images.image_text(image)
        if earlier is None:
            other, found = None, "an earlier call gave it too, but not again"
        else:
            found = f"{(other := images.input_text(earlier))} has the same one"
        return Decision(
            images.count, Counterexample(text, shown, "an image of its own", found, other)
        )


class Surjective(WholeClaim):
    """Every member of the codomain is an image."""

    def decide(self, images: "ImageSet", closure: Result) -> Decision:
        # A failure has a reason if it is that of a premise, so that the inputs are in doubt.
        if closure.reason or closure.checked != images.sources.size:
            return Decision(0, undecided=closure.reason or "not every input was examined")
        if (rank := images.least_missed) is None:
            return Decision(images.targets.size)
        text = images.image_text(rank)
        fault = Counterexample(text, None, "an input with this image", "there is none")
        return Decision(rank + 1, fault)


def bijection_claims(f: SizedMap, *, with_inverse: bool) -> list[Claim]:
    """`closure`, `injective`, `surjective` and perhaps `inverse`, each with a result of its own."""
    closure, inverse = Closure("closure", f), Inverse("inverse", f)
    whole: list[Claim] = [Injective("injective", f), Surjective("surjective", f)]
    if not with_inverse:
        return [closure, *whole]
    if f.domain.cardinality() == f.codomain.cardinality():
        premises = closure.key, inverse.key
        whole = [Corollary(claim.name, f, premises=premises, otherwise=claim) for claim in whole]
    return [closure, *whole, inverse]


@dataclass(frozen=True, eq=False)
class Equals(MapClaim):
    """Another implementation of the map gives the same image."""

    other: SizedMap

    @property
    def has_rows(self) -> bool:
        return definitions_of(self.other.functions) is not None

    def fault(self, item: Any, image: Any) -> Fault | None:
        codomain = self.map.codomain
        if _is_same(found := as_object(codomain, self.other.image(item)), image):
            return None
        return f"{self.other.name} to give the same", f"it {_outcome(codomain, found)}"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {"equals": differ(self.other.on_rows(rows), image)}


Totals = Callable[[Rows], dict[str, Total]]
"""A statistic in rows: the numbers that it consists of, by name."""


@dataclass(frozen=True, eq=False)
class Carries(MapClaim):
    """The statistic `before` of the input equals the statistic `after` of its image.

    Attributes:
        label: What a refusal of their values calls the two.
        expected: The claim in words, for a counterexample.
        in_rows: The same two statistics in rows, if they have that form.
    """

    before: Callable[[Any], Any]
    after: Callable[[Any], Any]
    label: str
    expected: str
    in_rows: tuple[Totals, Totals] | None = None

    @classmethod
    def census(cls, name: str, f: SizedMap) -> "Carries":
        """The claim that an object and its image have the same census, each in its own set."""

        def totals(members: FiniteSet[Any]) -> Totals:
            return lambda rows: dict(
                zip(Census._fields, layout_of(members).census(*rows), strict=True)
            )

        in_rows = totals(f.domain), totals(f.codomain)
        return cls(
            name, f, f.domain.census, f.codomain.census, "census", "the same census", in_rows
        )

    @property
    def has_rows(self) -> bool:
        return self.in_rows is not None

    @property
    def needs(self) -> str:
        return self.expected

    def fault(self, item: Any, image: Any) -> Fault | None:
        before = statistic_value(self.before(item), self.label, item)
        after = statistic_value(self.after(image), self.label, image)
        same = before == after if type(before) is type(after) is int else equal(before, after)
        return None if same else (self.expected, f"{brief(before)} becomes {brief(after)}")

    def faults(self, rows: Rows, image: Rows) -> Flags:
        assert self.in_rows is not None
        before, after = self.in_rows[0](rows), self.in_rows[1](image)
        return {name: unequal(before[name], after[name]) for name in before}
