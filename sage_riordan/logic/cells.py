r"""
Linear inequalities among integer indices, by Fourier and Motzkin's elimination.

A form `L` stands for the inequality `L \geq 0`. Adding two of them so that an index cancels gives
one that follows from both, and so does dividing one by the gcd of its slopes and rounding down.
So whatever is derived here is true of all integer points. The converse may fail: a cell that is
not found to be empty may still have no integer point, which can only make the checker refuse.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from ..base.support.bounded import require_time

#: An elimination with more inequalities than this may be long, and ends with the budget.
_MANY_FORMS = 100

#: The indices of a form in alphabetical order, each with its coefficient, which is not 0.
Slopes = tuple[tuple[str, int], ...]


class Form(NamedTuple):
    """An integer linear form in named indices."""

    slopes: Slopes = ()
    constant: int = 0

    @property
    def indices(self) -> set[str]:
        return {name for name, _ in self.slopes}

    def slope(self, index: str) -> int:
        return dict(self.slopes).get(index, 0)

    def slope_along(self, direction: Form) -> int:
        """Return the gain when each index rises by its slope in ``direction``."""
        return sum(a * direction.slope(name) for name, a in self.slopes)

    def plus(self, other: Form | int) -> Form:
        if not isinstance(other, Form):
            return Form(self.slopes, self.constant + other)
        slopes = dict(self.slopes)
        for name, a in other.slopes:
            slopes[name] = slopes.get(name, 0) + a
        return form_of(slopes, self.constant + other.constant)

    def times(self, factor: int) -> Form:
        slopes = tuple((name, a * factor) for name, a in self.slopes if factor)
        return Form(slopes, self.constant * factor)

    def minus(self, other: Form) -> Form:
        return self.plus(other.times(-1))

    def opposite(self) -> Form:
        """Return the inequality that holds just where this one fails."""
        return self.times(-1).plus(-1)

    def at(self, point: Mapping[str, int]) -> int:
        return sum(a * point[name] for name, a in self.slopes) + self.constant

    def substituted(self, values: Mapping[str, Form]) -> Form:
        """Return the form with others in place of some indices, all at once."""
        slopes: dict[str, int] = {}
        constant = self.constant
        for name, a in self.slopes:
            value = values.get(name) or index_of(name)
            constant += a * value.constant
            for other, b in value.slopes:
                slopes[other] = slopes.get(other, 0) + a * b
        return form_of(slopes, constant)

    def solved_for(self, index: str) -> Form:
        """Return the value of an index with slope 1 or -1 at which the form is 0."""
        return index_of(index).minus(self.times(self.slope(index)))

    def tightened(self) -> Form:
        """Return the inequality with coprime slopes that has the same integer points."""
        common = math.gcd(*(a for _, a in self.slopes))
        if common <= 1:
            return self
        return Form(tuple((name, a // common) for name, a in self.slopes), self.constant // common)


def form_of(slopes: Mapping[str, int], constant: int = 0) -> Form:
    return Form(tuple(sorted(item for item in slopes.items() if item[1])), constant)


def index_of(name: str) -> Form:
    return Form(((name, 1),))


class NeedsCases(Exception):
    """The work must be done once where ``form`` is at least 0, and once where it is not."""

    def __init__(self, form: Form) -> None:
        self.cases = form, form.opposite()


class NeedsRemainders(Exception):
    """The work must be done once for each remainder by a ``modulus`` of an ``index``, less a form in outer ones."""

    def __init__(self, index: str, modulus: int, outer: Form | None = None) -> None:
        self.index, self.modulus, self._outer = index, modulus, outer or Form()

    def classes(self) -> list[dict[str, Form]]:
        """Return a substitution for each class. Together they give the index each value once."""
        multiple = index_of(self.index).times(self.modulus).plus(self._outer)
        return [{self.index: multiple.plus(r)} for r in range(self.modulus)]

    def turned(self, direction: Form) -> Form:
        """Return a direction in the indices of the classes. Any other would be sound too, and of no use."""
        slopes = dict(direction.times(self.modulus).slopes)
        slopes[self.index] = direction.slope(self.index) - self._outer.slope_along(direction)
        return form_of(slopes).tightened()


@lru_cache(maxsize=2**14)
def _strongest(forms: frozenset[Form]) -> frozenset[Form]:
    """Return an equivalent system with one inequality for each direction."""
    constants: dict[Slopes, int] = {}
    for slopes, constant in map(Form.tightened, forms):
        if slopes or constant < 0:
            constants[slopes] = min(constant, constants.get(slopes, constant))
    return frozenset(Form(*item) for item in constants.items())


@lru_cache(maxsize=2**14)
def _without(forms: frozenset[Form], index: str) -> frozenset[Form]:
    """Return inequalities that follow from ``forms``, and lack one index."""
    slopes = {form: form.slope(index) for form in forms}
    found = [form for form in forms if not slopes[form]]
    upper = [form for form in forms if slopes[form] < 0]
    for low in (form for form in forms if slopes[form] > 0):
        if len(found) > _MANY_FORMS:
            require_time()
        found += [low.times(-slopes[high]).plus(high.times(slopes[low])) for high in upper]
    return _strongest(frozenset(found))


@lru_cache(maxsize=2**14)
def _is_empty(forms: frozenset[Form]) -> bool:
    """Return whether elimination leads to a false inequality. Most often two parallel ones do at once."""
    constants = dict(forms)
    if any(constants.get(form.times(-1).slopes, inf) + form.constant < 0 for form in forms):
        return True
    indices = Counter(name for form in forms for name, _ in form.slopes)
    return bool(indices) and _is_empty(
        _without(forms, min(sorted(indices), key=indices.__getitem__))
    )


def values_between(low: float, high: float, most: float = inf) -> range:
    """Return the integers between two bounds; or so many of them at most, from a finite end on."""
    first = low if low > -inf else high - most + 1 if high < inf else 0
    return range(int(first), int(min(high + 1, first + most)))


class Cell:
    """The integer points at which some ``forms`` are all at least 0."""

    def __init__(self, forms: Iterable[Form] = ()) -> None:
        self._forms = _strongest(frozenset(forms))

    @property
    def forms(self) -> list[Form]:
        return sorted(self._forms)

    @property
    def indices(self) -> set[str]:
        return {name for form in self._forms for name, _ in form.slopes}

    def given(self, *forms: Form) -> Cell:
        """Return the part of the cell where more inequalities hold."""
        return self if self._forms.issuperset(forms) else Cell(self._forms.union(forms))

    def on(self, form: Form) -> Cell:
        """Return the part of the cell where a form is 0."""
        return self.given(form, form.times(-1))

    def substituted(self, values: Mapping[str, Form]) -> Cell:
        return Cell(form.substituted(values) for form in self._forms)

    def shadow(self, indices: Iterable[str]) -> Cell:
        """Return a cell that lacks these indices, and holds the others of each point."""
        forms = self._forms
        for index in sorted(indices):
            forms = _without(forms, index)
        return self if forms is self._forms else Cell(forms)

    @property
    def is_empty(self) -> bool:
        """Whether the cell is proved to have no point."""
        return _is_empty(self._forms)

    def implies(self, form: Form) -> bool:
        """Return whether a form is proved to be at least 0 in the cell."""
        return form in self._forms or self.given(form.opposite()).is_empty

    def decides(self, form: Form) -> bool:
        """Return whether a form is at least 0 in the cell. If that varies, raise :class:`NeedsCases`."""
        if self.implies(form):
            return True
        if self.implies(form.opposite()):
            return False
        raise NeedsCases(form)

    def least(self, form: Form) -> float:
        """Return a lower bound for a form: ``-inf`` if there is none, and ``inf`` in an empty cell."""
        # One more index, which has no name, stands for a number that is at least the form.
        bounds = self.given(index_of("").minus(form)).shadow(self.indices | form.indices).forms
        return max((-bound.constant if bound.slopes else inf for bound in bounds), default=-inf)

    def greatest(self, form: Form) -> float:
        return -self.least(form.times(-1))

    def equations(self) -> Iterator[Form]:
        """Iterate over the forms of the cell that are 0 in all of it."""
        return (form for form in self.forms if self.implies(form.times(-1)))

    def slices(self, forms: Iterable[Form], most: int) -> list[Form] | None:
        """Return at most so many parallel planes that cover the cell, if one of its ``forms`` is bounded."""
        width, thinnest = min(
            ((self.greatest(form), form) for form in forms), default=(inf, Form())
        )
        if width >= most:
            return None
        return [thinnest.plus(-i) for i in range(int(max(width, -1)) + 1)]

    def points(
        self, indices: Sequence[str], known: Mapping[str, int], most: float = inf
    ) -> Iterator[Mapping[str, int]]:
        """Iterate over the points with some ``known`` values, and at ``most`` so many of each other index."""
        if not indices:
            if all(form.at(known) >= 0 for form in self._forms):
                yield known
            return
        index, start = indices[0], {**known, indices[0]: 0}
        bounds = [(form.slope(index), form.at(start)) for form in self.shadow(indices[1:]).forms]
        low = max((-(c // a) for a, c in bounds if a > 0), default=-inf)
        high = min((c // -a for a, c in bounds if a < 0), default=inf)
        for value in values_between(low, high, most) if all(a or c >= 0 for a, c in bounds) else ():
            require_time()
            yield from self.points(indices[1:], {**known, index: value}, most)
