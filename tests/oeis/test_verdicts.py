"""What defines an entry, and the verdict on each of its lines."""

import json
import pickle
from math import comb

import pytest
from sage.misc.latex import latex

from sage_riordan import check_certificate, oeis_entry

from made_entries import LIBRARY, MERSENNE, PASCAL, flat, internal, lines_of

SIGNED = " - _A. Writer_, Jan 01 2020"


def mersenne(*formulas, name="a(n) = 2^n - 1.", **fields):
    return lines_of(name, MERSENNE, formulas, LIBRARY, offset=1, **fields)


def pascal(*formulas):
    return lines_of("Riordan array (1/(1-x), x/(1-x)).", PASCAL, formulas, LIBRARY, keywords="tabl")


@pytest.mark.parametrize(
    "line",
    [
        "G.f.: x/((1-x)*(1-2*x)). - _Simon Plouffe_ in his 1992 dissertation",
        "G.f.: A(x) = x/((1-x)*(1-2*x)) = x + 3*x^2 + 7*x^3 + ...",
        "E.g.f.: exp(2*x) - exp(x)." + SIGNED,
        "E.g.f.: exp(2*x) - exp(x)*(cosh(sqrt(2)*x)^2 - sinh(sqrt(2)*x)^2).",
        "E.g.f. A(x) satisfies A'(x) = 2*A(x) + exp(x).",
        "a(n) = 2*a(n-1) + 1. See A999001.",
        "a(n) = 3*a(n-1) - 2*a(n-2) (conjectured).",
        "a(n) = 2*A999000(n-1) + 1.",
        "a(m+n) = a(m)*a(n) + a(m) + a(n).",
        "a(n) = A999001(n) - 1 = Sum_{k=1..n} binomial(n,k).",
        "a(n) = b(n) - 1, where b(n) = A999001.",
        "a(n) = h(n), where h(n) = Sum_{k=0..n-1} 2^k is the n-th Mersenne number.",
        "a(n) = b(n) - 1, where b(n) = 2*b(n-1), b(0) = 1.",
        "b(n+1) = 2*b(n), where b(n) = a(n) + 1.",
        "a(n) = n*C(n) - n*n + 2^n - 1, where C(n) = n.",
        "Limit_{n->oo} a(n)/2^n = 1.",
        "Partial sums of A999001.",
    ],
)
def test_a_line_that_is_proved(line):
    (found,) = mersenne(line)
    assert (found.text, found.verdict, found.start) == (line, "proved", None), found.reason
    assert "follows from the definition" in found.reason
    assert check_certificate(json.loads(json.dumps(found.proof.certificate()))).holds is True


@pytest.mark.parametrize(
    ("line", "index", "values"),
    [
        ("a(n) = 2^(n+1) - 1.", 1, (1, 3)),
        ("a(n) = 2*a(n-1) for n > 3.", 4, (15, 14)),
        ("E.g.f.: exp(2*x) + exp(x).", 1, (1, 3)),
        ("a(n) = 2^n - 1 + binomial(n,150).", 150, (2**150 - 1, 2**150)),
        ("a(n) = 2^n - 1 + binomial(n,150) + [n = 1].", 150, (2**150 - 1, 2**150)),
        ("a(n) = 2^n - 1 + [n = 40].", 40, (2**40 - 1, 2**40)),
        ("a(n) = 2^n - 1 + [n = 2], n >= 1.", 2, (3, 4)),
    ],
)
def test_a_refutation_shows_the_index_and_both_values(line, index, values):
    (found,) = mersenne(line)
    assert (found.verdict, found.proof.counterexample) == ("refuted", {"n": index})
    assert (
        "n = {}. There the left side is {}, and the right side is {}.".format(index, *values)
        in found.reason
    )


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("a(n) = 2^n - 1 + [n = 2].", 3),
        ("G.f.: 1 + x/((1-x)*(1-2*x)).", 1),
        ("a(n) = (2^n - 1)*(n-2)!*(n-1)/(n-1)!.", 2),
    ],
)
def test_a_line_that_fails_at_first_only(line, start):
    (found,) = mersenne(line)
    assert (found.verdict, found.start, found.proof.holds) == ("proved later", start, True)
    assert f"n >= {start}" in found.proof.statement


@pytest.mark.parametrize(
    ("lines", "doubt"),
    [
        (["a(n) = F(n) + 1."], "F was taken for Fibonacci"),
        (["a(n) = Bernoulli(n)."], "authors differ"),
        (["a(n) = 1 + 3 + ... + n."], "dots"),
        (["a(n) ~ 1.001*2^n."], "decimals"),
        (["a(p) = p + 1."], "which values"),
        (["a(n) = -2^n*a(-n) for all n in Z."], "before the first"),
        (["G.f.: 1/((1-x)*(1-2*x))."], "constant term is the first term"),
        (["A(x) = exp(2*x) - exp(x)."], "which generating function"),
        (["Hankel transform is 5^n."], "Hankel"),
        (["a(n) = Sum_{k=1..n} (binomial(n,k) - 1) + 1."], "takes in the terms"),
        (["a(n) = Stirling1(n,n-1) - binomial(n,2) + 2^n - 1."], "no signs"),
        (["a(n) = 2^n - 1 + binomial(-1,n)."], "negative top"),
        (["a(n) = 2^n + binomial(-n,-n) - 2."], "Maple"),
        (["From _A. Writer_, Jan 01 2020: (Start)", "If the offset is 0, then", "a(n) = 2^(n+1) - 1. (End)"], "earlier line"),
        (["Formulas for the signed version: (Start)", "a(n) = 1 - 2^n. (End)"], "earlier line"),
        (["Let b(n) = 2^n.", "Let b(n) = 3^n.", "a(n) = b(n) - 1."], "several meanings"),
    ],
)  # fmt: skip
def test_a_line_with_two_readings_is_not_refuted(lines, doubt):
    found = mersenne(*lines)[-1]
    assert (found.verdict, found.proof) == ("skipped", None)
    assert doubt in found.reason


@pytest.mark.parametrize(
    "line",
    [
        "a(n) = 2^n - 1. This fails for n = 5.",
        "a(n) = 2^n - 1 if n is squarefree.",
        "a(n) = 2^n - 1. Also a(n) = prime(n).",
        "a(n) = 2^n - 1 = A999999(n).",
        "a(n) = 2^n - 1 (with offset 0).",
        "a(n) = 2^n - 1. The recurrence follows from a(n) = n.",
        "b(n) = 2*b(n-1) + 1.",
        "2^n - 1.",
        "Binomial transform of A999007.",
        "(End)",
    ],
)
def test_a_line_is_never_half_read(line):
    (found,) = mersenne(line)
    assert (found.verdict, found.proof) == ("skipped", None)
    assert found.reason


def test_a_block_ends():
    lines = mersenne(
        "Conjectures from _A. Writer_, Jan 01 2020: (Start)",
        "If so:",
        "a(n) = 2*a(n-1) + 1. (End)",
        "a(n) = n.",
    )
    assert [line.verdict for line in lines] == ["skipped", "skipped", "proved", "refuted"]
    assert [line.conjecture for line in lines] == [True, True, True, False]


def test_later_lines_use_a_definition():
    lines = mersenne(
        "Let b(n) = 2^n and c(x) = 1/(1-x).",
        "a(n) = b(n) - 1.",
        "a(n) = b(n).",
        "G.f.: c(2*x) - c(x).",
    )
    assert [line.verdict for line in lines] == ["skipped", "proved", "refuted", "proved"]


def test_conjectures_in_comments_come_last():
    comments = [
        "A remark.",
        "Conjecture: a(2*n) = a(n)*(a(n) + 2)." + SIGNED,
        "It appears that a(n) = n.",
    ]
    lines = mersenne("a(n) = 2*a(n-1) + 1.", comments=comments)
    assert [(line.verdict, line.conjecture) for line in lines] == [
        ("proved", False),
        ("proved", True),
        ("refuted", True),
    ]
    assert lines[0].sentence is None
    assert lines[1].sentence.startswith(
        'The conjecture "a(2*n) = a(n)*(a(n) + 2)" is true for n >= 1. It follows from "a(n) = 2^n - 1"'
    )
    assert "is false. It fails at n = 2" in lines[2].sentence


def test_what_defines_an_entry():
    formulas = [
        "Empirical: a(n) = 2^n - 1.",
        "a(n) = n^2 - n + 1.",
        "G.f.: 1/((1-x)*(1-2*x)).",
        "a(n) = 3*a(n-1) - 2*a(n-2).",
    ]
    entry = oeis_entry(internal("Number of moves.", MERSENNE, formulas, offset=1))
    assert entry.definition == formulas[3]
    assert (entry.value()[0], entry.value()[40]) == (0, 2**40 - 1)
    assert [line.verdict for line in entry.check().lines] == [
        "proved",
        "refuted",
        "skipped",
        "definition",
    ]


def test_a_recurrence_that_fails_at_first_defines_nothing():
    entry = oeis_entry(
        internal("Number of words.", [1, 3, 6, 12, 24, 48, 96, 192, 384], ["a(n) = 2*a(n-1)."])
    )
    assert entry.definition is None


@pytest.mark.parametrize(
    ("name", "offset", "terms"),
    [
        ("a(n) = Sum_{k=0..n-1} a(k)*a(n-1-k).", 0, [1, 1, 2, 5, 14, 42, 132, 429]),
        ("(n-3)*a(n) = n*a(n-1).", 0, [0, 0, 0, 1, 4, 10, 20, 35]),
        ("a(n) = 2^n for n > 0.", 0, [7, 2, 4, 8, 16, 32, 64, 128]),
        ("Expansion of 1/(1-2*x).", 1, [1, 2, 4, 8, 16, 32, 64, 128]),
        ("E.g.f.: cosh(2*x).", 0, [4**n for n in range(8)]),
        ("G.f. satisfies A(x)^2 = 1 - 4*x.", 0, [-1, 2, 2, 4, 10, 28, 84, 264]),
        ("Bisection of A000045.", 0, [1, 2, 5, 13, 34, 89, 233, 610]),
        ("Moves of a tower: a(n) = 2^n - 1.", 1, MERSENNE[:8]),
    ],
)
def test_the_terms_complete_a_name(name, offset, terms):
    assert (
        oeis_entry(internal(name, terms[:6], offset=offset)).value()[offset : offset + 8] == terms
    )


def test_with_no_definition_lines_are_held_against_the_terms():
    formulas = [
        "Conjecture: a(n) = 2^n - 1.",
        "Conjecture: a(n) = 2^n - 1 + binomial(n,15).",
        "Conjecture: a(n) = 0.",
    ]
    entry = oeis_entry(internal("Number of moves.", MERSENNE, formulas, offset=1))
    assert entry.definition is None
    with pytest.raises(ValueError, match="no line defines A999000"):
        entry.value()
    assert [line.verdict for line in entry.check().lines] == ["unknown", "refuted", "refuted"]


def test_a_few_terms_do_not_let_a_false_line_start_past_them():
    (line,) = lines_of("Number of moves.", [1, 3, 7], ["Conjecture: a(n) = 5."])
    assert line.verdict == "refuted"


def test_a_proved_generating_function_serves_later_lines():
    formulas = ["E.g.f.: exp(x)/(1-x).", "a(n) ~ e*n!."]
    lines = lines_of("a(n) = n*a(n-1) + 1, a(0) = 1.", [1, 2, 5, 16], formulas)
    assert [line.verdict for line in lines] == ["proved", "proved"]
    assert "takes on trust: asymptotics" in lines[1].reason


def test_the_lines_of_a_triangle():
    expected = {
        "G.f.: G(t,z) = 1/(1-z-t*z).": "proved",
        "Columns have g.f. x^k/(1-x)^(k+1).": "proved",
        "a(n,m) = n!/(m!*(n-m)!).": "proved",
        "T(n-1,k-1) = k/n*binomial(n,k).": "proved",
        "Sum_{k=0..n} T(n,k)*x^k = A999001(n), A999007(n) for x = 1, 2 respectively.": "proved",
        "Sum_{k=0..n} T(n,k)*x^k = A999001(n), A999007(n) for x = 1, 3 respectively.": "refuted",
        "Sum_{k=0..n} T(n,k)*x^k = A999001(n), A999007(n) for x = 1, 2, 3 respectively.": "skipped",
        "Triangle T(n,k), read by rows, given by [1,0,0,0,...] DELTA [1,0,0,0,...].": "proved",
        "T(n,k) = 2*T(n-1,k) + T(n-1,k-1) - T(n-2,k) - T(n-2,k-1).": "proved later",
        "T(n,k) = 2*T(n-1,k) + T(n-1,k-1).": "refuted",
        "k*T(n,k) = n*T(n-1,k-1) + [k = 0].": "skipped",
        "a(n) = 2^n.": "skipped",
    }
    assert {line.text: line.verdict for line in pascal(*expected)} == expected


@pytest.mark.parametrize(("column", "formula"), [(1, "binomial(n-1,k-1)"), (0, "binomial(n-1,k)")])
def test_a_triangle_from_row_1(column, formula):
    other = "binomial(n-1,k)" if column else "binomial(n-1,k-1)"
    formulas = [
        f"T(n,k) = {formula}.",
        "T(n,k) = T(n-1,k) + T(n-1,k-1).",
        f"T(n,{column + 1}) = n - 1.",
        f"T(n,k) = {other}.",
        "T(n,k) = n.",
    ]
    entry = oeis_entry(
        internal("Triangle read by rows: paths.", PASCAL, formulas, offset=1, keywords="tabl")
    )
    assert entry.value().row(12) == [comb(12, k) for k in range(13)]
    assert [line.verdict for line in entry.check().lines] == [
        "definition",
        "proved",
        "proved",
        "skipped",
        "refuted",
    ]


@pytest.mark.parametrize(
    "line",
    ["G.f.: t*z/(1-z-t*z).", "G.f. of column k: x^k/(1-x)^k.", "T(n,k) = T(n-1,k) + T(n-1,k-1)."],
)
def test_what_defines_a_triangle(line):
    entry = oeis_entry(
        internal("Triangle read by rows: paths.", PASCAL, [line], offset=1, keywords="tabl")
    )
    assert entry.value().row(12) == [comb(12, k) for k in range(13)]


def test_a_square_array_is_not_taken_for_a_triangle():
    terms = flat(lambda n, k: (n - k + 1) * k, 6, 1)
    (line,) = lines_of(
        "Square array read by antidiagonals.", terms, ["T(n,k) = n*k."], offset=1, keywords="tabl"
    )
    assert line.verdict == "skipped"


def test_what_an_entry_lacks():
    terms = [comb(2 * n, n) for n in range(8)]
    report = oeis_entry(
        internal("Expansion of 1/sqrt(1-4*x).", terms, ["a(n) = binomial(2*n,n)."])
    ).check()
    assert [(own.kind, own.proof.holds) for own in report.additions] == [
        ("recurrence", True),
        ("growth", True),
    ]
    report = oeis_entry(
        internal("Triangle read by rows: T(n,k) = binomial(n,k).", PASCAL, keywords="tabl")
    ).check()
    assert [own.text for own in report.additions] == [
        "Riordan array (1/(1 - x), x/(1 - x))",
        "T(n,k) = T(n-1,k-1) + T(n-1,k)",
    ]


def test_the_text_of_an_entry_stays_text():
    hostile = r"<script>x</script> $\input{f}$ \end{description} 100% & #_^~ " + "\x1b[2J\u03c0"
    report = oeis_entry(
        internal(f"{hostile}: a(n) = 2^n.", [1, 2, 4, 8], [hostile, "Conjecture: a(n) = 2*a(n-1)."])
    ).check()
    assert "\x1b" not in repr(report)
    assert "<script>" not in report._repr_html_()
    assert "&lt;script&gt;" in report._repr_html_()
    written = str(latex(report))
    assert r"\input" not in written
    assert (written.count(r"\end{description}"), written.count("%")) == (1, written.count(r"\%"))
    assert written.isascii()
    assert str(latex(report.lines[1].proof)) in written
    assert pickle.loads(pickle.dumps(report)) == report
