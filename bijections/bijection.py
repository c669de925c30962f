"""A map, its inverse and the two sets they join, as one value."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from generators.errors import InputError
from generators.sets import FiniteSet

Sets = Callable[[int], FiniteSet[Any]]
"""A set for each size n, such as `Tasep`."""


class Bijection:
    """A map together with its directly written inverse.

    Making a Bijection proves nothing: `combi.check` and `combi.certify` do that.

    Args:
        forward: The map.
        inverse: Its inverse.
        name: What reports call it; by default, the name of `forward`.
        domain: A function from n to the set at that size, such as `Tasep`.
        codomain: Likewise; by default, the domain.

    >>> from combi import Configuration, Tasep
    >>> def swap(c):
    ...     return Configuration(c.bottom, c.top)
    >>> flip = Bijection(swap, swap, domain=Tasep)
    >>> print(flip("BB/WW"), flip.inverse("WW/BB"))
    WW/BB BB/WW
    """

    def __init__(
        self,
        forward: Callable[..., Any],
        inverse: Callable[..., Any],
        *,
        name: str | None = None,
        domain: Sets | None = None,
        codomain: Sets | None = None,
    ) -> None:
        self._forward, self._backward = forward, inverse
        self.name = name or str(getattr(forward, "__name__", "map"))
        self.domain, self.codomain = domain, codomain or domain

    def __call__(self, *arguments: Any) -> Any:
        """The image of an object.

        Args:
            *arguments: The object, or a configuration and a wall. A built-in domain reads text.

        Raises:
            InputError: The domain is built in, and the object is not in it at any size.
        """
        if self.domain is None:
            return self._forward(*arguments)
        return self._forward(*member_arguments(self.domain, arguments))

    @property
    def inverse(self) -> "Bijection":
        """The inverse map, as a Bijection from the codomain to the domain."""
        name = self.name.removesuffix("⁻¹") if self.name.endswith("⁻¹") else f"{self.name}⁻¹"
        return Bijection(
            self._backward, self._forward, name=name, domain=self.codomain, codomain=self.domain
        )

    def __eq__(self, other: object) -> bool:
        fields = attrgetter("_forward", "_backward", "name", "domain", "codomain")
        return fields(self) == fields(other) if isinstance(other, Bijection) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<Bijection {self.name}>"


def document(bijection: Bijection, takes: str, returns: str) -> None:
    """Give a built-in map a text of its own in `help()`."""
    bijection.__doc__ = (
        f"The Bijection `{bijection.name}`. Its attribute `inverse` is the map the other way.\n\n"
        f"Args:\n    *arguments: {takes} Text is read too.\n\nReturns:\n    {returns}\n\n"
        "Raises:\n    InputError: The input is not in the domain."
    )


def member_arguments(sets: Sets, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """The arguments of a call, as those of a member at whatever size they have."""
    if not isinstance(kind := sets(0), FiniteSet):
        return arguments  # a user's own iterable, which has no text form and no quick test
    item = kind.coerce(arguments[0] if len(arguments) == 1 else arguments)
    return kind.arguments(sets(kind.size_of(item)).require(item))


def unguarded(bijection: Bijection) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """The map and its inverse without the test of their input, for callers that hold members."""
    return bijection._forward, bijection._backward


def sets_at(bijection: Bijection, n: int) -> tuple[FiniteSet[Any], FiniteSet[Any]]:
    """The domain and the codomain at one size."""
    if bijection.domain is None or bijection.codomain is None:
        raise InputError(f"the map {bijection.name} does not say what its domain is")
    return bijection.domain(n), bijection.codomain(n)
