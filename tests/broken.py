"""Ways to break a built-in map or generator. `public` is the definition in rows."""

from copy import copy
from dataclasses import replace

from bijections.bijection import sets_at, unguarded
from bijections.catalogue import MAPS
from bijections.reference.catalogue import SECOND
from combi.checking.engines.compiled import engine, replay
from generators.batches import Batches
from generators.layouts import layout_of
from generators.rows.one import digits
from generators.rows.vocabulary import count, differ, either, everywhere, first, unequal

BOTH = ("public", "second")


def use_engine(patch, name):
    """The option for `reference`, `interpreted` or `machine code`, with no replay to help it."""
    patch.setattr(replay, "sample", lambda *_: [])
    if name != "reference":
        patch.setattr(engine, "INTERPRETED", 0 if name == "machine code" else 1 << 62)
    return "reference" if name == "reference" else "compiled"


def literal(like, n, value):
    """The row of one size whose places are the binary digits of a number."""
    full, zero = like.alike(True), 0 * count(like)
    places = enumerate(digits(value, like.kind.places(n)))
    chosen = (first(full, zero + i + 1) ^ first(full, zero + i) for i, bit in places if bit == "1")
    return either([~full, *chosen])


def holds(rows, n, *values):
    """A flag: whether some rows are those of one object."""
    other_size = unequal(count(rows[0].alike(True)), rows[0].kind.places(n))
    return ~(
        other_size | differ(rows, (literal(r, n, v) for r, v in zip(rows, values, strict=True)))
    )


def overridden(function, changes):
    """`changes` has pairs of packed objects: for the first of a pair, give the second."""

    def broken(*rows):
        image = function(*rows)
        for source, (n, *target) in changes:
            hit = holds(rows, *source)
            image = [
                everywhere(hit, old).select(literal(old, n, new), old)
                for old, new in zip(image, target, strict=True)
            ]
        return image

    return broken


def packed(members, item):
    return layout_of(members).pack(*members.arguments(item))


def redefine(patch, name, forward=lambda f: f, backward=lambda f: f):
    """Put a map's functions on rows through two decorators."""
    broken = copy(MAPS[name])
    broken._forward, broken._backward = (
        replace(definition, function=change(definition.function))
        for definition, change in zip(unguarded(broken), (forward, backward), strict=True)
    )
    patch.setitem(MAPS, name, broken)


def _looked_up(function, members, changes):
    table = {members.arguments(item): image for item, image in changes.items()}
    return lambda *arguments: table[arguments] if arguments in table else function(*arguments)


def break_map(patch, name, n, forward, backward=None, definitions=BOTH):
    """Change a map, and perhaps its inverse, on some inputs of size n."""
    sets, changes = sets_at(MAPS[name], n), (forward, backward or {})
    if name not in SECOND:
        broken = copy(MAPS[name])
        broken._forward, broken._backward = map(_looked_up, unguarded(broken), sets, changes)
        patch.setitem(MAPS, name, broken)
        return
    if "second" in definitions:
        patch.setitem(SECOND, name, tuple(map(_looked_up, SECOND[name], sets, changes)))
    if "public" in definitions:
        there, back = (
            [(packed(a, item), packed(b, image)) for item, image in table.items()]
            for (a, b), table in zip((sets, sets[::-1]), changes, strict=True)
        )
        redefine(patch, name, lambda f: overridden(f, there), lambda f: overridden(f, back))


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
