"""Every fast route to entries against plain column products."""

from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_riordan import PrecisionError, riordan_arrays
from sage_riordan.riordan.rows import ordinary as ordinary_rows
from sage_riordan.riordan.rows import row_choice as choice
from sage_riordan.riordan.rows.columns import by_leftward_products, by_products

import naive
from sage_names import QQ, binomial, factorial, stirling_number2
from samples import QQ_AB, QQ_ROOT5, QQ_T, E, G, S, arrays, catalan, inner, kinds, numbers, units, x


def plain_rows(T, n):
    """Return the rows by products of Sage's own polynomials."""
    column, h = (s.expand(n).polynomial() for s in (T.d(), T.h()))
    columns = []
    for _ in range(n):
        columns.append(column.padded_list(n))
        column = column._mul_trunc_(h, n)
    weights = [factorial(i if T.is_exponential() else 0) for i in range(n)]
    return [[columns[k][i] * weights[i] / weights[k] for k in range(i + 1)] for i in range(n)]


def check_all_routes(build, n):
    expected = plain_rows(build(), n)
    assert build().rows(n) == expected
    assert list(islice(build().iter_rows(), n)) == expected
    assert build().row(n - 1) == expected[-1]
    T = build()
    assert [[T[i, k] for k in range(i + 1)] for i in range(n)] == expected


short, one = units(length=3), units(length=3, lead=1)
fractions = st.builds(lambda p, q: S(p) / S(q), short, short)
roots = st.builds(lambda a, p: a + S(p).sqrt(), numbers().filter(lambda a: a != -1), one)
slopes = fractions | roots | inner().map(lambda w: S(w).reverse() / x)


@given(kinds, fractions | roots | st.just(x.exp()), slopes)
def test_rational_and_algebraic_arrays(kind, d, u):
    check_all_routes(lambda: kind(QQ).from_classical(d, x * u), 104)


@given(fractions | st.just(S(0)), fractions, st.booleans(), st.booleans())
def test_exponential_arrays_with_rates_in_x_or_in_h(Z, A, z_in_h, a_in_h):
    h = (1 / A).integral().reverse() if a_in_h else A.integral()
    d = 2 * (Z(h) if z_in_h else Z).integral().exp()
    check_all_routes(lambda: E.from_classical(d, h), 34)


@given(kinds, units(length=40), units(length=40), st.integers(2, 40), st.booleans())
def test_leftward_products(kind, f, g, n, truncated):
    d, h = S(f) / S(g), x / S(g)
    T = kind(QQ).from_classical(*((d.expand(n), h.expand(n)) if truncated else (d, h)))
    assert choice.first_rows(T._pair, n, by_leftward_products) == plain_rows(T, n)


def test_a_dense_array_takes_the_cheaper_direction():
    dense = S([2] + [i**3 % 11 - 5 for i in range(1, 210)])
    for u, method in [
        (1 / dense, by_leftward_products),
        (dense, by_products),
    ]:
        T = G.from_classical(dense / 3, x * u)
        assert choice._column_method(T._pair, 210) is method
        assert T.rows(210) == plain_rows(T, 210)


def test_a_rate_that_stops_fitting_late():
    check_all_routes(lambda: E.from_classical(x.exp() + x**30, x.exp() - 1), 70)
    check_all_routes(lambda: E.from_classical(1, x.exp() - 1 + x**45), 70)


@pytest.mark.parametrize("field", [QQ_ROOT5, QQ_T, QQ_AB], ids=str)
@pytest.mark.parametrize("case", range(4))
def test_other_fields(field, case):
    a, b = field.gens()[0], field.gens()[-1] + 1
    group = (G if case < 2 else E).change_ring(field)
    t = group.series_ring().gen()
    d, h = [
        (1 / (b - t), t * (1 + t / 2) / (a - t)),
        (catalan(a * t), t * catalan(b * t)),
        ((a * t).exp(), (t.exp() - 1) * b),
        (1 / (1 - t / a), (1 - (1 - 2 * b * t).sqrt())),
    ][case]
    check_all_routes(lambda: group.from_classical(d, h), 26 if case != 1 or field is QQ_AB else 32)


def test_an_equation_that_is_singular_at_the_origin():
    h = x + x**2 * (1 + x).sqrt()  # both branches start with x
    check_all_routes(lambda: G.from_classical(1 / (1 - x), h), 110)


@given(fractions, slopes, st.integers(-700, 700), st.integers(400, 600))
def test_a_far_entry(d, u, k, depth):
    unit = u.expand(depth + 1)
    assert G.from_classical(d, x * u)[k + depth, k] == (d.expand(depth + 1) * unit**k)[depth]


def test_far_entries_against_closed_formulas():
    assert G.pascal()[10**5, 4 * 10**4] == binomial(10**5, 4 * 10**4)
    assert riordan_arrays.Catalan()[10**4, 5000] * 10001 == 5001 * binomial(15000, 10000)
    delannoy = sum(binomial(1000, j) * binomial(1500, j) * 2**j for j in range(1001))
    assert riordan_arrays.Delannoy()[2500, 1000] == delannoy
    assert riordan_arrays.Stirling2()[700, 30] == stirling_number2(700, 30)
    assert G.pascal()[10**30, 2] == binomial(10**30, 2)


@given(arrays(), *[st.integers(-6, 6)] * 2, *[st.integers(0, 11)] * 2)
def test_windows(T, top, left, height, width):
    f, g = T.f()[:24], T.g()[:24]

    def entry(n, k):
        return naive.product(f, naive.power(g, -k - 1, n - k + 1), n - k + 1)[-1] if n >= k else 0

    window = T[top : top + height, left : left + width]
    assert window.dimensions() == (height, width)
    assert window.list() == [entry(top + i, left + j) for i in range(height) for j in range(width)]


def test_changing_a_result_changes_no_later_one():
    T = riordan_arrays.Pascal()
    for _ in range(3):
        for n in range(20):
            T.row(n)[0] = T.rows(n + 1)[n][0] = T.d()[: n + 1][n] = 7
    assert T.rows(20) == [[binomial(n, k) for k in range(n + 1)] for n in range(20)]
    assert T.d()[:20] == [1] * 20


def test_an_interrupt_leaves_an_array_usable(monkeypatch):
    def interrupted(*arguments):
        monkeypatch.undo()
        raise KeyboardInterrupt

    def read():
        return [[T[n, k] for k in range(n + 1)] for n in range(90)]

    T = riordan_arrays.Pascal()
    assert [T.row(n)[0] for n in range(40)] == [1] * 40
    monkeypatch.setattr(ordinary_rows, "_widen", interrupted)
    with pytest.raises(KeyboardInterrupt):
        read()
    assert read() == [[binomial(n, k) for k in range(n + 1)] for n in range(90)]


@pytest.mark.parametrize("group", [G, E], ids=str)
def test_streaming_stops_with_an_error_where_the_input_does(group):
    rows = group.from_classical(x.exp().expand(40), x / (1 - x)).iter_rows()
    assert list(islice(rows, 40)) == plain_rows(group.from_classical(x.exp(), x / (1 - x)), 40)
    with pytest.raises(PrecisionError, match="40 terms were given"):
        next(rows)
