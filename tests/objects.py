"""Seeded members with long runs and great heights, which uniform ones hardly ever have."""

from generators.configuration import from_columns, rotated


def long_member(kind, rng, n):
    """About n columns, in runs of equal ones."""
    columns, height = [], 0
    while len(columns) < n:
        run = rng.choice([1, 1, 2, 3, 9, 70])
        column = rng.choice(["BB", "BB", "BW", "WB", "WW", "WW", "XX"])
        if column == "XX" and kind.name != "tasep":
            columns += ["WW"] * height + ["XX"] * rng.choice([1, 1, run])
            height = 0
        elif column != "XX":
            run = min(run, height) if column == "WW" else run
            columns += [column] * run
            height += run * {"BB": 1, "WW": -1}.get(column, 0)
    config = from_columns(columns + ["WW"] * height + ["XX"] * kind.ring)
    return rotated(config, rng.randrange(len(config))) if kind.ring else config


def some_walls(config, walls, rng):
    """Both ends, and walls where the top row changes, as the unstable ones do."""
    changes = [i for i in range(1, len(config)) if config.top[i - 1] != config.top[i]]
    return sorted({0, walls - 1, rng.randrange(walls), *rng.sample(changes, min(8, len(changes)))})
