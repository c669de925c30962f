"""Ways to break a built-in map or generator, in both engines alike."""

from copy import copy

from bijections.bijection import sets_at, unguarded
from bijections.catalogue import MAPS
from bijections.sliced.catalogue import SLICED
from generators.sliced.bits import Row, differ
from generators.sliced.sets import twin
from generators.sliced.tables import Batches


def _overridden(function, members, changes):
    table = {members.arguments(item): image for item, image in changes.items()}
    return lambda *arguments: table[arguments] if arguments in table else function(*arguments)


def sliced_override(function, changes):
    """`changes` has pairs of constant rows: in a lane that holds the first, give the second."""

    def broken(*rows):
        image = function(*rows)
        for source, target in changes:
            if list(map(len, source)) == list(map(len, rows)):
                hit = ~differ(rows, source)
                image = tuple(
                    Row([hit] * len(old)).select(new, old)
                    for old, new in zip(image, target, strict=True)
                )
        return image

    return broken


def break_map(patch, name, n, forward, backward=None, engines=("reference", "compiled")):
    """Change a map, and perhaps its inverse, on some inputs of size n."""
    sets, changes = sets_at(MAPS[name], n), (forward, backward or {})
    if "reference" in engines:
        broken = copy(MAPS[name])
        broken._forward, broken._backward = map(_overridden, unguarded(broken), sets, changes)
        patch.setitem(MAPS, name, broken)
    if "compiled" in engines and name in SLICED:
        encoded = [
            [(twin(a).encode(item), twin(b).encode(image)) for item, image in table.items()]
            for (a, b), table in zip((sets, sets[::-1]), changes, strict=True)
        ]
        patch.setitem(SLICED, name, tuple(map(sliced_override, SLICED[name], encoded)))


def rewire(patch, name, n, forward, **options):
    """Change a map so that it is still a bijection, with the matching inverse."""
    break_map(patch, name, n, forward, {image: item for item, image in forward.items()}, **options)


def swap_images(patch, name, n, first, second, **options):
    f = MAPS[name]
    a, b = map(sets_at(f, n)[0].coerce, (first, second))
    rewire(patch, name, n, {a: f(b), b: f(a)}, **options)


def break_generator(patch, kind, n, ranks):
    """Make a set list the members of some ranks of its true order, as `ranks(size)` gives them."""
    between, blocks = kind.between, Batches.blocks

    def broken_between(self, start, stop):
        if type(self) is not kind or self.n != n:
            return between(self, start, stop)
        members = list(between(self, 0, None))
        return (members[rank] for rank in ranks(len(members))[start:stop])

    def broken_blocks(self, start, stop):
        if type(self.language) is not kind or self.language.n != n:
            return blocks(self, start, stop)
        chosen = ranks(self.language.cardinality())[start:stop]
        return (block for rank in chosen for block in blocks(self, rank, rank + 1))

    patch.setattr(kind, "between", broken_between)
    patch.setattr(Batches, "blocks", broken_blocks)
