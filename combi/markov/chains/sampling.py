"""Perfect samples: exact draws from the stationary law of the complete chain, with no burn-in."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Unpack

from combi.markov.chains import uniform
from combi.markov.chains.weighted import OpenSampler, RingSampler
from combi.markov.laws.law import LIMITS, affordable
from combi.markov.laws.system import ChainOptions, System
from combi.markov.laws.weights import Weights
from generators.configuration import Configuration
from generators.errors import InputError, natural
from generators.families import Family


def generator(seed: int | None) -> Random:
    return Random(None if seed is None else natural(seed, "the seed"))


def sampler(system: System) -> Callable[[Random], Configuration]:
    system.configurations()  # a ring without a cross has none, and is refused
    w, n = Weights.of(system), system.n
    if w.plain == w.y == w.z:
        if system.content:
            return partial(uniform.periodic, *system.content)
        if w.cross in (0, w.plain):
            return partial(uniform.three_tasep if w.cross else uniform.tasep, n)
    if n > (limit := affordable(LIMITS["one value"], w)):
        raise InputError(f"n is {n}, past the limit of {limit} for a sample at these rates")
    return RingSampler(w, system.content) if system.content else OpenSampler(w, n)


def sample(
    family: str | type[Family] | Family,
    n: int | None = None,
    count: int = 1,
    *,
    seed: int | None = None,
    **options: Unpack[ChainOptions],
) -> Iterator[Configuration]:
    """Independent configurations from the stationary law, lazily. A seed fixes them.

    The options are the rates and the content, as for `stationary`.

    >>> from combi import ThreeTasep
    >>> all(c in ThreeTasep(50) for c in sample("3tasep", 50, 10, beta="1/3"))
    True
    """
    system = System.of(family, n, options)
    count, rng = natural(count, "the count"), generator(seed)
    draw = sampler(system)
    return (draw(rng) for _ in range(count))
