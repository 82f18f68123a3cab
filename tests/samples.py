"""Fields, and Hypothesis strategies for series and arrays over them."""

from hypothesis import strategies as st

from sage_riordan import ExponentialRiordanGroup, RiordanGroup

from sage_names import QQ, QuadraticField

G, E = RiordanGroup(QQ), ExponentialRiordanGroup(QQ)
S = G.series_ring()
x = S.gen()

QQ_ROOT5 = QuadraticField(5, "r")
QQ_T = QQ["t"].fraction_field()
QQ_AB = QQ["a, b"].fraction_field()
EXACT_FIELDS = {"QQ": QQ, "QQ(sqrt5)": QQ_ROOT5, "QQ(t)": QQ_T}

fields = st.sampled_from(list(EXACT_FIELDS.values()))
kinds = st.sampled_from([RiordanGroup, ExponentialRiordanGroup])


def catalan(x=x):
    return (1 - (1 - 4 * x).sqrt()) / (2 * x)


def numbers(field=QQ):
    rationals = st.builds(lambda p, q: QQ(p) / q, st.integers(-4, 4), st.sampled_from([1, 1, 2, 3]))
    return st.builds(lambda a, b: field(a + b * field.gen()), rationals, st.integers(-1, 1))


def units(field=QQ, length=4, lead=None):
    """Lists of coefficients that start with ``lead``, or with any nonzero number."""
    first = numbers(field).filter(bool) if lead is None else st.just(field(lead))
    return st.builds(lambda a, b: [a, *b], first, st.lists(numbers(field), max_size=length - 1))


def inner(field=QQ, length=4):
    """Lists of coefficients of a series with a compositional inverse."""
    return units(field, length - 1).map(lambda u: [field(0), *u])


def arrays(group=G, lead=None):
    """Arrays T(f|g) for polynomials f and g, and arrays (d, h) for polynomials d and h."""
    unit = units(group.base_ring(), lead=lead)
    classical = st.builds(lambda d, u: group.from_classical(d, [0, *u]), unit, unit)
    return st.builds(lambda f, g: group(f, g), unit, unit) | classical


def any_arrays(lead=None):
    return kinds.flatmap(lambda kind: arrays(kind(QQ), lead))


def truncated(terms, field=QQ):
    return field[["x"]](list(terms), len(terms))
