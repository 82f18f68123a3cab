"""
One object of each kind that can be saved, with each kind of step in a series.

Run this file with a name to store, under that name, the samples that no file holds yet.
Never overwrite a stored file: it is the promise.
"""

import math
import pickle
import sys
from pathlib import Path

from sage_riordan import (
    DoubleRiordanGroup,
    FiniteRiordanGroup,
    RiordanGroup,
    Triangle,
    UltrametricSeriesRing,
    deleham_delta,
    generating_function,
    oeis_entry,
    prove,
    riordan_array,
    riordan_arrays,
    riordan_options,
    riordan_series,
)
from sage_riordan.base.support.saving import FORMAT_VERSION
from sage_riordan.text.files.bfiles import BFile

from sage_names import QQ, RR, SR, ZZ
from samples import QQ_AB, QQ_ROOT5, QQ_T, E, G, S, catalan, truncated, x

FOLDER = Path(__file__).parent / "saved"
ENTRY = """%S A999000 1,3,7,15,31
%N A999000 a(n) = 2*a(n-1) + 1, a(1) = 1.
%F A999000 a(n) = 3*a(n-1) - 2*a(n-2).
%F A999000 a(n) = n^2 - n + 1.
%O A999000 1,2"""


def build():
    c, P = catalan(), G.pascal()
    C = G.from_classical(c, x * c)
    return {
        "series ring": S,
        "metric ring": UltrametricSeriesRing(QQ, "z", 7),
        "metric element": UltrametricSeriesRing(QQ)([1, 2], 5),
        "group": RiordanGroup(QQ_T, "z"),
        "exponential group": E,
        "finite group": FiniteRiordanGroup(4, QQ, True),
        "truncation": FiniteRiordanGroup(3, QQ).coerce_map_from(G),
        "subgroup": G.stabilizer(c),
        "algebraic series": (c**-3).derivative() / (x * c).reverse().exp()
        + c(x**2).log().integral(),
        "quotient": x.exp() / c,
        "branch": S.algebraic("y^3 - y + x", [0]),
        "fixed point": S.fixed_point(lambda y: x * y.exp()),
        "elementary": S("cos(sqrt(x)) + W(x) + sin(x)").egf_to_ogf(),
        "function": S.from_coefficients(abs),
        "continued fraction": S.from_jacobi_fraction(abs, abs),
        "truncated": S(truncated([1, 2, 3, 4, 5, 6])),
        "field exponent": (1 + x) ** QQ_T.gen() * c,
        "array": ~C * P,
        "exponential array": riordan_arrays.Stirling2(),
        "diagonal sums": riordan_arrays.Lah().diagonal_sums(),
        "stretched array": riordan_array("(x, x^2/(1-x))"),
        "subgroup element": G.bell_subgroup()(c),
        "over a number field": ~RiordanGroup(QQ_ROOT5)(1, [1, QQ_ROOT5.gen(), 1]),
        "over parameters": ~RiordanGroup(QQ_AB)(1, [1, *QQ_AB.gens()]),
        "over floats": RiordanGroup(RR)(1, [1, RR(0.1)]) * C,
        "over symbols": RiordanGroup(SR)(1, [1, -2]) * C,
        "finite element": C.truncation(4),
        "logarithm": C.log(),
        "root": C ** (ZZ(1) / 2),
        "entry recurrence": C.entry_recurrence(),
        "recurrence": c.recurrence(),
        "jacobi fraction": c.jacobi_fraction(3),
        "three-term recurrence": riordan_arrays.Hermite().three_term_recurrence(3),
        "minor": G(1, 1 + x).is_totally_positive(3, certificate=True)[1],
        "table": P.table(3),
        "b-file": BFile([1, 2], 0),
        "catalog": riordan_arrays,
        "options": riordan_options,
        "sequences": S("I_0(x)").section(2).hadamard_product(c),
        "new recurrence": x.exp().recurrence(),
        "differential equation": c.differential_equation(),
        "entry formula": riordan_arrays.Delannoy().entry_formula(),
        "inverse function": x.sin().arctan(),
        "series catalog": riordan_series,
        "change of field": G.construction()[0],
        "summary": P.summary(),
        "substituted": riordan_array("(1, x + a x^2)").sqrt().subs(a=2),
        "eigenseries": riordan_array("(1 + x, 4x + x^2)").sqrt(),
        "weighted": riordan_array("1/(1-x)", "x + x^2", weights="(2n)!/2^n"),
        "weighted sums": riordan_array("1/(1-x)", "x", weights="2^n + 1").row_sums(),
        "almost": riordan_array("(1/(1-2x) | 1 + x, x/(1-x))"),
        "exponential almost": riordan_array("[1 + x | e^x, x]"),
        "double": DoubleRiordanGroup(QQ)("1/(1-x^2)", "x", "x + x^3"),
        "triangle": ~(2 * P + C.reversal() * Triangle("1/(1 - x - 2xy)")),
        "listed triangle": Triangle([[1], [2, 3]]),
        "triangle of a function": Triangle(math.comb),
        "image under a triangle": (P + C).reversal()(c),
        "delta": deleham_delta("[0,1,1,1,...] DELTA [1,0,0,0,...]"),
        "exponential recurrence": riordan_arrays.Lah().entry_recurrence(),
        "formula with a sum": riordan_series.Motzkin().formula(),
        "terms of a sum": S.from_formula("Sum_{k=1..n} k^k/(n^2 + k)"),
        "proof": prove("Sum_{k=0..n} C(n,k) = 2^n"),
        "checked proof": prove("C(n+1,k+1) = C(n,k) + C(n,k+1)"),
        "line of a triangle": Triangle(math.comb).entries_along((2, 1)),
        "diagonal sums of a triangle": Triangle(math.comb).diagonal_sums(),
        "triangle of rules": Triangle.from_formula(
            "T(n,k) = a k T(n-1,k) + (n-k) T(n-1,k-1) + Catalan(n), T(0,0) = 1"
        ),
        "triangle of a formula": Triangle.from_formula("T(n,k) = [x^n] c(x)^k + n", where={"c": c}),
        "terms of a recursion": S.from_formula("Sum_{k=0..n} Eulerian(n,k)/(k + 1)"),
        "entry": oeis_entry(ENTRY, library={"A999001": "a(n) = 2^n."}),
        "report": oeis_entry(ENTRY).check(),
        "Hankel transform": generating_function("Hankel transform of A000108."),
        "terms that name a series": generating_function("a(n) = b(n) mod 3.", where={"b": c}),
        "solution of an equation": generating_function(
            "G.f. satisfies A'(x) = A(x)^2 + x, A(0) = 1."
        ),
        "residues of a sum": S.from_formula("Sum_{k=0..n} binomial(n,k)^3").modulo(9),
        "residues of an array": P.modulo(10),
        "proof of a congruence": prove("Catalan(n) is odd iff n = 2^k - 1"),
        "asymptotic expansion": S("1/(1 - x - x^3)").asymptotics(),
    }


PICKLES = sorted(FOLDER.glob("*.pickle"))


def stored(path):
    return pickle.loads(path.read_bytes())


if __name__ == "__main__":
    known = {name for path in PICKLES for name in stored(path)}
    new = {name: value for name, value in build().items() if name not in known}
    with open(FOLDER / f"format-{FORMAT_VERSION}-{sys.argv[1]}.pickle", "xb") as stream:
        pickle.dump(new, stream, protocol=2)
