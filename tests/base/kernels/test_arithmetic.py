"""Each kernel against its schoolbook version."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_riordan.base.fields.domains import domain_of
from sage_riordan.base.kernels import composition, products, transcendental
from sage_riordan.base.kernels.fractions import far_coefficient

import naive
from sage_names import AA, QQ, CyclotomicField, binomial, factorial
from samples import QQ_AB, QQ_ROOT5, QQ_T, inner, numbers, units

FIELDS = [QQ, QQ_ROOT5, CyclotomicField(5), QQ_T, QQ_AB, AA]
cases = st.sampled_from(FIELDS).flatmap(
    lambda K: st.tuples(units(K, 6), units(K, 6), inner(K, 5), st.integers(1, 7))
)


def poly(terms):
    return domain_of(terms[0].parent()).ring(terms)


def same(p, terms):
    return p == p.parent()(terms)


@given(cases, st.integers(-3, 4))
def test_products_quotients_and_powers(case, m):
    a, b, _, n = case
    assert same(products.product(poly(a), poly(b), n), naive.product(a, b, n))
    assert same(products.quotient(poly(a), poly(b), n), naive.quotient(a, b, n))
    assert same(products.newton_reciprocal(poly(b), n), naive.power(b, -1, n))
    assert same(products.power(poly(a), m, n), naive.power(a, m, n))


@given(cases, st.integers(0, 2))
def test_composition(case, stretch):
    a, b, w, n = case
    w = w[:1] * stretch + w
    at_w = composition.Substitution(poly(w), n)
    assert same(at_w(poly(a)), naive.compose(a, w, n))
    assert same(at_w(poly(b)), naive.compose(b, w, n))


@pytest.mark.parametrize(("n", "order"), [(64, 1), (67, 1), (101, 2), (90, 7), (65, 64)])
def test_a_long_composition(n, order):
    a = poly([QQ((k * k - 7, k % 5 + 1)) for k in range(n)])
    w = poly([QQ((3 - k, k % 3 + 1)) for k in range(9)]) << order
    assert composition.Substitution(w, n)(a) == a(w).truncate(n)


@given(cases)
def test_reversions(case):
    *_, w, n = case
    for revert in (
        composition.reversion,
        composition.lagrange_reversion,
        composition.newton_reversion,
    ):
        assert same(revert(poly(w), n), naive.reversion(w, n))


@given(cases, numbers())
def test_exp_log_and_any_power(case, r):
    *_, w, n = case
    unit = [w[0] + 1, *w[1:]]
    assert same(transcendental.exp(poly(w), n), naive.exp(w, n))
    assert same(transcendental.log(poly(unit), n), naive.log(unit, n))
    newton = [w[0] + binomial(r, k) for k in range(n)]
    assert same(transcendental.unit_power(poly(unit), r, n), naive.compose(newton, w, n))


@pytest.mark.parametrize("field", [QQ, QQ_ROOT5, CyclotomicField(5)], ids=str)
@settings(max_examples=2)
@given(st.data())
def test_the_routes_for_long_input(field, data):
    n, one = 66, field.one()
    a, b = (
        [2 * one, *data.draw(st.lists(numbers(field), min_size=n, max_size=n)), one] for _ in "ab"
    )
    assert same(products.product(poly(a), poly(b), n), naive.product(a, b, n))
    assert same(products.quotient(poly(a), poly(b), n), naive.quotient(a, b, n))
    if field is QQ:
        w = [0 * one, *b]
        assert same(composition.Substitution(poly(w), n)(poly(a)), naive.compose(a, w, n))


@given(units(), units(lead=1), st.integers(0, 70))
def test_a_far_coefficient(top, bottom, n):
    assert far_coefficient(poly(top), poly(bottom), n) == naive.quotient(top, bottom, n + 1)[n]


@given(st.lists(st.fractions(max_denominator=30), max_size=12))
def test_lists_of_fractions(fractions):
    terms, ring = [QQ((c.numerator, c.denominator)) for c in fractions], domain_of(QQ).ring
    assert products.polynomial_of(ring, terms) == ring(terms)
    assert same(
        transcendental.times_factorials(ring(terms)),
        [c * factorial(k) for k, c in enumerate(terms)],
    )
