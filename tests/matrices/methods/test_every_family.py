"""The methods that need only rows work alike for all families, against the rows themselves."""

import pytest
from sage.rings.rational_field import QQ

from sage_riordan import AlmostRiordanGroup, DoubleRiordanGroup, Triangle, riordan_array

FAMILIES = {
    "ordinary": lambda: riordan_array("(1/(1-x-x^2), x/(1-2x))"),
    "exponential": lambda: riordan_array("[e^x, x/(1-x)]"),
    "almost": lambda: AlmostRiordanGroup(QQ)("1/(1-2x)", "1/(1-x)", "x/(1-x)"),
    "double": lambda: DoubleRiordanGroup(QQ)("1/(1-x^2)", "x", "x/(1-x^2)"),
    "triangle": lambda: Triangle("1/(1 - x - x*y - x^2*y^2)"),
    "rules": lambda: Triangle.from_formula("T(n,k) = (k+1) T(n-1,k) + n T(n-1,k-1), T(0,0) = 1"),
    "inverse triangle": lambda: ~Triangle("1/(1 - x - x*y - x^2*y)"),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_lines_and_sums(family):
    T = FAMILIES[family]()
    rows = T.rows(12)

    def first(s):
        return (s.egf_to_ogf() if family == "exponential" else s)[:5]

    assert first(T.row_sums()) == [sum(row) for row in rows[:5]]
    assert first(T.diagonal_sums()) == [
        sum(rows[n - k][k] for k in range(n // 2 + 1)) for n in range(5)
    ]
    assert first(T.central_coefficients()) == [rows[2 * n][n] for n in range(5)]
    assert T.row_polynomial(4).list() == rows[4]
    assert T.is_totally_positive(4) == all(
        m >= 0 for k in range(1, 5) for m in T.matrix(4).minors(k)
    )
    assert "row sums" in repr(T.summary())


def test_the_order_of_relatives():
    assert AlmostRiordanGroup(QQ)(1, -1, "x").order() == 2
    assert DoubleRiordanGroup(QQ)(1, "-x", "-x").order() == 2
