"""The exact expression, against SymPy and against fractions."""

import pickle
import subprocess
import sys
from fractions import Fraction as F
from operator import add, mul, sub, truediv

import pytest
import sympy
from flint import arb, fmpq, fmpq_mpoly_ctx, fmpz_poly, nmod_poly
from hypothesis import given
from hypothesis import strategies as st

import combi
from combi import InputError, Tasep
from combi.checking.claims.exact import is_zero, same_product, same_sum, sum_text
from combi.inputs.expressions import as_expression, is_exact
from generators.expression import Expression
from generators.monomial import Monomial

Q, BETA = Expression.symbol("q"), Monomial(beta=1)
q, beta, epsilon, delta = sympy.symbols("q beta epsilon δ")
LEAVES = [
    (Q, q),
    (BETA, beta),
    (Expression.symbol("beta"), beta),
    (Expression.symbol("δ"), delta),
    (Monomial(epsilon=1, one_minus_epsilon=-1), epsilon / (1 - epsilon)),
    (Monomial(), sympy.S(1)),
    (F(-2, 3), sympy.Rational(-2, 3)),
    (F(3), sympy.S(3)),
]


@given(st.lists(st.tuples(st.sampled_from([add, sub, mul, truediv]), st.sampled_from(LEAVES))))
def test_arithmetic_on_either_side_is_that_of_sympy(steps):
    ours, theirs = Q, q
    for place, (operation, (a, b)) in enumerate(steps[:6]):
        if place % 2 and ours:
            ours, theirs = operation(a, ours), operation(b, theirs)
        else:
            ours, theirs = operation(ours, a), operation(theirs, b)
    assert sympy.cancel(sympy.sympify(ours) - theirs) == 0
    assert sympy.cancel(sympy.sympify(str(ours), {"beta": beta}) - theirs) == 0
    for twin in (as_expression(theirs), pickle.loads(pickle.dumps(ours))):
        assert (twin, hash(twin)) == (ours, hash(ours))


@given(st.lists(st.integers(-3, 3), min_size=5, max_size=5), st.integers(-3, 3))
def test_a_monomial_is_the_same_as_its_expansion(exponents, power):
    monomial = Monomial(*exponents)
    expanded = monomial + Q - Q
    assert (monomial, hash(monomial)) == (expanded, hash(expanded))
    assert expanded**power == monomial**power
    rates = {"hop": 2, "entry": "1/3", "exit": 5, "neutral": "1/4"}
    assert (expanded**power).at(**rates, q=9) == monomial.at(**rates) ** power


def test_a_number_is_a_number():
    law = combi.stationary("3tasep", 2, symbolic=True)
    assert {sum(law.rows().values()), Monomial(), Q / Q, Q**0, 1} == {1}
    assert {(Q - 1) / (2 - 2 * Q): "found"}[F(-1, 2)] == "found"
    assert (bool(Q - Q), float(Q / (4 * Q)), Q == 1, BETA == "beta") == (False, 0.25, False, False)
    with pytest.raises(ZeroDivisionError):
        1 / (Q - Q)
    with pytest.raises(TypeError):
        Q + 0.5


def test_weights_add_up_to_the_partition_function():
    law = combi.stationary("tasep", 4, symbolic=True)
    assert sum(map(Tasep(4).weight, Tasep(4))) == law.partition()


def test_an_expression_is_a_weight_and_a_rate_in_a_check():
    partition = combi.stationary("tasep", 3, symbolic=True).partition()

    def passes(**options):
        return combi.check(combi.T, n=3, start=3, chain=True, **options).passed

    assert passes(weight=lambda c: Tasep(3).weight(c) / partition)
    assert not passes(weight=lambda c: Tasep(3).weight(c) + 1)
    assert passes(rate=lambda c, i: combi.theta.rate(c.top, i) * (1 - Q))
    with pytest.raises(InputError, match="the rate is -1 on"):
        passes(rate=lambda c, i: -Q / Q)


def test_an_expression_is_a_rate_of_a_process():
    third = Q / (3 * Q)
    assert combi.stationary("tasep", 1, entry=third).probability("B") == F(1, 4)
    law = combi.stationary(rules={"|W->|B": Q, "|B->|W": BETA, "B|->W|": third}, n=1)
    assert law.probability("B") == Q / (Q + BETA + F(1, 3))
    with pytest.raises(InputError, match="must be a positive number, not 'q'"):
        combi.stationary("tasep", 1, entry=Q)


def test_other_libraries_mix_with_ours_and_with_each_other():
    (x,) = fmpq_mpoly_ctx.get(("q",), "lex").gens()
    assert same_product([x / 2 + 1, q], [Q * (Q + 2), fmpq(1, 2)])
    assert same_product([fmpz_poly([1, 1])], [sympy.Symbol("x") + 1])
    assert same_product([nmod_poly([2], 3), 2], [nmod_poly([1], 3)])
    assert same_product([sympy.sqrt(q), sympy.sqrt(q), Q + 1], [Q**2 + Q])
    assert not same_product([sympy.sqrt(q), BETA], [sympy.sqrt(q)])
    assert not same_product([sympy.sqrt(q), 0], [sympy.sqrt(q)])


def test_sums_mix_libraries_as_products_do():
    root = sympy.sqrt(q)
    assert same_sum([[root, 1 / (1 + BETA)], [root, BETA / (1 + BETA)]], [[root]])
    assert same_sum([[root, root], [BETA]], [[Q + BETA]])
    assert same_sum([[root, F(1, 2)], [F(-1, 2), root]], [])
    assert same_sum([], [])
    assert not same_sum([[root, BETA], [root]], [[root, 2]])
    assert not same_sum([], [[q]])
    assert sum_text([[1, q + 1]] * 13).endswith("1 × (q + 1) + … (13 terms in all)")


@pytest.mark.parametrize(
    ("one", "other"), [(q, sympy.Symbol("q", positive=True)), (sympy.Dummy("q"), sympy.Dummy("q"))]
)
def test_two_symbols_of_one_name_are_two(one, other):
    assert same_sum([[one, other], [one]], [[other + 1, one]])
    assert not is_zero(one - other)
    for left, right in [([one], [other]), ([one + other], [2, one]), ([one, other], [Q, Q])]:
        with pytest.raises(InputError, match=r"two different SymPy symbols named _?q"):
            same_product(left, right)
    with pytest.raises(InputError, match="two different SymPy symbols"):
        combi.check(
            lambda s, i: (1 - s, i),
            lambda n: [0, 1],
            n=0,
            walls=lambda s: 1,
            chain=True,
            weight=lambda s: (one, other)[s],
        )


def test_our_symbol_is_that_of_sympy_whatever_it_assumes():
    positive = sympy.Symbol("beta", positive=True)
    assert same_product([positive], [BETA])
    assert same_product([sympy.sqrt(positive), BETA], [positive ** sympy.Rational(3, 2)])


def test_floats_are_found_by_what_they_are_and_not_by_how_they_print():
    assert all(map(is_exact, [*sympy.symbols("oo nan"), sympy.Symbol("x1.5")]))
    assert not any(map(is_exact, [arb(0), sympy.exp(q / 2.0), q - sympy.oo]))


def test_weights_multiply_compare_and_hash_without_flint():
    program = (
        "import sys, combi; w = combi.Tasep(1).weight('B/W'); {w * w, w**2, 1}; w.at(beta=2);"
        "assert 'flint' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
