"""Corteel and Williams's chain on permutation tableaux, which projects to the PASEP.

A tableau is a Young diagram filled with 0 and 1, in which each column has a 1, and no 0 has both a
1 above it and a 1 on its left. Here it is a tuple of rows, some of them perhaps empty. Its border
spells a row of the process. The moves are no bijection, but they balance the weights.

S. Corteel and L. K. Williams, A Markov chain on permutations which projects to the PASEP,
arXiv:math/0609188.
"""

from itertools import pairwise, product

import sympy

import combi

q, alpha, beta = sympy.symbols("q alpha beta")
RULES = {"|W": ("|B", alpha), "BW": ("WB", 1), "WB": ("BW", q), "B|": ("W|", beta)}


def free_rows(rows):
    """The rows in which no 0 has a 1 above it."""

    def is_free(j):
        return all(x or not any(row[k] for row in rows[:j]) for k, x in enumerate(rows[j]))

    return list(filter(is_free, range(len(rows))))


def tableaux(n):
    """Those with n + 1 rows and columns in all. The last to come is an empty row or a column."""
    if n == 0:
        yield ((),)
        return
    for rows in tableaux(n - 1):
        yield (*rows, ())
        free = free_rows(rows)
        for column in product(*((0, 1) if j in free else (0,) for j in range(len(rows)))):
            if any(column):
                yield tuple((x, *row) for x, row in zip(column, rows, strict=True))


def border(rows):
    """From the top right corner: B for each step down but the first, and W for each step left."""
    return "".join("B" + "W" * (len(a) - len(b)) for a, b in pairwise([*rows, ()]))[1:]


def weight(rows):
    spare_ones = sum(map(sum, rows)) - len(rows[0])
    return q**spare_ones / alpha ** sum(rows[0]) / beta ** (len(free_rows(rows)) - 1)


def with_row(rows, length):
    """Put in a row of zeros, as far down as it can go."""
    j = sum(len(row) >= length for row in rows)
    return (*rows[:j], (0,) * length, *rows[j:])


def with_column(rows, height):
    """Put in a column of zeros above a 1, as far right as it can go."""
    k = len(rows[height - 1])
    longer = ((*row[:k], int(j == height - 1), *row[k:]) for j, row in enumerate(rows[:height]))
    return (*longer, *rows[height:])


def around(word, wall):
    return f"|{word}|"[wall : wall + 2]


def move(rows, wall):
    j = border(rows)[:wall].count("B")
    k = len(rows[j]) - 1
    match around(border(rows), wall):
        case "|W":
            return with_row((rows[0][:-1], *rows[1:]), k)
        case "B|":
            return with_column(rows[:-1], j)
        case "WB":
            return (*rows[: j + 1], (*rows[j + 1], 1), *rows[j + 2 :])
        case "BW" if not rows[j][k]:
            return with_row(rows[:j] + rows[j + 1 :], k)
        case "BW" if any(row[k] for row in rows[:j]):
            return (*rows[:j], rows[j][:-1], *rows[j + 1 :])
        case "BW":
            return with_column(tuple(row[:k] + row[k + 1 :] for row in rows), j)
    return rows


def rate(rows, wall):
    return RULES.get(around(border(rows), wall), ("", 0))[1]


def pasep(word, wall):
    line, cells = f"|{word}|", around(word, wall)
    return (line[:wall] + RULES.get(cells, (cells, 0))[0] + line[wall + 2 :]).strip("|")


if __name__ == "__main__":
    chain = {"weight": weight, "rate": rate, "top": border, "rule": pasep}
    print(combi.check(move, tableaux, 5, walls=True, chain=True, balance=True, **chain).verdict)

    law = combi.stationary(rules={f"{a}->{b}": r for a, (b, r) in RULES.items()}, n=3)
    sums = {}
    for rows in tableaux(3):
        sums[border(rows)] = sums.get(border(rows), 0) + weight(rows)
    total = sum(sums.values())
    agree = all(
        sympy.cancel(sympy.sympify(law.probability(word)) - part / total) == 0
        for word, part in sums.items()
    )
    print(f"The tableaux on {len(sums)} rows give the PASEP's law, in q, α and β: {agree}")
