"""Perfect samples: exact draws from the stationary law of the complete chain, with no burn-in."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Unpack

from combi.markov.family_process import FamilyProcess
from combi.markov.request import FamilyLike, FamilyOptions, family_process
from combi.markov.sampling import uniform
from combi.markov.sampling.weighted import OpenSampler, RingSampler
from combi.markov.transfer.transfer_solver import LIMITS
from combi.markov.transfer.weights import Weights
from generators.configuration import Configuration
from generators.errors import InputError, natural


def generator(seed: int | None) -> Random:
    return Random(None if seed is None else natural(seed, "the seed"))


def _sampler(process: FamilyProcess) -> Callable[[Random], Configuration]:
    w, n = Weights(process), process.n
    if w.plain == w.y == w.z:
        if process.content:
            return partial(uniform.periodic, *process.content)
        if w.cross in (0, w.plain):
            return partial(uniform.three_tasep if w.cross else uniform.tasep, n)
    if n > (limit := w.affordable(LIMITS["one value"])):
        raise InputError(f"n is {n}, past the limit of {limit} for a sample at these rates")
    return RingSampler(w, process.content) if process.content else OpenSampler(w, n)


def sample(
    family: FamilyLike,
    n: int | None = None,
    count: int = 1,
    *,
    seed: int | None = None,
    **options: Unpack[FamilyOptions],
) -> Iterator[Configuration]:
    """Exact draws from the stationary law of a family's complete chain.

    Args:
        family, n, options: The family, its size, its rates and a ring's content, as for
            `stationary`.
        count: How many configurations to draw.
        seed: A natural number that fixes them.

    Returns:
        An iterator over independent configurations, each drawn when it is asked for.

    Raises:
        InputError: The input is bad, a ring has no cross, or n is past the limit for these rates.

    >>> from combi import ThreeTasep
    >>> all(c in ThreeTasep(50) for c in sample("3tasep", 50, 10, beta="1/3"))
    True
    """
    process = family_process(family, n, options, complete=True)
    count, rng = natural(count, "the count"), generator(seed)
    draw = _sampler(process)
    return (draw(rng) for _ in range(count))
