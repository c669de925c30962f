"""Ferrari and Martin's multiline queues, for three species on a ring.

A state has three lines of particles, each with more than the one above. Their chain is a bijection
of the pairs (state, bell), so its law is uniform. The labels that the queues give the last line
move as the exclusion process does, so a row is as likely as it has states.

P. A. Ferrari and J. B. Martin, Stationary distributions of multi-type totally asymmetric
exclusion processes, Ann. Probab. 35 (2007).
"""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import combi

HOLE = 4


def queues(n):
    lines = list(product((0, 1), repeat=n))
    return (q for q in product(lines, repeat=3) if 0 < sum(q[0]) < sum(q[1]) < sum(q[2]) < n)


def bells(queue):
    return range(len(queue[0]))


def content(queue):
    return tuple(map(sum, queue))


def ring(queue, bell):
    """From the last line up: a particle at the bell tries to jump left; a hole passes it right."""
    lines = [list(line) for line in queue]
    for line in reversed(lines):
        if line[bell]:
            line[bell - 1], line[bell] = 1, line[bell - 1]
        else:
            bell = (bell + 1) % len(line)
    return tuple(map(tuple, lines)), bell


def labels(queue):
    """Each particle, the lowest label first, takes the next free one on the line below."""
    n, above = len(queue[0]), []
    for species, line in enumerate(queue, 1):
        row = [species if particle else HOLE for particle in line]
        for label, site in sorted(above):
            row[next(i % n for i in range(site, site + n) if row[i % n] == species)] = label
        above = [(label, site) for site, label in enumerate(row) if label != HOLE]
    return row


def overtake(row, bell):
    row[bell - 1], row[bell] = sorted((row[bell - 1], row[bell]))
    return row


if __name__ == "__main__":
    chain = {"top": labels, "rule": overtake, "conserved": content}
    print(combi.check(ring, queues, 5, walls=bells, chain=True, **chain).verdict)

    rules = [f"{b}{a}->{a}{b} 1" for a, b in combinations("1234", 2)]
    law = combi.stationary(rules=rules, ring="12344")
    counts = Counter(tuple(labels(q)) for q in queues(5) if content(q) == (1, 2, 3))
    agree = all(law.probability(row) == Fraction(k, counts.total()) for row, k in counts.items())
    print(f"{counts.total()} queues on {len(counts)} rows give the ring's law: {agree}")
