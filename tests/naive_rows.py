"""The naive meaning of some words of the vocabulary, on rows that are lists of 0 and 1."""

from itertools import accumulate


def spread(seeds, through, ring):
    def reached(i):
        for back in range(len(seeds) if ring else i + 1):
            if seeds[i - back]:
                return 1
            if not through[i - back]:
                return 0
        return 0

    return [reached(i) for i in range(len(seeds))]


def heights(slopes, upward, anchors, ring):
    """None unless the path is complete."""
    steps = [s * (1 - a) * (2 * u - 1) for s, u, a in zip(slopes, upward, anchors, strict=True)]
    found = list(accumulate(steps, initial=0))
    if found[-1] or (ring and 1 not in anchors):
        return None
    found = [h - found[anchors.index(1)] * ring for h in found[:-1]] if ring else found[:-1]
    sound = all(h >= 0 and not (h and a) for h, a in zip(found, anchors, strict=True))
    return found if sound else None


def left(a, ring, border):
    return a[-1:] + a[:-1] if ring else [border, *a]


def right(a, ring, border):
    return a if ring else [*a, border]


def each(f, *rows):
    return [int(f(*bits)) for bits in zip(*rows, strict=True)]
