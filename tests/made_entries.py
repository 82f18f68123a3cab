"""Entries in the format of the OEIS, made up for the tests. Their terms come from plain Python."""

from math import comb

from sage_riordan import oeis_entry


def internal(name, terms=(), formulas=(), offset=0, number="A999000", keywords="nonn", comments=()):
    fields = [
        ("I", "#1 Jan 01 2020 00:00:00"),
        ("S", ",".join(map(str, terms))),
        ("N", name),
        *(("C", line) for line in comments),
        *(("F", line) for line in formulas),
        ("K", keywords),
        ("O", f"{offset},1"),
    ]
    return "".join(f"%{letter} {number} {text}\n" for letter, text in fields)


def flat(entry, rows, first=0, column=None):
    """Return the rows of a triangle, from the row ``first`` on, as one list."""
    column = first if column is None else column
    return [
        entry(n, k)
        for n in range(first, first + rows)
        for k in range(column, column + n - first + 1)
    ]


def lines_of(name, terms, formulas, library=None, **fields):
    return oeis_entry(internal(name, terms, formulas, **fields), library).check().lines


PASCAL = flat(comb, 9)
MERSENNE = [2**n - 1 for n in range(1, 20)]
LIBRARY = {
    "A999001": "a(n) = 2^n.",
    "A999002": internal("a(n) = n.", range(1, 9), offset=1, number="A999002"),
    "A999003": "Riordan array (1/(1-x), x/(1-x)).",
    "A999004": "E.g.f.: exp(exp(x) - 1).",
    "A999005": internal("The primes.", [2, 3, 5, 7, 11, 13, 17, 19], offset=1, number="A999005"),
    "A999006": internal(
        "Triangle read by rows: T(n,k) = k*T(n-1,k) + T(n-1,k-1), T(1,1) = 1.",
        [1, 1, 1, 1, 3, 1, 1, 7, 6, 1],
        offset=1,
        number="A999006",
        keywords="tabl",
    ),
    "A999007": "a(n) = 3^n.",
}
