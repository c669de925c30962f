"""The claims about a user's map that one input can refute.

They stand apart, where `Bijective` has them as one, so that a report says which of them fails.
"""

from dataclasses import dataclass, replace
from typing import Any

from combi.checking.claims.arrows import Arrow, text_of
from combi.checking.claims.claim import Fault, Flags, MapClaim, Raised, judge
from combi.checking.report import Counterexample
from combi.inputs.calling import Failure, call, statistic_value
from combi.inputs.equality import equal
from combi.inputs.statistics import Statistic
from generators.errors import InputError, brief
from generators.layouts import Garbled, layout_of
from generators.rows.program import Rows
from generators.rows.vocabulary import differ
from generators.sets import FiniteSet


def read(members: FiniteSet[Any], image: Any) -> Any:
    """What a map returned, as an object of the set if it is one, or the text or parts of one."""
    try:
        return image if isinstance(image, Raised | Garbled) else call(members.coerce, image)
    except Failure as failure:
        return image if isinstance(failure.__cause__, InputError) else Raised(str(failure))


def read_image(arrow: Arrow, item: Any) -> Any:
    try:
        return read(arrow.codomain, call(arrow, item))
    except Failure as failure:
        return Raised(str(failure))


class Closure(MapClaim):
    """Every image is in the codomain. The other claims are examined only where it is."""

    def fault(self, item: Any, image: Any) -> Fault | None:
        defect = self.arrow.codomain.defect(image)
        return (f"an image in {self.arrow.codomain.name}", defect) if defect else None

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {"closure": ~layout_of(self.arrow.codomain).member(*image)}

    def counterexample(self, item: Any, image: Any) -> Counterexample:
        """For an image that was given no rank."""
        domain, expected = self.arrow.domain, f"an image in {self.arrow.codomain.name}"
        if found := judge(self, domain, item, image):
            return replace(found, expected=expected)
        return unrepeatable(domain, item)


def unrepeatable(inputs: FiniteSet[Any], item: Any) -> Counterexample:
    found = "it has a fault that does not show a second time"
    return Counterexample(text_of(inputs, item), None, "the same result from every call", found)


class Inverse(MapClaim):
    """The inverse takes every image back, which also shows that no two are equal."""

    def fault(self, item: Any, image: Any) -> Fault | None:
        domain, back = self.arrow.domain, read_image(self.arrow.inverse, image)
        expected = "the inverse to give the input back"
        if isinstance(back, Raised):
            return expected, f"it raised {back}"
        if back is item or (type(back) is type(item) and equal(back, item)):
            return None
        return expected, f"it gives {text_of(domain, back)}"

    def faults(self, rows: Rows, image: Rows) -> Flags:
        return {"inverse": differ(self.arrow.inverse.on_rows(image), rows)}


@dataclass(frozen=True, eq=False)
class Keeps(MapClaim):
    """One statistic of the input equals another, or the same, of its image."""

    label: str
    before: Statistic
    after: Statistic
    expected: str

    def fault(self, item: Any, image: Any) -> Fault | None:
        try:
            before = statistic_value(call(self.before, item), self.label, item)
            after = statistic_value(call(self.after, image), self.label, image)
            same = before == after if type(before) is type(after) is int else None
            if same or (same is None and call(equal, before, after)):
                return None
        except Failure as failure:
            return self.expected, f"it raised {failure}"
        return self.expected, f"{brief(before)} becomes {brief(after)}"
