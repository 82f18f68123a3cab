"""What a user of Sage tries first."""

import io
import sys

import numpy
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from sage_riordan import GeneratingFunctionRing as GF
from sage_riordan import PrecisionError, RiordanGroup, riordan_array
from sage_riordan import riordan_arrays as A
from sage_riordan.base.support import progress
from sage_riordan.base.support.compat import LazyRing

from sage_names import (
    AA,
    QQ,
    RR,
    SR,
    ZZ,
    CFiniteSequences,
    QuadraticField,
    diff,
    latex,
    matrix,
    vector,
)
from samples import QQ_AB, QQ_T, E, G, S, catalan, numbers, truncated, x

HALF = QQ("1/2")


def test_the_names_of_lazy_series():
    s = S("1/(1-2x^2)")
    assert s.coefficients(3) == list(s.coefficients()[:3]) == [1, 2, 4]
    assert S("1+x^30").coefficients() == (x.exp() - x.exp() + 1 + x**30).coefficients(5) == [1, 1]
    assert s.truncate(3).equals("1+2x^2") is True and s.O(3) == s.add_bigoh(3) == s.expand(3)
    assert (
        (s << 2).equals(x * x * s)
        is (s >> 1).equals(2 * x * s)
        is s.shift(-2).equals(2 * s)
        is True
    )
    assert (
        (s.nth_root(3) ** 3).equals(s)
        is (x - x * x).compositional_inverse().equals(x * catalan())
        is True
    )
    assert x.exp().pade(2, 2) == x.exp().expand(9).pade(2, 2)
    assert diff(s, x, 2)[:3] == diff(s, x, x)[:3] == s.diff(2)[:3] == [4, 0, 48]


def test_conversions_out():
    c, R = catalan(), QQ[["x"]]
    assert R(c).prec() == 20 and R(c, 30) == c.expand(30) and R(1 + x).prec() > 10**9
    assert R(S(truncated([1, 2]))).prec() == 2 and LazyRing(QQ, "x")(c)[6] == 132
    assert QQ["x"](1 + x).list() == [1, 1] and QQ(S(HALF)) == HALF and ZZ(S(3)) == 3
    assert QQ["x"].fraction_field()(1 / (1 - x)) == 1 / (1 - QQ["x"].gen())
    assert sympy.sympify(x.exp()) == sympy.exp(sympy.Symbol("x"))
    for ring in (QQ, QQ["x"], QQ["x"].fraction_field()):
        with pytest.raises(TypeError, match="not known to be"):
            ring(c)


class Entry:
    """What Sage's oeis returns, as far as the package reads it."""

    def __init__(self, terms, offset=0):
        self.terms, self.offset = terms, offset

    def first_terms(self):
        return tuple(self.terms)

    def offsets(self):
        return self.offset, 2


def test_conversions_in():
    for value in (
        vector([0, 1, 2]),
        range(3),
        numpy.arange(3),
        sympy.Array([0, 1, 2]),
        sympy.Matrix([0, 1, 2]),
    ):
        assert S(value).equals("x + 2x^2") is True and riordan_array(1, value).h() == S(value)
    fibonacci = CFiniteSequences(QQ).from_recurrence([1, 1], [0, 1])
    assert S(fibonacci).equals("x/(1-x-x^2)") is True
    s = S(Entry([1, 1, 2, 5], 1))
    assert s[:5] == [0, 1, 1, 2, 5] and s.prec() == 5
    assert S.guess(Entry(range(9))).equals("x/(1-x)^2") is True
    with pytest.raises(PrecisionError):
        G.from_triangle(Entry([1, 1, 1, 1, 2, 1, 1, 3])).rows(4)


def test_arrays_and_parents():
    P, U = G.pascal(), G(1, [1, 0, 1])
    assert P * vector([1, 1, 1]) == vector([1, 2, 4])
    assert P.conjugate(U).matrix(5) == ~U.matrix(5) * P.matrix(5) * U.matrix(5)
    assert U * P * P.commutator(U) == P * U and G.identity() == P**0
    assert (
        G.bell_subgroup().is_subgroup(G)
        and not G.is_subgroup(G.bell_subgroup())
        and not E.is_subgroup(G)
    )
    assert G.associated_subgroup().is_subgroup(G.stabilizer(2)) and S.ngens() == 1
    scope = {}
    G.inject_variables(scope, verbose=False)
    assert scope == {"x": x} and G.construction()[0](AA) is RiordanGroup(AA)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: G.pascal()(4, 2), r"T\[n, k\]"),
        (lambda: matrix(G.pascal()), r"T.matrix\(n\)"),
        (lambda: (x - x * x).inverse(), "reverse"),
        (lambda: G.pascal().transpose(), r"matrix\(n\)"),
        (lambda: x.list(), r"s\[:n\]"),
    ],
)
def test_a_near_miss_says_what_to_type(call, advice):
    with pytest.raises((TypeError, ValueError, AttributeError), match=advice):
        call()


@pytest.mark.parametrize(
    ("text", "q"),
    [
        ("(1/(1-x), 4x/(1-x))", 2),
        ("(9+x, x+x^2)", 2),
        ("[4e^x, 9x+x^2]", 2),
        ("(8/(1-x), -x+x^2)", 3),
        ("[e^x, x/4]", 2),
    ],
)
def test_roots_off_the_unit_diagonal(text, q):
    T = riordan_array(text)
    assert (T ** (1 / ZZ(q))).matrix(9) ** q == T.matrix(9)


def test_a_root_in_closed_form():
    assert G("(1/(1-x), 4x/(1-x))").sqrt().equals("(1/(1-x/3), 2x/(1-x/3))") is True
    with pytest.raises(ValueError, match="not in Rational Field"):
        G("(1, 2x+x^2)").sqrt()
    assert G("(1, 2x+x^2)").change_ring(AA).sqrt()[1, 1] == AA(2).sqrt()


FAMILIES = [
    "(1/(1-ax), x(1+bx)/(1-x))",
    "[(1-x)^a, (e^(bx)-1)/b]",
    "(sqrt(1+ax), x+bx^2)^(-1)",
    "[cos(ax), x+b x^2]^2",
]


@given(st.sampled_from(FAMILIES), numbers(), numbers())
def test_parameters_are_replaced(text, a, b):
    T = riordan_array(text)
    U = T.subs(a=a, b=b)
    assert U.base_ring() is QQ and U.rows(6) == [
        [entry(a, b) for entry in row] for row in T.rows(6)
    ]
    assert T.subs(a=a).subs(b=b).rows(6) == U.rows(6)


def test_what_replacing_keeps():
    T, (a, b) = riordan_array("(1/(1-ax), x/(1-bx))"), QQ_AB.gens()
    assert (
        T.subs(a=b, b=a).equals("(1/(1-bx), x/(1-ax))") is True
        and T.subs(a=b, b=a).base_ring() is QQ_AB
    )
    assert T.subs({a: "t+1", b: 0}).equals(riordan_array("(1/(1-x-tx), x)")) is True
    assert T.subs(a=QuadraticField(2).gen())[2, 0] == 2 and T.subs(a=RR(0.5), b=1).base_ring() is RR
    assert repr(GF(QQ_T)("(1-4x)^t").subs(t=-HALF)) == "1/sqrt(1 - 4*x)"
    assert riordan_array("(a+x, x)").subs(a=0).row(1) == [1, 0]
    assert GF(SR)("exp(ax)").subs(a=2)[2] == 2
    for call, cause in [
        (lambda: riordan_array("(1/(a-x), x)").subs(a=0), "pole"),
        (lambda: GF(QQ_T)("x/(t+sin(x))").subs(t=0), "pole"),
        (lambda: GF(QQ_T)("tx+x^2").reverse().subs(t=0), "pole"),
        (lambda: T.subs(c=1), "no parameter"),
        (lambda: T.subs(a="x"), "series variable"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_a_summary():
    summary = A.Motzkin().summary()
    assert summary["A-sequence"].startswith("1 + x + x^2\n") and summary["subgroups"] == "Bell"
    assert "[proved]" in repr(summary) and latex(summary).startswith(r"\begin{array}")
    unknown = repr(G.from_triangle(A.Delannoy().rows(7)).summary())
    assert "[proved]" not in unknown.replace("ones  [proved]", "") and "[first terms]" in unknown


def test_progress_shows_at_a_prompt_only(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    G.pascal().rows(30)
    assert not sys.stderr.getvalue()
    monkeypatch.setattr(sys, "ps1", "sage: ", raising=False)
    G.pascal().rows(30)
    assert "1 of 30 rows" in sys.stderr.getvalue() and sys.stderr.getvalue().endswith(" \r")


def test_the_polylogarithm():
    assert (x + x * x).polylog(2)[:4] == [0, 1, QQ("5/4"), QQ("11/18")]
    assert x.polylog(1).equals("-log(1-x)") is True and x.polylog(-2)[:4] == [0, 1, 4, 9]


def test_each_name_of_this_sages_lazy_series_works_or_says_what_to_use():
    lazy, s = (1 - x).lazy(), S("1/(1-x)")
    of_any_element = {*dir(QQ["x"].fraction_field().gen()), *dir(lazy.parent().category())}
    for name in sorted(set(dir(type(lazy))) - of_any_element):
        if name[0] != "_" and not hasattr(s, name):
            with pytest.raises(AttributeError, match="there is no method"):
                getattr(s, name)
    with pytest.raises(AttributeError, match="fixed_point"):
        S.undefined()
    with pytest.raises(AttributeError, match="has no attribute 'no_such_name'"):
        S.no_such_name()
