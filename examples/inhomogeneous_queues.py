"""Ayyer and Linusson's rates on multiline queues, for three species on a ring.

A particle of species i overtakes a higher species on its left at the rate xᵢ. A state has two lines
of particles, with more in the lower one, and moves as in Ferrari and Martin's chain. With these
rates a move does not keep the product of rate and weight, and yet the weights are balanced.

A. Ayyer and S. Linusson, An inhomogeneous multispecies TASEP on a ring, arXiv:1206.0316.
"""

from itertools import product

import sympy

import combi

x1, x2 = sympy.symbols("x1 x2")


def queues(n):
    lines = list(product((0, 1), repeat=n))
    return (q for q in product(lines, repeat=2) if 0 < sum(q[0]) < sum(q[1]) < n)


def bells(queue):
    return range(len(queue[0]))


def content(queue):
    return tuple(map(sum, queue))


def ring(queue, bell):
    """From the lower line up: a particle at the bell tries to jump left; a hole passes it right."""
    lines = [list(line) for line in queue]
    for line in reversed(lines):
        if line[bell]:
            line[bell - 1], line[bell] = 1, line[bell - 1]
        else:
            bell = (bell + 1) % len(line)
    return tuple(map(tuple, lines))


def served(queue):
    """The species of the lower line, and the sites of its covered 3s.

    Each upper particle goes right to the first 2, which becomes a 1. It covers the 3s on its way.
    """
    row, covered = ["2" if particle else "3" for particle in queue[1]], set()
    for site in (site for site in bells(queue) if queue[0][site]):
        while row[site] != "2":
            if row[site] == "3":
                covered.add(site)
            site = (site + 1) % len(row)
        row[site] = "1"
    return row, covered


def species(queue):
    return "".join(served(queue)[0])


def rate(queue, bell):
    row, covered = served(queue)
    return x1 if row[bell] == "1" or bell in covered else x2


def weight(queue):
    row, covered = served(queue)
    return x1 ** (row.count("3") - len(covered)) * x2 ** len(covered)


def overtake(word, bell):
    row = list(word)
    row[bell - 1], row[bell] = sorted((row[bell - 1], row[bell]))
    return "".join(row)


if __name__ == "__main__":
    chain = {"weight": weight, "rate": rate, "top": species, "rule": overtake, "conserved": content}
    print(combi.check(ring, queues, 5, walls=bells, chain=True, balance=True, **chain).verdict)

    law = combi.stationary(rules="21->12 x1, 31->13 x1, 32->23 x2", ring="11233")
    sums = {}
    for queue in (queue for queue in queues(5) if content(queue) == (2, 3)):
        sums[species(queue)] = sums.get(species(queue), 0) + weight(queue)
    total = sum(sums.values())
    agree = all(
        sympy.cancel(sympy.sympify(law.probability(word)) - part / total) == 0
        for word, part in sums.items()
    )
    print(f"The queues on {len(sums)} rows give the ring's law, in x1 and x2: {agree}")
