"""Hold a user's own map to the standard of the built-in ones, by exhaustion.

A plain function comes with no inverse to lean on, so its images are remembered; that bounds the
size. Each claim is reported apart, with its first counterexample.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from bijections.bijection import Bijection, Sets, unguarded
from combi.claims.arrows import Arrow, text_of
from combi.claims.claim import Raised
from combi.regression.targets import set_named
from combi.report import Counterexample, Report, Result, Status
from combi.usercode.calling import Failure, call, statistic_value
from generators.errors import InputError, brief, natural
from generators.families import Family
from generators.sets import FiniteSet, Pairs
from generators.statistics import statistic_named

CHECK_LIMIT = 10_000_000
_SIZE_LIMIT = 30

Function = Callable[..., Any]
Preserved = str | Function | tuple[Function, Function]


@dataclass(frozen=True)
class _Statistic:
    name: str
    before: Function
    after: Function


def check(
    function: Function,
    on: str | Sets | None = None,
    n: int | None = None,
    *,
    walls: bool = False,
    into: str | Sets | None = None,
    inverse: Function | None = None,
    preserves: Preserved | Iterable[Preserved] | Mapping[str, Preserved] = (),
    start: int = 0,
) -> Report:
    """Check that a function or a `Bijection` is a bijection at every size from `start` to `n`.

    `on` and `into` are sets by name, or functions from n to a set. With `walls`, the function
    takes and returns (configuration, wall). `preserves` holds statistics: built-in names,
    functions, or pairs of functions, one for each side.

    >>> from combi import Configuration
    >>> def mirror(c):
    ...     swap = str.maketrans("BW", "WB")
    ...     return Configuration(c.top[::-1].translate(swap), c.bottom[::-1].translate(swap))
    >>> check(mirror, "tasep", 5, inverse=mirror, preserves="up").passed
    True
    >>> check(mirror, "tasep", 5, preserves="black").failures[0].counterexample.input
    'B/W'
    """
    name = str(getattr(function, "name", None) or getattr(function, "__name__", "map"))
    domains, codomains = _sets(function, on, into, walls)
    if isinstance(function, Bijection):
        function, backward = unguarded(function)
        inverse = inverse or backward
    if not callable(function) or not (inverse is None or callable(inverse)):
        raise InputError("the map, and its inverse if given, must be functions")
    if n is None:
        raise InputError("check needs the largest size, n")
    n = natural(n, "n", _SIZE_LIMIT)
    sizes = range(natural(start, "the first size", n), n + 1)
    if (inputs := domains(n).cardinality()) > CHECK_LIMIT:
        raise InputError(f"n = {n} has {inputs:,} inputs, past the limit of {CHECK_LIMIT:,}")
    results: list[Result] = []
    preserved = _named(preserves)
    for size in sizes:
        domain, codomain = domains(size), codomains(size)
        statistics = [
            _Statistic(label, _on_set(before, domain), _on_set(after, codomain))
            for label, (before, after) in preserved.items()
        ]
        if domain.cardinality() or codomain.cardinality():
            arrow = Arrow(name, domain, codomain, (function, inverse or function), None)
            results += _Pass(arrow, inverse is not None, statistics).results(size)
    return Report(tuple(results))


def assert_bijection(function: Function, *arguments: Any, **options: Any) -> None:
    """`check`, as one line for a test suite: raises AssertionError with the counterexample."""
    __tracebackhide__ = True
    if not (report := check(function, *arguments, **options)).passed:
        raise AssertionError(report.verdict)


def _sets(
    function: Function, on: str | Sets | None, into: str | Sets | None, walls: bool
) -> tuple[Sets, Sets]:
    own = function if isinstance(function, Bijection) else Bijection(function, function)
    on = on or own.domain
    if on is None:
        raise InputError("say which set the map acts on, such as tasep")
    walls = walls or (own.domain is not None and isinstance(set_named(own.domain, False)(0), Pairs))
    domains = set_named(on, walls)
    if into is None and own.codomain is not own.domain:
        # The map's own codomain, which already says whether it has walls.
        return domains, set_named(own.codomain or on, False)
    return domains, set_named(into, walls) if into else domains


def _named(preserves: Any) -> dict[str, tuple[Any, Any]]:
    """Each statistic for the two sides, under a name of its own."""
    if isinstance(preserves, str):
        preserves = [name.strip() for name in preserves.split(",")]
    elif callable(preserves):
        preserves = [preserves]
    entries = (
        preserves.items() if isinstance(preserves, Mapping) else ((None, p) for p in preserves)
    )
    named: dict[str, tuple[Any, Any]] = {}
    for name, given in entries:
        pair = given if isinstance(given, tuple | list) and len(given) == 2 else (given, given)
        name = name or str(getattr(pair[0], "__name__", pair[0]))
        named[f"{name} ({len(named) + 1})" if name in named else name] = pair[0], pair[1]
    return named


def _on_set(statistic: str | Function, members: FiniteSet[Any]) -> Function:
    """A statistic as a function of a member. A user's function is called as the map is."""
    if callable(statistic):
        return lambda item: statistic(*members.arguments(item))
    family = members.family if isinstance(members, Pairs) else members
    built_in = statistic_named(statistic)
    if isinstance(family, Family):
        return lambda item: built_in(members.arguments(item)[0], family.ring)
    if statistic not in ("black", "cross", "up"):
        raise InputError(f"{members.name} has the statistics black, cross and up, not {statistic}")
    return lambda item: getattr(members.census(item), statistic)


def _equal(a: Any, b: Any) -> bool:
    return bool(a == b)


def _read(members: FiniteSet[Any], image: Any) -> Any:
    try:
        return members.coerce(image)
    except InputError:
        return image


class _Pass:
    """One pass over the domain at one size."""

    def __init__(self, arrow: Arrow, has_inverse: bool, statistics: list[_Statistic]) -> None:
        self.arrow, self.has_inverse, self.statistics = arrow, has_inverse, statistics
        claims = ["closure", "injective", "surjective", *["inverse"] * has_inverse]
        self.checked = dict.fromkeys(claims + [f"preserves {s.name}" for s in statistics], 0)
        self.faults: dict[str, Counterexample] = {}
        self.images: set[str] = set()

    def results(self, n: int) -> Iterator[Result]:
        arrow = self.arrow
        for item in arrow.domain:
            self._examine(item)
        self._look_for_a_missed_member()
        for claim, checked in self.checked.items():
            fault, reason = self.faults.get(claim), None
            status: Status = "failed" if fault else "passed"
            if not fault and claim != "surjective" and checked < self.checked["closure"]:
                status, reason = "skipped", "some inputs have no image in the codomain"
            yield Result(arrow.domain.name, n, claim, arrow.name, status, checked, fault, reason)

    def _image(self, arrow: Arrow, item: Any) -> Any:
        """The image as an object of the codomain, if it is one or is the text of one."""
        try:
            image = call(arrow, item)
            return call(_read, arrow.codomain, image)
        except Failure as failure:
            return Raised(str(failure))

    def _examine(self, item: Any) -> None:
        domain, codomain = self.arrow.domain, self.arrow.codomain
        image = self._image(self.arrow, item)

        def holds(claim: str, condition: object) -> bool:
            self.checked[claim] += 1
            return bool(condition) or claim in self.faults

        def fail(claim: str, expected: str, found: str, other: str | None = None) -> None:
            shown = None if isinstance(image, Raised) else text_of(codomain, image)
            self.faults[claim] = Counterexample(domain.format(item), shown, expected, found, other)

        defect = f"it raised {image}" if isinstance(image, Raised) else codomain.defect(image)
        if not holds("closure", not defect):
            fail("closure", f"an image in {codomain.name}", str(defect))
        if defect:
            return
        if not holds("injective", (text := codomain.format(image)) not in self.images):
            earlier = (x for x in domain if self._image(self.arrow, x) == image)
            other = domain.format(next(earlier, item))
            fail("injective", "an image of its own", f"{other} has the same one", other)
        self.images.add(text)
        if self.has_inverse:
            back = self._image(self.arrow.inverse, image)
            if not holds("inverse", back in domain and back == item):
                raised = isinstance(back, Raised)
                found = f"it raised {back}" if raised else f"it gives {text_of(domain, back)}"
                fail("inverse", "the inverse to give the input back", found)
        for statistic in self.statistics:
            claim, expected = f"preserves {statistic.name}", f"the same {statistic.name}"
            try:
                before = statistic_value(call(statistic.before, item), statistic.name, item)
                after = statistic_value(call(statistic.after, image), statistic.name, image)
                same = call(_equal, before, after)
                found = "" if same else f"{brief(before)} becomes {brief(after)}"
            except Failure as failure:
                found = f"it raised {failure}"
            if not holds(claim, not found):
                fail(claim, expected, found)

    def _look_for_a_missed_member(self) -> None:
        codomain = self.arrow.codomain
        for member in codomain:
            self.checked["surjective"] += 1
            if (text := codomain.format(member)) not in self.images:
                missed = Counterexample(text, None, "an input with this image", "there is none")
                self.faults["surjective"] = missed
                return
