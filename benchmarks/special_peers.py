"""What an expert would write for one array and one request, with python-flint; and as a floor, in Sage's numbers."""

from itertools import accumulate
from math import comb, factorial
from operator import mul

from peers import flint
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational


def row_by_doubling(d, h, n):
    """Return row n of (d, h): fractions of integer lists, with one denominator that starts with 1."""
    (top, bottom), (above, below) = ([flint.fmpz_poly(p) for p in pair] for pair in (d, h))
    y, order = flint.fmpz_poly([0, 1]), max(above.degree(), below.degree())
    assert bottom == below and top.degree() < order
    # The rows satisfy p_n = sum c_i p_(n-i). Powers of that transfer matrix are powers of x modulo it.
    c = [y * above[i] - below[i] for i in range(1, order + 1)]
    first = []
    for m in range(order):
        first.append(sum((c[i] * first[m - 1 - i] for i in range(m)), flint.fmpz_poly([top[m]])))
    power = [flint.fmpz_poly([int(i == 0)]) for i in range(order)]
    for bit in f"{n:b}":
        full = [flint.fmpz_poly()] * (2 * order)
        for i, p in enumerate(power):
            for j in range(i, order):
                full[i + j + int(bit)] += p * power[j] * (1 if i == j else 2)
        for m in range(2 * order - 1, order - 1, -1):
            for i in range(order):
                full[m - 1 - i] += full[m] * c[i]
        power = full[:order]
    return sum((p * q for p, q in zip(power, first)), flint.fmpz_poly()).coeffs()


def row_by_ratios(n, first, ratio):
    row = [flint.fmpz(first)]
    for k in range(n):
        above, below = ratio(n, k)
        row.append(row[-1] * above // below)
    return row


def row_of_rationals(n, first, ratio):
    """Return the same as ``row_by_ratios``, in the numbers that a row has in Sage."""
    ratios = (Rational(ratio(n, k)) for k in range(n))
    return list(accumulate(ratios, mul, initial=Rational(first)))


def _product_tree(ring, factor, low, high):
    """Return the product of the polynomials y + factor(i)."""
    if high - low == 1:
        return ring([factor(low), 1])
    middle = (low + high) // 2
    return _product_tree(ring, factor, low, middle) * _product_tree(ring, factor, middle, high)


def row_by_a_tree(factor, n):
    return _product_tree(flint.fmpz_poly, factor, 0, n).coeffs()


def rationals_by_a_tree(factor, n):
    """Return the same as ``row_by_a_tree``, in the numbers that a row has in Sage."""
    return list(map(Rational, _product_tree(ZZ["y"], factor, 0, n).list()))


def stirling(n, k):
    return flint.fmpz.stirling_s2(n, k)


def whitney(n, k):
    """Return entry (n, k) of [e^x, (e^(2x) - 1)/2]."""
    total, binomial = flint.fmpz(0), flint.fmpz((-1) ** k)
    for j in range(k + 1):
        total += binomial * flint.fmpz(2 * j + 1) ** n
        binomial = -binomial * (k - j) // (j + 1)
    return total // (2**k * factorial(k))


def terms_in_a_loop(start, step, n):
    terms = [flint.fmpz(a) for a in start]
    for m in range(len(start), n):
        terms.append(step(m, terms))
    return terms


def last_hankel_determinant(term, n):
    terms = [term(m) for m in range(2 * n - 1)]
    return flint.fmpz_mat([terms[i : i + n] for i in range(n)]).det()


def central_delannoy(n):
    return sum(comb(n, k) * comb(n + k, k) for k in range(n + 1))


def composition_with_itself(terms):
    """Return a job that composes a series with itself."""
    flint.ctx.cap = len(terms)
    s = flint.fmpq_series(
        [flint.fmpq(int(c.numerator()), int(c.denominator())) for c in terms], prec=len(terms)
    )
    return lambda: s(s)


def _steps(step, low, high):
    if high - low == 1:
        rows, divisor = step(low)
        return flint.fmpz_mat(rows), flint.fmpz(divisor)
    middle = (low + high) // 2
    (first, a), (second, b) = _steps(step, low, middle), _steps(step, middle, high)
    return second * first, a * b


def term_by_a_tree(step, start, n):
    """Return term n of a recurrence of order 2. A step is the matrix that gives a(m-1) and a(m), and its divisor."""
    product, divisor = _steps(step, 2, n + 1)
    return (product[1, 0] * start[0] + product[1, 1] * start[1]) // divisor


def inverse_rows(entry, n):
    inverse = flint.fmpz_mat(
        [[entry(i, k) if k <= i else 0 for k in range(n)] for i in range(n)]
    ).inv()
    return [[inverse[i, k] for k in range(i + 1)] for i in range(n)]


def by_aitkens_array(weight, n):
    """Return the first terms of exp(weight*(e^x - 1))."""
    row, terms = [flint.fmpz(1)], [1]
    while len(terms) < n:
        row = list(accumulate(row, initial=row[-1] * weight))
        terms.append(row[0])
    return terms
