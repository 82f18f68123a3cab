"""500 rows of a rational array of each family, beside a Riordan array with entries of that size."""

from functools import partial

from sage_riordan import DoubleRiordanGroup, Triangle, deleham_delta, riordan_array

# isort: split
from jobs import Job
from sage.rings.rational_field import QQ

DELANNOY, PASCAL = "(1/(1-x), x(1+x)/(1-x))", "(1/(1-x), x/(1-x))"


def _rows(make):
    return make().rows(500)


def relative_jobs():
    for name, make, yardstick in (
        ("weighted", lambda: riordan_array(DELANNOY, weights="(2n)!/2^n"), "[1/(1-x^2), x + x^2]"),
        ("almost-Riordan", lambda: riordan_array("(1/(1-2x) | 1/(1-x), x(1+x)/(1-x))"), DELANNOY),
        (
            "double",
            lambda: DoubleRiordanGroup(QQ)("1/(1-x^2)", "x(1+x^2)", "x/(1-x^2)"),
            "(1/(1-x^2), x(1+x^2)/(1-x^2))",
        ),
        ("sum", lambda: riordan_array(f"{DELANNOY} + {PASCAL}"), DELANNOY),
        ("generating function", lambda: Triangle("1/(1 - x - xy - x^2 y)"), DELANNOY),
        ("DELTA", lambda: deleham_delta("[1,1,0,0,0,...] DELTA [1,0,1,0,0,0,...]"), DELANNOY),
    ):
        peer = partial(partial, _rows, partial(riordan_array, yardstick))
        yield Job(
            f"500 rows of a relative, {name}",
            partial(_rows, make),
            [(0.34, {"Riordan": peer})],
            yardstick=True,
        )
